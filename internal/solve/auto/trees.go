package auto

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

// trees are the two branch-and-price trees of a search. Each by itself covers every solution under the cutoff.
//
// By runs, the proving tree enumerates the runs that can be in a better solution and branches on them. That is
// quickest where they are few, but hardly moves the bound until it ends. The bounding tree branches on counts of
// runs, which needs no enumeration and raises the bound steadily. By rolls there is only the proving tree.
type trees struct {
	proving  tree.Tree
	bounding tree.Tree

	smallPoolsOnly bool  // the proving tree leaves a node whose pool would be large
	largePoolUntil int64 // once it takes those too: the trees' work at which its trial ends
	progress       progress
}

// progress remembers the bound at checkpoints, each after a fixed factor more work than the last.
type progress struct {
	checkpointWork int64
	latestBound    float64
	earlierBound   float64
}

// record makes a checkpoint if the work has grown by factor since the last.
func (p *progress) record(work int64, bound, factor float64) {
	if float64(work) > factor*float64(p.checkpointWork) {
		p.checkpointWork = work
		p.earlierBound = p.latestBound
		p.latestBound = bound
	}
}

// newTrees returns two trees without nodes.
func newTrees(problem *model.Subproblem, params *tree.Params) trees {
	t := trees{
		proving:  tree.Tree{Params: params, Branching: tree.OnRolls{}},
		bounding: tree.Tree{Params: params, Branching: tree.OnCounts{}, BoundOnly: true},
	}
	if problem.CountsSettings {
		t.proving.Branching = &tree.OnRuns{}
	}
	return t
}

// suitsBoundingTree reports whether settings matter at a relaxed root, and every run length can be priced there.
func (s *search) suitsBoundingTree(root *model.Subproblem, liveItems int) bool {
	tooNarrow := func(item model.Item) bool { return root.MaxSize > s.params.Trees.MaxBoundingLanes*item.Size }
	return root.SettingWorth > 0 && s.solver.Pricer.AffordsFinishingRows(liveItems) && !slices.ContainsFunc(root.Items, tooNarrow)
}

// startBounding gives the bounding tree its root, which lets the proving tree keep to small pools.
func (t *trees) startBounding(root *master.Node) {
	t.bounding.Push(root)
	t.proving.Branching = &tree.OnRuns{SmallPoolsOnly: true}
	t.smallPoolsOnly = true
}

// allowLargePools lets the proving tree try again the nodes that it has left.
func (t *trees) allowLargePools(until int64) {
	t.proving.Branching = &tree.OnRuns{}
	t.smallPoolsOnly = false
	t.largePoolUntil = until
	t.proving.Retry()
}

// nextTree returns the tree to work on, and the share of the work that the trees should have had.
func (s *search) nextTree() (*tree.Tree, float64) {
	if s.largePoolsAreDue() {
		s.trees.allowLargePools(s.treeWork + s.params.Trees.LargePoolTrial)
	}
	t := &s.trees.bounding
	share := s.boundingShare()
	if s.trees.bounding.Idle(s.lns.Cutoff()) || s.provingIsPromising() {
		t = &s.trees.proving
		share = s.provingShare()
	}
	if s.treesAreOutdone() {
		share = s.params.Trees.Outdone
	}
	return t, s.shareNow(share)
}

// treesAreOutdone reports whether the bound is that of the relaxation by coils, or will be as soon as that has had its turn.
func (s *search) treesAreOutdone() bool {
	hadTrial := s.treeWork > s.params.Trees.CoilTrial/int64(s.components)
	return s.lns.Best.Found() && (s.rootWasCutShort || (hadTrial && s.coilBound >= s.bound))
}

// largePoolsAreDue reports whether only the limit on its pools holds up the proving tree, and a proof is worth lifting it.
func (s *search) largePoolsAreDue() bool {
	params := &s.params.Trees
	cutoff := s.lns.Cutoff()
	if !s.trees.smallPoolsOnly || !s.trees.proving.Blocked(cutoff) {
		return false
	}
	worthTrying := !s.lns.Best.Found() || s.gapIsWithin(params.CloseGap)
	return s.trees.bounding.Idle(cutoff) || (s.treeWork > params.BoundingTrial && worthTrying)
}

// provingIsPromising reports whether the proving tree should have the turn rather than the bounding tree.
func (s *search) provingIsPromising() bool {
	cutoff := s.lns.Cutoff()
	switch {
	case s.trees.proving.Blocked(cutoff) || s.trees.proving.Idle(cutoff):
		return false
	case s.treeWork <= s.params.Trees.ProvingTrial || !s.lns.Best.Found():
		return true
	}
	return s.proofIsNear() && (s.trees.smallPoolsOnly || s.treeWork < s.trees.largePoolUntil)
}

// proofIsNear reports whether the gap is small enough for the proving tree to close. It holds without an incumbent
// too, as the tree may then find one or prove that there is none.
func (s *search) proofIsNear() bool {
	narrowInRolls := s.gap() < s.params.Tree.NarrowGap*s.problem.RollWorth
	return !s.lns.Best.Found() || s.gapIsWithin(s.params.Trees.NearGap) || narrowInRolls
}

func (s *search) provingShare() Share {
	params := &s.params.Trees
	byRuns := s.problem.CountsSettings
	switch {
	case !byRuns && s.lns.HasManyItems():
		return params.ByRollsManyItems
	case !byRuns:
		return params.ByRolls
	case s.lns.HasManyItems():
		return params.ByRunsManyItems
	case s.proofIsNear():
		return params.ByRunsNear
	}
	return params.ByRuns
}

func (s *search) boundingShare() Share {
	params := &s.params.Trees
	onTrial := s.treeWork < params.BoundingTrial
	rising := s.bound > s.trees.progress.earlierBound+params.MinRise*s.problem.SettingWorth
	if onTrial || s.gapIsWithin(params.CloseGap) || (rising && s.gapIsWithin(params.FarGap)) {
		return params.Rising
	}
	return params.Stalled
}

// shareNow returns the leading thread's part of a share, as the neighbourhood search stands.
func (s *search) shareNow(share Share) float64 {
	ofOneThread := share.Base + share.WhenStale*s.lns.Staleness()
	return min(s.params.Trees.MaxShare, float64(s.threads)*ofOneThread)
}

func (s *search) gap() float64 { return s.lns.Best.Cost - s.bound }

// gapIsWithin reports whether the gap is at most the worth of some settings.
func (s *search) gapIsWithin(settings float64) bool {
	return s.gap() <= settings*s.problem.SettingWorth
}
