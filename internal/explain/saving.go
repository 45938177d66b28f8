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
	// SavingsTime is what the search for savings may add to a solve, while a planner waits.
	SavingsTime = 2 * time.Second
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

// Savings looks for single changes that would give a much better plan, the best first.
// Each beats the plan's bound, so the gain is the change's and not that of a longer search.
// Quantities and locks are left alone: to cut less is no saving.
func Savings(ctx context.Context, b *trim.Batch, plan *trim.Plan, optimize Optimizer) (found []Saving) {
	if !plan.Status.HasPlan() || plan.Bound == nil || plan.StockCost.IsZero() {
		return nil
	}
	s := saver{batch: b, plan: plan, optimize: optimize}
	limits := limitsOf(b, survey(b))
	groups := [][]*limit{stripLimits(b, plan)}
	for _, k := range slices.Sorted(maps.Keys(limits)) {
		if k.blocks() && k != kindOf(field.Locked) {
			groups = append(groups, limits[k])
		}
	}
	for _, group := range groups {
		if best, ok := s.bestOf(ctx, group); ok {
			found = append(found, Saving{Change: best.words(best.steps), Batch: changed(b, []change{best.change}), Plan: best.plan})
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
// The search starts from the plan in hand, and ends once its bound rules the target out.
func (s saver) reach(ctx context.Context, changes []change, target trim.Decimal) *trim.Plan {
	ctx, stop := share(ctx, half)
	defer stop()
	trial := changed(s.batch, changes)
	trial.Method = trim.Auto
	trial.Alternatives = 0
	trial.Manual = nil
	if ctx.Err() != nil || trial.Validate() != nil {
		return nil
	}
	best := keepingStrips(trial, s.plan)
	trial.Manual = &trim.Manual{Patterns: best.Patterns}
	plan, err := s.optimize(ctx, trial, func(p *trim.Plan) {
		if p.Bound != nil && p.Bound.Cmp(target) < 0 {
			stop()
		}
	})
	if err == nil && plan.Status.HasPlan() && plan.Profit.Cmp(best.Profit) > 0 && trim.Check(trial, plan) == nil {
		best = plan
	}
	if best.Profit.Cmp(target) < 0 {
		return nil
	}
	return best
}
