package sequence

import (
	"context"
	"math/rand/v2"
	"slices"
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

func anneal(ctx context.Context, l line, times *timetable, random *rand.Rand) {
	knives := 0
	for _, s := range l {
		knives += len(s.first) * len(s.edges)
	}
	if knives == 0 || len(l) == 1 && len(l[0].edges) == 1 {
		return
	}
	steps := min(max(stepsPerPair*len(l)*len(l), fewestSteps), mostSteps)
	steps = steps * usualKnives / max(usualKnives, knives/len(l))
	a := annealer{line: l, times: times, random: random, late: times.late(l), steps: steps}
	for round := 0; a.steps > 0 && (round%64 != 0 || ctx.Err() == nil); round++ {
		a.steps--
		a.tolerance = firstTolerance * float64(a.steps) / float64(steps)
		switch i, kind := random.IntN(len(l)), random.IntN(20); {
		case kind < 13:
			a.shuffle(i)
		case kind < 14:
			a.promote(i)
		case kind < 17:
			a.relocate(i, random.IntN(len(l)))
		default:
			j := random.IntN(len(l))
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

// shuffle moves one piece of a setting, or one of its edge trims.
func (a *annealer) shuffle(i int) {
	s := a.line[i]
	s.draft.copyFrom(&s.layout)
	items := s.draft.widths
	if len(items) == 0 || len(s.edges) > 1 && a.random.IntN(3) == 0 {
		items = s.draft.edges
	}
	from, to := a.random.IntN(len(items)), a.random.IntN(len(items))
	if items[from] == items[to] {
		return
	}
	if a.random.IntN(2) == 0 {
		items[from], items[to] = items[to], items[from]
	} else {
		move(items, from, to)
	}
	if !a.accepts(a.tryDrafts(i, i+1)) {
		a.swapDrafts(i, i+1)
	}
}

// promote brings one width forward in a few neighbouring settings at once, as
// none of them would gain by doing so alone.
func (a *annealer) promote(from int) {
	widths := a.line[from].widths
	if len(widths) == 0 {
		return
	}
	piece := a.random.IntN(len(widths))
	width, place := widths[piece], a.random.IntN(min(piece, 2)+1)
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
		previous, next := without(position-1), without(position)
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
	head, tail, previous, next := a.at(from), a.at(to-1), a.at(from-1), a.at(to)
	turned := layout{first: tail.last, last: head.first}
	if !a.accepts(link(previous, &turned) + link(&turned, next) - link(previous, head) - link(tail, next)) {
		return
	}
	part := a.line[from:to]
	slices.Reverse(part)
	if !a.punctual() {
		slices.Reverse(part)
		return
	}
	a.steps -= len(part) / (4 * usualKnives)
	for _, s := range part {
		s.turn()
	}
}
