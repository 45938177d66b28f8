package solve_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// unpriced takes the money out of a batch, so that it minimises material and most plans tie.
func unpriced(b *trim.Batch) *trim.Batch {
	c := solvetest.Copy(b)
	c.ChangeCost = trim.Decimal{}
	c.TrimCost = trim.Decimal{}
	for i := range c.Orders {
		c.Orders[i].Price = trim.Decimal{}
		c.Orders[i].Discount = trim.Decimal{}
	}
	return c
}

func TestPropertyAmongEqualProfitsTheLeastTrimWins(t *testing.T) {
	options := forTies()
	if !*thorough {
		// The search waits for a share of this before it gives up, far longer than a small batch needs.
		options.Params = auto.DefaultParams()
		options.Params.Ties.TrimWork /= 10
		options.Params.Ties.MaxSettingsWork = effort.Millisecond
	}
	forAll(t, func(ctx context.Context, b *trim.Batch, _ *trim.Decimal) error {
		b = unpriced(b)
		want := solvetest.Best(b)
		plan, err := solveStrictly(ctx, b, options, nil)
		if err == nil && want != nil && (!plan.Profit.Equal(want.Profit) || math.Abs(plan.TrimPercent-want.TrimPercent) > 1e-3) {
			return fmt.Errorf("profit %s with %g %% trim, want %s with %g %%", plan.Profit, plan.TrimPercent, want.Profit, want.TrimPercent)
		}
		return err
	}, sample{trim.Auto, solvetest.Small, 200}, sample{trim.Auto, solvetest.Books, 100}, sample{trim.Auto, solvetest.Everything, 50})
}

func TestUnpricedBooksUseTheirTolerancesAndFillers(t *testing.T) {
	solvetest.LoadHiGHS(t)
	for name, want := range map[string]float64{"unpriced-1": 9.5547, "unpriced-2": 7.7033, "unpriced-3": 6.2281} {
		plan, err := solve.Solve(t.Context(), solvetest.Cases(t, "books/"+name+".json")[0].Batch, forTies(), nil)
		if err != nil || math.Abs(plan.TrimPercent-want) > 1e-4 {
			t.Errorf("%s: %+v, %v; want %g %% trim", name, plan, err, want)
		}
	}
}

func TestFreeChangesStillGiveTheFewestSettings(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Cases(t, "mill/daily-2.json")[0].Batch
	b.ChangeCost = trim.Decimal{}
	if plan, err := solve.Solve(t.Context(), b, forTies(), nil); err != nil || plan.Status != trim.Optimal || plan.Changes > 9 {
		t.Errorf("%+v, %v; want at most 10 settings", plan, err)
	}
}

// Brute force knows no limit on changes, but with one machine and nothing on its knives that is one on settings.
func TestPropertyAnAlternativeEarnsTheMostThatItsChangesAllow(t *testing.T) {
	offered := 0
	forAll(t, func(ctx context.Context, b *trim.Batch, optimum *trim.Decimal) error {
		asking := *b
		asking.Alternatives = 3
		plan, err := solveSoundly(ctx, &asking, optimum, forProfit(), func() {})
		if err != nil || optimum == nil || len(b.Machines) > 0 || len(b.Locked)+len(b.CurrentSetting) > 0 {
			return err
		}
		before := plan.Changes
		for k := 0; k < asking.Alternatives && before > 0; k++ {
			limited := *b
			limited.MaxSettings = before
			want := solvetest.Optimum(&limited)
			if want == nil && len(plan.Alternatives) == k {
				break
			}
			if want == nil || len(plan.Alternatives) == k || plan.Alternatives[k].Profit.Sub(*want).Float64() < -1e-4 {
				return fmt.Errorf("with under %d changes the best earns %v, but the alternatives are %+v", before, want, plan.Alternatives)
			}
			before = plan.Alternatives[k].Changes
			offered++
		}
		return nil
	}, ofAuto(100, 30)...)
	if offered == 0 {
		t.Error("no batch had an alternative")
	}
}

func TestALargeBatchSpreadsItsAlternatives(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := unpriced(solvetest.Cases(t, "mill/machine-1.json")[0].Batch)
	b.Stock[0].MinUsed = 0
	b.Alternatives = 2
	b.GapLimit = 0.5
	plan, err := solve.Solve(t.Context(), b, limitedByWork(200), nil)
	if err != nil || len(plan.Alternatives) != 2 || plan.Alternatives[1].Changes > plan.Changes-4 {
		t.Errorf("%v; %d changes, then %+v", err, plan.Changes, plan.Alternatives)
	}
}
