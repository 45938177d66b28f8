package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// Presolve applies the tests that need no LP: it tightens the subproblem, and takes the bound
// of the prices that the node has inherited. It returns false if it has proved that the node
// holds no solution under the cutoff.
func (s *Solver) Presolve(n *Node, cutoff float64) bool {
	_, promising := s.presolve(n, cutoff)
	return promising
}

// presolve is Presolve, and also returns the gap from the bound of the node's prices to the cutoff.
// The node's own bound may be higher, but reduced costs hold only against that of their prices.
func (s *Solver) presolve(n *Node, cutoff float64) (gap float64, promising bool) {
	if !n.Subproblem.Tighten(cutoff) {
		n.Bound = math.Inf(1)
		return 0, false
	}
	bound := s.Pricer.LagrangianBound(n.Subproblem, n.Prices)
	n.Bound = max(n.Bound, bound)
	return cutoff - bound, n.Bound < cutoff
}

// fixByReducedCost caps the surpluses of a presolved node, gives it a pool if it can, and
// shrinks that. It returns false if no solution under the cutoff is left.
func (s *Solver) fixByReducedCost(n *Node, cutoff, gap float64, poolLimit int) bool {
	p := n.Subproblem
	capped := p.CountsSettings && pricing.CapSurplus(p, n.Prices, gap)
	if capped && !p.Tighten(cutoff) {
		n.Bound = math.Inf(1)
		return false
	}
	if n.Pool == nil && poolLimit > 0 {
		n.Pool = s.tryEnumeration(n, gap, poolLimit)
	}
	if n.Pool == nil {
		return true
	}
	n.Pool = s.Pricer.FixByReducedCost(p, n.Prices, n.Pool, gap)
	if n.Pool == nil {
		n.Bound = math.Inf(1)
		return false
	}
	return true
}

// tryEnumeration returns a pool for a node, or nil. It seldom tries where it has mostly
// failed of late on nodes with as many items.
func (s *Solver) tryEnumeration(n *Node, gap float64, limit int) *pricing.Pool {
	params := &s.params.Enumeration
	items := n.Subproblem.LiveItems()
	if items >= params.ItemLimit {
		return nil
	}
	failures := &s.enumerationFailures[items]
	if *failures >= params.MaxFailures && s.Meter.Random.IntN(params.RetryOneIn) != 0 {
		return nil
	}
	pool := s.Pricer.Enumerate(n.Subproblem, n.Prices, gap, limit)
	if pool != nil {
		*failures = max(0, *failures-params.SuccessCredit)
	} else {
		*failures = min(params.MaxFailures, *failures+1)
	}
	return pool
}
