package auto

import (
	"context"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// findAlternatives solves the problem again under each limit on the changes. A
// large batch first looks for the fewest changes, so that the limits can spread down to that.
func findAlternatives(ctx context.Context, p *method.Problem, tracker *method.Tracker, options Options) {
	if _, stepwise := tracker.Limits(); !stepwise && ctx.Err() == nil {
		fewestTime, cancel := shareOfTime(ctx, options.Params.Alternatives.FewestShare)
		findFewestChanges(fewestTime, p, tracker, options.Params)
		cancel()
	}
	var tried []int
	for ctx.Err() == nil {
		limits, _ := tracker.Limits() // they move as plans are found
		next := slices.IndexFunc(limits, func(limit int) bool { return !slices.Contains(tried, limit) })
		if next < 0 {
			return
		}
		tried = append(tried, limits[next])
		ownTime, cancel := shareOfTime(ctx, 1/float64(p.Batch.Alternatives-next))
		limited, ownTracker := tracker.Limited(limits[next])
		solveOnePlan(ownTime, limited, ownTracker, options)
		cancel()
	}
}

// findFewestChanges runs the neighbourhood search with ever dearer changes, and submits the plans that it passes.
func findFewestChanges(ctx context.Context, p *method.Problem, tracker *method.Tracker, params *Params) {
	alternatives := &params.Alternatives
	runs, _, _ := tracker.Best()
	// A variant with another change cost lifts max_settings, so this model says which of its solutions are plans.
	withLimits := model.New(p.WithMaxChanges(tracker.Result().Changes), params.Model)
	changeCost := max(withLimits.ChangeCost, alternatives.FirstCost*withLimits.CostScale())
	// On a huge problem each round takes tenths of a second to set up.
	for round := 0; round < alternatives.Rounds && ctx.Err() == nil; round++ {
		roundTime, cancel := shareOfTime(ctx, 1/float64(alternatives.Rounds-round))
		solver := newSolver(roundTime, params, uint64(round))
		s := lns.New(solver, model.New(p.WithChangeCost(changeCost), params.Model), params.LNS)
		s.Adopt(runs)
		for !solver.Meter.Past(alternatives.RoundWork) {
			s.Improve(alternatives.RoundWork)
			if withLimits.After(s.Best.Runs).WithinLimits() && tracker.Submit(s.Best.Runs) {
				runs = s.Best.Runs
			}
		}
		solver.Close()
		cancel()
		changeCost *= alternatives.CostGrowth
	}
}
