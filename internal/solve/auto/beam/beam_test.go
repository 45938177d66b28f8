package beam

import (
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// search runs one beam on a whole batch, and returns its checked plan or nil.
func search(t *testing.T, b *trim.Batch, task Task) (*trim.Plan, method.Solution) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	p := method.New(b)
	root := model.New(p)
	if p.Infeasible || !root.CountsSettings || !root.Tighten(math.Inf(1)) {
		return nil, nil
	}
	solver := master.NewSolver(effort.New(t.Context(), 0), master.DefaultParams())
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
	tracker := method.NewTracker(p, nil)
	if err := tracker.Offer(runs); err != nil {
		t.Fatalf("%s: %v\n%s", b.ID, err, b.Canonical())
	}
	return tracker.Result(), runs
}

func TestTheBeamsPlansPassTheCheckAndMostAreOptimal(t *testing.T) {
	found := 0
	optimal := 0
	sizes := []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	for seed := range uint64(600) {
		b := solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
		if plan, _ := search(t, b, Task{Width: 30}); plan != nil {
			found++
			if plan.Profit.Equal(*solvetest.Optimum(b)) {
				optimal++
			}
		}
	}
	if found < 150 || 3*optimal < 2*found {
		t.Errorf("%d plans, of which %d are optimal", found, optimal)
	}
}

func TestOneNarrowBeamBeatsTheBestKnownPlan(t *testing.T) {
	for _, name := range []string{"mill/film-2.json", "mill/machine-2.json", "large-books/coils-2.json"} {
		c := solvetest.Cases(t, name)[0]
		if plan, _ := search(t, c.Batch, Task{Width: 20}); plan == nil || plan.Profit.Cmp(*c.Best) <= 0 {
			t.Errorf("%s: %+v, want more than %s", name, plan, c.Best)
		}
	}
}

// In this batch most widths pair with only a few others, which the material prices do not show.
func TestLearnedPlanesKeepTheRollsNearTheFewest(t *testing.T) {
	const fewest = 1543
	plan, _ := search(t, solvetest.Cases(t, "settings/class-12.json")[0].Batch, Task{Width: 5})
	if plan == nil || plan.Rolls > fewest+2 {
		t.Errorf("%+v, want %d rolls or nearly", plan, fewest)
	}
}

func TestATabuRunIsNotRepeated(t *testing.T) {
	b := solvetest.Cases(t, "mill/daily-1.json")[0].Batch
	_, first := search(t, b, Task{Width: 50})
	_, second := search(t, b, Task{Width: 50, Tabu: first[0]})
	if second == nil || slices.ContainsFunc(second, func(run method.Run) bool { return run.SameSetting(&first[0]) && run.Rolls == first[0].Rolls }) {
		t.Errorf("%v follows %v", second, first)
	}
}

func TestASearchGivesUpWhenItsWorkIsSpent(t *testing.T) {
	if plan, _ := search(t, solvetest.Cases(t, "mill/film-2.json")[0].Batch, Task{Width: 100_000, Until: effort.Millisecond}); plan != nil {
		t.Errorf("%+v", plan)
	}
}
