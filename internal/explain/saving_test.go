package explain_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func optimize(ctx context.Context, b *trim.Batch, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	if err := b.Validate(); err != nil {
		panic(err)
	}
	return solve.Solve(ctx, b, solve.Options{KeepOrder: true, Unexplained: true}, onImprove)
}

func bestPlan(t *testing.T, b *trim.Batch) *trim.Plan {
	t.Helper()
	plan, err := optimize(ample(t), b, nil)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestSavings(t *testing.T) {
	const jumbo = `"stock": [{"id": "S", "width": 2000, "cost": 1000}], `
	const wide = `"orders": [{"id": "A", "width": 1230, "min": 4}]`
	for batch, want := range map[string][]string{
		jumbo + wide: {"1078: keeping strips of 770 mm or more as remnants (remnant.min_width 770, remnant.worth 0.7)"},
		jumbo + wide + `, "remnant": {"min_width": 800, "worth": 0.5}`: {
			"770: keeping strips of 770 mm or more as remnants (remnant.min_width 770 instead of 800)",
		},
		jumbo + wide + `, "locked": [{"rolls": 3, "pieces": [{"order": "A"}]}]`: {
			"269.5: keeping strips of 770 mm or more as remnants (remnant.min_width 770, remnant.worth 0.7)",
		},
		jumbo + wide + `, "remnant": {"min_width": 700, "worth": 0.5}`: nil,
		jumbo + `"orders": [{"width": 950, "min": 8}]`:                 nil,
		`"stock": [{"id": "S", "width": 2000, "cost": 1000, "max_pieces": 4}], "orders": [{"width": 400, "min": 20}]`: {
			"1000: one more piece across a roll of stock S (max_pieces 5 instead of 4)",
			"120: keeping strips of 400 mm or more as remnants (remnant.min_width 400, remnant.worth 0.7)",
		},
		`"stock": [{"id": "cheap", "width": 1000, "cost": 10, "available": 1}, {"id": "dear", "width": 1000, "cost": 30}],
			"orders": [{"width": 1000, "min": 3}]`: {"40: 2 more of stock cheap (available 3 instead of 1)"},
	} {
		b := solvetest.Batch(t, "{"+batch+"}")
		plan := bestPlan(t, b)
		var got []string
		for _, saving := range explain.Savings(ample(t), b, plan, optimize) {
			got = append(got, fmt.Sprintf("%s: %s", saving.Plan.Profit.Sub(plan.Profit), saving.Change))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s\n%s", batch, diff)
		}
	}
}

// The plan in hand shows what its strips are worth, so that tip does not depend on the machine's speed.
func TestAStripIsFoundWithNoTimeToSearch(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 2000}], "orders": [{"width": 1230, "min": 4}, {"width": 990, "min": 6}]}`)
	plan := bestPlan(t, b)
	plan.Seconds = 30 // all of its limit
	ctx, cancel := context.WithTimeout(t.Context(), explain.SpareTime(plan, 30*time.Second))
	defer cancel()
	savings := explain.Savings(ctx, b, plan, func(context.Context, *trim.Batch, func(*trim.Plan)) (*trim.Plan, error) {
		t.Error("a search has begun after the time limit")
		return plan, nil
	})
	if len(savings) != 1 || savings[0].Plan.RemnantValue.String() != "2156" {
		t.Errorf("got %+v", savings)
	}
}

func TestEachSavingIsRealAndLeavesTheOrdersAlone(t *testing.T) {
	offered := 0
	for seed := range uint64(60) {
		b := solvetest.Random([]solvetest.Size{solvetest.Small, solvetest.Books, solvetest.Shifts}[seed%3], seed)
		before := string(b.Canonical())
		plan := bestPlan(t, b)
		for _, saving := range explain.Savings(ample(t), b, plan, optimize) {
			offered++
			if err := trim.Check(saving.Batch, saving.Plan); err != nil || saving.Plan.Profit.Cmp(*plan.Bound) <= 0 {
				t.Errorf("%s: %s earns %s under a bound of %s (%v)", before, saving.Change, saving.Plan.Profit, plan.Bound, err)
			}
			for i, order := range saving.Batch.Orders {
				if order.Min != b.Orders[i].Min || order.Max != b.Orders[i].Max || len(saving.Batch.Locked) != len(b.Locked) {
					t.Errorf("%s: %s changes a quantity or a lock", before, saving.Change)
				}
			}
		}
		if string(b.Canonical()) != before {
			t.Errorf("%s was changed", before)
		}
	}
	if offered == 0 {
		t.Error("no saving was offered")
	}
}
