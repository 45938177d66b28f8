package explain

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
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

func survey(b *trim.Batch) []demand {
	orders := make([]demand, len(b.Orders))
	machines := b.Slitters()
	for i, order := range b.Orders {
		d := &orders[i]
		d.Order = order
		d.index = i
		for _, stock := range b.Stock {
			d.see(b, stock, machines)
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

// see finds how far the order gets on a stock. It passes over the obstacles that are limits to loosen by steps.
func (d *demand) see(b *trim.Batch, stock trim.Stock, machines []trim.Machine) {
	obstacles := rules.OnStock(b, d.Order, stock)
	if obstacles.Has(rules.TooWideForEdges) {
		return
	}
	d.wideEnough = true
	if obstacles.Has(rules.NoYield) {
		return
	}
	d.longEnough = true
	lane := rules.Yield(b, d.Order, stock)
	d.smallest = min(cmp.Or(d.smallest, lane), lane)
	d.largest = max(d.largest, lane)
	if obstacles.Has(rules.OrderExcludesStock) {
		return
	}
	d.allowed = true
	takes := func(m trim.Machine) bool {
		return !rules.OnMachine(d.Order, stock, m).Has(rules.OrderExcludesMachine | rules.MachineExcludesStock)
	}
	if slices.ContainsFunc(machines, takes) {
		d.reachable = true
		d.lanes = append(d.lanes, lane)
	}
}

// yieldsNothing reports whether no stock that is wide enough gives the order anything.
func (d demand) yieldsNothing() bool { return d.wideEnough && !d.longEnough }

// comesInWholeUnits reports whether each lane gives one unit, so that any whole quantity can be met exactly.
func (d demand) comesInWholeUnits() bool {
	return d.smallest == rules.PerUnit && d.largest == rules.PerUnit && d.locked%rules.PerUnit == 0
}

// amount undoes rules.Thousandths.
func amount(thousandths int64) trim.Decimal { return trim.NewDecimal(thousandths, 3) }

func amountOf(made trim.Production) int64 {
	if made.Amount == nil {
		return int64(made.Quantity) * rules.PerUnit
	}
	return rules.Thousandths(*made.Amount)
}

// missing returns what the order must get beyond the locked patterns.
func (d demand) missing() int64 { return max(0, int64(d.Floor())*rules.PerUnit-d.locked) }

// firm returns the orders that must be cut and that match.
func firm(orders []demand, match func(demand) bool) []demand {
	return slices.DeleteFunc(slices.Clone(orders), func(d demand) bool { return d.missing() == 0 || !match(d) })
}

// uncuttable returns the orders that no looser limit could make room for.
func uncuttable(orders []demand) []demand {
	return firm(orders, func(d demand) bool { return !d.longEnough })
}

// skipsItsRange reports whether it is proved that no number of lanes brings the order between its floor and its max.
func (d demand) skipsItsRange() bool {
	const mostSteps = 100_000 // for one order; beyond them, nothing is claimed
	low := d.missing()
	high := int64(d.Max)*rules.PerUnit - d.locked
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
