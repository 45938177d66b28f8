package manual

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

const (
	// leastShare is how much of an order a plan must deliver to be doing the planner's job at
	// all. Below it, what is short is no tail of an order, and an estimate would decide the saving.
	leastShare = 0.5
	// allPoints is more than any plan can save.
	allPoints = 100
)

// ShortPoints is how many points of a plan's saving may come from leaving orders short.
// It is what the plan's trim would rise by if further raw rolls made up for them. byHand
// excuses what it leaves short too; nil stands for a plan that fills every order.
func ShortPoints(b *trim.Batch, plan, byHand *trim.Plan) float64 {
	ours := amountsMade(plan)
	theirs := amountsMade(byHand)
	var missing []*shortOrder
	for _, order := range b.Orders {
		due := float64(order.Min)
		if byHand != nil {
			due = min(due, theirs[order.ID])
		}
		made := ours[order.ID]
		if made < leastShare*due {
			return allPoints
		}
		if made < due {
			missing = append(missing, &shortOrder{Order: order, amount: due - made})
		}
	}
	if len(missing) == 0 {
		return 0
	}
	_, completed, err := trim.Uses(b, slices.Concat(plan.Patterns, makeUp(b, missing)))
	if err != nil {
		return allPoints
	}
	return max(0, completed.TrimPercent()-plan.TrimPercent)
}

// amountsMade gives what a plan, or nil, makes of each order, in the order's measure.
func amountsMade(plan *trim.Plan) map[string]float64 {
	if plan == nil {
		return nil
	}
	amounts := make(map[string]float64, len(plan.Production))
	for _, made := range plan.Production {
		amounts[made.Order] = float64(made.Quantity)
		if made.Amount != nil {
			amounts[made.Order] = made.Amount.Float64()
		}
	}
	return amounts
}

// shortOrder is an order with the amount that it still lacks.
type shortOrder struct {
	trim.Order
	amount float64
}

// makeUp cuts what is missing by first fit decreasing, each pattern from the narrowest
// stock that takes its widest order. It is an estimate, and no plan: it heeds the width,
// the knives and which orders may share a roll, but no limit of the plan as a whole.
func makeUp(b *trim.Batch, missing []*shortOrder) (patterns []trim.Pattern) {
	slices.SortStableFunc(missing, func(o, p *shortOrder) int { return cmp.Compare(p.Width, o.Width) })
	narrowestFirst := new(*b)
	narrowestFirst.Stock = byPreference(b.Stock)
	for i, widest := range missing {
		for stock, machine := range rules.Places(narrowestFirst, widest.Order) {
			roll := makeUpRoll{batch: b, stock: stock, machine: machine}
			for roll.lanesFor(widest) > 0 {
				patterns = append(patterns, roll.cut(missing[i:]))
			}
			break
		}
	}
	return patterns
}

// makeUpRoll is a stock on a machine.
type makeUpRoll struct {
	batch   *trim.Batch
	stock   trim.Stock
	machine trim.Machine
}

// yield is what one lane gives an order, in its measure.
func (r makeUpRoll) yield(order *shortOrder) float64 {
	return float64(rules.Yield(r.batch, order.Order, r.stock)) / rules.PerUnit
}

// lanesFor rounds to the nearest lane, as nobody opens a coil for the last few kilograms.
func (r makeUpRoll) lanesFor(order *shortOrder) int {
	return int(math.Round(order.amount / r.yield(order)))
}

// cut fills a pattern, runs it for as long as all its orders need it, and takes that off what they lack.
func (r makeUpRoll) cut(missing []*shortOrder) trim.Pattern {
	pattern := trim.Pattern{Stock: r.stock.ID, Machine: r.machine.ID, Rolls: math.MaxInt}
	kerf := r.batch.Kerf
	room := r.stock.MaxUsed + kerf
	knives := min(cmp.Or(r.stock.MaxPieces, math.MaxInt), cmp.Or(r.machine.MaxPieces, math.MaxInt))
	var beside []*shortOrder
	for _, order := range missing {
		fitting := min(int(room/(order.Width+kerf)), knives)
		if fitting == 0 || order.amount <= 0 || !r.takes(order, beside) {
			continue
		}
		wanted := r.lanesFor(order)
		count := min(fitting, wanted)
		if count == 0 {
			continue
		}
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Count: count})
		pattern.Rolls = min(pattern.Rolls, wanted/count)
		beside = append(beside, order)
		room -= trim.Width(count) * (order.Width + kerf)
		knives -= count
	}
	for i, order := range beside {
		order.amount -= r.yield(order) * float64(pattern.Pieces[i].Count*pattern.Rolls)
	}
	return pattern
}

func (r makeUpRoll) takes(order *shortOrder, beside []*shortOrder) bool {
	clashes := func(other *shortOrder) bool { return !rules.MayShare(r.batch, order.Order, other.Order, r.stock) }
	return rules.Between(r.batch, order.Order, r.stock, r.machine) == 0 && !slices.ContainsFunc(beside, clashes)
}
