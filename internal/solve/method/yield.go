package method

import (
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// This file works out what a raw roll weighs and costs, and what a lane yields.
// The checker does the same in code of its own, so that neither hides a fault
// of the other.

// Amounts, and the weights and areas that are derived, count in thousandths.
const (
	amountPlaces = 3
	perUnit      = 1000
)

func madeToLength(b *trim.Batch, s *trim.Stock) bool {
	return s.LengthM.IsZero() && s.WeightKg.IsZero() && (b.Web == nil || b.Web.LengthM.IsZero())
}

// rawRoll is one raw roll. Its length and weight are in millionths, and 0 where unknown.
type rawRoll struct {
	width          trim.Width
	length, weight *big.Int
	material, cost trim.Decimal
}

// rawRolls measures the raw rolls of a batch.
type rawRolls struct {
	batch          *trim.Batch
	sized, weighed bool       // material is not the width; it is the weight
	lengths        []*big.Int // by order, in millionths
	setLengths     []string   // the same, as keys
	known          []map[string]*rawRoll
	a, b, c        big.Int // scratch
}

func newRawRolls(b *trim.Batch) *rawRolls {
	r := &rawRolls{batch: b, known: make([]map[string]*rawRoll, len(b.Stock))}
	for _, o := range b.Orders {
		r.lengths = append(r.lengths, unitsOf(o.LengthM, trim.Places))
		r.setLengths = append(r.setLengths, o.LengthM.String())
		r.sized = r.sized || !o.LengthM.IsZero()
	}
	for t, s := range b.Stock {
		r.sized = r.sized || !s.LengthM.IsZero() || !s.WeightKg.IsZero()
		r.known[t] = map[string]*rawRoll{}
	}
	r.weighed = b.Web != nil || !slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.WeightKg.IsZero() })
	return r
}

// holding returns the raw roll of a stock that holds an order.
func (r *rawRolls) holding(stock, order int) *rawRoll {
	b := r.batch
	s := &r.batch.Stock[stock]
	length := s.LengthM
	key := ""
	if madeToLength(b, s) {
		length = b.Orders[order].LengthM
		key = r.setLengths[order]
	}
	if roll := r.known[stock][key]; roll != nil {
		return roll
	}
	if length.IsZero() && b.Web != nil {
		length = b.Web.LengthM
	}
	down := func(d trim.Decimal) trim.Decimal { return decimalOf(unitsOf(d, amountPlaces), amountPlaces) }
	thousandth := trim.NewDecimal(1, 3)
	area := b.Millimetres(s.Width.Decimal()).Mul(thousandth).Mul(length)
	weight := s.WeightKg
	if weight.IsZero() && b.Web != nil {
		weight = down(area.Mul(b.Web.GrammageGSM).Mul(thousandth))
	}
	roll := &rawRoll{s.Width, unitsOf(length, trim.Places), unitsOf(weight, trim.Places), down(area), s.Cost}
	if !r.sized {
		roll.material = s.Width.Decimal()
	} else if r.weighed {
		roll.material = weight
	}
	if s.CostPerKg != nil {
		roll.cost = s.CostPerKg.Mul(weight)
	} else if s.CostIsMaterial {
		roll.cost = roll.material
	}
	r.known[stock][key] = roll
	return roll
}

// lane returns the thousandths of an order's measure that one lane of a stock
// yields, and the share of the raw roll's length that it delivers. The amount is
// 0 if there is no such lane, or if it is over the given most.
func (r *rawRolls) lane(stock, order, most int) (amount int, share float64) {
	o := &r.batch.Orders[order]
	own := r.lengths[order]
	if o.Measure == trim.InRolls && own.Sign() == 0 {
		return min(1, most/perUnit) * perUnit, 1
	}
	roll := r.holding(stock, order)
	rolls := r.a.SetInt64(1)
	delivered := r.b.Set(roll.length)
	result := &r.c
	share = 1
	if own.Sign() > 0 {
		delivered.Mul(rolls.Quo(roll.length, own), own)
		if rolls.Sign() == 0 {
			return 0, 0
		}
		part, _ := delivered.Float64()
		whole, _ := roll.length.Float64()
		share = part / whole
	}
	const millionthsPerAmount = 1000
	switch o.Measure {
	case trim.InMetres:
		result.Quo(delivered, r.a.SetInt64(millionthsPerAmount))
	case trim.InKilograms:
		result.Mul(roll.weight, r.a.SetInt64(int64(o.Width)))
		if own.Sign() > 0 {
			result.Quo(r.a.Mul(result, delivered), roll.length)
		}
		result.Quo(result, r.a.SetInt64(int64(roll.width)*millionthsPerAmount))
	default:
		result.Mul(rolls, r.b.SetInt64(perUnit))
	}
	if !result.IsInt64() || result.Int64() > int64(most) {
		return 0, 0
	}
	return int(result.Int64()), share
}
