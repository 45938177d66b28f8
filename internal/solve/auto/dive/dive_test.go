package dive

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// fixture is a dive that is ready to start from the root of a problem, with no limit on cost or work.
type fixture struct {
	dive *Dive
	root *master.Node
}

func newFixture(t *testing.T, p *method.Problem, seed uint64) fixture {
	t.Helper()
	solvetest.LoadHiGHS(t)
	sub := model.New(p, model.DefaultParams())
	sub.Tighten(math.Inf(1)) // for the ceiling; the dive finds out if it fails
	solver := master.NewSolver(effort.New(t.Context(), seed, 0), master.DefaultParams())
	t.Cleanup(solver.Close)
	params := DefaultParams()
	var rounding Rounding = ByRolls{Params: params}
	if sub.CountsSettings {
		rounding = ByRuns{Params: params}
	}
	d := &Dive{
		Params:   params,
		Solver:   solver,
		Goal:     &master.Goal{Cutoff: sub.CostCeiling(), Until: math.MaxInt64},
		Rounding: rounding,
		Strategy: rounding.Strategy(sub.Model, solver.Meter),
	}
	return fixture{dive: d, root: master.NewNode(sub, pricing.MaterialPrices(sub), nil)}
}

// run dives, and returns the goal.
func (f fixture) run() *master.Goal {
	f.dive.From(f.root)
	return f.dive.Goal
}

func (f fixture) work() int64 { return f.dive.Solver.Meter.Work }

func (f fixture) relaxations() int64 { return f.dive.Solver.Meter.Nodes }

// costOf returns the cost of a solution, as the checker prices it.
func costOf(t *testing.T, p *method.Problem, runs method.Solution) float64 {
	t.Helper()
	return p.FirmProfit.Sub(heuristictest.Plan(t, p, runs).Profit).Float64()
}

func TestIncumbentsPassTheCheckAndMostAreOptimal(t *testing.T) {
	type score struct{ feasible, found, optimal int }
	var byRolls, byRuns score
	for p := range heuristictest.Problems(280) {
		optimum := solvetest.Optimum(p.Batch)
		s := &byRolls
		if p.CountsSettings() {
			s = &byRuns
		}
		if optimum != nil {
			s.feasible++
		}
		if goal := newFixture(t, p, 0).run(); goal.Found {
			s.found++
			if heuristictest.Plan(t, p, goal.Incumbent).Profit.Equal(*optimum) {
				s.optimal++
			}
		}
	}
	for name, s := range map[string]score{"by rolls": byRolls, "by runs": byRuns} {
		if s.feasible < 40 || 10*s.found < 9*s.feasible || 4*s.optimal < 3*s.found {
			t.Errorf("%s: %+v, want nine in ten found, and three in four of those optimal", name, s)
		}
	}
}

func TestAnIncumbentCostsLessThanTheCutoff(t *testing.T) {
	improved := 0
	for p := range heuristictest.Problems(280, solvetest.Long, solvetest.Dense, solvetest.Shifts) {
		hasty := newFixture(t, p, 0)
		hasty.dive.Strategy.Discrepancies = 0
		first := hasty.run()
		if !first.Found {
			continue
		}
		firstCost := costOf(t, p, first.Incumbent)
		again := newFixture(t, p, 1)
		again.dive.Goal.Cutoff = again.root.Subproblem.CutoffFor(firstCost)
		if second := again.run(); second.Found {
			improved++
			if cost := costOf(t, p, second.Incumbent); cost >= firstCost {
				t.Fatalf("%s: a solution of %g, which had to beat %g", p.Batch.ID, cost, firstCost)
			}
		}
	}
	if improved < 10 {
		t.Errorf("only %d dives found a solution under the cutoff", improved)
	}
}

func TestDiscrepanciesFindBetterSolutions(t *testing.T) {
	better := 0
	for p := range heuristictest.Problems(140, solvetest.Long, solvetest.Dense) {
		var goals [2]*master.Goal
		for discrepancies := range goals {
			f := newFixture(t, p, 0)
			f.dive.Strategy.Discrepancies = discrepancies
			goals[discrepancies] = f.run()
		}
		if goals[1].Cutoff < goals[0].Cutoff {
			better++
		}
	}
	if better < 10 {
		t.Errorf("a discrepancy helped on only %d problems", better)
	}
}

func TestTheTabuRunIsNeverFixed(t *testing.T) {
	others := 0
	for p := range heuristictest.Problems(200, solvetest.Long, solvetest.Mixed, solvetest.Dense) {
		if !p.CountsSettings() {
			continue // only a search by runs has a tabu
		}
		first := newFixture(t, p, 0).run()
		if len(first.Incumbent) == 0 {
			continue
		}
		setting := first.Incumbent.Merged().BySetting()[0]
		for _, rolls := range []int{setting.Rolls(), 0} {
			f := newFixture(t, p, 0)
			if rolls > 0 && !f.root.Subproblem.UnitYields {
				continue // the setting may be cut in several parts, so only the whole of it can be tabu
			}
			f.dive.Tabu = setting[0]
			f.dive.Tabu.Rolls = rolls
			if second := f.run(); second.Found {
				others++
				heuristictest.Plan(t, p, second.Incumbent)
				if heuristictest.Repeats(second.Incumbent, f.dive.Tabu) {
					t.Errorf("%s: %v repeats %v", p.Batch.ID, second.Incumbent, f.dive.Tabu)
				}
			}
		}
	}
	if others < 100 {
		t.Errorf("only %d dives found another solution", others)
	}
}

func TestADiveStopsAtItsWorkLimitAndAnotherCanFinishItsRuns(t *testing.T) {
	for _, name := range []string{"field/forty-nine-widths.json", "mill/daily-1.json"} {
		p := heuristictest.Case(t, name)
		whole := newFixture(t, p, 0)
		whole.dive.Strategy.Discrepancies = 0
		if !whole.run().Found {
			t.Fatalf("%s: no solution without a limit", name)
		}

		rootOnly := newFixture(t, p, 0)
		rootOnly.dive.Goal.Until = 0
		rootOnly.run()
		if rootOnly.relaxations() != 1 {
			t.Errorf("%s: %d relaxations with no work allowed, want only the root's", name, rootOnly.relaxations())
		}

		limited := newFixture(t, p, 0)
		limited.dive.Goal.Until = (rootOnly.work() + whole.work()) / 2
		goal := limited.run()
		runs, exists := goal.Partial()
		if goal.Found || !exists || len(runs) == 0 || limited.relaxations() >= whole.relaxations() {
			t.Fatalf("%s: %d relaxations of %d, and %d runs; complete: %t",
				name, limited.relaxations(), whole.relaxations(), len(runs), goal.Found)
		}

		next := newFixture(t, p, 0)
		rest := next.root.Subproblem.After(runs.Merged())
		next.root = master.NewNode(rest, pricing.MaterialPrices(rest), nil)
		next.dive.Strategy.Discrepancies = 0
		if !next.run().Found {
			t.Fatalf("%s: the partial solution cannot be finished", name)
		}
		heuristictest.Plan(t, p, append(runs, next.dive.Goal.Incumbent...))
	}
}

func TestAFailedDiveLeavesAPartialSolutionThatBreaksNoRule(t *testing.T) {
	partials := 0
	for p := range heuristictest.Problems(700) {
		f := newFixture(t, p, 0)
		f.dive.Strategy.Discrepancies = 0
		goal := f.run()
		runs, exists := goal.Partial()
		if goal.Found || !exists || len(runs) == 0 {
			continue
		}
		partials++
		rest := model.New(p, model.DefaultParams()).After(runs.Merged())
		if left := rest.UnmetSize(); !rest.WithinLimits() || left == 0 || left != goal.UnmetSize {
			t.Errorf("%s: the runs leave %g, the goal says %g; within limits: %t",
				p.Batch.ID, left, goal.UnmetSize, rest.WithinLimits())
		}
		// An open setting may still be short of a whole run. What is left to cut then owes it the rolls.
		owesRolls := slices.ContainsFunc(rest.Opens, func(open model.Open) bool { return open.Rolls.Lo > 0 })
		if !owesRolls {
			heuristictest.CheckPartial(t, p, runs)
		}
	}
	if partials < 10 {
		t.Errorf("only %d dives failed part of the way", partials)
	}
}

func TestTheSeedDecidesTheDive(t *testing.T) {
	differ := 0
	for p := range heuristictest.Problems(140) {
		first := newFixture(t, p, 1)
		second := newFixture(t, p, 1)
		solution := first.run().Incumbent
		if !reflect.DeepEqual(second.run().Incumbent, solution) || second.work() != first.work() {
			t.Fatalf("%s: two dives with one seed differ", p.Batch.ID)
		}
		if !reflect.DeepEqual(newFixture(t, p, 2).run().Incumbent, solution) {
			differ++
		}
	}
	if differ < 5 {
		t.Errorf("another seed changed only %d solutions", differ)
	}
}
