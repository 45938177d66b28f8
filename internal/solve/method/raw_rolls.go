package method

import (
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// This file works out what a raw roll weighs and costs, and what a lane yields.
// The checker does the same in code of its own, so that neither hides a fault
// of the other.

const (
	// amountPlaces is the decimal places of an amount, and of a derived weight or area.
	amountPlaces = 3
	// thousandths is one roll, metre or kilogram as such an amount.
	thousandths = 1000
	// millionthsPerThousandth turns a length or a weight into an amount.
	millionthsPerThousandth = 1000
)

// madeToLength reports whether a stock's raw rolls are as long as the orders on them.
func madeToLength(b *trim.Batch, s *trim.Stock) bool {
	return s.LengthM.IsZero() && s.WeightKg.IsZero() && (b.Web == nil || b.Web.LengthM.IsZero())
}

// rawRoll is one raw roll.
type rawRoll struct {
	width    trim.Width
	length   *big.Int     // in millionths of a metre; 0 where unknown
	weight   *big.Int     // in millionths of a kilogram; 0 where unknown
	material trim.Decimal // what trim is a share of: its width, area or weight
	cost     trim.Decimal
}

// rawRolls measures the raw rolls of a batch, and remembers them. It is for one thread.
type rawRolls struct {
	batch   *trim.Batch
	sized   bool // the batch has lengths or weights, so material is not the width
	weighed bool // every stock's weight is known, so sized material is the weight, not the area

	lengths    []*big.Int            // by order, in millionths of a metre
	setLengths []string              // the same, as keys
	known      []map[string]*rawRoll // by stock, and if that is made to length by the set's

	// Scratch for lane, which is called for each order on each stock.
	factor    big.Int
	delivered big.Int
	amount    big.Int
}

func newRawRolls(b *trim.Batch) *rawRolls {
	r := &rawRolls{batch: b}
	for _, order := range b.Orders {
		r.lengths = append(r.lengths, unitsOf(order.LengthM, trim.Places))
		r.setLengths = append(r.setLengths, order.LengthM.String())
		r.sized = r.sized || !order.LengthM.IsZero()
	}
	for _, stock := range b.Stock {
		r.sized = r.sized || !stock.LengthM.IsZero() || !stock.WeightKg.IsZero()
		r.known = append(r.known, map[string]*rawRoll{})
	}
	r.weighed = b.Web != nil || !slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.WeightKg.IsZero() })
	return r
}

// holding returns the raw roll of a stock that holds an order.
func (r *rawRolls) holding(stock, order int) *rawRoll {
	s := &r.batch.Stock[stock]
	length := s.LengthM
	key := ""
	if madeToLength(r.batch, s) {
		length = r.batch.Orders[order].LengthM
		key = r.setLengths[order]
	}
	roll := r.known[stock][key]
	if roll == nil {
		roll = r.measure(s, length)
		r.known[stock][key] = roll
	}
	return roll
}

// measure returns a stock's raw roll of a length, or with 0 of the web's length.
func (r *rawRolls) measure(stock *trim.Stock, length trim.Decimal) *rawRoll {
	web := r.batch.Web
	if length.IsZero() && web != nil {
		length = web.LengthM
	}
	milli := trim.NewDecimal(1, 3) // from millimetres to metres, and from grams to kilograms
	area := r.batch.Millimetres(stock.Width.Decimal()).Mul(milli).Mul(length)
	weight := stock.WeightKg
	if weight.IsZero() && web != nil {
		weight = roundedDown(area.Mul(web.GrammageGSM).Mul(milli), amountPlaces)
	}
	roll := &rawRoll{width: stock.Width, length: unitsOf(length, trim.Places), weight: unitsOf(weight, trim.Places)}
	switch {
	case !r.sized:
		roll.material = stock.Width.Decimal()
	case r.weighed:
		roll.material = weight
	default:
		roll.material = roundedDown(area, amountPlaces)
	}
	switch {
	case stock.CostPerKg != nil:
		roll.cost = stock.CostPerKg.Mul(weight)
	case stock.CostIsMaterial:
		roll.cost = roll.material
	default:
		roll.cost = stock.Cost
	}
	return roll
}

// lane returns the thousandths of an order's measure that one lane of a stock
// yields, and the share of the raw roll's length that it delivers. The amount is
// 0 if there is no such lane, or if it is over the given most.
//
//	rolls     = ⌊the raw roll's length / the order's⌋, or 1 if the order has none
//	metres    = rolls × the order's length, or the raw roll's length
//	kilograms = the raw roll's weight × the lane's share of its width and of its length
func (r *rawRolls) lane(stock, order, most int) (amount int, share float64) {
	o := &r.batch.Orders[order]
	orderLength := r.lengths[order]
	hasLength := orderLength.Sign() > 0
	if o.Measure == trim.InRolls && !hasLength {
		return min(1, most/thousandths) * thousandths, 1
	}
	roll := r.holding(stock, order)
	rolls := r.factor.SetInt64(1)
	delivered := r.delivered.Set(roll.length)
	share = 1
	if hasLength {
		rolls.Quo(roll.length, orderLength)
		if rolls.Sign() == 0 {
			return 0, 0
		}
		delivered.Mul(rolls, orderLength)
		deliveredLength, _ := delivered.Float64()
		wholeLength, _ := roll.length.Float64()
		share = deliveredLength / wholeLength
	}
	exact := &r.amount
	switch o.Measure {
	case trim.InMetres:
		exact.Quo(delivered, r.factor.SetInt64(millionthsPerThousandth))
	case trim.InKilograms:
		exact.Mul(roll.weight, r.factor.SetInt64(int64(o.Width)))
		if hasLength {
			exact.Quo(r.factor.Mul(exact, delivered), roll.length)
		}
		exact.Quo(exact, r.factor.SetInt64(int64(roll.width)*millionthsPerThousandth))
	default:
		exact.Mul(rolls, big.NewInt(thousandths))
	}
	if !exact.IsInt64() || exact.Int64() > int64(most) {
		return 0, 0
	}
	return int(exact.Int64()), share
}
