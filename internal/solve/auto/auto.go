// Package auto is the default method: column generation for the bound, dives
// and a large-neighbourhood search for plans, and branching for the proof.
// docs/solver.md explains how the parts fit.
package auto

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/deckle/deckle/internal/solve/method"
)

// Solve searches, on the given number of threads, until the tracker is done or
// the context ends. Where changes are free it then spends a moment on cutting
// the same plan with fewer settings.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	if p.ChangeCost > 0 {
		return optimise(ctx, p, tracker, threads)
	}
	early := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		early, cancel = context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/30, 300*time.Millisecond)))
		defer cancel()
	}
	if err := optimise(early, p, tracker, threads); err != nil {
		return err
	}
	best, _, found := tracker.Best()
	if !found {
		return nil
	}
	s := newSearcher(ctx, 0)
	defer s.close()
	return tracker.Offer(s.fewerSettings(p, best))
}

// optimise runs the search that proves, and beside it threads−1 that only look for plans.
func optimise(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	lead := &reporter{search: newSearch(newSearcher(ctx, 0), newModel(p)), tracker: tracker}
	defer lead.close()
	if !lead.open(p) {
		return lead.err
	}
	helping, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	for k := 1; k < threads; k++ {
		root := newModel(p)
		root.prices = lead.walker.root.prices.clone()
		group.Go(func() error {
			helper := &reporter{search: newSearch(newSearcher(helping, uint64(k)), root), tracker: tracker}
			defer helper.close()
			for helper.exchange() {
				helper.improve()
			}
			return helper.err
		})
	}
	for lead.company = threads > 1; lead.exchange(); {
		lead.step()
	}
	stop()
	if err := group.Wait(); err != nil {
		return err
	}
	return lead.err
}

// reporter ties a search to the tracker.
type reporter struct {
	*search
	tracker *method.Tracker
	err     error
}

// exchange trades plans and bounds with the tracker, and reports whether to go on.
func (r *reporter) exchange() bool {
	w := r.walker
	r.tracker.AddNodes(r.nodes)
	if r.nodes = 0; w.improved && r.err == nil {
		r.err = r.tracker.Offer(w.best)
	}
	if best, gain, found := r.tracker.Best(); found && -gain < w.cutoff() {
		w.adopt(best)
	}
	w.improved = false
	if r.err != nil {
		return false
	}
	if r.bound >= w.cutoff() {
		r.tracker.Exhausted()
	} else {
		r.tracker.Tighten(w.root.noise - r.bound)
	}
	return !r.tracker.Done() && r.ctx.Err() == nil
}

// open takes the first steps, the cheapest first, and reports whether to go on.
func (r *reporter) open(p *method.Problem) bool {
	r.exchange()
	r.guess()
	if r.exchange() {
		r.mend()
	}
	// Users like to see the relaxation, so a small problem gets it even when solved.
	small := len(p.Items) <= 30 && r.spent() < 3*millisecond
	if !r.exchange() && (r.err != nil || !small) {
		return false
	}
	if relaxed, reached := r.relaxRoot(); reached {
		r.tracker.SetRelaxed(-relaxed)
	}
	if !r.exchange() {
		return false
	}
	r.ignoreSettings(p)
	return r.exchange()
}
