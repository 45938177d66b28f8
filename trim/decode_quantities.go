package trim

import (
	"cmp"
	"strconv"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

func (b *Batch) decodeQuantities(o *object, order *Order) (least, most int) {
	o.refuseBoth(field.Min)
	o.refuseBoth(field.Max)
	if o.has(field.MinKg) {
		minKg := o.field(field.MinKg)
		least, _ = rollsOf(minKg, b.productWeight(minKg, order), true)
	} else {
		least = o.field(field.Min).required().count()
	}
	switch {
	case o.has(field.MaxKg):
		maxKg := o.field(field.MaxKg)
		each := b.productWeight(maxKg, order)
		most, known := rollsOf(maxKg, each, false)
		if known && most < least {
			maxKg.fail("allows %d whole rolls of %s kg, but the minimum takes %d", most, each.Round(amountPlaces), least)
		}
		return least, max(least, most)
	case o.has(field.Max):
		maximum := o.field(field.Max)
		most = maximum.count()
		if most < 0 {
			maximum.fail(mustNotBeNegative)
		}
		return least, most
	}
	return least, openMax
}

// productWeight returns the weight of one of the order's rolls under the web.
// Where they have no single weight, it reports that at v and returns 0.
func (b *Batch) productWeight(v value, order *Order) Decimal {
	const byWeight = `give "min" with "measure": "kg"`
	switch {
	case order.Measure != InRolls:
		v.fail("counts whole rolls, and does not go with a %s; give %s and %s in that measure", field.Measure.Quoted(), field.Min, field.Max)
		return Decimal{}
	case b.Web == nil:
		v.fail("needs %s, which gives a roll its weight%s", field.Web.Quoted(), message.Syntax.New("; or "+byWeight))
		return Decimal{}
	}
	length := order.LengthM
	for i := range b.Stock {
		stock := &b.Stock[i]
		own := stock.LengthM
		if own.IsZero() {
			own = b.Web.LengthM
		}
		// Only a stock of another size matters, and then only if the order may be cut from it.
		fits := stock.unweighed() && (!order.LengthM.IsZero() || own.Equal(length))
		switch {
		case fits || !order.Stock.Allows(cmp.Or(stock.ID, strconv.Itoa(i+1))):
		case length.IsZero() && stock.unweighed():
			length = own
		default:
			v.fail("counts whole rolls of one weight, but on %s they weigh otherwise%s",
				field.Stocks.Place().Named(i, stock.ID), message.Syntax.New("; "+byWeight))
			return Decimal{}
		}
	}
	if len(b.Stock) == 0 && length.IsZero() {
		length = b.Web.LengthM
	}
	if length.IsZero() && !v.faults.covers(field.WebLength.Place()) {
		v.fail("needs %s on the order or the web, which gives a roll its weight%s",
			field.OrderLength.Quoted(), message.Syntax.New("; or "+byWeight))
	}
	return b.weigh(order.Width.Decimal(), length)
}

// rollsOf converts a weight to whole rolls. It reports false where a fault,
// here or in what gives each its weight, leaves that number unknown.
func rollsOf(v value, each Decimal, roundUp bool) (int, bool) {
	switch kilograms := v.number(); {
	case kilograms.Sign() < 0:
		v.fail(mustNotBeNegative)
	case each.Sign() <= 0:
	case kilograms.Cmp(each.Times(MaxPieces)) > 0:
		v.fail("is over the limit of %s pieces", grouped(MaxPieces))
	default:
		rolls, rest := kilograms.value.QuoRem(each.value, 0)
		if roundUp && !rest.IsZero() {
			return int(rolls.IntPart()) + 1, true
		}
		return int(rolls.IntPart()), true
	}
	return 0, false
}
