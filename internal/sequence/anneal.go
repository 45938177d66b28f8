package sequence

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/deckle/deckle/trim"
)

const (
	// The search takes stepsPerPair steps for each pair of settings, within
	// these limits. It takes fewer where a step costs more than usualKnives.
	stepsPerPair = 75
	fewestSteps  = 1500
	mostSteps    = 180_000
	usualKnives  = 8

	// A change that loses one knife is accepted with a chance that falls
	// evenly from this to nothing. Changes that lose none do most of the work.
	firstTolerance = 0.01
)

// annealer looks for an order and layouts that keep more knives, by simulated
// annealing. It never lets the lateness rise.
type annealer struct {
	line
	times     *timetable
	random    *rand.Rand
	late      float64
	tolerance float64
	steps     int // that are left
}

func anneal(ctx context.Context, l line, times *timetable, random *rand.Rand, share effort) {
	knives := 0
	n := len(l.free())
	for _, s := range l.free() {
		knives += len(s.first) * len(s.parts)
	}
	if knives == 0 || n == 1 && len(l[1].parts) == 1 && len(l[0].widths) == 0 {
		return
	}
	steps := min(max(stepsPerPair*n*n, fewestSteps), share.of(mostSteps))
	steps = steps * usualKnives / max(usualKnives, knives/n)
	a := annealer{line: l, times: times, random: random, late: times.late(l), steps: steps}
	for round := 0; a.steps > 0 && (round%64 != 0 || ctx.Err() == nil); round++ {
		a.steps--
		a.tolerance = firstTolerance * float64(a.steps) / float64(steps)
		switch i, kind := 1+random.IntN(n), random.IntN(20); {
		case kind < 13:
			a.shuffle(i)
		case kind < 14:
			a.promote(i)
		case kind < 17:
			a.relocate(i, 1+random.IntN(n))
		default:
			j := 1 + random.IntN(n)
			a.reverse(min(i, j), max(i, j)+1)
		}
	}
}

func (a *annealer) accepts(gain int) bool {
	for ; gain < 0; gain++ {
		if a.random.Float64() >= a.tolerance {
			return false
		}
	}
	return true
}

// punctual reports whether the order, just changed, is no later than before.
func (a *annealer) punctual() bool {
	if a.times.idle() {
		return true
	}
	a.steps -= a.times.size / (2 * usualKnives)
	late := a.times.late(a.line)
	if late > a.late {
		return false
	}
	a.late = late
	return true
}

// shuffle moves one piece of a setting, or one of its parts.
func (a *annealer) shuffle(i int) {
	s := a.line[i]
	s.draft.copyFrom(&s.layout)
	inTime := len(s.widths) == 0 || len(s.parts) > 1 && a.random.IntN(3) == 0
	var changed bool
	if inTime {
		changed = disturb(a.random, s.draft.parts, func(p, q *part) bool { return p.frame == q.frame })
	} else {
		changed = disturb(a.random, s.draft.widths, func(v, w trim.Width) bool { return v == w })
	}
	if changed && (!a.accepts(a.tryDrafts(i, i+1)) || inTime && !a.punctual()) {
		a.swapDrafts(i, i+1)
	}
}

// disturb picks two items and, unless they are alike, swaps them or moves one to the other's place.
func disturb[T any](random *rand.Rand, items []T, alike func(a, b T) bool) (changed bool) {
	from := random.IntN(len(items))
	to := random.IntN(len(items))
	switch {
	case alike(items[from], items[to]):
		return false
	case random.IntN(2) == 0:
		items[from], items[to] = items[to], items[from]
	default:
		move(items, from, to)
	}
	return true
}

// promote brings one width forward in a few neighbouring settings at once, as
// none of them would gain by doing so alone.
func (a *annealer) promote(from int) {
	widths := a.line[from].widths
	if len(widths) == 0 {
		return
	}
	piece := a.random.IntN(len(widths))
	width := widths[piece]
	place := a.random.IntN(min(piece, 2) + 1)
	to := from
	for _, s := range a.line[from:min(len(a.line), from+2+a.random.IntN(4))] {
		found := slices.Index(s.widths[min(place, len(s.widths)):], width)
		if found < 0 {
			break
		}
		s.draft.copyFrom(&s.layout)
		move(s.draft.widths, place+found, place)
		to++
	}
	if !a.accepts(a.tryDrafts(from, to)) {
		a.swapDrafts(from, to)
	}
}

// relocate cuts a setting at another time, laid like one of its new neighbours.
func (a *annealer) relocate(from, to int) {
	s := a.line[from]
	without := func(i int) *layout { // the line as it is with s taken out
		if i >= from {
			i++
		}
		return a.at(i)
	}
	worth := func(l *layout, position int) int {
		previous := without(position - 1)
		next := without(position)
		return link(previous, l) + l.within + link(l, next) - link(previous, next)
	}
	s.draft.copyFrom(&s.layout)
	if leader := without(to - a.random.IntN(2)); leader != nil {
		s.draft.follow(leader)
	}
	s.draft.place()
	if !a.accepts(worth(&s.draft, to) - worth(&s.layout, from)) {
		return
	}
	move(a.line, from, to)
	if a.punctual() {
		a.swapDrafts(to, to+1)
	} else {
		move(a.line, to, from)
	}
}

// reverse cuts positions from to to-1 in the opposite order, which changes the
// knives kept only at the two ends.
func (a *annealer) reverse(from, to int) {
	head := a.at(from)
	tail := a.at(to - 1)
	previous := a.at(from - 1)
	next := a.at(to)
	turned := layout{first: tail.last, last: head.first, parts: tail.parts[len(tail.parts)-1:]}
	if !a.accepts(link(previous, &turned) + link(&turned, next) - link(previous, head) - link(tail, next)) {
		return
	}
	a.steps -= (to - from) / (4 * usualKnives)
	a.line[from:to].turn()
	if !a.punctual() {
		a.line[from:to].turn()
	}
}
