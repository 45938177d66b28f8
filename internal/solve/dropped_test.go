package solve_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// blindTheSolvers gives both methods a bug until the test ends: they know no rule that counts on a pattern.
func blindTheSolvers(t *testing.T) {
	t.Helper()
	known := method.Resources
	t.Cleanup(func() { method.Resources = known })
	for r := range method.Resources {
		method.Resources[r].Range = func(*trim.Machine, *trim.Stock) (int, int) { return 0, method.Unlimited }
	}
}

// Such a solver prunes against plans that fail the check. It must still end without an
// error, with a valid plan or none, and with no claim that brute force refutes.
func TestPropertyClaimsHoldWhenPlansAreDropped(t *testing.T) {
	blindTheSolvers(t)
	withDrops := map[trim.Method]int{}
	plannedAllTheSame := map[trim.Method]int{}
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		var dropped atomic.Bool
		options := limitedByWork(5)
		options.OnDropped = func(error) { dropped.Store(true) }
		plan, err := solve.Solve(ctx, b, options, nil)
		if err != nil {
			return err
		}
		if dropped.Load() {
			withDrops[b.Method]++
			if plan.Status.HasPlan() {
				plannedAllTheSame[b.Method]++
			}
		}
		return sound(b, plan, optimum)
	}, append(ofAuto(100, 20), ofAssignment(60))...)
	t.Logf("batches with drops: %v; with a plan all the same: %v", withDrops, plannedAllTheSame)
	if withDrops[trim.Assignment] == 0 || plannedAllTheSame[trim.Auto] == 0 {
		t.Error("too few plans were dropped to show anything")
	}
}
