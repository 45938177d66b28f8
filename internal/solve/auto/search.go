package auto

import "math"

// search solves one model by turns: a walker finds solutions, and a tree raises
// the bound until it meets the best of them.
type search struct {
	*searcher
	walker *walker
	tree   tree
	coarse tree    // raises the bound where no proof is in sight
	bound  float64 // no solution under the walker's cutoff costs less

	squeezer *walker // works towards a limit on the settings that no solution meets yet
	company  bool    // other threads are walking

	treeWork, walkWork int64
}

func newSearch(s *searcher, root *node) *search {
	if root.prices == nil {
		root.prices = root.materialPrices()
	}
	return &search{searcher: s, walker: newWalker(root), bound: math.Inf(-1)}
}

// step gives one slice of work to the walker or to the tree.
func (s *search) step() {
	w, start := s.walker, s.spent()
	t, share := s.nextTree()
	if t.idle(w.cutoff()) || float64(s.treeWork) >= share*float64(s.treeWork+s.walkWork) {
		s.improve()
		s.walkWork += s.spent() - start
		return
	}
	g := &goal{cutoff: w.cutoff(), until: start + s.slice()}
	s.grow(t, g)
	s.treeWork += s.spent() - start
	if g.found {
		w.adopt(g.solution.Merged())
	}
	s.bound = max(s.bound, t.bound(g.cutoff))
}

// slice is the work of one turn: short at first, so that easy problems end soon.
func (s *search) slice() int64 { return min(max(s.spent()/8, millisecond), 50*millisecond) }

// nextTree returns the tree to work on, and the share of the work that trees
// should have had: more as the walker stops finding anything, and much more
// when a proof is within reach.
func (s *search) nextTree() (*tree, float64) {
	w := s.walker
	m, gap := w.root.model, w.bestCost-s.bound
	stale := float64(w.steps-w.lastGain) / float64(w.steps+20)
	near := !m.wholeRuns || !w.solved() || gap <= 3*m.grain || gap < 0.15*m.rollUnit
	t := &s.tree
	// The first slices show whether whole totals bring a proof near.
	if !s.coarse.idle(w.cutoff()) && s.treeWork > 30*millisecond && (!near || t.idle(w.cutoff())) {
		t = &s.coarse
	}
	switch {
	case s.company:
		return t, 0.4 + 0.55*stale
	case len(m.items) > manyItems:
		return t, 0.3
	case !m.wholeRuns:
		return t, 0.5 + 0.3*stale
	case near:
		return t, 0.3 + 0.55*stale
	}
	return t, 0.15 + 0.15*stale*stale
}

// improve walks for one slice.
func (s *search) improve() {
	w := s.walker
	s.walk(w, s.spent()+s.slice())
	if !w.solved() && w.root.settings.hi != unlimited {
		s.squeeze()
	}
}
