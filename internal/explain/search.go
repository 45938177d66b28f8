package explain

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

const (
	// patience is the time that is shared out when the context sets no limit.
	patience = time.Minute
	// half is the part of the time left that one question may take.
	half = 0.5
	// forTheLimits is the part that all the limits together may take. The rest is
	// kept for short delivery, which is a remedy for every batch.
	forTheLimits = 0.75
	// mostSingles caps the limits of a kind that are each tried alone.
	mostSingles = 200
)

// remedy is changes that are known to give a plan.
type remedy struct {
	changes []change
	tight   bool // it is proved that no change can be a step less
}

// size weighs a remedy in rolls, counting each per cent of a stock's width as one.
func (r remedy) size() (size float64) {
	for _, c := range r.changes {
		size += math.Ceil(float64(c.steps) * c.weight)
	}
	return size
}

func (r remedy) isOf(k kind) bool {
	return !slices.ContainsFunc(r.changes, func(c change) bool { return c.kind() != k })
}

func (r remedy) steps() (steps int64) {
	for _, c := range r.changes {
		steps += c.steps
	}
	return steps
}

// searcher experiments on one batch.
type searcher struct {
	batch     *trim.Batch
	orders    []demand
	solve     Solver
	undecided bool // an attempt ended with neither a plan nor a proof
}

// share returns a context with a part of the time that is left, so that one
// hard question does not starve those after it.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	left := patience
	if deadline, ok := ctx.Deadline(); ok {
		left = time.Until(deadline)
	}
	return context.WithTimeout(ctx, time.Duration(float64(left)*part))
}

// attempt solves a variant of the batch. An error only leaves it undecided:
// the batch itself is proved infeasible, and that must still be reported.
func (s *searcher) attempt(ctx context.Context, b *trim.Batch) *trim.Plan {
	ctx, cancel := share(ctx, half)
	defer cancel()
	if ctx.Err() == nil && b.Validate() == nil {
		plan, err := s.solve(ctx, b)
		if err == nil && (plan.Status == trim.Infeasible || plan.Status.HasPlan() && trim.Check(b, plan) == nil) {
			return plan
		}
	}
	s.undecided = true
	return &trim.Plan{Status: trim.Unknown}
}

// try reports whether the changes give a plan. If so, it returns as little of
// them as that plan needs.
func (s *searcher) try(ctx context.Context, changes []change) ([]change, bool) {
	if !slices.ContainsFunc(changes, func(c change) bool { return c.steps > 0 }) {
		return nil, false // the batch as it is
	}
	plan := s.attempt(ctx, changed(s.batch, changes))
	if !plan.Status.HasPlan() {
		return nil, false
	}
	needed := neededBy(s.batch, plan, changes)
	return needed, len(needed) > 0
}

// neededBy returns as little of some changes to a batch as a plan needs.
func neededBy(b *trim.Batch, plan *trim.Plan, changes []change) (needed []change) {
	found := breachesOf(b, plan)
	for _, c := range changes {
		if steps := min(c.needs(found), c.steps); steps > 0 {
			needed = append(needed, change{c.limit, steps})
		}
	}
	if !allows(changed(b, needed), plan.Patterns) { // some breach does not name its limit
		return changes
	}
	return needed
}

func allows(b *trim.Batch, patterns []trim.Pattern) bool {
	plan, err := trim.Price(b, patterns)
	return err == nil && trim.Check(b, plan) == nil
}

// remedies returns the smallest remedy found of each kind, smallest first.
// Where no rule or shortage is to blame alone, it adds remedies that mix kinds.
func (s *searcher) remedies(ctx context.Context, limits map[kind][]*limit) (found []remedy) {
	find := func(ctx context.Context, limits []*limit) bool {
		r, ok := s.smallest(ctx, limits)
		if ok && !slices.ContainsFunc(found, func(known remedy) bool { return slices.Equal(known.changes, r.changes) }) {
			found = append(found, r)
		}
		return ok
	}
	within, cancel := share(ctx, forTheLimits)
	defer cancel()
	var blocking []*limit
	works := map[kind]bool{}
	blamed := false
	for _, k := range slices.Sorted(maps.Keys(limits)) {
		if k == fewerOrdered {
			continue
		}
		works[k] = find(within, limits[k])
		if k.blocks() {
			blocking = append(blocking, limits[k]...)
			blamed = blamed || works[k]
		}
	}
	if !blamed {
		surplusMayHelp := len(limits[moreSurplus]) > 0 && !works[moreSurplus]
		if !find(within, blocking) && surplusMayHelp {
			find(within, slices.Concat(limits[moreSurplus], blocking)) // whole lanes miss some order's range too
		}
		if surplusMayHelp && len(limits[moreStock]) > 0 {
			find(within, slices.Concat(limits[moreStock], limits[moreSurplus])) // leaves the machine's limits alone
		}
	}
	find(ctx, limits[fewerOrdered])
	slices.SortStableFunc(found, func(a, b remedy) int { return cmp.Compare(a.size(), b.size()) })
	return found
}

// smallest looks for the least loosening of some limits that gives a plan.
func (s *searcher) smallest(ctx context.Context, limits []*limit) (remedy, bool) {
	ctx, cancel := share(ctx, half)
	defer cancel()
	changes, ok := s.try(ctx, opened(limits))
	if !ok {
		return remedy{}, false
	}
	best := s.shrink(ctx, changes)
	if limits[0].kind() != limits[len(limits)-1].kind() {
		return best, true // a mix is tried only where no kind served alone
	}
	// Another limit may do with fewer steps, or do alone what several did.
	for _, l := range limits[:min(len(limits), mostSingles)] {
		steps := best.steps()
		if len(best.changes) == 1 {
			if best.changes[0].limit == l {
				continue
			}
			steps--
		}
		if changes, ok := s.try(ctx, []change{{l, min(steps, l.open)}}); ok {
			best = s.shrink(ctx, changes)
		}
	}
	return best, true
}

// shrink tightens each limit again as far as a plan remains.
func (s *searcher) shrink(ctx context.Context, changes []change) remedy {
	s.undecided = false
	changes = s.shed(ctx, changes, changes)
	for _, c := range changes {
		var finished bool
		changes, finished = s.tighten(ctx, changes, c.limit)
		if !finished {
			return remedy{changes: changes}
		}
	}
	return remedy{changes: changes, tight: !s.undecided}
}

// tighten bisects the steps of one limit. It reports false if time ran out.
func (s *searcher) tighten(ctx context.Context, changes []change, l *limit) ([]change, bool) {
	var tooFew int64 // shedding has shown that 0 steps are
	for first := true; ; first = false {
		at := slices.IndexFunc(changes, func(c change) bool { return c.limit == l })
		if at < 0 || changes[at].steps <= tooFew+1 {
			return changes, true
		}
		if ctx.Err() != nil {
			return changes, false
		}
		steps := (tooFew + changes[at].steps) / 2
		if first { // a plan is often just a step from the least
			steps = changes[at].steps - 1
		}
		trial := slices.Clone(changes)
		trial[at].steps = steps
		if fewer, ok := s.try(ctx, trial); ok {
			changes = fewer
		} else {
			tooFew = steps
		}
	}
}

// shed drops as many of the suspects as a plan can do without, by halves.
func (s *searcher) shed(ctx context.Context, changes, suspects []change) []change {
	if ctx.Err() != nil {
		s.undecided = true
		return changes
	}
	dropped := map[*limit]bool{}
	for _, c := range suspects {
		dropped[c.limit] = true
	}
	rest := slices.DeleteFunc(slices.Clone(changes), func(c change) bool { return dropped[c.limit] })
	if len(rest) == len(changes) {
		return changes
	}
	if fewer, ok := s.try(ctx, rest); ok {
		return fewer
	}
	if middle := len(suspects) / 2; middle > 0 {
		// The later kinds are the harder to change, so they go first.
		return s.shed(ctx, s.shed(ctx, changes, suspects[middle:]), suspects[:middle])
	}
	return changes
}
