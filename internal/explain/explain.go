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

	"github.com/deckle/deckle/trim"
)

// Infeasible returns the reason why b, which is proved to have no plan, has
// none: a line for each cause, then the changes that make a plan possible. The
// sooner ctx ends, the less it says. solve may stop at its first plan.
func Infeasible(ctx context.Context, b *trim.Batch, solve func(context.Context, *trim.Batch) (*trim.Plan, error)) string {
	fitting := withoutMoney(b)
	tooWide := dropTooWide(fitting)
	s := searcher{batch: fitting, solve: solve}

	var remedies []remedy
	if len(tooWide) > 0 && s.attempt(ctx, fitting).Status.HasPlan() {
		remedies = []remedy{{}} // nothing more than leaving those out
	} else if !s.undecided {
		remedies = s.remedies(ctx)
	}

	lines := slices.Concat(misfits(b), s.causes(ctx, remedies))
	if len(lines) == 0 {
		lines = []string{"No plan meets all the orders and rules."}
	}
	return strings.Join(append(lines, advice(tooWide, remedies)...), "\n")
}

// withoutMoney returns a copy with only what decides whether there is a plan.
// Rolls cost their width, so that even a first plan is a frugal one.
func withoutMoney(b *trim.Batch) *trim.Batch {
	c := clone(b)
	c.Method, c.GapLimit, c.Manual, c.Schedule = trim.Auto, 0, nil, nil
	c.ChangeCost, c.TrimCost = trim.Decimal{}, trim.Decimal{}
	for i, stock := range c.Stock {
		c.Stock[i].Cost = stock.Width.Decimal()
	}
	for i, order := range c.Orders {
		c.Orders[i] = trim.Order{ID: order.ID, Width: order.Width, Min: order.Min, Max: order.Max}
	}
	return c
}

func clone(b *trim.Batch) *trim.Batch {
	c := *b
	c.Stock, c.Orders = slices.Clone(b.Stock), slices.Clone(b.Orders)
	return &c
}

// dropTooWide cancels the orders that no dial could make room for, and returns them.
func dropTooWide(b *trim.Batch) (dropped []trim.Order) {
	var widest trim.Width
	for _, stock := range b.Stock {
		widest = max(widest, usable(stock))
	}
	for i, order := range b.Orders {
		if order.Min > 0 && order.Width > widest {
			dropped = append(dropped, order)
			b.Orders[i].Min = 0
		}
	}
	return dropped
}

func usable(stock trim.Stock) trim.Width { return stock.Width - 2*stock.EdgeTrim }
