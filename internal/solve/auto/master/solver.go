// Package master solves the linear relaxation of a subproblem by column generation.
//
// Solver.Relax takes a Node through presolve and reduced-cost fixing (presolve.go), and then
// alternates between the restricted master LP (restricted.go) and pricing (generate.go, price.go).
// A node's bound is always the Lagrangian bound of some prices and never the LP's objective,
// so it holds however early or inexactly the relaxation ends.
package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// nodeWork is the work of setting up a node.
	nodeWork = 3000
	// itemWork adds to it for each item.
	itemWork = 150
)

// Options say how far to take a relaxation.
type Options struct {
	// Exact asks for the optimum, and for a proof if there is no solution.
	Exact bool
	// Tolerance is the distance from the optimum, in money, that will do otherwise.
	Tolerance float64
	// Until is the reading of the meter at which pricing stops; 0 for no limit. The node can be relaxed
	// again from where it stopped, but its artificial variables then start cheap again. So
	// the caller must allow more work each time, if it is to finish.
	Until int64
	// PoolLimit asks for a pool if the node has none and there are no more settings than this.
	PoolLimit int
	// Finishing asks for the finishing rows and the cuts even without a pool.
	Finishing bool
	// HiGHS asks for that LP solver, whatever the size.
	HiGHS bool
}

// Solver relaxes one node after another. It belongs to one thread, and must be closed.
type Solver struct {
	Meter  *effort.Meter
	Pricer *pricing.Pricer

	params *Params
	master restricted
	dense  lp.Dense
	highs  lp.HiGHS

	enumerationFailures []int // recent ones, by the number of items left
}

// NewSolver returns a solver that counts its work on a meter.
func NewSolver(meter *effort.Meter, params *Params) *Solver {
	return &Solver{
		Meter:               meter,
		Pricer:              pricing.New(meter, params.Pricing),
		params:              params,
		master:              restricted{params: params},
		enumerationFailures: make([]int, params.Enumeration.ItemLimit),
	}
}

// Close frees what HiGHS holds.
func (s *Solver) Close() { s.highs.Close() }

// Relax solves a node's relaxation and raises its bound. It returns false if it has proved that
// the node holds no solution under the cutoff. Otherwise the node's State says how far it got.
func (s *Solver) Relax(n *Node, cutoff float64, options Options) bool {
	s.countNode(n)
	gap, promising := s.presolve(n, cutoff)
	if !promising || !s.fixByReducedCost(n, cutoff, gap, options.PoolLimit) {
		return false
	}

	n.State = Stuck
	solver, fallback := s.lpSolvers(n.Subproblem, options.HiGHS)
	form := formulation{finishing: options.Finishing || n.Pool != nil, penalty: 1}
	for form.penalty < s.params.Artificials.MaxPenalty && !s.Meter.Stopped() {
		state, err := s.generateColumns(solver, n, cutoff, options, form)
		switch {
		case n.Bound >= cutoff:
			return false
		case err != nil && options.Exact && solver != fallback:
			solver = fallback
		case err != nil:
			return true // it stays stuck, with the bound that it has reached
		case !s.master.usesArtificials():
			n.State = state
			return true
		case state == Interrupted:
			n.State = Fresh // it has no solution yet, but can go on from its columns
			return true
		case !options.Exact && form.penalty > 1:
			return true // a dive needs no proof that there is no solution
		default: // artificial variables are still in use, so they are made dearer
			form.penalty *= s.params.Artificials.Growth
		}
	}
	return true
}

// Duals returns the duals of a node's relaxation after quick pricing, or nil if it has none. They
// guide a heuristic and prove nothing. Where the node has no solution, those of the rows that
// cannot be met are as large as the cost of the artificial variables.
func (s *Solver) Duals(n *Node) *pricing.Prices {
	s.countNode(n)
	p := n.Subproblem
	if !p.Tighten(math.Inf(1)) {
		return nil
	}
	master := &s.master
	duals := pricing.NewPrices(p)
	solver, _ := s.lpSolvers(p, false)
	s.loadMaster(solver, n, formulation{penalty: 1})
	for {
		known := len(master.columns)
		if s.solveMaster(duals) != nil {
			return nil
		}
		s.priceByKnapsack(duals, duals, Options{})
		if len(master.columns) == known {
			s.saveSolution(n, duals, known, s.params.Columns.KeptPerRowByDuals)
			return duals
		}
	}
}

func (s *Solver) countNode(n *Node) {
	s.Meter.Nodes++
	s.Meter.Spend(nodeWork + itemWork*len(n.Subproblem.Items))
}

// lpSolvers returns the LP solver for a subproblem, and the one to try if that stalls.
func (s *Solver) lpSolvers(p *model.Subproblem, preferHiGHS bool) (first, fallback lp.Solver) {
	rows := p.LiveItems()
	for _, rolls := range p.Rolls {
		if rolls.Hi > 0 && rolls.Hi < p.Fillable {
			rows++
		}
	}
	if preferHiGHS || rows > s.params.MaxDenseRows {
		return &s.highs, &s.dense
	}
	return &s.dense, &s.highs
}
