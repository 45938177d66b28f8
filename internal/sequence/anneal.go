package sequence

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/deckle/deckle/trim"
)

// annealer looks for an order and layouts that keep more knives, by simulated
// annealing. It never lets the lateness rise.
type annealer struct {
	seq        sequence
	times      *timetable
	random     *rand.Rand
	lateness   float64
	lossChance float64 // of accepting the loss of one knife
	stepsLeft  int
}

func anneal(ctx context.Context, seq sequence, times *timetable, random *rand.Rand, share effortShare) {
	steps := annealingSteps(seq, share)
	if steps == 0 {
		return
	}
	a := annealer{seq: seq, times: times, random: random, lateness: times.lateness(seq), stepsLeft: steps}
	for taken := 0; a.stepsLeft > 0; taken++ {
		if taken%stepsPerLook == 0 && ctx.Err() != nil {
			return
		}
		a.stepsLeft--
		a.lossChance = firstLossChance * float64(a.stepsLeft) / float64(steps)
		a.step()
	}
}

// annealingSteps is 0 where no knife can be saved.
func annealingSteps(seq sequence, share effortShare) int {
	n := len(seq.free())
	knives := 0
	for _, s := range seq.free() {
		knives += len(s.layout.firstKnives) * len(s.layout.subruns)
	}
	hasNoNeighbour := n == 1 && len(seq.at(1).subruns) == 1 && len(seq.at(0).widths) == 0
	if knives == 0 || hasNoNeighbour {
		return 0
	}
	steps := min(max(stepsPerPair*n*n, fewestSteps), share.of(mostSteps))
	return steps * usualKnives / max(usualKnives, knives/n)
}

// step tries one change, drawn by its weight.
func (a *annealer) step() {
	i := a.randomPosition()
	draw := a.random.IntN(shuffleWeight + promoteWeight + relocateWeight + reverseWeight)
	switch {
	case draw < shuffleWeight:
		a.shuffle(i)
	case draw < shuffleWeight+promoteWeight:
		a.promote(i)
	case draw < shuffleWeight+promoteWeight+relocateWeight:
		a.relocate(i, a.randomPosition())
	default:
		j := a.randomPosition()
		a.reverse(min(i, j), max(i, j)+1)
	}
}

// randomPosition is that of a free setting.
func (a *annealer) randomPosition() int { return 1 + a.random.IntN(len(a.seq.free())) }

// accepts takes any gain in knives kept, and a loss by chance.
func (a *annealer) accepts(gain int) bool {
	for range -gain {
		if a.random.Float64() >= a.lossChance {
			return false
		}
	}
	return true
}

// isNoLater reports whether the sequence, just changed, has no more lateness than before.
func (a *annealer) isNoLater() bool {
	if a.times.nothingIsDue() {
		return true
	}
	a.stepsLeft -= a.times.cost / latenessPerStep
	lateness := a.times.lateness(a.seq)
	if lateness > a.lateness {
		return false
	}
	a.lateness = lateness
	return true
}

// shuffle moves one piece of a setting, or one of its subruns.
func (a *annealer) shuffle(i int) {
	trial := a.seq[i].startTrial()
	movesSubrun := len(trial.widths) == 0 || len(trial.subruns) > 1 && a.random.IntN(subrunOdds) == 0
	var changed bool
	if movesSubrun {
		changed = swapOrMove(a.random, trial.subruns, func(p, q *subrun) bool { return p.margins == q.margins })
	} else {
		changed = swapOrMove(a.random, trial.widths, func(v, w trim.Width) bool { return v == w })
	}
	if !changed {
		return
	}
	gain := a.seq.applyTrials(i, i+1)
	if !a.accepts(gain) || movesSubrun && !a.isNoLater() {
		a.seq.swapTrials(i, i+1)
	}
}

// swapOrMove picks two items and, unless they are alike, swaps them or moves one to the other's place.
func swapOrMove[T any](random *rand.Rand, items []T, alike func(a, b T) bool) (changed bool) {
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

// promote brings one width to the left in a few neighbouring settings at once, as
// none of them would gain by doing so alone.
func (a *annealer) promote(from int) {
	widths := a.seq.at(from).widths
	if len(widths) == 0 {
		return
	}
	piece := a.random.IntN(len(widths))
	width := widths[piece]
	place := a.random.IntN(min(piece+1, promotedPlaces))
	settings := fewestPromoted + a.random.IntN(mostPromoted-fewestPromoted+1)
	to := from
	for _, s := range a.seq[from:min(len(a.seq), from+settings)] {
		fromPlace := s.layout.widths[min(place, len(s.layout.widths)):]
		found := slices.Index(fromPlace, width)
		if found < 0 {
			break
		}
		move(s.startTrial().widths, place+found, place)
		to++
	}
	if !a.accepts(a.seq.applyTrials(from, to)) {
		a.seq.swapTrials(from, to)
	}
}

// relocate cuts a setting at another time, laid like one of its new neighbours.
func (a *annealer) relocate(from, to int) {
	s := a.seq[from]
	without := func(i int) *layout { // the sequence as it is with s taken out
		if i >= from {
			i++
		}
		return a.seq.at(i)
	}
	keptByInserting := func(l *layout, position int) int {
		previous := without(position - 1)
		next := without(position)
		return keptBetween(previous, l) + l.keptWithin + keptBetween(l, next) - keptBetween(previous, next)
	}
	trial := s.startTrial()
	if neighbour := without(to - a.random.IntN(2)); neighbour != nil {
		trial.layLike(neighbour)
	}
	trial.placeKnives()
	if !a.accepts(keptByInserting(trial, to) - keptByInserting(&s.layout, from)) {
		return
	}
	move(a.seq, from, to)
	if a.isNoLater() {
		a.seq.swapTrials(to, to+1)
	} else {
		move(a.seq, to, from)
	}
}

// reverse cuts positions from to to-1 in the opposite order, which changes the
// knives kept only at the two ends.
func (a *annealer) reverse(from, to int) {
	previous := a.seq.at(from - 1)
	head := a.seq.at(from)
	tail := a.seq.at(to - 1)
	next := a.seq.at(to)
	reversed := &layout{
		firstKnives: tail.lastKnives,
		lastKnives:  head.firstKnives,
		subruns:     tail.subruns[len(tail.subruns)-1:],
	}
	keptAfter := keptBetween(previous, reversed) + keptBetween(reversed, next)
	keptBefore := keptBetween(previous, head) + keptBetween(tail, next)
	if !a.accepts(keptAfter - keptBefore) {
		return
	}
	a.stepsLeft -= (to - from) / reversedPerStep
	a.seq[from:to].reverse()
	if !a.isNoLater() {
		a.seq[from:to].reverse()
	}
}
