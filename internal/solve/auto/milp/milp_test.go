package milp

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// ampleWork is more than any programme of a random batch needs.
const ampleWork = 10_000 * effort.Millisecond

func newMeter(t *testing.T) *effort.Meter {
	t.Helper()
	solvetest.LoadHiGHS(t)
	return effort.New(t.Context(), 0, 0)
}

func allItems(p *model.Subproblem) []bool { return slices.Repeat([]bool{true}, len(p.Items)) }

// expectOptimum fails unless a result holds a plan of the optimal cost, and the proof of that.
func expectOptimum(t *testing.T, solved *columntest.Solved, result Result) {
	t.Helper()
	if !result.Found || math.Abs(result.Cost-solved.Cost) > method.Precision || result.Bound < solved.Cost-method.Precision {
		t.Fatalf("%s: a cost of %v and a bound of %v, but the optimum is %v", solved.Name, result.Cost, result.Bound, solved.Cost)
	}
	plan := heuristictest.Plan(t, solved.Problem, result.Runs)
	if cost := solved.Problem.FirmProfit.Sub(plan.Profit).Float64(); math.Abs(cost-result.Cost) > method.Precision {
		t.Fatalf("%s: the plan costs %v, not %v", solved.Name, cost, result.Cost)
	}
}

func TestThePoolOfAllSettingsGivesTheOptimum(t *testing.T) {
	meter := newMeter(t)
	tried := 0
	for solved := range columntest.SolvedProblems(150) {
		root, cutoff := solved.Root()
		if !root.CountsSettings || !root.Tighten(math.Inf(1)) {
			continue
		}
		prices := pricing.NewPrices(root)
		pool := pricing.New(meter, pricing.DefaultParams()).Enumerate(root, prices, root.CostCeiling()+math.Abs(cutoff), 100)
		if pool == nil {
			continue
		}
		tried++
		expectOptimum(t, solved, OverPool(root, pool).Solve(meter, cutoff, ampleWork))
		if result := OverPool(root, pool).Solve(meter, solved.Cost-root.Step-method.Precision, ampleWork); result.Found || !result.Finished {
			t.Fatalf("%s: under the optimum it finds %v", solved.Name, result)
		}
	}
	if tried < 30 {
		t.Errorf("only %d problems were tried", tried)
	}
}

func TestTheRelaxationByCoilsNeverCutsOffTheOptimum(t *testing.T) {
	meter := newMeter(t)
	tight := 0
	for solved := range columntest.SolvedProblems(150) {
		root, cutoff := solved.Root()
		root.Tighten(math.Inf(1))
		result := ByCoils(root, allItems(root)).Solve(meter, cutoff, ampleWork)
		switch {
		case math.IsInf(result.Bound, 1):
			expectOptimum(t, solved, result)
			tight++
		case result.Bound > solved.Cost:
			t.Fatalf("%s: a bound of %v, but the optimum is %v", solved.Name, result.Bound, solved.Cost)
		}
	}
	if tight < 10 {
		t.Errorf("it solves only %d problems outright", tight)
	}
}

func TestTheLengthsOfAnOptimumGiveAnOptimum(t *testing.T) {
	meter := newMeter(t)
	tried := 0
	for solved := range columntest.SolvedProblems(200) {
		root, cutoff := solved.Root()
		if !root.CountsSettings || !root.UnitYields || len(root.Problem.Sources) > 1 || len(root.Opens) > 0 || len(root.Settings) > 1 {
			continue
		}
		runs, known := solved.Runs()
		if !known || len(runs) == 0 || !root.Tighten(math.Inf(1)) {
			continue
		}
		var lengths []int
		for _, run := range runs {
			lengths = append(lengths, run.Rolls)
		}
		tried++
		expectOptimum(t, solved, ForLengths(root, 0, lengths).Solve(meter, cutoff, ampleWork))
	}
	if tried < 15 {
		t.Errorf("only %d problems were tried", tried)
	}
}

// oneCoil has an order that takes one lane of 400 kg, as two would overfill it.
func oneCoil(t *testing.T) *model.Subproblem {
	t.Helper()
	root := model.New(method.New(solvetest.Batch(t, `{"stock": [{"width": 100, "weight_kg": 1000, "available": 1, "cost": 100}],
		"orders": [{"width": 40, "measure": "kg", "min": 600, "max": 700, "price": 1, "shortfall_cost": 0}]}`)), model.DefaultParams())
	root.Tighten(math.Inf(1))
	return root
}

func TestTheDeadlineHoldsWhileHiGHSOverruns(t *testing.T) {
	solvetest.LoadHiGHS(t)
	root := oneCoil(t)
	ctx, deadline := context.WithCancel(t.Context())
	defer deadline()
	returned := make(chan struct{})
	defer close(returned)
	g := ByCoils(root, allItems(root))
	g.runHiGHS = func(ctx context.Context) (highs.Status, error) {
		status, err := g.highs.Run(ctx)
		deadline()
		<-returned // as HiGHS does in a phase in which it never looks at the time
		return status, err
	}

	result := g.Solve(effort.New(ctx, 0, 0), root.CostCeiling(), ampleWork)
	if !result.Found || result.Cost != 100-400 || result.Finished {
		t.Errorf("%+v, want the plan that HiGHS had reported, and no proof", result)
	}
}

func TestAFailureOfHiGHSProvesNothingAndIsNotRepeated(t *testing.T) {
	meter := newMeter(t)
	root := oneCoil(t)
	g := ByCoils(root, allItems(root))
	g.highs.SetInt("no_such_option", 1)
	if result := g.Solve(meter, root.CostCeiling(), ampleWork); !result.Finished || !math.IsInf(result.Bound, -1) {
		t.Errorf("%+v, want it finished and without a bound", result)
	}
}

// The relaxation's lanes do not divide evenly between its two rolls, so it gives no plan. But there is one at that cost.
func TestABoundThatIsTooHighWithinHiGHSsToleranceIsNoProof(t *testing.T) {
	meter := newMeter(t)
	root := model.New(method.New(solvetest.Batch(t, `{"stock": [{"width": 100, "cost": 1000}, {"width": 100, "cost": 1000.01}],
		"orders": [{"width": 45, "min": 3}]}`)), model.DefaultParams())
	root.Tighten(math.Inf(1))
	g := ByCoils(root, allItems(root))
	g.constant += absoluteError / 10 / g.scale
	if result := g.Solve(meter, root.CutoffFor(2000.01), ampleWork); result.Found || result.Bound > 2000 {
		t.Errorf("%+v, want no plan and a bound of 2000 at most", result)
	}
}
