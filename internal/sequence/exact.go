package sequence

import (
	"math"
	"math/bits"
	"slices"
)

// exactLimit is the most free settings whose order is found exactly.
const exactLimit = 10

// orderExactly puts the line in the best order for its layouts, by Held and
// Karp's recursion. That serves for lateness too: when a setting starts, and
// what has been made by then, depend on which came before but not on their order.
func (t *timetable) orderExactly(whole line) {
	standing := whole[0]
	l := whole.free()
	n := len(l)
	if n < 2 {
		return
	}
	var links [exactLimit][exactLimit]int
	for i := range n {
		for j := range n {
			links[i][j] = link(l.at(i), l.at(j))
		}
	}
	// best[done*n+last] is the best way to cut a set of settings, ending on last.
	type way struct {
		score
		previous int
	}
	best := make([]way, n<<n)
	all := uint(1)<<n - 1
	for done := range all {
		if !t.idle() {
			t.reset()
			t.pass(standing, 1)
			for rest := done; rest != 0; rest &= rest - 1 {
				t.pass(l[bits.TrailingZeros(rest)], 1)
			}
		}
		for open := all &^ done; open != 0; open &= open - 1 {
			next := bits.TrailingZeros(open)
			entry := way{score: score{late: math.Inf(1)}}
			if done == 0 {
				entry.score = score{kept: link(&standing.layout, l.at(next))}
			}
			for rest := done; rest != 0; rest &= rest - 1 {
				last := bits.TrailingZeros(rest)
				via := best[int(done)*n+last].score
				via.kept += links[last][next]
				if via.beats(entry.score) {
					entry = way{via, last}
				}
			}
			entry.late += t.lateIn(l[next])
			best[int(done|1<<next)*n+next] = entry
		}
	}
	last := 0
	ends := best[int(all)*n:]
	for i, end := range ends {
		if end.beats(ends[last].score) {
			last = i
		}
	}
	given := slices.Clone(l)
	for i, done := n-1, int(all); i >= 0; i-- {
		l[i] = given[last]
		done, last = done&^(1<<last), best[done*n+last].previous
	}
}
