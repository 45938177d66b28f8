package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// fullSurcharge is the items from which the whole surcharge applies. Towards the
	// end of a dive the relaxation errs less.
	fullSurcharge = 14
	// unseenSettings is those that a dive will add for each that the relaxation has.
	unseenSettings = 0.1
	// A guide's columns must gain guideMargin of a setting's cost. It stops after
	// barrenSamples samples that yield none, and at its start after firstRounds rounds.
	guideMargin, barrenSamples, firstRounds = 0.05, 2, 3 * diveRounds
)

// guide solves a node's relaxation roughly, as a guide for a dive, and reports
// whether the node looks as if it may hold a solution under the cutoff.
//
// The plain relaxation sees about half the settings that a plan needs, so a dive
// on it saves trim and ends in many short runs. This one makes settings dearer,
// or has the finishing rows, which favour runs that complete their widths, or both.
func (s *Solver) guide(n *Node, cutoff float64, how Options) bool {
	m, p, live := &s.master, n.Subproblem, n.Live()
	s.restate(s.solverFor(n), n, formulation{
		finishing: how.Finishing && live <= pricing.FinishingItems,
		surcharge: how.Surcharge * min(1, float64(live)/fullSurcharge),
		penalty:   1,
	})
	duals := pricing.NewPrices(p)
	for round, barren := 0, 0; ; round++ {
		if s.solveMaster(duals) != nil {
			return false
		}
		before := len(m.columns)
		switch {
		case round >= firstRounds || (round >= diveRounds && !p.Undecided() && !m.artificial()):
		case m.finishing:
			for len(m.columns) == before && barren < barrenSamples {
				if s.SampleRuns(p, duals, guideMargin*max(p.ChangeCost, m.surcharge), s.undercutting(duals)); len(m.columns) == before {
					barren++
				}
			}
		default:
			s.priceKnapsack(duals, duals, how)
		}
		if len(m.columns) == before {
			break
		}
	}
	if m.artificial() {
		return false
	}
	s.record(n, duals, len(m.columns), len(m.rowScale))
	n.State, n.LP.Guided = Solved, true
	settings := n.LP.Activity.Settings[p.AllSettings()]
	return n.LP.Objective-m.surcharge*settings+unseenSettings*p.ChangeCost*(settings-1) < cutoff
}

// Duals returns those of a node's relaxation, or nil if it has none. They guide a heuristic, and
// prove nothing. Where the node has no solution they are steep, and point to the cause.
func (s *Solver) Duals(n *Node) *pricing.Prices {
	s.Nodes++
	s.Spend(nodeWork + itemWork*len(n.Items))
	if !n.Tighten(math.Inf(1)) {
		return nil
	}
	m, duals := &s.master, pricing.NewPrices(n.Subproblem)
	s.restate(s.solverFor(n), n, formulation{penalty: 1})
	for before := -1; len(m.columns) > before; {
		if before = len(m.columns); s.solveMaster(duals) != nil {
			return nil
		}
		s.priceKnapsack(duals, duals, Options{})
	}
	s.record(n, duals, len(m.columns), 4*len(m.rowScale))
	return duals
}
