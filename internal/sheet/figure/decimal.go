package figure

import "github.com/deckle/deckle/trim"

// Whole returns n as a decimal.
func Whole(n int) trim.Decimal { return trim.NewDecimal(int64(n), 0) }

// IsWhole reports whether d is a whole number, but for the noise of a float.
func IsWhole(d trim.Decimal) bool { return d.Round(0).Equal(d.Round(trim.Places)) }

// Quotient returns a / b rounded down and up, for a ≥ 0 and b > 0. A result too
// large for any batch is capped, and refused by the batch's limits.
func Quotient(a, b trim.Decimal) (down, up int) {
	const limit = 2_000_000_000
	if a.Cmp(b.Times(limit)) >= 0 {
		return limit, limit
	}
	nearest := int(a.Div(b, 0).Float64())
	switch a.Cmp(b.Times(nearest)) {
	case -1:
		return nearest - 1, nearest
	case 1:
		return nearest, nearest + 1
	}
	return nearest, nearest
}

// Width returns a value as a width, unless it is negative or over 1,000,000,000.
func Width(value trim.Decimal) (width trim.Width, ok bool) {
	const widest = 1_000_000_000
	if value.Sign() < 0 || value.Cmp(Whole(widest)) > 0 {
		return 0, false
	}
	return trim.Width(value.Mul(trim.NewDecimal(1, -trim.Places)).Round(0).Float64()), true // exact below 2^53
}
