package method

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// A batch with at most smallWidths widths, or whose plan has at most smallChanges
// changes, is small: its alternatives step down one change at a time.
const (
	smallWidths  = 15
	smallChanges = 12
)

// checked is a solution that has passed the check, with its plan.
type checked struct {
	plan     *trim.Plan
	solution Solution
}

// front holds the best plan found for each number of changes.
type front map[int]checked

// keep reports whether a plan is better than all with as few changes.
func (f front) keep(c checked) bool {
	if rival := f.within(c.plan.Changes); rival.plan != nil && Compare(c.plan, rival.plan) <= 0 {
		return false
	}
	f[c.plan.Changes] = c
	return true
}

// within returns the best plan with at most so many changes; it is nil if there is none.
func (f front) within(changes int) (best checked) {
	for count, c := range f {
		if count <= changes && (best.plan == nil || Compare(c.plan, best.plan) > 0) {
			best = c
		}
	}
	return best
}

// limits returns the most changes of each alternative to a plan, falling. The last
// may have no plan yet.
func (f front) limits(p *Problem, best *trim.Plan) []int {
	var limits []int
	fewest := slices.Min(slices.Collect(maps.Keys(f)))
	for before, left := best.Changes, p.Batch.Alternatives; left > 0 && before > 0; left-- {
		limit := before - 1
		if !p.small(best) {
			limit = before - max(1, (before-fewest)/left)
		}
		limits = append(limits, limit)
		next := f.within(limit).plan
		if next == nil {
			break
		}
		before = next.Changes
	}
	return limits
}

func (p *Problem) small(plan *trim.Plan) bool {
	return plan.Changes <= smallChanges || len(p.Items) <= smallWidths || int(p.Items[smallWidths].Lead) != smallWidths
}

// Limits returns the most changes that each alternative may have, falling, and
// whether they step down by one. They move as plans are found.
func (t *Tracker) Limits() (limits []int, stepwise bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.plan == nil || t.front == nil {
		return nil, true
	}
	return t.front.limits(t.problem, t.plan), t.problem.small(t.plan)
}

// Limited returns the variant with at most so many changes, and a tracker for it.
// That starts from the best such plan so far, and hands on the plans that it is offered.
func (t *Tracker) Limited(changes int) (*Problem, *Tracker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	p := t.problem.WithMaxChanges(changes)
	return p, &Tracker{problem: p, parent: t, start: t.start, checked: t.front.within(changes), bound: t.bound}
}

func (t *Tracker) alternatives() []trim.Plan {
	var plans []trim.Plan
	for _, limit := range t.front.limits(t.problem, t.plan) {
		if c := t.front.within(limit); c.plan != nil {
			plan := *c.plan
			if t.bound != nil {
				plan.SetBound(*t.bound)
			}
			plans = append(plans, plan)
		}
	}
	return plans
}
