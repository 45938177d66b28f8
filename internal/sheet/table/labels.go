package table

import (
	"cmp"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Fold gives one spelling to the ways of typing a text: its case, its spaces and
// dashes, and the Unicode forms of its accents.
func Fold(text string) string {
	return strings.Join(strings.Fields(dashes.Replace(norm.NFKC.String(cases.Fold().String(text)))), " ")
}

var dashes = strings.NewReplacer("–", "-", "—", "-", "−", "-", "‐", "-")

// Label spells a cell's number one way, so that 80 and 80,0 are one grammage.
func Label(c grid.Cell) string {
	if f, numeric := figure.Parse(c); numeric && !f.Ambiguous() && !f.Unit.Named() && strings.ContainsAny(c.Text, ".,") {
		return f.Only().Round(trim.Places).String()
	}
	return norm.NFC.String(strings.Join(strings.Fields(c.Text), " "))
}

// Keys compares the cells of a column, with each other or with another column's.
type Keys struct {
	table  *Table
	column int
	// Scaled says that every number has a unit of length, so that 0.012 mm is 12 µm.
	Scaled bool
}

// Keys returns the keys of a column.
func (t *Table) Keys(column int) Keys {
	const lengths = words.Lengths | words.Thin
	if _, known := t.scaled[column]; !known {
		t.scaled[column] = t.Heading(column).Unit.Is(lengths) || !t.Any(column, func(c grid.Cell) bool {
			f, numeric := parse(c)
			return numeric && !f.Unit.Is(lengths)
		})
	}
	return Keys{t, column, t.scaled[column]}
}

// parse passes quickly over the texts that most labels are.
func parse(c grid.Cell) (figure.Figure, bool) {
	if !figure.StartsWithDigit(c) {
		return figure.Figure{}, false
	}
	return figure.Parse(c)
}

// Of returns a text that is the same for cells that mean the same, and empty for a blank.
func (k Keys) Of(r grid.Row) string {
	c := r.At(k.column)
	f, numeric := parse(c)
	switch {
	case c.Blank():
		return ""
	case !numeric, len(c.Text) > 1 && c.Text[0] == '0' && figure.IsDigits(c.Text): // 007 is a code
		return cmp.Or(strings.TrimRight(Fold(c.Text), ". "), c.Text)
	}
	value := k.table.likeliest(k.column, f)
	if u := f.Unit.Or(k.table.Heading(k.column).Unit); k.Scaled && u.Is(words.Lengths|words.Thin) {
		value = value.Mul(u.Size)
	}
	return value.Round(trim.Places).String()
}

// likeliest reads a figure that is not worth a question.
func (t *Table) likeliest(column int, f figure.Figure) trim.Decimal {
	if !f.Ambiguous() {
		return f.Only()
	}
	switch m, _, known := t.Mark(column); {
	case t.Field(column) == words.Thickness: // which never runs into thousands
		return f.Value[f.DecimalReading()]
	case known:
		return f.Value[m]
	}
	return f.Value[1-f.DecimalReading()]
}

// Distinct returns the different values of a column in these rows, quoted. Blanks do not count.
func (t *Table) Distinct(rows []grid.Row, column int) []string {
	var values []string
	keys := t.Keys(column)
	seen := map[string]bool{"": true}
	for _, r := range rows {
		if key := keys.Of(r); !seen[key] {
			values = append(values, message.Quote(Label(r.At(column))))
			seen[key] = true
		}
	}
	return values
}
