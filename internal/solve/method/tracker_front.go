package method

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// The limits of the alternatives step down one change at a time where there are
// few widths or few changes. Otherwise they spread down to the fewest changes found.
// The manual promises these figures, so they are no tuning.
const (
	// stepwiseWidths is the most widths at which each limit can be solved to optimality.
	stepwiseWidths = 15
	// stepwiseChanges is the most changes at which one change fewer is a real alternative.
	stepwiseChanges = 12
)

// front is the Pareto front of profit against changes: the best plan found for each number of changes.
type front map[int]checked

// keep stores a plan that is better than all with as few changes, and reports whether it did.
func (f front) keep(c checked) bool {
	if rival := f.within(c.plan.Changes); rival.plan != nil && Compare(c.plan, rival.plan) <= 0 {
		return false
	}
	f[c.plan.Changes] = c
	return true
}

// within returns the best entry with at most maxChanges. Its plan is nil if there is none.
func (f front) within(maxChanges int) (best checked) {
	for changes, c := range f {
		if changes <= maxChanges && (best.plan == nil || Compare(c.plan, best.plan) > 0) {
			best = c
		}
	}
	return best
}

// limits returns the most changes of each alternative to the best plan, falling.
// The last limit may have no plan yet.
func (f front) limits(p *Problem, best *trim.Plan) []int {
	var limits []int
	fewest := slices.Min(slices.Collect(maps.Keys(f)))
	previous := best.Changes
	for left := p.Batch.Alternatives; left > 0 && previous > 0; left-- {
		limit := previous - 1
		if !p.stepwise(best) {
			limit = previous - max(1, (previous-fewest)/left)
		}
		limits = append(limits, limit)
		next := f.within(limit).plan
		if next == nil {
			break
		}
		previous = next.Changes
	}
	return limits
}

// stepwise reports whether the limits of the alternatives to a plan step down by one.
func (p *Problem) stepwise(best *trim.Plan) bool {
	// The items that lead their widths come first.
	manyWidths := len(p.Items) > stepwiseWidths && int(p.Items[stepwiseWidths].Lead) == stepwiseWidths
	return best.Changes <= stepwiseChanges || !manyWidths
}

// Limits returns the most changes that each alternative may have, falling, and
// whether they step down by one. They move as plans are found.
func (t *Tracker) Limits() (limits []int, stepwise bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.best.plan == nil || t.front == nil {
		return nil, true
	}
	return t.front.limits(t.problem, t.best.plan), t.problem.stepwise(t.best.plan)
}

// Limited returns the variant of the problem with at most maxChanges, and a tracker for it.
// That starts from the best such plan so far, and passes on to t each plan that it is given.
func (t *Tracker) Limited(maxChanges int) (*Problem, *Tracker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	p := t.problem.WithMaxChanges(maxChanges)
	return p, &Tracker{problem: p, parent: t, start: t.start, best: t.front.within(maxChanges), bound: t.bound}
}

// alternatives returns the best plan within each limit. The caller holds the lock.
func (t *Tracker) alternatives() []trim.Plan {
	var plans []trim.Plan
	for _, limit := range t.front.limits(t.problem, t.best.plan) {
		if c := t.front.within(limit); c.plan != nil {
			plans = append(plans, t.withBound(c.plan))
		}
	}
	return plans
}
