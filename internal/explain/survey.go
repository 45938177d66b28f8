package explain

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// demand is an order, with what arithmetic says of it. Amounts are in thousandths of its measure.
type demand struct {
	trim.Order
	index  int
	locked int64 // what the locked patterns make of it
	// The smallest and the largest lane on any stock, or 0 if none gives anything.
	smallest, largest int64

	// Each of these needs the one before: some stock is wide enough at its
	// edges; it is long enough too; the order may be cut from it; one of the
	// order's machines takes it.
	wideEnough, longEnough, allowed, reachable bool
	lanes                                      []int64 // the different ones on those last stocks, ascending
}

const thousand = 1000

func thousandths(amount trim.Decimal) int64 { return int64(math.Round(amount.Float64() * thousand)) }

func survey(b *trim.Batch) []demand {
	orders := make([]demand, len(b.Orders))
	machines := b.Slitters()
	sized := b.Material() != trim.ByWidth
	takers := make([][]string, len(b.Stock)) // the machines that take each stock
	for s, stock := range b.Stock {
		for _, m := range machines {
			if m.Stock.Allows(stock.ID) {
				takers[s] = append(takers[s], m.ID)
			}
		}
	}
	for i, order := range b.Orders {
		d := &orders[i]
		d.Order = order
		d.index = i
		for s, stock := range b.Stock {
			if order.Width > usable(stock) {
				continue
			}
			lane := int64(thousand)
			d.wideEnough = true
			if sized || order.Measure != trim.InRolls {
				lane = thousandths(b.Lane(stock, order).Amount)
			}
			if lane > 0 {
				d.see(lane, order.Stock.Allows(stock.ID), slices.ContainsFunc(takers[s], order.Machines.Allows))
			}
		}
		slices.Sort(d.lanes)
		d.lanes = slices.Clone(slices.Compact(d.lanes))
	}
	if plan, err := trim.Price(b, b.Locked); err == nil {
		for i, made := range plan.Production {
			orders[i].locked = amountOf(made)
		}
	}
	return orders
}

func (d *demand) see(lane int64, allowed, taken bool) {
	if !d.longEnough {
		d.longEnough = true
		d.smallest = lane
	}
	d.smallest = min(d.smallest, lane)
	d.largest = max(d.largest, lane)
	d.allowed = d.allowed || allowed
	if allowed && taken {
		d.reachable = true
		d.lanes = append(d.lanes, lane)
	}
}

func amountOf(made trim.Production) int64 {
	if made.Amount == nil {
		return int64(made.Quantity) * thousand
	}
	return thousandths(*made.Amount)
}

func usable(stock trim.Stock) trim.Width { return stock.Width - 2*stock.EdgeTrim }

// missing returns what the order must get beyond the locked patterns.
func (d demand) missing() int64 { return max(0, int64(d.Floor())*thousand-d.locked) }

// firm returns the orders that must be cut and that match.
func firm(orders []demand, match func(demand) bool) []demand {
	return slices.DeleteFunc(slices.Clone(orders), func(d demand) bool { return d.missing() == 0 || !match(d) })
}

// uncuttable returns the orders that no dial could make room for.
func uncuttable(orders []demand) []demand {
	return firm(orders, func(d demand) bool { return !d.longEnough })
}

// skipsItsRange reports whether it is proved that no number of lanes brings the order between its floor and its max.
func (d demand) skipsItsRange() bool {
	const mostSteps = 100_000 // for one order; beyond them, nothing is claimed
	low := d.missing()
	high := int64(d.Max)*thousand - d.locked
	if len(d.lanes) == 0 {
		return false
	}
	steps := 0
	seen := map[int64]bool{}
	for sums := []int64{0}; len(sums) > 0; sums = sums[1:] {
		// Fill up with the smallest lane, after each mix of the others.
		if sums[0]+ceilDiv(max(0, low-sums[0]), d.lanes[0])*d.lanes[0] <= high || steps > mostSteps {
			return false
		}
		for _, lane := range d.lanes[1:] {
			steps++
			if sums[0]+lane <= high && !seen[sums[0]+lane] {
				seen[sums[0]+lane] = true
				sums = append(sums, sums[0]+lane)
			}
		}
	}
	return true
}

// ceilDiv rounds up where a is positive, and otherwise gives 0 or less.
func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
