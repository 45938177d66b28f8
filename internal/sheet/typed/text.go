package typed

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Texts holds what stands in a form, by the path of each field.
type Texts map[string]string

// unitsOf are those that may follow a number of each type.
var unitsOf = map[field.Type]words.Measure{
	field.Width:     words.Lengths,
	field.Metres:    words.Lengths,
	field.Kilograms: words.Weights,
	field.Grammage:  words.Grammages,
	field.Money:     words.Money,
	field.Share:     words.Percent,
}

// FromText reads what was typed into a form. It reports false for no text, and after a fault.
func FromText(f *field.Field, text string, place reading.Place, log reading.Log) (v Value, ok bool) {
	v = Value{Source: reading.Source{Place: place, Value: message.Quote(text)}, Text: grid.Tidy(text)}
	if v.Text == "" || slices.Contains(textTypes, f.Type) {
		return v, v.Text != ""
	}
	number, numeric := figure.Parse(grid.Cell{Text: v.Text})
	switch {
	case !numeric || number.Unit.Named() && !number.Unit.Is(unitsOf[f.Type]):
		log.Fail(v.Source, "is not a number that suits it")
	case number.Ambiguous() && strings.Contains(v.Text, ","):
		log.Fail(v.Source, "write a number with a decimal point and no comma")
	default:
		v.Number = number.Only()
		v.Unit = number.Unit
		return v, true
	}
	return v, false
}

// Text writes a field of its owner as FromText reads it, with a time in this zone. An absent field is empty.
func Text(f *field.Field, owner any, zone *time.Location) string {
	if !f.Given(owner) && (!f.Required || f.Object() != nil) {
		return ""
	}
	switch f.Type {
	case field.Text, field.Day, field.Choice:
		return field.Get[string](f, owner)
	case field.IDs:
		return strings.Join(field.Get[trim.IDs](f, owner).List(), ", ")
	case field.Time:
		return strings.TrimSuffix(field.Get[time.Time](f, owner).In(zone).Format(time.DateTime), ":00")
	case field.Count, field.Limit:
		return strconv.Itoa(field.Get[int](f, owner))
	case field.Width:
		return field.Get[trim.Width](f, owner).String()
	case field.Widths:
		var widths []string
		for _, width := range field.Get[[]trim.Width](f, owner) {
			widths = append(widths, width.String())
		}
		return strings.Join(widths, " + ")
	}
	return field.Get[trim.Decimal](f, owner).String()
}
