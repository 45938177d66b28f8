package auto

import (
	"context"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// The search for the fewest changes has fewestShare of the alternatives' time. It
	// raises their cost fewestRounds times by fewestGrowth, from fewestStart of a roll.
	fewestShare  = 0.3
	fewestRounds = 4
	fewestGrowth = 4
	fewestStart  = 0.25
	// roundWork ends a round of that search if the time does not.
	roundWork = 1000 * effort.Millisecond
)

// shareOf returns a context that ends after a share of the time that is left.
func shareOf(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
	}
	return ctx, func() {}
}

// findAlternatives solves the problem again under each limit on the changes. A
// large batch first looks for the fewest, so that the limits can spread down to that.
func findAlternatives(ctx context.Context, p *method.Problem, tracker *method.Tracker, threads int) error {
	if _, stepwise := tracker.Limits(); !stepwise {
		early, cancel := shareOf(ctx, fewestShare)
		defer cancel()
		if err := findFewest(early, p, tracker); err != nil {
			return err
		}
	}
	var tried []int
	for ctx.Err() == nil {
		limits, _ := tracker.Limits()
		next := slices.IndexFunc(limits, func(limit int) bool { return !slices.Contains(tried, limit) })
		if next < 0 {
			break
		}
		tried = append(tried, limits[next])
		turn, cancel := shareOf(ctx, 1/float64(p.Batch.Alternatives-next))
		limited, own := tracker.Limited(limits[next])
		err := solve(turn, limited, own, threads)
		cancel()
		if err != nil {
			return err
		}
	}
	return nil
}

func findFewest(ctx context.Context, p *method.Problem, tracker *method.Tracker) error {
	runs, _, _ := tracker.Best()
	// The variants lift max_settings, so this says which of their solutions are plans.
	limits := model.New(p.WithMaxChanges(tracker.Result().Changes))
	cost := max(limits.ChangeCost, fewestStart*limits.CostScale())
	for round := range fewestRounds {
		turn, cancel := shareOf(ctx, 1/float64(fewestRounds-round))
		solver := master.NewSolver(effort.New(turn, uint64(round)), master.DefaultParams())
		s := lns.New(solver, model.New(p.WithChangeCost(cost)), byRuns{}.neighbourhood())
		var err error
		for s.Adopt(runs); err == nil && !s.Solver.Meter.Past(roundWork); {
			s.Walk(roundWork)
			if limits.After(s.Best.Runs).WithinLimits() {
				runs = s.Best.Runs
				err = tracker.Offer(s.Best.Runs)
			}
		}
		solver.Close()
		cancel()
		if err != nil {
			return err
		}
		cost *= fewestGrowth
	}
	return nil
}
