package orders

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// line is one row on its way to an order. After a fault it has no meaning.
type line struct {
	trim.Order
	row      grid.Row
	firm     amount
	optional bool
	// These are of one roll, in metres, g/m² and kilograms, or 0 where they are not known.
	length, grammage, weight trim.Decimal
	takes                    []machine.Stock
	// savesTrim is set if the order may end short only to save trim.
	savesTrim bool
}

func (b *Book) line(r grid.Row) *line {
	l := &line{row: r, firm: b.firmAmount(r), optional: b.isOptional(r)}
	l.Width = b.width(r)
	if b.Has(words.Due) {
		l.Due = b.due.Read(r)
	}
	if c := b.Get(r, words.Machines); !c.Blank() {
		var known bool
		l.Machines, known = b.setup.MachinesNamed(c.Text)
		if !known {
			b.Refuse(r, b.Column(words.Machines), "names none of the machines")
		}
	}
	l.length = b.size(l, words.Length, words.Metre)
	l.grammage = b.size(l, words.Grammage, words.GSM)
	l.weight = b.size(l, words.RollKg, words.Kilogram)
	if l.length.IsZero() {
		l.length = b.Wound(r, b.Widths().Unit.Or(b.bareUnit()))
	}
	return l
}

// size reads a length, a grammage or a weight, and gives 0 for none. An order in
// rolls can do without, so its length may be called "long".
func (b *Book) size(l *line, f words.Field, in words.Unit) (size trim.Decimal) {
	r := l.row
	cell, numeric := figure.Parse(b.Get(r, f))
	named := cell.Unit.Or(b.Heading(b.Column(f)).Unit)
	if !numeric || !named.Or(in).Is(in.Measure) || cell.Only().Sign() <= 0 {
		if l.firm.measure != trim.InRolls && !b.Get(r, f).Blank() {
			b.Refuse(r, b.Column(f), "must be a number above 0, in %s", in.Name)
		}
		return size
	}
	value, _ := b.Resolve(r, b.Column(f), cell, func(f figure.Figure) (figure.Mark, bool) {
		if m, decimal := b.ByConvention(f); decimal {
			return m, true
		}
		return 1 - f.DecimalReading(), in.Is(words.Runs) // a length of 6,000 needs no question
	})
	if u := named.Or(b.rowUnit(r, f)); u.Is(in.Measure) {
		return u.Convert(value, in)
	}
	return value.Round(trim.Places)
}

// Widths returns what the table shows of the unit of its widths.
func (b *Book) Widths() machine.Widths {
	if b.widths != nil {
		return *b.widths
	}
	b.widths = &machine.Widths{Chosen: b.Unit}
	for _, r := range b.Body {
		f, numeric := figure.Parse(b.Get(r, words.Width))
		u := b.unitOfWidth(r, f)
		if f.Fraction {
			u = u.Or(words.Inch)
		}
		if numeric && u.Is(words.Lengths) {
			b.widths.Unit = u
			b.widths.Sample = lesser(f)
			break
		}
	}
	return *b.widths
}

// lesser gives the lesser reading of a figure whose decimal mark is not yet known.
func lesser(f figure.Figure) trim.Decimal {
	if f.Ambiguous() {
		return f.Value[f.DecimalReading()]
	}
	return f.Only()
}

// bareUnit is the unit of the widths that name none.
func (b *Book) bareUnit() words.Unit { return b.Unit.Or(b.setup.Bare) }

func (b *Book) unitOfWidth(r grid.Row, f figure.Figure) words.Unit {
	return f.Unit.Or(b.Heading(b.Column(words.Width)).Unit).Or(b.rowUnit(r, words.Width))
}

// width gives 0 after a fault.
func (b *Book) width(r grid.Row) trim.Width {
	column := b.Column(words.Width)
	f, ok := b.Figure(r, column)
	if !ok {
		return 0
	}
	named := b.unitOfWidth(r, f).Or(b.Unit)
	u := named.Or(b.bareUnit())
	switch {
	case !u.Is(words.Lengths):
		b.FailOnce(r, column, "cannot be given in %s", u.Name)
		return 0
	case f.Fraction && !named.Named() && u.Name != words.Inch.Name:
		b.About(reading.OfStock).FailOnce(r, column,
			"looks like inches, but the machine is in %s; name the unit in the header, as in \"Width (in)\", or use %s",
			u.Name, option.Unit.With(words.Inch.Name))
		return 0
	}
	value, ok := b.Resolve(r, column, f, func(f figure.Figure) (figure.Mark, bool) { return b.byStock(f, u) })
	if !ok {
		return 0
	}
	width, _ := figure.Width(u.Convert(value, b.setup.Unit))
	if width == 0 {
		b.Fail(r, column, "must be above 0, and at most 1,000,000,000")
	}
	return width
}

// byStock reads 15.375 as a decimal where 15,375 is far wider than every stock.
// In millimetres and centimetres, where three decimals are rare, a comma stays in doubt.
func (b *Book) byStock(f figure.Figure, u words.Unit) (figure.Mark, bool) {
	m := f.DecimalReading()
	thousands := u.Convert(f.Value[1-m], b.setup.Unit)
	near := slices.ContainsFunc(b.setup.Stock, func(s machine.Stock) bool {
		return thousands.Cmp(s.Width.Decimal().Times(2)) <= 0
	})
	return m, !near && (m == figure.Point || u.Name != "mm" && u.Name != "cm")
}

// rowUnit returns what the row's unit columns say of a field.
func (b *Book) rowUnit(r grid.Row, f words.Field) words.Unit {
	for _, column := range b.Columns[words.UnitOfRow] {
		if c := r.At(column); !c.Blank() && b.unitServes(column, words.UnitNamed(c.Text)) == f {
			return words.UnitNamed(c.Text).Or(words.Unit{Measure: words.Others, Name: message.Quote(c.Text)})
		}
	}
	return words.Unit{}
}

// unitServes returns the field that a unit in this column belongs to. Metres may
// be a width or a quantity, so the column's header and neighbour decide.
func (b *Book) unitServes(column int, u words.Unit) words.Field {
	name := b.Heading(column).Name()
	left := b.Field(column - 1)
	switch {
	case strings.HasPrefix(name, "width"), strings.HasPrefix(name, "size"):
		return words.Width
	case b.Has(words.Min) && (name == "measure" || strings.HasPrefix(name, "qty") || strings.HasPrefix(name, "quantity")):
		return words.Min
	case strings.HasPrefix(name, "weight"), u.Is(words.Weights) && (!b.Has(words.Min) || left == words.MinKg):
		return words.MinKg
	case u.Is(words.Lengths) && (left == words.Length || left == words.MinMetres || left == words.Width):
		return left
	case u.Is(words.Lengths) && !u.Is(words.Runs):
		return words.Width
	}
	return words.Min
}
