package trim

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Price works out a plan from its patterns, which it copies and keeps in order.
// It reads only their stock, rolls, orders and counts, and sets the knives anew
// on each pattern that has any. The status is Feasible whether or not the plan
// obeys the batch's rules: Check says that. Price fails only on an unknown id
// or an impossible count. The batch must be valid.
func Price(b *Batch, patterns []Pattern) (*Plan, error) {
	x := newIndex(b)
	plan := &Plan{BatchID: b.ID, Method: b.Method, Status: Feasible, Patterns: make([]Pattern, len(patterns))}
	room := MaxPieces
	for i, pattern := range patterns {
		var err error
		if plan.Patterns[i], err = x.resolve(pattern, &room); err != nil {
			return nil, fmt.Errorf("pattern %d %w", i+1, err)
		}
	}
	material := x.cut(plan)
	for i, order := range b.Orders {
		made := &plan.Production[i]
		made.Order, made.Surplus = order.ID, max(0, made.Quantity-order.Min)
		plan.Revenue = plan.Revenue.Add(order.Price.Times(made.Quantity)).Sub(order.Discount.Times(made.Surplus))
	}
	plan.ChangeoverCost = b.ChangeCost.Times(plan.Changes)
	plan.DisposalCost = b.TrimCost.Mul(plan.Trim)
	plan.Profit = plan.Revenue.Sub(plan.StockCost).Sub(plan.ChangeoverCost).Sub(plan.DisposalCost)
	plan.TrimPercent = ratio(plan.Trim.Times(100), material)
	return plan, nil
}

// resolve returns a copy of the pattern with its widths, trim and knives. It
// takes the pattern's pieces off room, which keeps every later sum in range.
func (x index) resolve(pattern Pattern, room *int) (Pattern, error) {
	stock, known := x.stock[pattern.Stock]
	switch {
	case !known:
		return pattern, fmt.Errorf("names stock %s, which the batch does not have", quoted(pattern.Stock))
	case pattern.Rolls < 1:
		return pattern, fmt.Errorf("cuts %d rolls; it must cut at least 1", pattern.Rolls)
	case len(pattern.Pieces) == 0:
		return pattern, errors.New("has no pieces")
	}
	pattern.Pieces = slices.Clone(pattern.Pieces)
	pattern.Trim = x.batch.Stock[stock].Width
	span := Width(math.MaxInt64 / 2)
	for i := range pattern.Pieces {
		piece := &pattern.Pieces[i]
		order, known := x.orders[piece.Order]
		if !known {
			return pattern, fmt.Errorf("names order %s, which the batch does not have", quoted(piece.Order))
		}
		piece.Width = x.batch.Orders[order].Width
		pitch := piece.Width + x.batch.Kerf
		switch {
		case piece.Count < 1:
			return pattern, fmt.Errorf("has %d pieces of order %s; it must have at least 1", piece.Count, quoted(piece.Order))
		case piece.Count > *room/pattern.Rolls:
			return pattern, fmt.Errorf("takes the plan over the limit of %s pieces", grouped(MaxPieces))
		case pitch > span/Width(piece.Count):
			return pattern, errors.New("is far wider than any roll")
		}
		*room -= piece.Count * pattern.Rolls
		span -= pitch * Width(piece.Count)
		pattern.Trim -= piece.Width * Width(piece.Count)
	}
	if len(pattern.Knives) > 0 {
		pattern.Knives = Knives(x.batch, pattern)
	}
	return pattern, nil
}

// cut runs through the patterns as the slitter would, and adds up what they use
// and make. It returns the total width of the raw rolls.
func (x index) cut(plan *Plan) (material Decimal) {
	plan.Production = make([]Production, len(x.batch.Orders))
	var previous setting
	for i, pattern := range plan.Patterns {
		current := settingOf(pattern)
		if i > 0 && !slices.Equal(previous, current) {
			plan.Changes++
		}
		if i > 0 {
			plan.KnifeMoves += KnifeMoves(plan.Patterns[i-1].Knives, pattern.Knives)
		}
		previous = current
		x.produce(plan, pattern)
		stock := x.batch.Stock[x.stock[pattern.Stock]]
		plan.Rolls += pattern.Rolls
		plan.StockCost = plan.StockCost.Add(stock.Cost.Times(pattern.Rolls))
		plan.Trim = plan.Trim.Add(pattern.Trim.Decimal().Times(pattern.Rolls))
		material = material.Add(stock.Width.Decimal().Times(pattern.Rolls))
	}
	for i, made := range plan.Production {
		// An order that is never completed has no lateness to give.
		if x.batch.Schedule != nil && x.batch.Orders[i].Min == 0 && made.LateMinutes == nil {
			plan.Production[i].LateMinutes = new(Decimal)
		}
	}
	return material
}

// produce adds a pattern's pieces to the production. plan.Rolls and
// plan.Changes count what comes before the pattern's first roll.
func (x index) produce(plan *Plan, pattern Pattern) {
	perRoll := make(map[int]int, len(pattern.Pieces))
	for _, piece := range pattern.Pieces {
		perRoll[x.orders[piece.Order]] += piece.Count
	}
	for i, count := range perRoll {
		order, made := x.batch.Orders[i], &plan.Production[i]
		missing := order.Min - made.Quantity
		made.Quantity += count * pattern.Rolls
		if schedule := x.batch.Schedule; schedule != nil && missing > 0 && made.Quantity >= order.Min {
			made.Finish = schedule.after(plan.Rolls+(missing+count-1)/count, plan.Changes)
			made.LateMinutes = new(minutesLate(made.Finish, order.Due))
		}
	}
}
