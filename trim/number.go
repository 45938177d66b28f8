package trim

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// Places is the number of decimal places that widths and money keep on reading.
const Places = 6

// Width is an exact length across a roll, in millionths of the batch's unit.
type Width int64

// Decimal returns the width in the batch's unit.
func (w Width) Decimal() Decimal { return NewDecimal(int64(w), Places) }

// String formats the width in the batch's unit, without trailing zeros.
func (w Width) String() string { return w.Decimal().String() }

// MarshalJSON writes the width as a JSON number in the batch's unit.
func (w Width) MarshalJSON() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalJSON reads a JSON number in the batch's unit.
func (w *Width) UnmarshalJSON(data []byte) error {
	var d Decimal
	if err := d.UnmarshalJSON(data); err != nil {
		return err
	}
	units := d.value.Shift(Places).Round(0).BigInt()
	if !units.IsInt64() {
		return errOutOfRange
	}
	*w = Width(units.Int64())
	return nil
}

// Decimal is an exact number of any size: money, or a total of widths.
// Its zero value is 0. Compare with Cmp, not with ==.
type Decimal struct{ value decimal.Decimal }

// NewDecimal returns units / 10^places.
func NewDecimal(units int64, places int) Decimal {
	return Decimal{decimal.New(units, int32(-places))}
}

// maxDigits bounds a number's length and exponent. It admits any float64, and
// keeps 1e-999999999 from being expanded digit by digit.
const maxDigits = 400

var (
	numberSyntax  = regexp.MustCompile(`^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)
	errNotANumber = errors.New("is not a number")
	errOutOfRange = errors.New("is out of range")
)

// ParseDecimal reads a number such as "85.5" exactly. It refuses one of more
// than 400 digits, or with an exponent beyond that.
func ParseDecimal(text string) (Decimal, error) {
	if len(text) > maxDigits {
		return Decimal{}, errOutOfRange
	}
	match := numberSyntax.FindStringSubmatch(text)
	if match == nil {
		return Decimal{}, errNotANumber
	}
	if match[1] != "" {
		if exponent, err := strconv.Atoi(match[1]); err != nil || exponent > maxDigits || exponent < -maxDigits {
			return Decimal{}, errOutOfRange
		}
	}
	value, err := decimal.NewFromString(text)
	return Decimal{value}, err
}

// Add returns d + e.
func (d Decimal) Add(e Decimal) Decimal { return Decimal{d.value.Add(e.value)} }

// Sub returns d − e.
func (d Decimal) Sub(e Decimal) Decimal { return Decimal{d.value.Sub(e.value)} }

// Mul returns d × e.
func (d Decimal) Mul(e Decimal) Decimal { return Decimal{d.value.Mul(e.value)} }

// Times returns d × n.
func (d Decimal) Times(n int) Decimal { return d.Mul(whole(n)) }

// Div returns d / e, rounded as by Round. It panics if e is 0.
func (d Decimal) Div(e Decimal, places int) Decimal {
	return Decimal{d.value.DivRound(e.value, int32(places))}
}

// Round rounds d to this many decimal places, a half away from zero.
func (d Decimal) Round(places int) Decimal { return Decimal{d.value.Round(int32(places))} }

// Cmp returns -1, 0 or 1 as d is below, equal to or above e.
func (d Decimal) Cmp(e Decimal) int { return d.value.Cmp(e.value) }

// Equal reports whether d and e are the same number.
func (d Decimal) Equal(e Decimal) bool { return d.Cmp(e) == 0 }

// Sign returns -1, 0 or 1 as d is negative, zero or positive.
func (d Decimal) Sign() int { return d.value.Sign() }

// IsZero reports whether d is 0.
func (d Decimal) IsZero() bool { return d.Sign() == 0 }

// Float64 returns the nearest float64.
func (d Decimal) Float64() float64 {
	// A float64 holds this many digits and such a power of ten exactly, so one division gives the nearest.
	const exactDigits = 15
	places := -int(d.value.Exponent())
	if places >= 0 && places <= exactDigits && d.value.NumDigits() <= exactDigits {
		return float64(d.value.CoefficientInt64()) / math.Pow10(places)
	}
	return d.value.InexactFloat64()
}

// String formats d in full, without an exponent or trailing zeros.
func (d Decimal) String() string { return d.value.String() }

// MarshalJSON writes d as a JSON number.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalJSON reads a JSON number exactly. Null leaves d as it is.
func (d *Decimal) UnmarshalJSON(data []byte) (err error) {
	if string(data) != "null" {
		*d, err = ParseDecimal(strings.Trim(string(data), `"`))
	}
	return err
}

func whole(n int) Decimal { return NewDecimal(int64(n), 0) }

// ratio returns d / e, or 0 when e is 0.
func ratio(d, e Decimal) float64 {
	if e.IsZero() {
		return 0
	}
	const places = 40 // more than a float64 keeps of the smallest ratio of two amounts
	return d.Div(e, places).Float64()
}
