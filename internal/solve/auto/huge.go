package auto

import (
	"context"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/bulk"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/fluid"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// HugeParams tune the start of a problem with very many pairs of an item and a source.
type HugeParams struct {
	// Pairs is the number above which the greedy and the root take seconds, so that a bulk plan and a fluid bound come first.
	Pairs int
	// CorePairs is the number above which the search then keeps to a core of the sources.
	CorePairs int
	// SpareSources is how many of the most promising the core has, beside those of the plan.
	SpareSources int

	// FirstPlan limits the passes until there is a plan, and BetterPlans from then on.
	FirstPlan   PassLimit
	BetterPlans PassLimit

	Rescue RescueParams
	Fluid  *fluid.Params
	Bulk   *bulk.Params
}

// PassLimit ends the passes at whichever comes first.
type PassLimit struct {
	Count int   // since the last gain
	Work  int64 // in all
}

func defaultHugeParams() HugeParams {
	return HugeParams{
		Pairs:        250_000,
		CorePairs:    1_000_000,
		SpareSources: 50,
		FirstPlan:    PassLimit{Count: 30, Work: 4000 * effort.Millisecond},
		BetterPlans:  PassLimit{Count: 5, Work: 1200 * effort.Millisecond},
		Rescue:       RescueParams{FewestItems: 15, FarShare: 0.2, Passes: 3, Work: 300 * effort.Millisecond},
		Fluid:        fluid.DefaultParams(),
		Bulk:         bulk.DefaultParams(),
	}
}

// startHuge gives the tracker of a huge problem a bound and a plan. It returns the problem that the
// search is to go on with, and its tracker. For all but the largest those are the ones given.
// It reports false if the solve is over, as merely setting the search up takes a while.
func startHuge(ctx context.Context, p *method.Problem, tracker *method.Tracker, all *Params) (*method.Problem, *method.Tracker, bool) {
	params := &all.Huge
	pairs := len(p.Items) * len(p.Sources)
	if p.Infeasible || pairs <= params.Pairs {
		return p, tracker, true
	}
	meter := effort.New(ctx, 0, all.Seed)
	ranking := planInBulk(meter, p, fluid.Relax(meter, p, params.Fluid), tracker, params)
	if !meter.Stopped() && !tracker.Done() {
		if relaxed := fluid.RelaxWholeLanes(meter, p, params.Fluid); relaxed != nil {
			ranking = planInBulk(meter, p, relaxed, tracker, params)
		}
	}
	if tracker.Result().Status == trim.Infeasible {
		return p, tracker, false
	}
	if meter.Stopped() || (tracker.Done() && p.Batch.Alternatives == 0) {
		return p, tracker, false
	}
	if pairs <= params.CorePairs {
		return p, tracker, true
	}
	best, _, _ := tracker.Best()
	core, ofCore := tracker.Core(coreSources(p, best, ranking, params.SpareSources))
	return core, ofCore, true
}

// planInBulk gives the tracker a relaxation's bound, and plans by its prices. It returns the sources, the most promising first.
func planInBulk(meter *effort.Meter, p *method.Problem, relaxed *fluid.Relaxation, tracker *method.Tracker, params *HugeParams) []int32 {
	if math.IsInf(relaxed.Bound, 1) {
		tracker.Exhausted()
		return nil
	}
	tracker.Tighten(relaxed.Bound)
	if !relaxed.CanGuide() || meter.Stopped() {
		return nil
	}
	planner := bulk.New(meter, p, relaxed, params.Bulk)
	makePasses(meter, planner, tracker, params)
	return planner.Ranking()
}

// makePasses submits each better plan of a planner, for as long as they come.
func makePasses(meter *effort.Meter, planner *bulk.Planner, tracker *method.Tracker, params *HugeParams) {
	leastCost := math.Inf(1)
	limit := params.FirstPlan
	start := meter.Work
	for idle := 0; idle < limit.Count && !meter.Past(start+limit.Work) && !tracker.Done(); idle++ {
		outcome := planner.Pass()
		if outcome.Complete && outcome.Cost < leastCost && tracker.Submit(outcome.Runs) {
			leastCost = outcome.Cost
			limit = params.BetterPlans
			idle = 0
		}
	}
}

// coreSources returns, in rising order, the sources of a plan and the best few of some other stocks.
// It adds the best source of any item that those leave without one.
func coreSources(p *method.Problem, plan method.Solution, ranking []int32, spares int) []int32 {
	core := []int32{}
	hasStock := make([]bool, len(p.Stocks))
	for _, run := range plan {
		core = append(core, run.Source)
		hasStock[p.Sources[run.Source].Stock] = true
	}
	if plan == nil {
		spares = len(p.Stocks) // there is no telling how many a plan needs
	}
	for _, k := range ranking {
		if stock := p.Sources[k].Stock; spares > 0 && !hasStock[stock] {
			core = append(core, k)
			hasStock[stock] = true
			spares--
		}
	}
	for i := range p.Items {
		takesIt := func(k int32) bool { return p.Items[i].Yield(&p.Sources[k]) > 0 }
		if slices.ContainsFunc(core, takesIt) {
			continue
		}
		if at := slices.IndexFunc(ranking, takesIt); at >= 0 {
			core = append(core, ranking[at])
		}
	}
	slices.Sort(core)
	return slices.Compact(core)
}
