package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// A relaxation meets an item's need and room on average only: it may take three halves of
// a run that makes two thirds of the need. Mixed-integer rounding of those two rows
// cuts most such mixtures off (Marchand and Wolsey 2001).

const (
	// A cut must be violated by leastBreach. For another round to follow, one must gain leastGain
	// of a setting times the square of its level: deep in the tree a branch gains more in the time.
	leastBreach = 0.05
	leastGain   = 0.001
	// A divisor goes into its limit mostQuotient times at most. About divisorsTried are tried.
	mostQuotient  = 20
	divisorsTried = 400
	// mostLanes is the largest limit, in lanes, that is rounded. Every shorter run must then be priced.
	mostLanes = 400
	// entryWork is the work of rounding one part.
	entryWork = 12
)

// part is what some columns make of an item, or their run length, and their value in a relaxation.
type part struct {
	units int
	value float64
}

// partsOf returns those of a solved node by item, for the items that can have cuts.
func partsOf(n *master.Node) [][]part {
	parts := make([][]part, len(n.Subproblem.Items))
	if !n.Subproblem.Uniform() || !pricing.FewRunLengths(n.Subproblem) {
		return parts
	}
	for k := range n.LP.Columns {
		c := &n.LP.Columns[k]
		for _, lane := range c.Lanes {
			if c.Run > 0 && c.Value > unused && n.Subproblem.SoleOfWidth(lane.Item) {
				parts[lane.Item] = append(parts[lane.Item], part{n.Subproblem.OutputOf(c, lane), c.Value})
			}
		}
	}
	return parts
}

// rounding is the mixed-integer rounding of "the parts meet the limit" or of "the
// parts stay within the limit", divided by so many half units.
type rounding struct {
	covers         bool
	limit, divisor int
}

func (r rounding) entry(units int) float64 {
	halves := 2 * min(units, r.limit)
	whole := float64(halves / r.divisor)
	over := halves % r.divisor
	if r.covers {
		rest := (2*r.limit-1)%r.divisor + 1
		return whole + float64(min(over, rest))/float64(rest)
	}
	rest := 2 * r.limit % r.divisor
	return -whole - float64(max(0, over-rest))/float64(r.divisor-rest)
}

// mostViolated gives a rounding the divisor with which some parts violate it most, and reports whether they do.
func (r *rounding) mostViolated(meter *effort.Meter, parts []part) bool {
	best := 0
	worst := leastBreach
	for r.divisor = 2 * r.limit; r.divisor >= max(2, 2*r.limit/mostQuotient); r.divisor -= 1 + 2*r.limit/divisorsTried {
		breach := r.entry(r.limit)
		for _, p := range parts {
			breach -= p.value * r.entry(p.units)
		}
		meter.Spend(entryWork * len(parts))
		if breach > worst {
			best = r.divisor
			worst = breach
		}
	}
	r.divisor = best
	return best > 0
}

func (r rounding) cut(item int) model.Cut {
	entries := make([]float64, r.limit+1)
	for units := range entries {
		entries[units] = r.entry(units)
	}
	return model.Cut{Entries: &model.Entries{Item: int32(item), ByUnits: entries, Implied: true}, Least: entries[r.limit]}
}

// roundParts returns the node with a round of cuts in place of those that no longer bind,
// or nil if it finds none or the last round gained too little.
func roundParts(s *master.Solver, n *master.Node) []*master.Node {
	if n.CutRounds > 0 && n.LP.Objective < n.ObjectiveBeforeCuts+leastGain*float64((1+n.Depth)*(1+n.Depth))*n.Subproblem.SettingWorth {
		return nil
	}
	var violated []model.Cut
	for i, parts := range partsOf(n) {
		for _, r := range []rounding{{covers: true, limit: n.Subproblem.Demands[i].Need}, {limit: n.Subproblem.Demands[i].Room}} {
			if parts != nil && (n.Subproblem.NeedsSetting[i] || !r.covers) && r.limit <= mostLanes*min(n.Subproblem.Items[i].LeastYield, coarseYield) && r.mostViolated(s.Meter, parts) {
				violated = append(violated, r.cut(i))
			}
		}
	}
	if violated == nil {
		return nil
	}
	child := n.Child(func(p *model.Subproblem) {
		for k, cut := range p.Cuts {
			if cut.Entries != nil && cut.Implied && !n.CutBinds(k) {
				p.Cuts[k] = model.Cut{}
			}
		}
		p.AddCuts(violated...)
	})
	child.Depth = n.Depth
	child.CutRounds = n.CutRounds + 1
	child.ObjectiveBeforeCuts = n.LP.Objective
	return []*master.Node{child}
}
