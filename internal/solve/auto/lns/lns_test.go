package lns

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func newSearch(t *testing.T, b *trim.Batch, use Heuristics, seed uint64) *Search {
	t.Helper()
	solvetest.LoadHiGHS(t)
	solver := master.NewSolver(effort.New(t.Context(), seed, 0), master.DefaultParams())
	t.Cleanup(solver.Close)
	params := DefaultParams()
	params.Use = use
	return New(solver, model.New(method.New(b), model.DefaultParams()), params)
}

func everyHeuristic() Heuristics { return DefaultParams().Use }

func example(t *testing.T, name string) *trim.Batch {
	t.Helper()
	return solvetest.Cases(t, name+".json")[0].Batch
}

// incumbent returns the search's best solution as a plan. It must pass the exact check, at the cost that the search states.
func incumbent(t *testing.T, s *Search) *trim.Plan {
	t.Helper()
	tracker := method.NewTracker(s.problem.Problem, nil)
	tracker.OnDropped = func(err error) { t.Fatalf("%v\n%s", err, s.problem.Problem.Batch.Canonical()) }
	tracker.Submit(s.Best.Runs)
	if _, cost, _ := tracker.Best(); math.Abs(cost-s.Best.Cost) > method.Precision {
		t.Fatalf("the incumbent costs %v, not %v\n%s", cost, s.Best.Cost, s.problem.Problem.Batch.Canonical())
	}
	return tracker.Result()
}

func spend(s *Search, work int64) {
	until := s.meter.Work + work
	for !s.meter.Past(until) {
		s.Improve(until)
	}
}

func TestEachIncumbentPassesTheCheckAndBeatsTheLastAndMostEndOptimal(t *testing.T) {
	const work = 5 * effort.Millisecond
	sizes := []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	feasible := 0
	optimal := 0
	for seed := range uint64(200) {
		b := solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
		optimum := solvetest.Optimum(b)
		if optimum == nil {
			continue
		}
		feasible++
		s := newSearch(t, b, everyHeuristic(), seed)
		s.Construct()
		var last *trim.Plan
		for !s.meter.Past(work) && (last == nil || !last.Profit.Equal(*optimum)) {
			if !s.Improved {
				s.Improve(work)
				continue
			}
			s.Improved = false
			plan := incumbent(t, s)
			if last != nil && plan.Profit.Cmp(last.Profit) <= 0 {
				t.Fatalf("seed %d: %s follows %s", seed, plan.Profit, last.Profit)
			}
			last = plan
		}
		if last != nil && last.Profit.Equal(*optimum) {
			optimal++
		}
	}
	if feasible < 80 || 10*optimal < 9*feasible {
		t.Errorf("%d of %d feasible batches end at their optimum", optimal, feasible)
	}
}

func TestEachHeuristicByItselfImprovesOnTheGreedy(t *testing.T) {
	for _, c := range []struct {
		batch string
		use   Heuristics
	}{
		{"mill/daily-2", Heuristics{Greedy: true, Dive: true}},
		{"mill/daily-2", Heuristics{Greedy: true, Beam: true}},
		{"large-books/coils-2", Heuristics{Greedy: true, Anneal: true}},
	} {
		s := newSearch(t, example(t, c.batch), c.use, 0)
		s.Construct()
		first := s.Best.Cost
		s.Improve(2000 * effort.Millisecond)
		if s.Best.Cost >= first {
			t.Errorf("%s with %+v stays at %v", c.batch, c.use, first)
			continue
		}
		incumbent(t, s)
	}
}

func TestWithEveryHeuristicOffTheWorkStillRunsOut(t *testing.T) {
	s := newSearch(t, example(t, "mill/daily-2"), Heuristics{}, 0)
	s.Construct()
	s.Improve(effort.Millisecond)
	if s.CanStep() || s.Best.Found() || !s.meter.Past(effort.Millisecond) {
		t.Errorf("can step: %v, cost %v, work %d", s.CanStep(), s.Best.Cost, s.meter.Work)
	}
}

func TestImproveEndsAtTheFirstImprovement(t *testing.T) {
	const work = 1000 * effort.Millisecond
	s := newSearch(t, example(t, "mill/film-1"), everyHeuristic(), 0)
	s.Construct()
	before := s.Best.Cost
	s.Improve(work)
	if s.Best.Cost >= before || s.Staleness() != 0 || s.meter.Past(work) {
		t.Errorf("%v became %v after %d of work, with a staleness of %v", before, s.Best.Cost, s.meter.Work, s.Staleness())
	}
}

func TestTheSeedAloneDecidesThePath(t *testing.T) {
	best := func(seed uint64) method.Solution {
		s := newSearch(t, example(t, "mill/film-1"), everyHeuristic(), seed)
		s.Construct()
		spend(s, 60*effort.Millisecond)
		return s.Best.Runs
	}
	first := best(1)
	if diff := cmp.Diff(first, best(1)); diff != "" {
		t.Errorf("one seed gave two solutions:\n%s", diff)
	}
	if cmp.Equal(first, best(2)) {
		t.Error("two seeds gave one solution")
	}
}

func TestRepairsCompleteAPartialSolution(t *testing.T) {
	for _, name := range []string{"mill/daily-2", "field/forty-nine-widths"} {
		s := newSearch(t, example(t, name), everyHeuristic(), 0)
		s.Construct()
		spend(s, 10*effort.Millisecond)
		half := s.Best.Runs[:len(s.Best.Runs)/2]
		s.Forget()
		s.Adopt(half)
		if s.Best.Found() || s.Partial.UnmetSize <= 0 || len(s.Partial.Runs) == 0 {
			t.Fatalf("%s: half a solution gave %+v and %+v", name, s.Best, s.Partial)
		}
		for range 20 {
			if !s.Best.Found() {
				s.Repair()
			}
		}
		if !s.Best.Found() {
			t.Fatalf("%s still lacks %v", name, s.Partial.UnmetSize)
		}
		incumbent(t, s)
	}
}

func TestAdoptSortsSolutionsByWhatTheyMeet(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 100, "cost": 10}], "orders": [{"width": 50, "min": 4}]}`)
	cut := func(lanes int32, rolls int) method.Solution {
		pattern := method.Lanes{{Item: 0, Count: lanes}}
		return method.Solution{{Setting: pattern, Lanes: pattern, Rolls: rolls}}
	}
	s := newSearch(t, b, everyHeuristic(), 0)
	s.Adopt(cut(2, 3))
	if s.Best.Found() || s.Partial.Runs != nil {
		t.Errorf("six pieces of four were taken: %+v, %+v", s.Best, s.Partial)
	}
	s.Adopt(cut(2, 1))
	if s.Best.Found() || s.Partial.Runs == nil {
		t.Errorf("two pieces of four gave %+v and %+v", s.Best, s.Partial)
	}
	s.AdoptIfBetter(cut(1, 4))
	if s.Best.Cost != 40 || s.Improved {
		t.Errorf("a solution from elsewhere: cost %v, improved %v", s.Best.Cost, s.Improved)
	}
	s.Adopt(cut(2, 2))
	if s.Best.Cost != 20 || !s.Improved || s.Partial.Runs != nil {
		t.Errorf("the optimum: cost %v, improved %v, partial %+v", s.Best.Cost, s.Improved, s.Partial)
	}
	s.Adopt(cut(1, 4))
	if s.Best.Cost != 20 || s.current.Cost != 40 || s.Cutoff() >= 20 {
		t.Errorf("a worse solution: best %v, current %v, cutoff %v", s.Best.Cost, s.current.Cost, s.Cutoff())
	}
}
