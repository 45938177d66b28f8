package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// causes names each rule or shortage that a remedy had to loosen.
func (s *searcher) causes(ctx context.Context, remedies []remedy) (lines []string) {
	var named [kinds]bool
	for _, r := range remedies {
		for _, t := range r.turns {
			if !named[t.kind] && t.kind.blocks() && (r.tight || r.isOf(t.kind)) {
				named[t.kind] = true
				lines = append(lines, s.cause(ctx, t.kind, r)...)
			}
		}
	}
	if shortage := weightShortage(s.batch); shortage != "" {
		lines = append(lines, shortage)
	} else if shortage := widthShortage(s.batch, s.orders); shortage != "" && !named[moreStock] {
		lines = append(lines, shortage)
	}
	if s.lengthsBlock(ctx) {
		lines = append(lines, "The lengths block: the stock is made to length, so only orders of one length share a set.")
	}
	return lines
}

// vagueCause is what remains to say when no rule, shortage or single order is to blame.
func vagueCause(remedies []remedy) string {
	for _, r := range remedies {
		if len(r.turns) > 0 && r.isOf(moreSurplus) {
			return "The tolerance of " + list(r.turns, func(t turn) string { return t.limit }) + " is too tight for whole lanes."
		}
	}
	return "No plan meets all the orders and rules."
}

func (s *searcher) cause(ctx context.Context, k kind, r remedy) []string {
	turns := slices.DeleteFunc(slices.Clone(r.turns), func(t turn) bool { return t.kind != k })
	switch {
	case k == moreStock:
		return shortages(s.batch, turns, r.tight)
	case k == lowerMinUsed:
		return []string{s.minUsedCause(ctx)}
	case k == moreNarrow && len(firm(s.orders, func(d demand) bool { return forbidden(s.batch, d) })) > 0:
		return nil // among the misfits
	}
	return []string{fmt.Sprintf(blame[k], list(turns, func(t turn) string { return t.limit }))}
}

// lengthsBlock reports whether the same rolls would have a plan if any could share a set.
func (s *searcher) lengthsBlock(ctx context.Context) bool {
	b := clone(s.batch)
	if slices.ContainsFunc(b.Stock, func(stock trim.Stock) bool { return !b.MadeToLength(stock) }) ||
		!slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return !o.LengthM.Equal(b.Orders[0].LengthM) }) {
		return false
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		lane := cmp.Or(s.orders[i].largest, thousand)
		order.Min = int(ceilDiv(int64(order.Floor())*thousand, lane))
		order.Max = int(int64(order.Max) * thousand / lane)
		order.Measure = trim.InRolls
		order.LengthM = trim.Decimal{}
		order.ShortfallCost = nil
		order.Least = 0
	}
	// The batch may have become feasible by leaving orders out, and then nothing blocks.
	return s.attempt(ctx, b).Status.HasPlan() && (len(uncuttable(s.orders)) == 0 || s.attempt(ctx, s.batch).Status == trim.Infeasible)
}

func (s *searcher) minUsedCause(ctx context.Context) string {
	b := s.batch
	limited := slices.DeleteFunc(slices.Clone(b.Stock), func(stock trim.Stock) bool { return stock.MinUsed == 0 })
	limits := list(limited, func(stock trim.Stock) string {
		return fmt.Sprintf("%s %s on stock %s", stock.MinUsed, b.Unit, name(stock.ID))
	})
	if orders := s.stranded(ctx); len(orders) > 0 {
		return subject(b, orders, "cannot", "cannot") + " reach min_used, alone or with the other rolls ordered: that takes " + limits + "."
	}
	return "The limit min_used blocks: the ordered quantities cannot be shared out so that every roll reaches it (" + limits + ")."
}

func shortages(b *trim.Batch, turns []turn, tight bool) (lines []string) {
	for _, t := range turns[:min(len(turns), mostListed)] {
		stock := b.Stock[t.index]
		by := ""
		if tight {
			by = " by " + counted(int(t.steps), "roll")
		}
		lines = append(lines, fmt.Sprintf("Stock %s runs short%s: it has %d available.", name(stock.ID), by, *stock.Available))
	}
	return lines
}

// stranded returns the orders that are proved to be on no roll that reaches min_used.
func (s *searcher) stranded(ctx context.Context) (orders []demand) {
	free := without(s.batch, s.orders)
	free.MinRun = 0
	free.RunMultiple = 0
	free.MaxSettings = 0
	for i := range free.Machines {
		m := &free.Machines[i]
		m.MinRun = 0
		m.RunMultiple = 0
		m.MaxSettings = 0
		m.MaxRolls = nil
	}
	for i := range free.Stock {
		free.Stock[i].Available = nil
	}
	placed := map[string]bool{}
	for i, d := range s.orders[:min(len(s.orders), mostSingles)] {
		if d.missing() == 0 || !d.reachable || placed[d.ID] {
			continue
		}
		one := clone(free)
		one.Orders[i].Min = int(d.locked/thousand) + 1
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
