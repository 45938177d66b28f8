package grid

import (
	"archive/zip"
	"encoding/xml"
	"strconv"
	"strings"
)

// openDocument is an .ods workbook while it is being read. Each of its cells
// states its type and its value, so the styles are not needed.
type openDocument struct {
	grids       []*Grid
	hiddenStyle map[string]bool
	style       string // that is being defined

	row           Row
	rows, columns int // that the row and the cell stand for
	column, cells int
	cell          Cell
	text          []byte
	comments      int // that are open
}

func readOpenDocument(content *zip.File) ([]*Grid, error) {
	d := &openDocument{hiddenStyle: map[string]bool{}}
	err := scan(content, func(token xml.Token) error {
		switch token := token.(type) {
		case xml.StartElement:
			d.start(token)
		case xml.EndElement:
			return d.end(token.Name.Local)
		case xml.CharData:
			if d.comments == 0 {
				d.text = append(d.text, token...)
			}
		}
		return nil
	})
	if err == nil && len(d.grids) == 0 {
		err = errNoSheet
	}
	return d.grids, err
}

// times reads a count of repeats, which is at least 1.
func times(e xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(e, name))
	return min(max(n, 1), MaxRows+1)
}

func (d *openDocument) start(e xml.StartElement) {
	switch e.Name.Local {
	case "style":
		d.style = attribute(e, "name")
	case "table-properties":
		d.hiddenStyle[d.style] = attribute(e, "display") == "false"
	case "table":
		d.grids = append(d.grids, &Grid{Sheet: attribute(e, "name"), Hidden: d.hiddenStyle[attribute(e, "style-name")]})
		d.row = Row{Number: 1}
		d.rows = 0
	case "table-row":
		d.row = Row{Number: d.row.Number + d.rows}
		d.rows = times(e, "number-rows-repeated")
		d.column = 0
		if visibility := attribute(e, "visibility"); visibility != "" && visibility != "visible" {
			d.row.Remark = "hidden"
		}
	case "table-cell", "covered-table-cell":
		d.cell = typedCell(e)
		d.text = d.text[:0]
		d.columns = times(e, "number-columns-repeated")
		if down := times(e, "number-rows-spanned"); down > 1 && len(d.grids) > 0 && d.column < MaxColumns {
			g := d.grids[len(d.grids)-1]
			g.merges = append(g.merges, merge{d.column, d.row.Number, d.row.Number + down - 1})
		}
	case "annotation":
		d.comments++
	case "p", "s", "tab", "line-break":
		d.text = append(d.text, ' ')
	}
}

// typedCell returns the value of a cell that is not text.
func typedCell(e xml.StartElement) Cell {
	switch kind := attribute(e, "value-type"); kind {
	case "float", "currency", "percentage":
		return style{percent: kind == "percentage"}.apply(attribute(e, "value"), false)
	case "date":
		day := strings.TrimSuffix(attribute(e, "date-value"), "T00:00:00")
		return Cell{Text: strings.Replace(day, "T", " ", 1), Kind: Date}
	case "boolean":
		return Cell{Text: strings.ToUpper(attribute(e, "boolean-value"))}
	}
	return Cell{}
}

func (d *openDocument) end(name string) error {
	switch name {
	case "annotation":
		d.comments--
	case "table-cell", "covered-table-cell":
		d.cell = d.cell.shownAs(Tidy(string(d.text)))
		if d.cell.Text != "" && d.column+d.columns > MaxColumns {
			return errTooLarge
		}
		for i := 0; d.cell.Text != "" && i < d.columns; i++ {
			d.row.set(d.column+i, d.cell)
		}
		d.column += d.columns
	case "table-row":
		if len(d.row.Cells) == 0 || len(d.grids) == 0 {
			return nil
		}
		d.cells += d.rows * len(d.row.Cells)
		if d.cells > maxCells || d.row.Number+d.rows > MaxRows+1 {
			return errTooLarge
		}
		g := d.grids[len(d.grids)-1]
		for i := range d.rows {
			g.Rows = append(g.Rows, Row{Number: d.row.Number + i, Cells: append([]Cell(nil), d.row.Cells...), Remark: d.row.Remark})
		}
	}
	return nil
}

// shownAs takes from a cell's text what its value lacks: the text itself, an id's
// leading zeros, or the unit of its format.
func (c Cell) shownAs(shown string) Cell {
	switch {
	case c.Text == "":
		return Cell{Text: shown}
	case c.Kind != Number, strings.HasSuffix(c.Text, "%"):
	case strings.TrimLeft(shown, "0") == c.Text:
		c.Text = shown
	default:
		c.Text += unitSuffix(shown[strings.LastIndexAny(shown, "0123456789")+1:])
	}
	return c
}
