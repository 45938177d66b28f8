package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// dualsPerRow is the columns that Duals keeps for each row. They start its next relaxation, which may be quite unlike this one.
const dualsPerRow = 4

// Duals returns those of a node's relaxation, or nil if it has none. They guide a heuristic, and
// prove nothing. Where the node has no solution they are steep, and point to the cause.
func (s *Solver) Duals(n *Node) *pricing.Prices {
	s.Meter.Nodes++
	s.Meter.Spend(nodeWork + itemWork*len(n.Subproblem.Items))
	if !n.Subproblem.Tighten(math.Inf(1)) {
		return nil
	}
	m := &s.master
	duals := pricing.NewPrices(n.Subproblem)
	s.restate(s.solverFor(n), n, formulation{penalty: 1})
	for before := -1; len(m.columns) > before; {
		before = len(m.columns)
		if s.solveMaster(duals) != nil {
			return nil
		}
		s.priceKnapsack(duals, duals, Options{})
	}
	s.record(n, duals, len(m.columns), dualsPerRow*len(m.rowScale))
	return duals
}
