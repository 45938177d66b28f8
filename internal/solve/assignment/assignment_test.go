package assignment

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func solved(ctx context.Context, t *testing.T, b *trim.Batch, report func(*trim.Plan)) *trim.Plan {
	t.Helper()
	solvetest.LoadHiGHS(t)
	p := method.New(b)
	tracker := method.NewTracker(p, report)
	if err := Solve(ctx, p, tracker); err != nil {
		t.Fatal(err)
	}
	return tracker.Result()
}

func TestExample2HasThePapersRelaxationAndEveryRow(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan := solved(ctx, t, solvetest.Cases(t, "paper/example-2.json")[0].Batch, func(*trim.Plan) { cancel() })
	// 14 rolls and 9 widths, 6 of them with a surplus. Each roll has five rows.
	want := trim.Size{Rows: 14*5 + 13 + 9, Columns: 14*10 + 6, Integers: 14 * 10}
	if *plan.RelaxedProfit != 2630 || *plan.Model != want {
		t.Errorf("got %g from %+v, want 2630 from %+v", *plan.RelaxedProfit, *plan.Model, want)
	}
}

func TestTheRangeOfRolls(t *testing.T) {
	const orders = `"orders": [{"width": 10, "min": 95, "max": 100}]`
	for batch, want := range map[string][2]int{
		`{"stock": [{"width": 100, "min_used": 80}], ` + orders + `}`:                  {10, 12},
		`{"stock": [{"width": 100, "min_used": 80, "available": 11}], ` + orders + `}`: {10, 11},
		`{"stock": [{"width": 100}], ` + orders + `}`:                                  {10, 17},
		`{"stock": [{"width": 100, "max_pieces": 5}], ` + orders + `}`:                 {19, 50},
		`{"stock": [{"width": 100}], "change_cost": 1, ` + orders + `}`:                {10, 100},
	} {
		if d := dimensionsOf(method.New(solvetest.Batch(t, batch))); [2]int{d.fewestRolls, d.rolls} != want {
			t.Errorf("%s: got %d to %d rolls, want %v", batch, d.fewestRolls, d.rolls, want)
		}
	}
}

func TestAMillionthDecidesWhatFits(t *testing.T) {
	for width, want := range map[string]int{"1866.666666": 1, "1866.666667": 2} {
		b := solvetest.Batch(t, `{"stock": [{"width": 5600}], "orders": [{"width": 1866.666667, "min": 2}, {"width": `+width+`, "min": 1}]}`)
		if plan := solved(t.Context(), t, b, nil); plan.Status != trim.Optimal || plan.Rolls != want {
			t.Errorf("%s: got %s with %d rolls, want %d", width, plan.Status, plan.Rolls, want)
		}
	}
}

func TestATinyDifferenceInMoneyStillCounts(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 1, "cost": 0}], "trim_cost": 0.000001,
		"orders": [{"width": 0.6, "min": 1}, {"width": 0.39, "min": 0, "max": 1}, {"width": 0.38, "min": 0, "max": 1}]}`)
	if plan := solved(t.Context(), t, b, nil); plan.Status != trim.Optimal || plan.Profit.String() != "-0.00000001" {
		t.Errorf("got %s with profit %s", plan.Status, plan.Profit)
	}
}

func TestALargeBatchIsRefusedByName(t *testing.T) {
	p := method.New(solvetest.Cases(t, "field/forty-thousand-pieces.json")[0].Batch)
	err := Solve(t.Context(), p, method.NewTracker(p, nil))
	if _, ok := errors.AsType[*trim.BatchError](err); !ok || !strings.Contains(err.Error(), "assignment: the batch is too large") {
		t.Errorf("got %v", err)
	}
}

func TestAFieldIsModelledOrRefusedByName(t *testing.T) {
	modelled := 0
	for _, c := range solvetest.Cases(t, "books") {
		if err := Refuse(c.Batch); err != nil {
			if !strings.Contains(err.Error(), "this method cannot plan with ") {
				t.Errorf("%s: %v", c.Name, err)
			}
			continue
		}
		modelled++
		if c.Name == "shortfall-3" {
			if plan := solved(t.Context(), t, c.Batch, nil); plan.Status != trim.Optimal || !plan.Profit.Equal(*c.Best) {
				t.Errorf("%s: %s at %s, want optimal at %s", c.Name, plan.Status, plan.Profit, c.Best)
			}
		}
	}
	if modelled != 6 {
		t.Errorf("%d books are modelled, want those with short delivery and those without prices", modelled)
	}
}

func TestTheFewestPiecesAreModelled(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 100}], "min_pieces": 3,
		"orders": [{"width": 50, "min": 2}, {"width": 20, "min": 0, "max": 9}]}`)
	if plan := solved(t.Context(), t, b, nil); plan.Status != trim.Optimal || plan.Rolls != 2 {
		t.Errorf("%s with %d rolls, want 2", plan.Status, plan.Rolls)
	}
}

func TestEveryNameInAWrittenModelIsItsOwn(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Batch(t, `{"stock": [{"width": 100.000001, "min_used": 50, "max_pieces": 4, "available": 9}],
		"orders": [{"width": 30, "min": 4, "max": 6, "price": 40}, {"width": 20, "min": 2}], "change_cost": 1,
		"min_run": 2, "max_settings": 2, "max_widths_per_pattern": 1, "narrow": {"below": 25, "max_per_pattern": 3}}`)
	for _, name := range []string{"model.lp", "model.mps"} {
		path := filepath.Join(t.TempDir(), name)
		if err := Write(b, path); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		// HiGHS drops all the names if two are the same.
		for _, want := range strings.Fields(`n_2_1 y_1_1 z_2 s_1 u_1_1 one_stock_1 availability_1 min_used_1 max_used_1 max_used_digit_1_1
			knives_1 production_1 change_up_1_2 change_down_1_2 symmetry_2 tightening_1 narrow_1 widths_1 min_run_2 settings`) {
			if !strings.Contains(string(text), want) {
				t.Errorf("%s lacks %s", name, want)
			}
		}
	}
	if err := Write(b, filepath.Join(t.TempDir(), "missing", "model.lp")); err == nil {
		t.Errorf("HiGHS %s wrote into a missing folder", highs.Version())
	}
}

func TestADroppedSolutionLeavesHiGHSsBoundButNoProof(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Cases(t, "paper/example-1.json")[0].Batch // HiGHS has solutions long before it proves -1621
	p := method.New(b)
	b.Stock[0].Available = new(0) // only the check knows that it has run out
	dropped := 0
	tracker := method.NewTracker(p, nil)
	tracker.OnDropped = func(error) { dropped++ }
	if err := Solve(t.Context(), p, tracker); err != nil {
		t.Fatal(err)
	}
	plan := tracker.Result()
	claimsProof := plan.Status == trim.Optimal || plan.Status == trim.Infeasible
	if dropped == 0 || claimsProof || plan.Bound.String() != "-1621" {
		t.Errorf("%s with the bound %s after %d dropped solutions", plan.Status, plan.Bound, dropped)
	}
}
