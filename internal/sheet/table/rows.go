package table

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
)

var (
	totalWords   = words.List("total")
	totalFillers = words.List("total.fillers")
)

// TotalLabel reports whether a cell has a word for "total", and whether one
// says nothing else: "Total Packaging Ltd" may be a customer.
func TotalLabel(cells ...grid.Cell) (mentioned, alone bool) {
	for _, c := range cells {
		if len(c.Text) < 3 || c.Kind != grid.Text || grid.PlainNumber.MatchString(c.Text) {
			continue
		}
		if said := words.Split(c.Text); totalWords.Any(said) {
			mentioned = true
			alone = alone || !slices.ContainsFunc(said, func(w string) bool { return !totalWords[w] && !totalFillers[w] })
		}
	}
	return mentioned, alone
}

func foldCase(text string) string { return strings.ToLower(strings.ReplaceAll(text, " ", "")) }

// RepeatsHeader is true of the header that a report prints again on each page.
func (t *Table) RepeatsHeader(r grid.Row) bool {
	return slices.EqualFunc(r.Cells, t.Top.Cells, func(a, b grid.Cell) bool { return strings.EqualFold(a.Text, b.Text) })
}

// CheckNoHeader refuses a second table with other columns, whose rows would
// otherwise be read under the first one's header.
func (t *Table) CheckNoHeader(r grid.Row) {
	if len(r.Texts()) < len(t.Needs) {
		return
	}
	other := Format{Kind: t.Kind}.match(headingsOf(r))
	if !t.IsComplete(other) {
		return
	}
	for f, columns := range other.Columns {
		named := other.Heading(columns[0]).Unit
		own := t.Heading(columns[0]).Unit
		moved := !slices.Contains(columns, t.Column(f)) || named.Named() && named.Name != own.Name
		if t.Has(f) && !t.Chosen[f] && moved || !t.Has(f) && f == words.Min {
			t.Fail(r, r.Next(0), "starts a second table with other columns; give it a file or sheet of its own")
			return
		}
	}
}

// CheckSplit refuses a line of text that is cut in other places than its header,
// as its numbers would be read from the wrong columns.
func (t *Table) CheckSplit(r grid.Row) bool {
	last := len(t.Headings) - 1
	if r.Line == 0 || last < 0 || r.Fields <= max(t.Top.Fields, last+1) {
		return true
	}
	spills := len(r.Cells) > max(t.Top.Fields, last+1)
	// With an empty last column, the extra cell is an empty one.
	fillsLast := r.Fields > t.fields && r.At(last).Text != "" && !t.holdsAmount(last)
	shifted := t.Grid.Separator == ',' && fillsLast && t.splitsNumber(r)
	if spills || shifted {
		t.Fail(r, r.Fields-1, "is beyond the header's %d columns; put quotation marks around a number or name that holds %q",
			last+1, t.Grid.Separator)
	}
	return !spills && !shifted
}

func (t *Table) holdsAmount(column int) bool {
	amounts := []words.Field{words.Width, words.Min, words.MinKg, words.MinMetres, words.Rolls, words.TrimPercent}
	return slices.ContainsFunc(amounts, func(f words.Field) bool { return t.Column(f) == column })
}

func (t *Table) splitsNumber(r grid.Row) bool {
	for column := range r.Cells {
		if t.holdsAmount(column) && figure.IsDigits(r.At(column).Text) && figure.IsDigits(r.At(column+1).Text) {
			return true
		}
	}
	return false
}
