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
	optional []string         // further columns, each left out if no row fills it
	stream   iter.Seq[[]cell] // run more than once; nil if the rows were added
	added    [][]cell
}

func (t *table) add(cells ...cell) { t.added = append(t.added, cells) }

func (t *table) rows() iter.Seq[[]cell] {
	if t.stream != nil {
		return t.stream
	}
	return slices.Values(t.added)
}

// cell knows whether it is a number, so that an order called
// "007" or "=1+1" stays text. Its zero value is an empty cell.
type cell struct {
	value   string
	numeric bool
}

func textCell(text string) cell { return cell{value: plain(text)} }

func intCell(n int) cell { return cell{strconv.Itoa(n), true} }

func exactCell(n fmt.Stringer) cell { return cell{n.String(), true} }

func floatCell(n *float64) cell {
	if n == nil {
		return cell{}
	}
	return cell{rounded(*n, trim.Places), true}
}

func optionalCell(amount *trim.Decimal) cell {
	if amount == nil {
		return cell{}
	}
	return exactCell(amount)
}

// nonzeroCell is for the figures in which 0 stands for none.
func nonzeroCell(amount trim.Decimal) cell {
	if amount.IsZero() {
		return cell{}
	}
	return exactCell(amount)
}

// tableColumn is what must be known of a column before the first row is written.
type tableColumn struct {
	title string
	place int // in a row
	width int // of its widest cell, in letters
	ascii bool
}

// columnsToWrite reads the rows once, and leaves out the optional columns that none fills.
func (t *table) columnsToWrite() []tableColumn {
	var all []tableColumn
	for i, title := range slices.Concat(t.header, t.optional) {
		all = append(all, tableColumn{title: title, place: i, ascii: isASCII(title)})
	}
	for row := range t.rows() {
		for i, c := range row {
			all[i].width = max(all[i].width, columns(c.value))
			all[i].ascii = all[i].ascii && isASCII(c.value)
		}
	}
	return slices.DeleteFunc(all, func(c tableColumn) bool { return c.place >= len(t.header) && c.width == 0 })
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

func (t *table) writeCSV(w io.Writer) error {
	kept := t.columnsToWrite()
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
		record[i] = textCell(c.title).inert()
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
func (c cell) inert() string {
	if !c.numeric && looksLikeFormula(c.value) {
		return "'" + c.value
	}
	return c.value
}

func looksLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0
}
