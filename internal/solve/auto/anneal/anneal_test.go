package anneal

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// cool anneals the greedy plan, and returns the plans before and after; each is nil if there is none.
func cool(t *testing.T, b *trim.Batch, work int64) (before, after *trim.Plan) {
	t.Helper()
	p := method.New(b)
	meter := effort.New(t.Context(), 0)
	root := model.New(p)
	start := greedy.New(meter, greedy.DefaultParams()).Build(root)
	if p.Infeasible || len(start) == 0 {
		return nil, nil
	}
	planOf := func(runs method.Solution) *trim.Plan {
		if rest := root.After(runs); runs == nil || !rest.WithinLimits() || rest.UnmetSize() > 0 {
			return nil
		}
		tracker := method.NewTracker(p, nil)
		if err := tracker.Offer(runs); err != nil {
			t.Fatalf("%s: %v\n%s", b.ID, err, b.Canonical())
		}
		return tracker.Result()
	}
	return planOf(start), planOf(Run(meter, DefaultParams(), Task{Root: master.NewNode(root, pricing.MaterialPrices(root), nil), Start: start, Work: work, Cutoff: math.Inf(1)}))
}

func TestEveryPlanThatAnnealingFindsPassesTheCheck(t *testing.T) {
	found := 0
	for seed := range uint64(400) {
		if _, after := cool(t, solvetest.Random([]solvetest.Size{solvetest.Books, solvetest.Everything}[seed%2], seed), effort.Millisecond); after != nil {
			found++
		}
	}
	if found < 100 {
		t.Errorf("only %d of 400 batches got a plan", found)
	}
}

func TestAnnealingCutsManyCoilsWithFewerSettingsAndMoreProfit(t *testing.T) {
	before, after := cool(t, solvetest.Cases(t, "large-books/coils-1.json")[0].Batch, 200*effort.Millisecond)
	if after == nil || after.Changes > 15 || (before != nil && after.Profit.Cmp(before.Profit) <= 0) {
		t.Errorf("from %+v to %+v", before, after)
	}
}
