package auto

import (
	"math"
	"slices"
)

// One relaxation takes milliseconds for few items, and seconds for many.
const fewItems, manyItems = 60, 250

// guess pits a quick solution against a quick bound, which settles many easy problems.
func (s *search) guess() {
	w := s.walker
	if w.root.shortfall() == 0 {
		w.adopt(nil)
	}
	w.adopt(s.greedy(w.root))
	if n := w.root.child(); n.tighten(w.cutoff()) {
		s.bound = n.lagrangian(n.prices)
	} else {
		s.bound = math.Inf(1)
	}
}

// mend tries to complete a guess that left pieces over, unless a dive from the
// relaxation would be quicker.
func (s *search) mend() {
	w := s.walker
	if len(w.root.items) <= fewItems && w.shortfall > 30*float64(w.root.high) {
		return
	}
	attempts, until := 6, s.spent()+100*millisecond
	if len(w.root.items) > manyItems {
		attempts, until = 100, s.spent()+5000*millisecond // the relaxation will not come soon
	}
	for ; attempts > 0 && !s.past(until) && !w.solved() && len(w.partial) > 0 && s.bound < w.cutoff(); attempts-- {
		s.finish(w)
	}
}

// relaxRoot solves the relaxation of the whole model on HiGHS and plants the
// tree. It returns the relaxation's cost, and whether that was reached.
func (s *search) relaxRoot() (float64, bool) {
	w, start := s.walker, s.spent()
	n := w.root.child()
	n.depth = 0
	for _, run := range slices.Concat(w.best, w.partial) {
		n.columns = append(n.columns, n.columnOf(run))
	}
	if n.wholeRuns && n.live() > manyItems {
		s.tree.push(n) // the walker has the better use for the first seconds
		return 0, false
	}
	// A cutoff ends column generation early, which only a large model needs.
	cutoff, how := w.root.ceiling(), rigour{exact: true, highs: true, until: start + 3000*millisecond}
	if n.live() > fewItems {
		cutoff = w.cutoff()
		how.exact, how.tolerance = n.live() <= manyItems, w.root.rollUnit/400
	}
	open := s.relax(n, cutoff, how)
	s.bound = max(s.bound, n.bound)
	if !open {
		return 0, false
	}
	reached := n.state == solved && n.outlook-n.bound < 1e-6*n.unit()
	w.root.prices, w.root.columns = n.prices.clone(), n.columns
	if w.solved() || len(w.root.items) <= manyItems {
		w.partial = nil // a dive from the relaxation is the better start
	}
	const mostPieces = 100 // on a roll; each count adds run lengths to price
	if n.setup > 0 && n.live() <= steerableItems && n.high <= mostPieces*n.model.items[len(n.items)-1].size {
		s.coarse.totalsOnly = true
		s.coarse.push(n.child())
	}
	if n.live() > manyItems {
		s.treeWork, w.finishWork = s.spent()-start, s.spent()-start
		s.roundDown(n)
	}
	if !how.exact || n.cutShort || n.state != solved {
		n.state = fresh
	}
	s.tree.push(n)
	return min(n.outlook, w.bestCost), reached // the empty plan lies outside the model
}

// roundDown cuts the whole rolls of a relaxation and fills the rest greedily.
// With many items that loses little, and a dive would take long.
func (s *search) roundDown(n *node) {
	if n.state != solved {
		return
	}
	var whole move
	for _, c := range n.columns {
		if c.run = int32(c.value*float64(c.run) + wholeTolerance); c.run > 0 {
			whole = append(whole, c)
		}
	}
	rest := n.apply(whole)
	if rest == nil || len(rest.pending) > 0 {
		return
	}
	for i, want := range n.items { // the relaxation has chosen the quantities
		planned := want.need + int(want.surplus) - (want.room - rest.items[i].room)
		rest.require(int32(i), min(planned, rest.items[i].room))
	}
	runs, _ := rest.runs()
	w := s.walker
	before := w.bestCost
	w.adopt(append(runs, s.greedy(rest)...).Merged())
	for until := s.spent() + 2000*millisecond; w.bestCost == before && w.partial != nil && !s.past(until); {
		s.finish(w)
	}
}
