package sequence

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// reduceLateness puts the settings, the subruns of each, and the orders that share a
// pool in the order of the least lateness that it finds.
func (t *timetable) reduceLateness(ctx context.Context, seq sequence, random *rand.Rand, share effortShare) {
	if t.lateness(seq) == 0 {
		return
	}
	var subruns, queues []list
	for _, s := range seq {
		own := s.layout.subruns
		slices.SortStableFunc(own, t.earliestDueFirst)
		subruns = append(subruns, list{length: len(own), move: func(from, to int) { move(own, from, to) }})
	}
	for _, p := range t.pools {
		queues = append(queues, list{length: len(p.demands), move: p.moveDemand})
	}
	both := slices.Concat(queues, subruns)
	tries := share.of(reorderEffort) / t.cost
	asItIs := func() float64 { return t.lateness(seq) }
	inBestOrder := func() float64 {
		t.orderExactly(seq)
		return t.lateness(seq)
	}
	if n := len(seq.free()); n <= exactLimit {
		t.orderExactly(seq)
		reorder(ctx, subruns, tries, asItIs)
		reorder(ctx, both, 2*tries>>n, inBestOrder) // each try costs about half a run for each subset
		t.orderExactly(seq)
	} else {
		t.searchOrder(ctx, seq, random, share)
		reorder(ctx, both, tries, asItIs)
	}
	for _, s := range seq {
		s.layout.placeKnives()
	}
}

func (t *timetable) earliestDueFirst(a, b *subrun) int {
	return cmp.Compare(t.firstDue(a), t.firstDue(b))
}

func (t *timetable) firstDue(run *subrun) float64 {
	due := math.Inf(1)
	for _, y := range run.yields {
		due = min(due, t.pools[y.pool].demands[0].due)
	}
	return due
}

// list is items whose order bears on the lateness.
type list struct {
	length int
	move   func(from, to int)
}

// reorder lets an item pass others that are due sooner, where that cuts the total
// lateness: a few rolls should not wait for a long order that is late anyway.
func reorder(ctx context.Context, lists []list, tries int, measure func() float64) {
	if !slices.ContainsFunc(lists, func(l list) bool { return l.length > 1 }) {
		return
	}
	least := measure()
	for improved := true; improved; {
		improved = false
		for _, l := range lists {
			for from, to := range shortMovesFirst(l.length) {
				if tries <= 0 || least == 0 || ctx.Err() != nil {
					return
				}
				tries--
				l.move(from, to)
				if lateness := measure(); lateness < least {
					least = lateness
					improved = true
				} else {
					l.move(to, from)
				}
			}
		}
	}
}

// shortMovesFirst yields the moves within a list of n items.
func shortMovesFirst(n int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for distance := 1; distance < n; distance++ {
			for i := range n - distance {
				if !yield(i+distance, i) {
					return
				}
				if distance > 1 && !yield(i, i+distance) { // for neighbours that is the same move
					return
				}
			}
		}
	}
}

// searchOrder is an iterated local search: it takes each setting to its best place
// until none gains, disturbs the best order so far, and does so again.
func (t *timetable) searchOrder(ctx context.Context, best sequence, random *rand.Rand, share effortShare) {
	least := t.lateness(best)
	n := len(best.free())
	trial := slices.Clone(best)
	slices.SortStableFunc(trial.free(), func(a, b *setting) int {
		return t.earliestDueFirst(a.layout.subruns[0], b.layout.subruns[0])
	})
	effort := min(searchEffortPerPair*n*n, share.of(mostSearchEffort))
	mayGoOn := func() bool { return effort > 0 && ctx.Err() == nil }
	for {
		inVain := 0 // reinsertions since the last gain
		for i := random.IntN(n); inVain < n && mayGoOn(); i = (i + 1) % n {
			effort -= reinsertCost * t.cost
			inVain++
			if t.reinsert(trial, 1+i) {
				inVain = 0
			}
		}
		if lateness := t.lateness(trial); lateness <= least {
			least = lateness
			copy(best, trial)
		}
		if least == 0 || !mayGoOn() {
			return
		}
		copy(trial, best)
		for range kickSwaps {
			i := 1 + random.IntN(n)
			j := 1 + random.IntN(n)
			trial[i], trial[j] = trial[j], trial[i]
		}
	}
}

// reinsert moves the setting in one position to where the lateness is least,
// and reports whether that gained. One run through the sequence prices all places.
func (t *timetable) reinsert(seq sequence, from int) bool {
	s := seq[from]
	end := len(seq) - 1
	move(seq, from, end)
	t.reset()
	t.advance(seq[0])
	var saved float64 // by the settings so far, through coming before s
	var least, current float64
	to := 1
	for i := 1; i < len(seq); i++ {
		lateness := t.latenessIfNext(s) - saved
		if i == from {
			current = lateness
		}
		if i == 1 || lateness < least {
			least = lateness
			to = i
		}
		other := seq[i]
		t.advance(s)
		saved += t.latenessIfNext(other)
		t.takeBack(s)
		saved -= t.latenessIfNext(other)
		t.advance(other)
	}
	if least == current {
		to = from
	}
	move(seq, end, to)
	return least < current
}
