package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

const (
	// A turn is this share of the work so far, within these limits, so that easy problems end soon.
	turnShare    = 8
	shortestTurn = effort.Millisecond
	longestTurn  = 50 * effort.Millisecond
)

// search solves one model by turns: the neighbourhood search finds solutions, and a
// tree raises the bound until it meets the best of them.
type search struct {
	lns         *lns.Search
	formulation formulation
	trees       trees
	bound       float64 // no solution under the cutoff costs less

	threads int // in all; only this one has trees, so it does their share for the others too

	treeWork, walkWork int64
}

func newSearch(solver *master.Solver, root *model.Subproblem) *search {
	f := formulationOf(root.Model)
	return &search{
		lns: lns.New(solver, root, f.neighbourhood()), formulation: f, bound: math.Inf(-1), threads: 1,
		trees: trees{proving: tree.Tree{Params: tree.DefaultParams(), Branching: f.branching()}},
	}
}

// run takes steps until there is a proof, or so much work is spent.
func (s *search) run(work int64) {
	for until := s.lns.Solver.Meter.Work + work; !s.lns.Solver.Meter.Past(until) && !s.closed(); {
		s.step()
	}
}

// closed reports whether the best solution is proved optimal, or that there is none.
func (s *search) closed() bool { return s.bound >= s.lns.Cutoff() }

// step gives one turn to the neighbourhood search or to a tree.
func (s *search) step() {
	t, due := s.nextTree()
	if t.Idle(s.lns.Cutoff()) || float64(s.treeWork) >= due*float64(s.treeWork+s.walkWork) {
		s.improve()
	} else {
		s.grow(t)
	}
}

// grow works on a tree for one turn.
func (s *search) grow(t *tree.Tree) {
	start := s.lns.Solver.Meter.Work
	g := &master.Goal{Cutoff: s.lns.Cutoff(), Until: start + s.turn()}
	t.Grow(s.lns.Solver, g)
	s.treeWork += s.lns.Solver.Meter.Work - start
	if g.Found {
		s.lns.Adopt(g.Incumbent.Merged())
	}
	s.bound = max(s.bound, t.Bound(g.Cutoff))
	s.trees.mark(s.treeWork, s.bound)
}

func (s *search) turn() int64 {
	return min(max((s.treeWork+s.walkWork)/turnShare, shortestTurn), longestTurn)
}

// improve looks for solutions for one turn.
func (s *search) improve() {
	start := s.lns.Solver.Meter.Work
	s.lns.Walk(start + s.turn())
	s.walkWork += s.lns.Solver.Meter.Work - start
}
