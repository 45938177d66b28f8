// Package explain says why a batch has no plan, and what would give it one.
//
// Some causes follow from arithmetic. The others are found by experiment: each
// limit of the batch is a dial that can be loosened, and a limit blocks if
// loosening it lets the solver find a plan. The dials are then turned back as far
// as a plan remains. No change is offered without a checked plan behind it.
package explain

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// Solver returns a plan of a batch, or the proof that it has none. It may stop at its first plan.
type Solver func(context.Context, *trim.Batch) (*trim.Plan, error)

// Explanation says why a batch has no plan.
type Explanation struct {
	Causes   []string // a sentence each
	Remedies []Remedy // the smallest first; none if time ran out
}

// Remedy is a change that is known to give a plan. Short delivery needs a cost
// that only the planner knows; Batch has a high one, so that little ends short.
type Remedy struct {
	Change string      // such as "one more setting (max_settings 2 instead of 1)"
	Batch  *trim.Batch // with that change, and its prices and all else as they were
}

// Explain looks into a batch that is proved to have no plan. The sooner ctx ends, the less it finds.
func Explain(ctx context.Context, b *trim.Batch, solve Solver) Explanation {
	orders := survey(b)
	leftOut := uncuttable(orders)
	fitting := without(b, leftOut)
	s := searcher{batch: withoutMoney(fitting), orders: orders, solve: solve}

	var remedies []remedy
	if len(leftOut) > 0 && s.attempt(ctx, s.batch).Status.HasPlan() {
		remedies = []remedy{{}} // nothing more than leaving those out
	} else if !s.undecided {
		remedies = s.remedies(ctx, dialsOf(fitting, orders))
	}

	causes := slices.Concat(misfits(b, orders), s.causes(ctx, remedies))
	if len(causes) == 0 {
		causes = []string{vagueCause(remedies)}
	}
	return Explanation{causes, advice(fitting, orders, remedies)}
}

// Infeasible is Explain, worded as a plan's reason.
func Infeasible(ctx context.Context, b *trim.Batch, solve Solver) string {
	return Explain(ctx, b, solve).String()
}

// String gives a line for each cause, and then for each remedy.
func (e Explanation) String() string {
	lines := slices.Clone(e.Causes)
	opening := "The smallest change found that makes a plan possible, confirmed by solving: "
	for _, r := range e.Remedies {
		lines = append(lines, opening+r.Change+".")
		opening = "Or: "
	}
	if len(e.Remedies) == 0 {
		lines = append(lines, "There was no time to find a change that makes a plan possible. A longer time limit may find one. "+
			"So does short delivery: with a shortfall_cost and no least, an order may end below its min.")
	}
	return strings.Join(lines, "\n")
}

// withoutMoney returns a copy with only what decides whether there is a plan.
// Rolls cost their width, so that even a first plan is a frugal one.
func withoutMoney(b *trim.Batch) *trim.Batch {
	var free trim.Decimal
	c := clone(b)
	c.Method = trim.Auto
	c.GapLimit = 0
	c.Alternatives = 0
	c.Manual = nil
	c.Schedule = nil
	c.ChangeCost = free
	c.TrimCost = free
	c.CurrentSetting = nil
	if b.Remnant != nil {
		c.Remnant = &trim.Remnant{MinWidth: b.Remnant.MinWidth}
	}
	for i := range c.Stock {
		stock := &c.Stock[i]
		stock.Cost = stock.Width.Decimal()
		stock.CostPerKg = nil
		stock.CostIsMaterial = false
	}
	for i := range c.Orders {
		order := &c.Orders[i]
		order.Price = free
		order.Discount = free
		order.Due = time.Time{}
		if order.ShortfallCost != nil {
			order.ShortfallCost = &free
		}
	}
	for i := range c.Machines {
		m := &c.Machines[i]
		m.RollCost = free
		m.ChangeCost = nil
		m.Schedule = nil
		m.CurrentSetting = nil
	}
	return c
}

func clone(b *trim.Batch) *trim.Batch {
	c := *b
	c.Stock = slices.Clone(b.Stock)
	c.Orders = slices.Clone(b.Orders)
	c.Machines = slices.Clone(b.Machines)
	c.Locked = slices.Clone(b.Locked)
	return &c
}

// without returns a copy in which these orders need nothing.
func without(b *trim.Batch, orders []demand) *trim.Batch {
	c := clone(b)
	for _, order := range orders {
		c.Orders[order.index].Min = 0
		c.Orders[order.index].Least = 0
	}
	return c
}
