package fluid

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Curve is the lower convex hull of what one lane of an item costs, against what it yields. So k lanes
// that yield an amount A between them cost at least k × the curve at A/k. Its points are by rising yield.
type Curve []point

// point is one kind of lane.
type point struct {
	yield float64
	cost  float64
	// Where the LP has it: a pool, and a level of that.
	pool  int32
	level int32
}

// hull makes a curve of some points, in place.
func hull(points []point) Curve {
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.yield, b.yield) })
	curve := points[:0]
	for _, next := range points {
		if last := len(curve) - 1; last >= 0 && curve[last].yield == next.yield {
			if curve[last].cost <= next.cost {
				continue
			}
			curve = curve[:last]
		}
		for len(curve) > 1 && slope(curve[len(curve)-2], curve[len(curve)-1]) >= slope(curve[len(curve)-1], next) {
			curve = curve[:len(curve)-1]
		}
		curve = append(curve, next)
	}
	return curve
}

func slope(from, to point) float64 { return (to.cost - from.cost) / (to.yield - from.yield) }

// cheapest returns the point at which a unit costs least.
func cheapest(points []point) point {
	best := points[0]
	for _, other := range points[1:] {
		if other.cost*best.yield < best.cost*other.yield {
			best = other
		}
	}
	return best
}

// Demand is an item's range and the worth of its surplus.
type Demand struct {
	Min   int
	Max   int
	Tiers []method.Tier
}

// Target returns the amount that earns most at a price: Min, and the surplus that is worth more.
func (d *Demand) Target(price float64) int {
	target := d.Min
	for _, tier := range d.Tiers {
		if tier.Value > price {
			target += tier.Count
		}
	}
	return target
}

// worth returns what the surplus in an amount earns.
func (d *Demand) worth(amount float64) float64 {
	worth := 0.0
	surplus := amount - float64(d.Min)
	for k := 0; surplus > 0 && k < len(d.Tiers); k++ {
		worth += min(surplus, float64(d.Tiers[k].Count)) * d.Tiers[k].Value
		surplus -= float64(d.Tiers[k].Count)
	}
	return worth
}

// mix is a whole number of lanes, between two neighbouring points of a curve.
type mix struct {
	lanes  float64
	from   point
	to     point
	share  float64 // of the lanes that are at the second point
	amount float64 // that the item ends with
	cost   float64 // of the lanes, less the worth of its surplus; +Inf if no lanes meet the demand
}

// Finish returns the least that one or more further lanes cost, to meet a demand of which some has been made.
// The worth of all its surplus is taken off. The cost is +Inf if no number of lanes will do.
func (c Curve) Finish(d *Demand, made float64) float64 { return c.bestMix(d, made, 1).cost }

// bestMix returns the cheapest mix of at least so many lanes. The cost is convex in their number, so the
// best whole number lies beside the best fractional one.
func (c Curve) bestMix(d *Demand, made, fewest float64) mix {
	best := cheapest(c)
	lanes := max(fewest, (float64(d.Target(best.cost/best.yield))-made)/best.yield)
	below := c.mixOf(d, made, math.Floor(lanes))
	if above := c.mixOf(d, made, math.Ceil(lanes)); above.cost < below.cost {
		return above
	}
	return below
}

// mixOf returns the cheapest mix of some lanes.
func (c Curve) mixOf(d *Demand, made, lanes float64) mix {
	best := mix{cost: math.Inf(1)}
	for k := range max(1, len(c)-1) {
		m := mix{lanes: lanes, from: c[k], to: c[min(k+1, len(c)-1)]}
		start := made + lanes*m.from.yield
		end := made + lanes*m.to.yield
		if start > float64(d.Max) || end < float64(d.Min) {
			continue
		}
		m.amount = start
		if end > start {
			m.amount = min(max(start, float64(d.Target(slope(m.from, m.to)))), end)
			m.share = (m.amount - start) / (end - start)
		}
		m.cost = lanes*(m.from.cost+m.share*(m.to.cost-m.from.cost)) - d.worth(m.amount)
		if m.cost < best.cost {
			best = m
		}
	}
	return best
}

// At returns the cost of a lane of some yield. Beyond the curve's ends it is that of the nearer one.
func (c Curve) At(yield float64) float64 {
	k, _ := slices.BinarySearchFunc(c, yield, func(p point, yield float64) int { return cmp.Compare(p.yield, yield) })
	if k == 0 || k == len(c) {
		return c[min(k, len(c)-1)].cost
	}
	return c[k-1].cost + slope(c[k-1], c[k])*(yield-c[k-1].yield)
}
