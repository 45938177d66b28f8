// Package sequence puts a plan in cutting order. It leaves what is cut alone,
// and chooses the order of the settings and of the pieces across each: for the
// least total lateness first, then for the fewest knife moves.
//
// Up to ten settings, their order is the best there is for the pieces as they
// are laid. The laying of the pieces, and the order of more settings, come from
// local search. Effort is counted in steps, so a plan always gets the same order.
package sequence

import (
	"context"
	"math/rand/v2"

	"github.com/deckle/deckle/trim"
)

// Order returns a copy of the plan in cutting order, with its knives, knife
// moves, finishing times and lateness. Once ctx has ended it skips the local
// search. A result without a plan is returned as it is.
func Order(ctx context.Context, b *trim.Batch, p *trim.Plan) (*trim.Plan, error) {
	if !p.Status.HasPlan() {
		return p, nil
	}
	given, err := trim.Price(b, p.Patterns)
	if err != nil {
		return nil, err
	}
	settings := gather(b, given.Patterns)
	times := newTimetable(b, settings)
	patterns := cut(arrange(ctx, settings, times), times.supplies(b, given))
	for i := range patterns {
		patterns[i].Knives = trim.Knives(b, patterns[i])
	}
	ordered, err := trim.Price(b, patterns)
	if err != nil {
		return nil, err
	}
	ordered.BatchID, ordered.Method, ordered.Reason = p.BatchID, p.Method, p.Reason
	ordered.RelaxedProfit, ordered.Nodes, ordered.Seconds, ordered.Model = p.RelaxedProfit, p.Nodes, p.Seconds, p.Model
	if p.Bound != nil {
		ordered.SetBound(*p.Bound)
	}
	return ordered, nil
}

// arrange returns the settings in cutting order, each with its pieces laid.
func arrange(ctx context.Context, given line, times *timetable) line {
	if len(given) == 0 {
		return given
	}
	random := rand.New(rand.NewPCG(1, 2))
	start := given.clone()
	start.sortByCommonWidths()
	times.hasten(ctx, start, random)

	annealed := start.clone()
	anneal(ctx, annealed, times, random)
	annealed.tidy()

	best := annealed
	for _, other := range []line{start, given} {
		if times.score(other).beats(times.score(best)) {
			best = other
		}
	}
	if len(best) <= exactLimit {
		times.orderExactly(best)
	}
	return best
}

// score is what an order of settings is judged by.
type score struct {
	late float64 // see timetable
	kept int     // see line.kept
}

func (s score) beats(other score) bool {
	return s.late < other.late || s.late == other.late && s.kept > other.kept
}
