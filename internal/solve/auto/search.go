package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// Amounts of work, in the searcher's units.
const (
	millisecond   = 1_000_000
	shortestSlice = millisecond
	longestSlice  = 50 * millisecond
)

// manyItems is the size beyond which one relaxation takes seconds.
const manyItems = 250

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

// mend tries briefly to complete a guess that left pieces over.
func (s *search) mend() {
	w := s.walker
	attempts, until := 6, s.spent()+100*millisecond
	if len(w.root.items) > manyItems {
		attempts, until = 100, s.spent()+5000*millisecond // the relaxation will not come soon
	}
	for ; attempts > 0 && !s.exhausted(&goal{until: until}) && !w.solved() && len(w.partial) > 0 && s.bound < w.cutoff(); attempts-- {
		s.finish(w)
	}
}

// relaxRoot solves the relaxation of the whole model on HiGHS and plants the
// tree. It returns the relaxation's cost, and whether that was reached.
func (s *search) relaxRoot() (float64, bool) {
	w, start := s.walker, s.spent()
	n := w.root.child()
	n.depth = 0
	for _, run := range append(w.best[:len(w.best):len(w.best)], w.partial...) {
		n.columns = append(n.columns, n.columnOf(run))
	}
	if n.wholeRuns && n.live() > manyItems {
		s.tree.push(n) // the walker has the better use for the first seconds
		return 0, false
	}
	// A cutoff would end column generation early, and round the settings.
	cutoff, how := w.root.ceiling(), rigour{exact: true, highs: tune.highs > 0, until: start + 3000*millisecond}
	if large := n.live() > 60; large {
		cutoff = w.cutoff()
		how.exact, how.tolerance = n.live() <= manyItems, w.root.rollUnit/400
	}
	open := s.relax(n, cutoff, how)
	s.bound = max(s.bound, n.bound)
	debugf("root %.4f work %.3f rolls %.3f K %.2f", -n.bound, float64(s.spent())/1e9, n.rolls.value, n.settings.value)
	reached := open && n.state == solved && n.outlook-n.bound < 1e-6*n.unit()
	if !open {
		return 0, false
	}
	w.root.prices, w.root.columns = n.prices.clone(), n.columns
	if w.solved() {
		w.partial = nil // it was made under no cutoff
	}
	if n.setup > 0 && n.live() <= steerableItems && n.high/n.model.items[len(n.items)-1].size <= 100 {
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
	for until := s.spent() + 2000*millisecond; w.bestCost == before && w.partial != nil && !s.exhausted(&goal{until: until}); {
		s.finish(w)
	}
}

// ignoreSettings starts from the problem in which settings are free, where
// they weigh little beside a roll. That search is far better at saving the last
// roll, and its bound holds here too.
func (s *search) ignoreSettings(p *method.Problem) {
	const effort = 300 * millisecond
	m := s.walker.root.model
	if !m.wholeRuns || m.minRun > 1 || m.setup*float64(len(m.items)) > m.rollUnit/2 {
		return
	}
	free := *p
	free.ChangeCost, free.MaxSettings = 0, unlimited
	loose := newSearch(s.searcher, newModel(&free))
	loose.guess()
	loose.relaxRoot()
	for until := s.spent() + effort; s.spent() < until && s.ctx.Err() == nil && loose.bound < loose.walker.cutoff(); {
		loose.step()
	}
	if loose.walker.solved() {
		s.walker.adopt(s.fewerSettings(p, loose.walker.best))
		s.bound = max(s.bound, min(loose.bound, loose.walker.bestCost-m.noise))
	}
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

func (s *search) slice() int64 { return min(max(s.spent()/8, shortestSlice), longestSlice) }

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
		return t, tune.share + 0.3*stale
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

// squeeze looks for a first solution within a limit on the settings. Dives
// under the limit mostly run out of settings, so it lifts the limit and makes
// settings ever dearer until a solution has few enough.
func (s *search) squeeze() {
	const dearer = 3
	root, m := s.walker.root.child(), *s.walker.root.model
	m.setup = m.grain
	var runs method.Solution
	// Once a setting is dearer than all the rolls, it starts again.
	if last := s.squeezer; last != nil && last.root.setup < 10*(m.grain+m.perSize*root.shortfall()) {
		m.setup, runs = dearer*last.root.setup, last.current
		if !last.solved() {
			runs = last.partial
		}
	}
	m.grain = m.setup
	root.model, root.cost, root.settings.hi = &m, -m.setup, unlimited
	root.prices = root.materialPrices()
	if runs == nil {
		runs = s.greedy(root)
	}
	s.squeezer = newWalker(root)
	s.squeezer.adopt(runs)
	for until := s.spent() + 3*s.slice(); s.spent() < until && s.ctx.Err() == nil && !s.walker.solved(); {
		if s.walk(s.squeezer, until); s.squeezer.solved() {
			s.walker.adopt(s.squeezer.current)
		}
	}
	if whole := s.walker.root; s.walker.solved() {
		whole.grain = max(whole.grain, m.setup/8)
	}
}

// fewerSettings returns a solution that makes the same pieces from no more
// rolls of each stock, with as few settings as a short walk can find.
func (s *searcher) fewerSettings(p *method.Problem, runs method.Solution) method.Solution {
	settings := len(bySetting(runs))
	if settings < 2 {
		return runs
	}
	same := *p
	same.ChangeCost, same.MaxSettings, same.Step = 1, unlimited, trim.NewDecimal(1, 0)
	same.Items, same.Stocks = nil, nil
	for _, item := range p.Items {
		item.Min, item.Max, item.Tiers = 0, 0, nil
		same.Items = append(same.Items, item)
	}
	for _, stock := range p.Stocks {
		stock.Cost, stock.Available = 0, 0
		same.Stocks = append(same.Stocks, stock)
	}
	for _, run := range runs {
		same.Stocks[run.Stock].Available += run.Rolls
		for _, cut := range run.Setting {
			item := &same.Items[cut.Item]
			item.Min += run.Rolls * int(cut.Count)
			item.Max = item.Min
		}
	}
	w := newSearch(s, newModel(&same)).walker
	w.adopt(runs)
	until := s.spent() + int64(min(20+settings, 50))*millisecond
	for w.brief = true; s.spent() < until && s.ctx.Err() == nil && w.steps-w.lastGain < 4*len(w.best); {
		w.steps++
		s.vary(w)
	}
	return w.best
}
