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
	s.Adopt(nil)
	s.Adopt(s.Greedy.First(s.Root.Subproblem))
	if n := s.Root.Copy(); s.Screen(n, s.Cutoff()) {
		s.bound = max(n.Bound, s.Bound(n.Subproblem, pricing.SettingPrices(n.Subproblem)))
	} else {
		s.bound = math.Inf(1)
	}
}

// completeGuess repairs a guess that left lanes over, unless a dive from the
// relaxation would be quicker.
func (s *search) completeGuess() {
	if len(s.Root.Items) <= fewItems && s.Shortfall > farShort*float64(s.Root.High) {
		return
	}
	repairs := guessRepairs
	until := s.Work + guessWork
	if len(s.Root.Items) > dive.ManyItems {
		repairs = crowdedGuessRepairs
		until = s.Work + crowdedGuessWork
	}
	for ; repairs > 0 && !s.Past(until) && !s.Best.Found() && len(s.Partial) > 0 && !s.closed(); repairs-- {
		s.Repair()
	}
}

// startedRoot returns the root, to be relaxed from the columns of the best runs so far.
func (s *search) startedRoot() *master.Node {
	n := s.Root.Copy()
	columns := []model.Column(nil)
	for _, run := range slices.Concat(s.Best.Runs, s.Partial) {
		columns = append(columns, n.ColumnOf(run))
	}
	n.StartFrom(columns)
	return n
}

// sketchRoot rounds an unfinished relaxation, where the finished one is seconds away.
// That one starts afresh, as it converges more slowly from here.
func (s *search) sketchRoot() {
	if s.Root.CountsSettings || s.Root.Live() <= dive.ManyItems {
		return
	}
	n := s.startedRoot()
	if s.Relax(n, s.Cutoff(), master.Options{HiGHS: true, Until: s.Work + sketchWork, Tolerance: rootTolerance * n.RollWorth}) && n.HasSolution() {
		s.bound = max(s.bound, n.Bound)
		s.roundDown(n)
	}
}

// relaxRoot solves the relaxation of the whole model on HiGHS and plants the
// trees. It returns the relaxation's cost, or NaN if that was not reached.
func (s *search) relaxRoot() float64 {
	n := s.startedRoot()
	start := s.Work
	live := n.Live()
	if n.CountsSettings && live > s.ManyItems {
		s.proving.Push(n) // the neighbourhood search has the better use for the first seconds
		return math.NaN()
	}
	// A cutoff ends column generation early, which only a large model needs.
	cutoff := n.Ceiling()
	how := master.Options{Exact: true, HiGHS: true, Until: start + rootWork}
	if live > fewItems {
		cutoff = s.Cutoff()
		how.Exact = live <= dive.ManyItems
		how.Tolerance = rootTolerance * n.RollWorth
	}
	open := s.Relax(n, cutoff, how)
	s.bound = max(s.bound, n.Bound)
	if !open {
		return math.NaN()
	}
	relaxed := math.NaN()
	if n.HasSolution() && n.LP.Objective-n.Bound < reachedWithin*n.Money() {
		relaxed = n.LP.Objective
	}
	s.Root.Prices = n.Prices
	s.Root.LP = n.LP
	if s.Best.Found() || len(n.Items) <= dive.ManyItems {
		s.Partial = nil // a dive from the relaxation is the better start
	}
	tiny := func(it model.Item) bool { return n.High > boundingLanes*it.Size }
	if n.SettingWorth > 0 && live <= pricing.FinishingItems && !slices.ContainsFunc(n.Items, tiny) {
		s.plantBounding(n.Copy())
	}
	if live > dive.ManyItems {
		s.treeWork = s.Work - start
		s.RepairWork = s.Work - start
		s.roundDown(n)
	}
	if !how.Exact || n.State != master.Solved {
		n.State = master.Fresh
	}
	s.proving.Push(n)
	return relaxed
}

func (s *search) roundDown(n *master.Node) {
	if !n.HasSolution() {
		return
	}
	before := s.Best.Cost
	s.Adopt(dive.RoundDown(s.Greedy, n))
	for until := s.Work + roundingWork; s.Best.Cost == before && s.Partial != nil && !s.Past(until); {
		s.Repair()
	}
}
