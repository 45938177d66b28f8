package bulk_test

import (
	"cmp"
	"flag"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/bulk"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/fluid"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

var seeds = flag.Int("seeds", 300, "the number of random batches")

// The tracker panics in a test if it is given a solution that fails the exact check.
func TestEveryCompletePassIsAPlanUnderAnyRules(t *testing.T) {
	solvetest.LoadHiGHS(t)
	const passes = 3
	complete := 0
	for seed := range uint64(*seeds) {
		b := solvetest.Random(solvetest.Everything, seed)
		if seed%3 == 0 {
			b = solvetest.RandomLarge(2 * seed)
		}
		p := method.New(b)
		if p.Infeasible || len(p.Sources) == 0 {
			continue
		}
		meter := effort.New(t.Context(), 0, seed)
		relaxed := fluid.Relax(meter, p, fluid.DefaultParams())
		if seed%2 == 0 {
			relaxed = cmp.Or(fluid.RelaxWholeLanes(meter, p, fluid.DefaultParams()), relaxed)
		}
		if !relaxed.CanGuide() {
			continue
		}
		planner := bulk.New(meter, p, relaxed, bulk.DefaultParams())
		for range passes {
			outcome := planner.Pass()
			if !outcome.Complete {
				continue
			}
			complete++
			tracker := method.NewTracker(p, nil)
			tracker.Submit(outcome.Runs)
			// A pass pays for a setting again if it comes back to it, so it may overstate its cost.
			if _, cost, _ := tracker.Best(); cost < relaxed.Bound-1e-6 || cost > outcome.Cost+1e-3 {
				t.Fatalf("%s: the plan costs %v, its pass says %v, and the bound is %v", b.ID, cost, outcome.Cost, relaxed.Bound)
			}
		}
	}
	if complete < *seeds {
		t.Errorf("only %d passes were complete", complete)
	}
}

func TestAPassFindsARollForItsLastLanes(t *testing.T) {
	solvetest.LoadHiGHS(t)
	for name, text := range map[string]string{
		"beside a remnant": `{"stock": [{"width": 100, "min_used": 90}], "remnant": {"min_width": 20, "worth": 0.5},
			"orders": [{"width": 25, "min": 5}]}`,
		"on a dearer stock": `{"stock": [{"width": 100, "min_used": 90, "cost": 100}, {"width": 26, "min_used": 25, "cost": 60}],
			"machines": [{}, {}, {}], "orders": [{"width": 25, "min": 5}]}`,
	} {
		p := method.New(solvetest.Batch(t, text))
		meter := effort.New(t.Context(), 0, 0)
		if !bulk.New(meter, p, fluid.Relax(meter, p, fluid.DefaultParams()), bulk.DefaultParams()).Pass().Complete {
			t.Errorf("%s: the pass is not complete", name)
		}
	}
}
