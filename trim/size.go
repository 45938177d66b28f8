package trim

import (
	"cmp"
	"math/bits"
)

// Lengths and weights are worked out in integers, since a batch may pair 1,000
// stocks with 2,000 orders. They are held in millionths, as they were read.
// What is derived from them is rounded down to thousandths.
const (
	amountPlaces = 3
	thousand     = 1000
	// tooLarge stands for any result beyond it, and is far past every limit.
	tooLarge = 1 << 62
)

// size is the width, length and weight of a roll. A length or weight of 0 is unknown.
type size struct{ width, length, weight uint64 }

// madeToLength reports whether a stock of this size takes its length from its orders.
func (s size) madeToLength() bool { return s.length == 0 && s.weight == 0 }

func productSize(o *Order) size {
	return size{width: uint64(max(o.Width, 0)), length: millionths(o.LengthM)}
}

// gauge holds what the batch as a whole says of sizes.
type gauge struct {
	tenthsOfMillimetre uint64 // in the batch's unit
	length, grammage   uint64 // of the web
}

func (b *Batch) gauge() gauge {
	g := gauge{tenthsOfMillimetre: uint64(b.tenthsOfMillimetre())}
	if b.Web != nil {
		g.length = millionths(b.Web.LengthM)
		g.grammage = millionths(b.Web.GrammageGSM)
	}
	return g
}

// stock returns a stock's size as it is given.
func (g gauge) stock(s *Stock) size {
	return size{uint64(max(s.Width, 0)), cmp.Or(millionths(s.LengthM), g.length), millionths(s.WeightKg)}
}

// raw returns the size of a raw roll of this stock that holds this product.
func (g gauge) raw(stock, product size) size {
	if stock.madeToLength() {
		stock.length = product.length
	}
	if stock.weight == 0 && g.grammage > 0 {
		const toGrams = 1e9 // from thousandths of m² × millionths of g/m²
		stock.weight = timesThousand(g.areaTimes(stock, g.grammage, toGrams))
	}
	return stock
}

// area returns a raw roll's thousandths of a square metre.
func (g gauge) area(raw size) uint64 { return g.areaTimes(raw, 1, 1) }

func (g gauge) areaTimes(raw size, numerator, denominator uint64) uint64 {
	const toThousandths = 1e13 // of m², from millionths of 0.1 mm × millionths of m
	return scale(raw.width*g.tenthsOfMillimetre, raw.length, toThousandths, numerator, denominator)
}

// rolls returns the product rolls in one lane of this raw roll, and the length that they take.
func (s size) rolls(product size) (rolls, length uint64) {
	if product.length == 0 {
		return 1, s.length
	}
	rolls = s.length / product.length
	return rolls, rolls * product.length
}

// lane returns what one lane of this raw roll gives, in thousandths of the measure.
func (s size) lane(product size, measure Measure) uint64 {
	rolls, delivered := s.rolls(product)
	switch {
	case measure == InMetres:
		return delivered / thousand
	case measure != InKilograms:
		return timesThousand(rolls)
	case rolls == 0:
		return 0
	}
	return scale(s.weight, product.width, s.width, max(delivered, 1), max(s.length, 1)) / thousand
}

// scale returns ⌊a × b / c × d / e⌋ exactly, or tooLarge.
func scale(a, b, c, d, e uint64) uint64 {
	high, low := bits.Mul64(a, b)
	if high >= c {
		return tooLarge
	}
	quotient, rest := bits.Div64(high, low, c)
	high, low = bits.Mul64(rest, d)
	fraction, _ := bits.Div64(high, low, c)
	high, low = bits.Mul64(quotient, d)
	low, carry := bits.Add64(low, fraction, 0)
	if high+carry >= e {
		return tooLarge
	}
	quotient, _ = bits.Div64(high+carry, low, e)
	return min(quotient, tooLarge)
}

func timesThousand(n uint64) uint64 { return min(n, tooLarge/thousand) * thousand }

var largestSize = NewDecimal(tooLarge, Places).value

func millionths(d Decimal) uint64 {
	if d.Sign() <= 0 {
		return 0
	}
	if d.value.Exponent() == -Places && d.value.Cmp(largestSize) <= 0 { // as Decode leaves it
		return uint64(d.value.CoefficientInt64())
	}
	units := d.value.Shift(Places).Round(0).BigInt()
	if !units.IsUint64() {
		return tooLarge
	}
	return min(units.Uint64(), tooLarge)
}

func fromMillionths(n uint64) Decimal { return fromUnits(n, Places) }

func fromThousandths(n uint64) Decimal { return fromUnits(n, amountPlaces) }

func fromUnits(n uint64, places int) Decimal {
	if n == 0 {
		return Decimal{}
	}
	return NewDecimal(int64(n), places)
}
