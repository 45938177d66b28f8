package manual

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// readings returns the batch with each set of its locked patterns that a planner's
// patterns may go on from, the likeliest first. Those that the planner fixed belong to any
// plan. Rolls that were cut from Deckle's plan do not, unless the planner planned only the
// rest of the shift. And a whole plan from before anything was locked stands alone.
func readings(b *trim.Batch) []*trim.Batch {
	fixed := slices.DeleteFunc(slices.Clone(b.Locked), func(p trim.Pattern) bool { return p.Cut })
	var batches []*trim.Batch
	for _, locked := range [][]trim.Pattern{fixed, b.Locked, nil} {
		if !slices.ContainsFunc(batches, func(known *trim.Batch) bool { return len(known.Locked) == len(locked) }) {
			reading := new(*b)
			reading.Locked = locked
			batches = append(batches, reading)
		}
	}
	return batches
}

// matchesBetter reports whether a figure's plan is closer to the orders than another's,
// or as close and the only one that breaks no rule.
func matchesBetter(b *trim.Batch, figure, other *Figure) bool {
	if figure.Plan == nil || other.Plan == nil {
		return false
	}
	closer := cmp.Compare(misfit(b, other.Plan), misfit(b, figure.Plan))
	return closer > 0 || closer == 0 && figure.Comparable() && !other.Comparable()
}

// surplusWeight makes surplus that a customer takes a smaller misfit than as much short or
// unwanted. It is above 0 because rolls that are counted twice may fit within wide tolerances.
const surplusWeight = 0.25

// misfit adds up how far a plan is from each order, as a share of the order.
func misfit(b *trim.Batch, plan *trim.Plan) (total float64) {
	amounts := amountsMade(plan)
	for _, order := range b.Orders {
		made := amounts[order.ID]
		ordered := float64(order.Min)
		most := float64(order.Max)
		distance := max(ordered-made, 0) + max(made-most, 0)
		if order.Min > 0 { // any amount of a filler is as good as another
			distance += surplusWeight * max(min(made, most)-ordered, 0)
		}
		total += distance / float64(cmp.Or(order.Min, order.Max, 1))
	}
	return total
}

// withLocked puts patterns in the order of a plan: machine by machine, and the
// batch's locked patterns first. A planner may list those or only what follows them.
func withLocked(b *trim.Batch, given []trim.Pattern) (patterns []trim.Pattern) {
	machines := b.Slitters()
	others := slices.Clone(given)
	for _, machine := range machines {
		var locked, own []trim.Pattern
		for _, pattern := range b.Locked {
			if cmp.Or(pattern.Machine, machines[0].ID) == machine.ID {
				pattern.Machine = machine.ID
				pattern.Locked = true
				locked = append(locked, pattern)
			}
		}
		for _, pattern := range given {
			if pattern.Machine == machine.ID {
				own = append(own, pattern)
			}
		}
		patterns = slices.Concat(patterns, locked, after(locked, own))
		others = slices.DeleteFunc(others, func(p trim.Pattern) bool { return p.Machine == machine.ID })
	}
	return append(patterns, others...) // on machines that the batch lacks
}

// after returns the patterns without the locked rolls, if they begin with all of those.
func after(locked, patterns []trim.Pattern) []trim.Pattern {
	rest := slices.Clone(patterns)
	for _, done := range locked {
		for left := done.Rolls; left > 0; {
			if len(rest) == 0 || !rules.SamePattern(sortedByOrder(done), sortedByOrder(rest[0])) {
				return patterns
			}
			rolls := min(left, rest[0].Rolls)
			left -= rolls
			rest[0].Rolls -= rolls
			if rest[0].Rolls == 0 {
				rest = rest[1:]
			}
		}
	}
	return rest
}

// sortedByOrder is for comparing patterns, as a planner lists the pieces in any order.
func sortedByOrder(pattern trim.Pattern) trim.Pattern {
	pattern.Pieces = slices.Clone(pattern.Pieces)
	slices.SortFunc(pattern.Pieces, func(a, b trim.Piece) int { return cmp.Compare(a.Order, b.Order) })
	return pattern
}
