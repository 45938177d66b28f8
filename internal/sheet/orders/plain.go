package orders

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
)

// plainFields are those of an order that are read from one cell, by their type alone.
var plainFields = field.Terms.Without(
	field.Price, field.Discount, field.Due, field.Group, field.OrderStock, field.OrderMachines,
).Leaves()

func plainNumbers() []words.Field {
	return slices.DeleteFunc(words.OfEach(plainFields), func(f words.Field) bool { return typed.IsText(words.OfOrders, f) })
}

// choosePlain takes the choice of a plain field's value for all orders.
func (o *Options) choosePlain(c reading.Choice) (taken bool, err error) {
	i := slices.IndexFunc(plainFields, func(f *field.Field) bool { return f.Option.Name == c.Option })
	if i < 0 || c.Option == "" {
		return false, nil
	}
	if o.plain == nil {
		o.plain = map[*field.Field]typed.Value{}
	}
	if f := plainFields[i]; c.Value != "" {
		o.plain[f], err = typed.FromChoice(c, words.OfOrders, words.Of(f))
	}
	return true, err
}

// setPlain gives a line its plain fields. Money is for one unit of the line's
// measure, so that must be settled.
func (b *Book) setPlain(l *line) {
	convert := typed.Converter{Log: b.Log, Bare: b.bareUnit(), Batch: b.setup.Unit}
	for _, f := range plainFields {
		column := b.Column(words.Of(f))
		if l.row.At(column).Blank() {
			if v, chosen := b.plain[f]; chosen {
				convert.Set(f, &l.Order, v)
			}
			continue
		}
		switch v, ok := typed.FromCell(b.Table, l.row, column, words.Of(f)); {
		case !ok:
		case f.Type == field.Money:
			field.Set(f, &l.Order, b.perUnit(l, column, v.Number))
		default:
			convert.Set(f, &l.Order, v)
		}
	}
}
