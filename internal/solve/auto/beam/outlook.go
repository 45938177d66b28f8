package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// priceError is the share of a roll by which the price of a lane may be out. It must not decide where an item aims.
const priceError = 1e-7

// outlook estimates what it will cost to finish one item, from what has been made of it.
//
// That is the price of its material and a burden, which is its share of the settings
// still to come. A setting can meet only so many conditions at once, so the burden counts
// those that the item sets: one for being open at all, and one for each digit to which its
// quantity must come out. A last term grows with the square of what is left, because
// a few large remainders combine worse than many small ones.
type outlook struct {
	need, room int
	tiers      []method.Tier // of the surplus
	size       int64
	noise      float64 // in a price
	bulk       float64 // the size that one unit takes

	aim // at the prices with which the search starts

	open, perDigit, perWindow float64
	linear, square            float64
}

func newOutlook(p *model.Subproblem, i int) outlook {
	it := &p.Items[i]
	o := outlook{need: p.Demands[i].Need, room: p.Demands[i].Room, size: it.Size, bulk: float64(it.Size) / float64(it.MostYield)}
	o.noise = priceError * p.RollWorth / float64(it.MostYield)
	for count, value := range p.Surplus(i) {
		o.tiers = append(o.tiers, method.Tier{Count: count, Value: value})
	}
	return o
}

// aim is the quantity at which an item's net cost is least at some price, and that cost.
type aim struct {
	price, net float64
	target     int
}

func (o *outlook) aimAt(price float64) aim {
	target := o.need
	for _, tier := range o.tiers {
		if tier.Value > price+o.noise {
			target += tier.Count
		}
	}
	return aim{price, price*float64(target) - o.worth(target), target}
}

// window returns how many quantities around the target lose no more than slack.
func (o *outlook) window(slack float64) float64 {
	below := 0.0
	above := 0.0
	for _, tier := range o.tiers {
		within := min(float64(tier.Count), slack/math.Abs(tier.Value-o.price))
		if tier.Value <= o.price+o.noise {
			above = within
			break
		}
		below = within
	}
	return 1 + min(below+above, float64(o.target))
}

// worth returns what the surplus earns.
func (o *outlook) worth(made int) float64 { return method.Worth(o.tiers, made-o.need) }

// floor is what remains of the net cost, short of the target.
func (a aim) floor(made int) float64 { return a.net - a.price*float64(made) }

// floorAt is the estimate without the burden, at the price of some aim.
func (o *outlook) floorAt(a aim, made int) float64 {
	if made >= a.target {
		return -o.worth(made)
	}
	return a.floor(made)
}

func (o *outlook) burden(made int) float64 { return o.toGo(made) - o.floorAt(o.aim, made) }

// toGo is the estimate. An item whose need is met may also stop short of its target.
func (o *outlook) toGo(made int) float64 {
	if made >= o.target {
		return -o.worth(made)
	}
	left := float64(o.target - made)
	on := o.floor(made) + o.open + o.perDigit*digits(1+left*o.perWindow) + left*(o.linear+left*o.square)
	if made < o.need {
		return on
	}
	return min(on, -o.worth(made))
}

// digits is the binary logarithm to within 0.09, read from the bits of the number.
func digits(x float64) float64 {
	const (
		one      = 1023 << 52
		mantissa = 1 << 52
	)
	return float64(int64(math.Float64bits(x))-one) / mantissa
}
