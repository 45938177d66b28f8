// Package table finds the header in a grid and gives each column its field. It
// then reads cells as numbers, dates and labels, by what the whole file shows of
// its conventions. Whatever is guessed or left out is noted, and what could mean
// two things is refused by its cell.
package table

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

// Table is a header and the rows below it. Reading a cell that is wrong records
// a fault in the log.
type Table struct {
	Format
	Header
	Log  reading.Log
	Grid *grid.Grid
	Top  grid.Row // the last row of the header
	Body []grid.Row

	remarks map[int]remark   // by column
	marks   map[int]evidence // by column
	scaled  map[int]bool     // by column, for Keys
	skipped map[int]string   // why, by the row's number
	said    map[string]bool  // the messages that are given once only
	quiet   bool             // faults are not recorded
	fields  int              // the fewest of any line that has all the columns
}

// Table returns the rows of a grid from first up to end, under a header.
func (f Format) Table(g *grid.Grid, h Header, first, end int, log reading.Log) *Table {
	t := &Table{
		Format: f, Header: h, Log: log, Grid: g, Body: g.Rows[first:end], fields: grid.MaxColumns,
		remarks: map[int]remark{}, marks: map[int]evidence{}, scaled: map[int]bool{},
		skipped: map[int]string{}, said: map[string]bool{},
	}
	if first > 0 {
		t.Top = g.Rows[first-1]
	}
	for _, r := range t.Body {
		if r.Fields >= len(h.Headings) {
			t.fields = min(t.fields, r.Fields)
		}
	}
	return t
}

// Settle leaves each field one column, and fails if one is lacking or the choice matters.
func (t *Table) Settle() error {
	for column, guessed := range t.guessed { // those that were not chosen
		f := t.Field(column)
		vague := f == words.Group || f == words.Due && !slices.Contains(t.Heading(column).Words, "due") // "Finish", "Delivery"
		if (guessed || vague) && !t.bearsOut(column) {
			t.Assign(column, "")
		}
	}
	if !t.IsComplete(t.Header) {
		return Blame(t.Grid, t.incomplete())
	}
	for _, f := range slices.Sorted(maps.Keys(t.Columns)) {
		if err := t.settleRivals(f); err != nil {
			return Blame(t.Grid, err)
		}
	}
	return nil
}

// bearsOut reports whether a column's cells suit its field.
func (t *Table) bearsOut(column int) bool {
	f := t.Field(column)
	switch f {
	case words.Due:
		return t.Any(column, figure.IsDate)
	case words.Group:
		return !t.All(column, func(c grid.Cell) bool { return len(c.Text) >= len("01/06/26") && figure.IsDate(c) })
	}
	return t.Words.Measures(f) == 0 || slices.Contains(words.Traits, f) || t.Any(column, figure.StartsWithDigit)
}

func (t *Table) incomplete() error {
	place := t.Grid.RowPlace(t.Top)
	titles := t.Titles()
	if len(t.missing) > 0 {
		given := message.Given(t.Choice(t.missing[0].field, t.missing[0].column))
		return message.New("%s: there is no such column; %s has %s", given, place, titles)
	}
	lacking := t.lacks(t.Header)
	if titles == "" {
		return message.New("has no header with a column for %s", lacking.Meaning())
	}
	var instead message.Message
	if t.Instead != nil {
		instead = t.Instead(t.Header, lacking)
	}
	return message.New("found no column for %s; %s has %s. Name it with %s%s%s",
		lacking.Meaning(), place, titles, t.Ask(lacking), instead, t.withoutHeader())
}

// withoutHeader says how to choose columns by their letters. A page has a menu above each.
func (k Kind) withoutHeader() message.Message {
	if len(k.Letters) == 0 {
		return message.Message{}
	}
	var choices []message.Message
	for _, value := range k.Letters {
		choices = append(choices, message.New("%s", k.Option.With(value)))
	}
	return message.Syntax.New(". Without a header give letters: %s", message.Join(" ", choices...)).Plainly(".")
}

func (t *Table) settleRivals(f words.Field) error {
	columns := t.Columns[f]
	if len(columns) < 2 || f == Ignored || slices.Contains(t.Several, f) {
		return nil
	}
	filled := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return t.IsEmpty(column) || !t.bearsOut(column) })
	if len(filled) == 0 {
		filled = columns[:1]
	}
	t.Columns[f] = filled[:1]
	for _, rival := range filled[1:] {
		switch {
		case slices.Contains(t.Casual, f), t.agree(filled[0], rival):
		case t.guessed[rival] && !t.isNeeded(f):
			delete(t.Columns, f) // both are warned of
		default:
			return message.New("both %s and %s could be %s; pick one, as in %s",
				t.Title(filled[0]), t.Title(rival), f.Meaning(), t.Choice(f, t.Name(rival)))
		}
	}
	return nil
}

func (k Kind) isNeeded(f words.Field) bool { return slices.Contains(slices.Concat(k.Needs...), f) }

// agree reports whether two columns say the same, if perhaps in two units.
func (t *Table) agree(a, b int) bool {
	unitA := t.Heading(a).Unit
	unitB := t.Heading(b).Unit
	converts := unitA.Name != unitB.Name && unitA.Is(unitB.Measure)
	return !slices.ContainsFunc(t.Body, func(r grid.Row) bool {
		x, numeric := figure.Parse(r.At(a))
		y, alsoNumeric := figure.Parse(r.At(b))
		if converts && numeric && alsoNumeric {
			return !x.Roughly(unitA, y, unitB)
		}
		return (numeric || alsoNumeric) && r.At(a).Text != r.At(b).Text
	})
}

// Any reports whether a cell of a column passes a test. Blank cells and repeated headers do not count.
func (t *Table) Any(column int, test func(grid.Cell) bool) bool {
	return slices.ContainsFunc(t.Body, func(r grid.Row) bool {
		return !r.At(column).Blank() && test(r.At(column)) && !t.RepeatsHeader(r)
	})
}

// All reports whether a column has cells, and all of them pass a test.
func (t *Table) All(column int, test func(grid.Cell) bool) bool {
	return !t.IsEmpty(column) && !t.Any(column, func(c grid.Cell) bool { return !test(c) })
}

// IsEmpty reports whether a column is blank throughout.
func (t *Table) IsEmpty(column int) bool { return !t.Any(column, func(grid.Cell) bool { return true }) }

// Get returns a row's cell for a field; it is empty if there is no such column.
func (t *Table) Get(r grid.Row, f words.Field) grid.Cell { return r.At(t.Column(f)) }

// Source returns a cell as the source of a value, or the row if there is no such column.
func (t *Table) Source(r grid.Row, column int) reading.Source {
	if column < 0 {
		return reading.Source{Place: t.Grid.RowPlace(r)}
	}
	source := reading.Source{Place: t.Grid.CellPlace(r, column)}
	source.Name = message.Text(t.Heading(column).Text)
	if r.At(column).Text != "" {
		source.Value = message.Quote(r.At(column).Text)
	}
	return source
}

// About returns the table with a log whose notes are of this kind.
func (t *Table) About(kind message.Kind) *Table {
	same := *t
	same.Log = t.Log.About(kind)
	return &same
}

// Fail records a fault of a cell.
func (t *Table) Fail(r grid.Row, column int, cause string, args ...any) {
	if !t.quiet {
		t.Log.Fail(t.Source(r, column), cause, args...)
	}
}

// FailOnce is for a fault that one choice mends in every row.
func (t *Table) FailOnce(r grid.Row, column int, cause string, args ...any) {
	if !t.quiet && t.FirstTime(cause) {
		t.Fail(r, column, cause, args...)
	}
}

// Quietly reads cells that the result can do without.
func (t *Table) Quietly(read func()) {
	t.quiet = true
	read()
	t.quiet = false
}

// RemarkOnce is for a remark that would be the same for many rows.
func (t *Table) RemarkOnce(format string, args ...any) {
	if t.FirstTime(format) {
		t.Log.Remark(format, args...)
	}
}

// WarnOnce is for a warning that would be the same for many rows.
func (t *Table) WarnOnce(format string, args ...any) {
	if t.FirstTime(format) {
		t.Log.Warn(format, args...)
	}
}

// FirstTime reports whether it is called with this key for the first time.
func (t *Table) FirstTime(key string) bool {
	first := !t.said[key]
	t.said[key] = true
	return first
}
