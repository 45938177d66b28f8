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
// incumbent, and a tree or a prover raises the bound, until the two meet.
type search struct {
	params  *Params
	meter   *effort.Meter
	solver  *master.Solver
	problem *model.Subproblem

	lns     *lns.Search  // holds the incumbent
	root    *master.Node // as far as it was relaxed; nil before that
	trees   trees
	provers []*prover
	bound   float64 // no solution under the cutoff costs less

	rootWasCutShort bool // as the component has small orders
	components      int  // of the whole problem, this one included
	// rollsBound is that of whole rolls. It is kept apart, as a gap that only this narrows brings the trees no nearer a proof.
	rollsBound float64
	coilBound  float64  // the part of the bound that is due to the relaxation by coils
	sharing    *sharing // nil unless the component may share settings with others

	threads    int // that work on the component. Only the leader has trees, so it does their share for all
	treeWork   int64
	lnsWork    int64
	proverWork int64
}

// sharing is what a search knows of a component whose settings other components may have paid for.
type sharing struct {
	items []bool  // those whose width the others have too
	bound float64 // like the search's own, but of the cost without the changes to such settings
}

func newSearch(solver *master.Solver, problem *model.Subproblem, params *Params) *search {
	return &search{
		params:     params,
		meter:      solver.Meter,
		solver:     solver,
		problem:    problem,
		lns:        lns.New(solver, problem, params.LNS),
		trees:      newTrees(problem, params.Tree),
		bound:      math.Inf(-1),
		rollsBound: math.Inf(-1),
		coilBound:  math.Inf(-1),
		threads:    1,
		components: 1,
	}
}

// closed reports whether the incumbent is proved optimal, or that there is no solution.
func (s *search) closed() bool {
	return max(s.bound, s.rollsBound) >= s.lns.Cutoff() || s.provedInWhole()
}

func (s *search) infeasible() bool { return s.closed() && !s.lns.Best.Found() }

// finished reports whether the search has no more to do. One that shares settings must also see what that could save,
// which only the relaxation by coils can tell.
func (s *search) finished() bool {
	return s.provedInWhole() || (s.closed() && s.coilProver() < 0)
}

// provedInWhole reports whether no other solution of the component would cost less in a plan of the whole.
func (s *search) provedInWhole() bool { return s.boundInWhole() >= s.lns.Cutoff() }

func (s *search) boundInWhole() float64 {
	if s.sharing != nil {
		return s.sharing.bound
	}
	return max(s.bound, s.rollsBound)
}

// safeBound returns the least that the component adds to the cost of a plan, with the rounding error allowed for.
func (s *search) safeBound() float64 {
	if s.provedInWhole() {
		return s.lns.Best.Cost - s.problem.RoundingError
	}
	return s.boundInWhole() - s.problem.RoundingError
}

func (s *search) work() int64 { return s.treeWork + s.lnsWork + s.proverWork }

// forgetIncumbent drops the incumbent, and the trees and the bound with it, as they were pruned against it.
func (s *search) forgetIncumbent() {
	s.lns.Forget()
	s.bound = math.Inf(-1)
	s.trees = newTrees(s.problem, s.params.Tree)
	s.trees.proving.Push(s.lns.Root.Copy())
	s.root = nil
	s.provers = nil
	s.coilBound = math.Inf(-1)
	if s.sharing != nil {
		s.sharing.bound = s.problem.MaterialBound()
	}
}

// turnOrder is least for the search that has the next turn. Those without a solution come first, for a while.
// The others share the work by the square root of their gaps, so that a small gap is still closed.
func (s *search) turnOrder() (waitsForSolution bool, workPerShare float64) {
	work := float64(s.work())
	if !s.lns.Best.Found() {
		perItem := work / float64(1+len(s.problem.Items))
		return perItem < s.params.Turns.FirstSolutionWork, work / math.Sqrt(s.problem.CostScale())
	}
	gap := min(s.lns.Best.Cost-s.boundInWhole(), s.params.Turns.MaxGap*s.problem.CostScale())
	return false, work / math.Sqrt(max(gap, s.problem.Step))
}

// run takes steps until there is a proof, or this much work is spent.
func (s *search) run(work int64) {
	until := s.meter.Work + work
	for !s.meter.Past(until) && !s.closed() {
		s.step()
	}
}

// step gives one turn to a prover or a tree that is behind its share of the work, and else to the neighbourhood search.
func (s *search) step() {
	if k := s.dueProver(); k >= 0 {
		s.prove(k)
		return
	}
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
