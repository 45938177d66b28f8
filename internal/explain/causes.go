package explain

import (
	"context"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// misfits names the orders that cannot be cut at all, as arithmetic shows.
func misfits(b *trim.Batch) (lines []string) {
	var widest trim.Width
	for _, stock := range b.Stock {
		widest = max(widest, stock.MaxUsed)
	}
	if orders := firm(b, func(o trim.Order) bool { return o.Width > widest }); len(orders) > 0 {
		lines = append(lines, fmt.Sprintf("%s no stock: the widest piece that can be cut is %s %s.", subject(b, orders, "fits", "fit"), widest, b.Unit))
	}
	if orders := firm(b, func(o trim.Order) bool { return forbidden(b, o) }); len(orders) > 0 {
		lines = append(lines, fmt.Sprintf("%s blocked by the rule narrow, which allows no piece below %s %s.", subject(b, orders, "is", "are"), b.Narrow.Below, b.Unit))
	}
	return lines
}

func forbidden(b *trim.Batch, o trim.Order) bool {
	return b.Narrow != nil && b.Narrow.MaxPerPattern == 0 && o.Width < b.Narrow.Below
}

// firm returns the orders that must be cut and that match.
func firm(b *trim.Batch, match func(trim.Order) bool) []trim.Order {
	return slices.DeleteFunc(slices.Clone(b.Orders), func(o trim.Order) bool { return o.Min == 0 || !match(o) })
}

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
	if shortfall := shortfall(s.batch); shortfall != "" && !named[moreStock] {
		lines = append(lines, shortfall)
	}
	return lines
}

func (r remedy) isOf(k kind) bool {
	return !slices.ContainsFunc(r.turns, func(t turn) bool { return t.kind != k })
}

func (s *searcher) cause(ctx context.Context, k kind, r remedy) []string {
	b := s.batch
	turns := slices.DeleteFunc(slices.Clone(r.turns), func(t turn) bool { return t.kind != k })
	onStock := func(limit func(trim.Stock) string) string {
		return list(turns, func(t turn) string { return limit(b.Stock[t.index]) + " on stock " + name(b.Stock[t.index].ID) })
	}
	var text string
	switch k {
	case moreStock:
		return shortages(b, turns, r.tight)
	case moreSettings:
		text = fmt.Sprintf("The rule max_settings blocks: the orders cannot be cut with only %s.", counted(b.MaxSettings, "setting"))
	case shorterRuns:
		text = fmt.Sprintf("The rule min_run blocks: the orders cannot be cut in runs of at least %d rolls.", b.MinRun)
	case moreWidths:
		text = fmt.Sprintf("The rule max_widths_per_pattern blocks: the orders cannot be cut with only %s in a setting.", counted(b.MaxWidthsPerPattern, "width"))
	case moreNarrow:
		if len(firm(b, func(o trim.Order) bool { return forbidden(b, o) })) > 0 {
			return nil // among the misfits
		}
		text = fmt.Sprintf("The rule narrow blocks: the orders cannot be cut with at most %s below %s %s in a setting.",
			counted(b.Narrow.MaxPerPattern, "piece"), b.Narrow.Below, b.Unit)
	case morePieces:
		text = "The limit max_pieces blocks: the orders cannot be cut with only " + onStock(func(s trim.Stock) string { return counted(s.MaxPieces, "piece") }) + "."
	case higherMaxUsed:
		text = "The limit max_used blocks: the orders cannot be cut within " + onStock(func(s trim.Stock) string { return s.MaxUsed.String() + " " + b.Unit }) + "."
	case lowerMinUsed:
		text = s.minUsedCause(ctx)
	}
	return []string{text}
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
		stock, by := b.Stock[t.index], ""
		if tight {
			by = " by " + counted(int(t.steps), "roll")
		}
		lines = append(lines, fmt.Sprintf("Stock %s runs short%s: it has %d available.", name(stock.ID), by, *stock.Available))
	}
	return lines
}

// shortfall says whether the orders are wider in all than the stock in store.
func shortfall(b *trim.Batch) string {
	var ordered, stored trim.Decimal
	for _, stock := range b.Stock {
		if stock.Available == nil {
			return ""
		}
		stored = stored.Add(stock.MaxUsed.Decimal().Times(*stock.Available))
	}
	for _, order := range b.Orders {
		ordered = ordered.Add(order.Width.Decimal().Times(order.Min))
	}
	if ordered.Cmp(stored) <= 0 {
		return ""
	}
	return fmt.Sprintf("The stock runs short by at least %s %s of width: the orders add up to %s, and the rolls available give %s.",
		ordered.Sub(stored), b.Unit, ordered, stored)
}

// stranded returns the orders that are proved to be on no roll that reaches min_used.
func (s *searcher) stranded(ctx context.Context) (orders []trim.Order) {
	free := clone(s.batch)
	free.MinRun, free.MaxSettings = 0, 0
	var widest trim.Width
	for i, stock := range free.Stock {
		free.Stock[i].Available, widest = nil, max(widest, stock.MaxUsed)
	}
	for i := range free.Orders {
		free.Orders[i].Min = 0
	}
	placed := map[string]bool{}
	for i, order := range s.batch.Orders[:min(len(free.Orders), mostSingles)] {
		if order.Min == 0 || order.Width > widest || forbidden(free, order) || placed[order.ID] {
			continue
		}
		one := clone(free)
		one.Orders[i].Min = 1
		plan := s.attempt(ctx, one)
		if plan.Status == trim.Infeasible {
			orders = append(orders, order)
		}
		for _, made := range plan.Production {
			placed[made.Order] = placed[made.Order] || made.Quantity > 0
		}
	}
	return orders
}
