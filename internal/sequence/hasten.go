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
	listEffort         = 1_000_000
)

// hasten puts the line, the parts of each setting, and the orders that share a
// pool in the order of the least lateness that it finds.
func (t *timetable) hasten(ctx context.Context, l line, random *rand.Rand, share effort) {
	if t.late(l) == 0 {
		return
	}
	var parts, queues []list
	for _, s := range l {
		slices.SortStableFunc(s.parts, func(a, b *part) int { return cmp.Compare(t.firstDue(a), t.firstDue(b)) })
		parts = append(parts, list{len(s.parts), func(from, to int) { move(s.parts, from, to) }})
	}
	for _, p := range t.pools {
		queues = append(queues, list{len(p.waiting), func(from, to int) {
			move(p.waiting, from, to)
			p.addUp()
		}})
	}
	tries := share.of(listEffort) / t.size
	late := func() float64 { return t.late(l) }
	if n := len(l.free()); n <= exactLimit {
		t.orderExactly(l)
		reorder(ctx, parts, tries, late)
		reorder(ctx, slices.Concat(queues, parts), 2*tries>>n, func() float64 {
			t.orderExactly(l)
			return late()
		})
		t.orderExactly(l)
	} else {
		t.search(ctx, l, random, share)
		reorder(ctx, slices.Concat(queues, parts), tries, late)
	}
	for _, s := range l {
		s.place()
	}
}

// list is items whose order bears on the lateness.
type list struct {
	items int
	move  func(from, to int)
}

// reorder lets an item pass others that are due sooner, where that cuts the total
// lateness: a few rolls should not wait for a long order that is late anyway.
func reorder(ctx context.Context, lists []list, tries int, measure func() float64) {
	if !slices.ContainsFunc(lists, func(l list) bool { return l.items > 1 }) {
		return
	}
	least := measure()
	for before := math.Inf(1); least < before; {
		before = least
		for _, l := range lists {
			for from, to := range nearPairs(l.items) {
				tries--
				if tries < 0 || least == 0 || ctx.Err() != nil {
					return
				}
				l.move(from, to)
				if late := measure(); late < least {
					least = late
				} else {
					l.move(to, from)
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
func (t *timetable) search(ctx context.Context, best line, random *rand.Rand, share effort) {
	least := t.late(best)
	trial := slices.Clone(best)
	n := len(best.free())
	slices.SortStableFunc(trial.free(), func(a, b *setting) int { return cmp.Compare(t.firstDue(a.parts[0]), t.firstDue(b.parts[0])) })
	work := min(orderEffortPerPair*n*n, share.of(mostOrderEffort))
	for {
		for i, calm := random.IntN(n), 0; calm < n && work > 0 && ctx.Err() == nil; i = (i + 1) % n {
			work -= 3 * t.size
			calm++
			if t.reinsert(trial, 1+i) {
				calm = 0
			}
		}
		if late := t.late(trial); late <= least {
			least = late
			copy(best, trial)
		}
		if least == 0 || work <= 0 || ctx.Err() != nil {
			return
		}
		copy(trial, best)
		for range 3 {
			i := 1 + random.IntN(n)
			j := 1 + random.IntN(n)
			trial[i], trial[j] = trial[j], trial[i]
		}
	}
}

func (t *timetable) firstDue(p *part) float64 {
	due := math.Inf(1)
	for _, y := range p.yields {
		due = min(due, t.pools[y.pool].waiting[0].due)
	}
	return due
}

// reinsert moves the setting in one position to where the lateness is least,
// and reports whether that gained. One run through the line prices all places.
func (t *timetable) reinsert(l line, from int) bool {
	s := l[from]
	move(l, from, len(l)-1)
	t.reset()
	t.pass(l[0], 1)
	var ahead, least, current float64 // ahead is what the settings so far save by coming before s
	to := 1
	for i := 1; i < len(l); i++ {
		other := l[i]
		late := t.lateIn(s) - ahead
		if i == from {
			current = late
		}
		if i == 1 || late < least {
			least = late
			to = i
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
