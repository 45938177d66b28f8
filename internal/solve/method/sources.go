package method

import (
	"math"
	"math/bits"

	"github.com/deckle/deckle/trim"
)

// Source is one way to slit a raw roll: a stock on a machine, for one class of each
// separation, with or without a remnant. It is a bin type of the cutting-stock problem.
type Source struct {
	Machine int32
	Stock   int32
	Classes Classes
	Deckle  Deckle

	Cost     float64 // of a roll without lanes
	SizeCost float64 // of each unit of size that the lanes take from the remnant

	// Totals are the indices of the problem's totals that count its rolls.
	Totals []int32
	// Supply is the tail of Totals: those of its stock and its own, without its machine's.
	Supply []int32

	material float64  // of one raw roll, as trim is measured
	remnant  *remnant // nil if it keeps none
}

// KeepsRemnant reports whether the source's rolls keep a remnant.
func (s *Source) KeepsRemnant() bool { return s.remnant != nil }

// Deckle is what a raw roll allows across its width:
//
//	MinSize  ≤ Σ sizes of the lanes ≤ MaxSize
//	Least[r] ≤ Σ uses of resource r ≤ Most[r]
type Deckle struct {
	MinSize int64 // at least 1, as a roll is never empty
	MaxSize int64
	Least   Uses
	Most    Uses
}

// Takes reports whether lanes of this size and these uses are allowed.
func (d *Deckle) Takes(size int64, uses *Uses) bool {
	for r, use := range uses {
		if use < d.Least[r] || use > d.Most[r] {
			return false
		}
	}
	return d.MinSize <= size && size <= d.MaxSize
}

// remnant is the strip that is kept beside a source's lanes. It takes all the width
// that they leave, since a wider one is worth more and leaves less trim.
type remnant struct {
	span trim.Width // that it shares with the lanes
	grid trim.Width // the unit of the lanes' sizes

	// It is worth its width times some rate, rounded down to a millionth. The
	// fractional part of that rate is numerator / denominator.
	numerator     uint64
	denominator   uint64
	worthPerWidth float64 // that rate
}

// widthBeside returns the remnant's width beside lanes of this size.
func (r *remnant) widthBeside(size int64) trim.Width { return r.span - trim.Width(size)*r.grid }

// Rounding returns what a roll with lanes of this size costs beyond Cost and the
// lanes' own, as its remnant's worth is rounded down. It is under a millionth.
func (s *Source) Rounding(size int64) float64 {
	if s.remnant == nil {
		return 0
	}
	high, low := bits.Mul64(uint64(s.remnant.widthBeside(size)), s.remnant.numerator)
	millionths := float64(bits.Rem64(high, low, s.remnant.denominator)) / float64(s.remnant.denominator)
	return millionths / math.Pow10(trim.Places)
}

// creditRemnant lowers a roll's cost by an amount for each unit of its remnant's width.
// The roll is credited the whole span, and each lane gives back what it takes of that.
func (s *Source) creditRemnant(perWidth float64) {
	s.Cost = max(0, s.Cost-perWidth*s.remnant.span.Decimal().Float64())
	s.SizeCost += perWidth * s.remnant.grid.Decimal().Float64()
}
