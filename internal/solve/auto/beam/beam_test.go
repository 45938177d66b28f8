package beam

import (
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// search runs one beam on a whole problem. It returns the checked plan and its runs, or nil.
func search(t *testing.T, p *method.Problem, task Task) (*trim.Plan, method.Solution) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	root := model.New(p, model.DefaultParams())
	if !root.CountsSettings || !root.Tighten(math.Inf(1)) {
		return nil, nil
	}
	solver := master.NewSolver(effort.New(t.Context(), 0, 0), master.DefaultParams())
	defer solver.Close()
	task.Restriction, _ = root.Clone().Restrict(slices.Repeat([]bool{true}, len(root.Items)))
	task.Join = method.Solution.Merged
	task.Cutoff = root.CostCeiling()
	if task.Until == 0 {
		task.Until = math.MaxInt64
	}
	if !task.Restriction.Subproblem.Tighten(task.Cutoff) {
		return nil, nil
	}
	runs := New(solver, root, DefaultParams()).Run(task)
	if runs == nil || !root.After(runs).WithinLimits() {
		return nil, nil
	}
	return heuristictest.Plan(t, p, runs), runs
}

func TestTheBeamsPlansPassTheCheckAndMostAreOptimal(t *testing.T) {
	found := 0
	optimal := 0
	sizes := []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	for p := range heuristictest.Problems(600, sizes...) {
		if plan, _ := search(t, p, Task{Width: 30}); plan != nil {
			found++
			if plan.Profit.Equal(*solvetest.Optimum(p.Batch)) {
				optimal++
			}
		}
	}
	if found < 150 || 3*optimal < 2*found {
		t.Errorf("%d plans, of which %d are optimal", found, optimal)
	}
}

// The figures are good profits, fixed here so that the test stays as it is when better plans become known.
func TestOneNarrowBeamFindsGoodPlansForLargeBatches(t *testing.T) {
	for name, toBeat := range map[string]float64{
		"mill/film-2.json":         219109.25,
		"mill/machine-2.json":      1548661.52,
		"large-books/coils-2.json": 93476.2483,
	} {
		plan, _ := search(t, heuristictest.Case(t, name), Task{Width: 20})
		if plan == nil || plan.Profit.Float64() <= toBeat {
			t.Errorf("%s: %+v, want a profit above %f", name, plan, toBeat)
		}
	}
}

// In this batch most widths pair with only a few others, which the prices of their material do not show.
func TestDualVectorsKeepTheRollsNearTheFewest(t *testing.T) {
	const fewest = 1543
	plan, _ := search(t, heuristictest.Case(t, "settings/class-12.json"), Task{Width: 5})
	if plan == nil || plan.Rolls > fewest+2 {
		t.Errorf("%+v, want %d rolls or nearly", plan, fewest)
	}
}

func TestATabuRunIsNotRepeated(t *testing.T) {
	p := heuristictest.Case(t, "mill/daily-1.json")
	_, first := search(t, p, Task{Width: 50})
	tabu := first[0]
	_, second := search(t, p, Task{Width: 50, Tabu: tabu})
	if second == nil || heuristictest.Repeats(second, tabu) {
		t.Errorf("%v follows %v", second, first)
	}
}

func TestASearchGivesUpWhenItsWorkIsSpent(t *testing.T) {
	task := Task{Width: 100_000, Until: effort.Millisecond}
	if plan, _ := search(t, heuristictest.Case(t, "mill/film-2.json"), task); plan != nil {
		t.Errorf("%+v", plan)
	}
}
