package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

// search solves one component by turns: the neighbourhood search improves the
// incumbent, and a tree raises the bound, until the two meet.
type search struct {
	params  *Params
	meter   *effort.Meter
	solver  *master.Solver
	problem *model.Subproblem

	lns   *lns.Search // holds the incumbent
	trees trees
	bound float64 // no solution under the cutoff costs less

	threads  int // that work on the component. Only the leader has trees, so it does their share for all
	treeWork int64
	lnsWork  int64
}

func newSearch(solver *master.Solver, problem *model.Subproblem, params *Params) *search {
	return &search{
		params:  params,
		meter:   solver.Meter,
		solver:  solver,
		problem: problem,
		lns:     lns.New(solver, problem, params.LNS),
		trees:   newTrees(problem, params.Tree),
		bound:   math.Inf(-1),
		threads: 1,
	}
}

// closed reports whether the incumbent is proved optimal, or that there is no solution.
func (s *search) closed() bool { return s.bound >= s.lns.Cutoff() }

func (s *search) infeasible() bool { return s.closed() && !s.lns.Best.Found() }

// safeBound returns a cost that no solution undercuts, with the rounding error allowed for.
func (s *search) safeBound() float64 {
	if s.closed() {
		return s.lns.Best.Cost - s.problem.RoundingError
	}
	return s.bound - s.problem.RoundingError
}

// forgetIncumbent drops the incumbent, and the trees and the bound with it, as they were pruned against it.
func (s *search) forgetIncumbent() {
	s.lns.Forget()
	s.bound = math.Inf(-1)
	s.trees = newTrees(s.problem, s.params.Tree)
	s.trees.proving.Push(s.lns.Root.Copy())
}

// turnOrder is least for the search that has the next turn. It is the work for each item, with a handicap for having a solution.
func (s *search) turnOrder() float64 {
	workPerItem := float64(s.treeWork+s.lnsWork) / float64(1+len(s.problem.Items))
	if s.lns.Best.Found() {
		return workPerItem + s.params.Turns.SolvedHandicap
	}
	return workPerItem
}

// run takes steps until there is a proof, or this much work is spent.
func (s *search) run(work int64) {
	until := s.meter.Work + work
	for !s.meter.Past(until) && !s.closed() {
		s.step()
	}
}

// step gives one turn to a tree if the trees are behind their share of the work, and else to the neighbourhood search.
func (s *search) step() {
	t, share := s.nextTree()
	treesAreBehind := float64(s.treeWork) < share*float64(s.treeWork+s.lnsWork)
	if !t.Idle(s.lns.Cutoff()) && (treesAreBehind || !s.lns.CanStep()) {
		s.grow(t)
	} else {
		s.improve()
	}
}

// grow works on a tree for one turn.
func (s *search) grow(t *tree.Tree) {
	start := s.meter.Work
	goal := &master.Goal{Cutoff: s.lns.Cutoff(), Until: start + s.turnWork()}
	t.Grow(s.solver, goal)
	s.treeWork += s.meter.Work - start
	if goal.Found {
		s.lns.Adopt(goal.Incumbent.Merged())
	}
	s.bound = max(s.bound, t.Bound(goal.Cutoff))
	s.trees.progress.record(s.treeWork, s.bound, s.params.Trees.ProgressWindow)
}

// improve runs the neighbourhood search for one turn.
func (s *search) improve() {
	start := s.meter.Work
	s.lns.Improve(start + s.turnWork())
	s.lnsWork += s.meter.Work - start
}

// turnWork returns the length of the next turn, which grows with the work so far.
func (s *search) turnWork() int64 {
	params := &s.params.Turns
	work := (s.treeWork + s.lnsWork) / params.Divisor
	return min(max(work, params.MinWork), params.MaxWork)
}
