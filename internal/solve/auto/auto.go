// Package auto is the default method: column generation for the bound, dives
// and a large-neighbourhood search for plans, and branching for the proof.
// docs/solver.md explains how the parts fit.
package auto

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/deckle/deckle/internal/solve/method"
)

// Solve searches until the tracker is done or the context ends.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	s := newSearcher(ctx, 1)
	defer s.sparse.Close()
	root := newModel(p)
	root.prices = root.materialPrices()
	w := newWalker(root)
	t := &tree{listLimit: treeListLimit}
	var err error
	sync := func() bool {
		if w.improved {
			w.improved = false
			err = tracker.Offer(w.best)
			debugf("plan %.2f K=%d work %.3f steps %d", -w.bestCost+p.Firm.Float64(), len(bySetting(w.best)), float64(s.spent())/1e9, w.steps)
		}
		tracker.AddNodes(s.nodes)
		s.nodes = 0
		return err != nil || tracker.Done() || ctx.Err() != nil
	}
	prove := func(bound float64) bool {
		if sync(); bound >= w.cutoff() {
			tracker.Exhausted()
		} else {
			tracker.Tighten(-bound + root.noise)
		}
		return sync()
	}
	if start, _, found := tracker.Best(); found {
		w.adopt(start)
	}
	if root.shortfall() == 0 {
		w.adopt(nil)
	}
	w.adopt(s.greedy(root))
	if !root.tighten(w.cutoff()) {
		prove(math.Inf(1))
		return err
	}
	if prove(root.lagrangian(root.prices)) {
		return err
	}
	relaxed := root.child()
	relaxed.depth = 0
	s.relax(relaxed, w.cutoff(), rigour{exact: true, highs: tune.highs > 0})
	debugf("root %.4f work %.3f rolls %.3f K %.2f", -relaxed.bound+p.Firm.Float64(), float64(s.spent())/1e9, relaxed.rolls.value, relaxed.settings.value)
	if prove(relaxed.bound) {
		return err
	}
	tracker.SetRelaxed(-relaxed.bound)
	root.prices, root.columns = relaxed.prices.clone(), relaxed.columns
	t.push(relaxed)
	w.partial = nil
	s.finish(w)
	var treeWork, walkWork int64
	var treeNodes int64
	defer func() {
		debugf("tree %.2f walk %.2f steps %d treenodes %d open %d parked %d", float64(treeWork)/1e9, float64(walkWork)/1e9, w.steps, treeNodes, len(t.open), len(t.parked))
		for k, st := range w.stats {
			if st[0] > 0 {
				debugf("k=%d n=%d ms=%.3f found=%d better=%d", k, st[0], float64(st[1])/1e6/float64(st[0]), st[2], st[3])
			}
		}
	}()
	for !sync() {
		start := s.spent()
		slice := min(max(start/8, 1e6), 5e7)
		if t.idle(w.cutoff()) || float64(treeWork) > tune.share*float64(treeWork+walkWork) {
			s.walk(w, start+slice)
			walkWork += s.spent() - start
			continue
		}
		g := &goal{cutoff: w.cutoff(), until: start + slice}
		s.grow(t, g)
		treeNodes += s.nodes
		treeWork += s.spent() - start
		if g.found {
			w.adopt(g.solution.Merged())
		}
		prove(t.bound(w.cutoff()))
	}
	return err
}

func newSearcher(ctx context.Context, seed uint64) *searcher {
	return &searcher{ctx: ctx, random: rand.New(rand.NewPCG(seed, uint64(tune.seed)))}
}
