package method

import (
	"math/big"
	"strings"

	"github.com/deckle/deckle/trim"
)

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD[T ~int | ~int64](a, b T) T {
	for b != 0 {
		rest := a % b
		a = b
		b = rest
	}
	return a
}

// CeilDiv divides a number that is not negative, rounding up.
func CeilDiv[T ~int | ~int64](a, b T) T { return (a + b - 1) / b }

// commonStep returns the largest amount that divides all the given ones.
func commonStep(amounts []trim.Decimal) trim.Decimal {
	const places = 3 * trim.Places // more than any product of money and a quantity has
	divisor := new(big.Int)
	for _, amount := range amounts {
		divisor.GCD(nil, nil, divisor, unitsOf(amount, places))
	}
	return decimalOf(divisor, places)
}

// unitsOf returns d × 10^places, rounded towards zero.
func unitsOf(d trim.Decimal, places int) *big.Int {
	whole, _, _ := strings.Cut(d.Mul(trim.NewDecimal(1, -places)).String(), ".")
	units, _ := new(big.Int).SetString(whole, 10) // a decimal's digits always parse
	return units
}

// decimalOf returns units / 10^places.
func decimalOf(units *big.Int, places int) trim.Decimal {
	d, _ := trim.ParseDecimal(units.String()) // an integer's digits always parse
	return d.Mul(trim.NewDecimal(1, places))
}

// roundedDown rounds an amount that is not negative down to some decimal places.
func roundedDown(d trim.Decimal, places int) trim.Decimal {
	return decimalOf(unitsOf(d, places), places)
}

// ratOf returns a decimal as an exact fraction.
func ratOf(d trim.Decimal) *big.Rat {
	exact, _ := new(big.Rat).SetString(d.String()) // a decimal's digits always parse
	return exact
}
