package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// One relaxation takes milliseconds for up to fewItems. A guess that lacks more than
	// farShort rolls is then not worth completing.
	fewItems = 60
	farShort = 30
	// A guess gets so many repairs and so much work; more where the relaxation will not come soon.
	guessRepairs        = 6
	guessWork           = 100 * effort.Millisecond
	crowdedGuessRepairs = 100
	crowdedGuessWork    = 5000 * effort.Millisecond
	// The root gets rootWork, and with many items is solved to rootTolerance of a roll.
	// It counts as reached within reachedWithin of the model's money.
	rootWork      = 3000 * effort.Millisecond
	rootTolerance = 0.0025
	reachedWithin = 1e-6
	// sketchWork is enough to bring most of a large relaxation's gain.
	sketchWork = 300 * effort.Millisecond
	// roundingWork goes to completing a relaxation that has been rounded down.
	roundingWork = 2000 * effort.Millisecond
	// boundingLanes is the most on a roll for the bounding tree: each count adds run lengths to price.
	boundingLanes = 100
)

// guess pits a quick solution against a quick bound, which settles many easy problems.
func (s *search) guess() {
	s.lns.Adopt(nil)
	s.lns.Adopt(s.lns.Greedy.Build(s.lns.Root.Subproblem))
	if n := s.lns.Root.Copy(); s.lns.Solver.Presolve(n, s.lns.Cutoff()) {
		s.bound = max(n.Bound, s.lns.Solver.Pricer.LagrangianBound(n.Subproblem, pricing.SettingPrices(n.Subproblem)))
	} else {
		s.bound = math.Inf(1)
	}
}

// completeGuess repairs a guess that left lanes over, unless a dive from the
// relaxation would be quicker.
func (s *search) completeGuess() {
	if len(s.lns.Root.Subproblem.Items) <= fewItems && s.lns.UnmetSize > farShort*float64(s.lns.Root.Subproblem.MaxSize) {
		return
	}
	repairs := guessRepairs
	until := s.lns.Solver.Meter.Work + guessWork
	if len(s.lns.Root.Subproblem.Items) > dive.ManyItems {
		repairs = crowdedGuessRepairs
		until = s.lns.Solver.Meter.Work + crowdedGuessWork
	}
	for ; repairs > 0 && !s.lns.Solver.Meter.Past(until) && !s.lns.Best.Found() && len(s.lns.Partial) > 0 && !s.closed(); repairs-- {
		s.lns.Repair()
	}
}

// startedRoot returns the root, to be relaxed from the columns of the best runs so far.
func (s *search) startedRoot() *master.Node {
	n := s.lns.Root.Copy()
	columns := []model.Column(nil)
	for _, run := range slices.Concat(s.lns.Best.Runs, s.lns.Partial) {
		columns = append(columns, n.Subproblem.ColumnOf(run))
	}
	n.StartFrom(columns)
	return n
}

// sketchRoot rounds an unfinished relaxation, where the finished one is seconds away.
// That one starts afresh, as it converges more slowly from here.
func (s *search) sketchRoot() {
	if s.lns.Root.Subproblem.CountsSettings || s.lns.Root.Subproblem.LiveItems() <= dive.ManyItems {
		return
	}
	n := s.startedRoot()
	if s.lns.Solver.Relax(n, s.lns.Cutoff(), master.Options{HiGHS: true, Until: s.lns.Solver.Meter.Work + sketchWork, Tolerance: rootTolerance * n.Subproblem.RollWorth}) && n.HasSolution() {
		s.bound = max(s.bound, n.Bound)
		s.roundDown(n)
	}
}

// relaxRoot solves the relaxation of the whole model on HiGHS and plants the
// trees. It returns the relaxation's cost, or NaN if that was not reached.
func (s *search) relaxRoot() float64 {
	n := s.startedRoot()
	start := s.lns.Solver.Meter.Work
	live := n.Subproblem.LiveItems()
	if n.Subproblem.CountsSettings && live > s.lns.Neighbourhood.ManyItems {
		s.trees.proving.Push(n) // the neighbourhood search has the better use for the first seconds
		return math.NaN()
	}
	// A cutoff ends column generation early, which only a large model needs.
	cutoff := n.Subproblem.CostCeiling()
	how := master.Options{Exact: true, HiGHS: true, Until: start + rootWork}
	if live > fewItems {
		cutoff = s.lns.Cutoff()
		how.Exact = live <= dive.ManyItems
		how.Tolerance = rootTolerance * n.Subproblem.RollWorth
	}
	open := s.lns.Solver.Relax(n, cutoff, how)
	s.bound = max(s.bound, n.Bound)
	if !open {
		return math.NaN()
	}
	relaxed := math.NaN()
	if n.HasSolution() && n.LP.Objective-n.Bound < reachedWithin*n.Subproblem.CostScale() {
		relaxed = n.LP.Objective
	}
	s.lns.Root.Prices = n.Prices
	s.lns.Root.LP = n.LP
	if s.lns.Best.Found() || len(n.Subproblem.Items) <= dive.ManyItems {
		s.lns.Partial = nil // a dive from the relaxation is the better start
	}
	tiny := func(it model.Item) bool { return n.Subproblem.MaxSize > boundingLanes*it.Size }
	if n.Subproblem.SettingWorth > 0 && live <= pricing.FinishingItems && !slices.ContainsFunc(n.Subproblem.Items, tiny) {
		s.trees.plantBounding(n.Copy())
	}
	if live > dive.ManyItems {
		s.treeWork = s.lns.Solver.Meter.Work - start
		s.lns.RepairWork = s.lns.Solver.Meter.Work - start
		s.roundDown(n)
	}
	if !how.Exact || n.State != master.Solved {
		n.State = master.Fresh
	}
	s.trees.proving.Push(n)
	return relaxed
}

func (s *search) roundDown(n *master.Node) {
	if !n.HasSolution() {
		return
	}
	before := s.lns.Best.Cost
	s.lns.Adopt(dive.RoundDown(s.lns.Greedy, n))
	for until := s.lns.Solver.Meter.Work + roundingWork; s.lns.Best.Cost == before && s.lns.Partial != nil && !s.lns.Solver.Meter.Past(until); {
		s.lns.Repair()
	}
}
