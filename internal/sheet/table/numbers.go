package table

import (
	"slices"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Figure reads a cell that must hold a number that is not negative.
func (t *Table) Figure(r grid.Row, column int) (figure.Figure, bool) {
	c := r.At(column)
	f, ok := figure.Parse(c)
	switch {
	case c.Text == "":
		t.Fail(r, column, "is empty")
	case c.Kind == grid.Date:
		t.Fail(r, column, "is a date, not a number; if the spreadsheet made it one, type it again in a cell formatted as a number")
	case !ok:
		t.Refuse(r, column, "is not a number")
	case f.Only().Sign() < 0:
		t.Fail(r, column, "must not be negative")
	default:
		return f, true
	}
	return f, false
}

// Refuse is Fail, with the way to go without the column if the table can.
func (t *Table) Refuse(r grid.Row, column int, cause string, args ...any) {
	if f := t.Field(column); f != "" && !t.isNeeded(f) && !t.holdsAmount(column) {
		cause += "; %s leaves the column out"
		args = append(slices.Clip(args), t.Choice(f, ""))
	}
	t.Fail(r, column, cause, args...)
}

// Number reads a cell whose unit, if it names one, is of these measures. The
// unit returned is the cell's, or else the header's.
func (t *Table) Number(r grid.Row, column int, measures words.Measure) (trim.Decimal, words.Unit, bool) {
	f, ok := t.Figure(r, column)
	if !ok {
		return trim.Decimal{}, words.Unit{}, false
	}
	u := f.Unit.Or(t.Heading(column).Unit)
	if u.Named() && !u.Is(measures) {
		if t.quiet || t.FirstTime("unit of "+t.Title(column)) {
			t.Refuse(r, column, "cannot be given in %s", u.Name)
		}
		return trim.Decimal{}, u, false
	}
	value, ok := t.Resolve(r, column, f, t.ByConvention)
	return value, u, ok
}

// Count turns a value into a number of rolls or pieces.
func (t *Table) Count(r grid.Row, column int, value trim.Decimal) (int, bool) {
	switch {
	case !figure.IsWhole(value):
		t.Fail(r, column, "must be a whole number")
	case value.Cmp(figure.Whole(trim.MaxPieces)) > 0:
		t.Fail(r, column, "is over the limit of 10 million pieces")
	default:
		return int(value.Round(0).Float64()), true
	}
	return 0, false
}

// Percentage reads 5%, or 5. Without a % sign here or in the header, 0.05 is refused.
func (t *Table) Percentage(r grid.Row, column int) (trim.Decimal, bool) {
	value, u, ok := t.Number(r, column, words.Percent)
	if ok && !u.Is(words.Percent) && value.Sign() > 0 && value.Cmp(figure.Whole(1)) < 0 {
		t.FailOnce(r, column, "could mean %s %% or %s %%; put a %% sign in the cell or in the header", value, value.Times(100))
		return value, false
	}
	return value.Round(trim.Places), ok
}

// Under returns the table as it would be with one heading alone, for a value
// whose name stands beside it and not above.
func (t *Table) Under(column int, h words.Heading) *Table {
	beside := *t
	beside.Header = Header{Headings: append(make([]words.Heading, column), h)}
	return &beside
}
