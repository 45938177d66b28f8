package grid

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// content gathers the text of a cell or a shared string, which may come in runs.
type content struct {
	text             []byte
	inside, phonetic bool
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (c *content) see(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		c.phonetic = c.phonetic || token.Name.Local == "rPh"
		c.inside = !c.phonetic && (token.Name.Local == "t" || token.Name.Local == "v")
	case xml.EndElement:
		c.phonetic = c.phonetic && token.Name.Local != "rPh"
		c.inside = false
	case xml.CharData:
		if c.inside {
			c.text = append(c.text, token...)
		}
	}
}

func (c *content) take() string {
	text := string(c.text)
	c.text = c.text[:0]
	if strings.Contains(text, "_x") {
		text = escapedCharacter.ReplaceAllStringFunc(text, func(code string) string {
			r, _ := strconv.ParseUint(code[2:6], 16, 16)
			return string(rune(r))
		})
	}
	return Tidy(text)
}

func (w *workbook) readStrings(part *zip.File) error {
	var c content
	return scan(part, func(token xml.Token) error {
		c.see(token)
		if e, is := token.(xml.EndElement); is && e.Name.Local == "si" {
			w.strings = append(w.strings, c.take())
		}
		if len(w.strings) > maxCells {
			return errTooLarge
		}
		return nil
	})
}

// worksheet is a sheet while it is being read.
type worksheet struct {
	*workbook
	content
	grid  *Grid
	row   Row
	cell  storedCell
	cells int // up to the last of each row, with the empty ones

	pending      []storedCell // formulas without a result
	keepsResults bool         // some formula has one, so an empty result is empty
}

// storedCell is what the file says of a cell besides its content.
type storedCell struct {
	row, column, style int
	kind               string
	formula            bool
}

func (w *workbook) readSheet(part *zip.File, g *Grid) error {
	s := &worksheet{workbook: w, grid: g}
	err := scan(part, func(token xml.Token) error {
		s.see(token)
		switch e := token.(type) {
		case xml.StartElement:
			return s.start(e)
		case xml.EndElement:
			return s.end(e.Name.Local)
		}
		return nil
	})
	if len(s.pending) > 0 && !s.keepsResults { // some programs leave the formulas to Excel
		g.calculate = s.calculate
	}
	return err
}

func (s *worksheet) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		number, _ := strconv.Atoi(attribute(e, "r"))
		s.row = Row{Number: max(number, s.row.Number+1)}
		s.cell = storedCell{column: -1}
		if hidden, _ := strconv.ParseBool(attribute(e, "hidden")); hidden {
			s.row.Remark = "hidden"
		}
	case "c":
		named, _, _ := excelize.CellNameToCoordinates(attribute(e, "r")) // a cell without a name is the next
		column := cmp.Or(max(named, 0), s.cell.column+2) - 1
		s.cells += max(1, column-s.cell.column)
		s.cell = storedCell{row: s.row.Number, column: column, kind: attribute(e, "t")}
		s.text = s.text[:0]
		s.cell.style, _ = strconv.Atoi(attribute(e, "s"))
	case "f":
		s.cell.formula = true
	case "mergeCell":
		first, last, _ := strings.Cut(attribute(e, "ref"), ":")
		column, top, err := excelize.CellNameToCoordinates(first)
		_, bottom, endErr := excelize.CellNameToCoordinates(cmp.Or(last, first))
		if err := errors.Join(err, endErr); err != nil {
			return errDamaged(err)
		}
		s.grid.merges = append(s.grid.merges, merge{column - 1, top, bottom})
	}
	if s.cells > maxCells || s.row.Number > MaxRows || s.cell.column >= MaxColumns {
		return errTooLarge
	}
	return nil
}

func (s *worksheet) end(name string) error {
	if name == "row" && (len(s.row.Cells) > 0 || len(s.pending) > 0 && s.pending[len(s.pending)-1].row == s.row.Number) {
		s.grid.Rows = append(s.grid.Rows, s.row)
	}
	if name != "c" {
		return nil
	}
	text := s.take()
	s.keepsResults = s.keepsResults || s.cell.formula && text != ""
	switch {
	case text == "" && s.cell.formula:
		s.pending = append(s.pending, s.cell)
	case text != "" && s.cell.kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.strings) {
			return errDamaged(errors.New("a cell refers to a text that is not there"))
		}
		text = s.strings[i]
	}
	s.put(&s.row, s.cell, text)
	return nil
}

func (s *worksheet) put(r *Row, stored storedCell, text string) {
	c := Cell{Text: text}
	switch {
	case text == "":
		return
	case stored.kind == "b":
		c.Text = map[bool]string{false: "FALSE", true: "TRUE"}[text != "0"]
	case (stored.kind == "" || stored.kind == "n") && PlainNumber.MatchString(text):
		style := s.styleOf(stored.style)
		c = style.apply(text, s.from1904)
		if style.struck && r.Remark == "" {
			r.Remark = "struck through"
		}
	}
	r.set(stored.column, c)
}

func (s *worksheet) calculate() (err error) {
	defer damaged(&err)
	for _, stored := range s.pending {
		name := Letter(stored.column) + strconv.Itoa(stored.row)
		text, err := s.file.CalcCellValue(s.grid.Sheet, name, excelize.Options{RawCellValue: true})
		if err != nil {
			formula, _ := s.file.GetCellFormula(s.grid.Sheet, name)
			text = "=" + cmp.Or(formula, "…")
		}
		if i, found := s.grid.find(stored.row); found {
			stored.kind = ""
			s.put(&s.grid.Rows[i], stored, Tidy(text))
		}
	}
	return nil
}
