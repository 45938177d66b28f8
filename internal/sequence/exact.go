package sequence

import (
	"iter"
	"math"
	"math/bits"
	"slices"
)

// subset is some of a sequence's free settings, with a bit for each.
type subset uint

func (s subset) with(i int) subset    { return s | 1<<i }
func (s subset) without(i int) subset { return s &^ (1 << i) }

func (s subset) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint(s); rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros(rest)) {
				return
			}
		}
	}
}

// path is the best way to cut a subset of the settings that ends on one of them.
type path struct {
	score    score
	previous int // the setting before that one
}

// orderExactly puts the sequence in the best order for its layouts, by Held and
// Karp's recursion. That serves for lateness too: when a setting starts, and
// what has been made by then, depend on which came before but not on their order.
func (t *timetable) orderExactly(seq sequence) {
	free := seq.free()
	n := len(free)
	if n < 2 {
		return
	}
	var kept [exactLimit][exactLimit]int
	for i := range n {
		for j := range n {
			kept[i][j] = keptBetween(free.at(i), free.at(j))
		}
	}
	paths := make([]path, n<<n)
	pathsOf := func(done subset) []path { return paths[int(done)*n:][:n] } // by their last setting

	all := subset(1)<<n - 1
	for done := range all {
		t.advanceOver(seq, done)
		ends := pathsOf(done)
		for next := range (all &^ done).members() {
			best := path{score: score{lateness: math.Inf(1)}}
			if done == 0 {
				best.score = score{knivesKept: keptBetween(seq.at(0), free.at(next))}
			}
			for last := range done.members() {
				via := ends[last].score
				via.knivesKept += kept[last][next]
				if via.beats(best.score) {
					best = path{score: via, previous: last}
				}
			}
			best.score.lateness += t.latenessIfNext(free[next])
			pathsOf(done.with(next))[next] = best
		}
	}

	last := 0
	for i, end := range pathsOf(all) {
		if end.score.beats(pathsOf(all)[last].score) {
			last = i
		}
	}
	given := slices.Clone(free)
	done := all
	for i := n - 1; i >= 0; i-- {
		free[i] = given[last]
		previous := pathsOf(done)[last].previous
		done = done.without(last)
		last = previous
	}
}

// advanceOver sets the timetable to when the first setting and some of the free ones have been cut.
func (t *timetable) advanceOver(seq sequence, done subset) {
	if t.nothingIsDue() {
		return
	}
	t.reset()
	t.advance(seq[0])
	for i := range done.members() {
		t.advance(seq.free()[i])
	}
}
