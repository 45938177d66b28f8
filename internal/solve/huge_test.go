package solve_test

import (
	"testing"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func solveWith(t *testing.T, b *trim.Batch, params *auto.Params) *trim.Plan {
	t.Helper()
	solvetest.LoadHiGHS(t)
	plan, err := solve.Solve(t.Context(), b, solve.Options{Params: params, Unexplained: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestTheLargestBatchAllowedGetsAPlanNearItsBound(t *testing.T) {
	b := books.Kind{Changes: true, Different: true, MaxRolls: true, Available: 12}.Book(books.Largest, 1)
	b.GapLimit = 0.02
	params := auto.DefaultParams()
	params.WorkLimit = effort.Millisecond
	if plan := solveWith(t, b, params); plan.Gap == nil || *plan.Gap > b.GapLimit {
		t.Errorf("the status is %s, with a profit of %s and a bound of %s", plan.Status, plan.Profit, plan.Bound)
	}
}

func TestAHugeBatchThatLacksStockIsInfeasible(t *testing.T) {
	b := books.Kind{Available: 2, Materials: 5}.Book(books.Size{Orders: 300, Stocks: 200, Machines: 10}, 1)
	for s := 0; s < len(b.Stock); s += 5 { // those of one material
		b.Stock[s].Available = new(1)
	}
	params := auto.DefaultParams()
	params.WorkLimit = effort.Millisecond
	if plan := solveWith(t, b, params); plan.Status != trim.Infeasible {
		t.Errorf("the status is %s", plan.Status)
	}
}

// A search on a core ends with a proof of its own, which must not be taken for one of the batch.
func TestACoreNeverProvesTooMuch(t *testing.T) {
	const seeds = 200
	params := auto.DefaultParams()
	params.WorkLimit = 20 * effort.Millisecond
	params.Alternatives.RoundWork = effort.Millisecond
	params.Huge.Pairs = 0
	params.Huge.CorePairs = 0
	params.Huge.SpareSources = 0
	missed := 0
	for seed := range uint64(seeds) {
		b := solvetest.Random(solvetest.Everything, seed)
		b.Alternatives = int(seed % 2)
		optimum := solvetest.Optimum(b)
		plan := solveWith(t, b, params)
		switch {
		case optimum == nil:
		case plan.Status == trim.Infeasible || plan.Bound == nil || plan.Bound.Cmp(*optimum) < 0:
			t.Fatalf("%s is %s with a bound of %v, but its optimum is %s", b.ID, plan.Status, plan.Bound, optimum)
		case !plan.Profit.Equal(*optimum):
			missed++
		}
	}
	if missed == 0 {
		t.Error("every core had its batch's optimum")
	}
}
