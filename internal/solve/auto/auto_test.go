package auto

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// solveUntil solves until there is a proof or a plan that is enough.
func solveUntil(t *testing.T, b *trim.Batch, enough func(*trim.Plan) bool) *trim.Plan {
	t.Helper()
	solvetest.LoadHiGHS(t)
	ctx, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	defer stop()
	p := method.New(b)
	tracker := method.NewTracker(p, func(plan *trim.Plan) {
		if plan.Status.HasPlan() && enough(plan) {
			stop()
		}
	})
	Solve(ctx, p, tracker, Options{})
	return tracker.Result()
}

func never(*trim.Plan) bool { return false }

func TestBatchesThatNeedOneKindOfBranchAreProved(t *testing.T) {
	for name, c := range map[string]struct{ batch, profit string }{
		"the pieces fill part of one more roll": {
			`{"stock": [{"width": 115, "min_used": 75, "cost": 70}], "orders": [{"width": 40, "min": 2, "max": 5, "price": 60}]}`, "100",
		},
		"a setting also fits a stock that has run out": {
			`{"stock": [{"width": 114, "cost": 73, "available": 0}, {"width": 93, "cost": 124}], "change_cost": 38, "trim_cost": 1.02, "orders":
			[{"width": 36, "min": 7}, {"width": 15, "min": 9, "max": 12}, {"width": 42, "min": 1}, {"width": 20, "min": 8}]}`, "-976.64",
		},
		"the best plans differ in the seventh place": {
			`{"stock": [{"width": 110.000002, "min_used": 95.000002}], "trim_cost": 0.52,
			"orders": [{"width": 35, "min": 3, "max": 5}, {"width": 70.000001, "min": 2, "max": 3}]}`, "-337.80000756",
		},
		"a material with a shared width can fill no roll": {
			`{"stock": [{"id": "a", "width": 85, "min_used": 80, "available": 1}, {"id": "b", "width": 85, "min_used": 80, "available": 3}],
			"orders": [{"width": 15, "min": 2, "stock": ["a"], "shortfall_cost": 10}, {"width": 15, "min": 2, "stock": ["b"], "shortfall_cost": 30}],
			"change_cost": 60}`, "-80",
		},
		"two widths cannot share a roll": {
			`{"stock": [{"width": 98, "cost": 125.55}], "max_widths_per_pattern": 1, "orders": [{"width": 8, "min": 17, "price": 8.25},
			{"width": 8, "min": 12, "max": 16, "price": 13.59}, {"width": 9, "min": 9, "max": 16, "price": 4.25, "discount": 8.9},
			{"width": 9, "min": 18, "max": 24, "price": 12.24, "discount": 2.64}]}`, "-108.24",
		},
		"one setting must be cut from two stocks": {
			`{"stock": [{"width": 100, "cost": 1, "available": 2}, {"width": 100, "cost": 2}], "min_run": 5, "max_settings": 1,
			"orders": [{"width": 50, "min": 10}]}`, "-8",
		},
	} {
		plan := solveUntil(t, solvetest.Batch(t, c.batch), never)
		if plan.Status != trim.Optimal || plan.Profit.String() != c.profit {
			t.Errorf("%s: %s at %s, want optimal at %s", name, plan.Status, plan.Profit, c.profit)
		}
	}
}

func TestAnOddCountOfPiecesAtTwoARollIsProvedInfeasible(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 91, "min_used": 33, "max_pieces": 2}], "orders": [{"width": 28, "min": 5},
		{"width": 27, "min": 3}, {"width": 19, "min": 5}, {"width": 21, "min": 9}, {"width": 15, "min": 5}]}`)
	if plan := solveUntil(t, b, never); plan.Status != trim.Infeasible || plan.Nodes > 1000 {
		t.Errorf("%s after %d nodes", plan.Status, plan.Nodes)
	}
}

func TestWorkDoesNotGrowWithQuantities(t *testing.T) {
	for _, times := range []int{20, 1000, 100_000} {
		b := solvetest.Cases(t, "paper/example-2.json")[0].Batch
		for i := range b.Orders {
			b.Orders[i].Min = times * b.Orders[i].Min
			b.Orders[i].Max = times * b.Orders[i].Max
		}
		plan := solveUntil(t, b, never)
		if want := trim.NewDecimal(2630, 0).Times(times); plan.Status != trim.Optimal || !plan.Profit.Equal(want) || plan.Nodes > 100 {
			t.Errorf("× %d: %s at %s after %d nodes, want optimal at %s", times, plan.Status, plan.Profit, plan.Nodes, want)
		}
	}
}

func TestFreeChangesAreStillKeptFew(t *testing.T) {
	b := solvetest.Cases(t, "paper/example-5-x20.json")[0].Batch
	p := method.New(b)
	solvetest.LoadHiGHS(t)
	tracker := method.NewTracker(p, nil)
	optimise(t.Context(), p, tracker, Options{Params: DefaultParams()})
	before := tracker.Result()
	after := solveUntil(t, b, never)
	if !after.Profit.Equal(before.Profit) || after.Status != trim.Optimal || after.Changes >= before.Changes {
		t.Errorf("%d changes at %s became %d at %s", before.Changes, before.Profit, after.Changes, after.Profit)
	}
}

func TestATightLimitOnSettingsIsMet(t *testing.T) {
	b := solvetest.Cases(t, "mill/machine-1.json")[0].Batch
	b.ChangeCost = trim.Decimal{}
	b.MaxSettings = 15
	if plan := solveUntil(t, b, func(*trim.Plan) bool { return true }); !plan.Status.HasPlan() || plan.Changes >= b.MaxSettings {
		t.Errorf("%s with %d changes", plan.Status, plan.Changes)
	}
}

func TestHundredsOfWidthsWithAChangeCostStartNearTheBound(t *testing.T) {
	var orders []string
	random := rand.New(rand.NewPCG(1, 0))
	for _, width := range random.Perm(1900)[:2*DefaultParams().Root.ManyItems] {
		least := 5 + random.IntN(25)
		most := least + 1 + least/10
		price := (400 + width) * 2 / 3
		orders = append(orders, fmt.Sprintf(`{"width": %d, "min": %d, "max": %d, "price": %d}`, 400+width, least, most, price))
	}
	b := solvetest.Batch(t, `{"stock": [{"width": 5600, "max_pieces": 9, "cost": 2900}], "change_cost": 150,
		"orders": [`+strings.Join(orders, ",")+`]}`)
	if plan := solveUntil(t, b, func(plan *trim.Plan) bool { return plan.Gap != nil }); *plan.Gap > 0.03 {
		t.Errorf("the first plan earns %s, and the bound is %s", plan.Profit, plan.Bound)
	}
}

func TestHundredsOfWidthsWithATightEngagementGetAPlanNearTheBound(t *testing.T) {
	var orders []string
	random := rand.New(rand.NewPCG(1, 0))
	for _, width := range random.Perm(2300)[:DefaultParams().Root.ManyItems+20] {
		orders = append(orders, fmt.Sprintf(`{"width": %d, "min": %d}`, 200+width, 1+random.IntN(3)))
	}
	b := solvetest.Batch(t, `{"stock": [{"width": 6000, "min_used": 5900, "max_pieces": 6}], "orders": [`+strings.Join(orders, ",")+`]}`)
	near := func(plan *trim.Plan) bool { return plan.Gap != nil && *plan.Gap < 0.01 }
	if plan := solveUntil(t, b, near); !near(plan) {
		t.Errorf("%s at %s, bound %v", plan.Status, plan.Profit, plan.Bound)
	}
}

func TestALimitOnWorkGivesOnePlanForEachSeed(t *testing.T) {
	solvetest.LoadHiGHS(t)
	profit := func(seed uint64) string {
		params := DefaultParams()
		params.Seed = seed
		params.WorkLimit = 100 * effort.Millisecond
		p := method.New(solvetest.Cases(t, "mill/film-1.json")[0].Batch)
		tracker := method.NewTracker(p, nil)
		optimise(t.Context(), p, tracker, Options{Params: params})
		return tracker.Result().Profit.String()
	}
	first := profit(1)
	again := profit(1)
	other := profit(2)
	if again != first || other == first {
		t.Errorf("one seed earns %s and %s, and another %s", first, again, other)
	}
}
