package auto

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

const (
	// A proof is near when the gap is at most nearGap settings, and close within closeGap.
	// Beyond farGap the plan is likely to be further from the optimum than the bound can rise.
	nearGap  = 3
	closeGap = 2
	farGap   = 8
	// mostTreeShare leaves the leading thread some work for plans.
	mostTreeShare = 0.95
	// The proving tree has provingTrial to show whether whole totals bring a proof near. If only a
	// large pool holds it up after boundingTrial, it gets largePoolTrial for that.
	provingTrial   = 30 * effort.Millisecond
	boundingTrial  = 300 * effort.Millisecond
	largePoolTrial = 500 * effort.Millisecond
	// The bound is still rising if it has gained leastPace of a setting since the trees had done paceGrowth times less.
	leastPace  = 0.02
	paceGrowth = 1.4
)

// The bounding tree's share while its bound is rising or a proof is close. Otherwise the plans have the better use for it.
var (
	risingShare  = share{0.35, 0.35}
	stalledShare = share{0.08, 0.1}
)

// trees are the two of a search. The proving tree lists every run that can matter and
// branches on them, which is quickest where they are few. The bounding tree needs no list.
type trees struct {
	proving, bounding tree.Tree

	modest     bool  // the proving tree takes on small pools only
	largeUntil int64 // if not, the trees' work at which it yields

	// The bound at the last two marks, which lie paceGrowth apart.
	markedWork   int64
	older, newer float64
}

func (t *trees) plantBounding(root *master.Node) {
	t.bounding = tree.Tree{Params: tree.DefaultParams(), Branching: tree.OnCounts{}, BoundOnly: true}
	t.bounding.Push(root)
	t.proving.Branching = &tree.OnRuns{SmallPoolsOnly: true}
	t.modest = true
}

func (t *trees) mark(work int64, bound float64) {
	if float64(work) > paceGrowth*float64(t.markedWork) {
		t.markedWork = work
		t.older = t.newer
		t.newer = bound
	}
}

// nextTree returns the tree to work on, and the share of the work that the trees should have had.
func (s *search) nextTree() (*tree.Tree, float64) {
	cutoff := s.lns.Cutoff()
	setting := s.lns.Root.Subproblem.SettingWorth
	gap := s.lns.Best.Cost - s.bound
	planless := !s.lns.Best.Found()
	near := planless || gap <= nearGap*setting || gap < tree.NarrowGap*s.lns.Root.Subproblem.RollWorth
	isClose := gap <= closeGap*setting
	if s.trees.modest && s.trees.proving.Blocked(cutoff) && (s.trees.bounding.Idle(cutoff) || (s.treeWork > boundingTrial && (planless || isClose))) {
		s.trees.proving.Branching = &tree.OnRuns{}
		s.trees.modest = false
		s.trees.largeUntil = s.treeWork + largePoolTrial
		s.trees.proving.Retry()
	}
	promising := s.treeWork <= provingTrial || planless || (near && (s.trees.modest || s.treeWork < s.trees.largeUntil))
	t := &s.trees.bounding
	due := stalledShare
	switch {
	case t.Idle(cutoff) || (promising && !s.trees.proving.Blocked(cutoff) && !s.trees.proving.Idle(cutoff)):
		t = &s.trees.proving
		due = s.formulation.treeShare(near, len(s.lns.Root.Subproblem.Items) > s.lns.Neighbourhood.ManyItems)
	case isClose || s.treeWork < boundingTrial || (gap <= farGap*setting && s.bound > s.trees.older+leastPace*setting):
		due = risingShare
	}
	return t, min(mostTreeShare, float64(s.threads)*(due.fresh+due.stale*s.lns.Staleness()))
}
