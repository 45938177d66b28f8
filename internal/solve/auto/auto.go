// Package auto is the default method: branch and price for the bound and the
// proof, and beside it a large-neighbourhood search for plans. Its packages use
// each other one way:
//
//	model → pricing → master → tree
//	                         → dive → lns
//
// docs/solver.md explains how they fit.
package auto

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Users like to see the relaxation, so a problem of up to smallItems that was
// solved within smallWork gets it all the same.
const smallItems, smallWork = 30, 3 * effort.Millisecond

// Solve searches, on the given number of threads, until the tracker is done or
// the context ends. Alternatives leave the main plan half of the time.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	if p.Batch.Alternatives == 0 {
		return solve(ctx, p, tracker, threads)
	}
	half, cancel := shareOf(ctx, 0.5)
	defer cancel()
	err := solve(half, p, tracker, threads)
	if _, _, found := tracker.Best(); err == nil && !found && !tracker.Done() {
		err = solve(ctx, p, tracker, threads) // there is nothing yet to be an alternative to
	}
	if err != nil {
		return err
	}
	return findAlternatives(ctx, p, tracker, threads)
}

// solve keeps a moment for breaking ties between plans of equal profit.
func solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	if p.Infeasible {
		tracker.Exhausted()
		return nil
	}
	ties := tiesOf(p)
	early, cancel := ties.reserve(ctx)
	defer cancel()
	if err := optimise(early, p, tracker, threads); err != nil {
		return err
	}
	return ties.settle(ctx, p, tracker)
}

// optimise runs the search that proves, and beside it threads−1 that only look for plans.
func optimise(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	lead := newReporter(ctx, p, tracker, 0)
	defer lead.Close()
	if !lead.open() {
		return lead.err
	}
	helping, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	for k := 1; k < threads; k++ {
		helper := newReporter(helping, p, tracker, uint64(k))
		helper.Root.Prices = lead.Root.Prices.For(helper.Root.Subproblem)
		group.Go(func() error {
			defer helper.Close()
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

func newReporter(ctx context.Context, p *method.Problem, tracker *method.Tracker, seed uint64) *reporter {
	return &reporter{search: newSearch(master.NewSolver(effort.New(ctx, seed+Seed)), model.New(p)), tracker: tracker}
}

var Seed uint64

// exchange trades plans and bounds with the tracker, and reports whether to go on.
func (r *reporter) exchange() bool {
	r.tracker.AddNodes(r.Nodes)
	if r.Nodes = 0; r.Improved && r.err == nil {
		r.err = r.tracker.Offer(r.Best.Runs)
	}
	if best, cost, found := r.tracker.Best(); found && cost < r.Cutoff() {
		r.Adopt(best)
	}
	if r.Improved = false; r.err != nil {
		return false
	}
	if r.closed() {
		r.tracker.Exhausted()
	} else {
		r.tracker.Tighten(r.bound - r.Root.Noise)
	}
	return !r.tracker.Done() && !r.Stopped()
}

// open takes the first steps, the cheapest first, and reports whether to go on.
func (r *reporter) open() bool {
	r.exchange()
	r.guess()
	if r.exchange() {
		r.completeGuess()
	}
	small := len(r.Root.Items) <= smallItems && r.Work < smallWork
	if !r.exchange() && (r.err != nil || !small) {
		return false
	}
	if relaxed, reached := r.relaxRoot(); reached {
		r.tracker.SetRelaxed(relaxed)
	}
	if !r.exchange() {
		return false
	}
	r.startFromFreeChanges()
	return r.exchange()
}
