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
// unit. It reports false if the batch has no Web.
func (b *Batch) Kilograms(width Decimal) (Decimal, bool) {
	if b.Web == nil {
		return Decimal{}, false
	}
	milligrams := b.Millimetres(width).Mul(b.Web.LengthM).Mul(b.Web.GrammageGSM)
	return milligrams.Mul(NewDecimal(1, 6)), true
}
