package trim

import "cmp"

var tenthsOfMillimetrePer = map[string]int64{"mm": 10, "cm": 100, "m": 10_000, "in": 254}

// tenthsOfMillimetre returns the batch's unit in those. An unknown unit counts as mm.
func (b *Batch) tenthsOfMillimetre() int64 {
	return cmp.Or(tenthsOfMillimetrePer[b.Unit], tenthsOfMillimetrePer["mm"])
}

// Millimetres converts a width from the batch's unit.
func (b *Batch) Millimetres(width Decimal) Decimal {
	return width.Mul(NewDecimal(b.tenthsOfMillimetre(), 1))
}

// Kilograms returns the exact weight of a roll of this width, in the batch's
// unit. It reports false if the batch has no Web, or that has no length. Where
// stocks or orders have sizes of their own, see Lane and Uses.
func (b *Batch) Kilograms(width Decimal) (Decimal, bool) {
	if b.Web == nil || b.Web.LengthM.IsZero() {
		return Decimal{}, false
	}
	return b.weigh(width, b.Web.LengthM), true
}

func (b *Batch) weigh(width, metres Decimal) Decimal {
	milligrams := b.Millimetres(width).Mul(metres).Mul(b.Web.GrammageGSM)
	return milligrams.Mul(NewDecimal(1, 6))
}
