package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// denseRows is the most items and limited stocks for which the dense simplex is
	// used. It starts from the parent's basis, where HiGHS would start from nothing.
	denseRows = 600
	// Artificial variables that stay in a solution are made so many times dearer, up
	// to the harshest penalty, until they leave or the bound shows that they cannot.
	penaltyGrowth   = 40
	harshestPenalty = 1e9
	// The work of setting up a node, and for each of its items.
	nodeWork = 3000
	itemWork = 150
	// Enumeration is tried only one time in enumerationRetry after it has failed
	// hopelessFailures times for as many items; a success takes back failuresForgiven.
	hopelessFailures = 12
	enumerationRetry = 16
	failuresForgiven = 4
)

// Options say how far to take a relaxation.
type Options struct {
	Exact     bool    // to the optimum, and to a proof if there is no solution
	Tolerance float64 // else: the distance from the optimum that will do
	Until     int64   // if not 0, the work at which to stop with what there is
	PoolLimit int     // enumerate the columns if there are no more settings than this
	Finishing bool    // have the finishing rows even without a pool
	HiGHS     bool    // use HiGHS whatever the size
}

// Solver relaxes one node after another. It belongs to one thread, and must be closed.
type Solver struct {
	Meter  *effort.Meter
	Pricer *pricing.Pricer
	params *Params
	master restricted
	dense  lp.Dense
	sparse lp.HiGHS

	inherited float64 // the bound that the prices gave the last node screened
	failures  [40]int // by the number of items: how often enumeration has failed of late
}

// NewSolver returns a solver that counts its work on a meter.
func NewSolver(meter *effort.Meter, params *Params) *Solver {
	return &Solver{Meter: meter, Pricer: pricing.New(meter, params.Pricing), params: params}
}

// Close frees what HiGHS holds.
func (s *Solver) Close() { s.sparse.Close() }

// Relax solves a node's relaxation, and reports whether the node may hold a
// solution under the cutoff.
func (s *Solver) Relax(n *Node, cutoff float64, how Options) bool {
	s.Meter.Nodes++
	s.Meter.Spend(nodeWork + itemWork*len(n.Subproblem.Items))
	if !s.Presolve(n, cutoff) || !s.reduce(n, cutoff, how.PoolLimit) {
		return false
	}
	n.State = Stuck
	solver := s.solverFor(n)
	spare := lp.Solver(&s.sparse)
	if how.HiGHS || solver == spare {
		solver = &s.sparse
		spare = &s.dense
	}
	f := formulation{finishing: how.Finishing || n.Pool != nil, penalty: 1}
	for f.penalty < harshestPenalty && !s.Meter.Stopped() {
		state, err := s.generate(solver, n, cutoff, how, f)
		switch {
		case n.Bound >= cutoff:
			return false
		case err != nil && how.Exact && solver != spare:
			solver = spare
		case err != nil:
			return true
		case !s.master.artificial():
			n.State = state
			return true
		case state == Interrupted:
			n.State = Fresh
			return true
		case !how.Exact && f.penalty > 1:
			return true
		default:
			f.penalty *= penaltyGrowth
		}
	}
	return true
}

// Presolve applies the tests that need no LP, and reports whether the node passes.
func (s *Solver) Presolve(n *Node, cutoff float64) bool {
	if !n.Subproblem.Tighten(cutoff) {
		n.Bound = math.Inf(1)
		return false
	}
	s.inherited = s.Pricer.LagrangianBound(n.Subproblem, n.Prices)
	n.Bound = max(n.Bound, s.inherited)
	return n.Bound < cutoff
}

// reduce gives a screened node a pool if it can, and fixes surplus and columns by their reduced cost.
func (s *Solver) reduce(n *Node, cutoff float64, poolLimit int) bool {
	gap := cutoff - s.inherited
	if n.Subproblem.CountsSettings && pricing.CapSurplus(n.Subproblem, n.Prices, gap) && !n.Subproblem.Tighten(cutoff) {
		n.Bound = math.Inf(1)
		return false
	}
	if live := n.Subproblem.LiveItems(); n.Pool == nil && poolLimit > 0 && live < len(s.failures) &&
		(s.failures[live] < hopelessFailures || s.Meter.Random.IntN(enumerationRetry) == 0) {
		n.Pool = s.Pricer.Enumerate(n.Subproblem, n.Prices, gap, poolLimit)
		if n.Pool != nil {
			s.failures[live] = max(0, s.failures[live]-failuresForgiven)
		} else {
			s.failures[live] = min(hopelessFailures, s.failures[live]+1)
		}
	}
	if n.Pool == nil {
		return true
	}
	n.Pool = s.Pricer.FixByReducedCost(n.Subproblem, n.Prices, n.Pool, gap)
	if n.Pool == nil {
		n.Bound = math.Inf(1)
	}
	return n.Pool != nil
}

func (s *Solver) solverFor(n *Node) lp.Solver {
	rows := n.Subproblem.LiveItems()
	for _, rolls := range n.Subproblem.Rolls {
		if rolls.Hi > 0 && rolls.Hi < n.Subproblem.Fillable {
			rows++
		}
	}
	if rows > denseRows {
		return &s.sparse
	}
	return &s.dense
}
