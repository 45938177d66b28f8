package explain

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

const (
	// longestSearch is what the search for savings may add to a solve, while a planner waits.
	longestSearch = 2 * time.Second
	// mostSavings keeps the advice from hiding the plan.
	mostSavings = 2
	// mostRivals caps the limits of a kind that are each tried alone for a saving.
	mostRivals = 4
)

var (
	// much is the share of the raw rolls' cost from which a saving is worth a planner's attention.
	much = trim.NewDecimal(1, 2)
	// mostOfIt is the share of a saving that a smaller change must keep, to be offered in its place.
	mostOfIt = trim.NewDecimal(8, 1)
)

// Optimizer returns the best plan that it finds before ctx ends. It calls onImprove with each better plan or bound.
type Optimizer func(ctx context.Context, b *trim.Batch, onImprove func(*trim.Plan)) (*trim.Plan, error)

// Saving is one change to a batch, and a checked plan that shows what it is worth.
type Saving struct {
	Change message.Message
	Batch  *trim.Batch // with that change, and all else as it was
	Plan   *trim.Plan
}

// SpareTime is how long to look for savings after a solve: only in what that has left of its time limit.
func SpareTime(plan *trim.Plan, limit time.Duration) time.Duration {
	used := time.Duration(plan.Seconds * float64(time.Second))
	return min(limit-used, longestSearch)
}

// Savings looks for single changes that would give a much better plan, the best first.
// Each beats the plan's bound, so the gain is the change's and not that of a longer search.
// Quantities and locks are left alone: to cut less is no saving.
// What the plan's strips are worth needs no search, so that is found even if ctx has ended.
func Savings(ctx context.Context, b *trim.Batch, plan *trim.Plan, optimize Optimizer) (found []Saving) {
	if !plan.Status.HasPlan() || plan.Bound == nil || plan.StockCost.IsZero() {
		return nil
	}
	s := saver{batch: b, plan: plan, optimize: optimize}
	try := func(limits []*limit) {
		if best, ok := s.bestOf(ctx, limits); ok {
			found = append(found, Saving{Change: best.words(best.steps), Batch: changed(b, []change{best.change}), Plan: best.plan})
		}
	}
	try(stripLimits(b, plan))
	if ctx.Err() != nil {
		return found
	}
	limits := limitsOf(b, survey(b))
	for _, k := range slices.Sorted(maps.Keys(limits)) {
		if k.blocks() && k != kindOf(field.Locked) && ctx.Err() == nil {
			try(limits[k])
		}
	}
	slices.SortStableFunc(found, func(x, y Saving) int { return y.Plan.Profit.Cmp(x.Plan.Profit) })
	return found[:min(len(found), mostSavings)]
}

// saver experiments on a batch that has a plan.
type saver struct {
	batch    *trim.Batch
	plan     *trim.Plan
	optimize Optimizer
}

// gain is a change with its plan.
type gain struct {
	change
	plan *trim.Plan
}

// bestOf opens some limits together, and then tries alone those that the better plan goes beyond.
func (s saver) bestOf(ctx context.Context, limits []*limit) (best gain, ok bool) {
	if len(limits) == 0 {
		return gain{}, false
	}
	ctx, cancel := share(ctx, half)
	defer cancel()
	target := s.plan.Bound.Add(s.plan.StockCost.Mul(much))
	together := s.reach(ctx, opened(limits), target)
	if together == nil {
		return gain{}, false
	}
	needed := neededBy(s.batch, together, opened(limits))
	for _, c := range needed[:min(len(needed), mostRivals)] {
		alone := together
		if len(needed) > 1 {
			alone = s.reach(ctx, []change{c}, target)
		}
		if alone != nil && (best.plan == nil || alone.Profit.Cmp(best.plan.Profit) > 0) {
			best = gain{c, alone}
		}
	}
	if best.plan == nil {
		return gain{}, false
	}
	if most := s.plan.Profit.Add(best.plan.Profit.Sub(s.plan.Profit).Mul(mostOfIt)); most.Cmp(target) > 0 {
		target = most
	}
	return s.least(ctx, best, target), true
}

// least bisects the steps of a change, for the fewest that still earn the target.
func (s saver) least(ctx context.Context, best gain, target trim.Decimal) gain {
	for tooFew := int64(0); best.steps > tooFew+1 && ctx.Err() == nil; {
		fewer := change{best.limit, (tooFew + best.steps) / 2}
		if plan := s.reach(ctx, []change{fewer}, target); plan != nil {
			best = gain{fewer, plan}
		} else {
			tooFew = fewer.steps
		}
	}
	return best
}

// reach returns a checked plan of the changed batch that earns the target, or nil.
func (s saver) reach(ctx context.Context, changes []change, target trim.Decimal) *trim.Plan {
	trial := changed(s.batch, changes)
	trial.Method = trim.Auto
	trial.Alternatives = 0
	trial.Manual = nil
	if trial.Validate() != nil {
		return nil
	}
	best := s.improve(ctx, trial, keepingStrips(trial, s.plan), target)
	if best.Profit.Cmp(target) < 0 {
		return nil
	}
	return best
}

// improve searches on from a plan of a trial batch, until time is up or the bound rules the target out.
func (s saver) improve(ctx context.Context, trial *trim.Batch, start *trim.Plan, target trim.Decimal) *trim.Plan {
	if ctx.Err() != nil {
		return start
	}
	ctx, stop := share(ctx, half)
	defer stop()
	trial.Manual = &trim.Manual{Patterns: start.Patterns}
	plan, err := s.optimize(ctx, trial, func(p *trim.Plan) {
		if p.Bound != nil && p.Bound.Cmp(target) < 0 {
			stop()
		}
	})
	if err == nil && plan.Status.HasPlan() && plan.Profit.Cmp(start.Profit) > 0 && trim.Check(trial, plan) == nil {
		return plan
	}
	return start
}
