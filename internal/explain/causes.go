package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// causes names each rule or shortage that a remedy had to loosen.
func (s *searcher) causes(ctx context.Context, remedies []remedy) (lines []message.Message) {
	named := map[kind]bool{}
	for _, r := range remedies {
		for _, c := range r.changes {
			k := c.kind()
			isProved := r.tight || r.isOf(k)
			if !named[k] && k.blocks() && isProved {
				named[k] = true
				lines = append(lines, s.cause(ctx, c.field, r)...)
			}
		}
	}
	if shortage := weightShortage(s.batch); !shortage.IsZero() {
		lines = append(lines, shortage)
	} else if shortage := widthShortage(s.batch, s.orders); !shortage.IsZero() && !named[moreStock] {
		lines = append(lines, shortage)
	}
	if s.lengthsBlock(ctx) {
		lines = append(lines, message.Text("The lengths block: the stock is made to length, so only orders of one length share a set."))
	}
	return lines
}

// vagueCause is what remains to say when no rule, shortage or single order is to blame.
func vagueCause(remedies []remedy) message.Message {
	for _, r := range remedies {
		if len(r.changes) > 0 && r.isOf(moreSurplus) {
			return blame(field.Max, r.changes)
		}
	}
	return message.Text("No plan meets all the orders and rules.")
}

func (s *searcher) cause(ctx context.Context, f *field.Field, r remedy) []message.Message {
	changes := slices.DeleteFunc(slices.Clone(r.changes), func(c change) bool { return c.kind() != kindOf(f) })
	switch {
	case f == field.Available:
		return shortages(s.batch, changes, r.tight)
	case f == field.MinUsed:
		return []message.Message{s.minUsedCause(ctx)}
	case f == field.MaxNarrow && len(tooNarrow(s.batch, s.orders)) > 0:
		return nil // among the misfits
	}
	return []message.Message{blame(f, changes)}
}

func blame(f *field.Field, changes []change) message.Message {
	return terms{
		"rule":   message.New("%s", cmp.Or(f.Object(), f)),
		"limits": list(changes, func(c change) message.Message { return c.stands }),
	}.fill(f.Loosen.Blame)
}

// lengthsBlock reports whether the same rolls would have a plan if any could share a set.
func (s *searcher) lengthsBlock(ctx context.Context) bool {
	b := clone(s.batch)
	hasOwnSize := func(stock trim.Stock) bool { return !b.MadeToLength(stock) }
	differsInLength := func(o trim.Order) bool { return !o.LengthM.Equal(b.Orders[0].LengthM) }
	if slices.ContainsFunc(b.Stock, hasOwnSize) || !slices.ContainsFunc(b.Orders, differsInLength) {
		return false
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		lane := cmp.Or(s.orders[i].largest, rules.PerUnit)
		order.Min = int(ceilDiv(int64(order.Floor())*rules.PerUnit, lane))
		order.Max = int(int64(order.Max) * rules.PerUnit / lane)
		order.Measure = trim.InRolls
		order.LengthM = trim.Decimal{}
		order.ShortfallCost = nil
		order.Least = 0
	}
	if !s.attempt(ctx, b).Status.HasPlan() {
		return false
	}
	// The batch may have become feasible by leaving orders out, and then nothing blocks.
	return len(uncuttable(s.orders)) == 0 || s.attempt(ctx, s.batch).Status == trim.Infeasible
}

func (s *searcher) minUsedCause(ctx context.Context) message.Message {
	b := s.batch
	limited := slices.DeleteFunc(slices.Clone(b.Stock), func(stock trim.Stock) bool { return stock.MinUsed == 0 })
	limits := list(limited, func(stock trim.Stock) string {
		return fmt.Sprintf("%s %s on stock %s", stock.MinUsed, b.Unit, name(stock.ID))
	})
	if orders := s.stranded(ctx); len(orders) > 0 {
		return message.New("%s reach %s, alone or with the other rolls ordered: that takes %s.",
			subject(b, orders, "cannot", "cannot"), field.MinUsed, limits)
	}
	return message.New("The limit %s blocks: the ordered quantities cannot be shared out so that every roll reaches it (%s).",
		field.MinUsed, limits)
}

func shortages(b *trim.Batch, changes []change, tight bool) (lines []message.Message) {
	for _, c := range changes[:min(len(changes), mostListed)] {
		stock := b.Stock[c.owner.index]
		by := ""
		if tight {
			by = " by " + counted(int(c.steps), "roll")
		}
		lines = append(lines, message.New("Stock %s runs short%s: it has %d available.", name(stock.ID), by, *stock.Available))
	}
	return lines
}

// stranded returns the orders that are proved to be on no roll that reaches min_used.
func (s *searcher) stranded(ctx context.Context) (orders []demand) {
	free := without(s.batch, s.orders)
	clearAll(free, func(f *field.Field) bool { return f.SpansPatterns })
	placed := map[string]bool{}
	for i, d := range s.orders[:min(len(s.orders), mostSingles)] {
		if d.missing() == 0 || !d.reachable || placed[d.ID] {
			continue
		}
		one := clone(free)
		one.Orders[i].Min = int(d.locked/rules.PerUnit) + 1
		one.Orders[i].ShortfallCost = nil
		plan := s.attempt(ctx, one)
		for k, made := range plan.Production {
			placed[made.Order] = placed[made.Order] || amountOf(made) > s.orders[k].locked
		}
		if plan.Status != trim.Infeasible {
			continue
		}
		for k := range one.Stock {
			one.Stock[k].MinUsed = 0
		}
		if s.attempt(ctx, one).Status.HasPlan() { // so nothing else keeps it off every roll
			orders = append(orders, d)
		}
	}
	return orders
}
