package solvetest

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Optimum returns the greatest profit of a small batch, or nil if it has no
// plan. It shares no code with the solvers and takes no shortcut of theirs: it
// lists every setting of every machine, and tries every run of it, by dynamic
// programming over what has been produced, drawn and set up so far.
func Optimum(b *trim.Batch) *trim.Decimal {
	best := withTwinsPooled(b).search(nil)
	if best.profit == unreached {
		return nil
	}
	return new(trim.NewDecimal(int64(best.profit), moneyPlaces))
}

// Answer is a best plan of a batch.
type Answer struct {
	Profit      trim.Decimal
	TrimPercent float64        // the least among the plans of that profit, to about 1e-9
	Patterns    []trim.Pattern // of such a plan, in an order that earns it
}

// Best is Optimum, and also settles ties. It takes a few times as long.
func Best(b *trim.Batch) *Answer {
	// A share is no sum, so each round looks for the plan that loses least beyond
	// the last round's share of its material (Dinkelbach's method).
	const settled = 1e-12 // a smaller gain in the share is rounding error
	o := newOracle(b)
	var answer *Answer
	for share := 0.0; ; {
		t := &tracer{share: share, steps: []step{{}}}
		best := o.search(t)
		if best.profit == unreached {
			return nil
		}
		patterns, reached := o.retrace(t.rolls(best.last))
		if answer != nil && reached > share-settled {
			return answer
		}
		answer = &Answer{Profit: trim.NewDecimal(int64(best.profit), moneyPlaces), TrimPercent: 100 * reached, Patterns: patterns}
		share = reached
	}
}

// oracle numbers its states in mixed radix. The first digits say which of its
// possible amounts each order has. Then come the rolls drawn from each stock and,
// for the machine in hand, its rolls and its settings; each of these stays 0
// where there is no limit. State 0 is what the locked patterns leave.
type oracle struct {
	batch    *trim.Batch
	machines []trim.Machine
	lanes    [][]lane // by stock and order

	amounts [][]int        // that each order can reach, ascending
	sales   [][]money      // of each of those
	left    []int          // the rolls of each stock that a limit leaves, or 0
	slit    []int          // the locked rolls of each machine
	knives  [][]trim.Width // each machine's setting after those; nil if the next is free
	locked  cut            // the cost, material and loss of them all
}

func newOracle(b *trim.Batch) *oracle {
	o := &oracle{batch: b, lanes: make([][]lane, len(b.Stock)), left: make([]int, len(b.Stock))}
	for m := range max(1, len(b.Machines)) {
		o.machines = append(o.machines, machineOf(b, m))
		o.slit = append(o.slit, 0)
		o.knives = append(o.knives, slices.Sorted(slices.Values(o.machines[m].CurrentSetting)))
	}
	for s, stock := range b.Stock {
		for _, order := range b.Orders {
			o.lanes[s] = append(o.lanes[s], laneOf(b, stock, order))
		}
		if stock.Available != nil {
			o.left[s] = *stock.Available
		}
	}
	for i, made := range o.cutLocked() {
		o.amounts = append(o.amounts, o.reachable(i, made))
		o.sales = append(o.sales, salesOf(b.Orders[i], o.amounts[i]))
	}
	return o
}

// cutLocked returns what the locked patterns make of each order.
func (o *oracle) cutLocked() []int {
	made := make([]int, len(o.batch.Orders))
	for _, pattern := range o.batch.Locked {
		c := o.lockedCut(pattern)
		rolls := pattern.Rolls
		for i, count := range c.counts {
			made[i] += rolls * count * o.lanes[c.stock][i].amount
		}
		if o.batch.Stock[c.stock].Available != nil {
			o.left[c.stock] -= rolls
		}
		if before := o.knives[c.machine]; before != nil && !slices.Equal(before, o.widths(c)) {
			o.locked.cost += moneyOf(exact(*o.machines[c.machine].ChangeCost))
		}
		o.knives[c.machine] = o.widths(c)
		o.slit[c.machine] += rolls
		o.locked.cost += c.cost * money(rolls)
		o.locked.material += c.material * float64(rolls)
		o.locked.lost += c.lost * float64(rolls)
	}
	return made
}

// reachable lists the amounts up to an order's max that further lanes can bring it to.
func (o *oracle) reachable(order, made int) []int {
	terms := &o.batch.Orders[order]
	amounts := []int{made}
	for i := 0; i < len(amounts); i++ {
		for s, stock := range o.batch.Stock {
			next := amounts[i] + o.lanes[s][order].amount
			allowed := next <= terms.Max*thousand && terms.Stock.Allows(stock.ID)
			if at, seen := slices.BinarySearch(amounts, next); allowed && !seen {
				amounts = slices.Insert(amounts, at, next)
			}
		}
	}
	return amounts
}

// counters returns the greatest value of each digit that follows the orders'.
func (o *oracle) counters(machine int) []int {
	rolls := 0
	if limit := o.machines[machine].MaxRolls; limit != nil {
		rolls = *limit - o.slit[machine]
	}
	return append(slices.Clone(o.left), rolls, o.machines[machine].MaxSettings)
}

// states counts the states of the orders' digits and of these counters.
func (o *oracle) states(counters []int) int {
	states := 1
	for _, amounts := range o.amounts {
		states *= len(amounts)
	}
	for _, most := range counters {
		states *= most + 1
	}
	return states
}

// retrace turns raw rolls into the patterns of a plan, and gives the share of its material that is lost.
func (o *oracle) retrace(rolls []*cut) (patterns []trim.Pattern, share float64) {
	material := o.locked.material
	lost := o.locked.lost
	for m, machine := range o.machines {
		for _, pattern := range o.batch.Locked {
			pattern.Locked = true
			if len(o.machines) == 1 || pattern.Machine == machine.ID {
				patterns = append(patterns, pattern)
			}
		}
		var last *cut
		for _, c := range rolls {
			if c.machine != m {
				continue
			}
			material += c.material
			lost += c.lost
			if c == last {
				patterns[len(patterns)-1].Rolls++
			} else {
				patterns = append(patterns, o.pattern(*c, 1))
				last = c
			}
		}
	}
	if material == 0 {
		return patterns, 0
	}
	return patterns, lost / material
}
