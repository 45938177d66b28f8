package manual

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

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
