package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// property says what is wrong with the solving of a batch. A nil optimum means
// that the batch has no plan.
type property func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error

// sample is a number of random batches of one size, for one method.
type sample struct {
	method trim.Method
	size   solvetest.Size
	count  int
}

// ofAuto returns a sample of each size.
func ofAuto(small, eachLarger int) []sample {
	return []sample{
		{trim.Auto, solvetest.Small, small},
		{trim.Auto, solvetest.Long, eachLarger},
		{trim.Auto, solvetest.Mixed, eachLarger},
		{trim.Auto, solvetest.Dense, eachLarger},
		{trim.Auto, solvetest.Books, eachLarger},
		{trim.Auto, solvetest.Shifts, eachLarger},
		{trim.Auto, solvetest.Everything, eachLarger},
		{trim.Auto, solvetest.Materials, eachLarger},
	}
}

func ofAssignment(small int) sample { return sample{trim.Assignment, solvetest.Small, small} }

// Without -thorough, a sample has this many times fewer batches.
const quickDivisor = 4

// forAll stops each sample at its first failure, and prints the smallest batch that fails.
func forAll(t *testing.T, holds property, samples ...sample) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	for _, s := range samples {
		t.Run(string(s.method)+"/"+s.size.Name, func(t *testing.T) {
			check := func(b *trim.Batch) error { return holds(t.Context(), b, solvetest.Optimum(b)) }
			count := s.count * *rounds
			if !*thorough {
				count = (count + quickDivisor - 1) / quickDivisor
			}
			for i := range uint64(count) {
				b := solvetest.Random(s.size, *firstSeed+i)
				b.Method = s.method
				if err := check(b); err != nil {
					t.Errorf("%s: %v", b.ID, err)
					t.Fatal(shrunk(b, err, check))
				}
			}
		})
	}
}

// sound checks every claim of a report or a result against the truth.
func sound(b *trim.Batch, plan *trim.Plan, optimum *trim.Decimal) error {
	switch {
	case optimum == nil && plan.Status.HasPlan():
		return fmt.Errorf("a plan of profit %s, but brute force finds none", plan.Profit)
	case optimum == nil:
		return nil
	case plan.Status == trim.Infeasible:
		return fmt.Errorf("infeasible, but the optimum is %s", optimum)
	case plan.Bound != nil && plan.Bound.Cmp(*optimum) < 0:
		return fmt.Errorf("the bound %s is below the optimum %s", plan.Bound, optimum)
	case plan.RelaxedProfit != nil && *plan.RelaxedProfit < optimum.Float64()-1e-4-1e-9*math.Abs(optimum.Float64()):
		return fmt.Errorf("the relaxed profit %g is below the optimum %s", *plan.RelaxedProfit, optimum)
	case !plan.Status.HasPlan():
		return nil
	case plan.Profit.Cmp(*optimum) > 0, plan.Status == trim.Optimal && !plan.Profit.Equal(*optimum):
		return fmt.Errorf("%s with profit %s, but the optimum is %s", plan.Status, plan.Profit, optimum)
	}
	return trim.Check(b, plan)
}

// noWorse checks that a report gives up nothing of the one before.
func noWorse(before, after *trim.Plan) error {
	if before.Status.HasPlan() && (!after.Status.HasPlan() || after.Profit.Cmp(before.Profit) < 0) {
		return fmt.Errorf("a profit of %s was followed by %s %s", before.Profit, after.Status, after.Profit)
	}
	if before.Bound != nil && after.Status != trim.Infeasible && (after.Bound == nil || after.Bound.Cmp(*before.Bound) > 0) {
		return fmt.Errorf("a bound of %s was followed by %v", before.Bound, after.Bound)
	}
	return nil
}

// solveStrictly turns a dropped plan into an error, so that its batch can be shrunk.
func solveStrictly(ctx context.Context, b *trim.Batch, options solve.Options, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	var first sync.Once
	var dropped error
	options.OnDropped = func(err error) { first.Do(func() { dropped = err }) }
	plan, err := solve.Solve(ctx, b, options, onImprove)
	return plan, errors.Join(err, dropped)
}

// solveSoundly checks each report and the result. It calls onReport after each report.
func solveSoundly(ctx context.Context, b *trim.Batch, optimum *trim.Decimal, options solve.Options, onReport func()) (*trim.Plan, error) {
	var fault error
	last := &trim.Plan{}
	examine := func(plan *trim.Plan) {
		if fault == nil {
			fault = errors.Join(sound(b, plan, optimum), noWorse(last, plan))
		}
		last = plan
	}
	plan, err := solveStrictly(ctx, b, options, func(plan *trim.Plan) {
		examine(plan)
		onReport()
	})
	if err != nil {
		return nil, err
	}
	examine(plan)
	return plan, fault
}

// proves is the property that a solve ends with a proof, and claims nothing false on its way.
func proves(options solve.Options) property {
	return func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		plan, err := solveSoundly(ctx, b, optimum, options, func() {})
		if err == nil && plan.Status != trim.Optimal && plan.Status != trim.Infeasible {
			return fmt.Errorf("%s with profit %s and bound %v: no proof that the optimum is %v", plan.Status, plan.Profit, plan.Bound, optimum)
		}
		return err
	}
}

func TestPropertyProversThatGoFirstClaimNothingFalse(t *testing.T) {
	params := auto.DefaultParams()
	for _, prover := range []*auto.ProverParams{&params.Provers.Coils, &params.Provers.Pool, &params.Provers.Lengths} {
		prover.StartAfter = 0
	}
	params.Provers.WorkPerCoilVariable = 0
	forAll(t, proves(solve.Options{TimeLimit: time.Minute, Params: params, Unexplained: true}), ofAuto(60, 60)...)
}
