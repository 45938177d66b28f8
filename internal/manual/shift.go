package manual

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// asPlan puts manual patterns in the form of a plan: each with a machine,
// machine by machine, and the batch's locked patterns first. A planner may list
// those or only what follows them.
func asPlan(b *trim.Batch, given []trim.Pattern) (patterns []trim.Pattern) {
	given = withMachines(b, given)
	machines := b.Slitters()
	for _, m := range machines {
		elsewhere := func(p trim.Pattern) bool { return cmp.Or(p.Machine, machines[0].ID) != m.ID }
		locked := slices.DeleteFunc(slices.Clone(b.Locked), elsewhere)
		for i := range locked {
			locked[i].Locked = true
		}
		own := slices.DeleteFunc(slices.Clone(given), elsewhere)
		patterns = slices.Concat(patterns, locked, after(locked, own))
		given = slices.DeleteFunc(given, func(p trim.Pattern) bool { return !elsewhere(p) })
	}
	return append(patterns, given...) // on machines that the batch lacks
}

// after returns the patterns without the locked rolls, if they begin with all of those.
func after(locked, patterns []trim.Pattern) []trim.Pattern {
	rest := slices.Clone(patterns)
	for _, done := range locked {
		for left := done.Rolls; left > 0; {
			if len(rest) == 0 || !cutsTheSame(done, rest[0]) {
				return patterns
			}
			rolls := min(left, rest[0].Rolls)
			left = left - rolls
			rest[0].Rolls = rest[0].Rolls - rolls
			if rest[0].Rolls == 0 {
				rest = rest[1:]
			}
		}
	}
	return rest
}

func cutsTheSame(p, q trim.Pattern) bool {
	balance := map[string]int{}
	for _, piece := range p.Pieces {
		balance[piece.Order] += piece.Count
	}
	for _, piece := range q.Pieces {
		balance[piece.Order] -= piece.Count
	}
	for _, lanes := range balance {
		if lanes != 0 {
			return false
		}
	}
	return p.Stock == q.Stock && p.Remnant == q.Remnant
}

// withMachines gives each pattern that names no machine the cheapest that may cut it.
func withMachines(b *trim.Batch, given []trim.Pattern) []trim.Pattern {
	patterns := slices.Clone(given)
	load := map[string]int{}
	for i := range patterns {
		p := &patterns[i]
		if p.Machine == "" && len(b.Machines) > 0 {
			objection := func(m trim.Machine) int {
				switch {
				case !takes(b, m, *p):
					return 2
				case m.MaxRolls != nil && load[m.ID]+p.Rolls > *m.MaxRolls:
					return 1
				}
				return 0
			}
			p.Machine = slices.MinFunc(b.Machines, func(m, n trim.Machine) int {
				return cmp.Or(objection(m)-objection(n), m.RollCost.Cmp(n.RollCost))
			}).ID
		}
		load[p.Machine] += p.Rolls
	}
	return patterns
}

func takes(b *trim.Batch, m trim.Machine, p trim.Pattern) bool {
	lanes := 0
	for _, piece := range p.Pieces {
		lanes += piece.Count
		if slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return o.ID == piece.Order && !o.Machines.Allows(m.ID) }) {
			return false
		}
	}
	return m.Stock.Allows(p.Stock) && (m.MaxPieces == 0 || lanes <= m.MaxPieces)
}
