package table

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// evidence names, for each decimal mark, a cell that can be read only with it.
type evidence [2]string

// Witness takes in what a number in a cell shows of the decimal mark. Where only
// whole numbers belong, 1,250 shows that the comma groups thousands; 1,000 shows nothing.
func (t *Table) Witness(r grid.Row, column int, number grid.Cell, counted bool) {
	f, _ := figure.Parse(number)
	shown := figure.Point
	switch {
	case f.Valid[figure.Point] != f.Valid[figure.Comma]:
		if f.Valid[figure.Comma] {
			shown = figure.Comma
		}
	case counted && f.Ambiguous() && !figure.IsWhole(f.Value[f.DecimalReading()]):
		shown = 1 - f.DecimalReading()
	default:
		return
	}
	if e := t.marks[column]; e[shown] == "" {
		e[shown] = t.Grid.CellPlace(r, column).String() + ", " + message.Quote(number.Text)
		t.marks[column] = e
	}
}

var namingWords = words.List("naming")

// WeighMarks gathers the evidence of these rows, in the columns of the numeric
// fields and in any other that holds only numbers. In ids and days, 10.1 is no
// number. counted says which cells hold whole numbers.
func (t *Table) WeighMarks(rows []grid.Row, numeric []words.Field, counted func(r grid.Row, column int) bool) {
	for column := range maxHeadings {
		read := slices.Contains(numeric, t.Field(column))
		isText := func(r grid.Row) bool { return !r.At(column).Blank() && !figure.IsNumber(r.At(column)) }
		names := namingWords.Any(t.Heading(column).Words)
		if !read && (column >= len(t.Headings) || names || slices.ContainsFunc(rows, isText)) {
			continue
		}
		for _, r := range rows {
			t.Witness(r, column, r.At(column), read && counted(r, column))
		}
	}
}

// ForgetMarks drops the evidence of a column.
func (t *Table) ForgetMarks(column int) { delete(t.marks, column) }

// ShareMarks lets a table use the evidence that another has gathered.
func (t *Table) ShareMarks(other *Table) { t.marks = other.marks }

// Mark returns the decimal mark of a column: by its own cells, or else by the file's.
func (t *Table) Mark(column int) (m figure.Mark, shownBy string, known bool) {
	e := t.marks[column]
	if e == (evidence{}) {
		for other := range maxHeadings {
			for m := range e {
				e[m] = cmp.Or(e[m], t.marks[other][m])
			}
		}
		t.marks[column] = e
	}
	if e[figure.Comma] != "" {
		m = figure.Comma
	}
	return m, e[m], (e[figure.Point] == "") != (e[figure.Comma] == "")
}

// Guess settles an ambiguous figure where no other cell does. It may decline.
type Guess func(figure.Figure) (figure.Mark, bool)

// ByConvention reads the point of a comma-separated file as a decimal point.
func (t *Table) ByConvention(f figure.Figure) (figure.Mark, bool) {
	return figure.Point, t.Grid.Separator == ',' && f.DecimalReading() == figure.Point
}

// DecimalChoice is the choice of a decimal mark.
func DecimalChoice(m figure.Mark) reading.Choice { return option.Decimal.With(m.String()) }

// couldMean is the fault of a cell with two readings, and the choice of each.
const couldMean = "could mean %s or %s, and the file does not settle it; use %s for the first or %s for the second"

// Resolve gives a figure its value, under the file's decimal mark.
func (t *Table) Resolve(r grid.Row, column int, f figure.Figure, fallback Guess) (trim.Decimal, bool) {
	if t.Decimal != "" {
		m := map[string]figure.Mark{"point": figure.Point, "comma": figure.Comma}[t.Decimal]
		if !f.Valid[m] {
			t.Fail(r, column, "is not a number with a decimal %s, as %s says", m, DecimalChoice(m))
		}
		return f.Value[m], f.Valid[m]
	}
	if !f.Ambiguous() {
		return f.Only(), true
	}
	text := message.Quote(r.At(column).Text)
	m, shownBy, known := t.Mark(column)
	if known {
		t.RemarkOnce("%s is read as %s, as %s shows a decimal %s", text, f.Value[m], shownBy, m)
		return f.Value[m], true
	}
	if m, guessed := fallback(f); guessed && shownBy == "" {
		t.RemarkOnce("%s is read as %s; if that is wrong, use %s", text, f.Value[m], DecimalChoice(1-m))
		return f.Value[m], true
	}
	t.FailOnce(r, column, couldMean,
		f.Value[figure.Point], f.Value[figure.Comma], DecimalChoice(figure.Point), DecimalChoice(figure.Comma))
	return trim.Decimal{}, false
}
