package anneal

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// greedyTask returns the task of annealing a problem's greedy solution. Its Start may be empty.
func greedyTask(meter *effort.Meter, p *method.Problem, work int64) Task {
	root := model.New(p, model.DefaultParams())
	return Task{
		Root:   master.NewNode(root, pricing.MaterialPrices(root), nil),
		Start:  greedy.New(meter, greedy.DefaultParams()).Build(root),
		Work:   work,
		Cutoff: math.Inf(1),
	}
}

// planOf returns the checked plan of some runs, or nil if the search would not take them as a solution.
func planOf(t *testing.T, task Task, runs method.Solution) *trim.Plan {
	t.Helper()
	root := task.Root.Subproblem
	if rest := root.After(runs); runs == nil || !rest.WithinLimits() || rest.UnmetSize() > 0 {
		return nil
	}
	return heuristictest.Plan(t, root.Problem, runs)
}

func TestEveryPlanThatAnnealingFindsPassesTheCheck(t *testing.T) {
	found := 0
	for p := range heuristictest.Problems(400, solvetest.Books, solvetest.Everything) {
		meter := effort.New(t.Context(), 0, 0)
		task := greedyTask(meter, p, effort.Millisecond)
		if len(task.Start) > 0 && planOf(t, task, Run(meter, DefaultParams(), task)) != nil {
			found++
		}
	}
	if found < 100 {
		t.Errorf("only %d of 400 batches got a plan", found)
	}
}

func TestAnnealingCutsManyCoilsWithFewerSettingsAndMoreProfit(t *testing.T) {
	meter := effort.New(t.Context(), 0, 0)
	task := greedyTask(meter, heuristictest.Case(t, "large-books/coils-1.json"), 200*effort.Millisecond)
	before := planOf(t, task, task.Start)
	after := planOf(t, task, Run(meter, DefaultParams(), task))
	if after == nil || after.Changes > 15 || (before != nil && after.Profit.Cmp(before.Profit) <= 0) {
		t.Errorf("from %+v to %+v", before, after)
	}
}

// A move updates the state by differences, so a slip would build up unseen.
func TestTheStateAfterManyMovesIsThatOfItsRuns(t *testing.T) {
	accepted := 0
	for p := range heuristictest.Problems(100, solvetest.Books, solvetest.Everything) {
		meter := effort.New(t.Context(), 0, 0)
		task := greedyTask(meter, p, 0)
		if len(task.Start) == 0 {
			continue
		}
		a := newAnnealer(meter, DefaultParams(), task)
		a.temperature = task.Root.Subproblem.CostScale() // so hot that most moves pass
		for range 500 {
			if a.tryMove() {
				accepted++
			}
		}
		fresh := newState(task.Root, a.state.solution(), a.state.initialWeight)
		for i, want := range fresh.items {
			if got := a.state.items[i]; got.made != want.made || got.energy != want.energy || got.pending != 0 {
				t.Fatalf("%s: item %d is %+v, want %+v", p.Batch.ID, i, got, want)
			}
		}
		for total, want := range fresh.rollsDrawn {
			if got := a.state.rollsDrawn[total]; got != want || got > p.Totals[total] {
				t.Fatalf("%s: total %d counts %d rolls, want %d and at most %d", p.Batch.ID, total, got, want, p.Totals[total])
			}
		}
	}
	if accepted < 2000 {
		t.Errorf("only %d moves were accepted", accepted)
	}
}
