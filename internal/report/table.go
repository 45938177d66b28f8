package report

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/deckle/deckle/trim"
)

// table is data for a spreadsheet. Its rows can be made as they are written, so
// that a long list takes no more memory than a short one.
type table struct {
	name     string
	header   []string
	optional []string          // further columns, each left out if no row fills it
	stream   iter.Seq[[]field] // run more than once; nil if the rows were added
	added    [][]field
}

func (t *table) add(fields ...field) { t.added = append(t.added, fields) }

func (t *table) rows() iter.Seq[[]field] {
	if t.stream != nil {
		return t.stream
	}
	return slices.Values(t.added)
}

// field is a cell that knows whether it is a number, so that an order called
// "007" or "=1+1" stays text. Its zero value is an empty cell.
type field struct {
	value   string
	numeric bool
}

func textField(text string) field { return field{value: plain(text)} }

func intField(n int) field { return field{strconv.Itoa(n), true} }

func exactField(n fmt.Stringer) field { return field{n.String(), true} }

func floatField(n *float64) field {
	if n == nil {
		return field{}
	}
	return field{rounded(*n, 6), true}
}

func optionalField(amount *trim.Decimal) field {
	if amount == nil {
		return field{}
	}
	return exactField(amount)
}

// nonzeroField is for the figures in which 0 stands for none.
func nonzeroField(amount trim.Decimal) field {
	if amount.IsZero() {
		return field{}
	}
	return exactField(amount)
}

// tableColumn is what must be known of a column before the first row is written.
type tableColumn struct {
	title string
	place int // in a row
	cells int // that its widest field takes
	ascii bool
}

// survey reads the rows once, and returns the columns to write.
func (t *table) survey() []tableColumn {
	var all []tableColumn
	for i, title := range slices.Concat(t.header, t.optional) {
		all = append(all, tableColumn{title: title, place: i, ascii: isASCII(title)})
	}
	for row := range t.rows() {
		for i, f := range row {
			all[i].cells = max(all[i].cells, columns(f.value))
			all[i].ascii = all[i].ascii && isASCII(f.value)
		}
	}
	return slices.DeleteFunc(all, func(c tableColumn) bool { return c.place >= len(t.header) && c.cells == 0 })
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

func (t *table) writeCSV(w io.Writer) error {
	kept := t.survey()
	buffered := bufio.NewWriter(w)
	// Excel takes a file for UTF-8 only by its byte-order mark. The mark trips
	// other programs, so a file in plain ASCII goes without.
	if slices.ContainsFunc(kept, func(c tableColumn) bool { return !c.ascii }) {
		if _, err := buffered.WriteString("\uFEFF"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(buffered)
	record := make([]string, len(kept))
	for i, c := range kept {
		record[i] = textField(c.title).inert()
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range t.rows() {
		for i, c := range kept {
			record[i] = row[c.place].inert()
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	if err := out.Error(); err != nil {
		return err
	}
	return buffered.Flush()
}

// inert keeps a spreadsheet from running a text in a CSV file as a formula.
func (f field) inert() string {
	if !f.numeric && looksLikeFormula(f.value) {
		return "'" + f.value
	}
	return f.value
}

func looksLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0
}
