// Package auto is the default method: branch and price for the bound and the
// proof, and beside it a large-neighbourhood search for plans. Its packages use
// each other one way:
//
//	model → pricing → master → tree
//	                         → greedy, dive, beam, anneal → lns
//
// Package method defines the items, sources and costs. Package model defines the two formulations: by rolls, where a
// column is one raw roll, and by runs, where it is a setting of the knives with its run length. Every search minimises
// cost, and counts its work on an effort.Meter. docs/solver.md follows one batch through them.
package auto

import (
	"context"
	"sync"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/method"
)

// Options say how to search.
type Options struct {
	Threads int     // 0 means 1
	Params  *Params // nil means DefaultParams
}

// Solve searches until the tracker is done, the context ends or the work is spent.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker, options Options) {
	options.Threads = max(1, options.Threads)
	if options.Params == nil {
		options.Params = DefaultParams()
	}
	p, tracker, goOn := startHuge(ctx, p, tracker, options.Params)
	if !goOn {
		return
	}
	if p.Batch.Alternatives == 0 {
		solveOnePlan(ctx, p, tracker, options)
		return
	}
	mainTime, cancel := shareOfTime(ctx, options.Params.Alternatives.MainShare)
	defer cancel()
	solveOnePlan(mainTime, p, tracker, options)
	if _, _, found := tracker.Best(); !found && !tracker.Done() && ctx.Err() == nil {
		solveOnePlan(ctx, p, tracker, options) // there is nothing yet to be an alternative to
	}
	findAlternatives(ctx, p, tracker, options)
}

// solveOnePlan looks for the best profit, and then breaks ties between the plans that earn it.
func solveOnePlan(ctx context.Context, p *method.Problem, tracker *method.Tracker, options Options) {
	if p.Infeasible {
		tracker.Exhausted()
		return
	}
	ties := newTieBreaker(p, options.Params)
	beforeTies, cancel := ties.reserveTime(ctx)
	defer cancel()
	optimise(beforeTies, p, tracker, options)
	ties.run(ctx, tracker)
}

// optimise searches each component by itself. If all are solved and yet the whole is not proved, because they might
// save a change between them, it goes on with the whole. So it does if a limit that they share binds.
func optimise(ctx context.Context, p *method.Problem, tracker *method.Tracker, options Options) {
	work := int64(0)
	for _, division := range []*method.Division{p.Divide(), p.Undivided()} {
		leader := newThread(ctx, p, division, tracker, options.Params, 0)
		if limit := options.Params.WorkLimit; limit > 0 {
			leader.solver.Meter.LimitTo(limit - work)
		}
		lead(leader, options.Threads)
		leader.finish()
		work += leader.solver.Meter.Work
		if leader.proved() || !leader.mayGoOn() {
			return
		}
	}
}

// lead runs the leading thread, which has the trees and the provers, and beside it helpers that only look for plans.
func lead(leader *thread, threads int) {
	if !leader.solveRoots() {
		return
	}
	whileLeading, stopHelpers := context.WithCancel(leader.solver.Meter.Ctx)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer stopHelpers()
	// On a huge problem each helper takes tenths of a second to set up.
	for number := 1; number < threads && leader.mayGoOn(); number++ {
		helper := newThread(whileLeading, leader.problem, leader.division, leader.tracker, leader.params, uint64(number))
		helper.join(leader)
		helpers.Go(func() {
			defer helper.finish()
			for helper.exchange() {
				helper.nextSearch().improve()
			}
		})
	}
	for leader.exchange() {
		leader.nextSearch().step()
	}
}

// newSolver returns a solver with a meter of its own, which draws from one stream of random numbers.
func newSolver(ctx context.Context, params *Params, stream uint64) *master.Solver {
	return master.NewSolver(effort.New(ctx, stream, params.Seed), params.Master)
}

// shareOfTime returns a context that ends after a share of the time that is left.
func shareOfTime(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}
