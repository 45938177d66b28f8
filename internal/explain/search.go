package explain

import (
	"cmp"
	"context"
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
	// mostSingles caps the dials of a kind that are each tried alone.
	mostSingles = 200
)

// turn is a dial loosened by some steps.
type turn struct {
	*dial
	steps int64
}

// remedy is turns that are known to give a plan.
type remedy struct {
	turns []turn
	tight bool // it is proved that no turn can be a step less
}

// size weighs a remedy in rolls, counting each per cent of a stock's width as one.
func (r remedy) size() (size float64) {
	for _, t := range r.turns {
		size += math.Ceil(float64(t.steps) * t.weight)
	}
	return size
}

func (r remedy) isOf(k kind) bool {
	return !slices.ContainsFunc(r.turns, func(t turn) bool { return t.kind != k })
}

func (r remedy) steps() (steps int64) {
	for _, t := range r.turns {
		steps += t.steps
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

// try reports whether the turns give a plan. If so, it returns as little of
// them as that plan needs.
func (s *searcher) try(ctx context.Context, turns []turn) ([]turn, bool) {
	if !slices.ContainsFunc(turns, func(t turn) bool { return t.steps > 0 }) {
		return nil, false // the batch as it is
	}
	plan := s.attempt(ctx, turned(s.batch, turns))
	if !plan.Status.HasPlan() {
		return nil, false
	}
	u := usageOf(s.batch, plan)
	var needed []turn
	for _, t := range turns {
		if steps := min(t.needs(u), t.steps); steps > 0 {
			needed = append(needed, turn{t.dial, steps})
		}
	}
	return needed, len(needed) > 0
}

// remedies returns the smallest remedy found of each kind, smallest first.
// Where no rule or shortage is to blame alone, it adds remedies that mix kinds.
func (s *searcher) remedies(ctx context.Context, dials [kinds][]*dial) (found []remedy) {
	within, cancel := share(ctx, forTheLimits)
	defer cancel()
	find := func(dials []*dial) bool {
		r, ok := s.smallest(within, dials)
		if ok && !slices.ContainsFunc(found, func(known remedy) bool { return slices.Equal(known.turns, r.turns) }) {
			found = append(found, r)
		}
		return ok
	}
	var blocking []*dial
	var works [kinds]bool
	blamed := false
	for k := range fewerOrdered {
		works[k] = find(dials[k])
		if k.blocks() {
			blocking = append(blocking, dials[k]...)
			blamed = blamed || works[k]
		}
	}
	if !blamed {
		if !find(blocking) && !works[moreSurplus] && len(dials[moreSurplus]) > 0 {
			find(slices.Concat(dials[moreSurplus], blocking)) // whole lanes miss some order's range too
		}
		if !works[moreSurplus] && len(dials[moreStock]) > 0 && len(dials[moreSurplus]) > 0 {
			find(slices.Concat(dials[moreStock], dials[moreSurplus])) // leaves the machine's limits alone
		}
	}
	within = ctx
	find(dials[fewerOrdered])
	slices.SortStableFunc(found, func(a, b remedy) int { return cmp.Compare(a.size(), b.size()) })
	return found
}

// smallest looks for the least turning of some dials that gives a plan.
func (s *searcher) smallest(ctx context.Context, dials []*dial) (remedy, bool) {
	ctx, cancel := share(ctx, half)
	defer cancel()
	open := make([]turn, len(dials))
	for i, d := range dials {
		open[i] = turn{d, d.open}
	}
	turns, ok := s.try(ctx, open)
	if !ok {
		return remedy{}, false
	}
	best := s.shrink(ctx, turns)
	if dials[0].kind != dials[len(dials)-1].kind {
		return best, true // a mix is tried only where no kind served alone
	}
	// Another dial may do with fewer steps, or do alone what several did.
	for _, d := range dials[:min(len(dials), mostSingles)] {
		steps := best.steps()
		if len(best.turns) == 1 {
			if best.turns[0].dial == d {
				continue
			}
			steps--
		}
		if turns, ok := s.try(ctx, []turn{{d, min(steps, d.open)}}); ok {
			best = s.shrink(ctx, turns)
		}
	}
	return best, true
}

// shrink turns each dial back as far as a plan remains.
func (s *searcher) shrink(ctx context.Context, turns []turn) remedy {
	s.undecided = false
	turns = s.shed(ctx, turns, turns)
	for _, t := range turns {
		at := func() int { return slices.IndexFunc(turns, func(u turn) bool { return u.dial == t.dial }) }
		// Shedding has shown that 0 steps are too few. A plan is often a step
		// from the least, so try that first, and then halve the range.
		for tooFew, first := int64(0), true; at() >= 0 && turns[at()].steps > tooFew+1; first = false {
			if ctx.Err() != nil {
				return remedy{turns: turns}
			}
			trial := slices.Clone(turns)
			steps := &trial[at()].steps
			*steps--
			if !first {
				*steps = (tooFew + *steps + 1) / 2
			}
			if fewer, ok := s.try(ctx, trial); ok {
				turns = fewer
			} else {
				tooFew = *steps
			}
		}
	}
	return remedy{turns, !s.undecided}
}

// shed closes as many of the suspects as a plan can do without, by halves.
func (s *searcher) shed(ctx context.Context, turns, suspects []turn) []turn {
	if ctx.Err() != nil {
		s.undecided = true
		return turns
	}
	closed := map[*dial]bool{}
	for _, t := range suspects {
		closed[t.dial] = true
	}
	rest := slices.DeleteFunc(slices.Clone(turns), func(t turn) bool { return closed[t.dial] })
	if len(rest) == len(turns) {
		return turns
	}
	if fewer, ok := s.try(ctx, rest); ok {
		return fewer
	}
	if middle := len(suspects) / 2; middle > 0 {
		// The later kinds are the harder to change, so they go first.
		return s.shed(ctx, s.shed(ctx, turns, suspects[middle:]), suspects[:middle])
	}
	return turns
}
