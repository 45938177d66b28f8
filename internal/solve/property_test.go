package solve_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// fewOfAssignment is that method's sample for a property that solves each batch
// several times. A MILP takes far longer than a solve by auto.
func fewOfAssignment() sample { return ofAssignment(20) }

func TestPropertyBothMethodsProveWhatBruteForceFinds(t *testing.T) {
	forAll(t, proves(forProfit()), append(ofAuto(1500, 100), ofAssignment(150))...)
}

func TestPropertyTwoThreadsProveTheSame(t *testing.T) {
	options := forProfit()
	options.Threads = 2
	forAll(t, proves(options), ofAuto(50, 20)...)
}

func TestPropertyClaimsHoldWhenStoppedAtAnyReport(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		for stopAt := 0; ; stopAt += 1 + stopAt/2 {
			ctx, cancel := context.WithCancel(ctx)
			reports := 0
			if stopAt == 0 {
				cancel()
			}
			_, err := solveSoundly(ctx, b, optimum, forProfit(), func() {
				reports++
				if reports == stopAt {
					cancel()
				}
			})
			cancel()
			if err != nil {
				return fmt.Errorf("stopped at report %d: %w", stopAt, err)
			}
			if reports < stopAt {
				return nil
			}
		}
	}, append(ofAuto(100, 20), fewOfAssignment())...)
}

// countdown is a context that ends when it has been polled so many times.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	polls  atomic.Int64
}

func (c *countdown) Err() error {
	if c.polls.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Polls fall inside pricing and branching, where no report is made. There is no
// time limit, because a derived context would keep the polls to itself.
func TestPropertyClaimsHoldWhenStoppedAtAnyPoll(t *testing.T) {
	const mostPolls = 5000
	solves := 0
	stopped := 0
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		for polls := int64(1); polls < mostPolls; polls += 1 + polls/3 {
			c := &countdown{}
			c.Context, c.cancel = context.WithCancel(ctx)
			c.polls.Store(polls)
			plan, err := solveSoundly(c, b, optimum, solve.Options{KeepOrder: true, Unexplained: true, Params: briefTies()}, func() {})
			c.cancel()
			if err != nil {
				return fmt.Errorf("stopped at poll %d: %w", polls, err)
			}
			solves++
			if plan.Status == trim.Optimal || plan.Status == trim.Infeasible {
				break
			}
			stopped++
		}
		return nil
	}, ofAuto(200, 40)...)
	if stopped < solves/10 {
		t.Errorf("only %d of %d searches were stopped early", stopped, solves)
	}
}

// A time limit also stops HiGHS inside an LP. Where it falls depends on the
// machine, but the property holds wherever it does.
func TestPropertyClaimsHoldWhenTimeRunsOut(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		for limit := 50 * time.Microsecond; limit < 10*time.Millisecond; limit *= 2 {
			options := forProfit()
			options.TimeLimit = limit
			if _, err := solveSoundly(ctx, b, optimum, options, func() {}); err != nil {
				return fmt.Errorf("with a limit of %s: %w", limit, err)
			}
		}
		return nil
	}, append(ofAuto(20, 15), fewOfAssignment())...)
}

// Tolerances that suit euros must also suit rupiah, and amounts kept in thousands.
func TestPropertyTheOptimumScalesWithTheCurrency(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		for _, rate := range []trim.Decimal{trim.NewDecimal(1, 4), trim.NewDecimal(1_000_003, 0)} {
			converted := inCurrency(b, rate)
			costsMaterial := slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.CostIsMaterial })
			if converted.Validate() != nil || b.Remnant != nil || costsMaterial {
				continue // a cost now has more than six decimals, or does not scale
			}
			want := optimum
			if optimum != nil {
				want = new(optimum.Mul(rate))
			}
			if err := proves(forProfit())(ctx, converted, want); err != nil {
				return fmt.Errorf("with money times %s: %w", rate, err)
			}
		}
		return nil
	}, append(ofAuto(200, 20), fewOfAssignment())...)
}

// inCurrency returns the batch with all its money multiplied by a rate.
func inCurrency(b *trim.Batch, rate trim.Decimal) *trim.Batch {
	c := solvetest.Copy(b)
	for _, f := range solvetest.OptionalFields() {
		for _, owner := range solvetest.Owners(c, f) {
			if f.Type == field.Money && f.Given(owner) {
				field.Set(f, owner, field.Get[trim.Decimal](f, owner).Mul(rate))
			}
		}
	}
	return c
}

func TestPropertyAGapLimitIsKept(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		loose := *b
		loose.GapLimit = 0.1
		plan, err := solveSoundly(ctx, &loose, optimum, forProfit(), func() {})
		if err == nil && optimum != nil && (plan.Gap == nil || *plan.Gap > loose.GapLimit) {
			return fmt.Errorf("%s with profit %s and bound %v is outside the limit", plan.Status, plan.Profit, plan.Bound)
		}
		return err
	}, append(ofAuto(50, 20), fewOfAssignment())...)
}

func TestPropertyTheSameBatchGivesTheSamePlan(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, _ *trim.Decimal) error {
		first, err := solve.Solve(ctx, b, forProfit(), nil)
		second, again := solve.Solve(ctx, b, forProfit(), nil)
		if err := errors.Join(err, again); err != nil {
			return err
		}
		if diff := cmp.Diff(first.Patterns, second.Patterns); diff != "" {
			return errors.New(diff)
		}
		return nil
	}, append(ofAuto(60, 20), fewOfAssignment())...)
}

// The manual plan here is the first that the solver itself finds, so it is valid and often not the best.
func TestPropertyAManualPlanIsAFloorAndNoCeiling(t *testing.T) {
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		var first *trim.Plan
		_, err := solve.Solve(ctx, b, forProfit(), func(plan *trim.Plan) {
			if first == nil && plan.Rolls > 0 {
				first = plan
			}
		})
		if err != nil || first == nil {
			return err
		}
		started := *b
		started.Manual = &trim.Manual{Patterns: first.Patterns}
		hurried, err := solveSoundly(ctx, &started, optimum, solve.Options{TimeLimit: time.Nanosecond, Threads: 1}, func() {})
		if err != nil {
			return err
		}
		first.Bound = nil
		return errors.Join(noWorse(first, hurried), proves(forProfit())(ctx, &started, optimum))
	}, append(ofAuto(60, 20), fewOfAssignment())...)
}
