package orders

import (
	"regexp"
	"slices"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// amountMeasures are what an amount may be ordered in.
const amountMeasures = words.Pieces | words.Weights | words.Runs

// openMax leaves an order room for the lane that completes it.
const openMax = -1

// amount is a quantity as the file gives it. Its zero value is none.
type amount struct {
	value   trim.Decimal // in rolls, kilograms or metres
	measure trim.Measure
	unit    words.Unit // that it was written in
	column  int
}

func (a amount) given() bool { return a.unit.Named() }

func amountOf(value trim.Decimal, u words.Unit, column int) amount {
	switch {
	case u.Is(words.Weights):
		return amount{u.Convert(value, words.Kilogram), trim.InKilograms, u, column}
	case u.Is(words.Runs):
		return amount{u.Convert(value, words.Metre), trim.InMetres, u, column}
	}
	return amount{value.Round(trim.Places), trim.InRolls, u, column}
}

var countsRolls = regexp.MustCompile(`roll|reel`)

// unitOfAmount returns the unit of a cell. The least and the finished stock are in that of the firm amount.
func (b *Book) unitOfAmount(r grid.Row, column int, f figure.Figure) words.Unit {
	u := f.Unit.Or(b.Heading(column).Unit)
	switch field := b.Field(column); {
	case field == words.MinKg, field == words.MaxKg:
		return u.Or(b.rowUnit(r, words.MinKg)).Or(words.Kilogram)
	case field == words.MinMetres, field == words.MaxMetres:
		if b.Heading(column).Name() == "footage" {
			u = u.Or(words.Foot)
		}
		return u.Or(b.rowUnit(r, words.MinMetres)).Or(words.Metre)
	case countsRolls.MatchString(b.Heading(column).Name()):
		return u.Or(words.Roll)
	case field == words.Least, field == words.InStock:
		if firm := b.firstGiven(r, minFields); firm >= 0 && !u.Named() {
			f, _ := figure.Parse(r.At(firm))
			return b.unitOfAmount(r, firm, f)
		}
	}
	return u.Or(b.rowUnit(r, words.Min)).Or(words.Roll)
}

func (b *Book) holdsRolls(r grid.Row, column int) bool {
	f, _ := figure.Parse(r.At(column))
	return slices.Contains([]words.Field{words.Min, words.Max}, b.Field(column)) && b.unitOfAmount(r, column, f).Is(words.Pieces)
}

// amount reads a cell. It gives none after a fault.
func (b *Book) amount(r grid.Row, column int) amount {
	f, ok := b.Figure(r, column)
	if !ok {
		return amount{}
	}
	u := b.unitOfAmount(r, column, f)
	switch {
	case r.At(column).Merged:
		b.Fail(r, column, "is merged with the cell above; give each row its own quantity")
		return amount{}
	case !u.Is(amountMeasures):
		b.FailOnce(r, column,
			"is in %s, but a quantity must be in rolls, a weight or metres; if the unit is not the quantity's, use %s",
			u.Name, b.Choice(words.UnitOfRow, ""))
		return amount{}
	}
	value, ok := b.Resolve(r, column, f, b.ByConvention)
	if ok && u.Is(words.Pieces) {
		_, ok = b.Count(r, column, value)
	}
	if !ok {
		return amount{}
	}
	b.used[column] = true
	return amountOf(value, u, column)
}

// firstGiven returns the column of the first field that a row fills, or -1.
func (b *Book) firstGiven(r grid.Row, fields []words.Field) int {
	for _, f := range fields {
		if !b.Get(r, f).Blank() {
			return b.Column(f)
		}
	}
	return -1
}

// optionalAmount reads the first of these fields that a row fills, if any.
func (b *Book) optionalAmount(r grid.Row, fields ...words.Field) amount {
	if column := b.firstGiven(r, fields); column >= 0 {
		return b.amount(r, column)
	}
	return amount{}
}

func (b *Book) firmAmount(r grid.Row) amount {
	switch column := b.firstGiven(r, minFields); {
	case column >= 0:
		return b.amount(r, column)
	case b.quantity != nil:
		return *b.quantity
	case b.isOptional(r) && b.firstGiven(r, maxFields) >= 0:
		most := b.optionalAmount(r, maxFields...)
		most.value = trim.Decimal{}
		return most
	}
	return b.amount(r, b.Column(minFields[max(0, slices.IndexFunc(minFields, b.Has))])) // which is refused as empty
}

// whole returns a percentage of an amount in the line's measure, less what is
// held in store, rounded down and up.
func (b *Book) whole(l *line, a amount, percentage trim.Decimal, held amount) (down, up int) {
	worth, per, _ := b.rate(l, a.measure)
	total := a.value.Mul(percentage).Mul(worth)
	unit := per.Times(100)
	if held.given() {
		worth, per, _ := b.rate(l, held.measure)
		total = total.Mul(per).Sub(held.value.Mul(worth).Mul(unit))
		unit = unit.Mul(per)
	}
	if total.Sign() <= 0 {
		return 0, 0
	}
	return figure.Quotient(total, unit)
}

// setAmounts gives a line its least, firm and greatest amounts.
func (b *Book) setAmounts(l *line) {
	r := l.row
	hundred := figure.Whole(100)
	most := b.optionalAmount(r, maxFields...)
	least := b.optionalAmount(r, words.Least)
	held := b.optionalAmount(r, words.InStock)
	if most.given() && l.firm.measure != trim.InRolls && b.namesNoMeasure(most.column) {
		letter := grid.Letter(most.column)
		other := map[trim.Measure]words.Field{trim.InKilograms: words.MaxKg, trim.InMetres: words.MaxMetres}[l.firm.measure]
		b.FailOnce(r, most.column, "could be rolls or %s; say which with %s or %s",
			l.firm.measure, b.Choice(words.Max, letter), b.Choice(other, letter))
		return
	}
	for _, a := range []amount{l.firm, most, least, held} {
		if _, _, known := b.rate(l, a.measure); a.given() && !known {
			b.refuseUnsized(l, a)
			return
		}
	}
	within := b.toleranceOf(r)
	_, l.Min = b.whole(l, l.firm, hundred, held)
	l.Max = openMax
	switch {
	case most.given():
		l.Max, _ = b.whole(l, most, hundred, held)
		if l.Max < l.Min && !l.optional {
			b.Fail(r, most.column, "allows %d whole %s, but the order needs %d", l.Max, measureName(l.Measure), l.Min)
		}
	case within.over != nil:
		l.Max, _ = b.whole(l, l.firm, hundred.Add(*within.over), held)
		l.Max = max(l.Max, l.Min)
	case l.optional:
		l.Max = l.Min
	}
	if l.optional {
		l.Min = 0
	}
	switch {
	case least.given():
		_, l.Least = b.whole(l, least, hundred, held)
		if l.Least > l.Min && !l.optional {
			b.Fail(r, least.column, "must not be above the quantity")
		}
	case within.under.Sign() > 0:
		_, l.Least = b.whole(l, l.firm, hundred.Sub(within.under), held)
	}
	b.setShortfall(l, least.given() || within.under.Sign() > 0)
	b.compareWeight(l)
}

// namesNoMeasure is true of a bare "Max", with no count beside it to show that it is in rolls.
func (b *Book) namesNoMeasure(column int) bool {
	return b.Field(column) == words.Max && !b.Has(words.Min) && !b.Chosen[words.Max] && !b.Heading(column).Unit.Named()
}

func measureName(m trim.Measure) string {
	if m == trim.InRolls {
		return "rolls"
	}
	return string(m)
}

// compareWeight warns where a row's weight does not round to its count.
func (b *Book) compareWeight(l *line) {
	_, each, known := b.rate(l, trim.InKilograms)
	if l.firm.measure != trim.InRolls || !known || b.Get(l.row, words.MinKg).Blank() {
		return
	}
	b.Quietly(func() {
		weight := b.amount(l.row, b.Column(words.MinKg))
		rolls := int(l.firm.value.Float64())
		down, up := b.whole(l, weight, figure.Whole(100), amount{})
		if weight.measure == trim.InKilograms && (rolls < down || rolls > up) {
			b.Log.Warn("%s: %d rolls weigh %s kg, not %s kg; the count wins",
				b.Grid.RowPlace(l.row), rolls, each.Times(rolls).Round(1), weight.value)
		}
	})
}
