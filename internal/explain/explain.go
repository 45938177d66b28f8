// Package explain says why a batch has no plan, and what would give it one. Of a
// batch that has a plan, it says what one change would save much.
//
// Some causes follow from arithmetic. The others are found by experiment: a limit
// of the batch blocks if loosening it lets the solver find a plan. The limits are then
// tightened again as far as a plan remains. No change is offered without a checked
// plan behind it. Which fields are limits, and how to speak of them, is declared in
// internal/field.
package explain

import (
	"context"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// Solver returns a plan of a batch, or the proof that it has none. It may stop at its first plan.
type Solver func(context.Context, *trim.Batch) (*trim.Plan, error)

// Explanation says why a batch has no plan.
type Explanation struct {
	Causes   []message.Message // a sentence each
	Remedies []Remedy          // the smallest first; none if time ran out, or if nothing can be delivered
	hopeless bool              // each remedy that there is delivers nothing
}

// Remedy is a change that is known to give a plan. Short delivery needs a cost
// that only the planner knows; Batch has a high one, so that little ends short.
type Remedy struct {
	Change message.Message // such as "one more setting (max_settings 2 instead of 1)"
	Batch  *trim.Batch     // with that change, and its prices and all else as they were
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
		remedies = s.remedies(ctx, limitsOf(fitting, orders))
	}

	causes := slices.Concat(misfits(b, orders), s.causes(ctx, remedies))
	if len(causes) == 0 {
		causes = []message.Message{vagueCause(remedies)}
	}
	offered := advice(fitting, orders, remedies)
	return Explanation{Causes: causes, Remedies: offered, hopeless: len(offered) == 0 && len(remedies) > 0 && !s.undecided}
}

// Message gives a line for each cause, and then for each remedy.
func (e Explanation) Message() message.Message {
	lines := slices.Clone(e.Causes)
	opening := "The smallest change found that makes a plan possible, confirmed by solving"
	for _, r := range e.Remedies {
		lines = append(lines, message.New("%s: %s.", opening, r.Change))
		opening = "Or"
	}
	if len(e.Remedies) == 0 && !e.hopeless {
		lines = append(lines, message.New(
			"There was no time to find a change that makes a plan possible. A longer time limit may find one. "+
				"So does short delivery: with a %s and no %s, an order may end below its %s.",
			field.ShortfallCost, field.Least, field.Min))
	}
	return message.Join("\n", lines...)
}

// String words the Message for the command line.
func (e Explanation) String() string { return e.Message().String() }

// Tell gives a plan its reason, in both of the wordings that a plan keeps.
func Tell(plan *trim.Plan, reason message.Message) {
	plan.Reason = reason.String()
	plan.PlainReason = ""
	if plain := reason.In(message.Plain); plain != plan.Reason {
		plan.PlainReason = plain
	}
}

// withoutMoney returns a copy with only what decides whether there is a plan.
// Rolls cost their width, so that even a first plan is a frugal one.
func withoutMoney(b *trim.Batch) *trim.Batch {
	c := clone(b)
	irrelevant := field.Table{field.GapLimit, field.Alternatives, field.Manual, field.Schedule, field.Due, field.CurrentSetting}
	clearAll(c, func(f *field.Field) bool { return f.Type == field.Money || slices.Contains(irrelevant, f) })
	c.Method = trim.Auto
	field.RemnantWorth.Clear(c)
	for i := range c.Stock {
		c.Stock[i].Cost = c.Stock[i].Width.Decimal()
		c.Stock[i].CostIsMaterial = false
	}
	for i := range c.Orders {
		if b.Orders[i].ShortfallCost != nil { // it may still end short
			c.Orders[i].ShortfallCost = new(trim.Decimal)
		}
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
