package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// relativePriceError is the share of a roll's worth by which the LP's price of a lane may be out.
// So small a difference must not decide an item's target.
const relativePriceError = 1e-7

// item estimates the cost of finishing one item, from the units made of it.
type item struct {
	need, room     int           // the units that must and that may be made
	tiers          []method.Tier // what the units beyond the need earn, the best paid first
	size           int64         // of a lane
	unitMaterial   float64       // the size of a lane over the most units that it yields
	priceTolerance float64

	target       target // under the best dual vector at the start of the task
	coefficients coefficients
}

// coefficients are those of an item's setting cost, which the package comment states.
//
// A setting can meet only a few conditions at once, so the cost counts those that the item imposes: one for being
// unfinished at all, and one for each digit to which its quantity must come out right.
type coefficients struct {
	unfinished    float64
	perDigit      float64
	inverseWindow float64 // 1/w
	linear        float64
	quadratic     float64
}

// target is the final quantity of an item that costs least at some dual price: the need, and all surplus that earns
// more than the price.
type target struct {
	price    float64
	netCost  float64 // price·quantity − what the surplus earns
	quantity int
}

// costFrom returns the net cost that remains when fewer units than the target have been made.
func (t target) costFrom(made int) float64 { return t.netCost - t.price*float64(made) }

func newItem(sub *model.Subproblem, i int) item {
	size := sub.Items[i].Size
	mostYield := float64(sub.Items[i].MostYield)
	it := item{
		need:           sub.Demands[i].Need,
		room:           sub.Demands[i].Room,
		size:           size,
		unitMaterial:   float64(size) / mostYield,
		priceTolerance: relativePriceError * sub.RollWorth / mostYield,
	}
	for count, value := range sub.Surplus(i) {
		it.tiers = append(it.tiers, method.Tier{Count: count, Value: value})
	}
	return it
}

// targetAt returns the item's target at a dual price.
func (it *item) targetAt(price float64) target {
	quantity := it.need
	for _, tier := range it.tiers {
		if tier.Value > price+it.priceTolerance {
			quantity += tier.Count
		}
	}
	return target{price: price, netCost: price*float64(quantity) - it.surplusValue(quantity), quantity: quantity}
}

// window returns the number of final quantities, the target among them, that cost at most loss more than it does.
// It looks no further than the tier on either side.
func (it *item) window(loss float64) float64 {
	below := 0.0
	above := 0.0
	for _, tier := range it.tiers {
		units := min(float64(tier.Count), loss/math.Abs(tier.Value-it.target.price))
		if tier.Value <= it.target.price+it.priceTolerance {
			above = units
			break
		}
		below = units
	}
	return 1 + min(below+above, float64(it.target.quantity))
}

// surplusValue returns what the units beyond the need earn.
func (it *item) surplusValue(made int) float64 { return method.Worth(it.tiers, made-it.need) }

// boundTerm returns the item's term in the roll bound, under the dual price that gave the target t.
func (it *item) boundTerm(t target, made int) float64 {
	if made >= t.quantity {
		return -it.surplusValue(made)
	}
	return t.costFrom(made)
}

// costToGo returns the item's term in the roll bound plus its setting cost, both for its own target.
// Once the need is met, stopping short of the target may be cheaper than both.
func (it *item) costToGo(made int) float64 {
	if made >= it.target.quantity {
		return -it.surplusValue(made)
	}
	c := &it.coefficients
	left := float64(it.target.quantity - made)
	digits := roughLog2(1 + left*c.inverseWindow)
	toTarget := it.target.costFrom(made) + c.unfinished + c.perDigit*digits + left*(c.linear+left*c.quadratic)
	if made < it.need {
		return toTarget
	}
	return min(toTarget, -it.surplusValue(made))
}

// settingCost returns what the cost-to-go adds to the item's term in the roll bound.
func (it *item) settingCost(made int) float64 {
	return it.costToGo(made) - it.boundTerm(it.target, made)
}

// roughLog2 is the binary logarithm to within 0.09. It reads the exponent from the bits of x, and lets the mantissa
// interpolate linearly between powers of two.
func roughLog2(x float64) float64 {
	const (
		exponentUnit = 1 << 52             // what doubling a number adds to its bits
		bitsOfOne    = 1023 * exponentUnit // math.Float64bits(1)
	)
	return float64(int64(math.Float64bits(x))-bitsOfOne) / exponentUnit
}
