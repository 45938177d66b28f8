package lengths

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

func newMeter(t *testing.T) *effort.Meter {
	t.Helper()
	solvetest.LoadHiGHS(t)
	return effort.New(t.Context(), 0, 0)
}

func rootOf(t *testing.T, batch string) *model.Subproblem {
	t.Helper()
	root := model.New(method.New(solvetest.Batch(t, batch)), model.DefaultParams())
	root.Tighten(math.Inf(1))
	return root
}

// vectorsOf counts the rising vectors of some length and sum, whose entries go up from least in steps.
func vectorsOf(length, sum, least, step int) int {
	if length == 0 {
		return 1 - min(1, sum)
	}
	count := 0
	for first := least; first <= sum; first += step {
		count += vectorsOf(length-1, sum-first, first, step)
	}
	return count
}

func TestALevelListsEachVectorOnce(t *testing.T) {
	for _, machine := range []method.Machine{{MinRun: 1, RunMultiple: 1}, {MinRun: 3, RunMultiple: 1}, {MinRun: 4, RunMultiple: 2}} {
		l := &levels{machine: &machine}
		for settings := 1; settings <= 5; settings++ {
			at := level{settings: settings, rolls: 30}
			seen := map[string]bool{}
			lengths := l.first(at)
			for more := true; more; more = l.next(lengths) {
				if !slices.IsSorted(lengths) || seen[fmt.Sprint(lengths)] {
					t.Fatalf("%+v: %v is out of order, or comes twice", machine, lengths)
				}
				seen[fmt.Sprint(lengths)] = true
			}
			want := vectorsOf(settings, at.rolls, machine.MinRun, machine.RunMultiple)
			if estimate := l.size(at); len(seen) != want || estimate < float64(want)/2 || estimate > float64(want)*2 {
				t.Errorf("%+v, %+v: %d vectors and an estimate of %.0f, want %d", machine, at, len(seen), estimate, want)
			}
		}
	}
}

func TestTheProofFindsTheOptimumAndNothingBetter(t *testing.T) {
	meter := newMeter(t)
	params := DefaultParams()
	params.MaxVectors = 300
	proved := 0
	for solved := range columntest.SolvedProblems(400) {
		root, cutoff := solved.Root()
		root.Tighten(math.Inf(1))
		proof := NewProof(meter, params, root)
		if proof == nil {
			continue
		}
		cost := math.Inf(1)
		outcome := Paused
		for outcome == Paused {
			goal := &master.Goal{Cutoff: cutoff, Until: meter.Work + effort.Millisecond}
			outcome = proof.Advance(goal, math.Inf(-1))
			if goal.Found {
				cost = solved.Problem.FirmProfit.Sub(heuristictest.Plan(t, solved.Problem, goal.Incumbent).Profit).Float64()
				cutoff = goal.Cutoff
			}
		}
		if outcome == OutOfReach {
			continue
		}
		proved++
		if math.Abs(cost-solved.Cost) > method.Precision {
			t.Fatalf("%s: it proves %v, but the optimum is %v", solved.Name, cost, solved.Cost)
		}
	}
	if proved < 25 {
		t.Errorf("only %d problems were proved", proved)
	}
}

// twoSettings holds one lane of each width in two settings, and no more. The long runs must take the two large orders.
const twoSettings = `{"stock": [{"width": 100, "cost": 1}], "max_settings": 2, "orders": [
	{"width": 60, "min": 40, "max": 999}, {"width": 39, "min": 35, "max": 999},
	{"width": 58, "min": 7, "max": 999}, {"width": 41, "min": 5, "max": 999}]}`

func TestTheLoadRulesOutLengthsThatCannotBeFilled(t *testing.T) {
	root := rootOf(t, twoSettings)
	l := newLevels(root, 0)
	gauge := newGauge(newMeter(t), &DefaultParams().Load, &l)
	for _, c := range []struct {
		lengths []int
		fits    bool
	}{{[]int{7, 40}, true}, {[]int{8, 39}, false}, {[]int{23, 24}, false}} {
		if load := gauge.load(c.lengths, overfull); (load <= overfull) != c.fits {
			t.Errorf("%v has a load of %v", c.lengths, load)
		}
	}
}

func TestImproveFindsAFirstPlanAndThenTheBest(t *testing.T) {
	meter := newMeter(t)
	root := rootOf(t, twoSettings)
	task := Task{Subproblem: root, Cutoff: root.CostCeiling(), Work: 100 * effort.Millisecond}
	rolls := 0
	for range 100 {
		runs := Improve(meter, DefaultParams(), task)
		if runs == nil {
			continue
		}
		rolls = heuristictest.Plan(t, root.Problem, runs).Rolls
		task.Cutoff = root.CutoffFor(float64(rolls))
		task.Known = []int{runs[0].Rolls, runs[1].Rolls}
	}
	if rolls != 47 {
		t.Errorf("%d rolls, want 47", rolls)
	}
}

// The longest run stands for all shorter ones, but only as long as it holds no plan.
func TestAPlanInTheLastVectorIsNoProof(t *testing.T) {
	meter := newMeter(t)
	root := rootOf(t, `{"stock": [{"width": 100, "cost": 1}], "max_settings": 1, "orders": [
		{"width": 30, "min": 20, "max": 999}, {"width": 20, "min": 20, "max": 999}]}`)
	proof := NewProof(meter, DefaultParams(), root)
	cutoff := root.CutoffFor(20)
	rolls := 0
	for outcome := Paused; outcome == Paused; {
		goal := &master.Goal{Cutoff: cutoff, Until: meter.Work + effort.Millisecond}
		outcome = proof.Advance(goal, math.Inf(-1))
		if goal.Found {
			rolls = goal.Incumbent.Rolls()
			cutoff = goal.Cutoff
		}
	}
	if rolls != 10 {
		t.Errorf("it ends at %d rolls, want 10", rolls)
	}
}

func TestRunsThatWouldOverfillTheTableAreLeftToOthers(t *testing.T) {
	root := rootOf(t, `{"stock": [{"width": 100, "cost": 1}], "min_run": 500000, "orders": [{"width": 60, "min": 5, "max": 900000}]}`)
	if Suits(root, DefaultParams()) {
		t.Error("a load would need a table of half a million quantities")
	}
}
