// Package sequence puts a plan in cutting order. It leaves what each machine
// cuts alone, and chooses the order of its settings and of the pieces across
// each: for the least total lateness first, then for the fewest knife moves.
//
// Up to ten settings on a machine, their order is the best there is for the
// pieces as they are laid. The laying of the pieces, and the order of more
// settings, come from local search. Effort is counted in steps and never by the
// clock, so a plan always gets the same order.
//
// The machines are taken one at a time (machines.go), each in these steps:
//
//  1. Its patterns that are not locked are grouped into settings (setting.go).
//  2. A timetable learns what is due from it, given what the other machines
//     deliver (timetable.go, timeline.go, pool.go).
//  3. The settings are ordered for the least lateness (lateness.go, exact.go).
//  4. Annealing saves knife moves, and never adds lateness (anneal.go).
//  5. The settings are written out as patterns again (patterns.go).
//
// The tuning constants are in params.go.
package sequence

import (
	"context"
	"math/rand/v2"

	"github.com/deckle/deckle/trim"
)

// Order returns a copy of the plan in cutting order, machine by machine, with its
// knives, knife moves, finishing times and lateness. Its alternatives stay as they
// are, and a result without a plan is returned as it is.
//
// The work is bounded without a deadline. Once ctx has ended Order skips the
// local search, so a deadline would make the order depend on the clock.
func Order(ctx context.Context, b *trim.Batch, p *trim.Plan) (*trim.Plan, error) {
	if !p.Status.HasPlan() {
		return p, nil
	}
	given, err := trim.Price(b, p.Patterns)
	if err != nil {
		return nil, err
	}
	ordered, err := orderMachines(ctx, newIndex(b), byMachine(b, given.Patterns))
	if err != nil {
		return nil, err
	}
	ordered.BatchID = p.BatchID
	ordered.Method = p.Method
	ordered.Reason = p.Reason
	ordered.PlainReason = p.PlainReason
	ordered.Alternatives = p.Alternatives
	ordered.RelaxedProfit = p.RelaxedProfit
	ordered.Nodes = p.Nodes
	ordered.Seconds = p.Seconds
	ordered.Model = p.Model
	if p.Bound != nil {
		ordered.SetBound(*p.Bound)
	}
	return ordered, nil
}

// effortShare is the share, up to 1, that one machine gets of the work allowed for a plan.
type effortShare float64

func (e effortShare) of(steps int) int { return int(float64(e) * float64(steps)) }

// arrange returns a machine's settings in cutting order, each with its pieces laid.
func arrange(ctx context.Context, given sequence, times *timetable, share effortShare) sequence {
	random := rand.New(rand.NewPCG(1, 2))
	start := given.clone()
	start.sortByCommonWidths()
	times.reduceLateness(ctx, start, random, share)

	annealed := start.clone()
	anneal(ctx, annealed, times, random, share)
	annealed.tidy()

	best := annealed
	for _, other := range []sequence{start, given} {
		if times.score(other).beats(times.score(best)) {
			best = other
		}
	}
	if len(best.free()) <= exactLimit {
		times.orderExactly(best)
	}
	return best
}

// score is what a sequence is judged by.
type score struct {
	lateness   float64
	knivesKept int
}

func (s score) beats(other score) bool {
	if s.lateness != other.lateness {
		return s.lateness < other.lateness
	}
	return s.knivesKept > other.knivesKept
}
