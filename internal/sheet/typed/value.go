// Package typed turns a cell or a choice into the value of a field of the batch,
// by the type that the field declares.
package typed

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Value is what a cell or a choice says, before the batch's unit is known.
type Value struct {
	reading.Source
	Text      string
	Number    trim.Decimal
	Unit      words.Unit
	Per       string // the divisor in its header
	Unlimited bool
}

// LabelPrefix starts the field of a label, as in labels.mill.
const LabelPrefix = "labels."

var textTypes = []field.Type{field.Text, field.Choice, field.Day, field.Time, field.Flag, field.Widths, field.IDs}

// IsText reports whether a field holds anything else than one number.
func IsText(vocabulary *words.Vocabulary, f words.Field) bool {
	if declared := vocabulary.Declared(f); declared != nil {
		return slices.Contains(textTypes, declared.Type)
	}
	return f == words.Machine || f == words.UnitOfRow || strings.HasPrefix(string(f), LabelPrefix)
}

var unlimited = words.List("unlimited")

// IsUnlimited reports whether a text says that there is no limit.
func IsUnlimited(text string) bool { return !figure.HasDigit(text) && unlimited.Has(text) }

// FromCell reads a cell that is not blank. It reports false after a fault.
func FromCell(t *table.Table, r grid.Row, column int, f words.Field) (v Value, ok bool) {
	v = Value{Source: t.Source(r, column), Text: r.At(column).Text, Per: t.Heading(column).Per}
	if IsText(t.Words, f) {
		return v, true
	}
	v.Number, v.Unit, ok = t.Number(r, column, t.Words.Measures(f))
	return v, ok
}

// FromChoice reads a choice. In one a point is a decimal point, and a comma could
// be a list, a decimal mark or a thousands separator.
func FromChoice(c reading.Choice, vocabulary *words.Vocabulary, f words.Field) (Value, error) {
	v := Value{Source: reading.SourceOf(c), Text: grid.Tidy(c.Value)}
	v.Unlimited = f == words.Available && IsUnlimited(v.Text)
	if IsText(vocabulary, f) || v.Unlimited {
		return v, nil
	}
	number, ok := figure.Parse(grid.Cell{Text: v.Text})
	switch {
	case !ok || number.Unit.Named() && !number.Unit.Is(vocabulary.Measures(f)):
		return v, message.New("%s %s: is not a number that suits it", v.Place, v.Value)
	case strings.Contains(v.Text, ",") && (number.Ambiguous() || f == words.Width):
		repeat := message.Syntax.New("; give %s once for each width", message.Given{Option: option.Stock.Name})
		return v, message.New("%s %s: write a number with a decimal point and no comma%s", v.Place, v.Value, repeat)
	}
	v.Number = number.Only()
	v.Unit = number.Unit
	return v, nil
}

var anyWords = words.List("any")

// Names splits a list of names. "Any" is an empty one.
func Names(text string) (names []string) {
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		name = strings.TrimSpace(name)
		if name != "" && !anyWords.Has(name) {
			names = append(names, name)
		}
	}
	return names
}
