// Package grid turns a file into rows of cells: a text file in any common
// encoding and with any common separator, or each sheet of a workbook.
package grid

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
)

// Limits on a grid, far above any order book or history.
const (
	MaxRows    = 1 << 20
	MaxColumns = excelize.MaxColumns
	maxCells   = 5_000_000
)

var errTooLarge = errors.New("is over the limit of 1,048,576 rows, 16,384 columns or 5 million cells")

// Kind says what a workbook knows about a cell. In CSV all are text.
type Kind uint8

// The kinds.
const (
	Text   Kind = iota
	Number      // with a decimal point and no separators, and perhaps a unit or a % sign
	Date        // as 2026-06-01, or with a time as 2026-06-01 14:30:00
)

// Cell is one value, without outer spaces.
type Cell struct {
	Text   string
	Kind   Kind
	Merged bool // repeats the cell above, with which it is merged
}

var noValue = []string{"-", "–", "—", "n/a", "na", "null", "none", "nan", `\n`}

// Blank also knows what exporters write for no value.
func (c Cell) Blank() bool {
	const longest = 4 // bytes of such a mark
	return c.Text == "" || len(c.Text) <= longest && slices.Contains(noValue, strings.ToLower(c.Text))
}

// Row is a row that is not empty.
type Row struct {
	Number int    // as a spreadsheet shows it, from 1
	Line   int    // in a text file; 0 in a workbook
	Fields int    // in a text file, with the empty ones at the end
	Cells  []Cell // without the empty ones at the end
	Remark string // "hidden" or "struck through"
}

// At returns a cell, which is empty beyond the row's ends.
func (r Row) At(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

func (r *Row) set(column int, c Cell) {
	r.Cells = append(r.Cells, make([]Cell, max(0, column+1-len(r.Cells)))...)
	r.Cells[column] = c
}

// Next returns the first column from this one on that is not empty, or -1.
func (r Row) Next(from int) int {
	for column := from; column < len(r.Cells); column++ {
		if r.Cells[column].Text != "" {
			return column
		}
	}
	return -1
}

// Texts returns the cells that are not empty.
func (r Row) Texts() []string {
	var texts []string
	for _, c := range r.Cells {
		if c.Text != "" {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

func (r Row) String() string { return message.Quote(strings.Join(r.Texts(), " | ")) }

// isRule reports whether a row is empty, or only a line drawn with characters.
func (r Row) isRule() bool {
	return !slices.ContainsFunc(r.Cells, func(c Cell) bool { return strings.Trim(c.Text, "-=_+*: ") != "" })
}

// Grid is a text file, or one sheet of a workbook.
type Grid struct {
	File      string
	Sheet     string
	Hidden    bool
	Separator byte
	Rows      []Row

	merges    []merge
	mends     []Mend
	calculate func() error // the formulas that were saved without their results
}

// merge is a range of merged cells, by its first column and its rows.
type merge struct{ column, top, bottom int }

// Complete does the work that only a sheet that is going to be read is worth: it
// works out formulas, repeats each merged cell down its first column, and takes the mends.
func (g *Grid) Complete() error {
	if g.calculate != nil {
		if err := g.calculate(); err != nil {
			return err
		}
	}
	room := maxCells
	for _, m := range g.merges {
		first, found := g.find(m.top)
		for i := first + 1; found && i < len(g.Rows) && g.Rows[i].Number <= m.bottom; i++ {
			room -= max(1, m.column-len(g.Rows[i].Cells))
			if room < 0 {
				return errTooLarge
			}
			repeated := g.Rows[first].At(m.column)
			repeated.Merged = true
			g.Rows[i].set(m.column, repeated)
		}
	}
	g.applyMends()
	g.Rows = slices.DeleteFunc(g.Rows, Row.isRule)
	g.merges = nil
	g.calculate = nil
	return nil
}

func (g *Grid) find(number int) (int, bool) {
	return slices.BinarySearchFunc(g.Rows, number, func(r Row, number int) int { return r.Number - number })
}

// RowPlace returns where a row is.
func (g *Grid) RowPlace(r Row) reading.Place {
	return reading.Place{File: g.File, Sheet: g.Sheet, Line: r.Line, Row: r.Number}
}

// CellPlace returns where a cell is.
func (g *Grid) CellPlace(r Row, column int) reading.Place {
	place := g.RowPlace(r)
	place.Column = Letter(column)
	return place
}

// Letter returns the name of a column, counted from 0.
func Letter(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1) // empty beyond MaxColumns
	return name
}

// Tidy drops the invisible characters and outer spaces that pasting leaves.
func Tidy(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '\u200B', r == '\uFEFF', r == '\u00AD', r == '\u2060', r > unicode.MaxASCII && unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, text))
}

// PlainNumber matches a number as programs write it.
var PlainNumber = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// IsWorkbook reports whether data is in one of the containers that workbooks use.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Hints help to read a file.
type Hints struct {
	Encoding string // empty if it is to be detected
	MaxRows  int    // reading stops one row beyond
	Mends    []Mend
	// Header rates a row as a header. It tells which separator makes most sense.
	Header func(Row) int
}

// Read returns the grids of the log's file. There is at least one.
func Read(data []byte, hints Hints, log reading.Log) (grids []*Grid, err error) {
	switch {
	case IsWorkbook(data):
		grids, err = readWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		err = errors.New("is an old .xls workbook or has a password; save it as .xlsx or CSV, without one")
	case bytes.HasPrefix(data, []byte("%PDF")):
		err = errors.New("is a PDF; export the table as .xlsx or CSV")
	default:
		grids, err = readText(data, hints, log)
	}
	for _, g := range grids {
		g.File = log.File()
		g.mends = hints.Mends
	}
	return grids, err
}
