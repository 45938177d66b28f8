package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// laneQueue lists the orders that the next lanes go to, and how many each takes.
type laneQueue []trim.Piece

// addTo takes count lanes off the queue for each of a pattern's rolls, and adds them to it.
func (q *laneQueue) addTo(pattern *trim.Pattern, width trim.Width, count int) {
	for count > 0 {
		order, taken := q.take(count, pattern.Rolls)
		addLanes(pattern, order, width, taken)
		count -= taken
	}
}

// take takes up to count lanes of one order off the queue, for each of so many rolls.
func (q *laneQueue) take(count, rolls int) (order string, taken int) {
	first := &(*q)[0]
	taken = min(count, first.Count/rolls)
	first.Count -= taken * rolls
	if first.Count == 0 {
		*q = (*q)[1:]
	}
	return first.Order, taken
}

func addLanes(pattern *trim.Pattern, order string, width trim.Width, count int) {
	if last := len(pattern.Pieces) - 1; last >= 0 && pattern.Pieces[last].Order == order {
		pattern.Pieces[last].Count += count
	} else {
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order, Width: width, Count: count})
	}
}

// patternsOf writes a sequence out. The lanes of an order in pooled go to
// whichever order its queue names next, and all others stay with theirs.
// Before is the pattern that the machine cuts just ahead of the sequence.
func (x *index) patternsOf(seq sequence, before trim.Pattern, pooled map[string]*laneQueue) []trim.Pattern {
	var patterns []trim.Pattern
	for _, s := range seq {
		for _, run := range s.layout.subruns {
			for _, given := range x.likeWithLike(run.patterns, before) {
				before = given
				for rest := s.layout.lay(given); rest.Rolls > 0; {
					next := nextRolls(rest, pooled)
					rest.Rolls -= next.Rolls
					patterns = appendMerged(patterns, next)
				}
			}
		}
	}
	return patterns
}

// appendMerged adds a pattern, or only its rolls if the last is the same.
func appendMerged(patterns []trim.Pattern, next trim.Pattern) []trim.Pattern {
	if last := len(patterns) - 1; last >= 0 && rules.SamePattern(patterns[last], next) {
		patterns[last].Rolls += next.Rolls
		return patterns
	}
	return append(patterns, next)
}

// likeWithLike keeps one group, one set length and one stock together, and starts
// with the group and length of the pattern before. Each switch of core or diameter
// is work for the operator, although no knife moves.
func (x *index) likeWithLike(patterns []trim.Pattern, before trim.Pattern) []trim.Pattern {
	byGroupAndLength := func(a, b trim.Pattern) int {
		return cmp.Or(cmp.Compare(x.group(a), x.group(b)), b.LengthM.Cmp(a.LengthM))
	}
	switches := func(p trim.Pattern) int {
		if byGroupAndLength(p, before) == 0 {
			return 0
		}
		return 1
	}
	return slices.SortedStableFunc(slices.Values(patterns), func(a, b trim.Pattern) int {
		return cmp.Or(switches(a)-switches(b), byGroupAndLength(a, b), cmp.Compare(a.Stock, b.Stock))
	})
}

// lay returns a pattern of this setting with its pieces in the layout's order.
func (l *layout) lay(given trim.Pattern) trim.Pattern {
	if len(l.widths) == 0 {
		return given
	}
	byWidth := map[trim.Width]*laneQueue{}
	for _, piece := range given.Pieces {
		if byWidth[piece.Width] == nil {
			byWidth[piece.Width] = new(laneQueue)
		}
		*byWidth[piece.Width] = append(*byWidth[piece.Width], piece)
	}
	given.Pieces = nil
	for _, width := range l.widths {
		order, _ := byWidth[width].take(1, 1)
		addLanes(&given, order, width, 1)
	}
	return given
}

// nextRolls returns as many of a pattern's rolls as go to the same orders.
func nextRolls(given trim.Pattern, pooled map[string]*laneQueue) trim.Pattern {
	pattern := given
	lanes := map[*laneQueue]int{} // of one roll
	for _, piece := range given.Pieces {
		if queue := pooled[piece.Order]; queue != nil {
			lanes[queue] += piece.Count
			rollsForFirstOrder := (*queue)[0].Count / lanes[queue]
			pattern.Rolls = min(pattern.Rolls, max(1, rollsForFirstOrder))
		}
	}
	pattern.Pieces = nil
	for _, piece := range given.Pieces {
		if queue := pooled[piece.Order]; queue != nil {
			queue.addTo(&pattern, piece.Width, piece.Count)
		} else {
			addLanes(&pattern, piece.Order, piece.Width, piece.Count)
		}
	}
	return pattern
}
