package auto

import (
	"github.com/deckle/deckle/internal/solve/auto/lp"
)

// steer solves a node's relaxation roughly, as a guide for a dive, and reports
// whether the node looks as if it may hold a solution under the cutoff.
//
// The plain relaxation sees about half the settings that a plan needs, so a dive
// on it saves trim and ends in many short runs. This one makes settings dearer,
// and has the finishing rows, which favour runs that complete their items. Those
// can be priced for only one run length at a time, so it samples a few.
func (s *searcher) steer(n *node, cutoff float64, how rigour) bool {
	m := &s.master
	n.finishing = how.steer && n.live() <= steerableItems
	solver := lp.Solver(&s.dense)
	if n.live() > denseItems {
		solver = &s.sparse
	}
	n.state, n.strain = stuck, how.strain*min(1, float64(n.live())/tune.f)
	s.restate(solver, n, 1)
	duals := n.blankPrices()
	for round, barren := 0, 0; ; round++ {
		work, err := solver.Solve(s.ctx)
		if s.work += work + int64(100*len(n.items)); err != nil {
			return false
		}
		m.readPrices(duals)
		rounds := tune.srounds
		if n.fixed == nil || m.artificial() {
			rounds *= 3
		}
		before := len(m.columns)
		for round < rounds && len(m.columns) == before && barren < tune.barren {
			if !n.finishing {
				s.priceKnapsack(n, duals, duals, how)
				break
			}
			if s.priceRuns(n, duals, s.sampleRuns(n), tune.tol*max(n.setup, n.strain)); len(m.columns) == before {
				barren++
			}
		}
		if len(m.columns) == before {
			break
		}
	}
	if m.artificial() {
		return false
	}
	m.record(duals, s.worthKeeping(n, duals, int(tune.keep*float64(len(m.rowScale)))))
	n.state, n.outlook = solved, m.objective()
	return n.outlook-n.strain*n.settings.value+tune.g*n.setup*(n.settings.value-1) < cutoff
}
