package trim

var millimetresPer = map[string]Decimal{
	"mm": whole(1),
	"cm": whole(10),
	"m":  whole(1000),
	"in": NewDecimal(254, 1),
}

// Millimetres converts a width from the batch's unit.
func (b *Batch) Millimetres(width Decimal) Decimal {
	if factor, known := millimetresPer[b.Unit]; known {
		return width.Mul(factor)
	}
	return width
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
