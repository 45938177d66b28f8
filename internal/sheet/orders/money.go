package orders

import (
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// moneyUnit returns what a column of money is given for: the unit in its header,
// else the row's own unit, else one roll. An order that is not counted in rolls
// has its prices in the unit that it is written in.
func (b *Book) moneyUnit(l *line, column int) words.Unit {
	per := words.UnitNamed(b.Heading(column).Per)
	switch sold := b.rowUnit(l.row, words.Min); {
	case per.Is(amountMeasures):
		return per
	case sold.Is(words.Weights | words.Runs):
		b.RemarkOnce("where a row's unit is a weight or a length, its price is read per that unit")
		return sold
	case l.Measure != trim.InRolls:
		return l.firm.unit
	}
	return words.Roll
}

// perUnit converts a column's money to that of one unit of the line's measure.
func (b *Book) perUnit(l *line, column int, money trim.Decimal) trim.Decimal {
	one := amountOf(figure.Whole(1), b.moneyUnit(l, column), column)
	worth, per, known := b.rate(l, one.measure)
	if !known {
		b.FailOnce(l.row, column,
			"is per %s, which needs the length and grammage of a roll: give %s and %s, or leave it out with %s",
			one.unit.Name, lengthOption, grammageOption, b.Choice(b.Field(column), ""))
		return trim.Decimal{}
	}
	if one.measure != trim.InRolls { // which keeps a pound exact
		base := words.Metre
		if one.measure == trim.InKilograms {
			base = words.Kilogram
		}
		one.value = one.unit.Size.Div(base.Size, 2*trim.Places)
	}
	return money.Mul(per).Div(one.value.Mul(worth), trim.Places)
}

// pricesServe reports whether every line can be priced in the unit of the
// header. If not, the batch is planned without prices.
func (b *Book) pricesServe(lines []*line) bool {
	column := b.Column(words.Price)
	per := words.UnitNamed(b.Heading(column).Per)
	for _, l := range lines {
		if _, _, known := b.rate(l, amountOf(trim.Decimal{}, per, column).measure); per.Named() && !known {
			b.Qualify(column, "per %s", per.Name)
			b.WarnOnce("the prices are ignored, as a price per %s needs the length and grammage of a roll: give %s and %s",
				per.Name, lengthOption, grammageOption)
			return false
		}
	}
	return column >= 0
}

func (b *Book) setPrices(l *line) {
	r := l.row
	column := b.Column(words.Price)
	if r.At(column).Blank() {
		b.WarnOnce("an order without a price, as in %s, counts as 0", b.Grid.RowPlace(r))
		return
	}
	price, _, _ := b.Number(r, column, words.Money)
	l.Price = b.perUnit(l, column, price)
	switch u := b.moneyUnit(l, column); {
	case b.HasRemark(column):
	case u.Is(words.Pieces):
		b.Qualify(column, "of one roll")
	default:
		b.Qualify(column, "per %s", u.Name)
	}
	column = b.Column(words.Discount)
	if r.At(column).Blank() {
		return
	}
	switch discount, u, _ := b.Number(r, column, words.Money|words.Percent); {
	case u.Is(words.Percent):
		l.Discount = l.Price.Mul(discount).Div(figure.Whole(100), trim.Places)
	case b.Heading(column).Per != "" && !words.UnitNamed(b.Heading(column).Per).Is(amountMeasures):
		b.FailOnce(r, column, "must be the discount on a roll, a weight or a length, or a percentage")
	case b.Heading(column).Per == "" && l.Measure != trim.InRolls: // in the unit of the price
		l.Discount = b.perUnit(l, b.Column(words.Price), discount)
	default:
		l.Discount = b.perUnit(l, column, discount)
	}
}

// setShortfall lets a line end short, if it has a cost for that or a floor below its amount.
func (b *Book) setShortfall(l *line, hasFloor bool) {
	l.ShortfallCost = b.shortfallCost
	if column := b.Column(words.ShortfallCost); !l.row.At(column).Blank() {
		cost, _, _ := b.Number(l.row, column, words.Money)
		l.ShortfallCost = new(b.perUnit(l, column, cost))
	}
	switch {
	case l.Least >= l.Min:
		l.Least = 0
		l.ShortfallCost = nil
	case l.ShortfallCost == nil && hasFloor:
		l.ShortfallCost = &trim.Decimal{}
		l.savesTrim = true // package shortfall gives the cost, once the batch is whole
	}
}
