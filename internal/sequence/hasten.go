package sequence

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// The effort spent on lateness, in units of timetable.size.
const (
	orderEffortPerPair = 1000 // for each pair of settings
	mostOrderEffort    = 3_000_000
	queueEffort        = 1_000_000
)

// hasten puts the line, and the orders that share a width, in the order of the
// least lateness that it finds.
func (t *timetable) hasten(ctx context.Context, l line, random *rand.Rand) {
	if t.late(l) == 0 {
		return
	}
	if len(l) <= exactLimit {
		t.requeue(ctx, t.size<<len(l)/2, func() float64 {
			t.orderExactly(l)
			return t.late(l)
		})
		t.orderExactly(l)
		return
	}
	t.search(ctx, l, random)
	t.requeue(ctx, t.size, func() float64 { return t.late(l) })
}

// requeue lets an order pass others of its width that are due sooner, where
// that cuts the total lateness: a few rolls should not wait for a long order
// that is late anyway. Each call of measure costs price.
func (t *timetable) requeue(ctx context.Context, price int, measure func() float64) {
	if !slices.ContainsFunc(t.queues, func(q queue) bool { return len(q.waiting) > 1 }) {
		return
	}
	least, tries := measure(), queueEffort/price
	spent := func() bool { return tries <= 0 || least == 0 || ctx.Err() != nil }
	for before := math.Inf(1); least < before; {
		before = least
		for i := range t.queues {
			q := &t.queues[i]
			for from, to := range nearPairs(len(q.waiting)) {
				if spent() {
					return
				}
				tries--
				move(q.waiting, from, to)
				q.addUp()
				if late := measure(); late < least {
					least = late
				} else {
					move(q.waiting, to, from)
					q.addUp()
				}
			}
		}
	}
}

// nearPairs yields the moves within a list of n items, the shortest first.
func nearPairs(n int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for distance := 1; distance < n; distance++ {
			for i := range n - distance {
				if !yield(i+distance, i) || distance > 1 && !yield(i, i+distance) {
					return
				}
			}
		}
	}
}

// search is an iterated local search: it takes each setting to its best place
// until none gains, disturbs the best order so far, and does so again.
func (t *timetable) search(ctx context.Context, best line, random *rand.Rand) {
	least := t.late(best)
	trial := slices.Clone(best)
	slices.SortStableFunc(trial, func(a, b *setting) int { return cmp.Compare(t.firstDue(a), t.firstDue(b)) })
	effort := min(orderEffortPerPair*len(best)*len(best), mostOrderEffort)
	for {
		for i, calm := random.IntN(len(trial)), 0; calm < len(trial) && effort > 0 && ctx.Err() == nil; i = (i + 1) % len(trial) {
			effort -= 3 * t.size
			if calm++; t.reinsert(trial, i) {
				calm = 0
			}
		}
		if late := t.late(trial); late <= least {
			least = late
			copy(best, trial)
		}
		if least == 0 || effort <= 0 || ctx.Err() != nil {
			return
		}
		copy(trial, best)
		for range 3 {
			i, j := random.IntN(len(trial)), random.IntN(len(trial))
			trial[i], trial[j] = trial[j], trial[i]
		}
	}
}

func (t *timetable) firstDue(s *setting) float64 {
	due := math.Inf(1)
	for _, y := range s.yields {
		due = min(due, t.queues[y.queue].waiting[0].due)
	}
	return due
}

// reinsert moves the setting in one position to where the lateness is least,
// and reports whether that gained. One run through the line prices all places.
func (t *timetable) reinsert(l line, from int) bool {
	s := l[from]
	move(l, from, len(l)-1)
	t.reset()
	var ahead, least, current float64 // ahead is what the settings so far save by coming before s
	to := 0
	for i, other := range l {
		late := t.lateIn(s) - ahead
		if i == from {
			current = late
		}
		if i == 0 || late < least {
			least, to = late, i
		}
		t.pass(s, 1)
		ahead += t.lateIn(other)
		t.pass(s, -1)
		ahead -= t.lateIn(other)
		t.pass(other, 1)
	}
	if least == current {
		to = from
	}
	move(l, len(l)-1, to)
	return least < current
}
