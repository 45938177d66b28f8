package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// Limits on a table, far above any order book or history.
const (
	maxRows    = 1 << 20
	maxColumns = excelize.MaxColumns
	maxCells   = 5_000_000
)

var errTooLarge = errors.New("is over the limit of 1,048,576 rows, 16,384 columns or 5 million cells")

// cellKind says what a workbook knows about a cell. In CSV all are text.
type cellKind uint8

const (
	textCell    cellKind = iota
	numberCell           // with a decimal point and no separators
	percentCell          // such a number, times 100, with a % sign
	dateCell             // as 2026-06-01, or with a time as 2026-06-01 14:30:00
)

type cell struct {
	text   string
	kind   cellKind
	merged bool // repeats the cell above, with which it is merged
}

// row is a row that is not empty.
type row struct {
	number int    // as a spreadsheet shows it, from 1
	line   int    // in a text file; 0 in a workbook
	fields int    // in a text file, with the empty ones at the end
	cells  []cell // without the empty ones at the end
	remark string // "hidden" or "struck through"
}

// table is a text file, or one sheet of a workbook.
type table struct {
	name      string // of the sheet
	hidden    bool
	separator byte
	rows      []row
	// inspect fills in what is slow to learn about a sheet: kinds, merges and formulas.
	inspect func() error
}

func (r row) at(column int) cell {
	if column < 0 || column >= len(r.cells) {
		return cell{}
	}
	return r.cells[column]
}

// texts returns the cells that are not empty.
func (r row) texts() []string {
	var texts []string
	for _, c := range r.cells {
		if c.text != "" {
			texts = append(texts, c.text)
		}
	}
	return texts
}

func (r row) String() string { return quote(strings.Join(r.texts(), " | ")) }

// isRule reports whether a row is empty, or only a line drawn with characters.
func (r row) isRule() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return strings.Trim(c.text, "-=_+*: ") != "" })
}

func (t *table) rowName(r row) string {
	if r.line > 0 {
		return fmt.Sprintf("line %d", r.line)
	}
	return fmt.Sprintf("row %d", r.number)
}

func (t *table) cellName(r row, column int) string {
	if r.line > 0 {
		return fmt.Sprintf("line %d, cell %s", r.line, reference(r, column))
	}
	return fmt.Sprintf("cell %s!%s", t.name, reference(r, column))
}

func reference(r row, column int) string { return letter(column) + strconv.Itoa(r.number) }

func letter(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1) // within maxColumns
	return name
}

// tidy drops the invisible characters and outer spaces that pasting leaves.
func tidy(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '\u200B', r == '\uFEFF', r == '\u00AD', r == '\u2060', unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, text))
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// tables reads a file. In text, words help to find the separator.
func (f Format) tables(data []byte, words *vocabulary) ([]*table, error) {
	switch {
	case isZip(data):
		return readWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		return nil, errors.New("is an old .xls workbook or has a password; save it as .xlsx or CSV, without one")
	case bytes.HasPrefix(data, []byte("%PDF")):
		return nil, errors.New("is a PDF; export the table as .xlsx or CSV")
	}
	text, err := f.text(data)
	if err != nil {
		return nil, err
	}
	start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)]))
	for _, markup := range []string{"<?xml", "<html", "<!doctype", "<table", "mime-version:"} {
		if strings.HasPrefix(start, markup) {
			return nil, errors.New("is a web page or XML; open it in a spreadsheet and save it as .xlsx or CSV")
		}
	}
	t, err := f.readText(text, words)
	return []*table{t}, err
}
