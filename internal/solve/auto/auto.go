// Package auto is the default method: branch and price for the bound and the
// proof, and beside it a large-neighbourhood search for plans. Its packages use
// each other one way:
//
//	model → pricing → master → tree
//	                         → greedy, dive, beam, anneal → lns
//
// docs/solver.md explains how they fit.
package auto

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/deckle/deckle/internal/solve/method"
)

// Params are the tuning.
type Params struct{ WorkLimit int64 }

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params { return &Params{} }

// Options say how to search.
type Options struct {
	Threads int     // 0 means 1
	Params  *Params // nil means DefaultParams
}

// Solve searches, on the given number of threads, until the tracker is done or
// the context ends. Alternatives leave the main plan half of the time.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, options Options) error {
	threads := options.Threads
	if options.Params != nil {
		ctx = context.WithValue(ctx, Params{}, options.Params.WorkLimit)
	}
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
	parts := p.Components()
	lead := newPortfolio(ctx, p, parts, tracker, 0)
	defer lead.solver.Close()
	if limit, _ := ctx.Value(Params{}).(int64); limit > 0 {
		lead.solver.Meter.LimitTo(limit)
	}
	if !lead.open() {
		return lead.finish()
	}
	helping, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	for k := 1; k < threads; k++ {
		helper := newPortfolio(helping, p, parts, tracker, uint64(k))
		for j, s := range helper.searches {
			s.lns.Root.Prices = lead.searches[j].lns.Root.Prices.For(s.lns.Root.Subproblem)
			lead.searches[j].threads = threads
		}
		group.Go(func() error {
			defer helper.solver.Close()
			for helper.exchange() {
				helper.due().improve()
			}
			return helper.finish()
		})
	}
	for lead.exchange() {
		lead.due().step()
	}
	stop()
	return errors.Join(group.Wait(), lead.finish())
}
