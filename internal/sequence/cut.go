package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// supply lists the orders that the next lanes go to, and how many each takes.
type supply []trim.Piece

// take adds count lanes to a pattern, for each of its rolls.
func (s *supply) take(pattern *trim.Pattern, width trim.Width, count int) {
	for count > 0 {
		order, taken := s.next(count, pattern.Rolls)
		addLanes(pattern, order, width, taken)
		count -= taken
	}
}

// next takes up to count lanes of one order off the supply, for each of so many rolls.
func (s *supply) next(count, rolls int) (order string, taken int) {
	first := &(*s)[0]
	taken = min(count, first.Count/rolls)
	first.Count -= taken * rolls
	if first.Count == 0 {
		*s = (*s)[1:]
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

// cut writes the line out as patterns. The lanes of an order in pooled go to
// whichever order its supply names next, and all others stay with theirs.
// Before is the pattern that the machine cuts just ahead of the line.
func (k *book) cut(l line, before trim.Pattern, pooled map[string]*supply) []trim.Pattern {
	var patterns []trim.Pattern
	for _, s := range l {
		for _, p := range s.parts {
			for _, given := range k.likeWithLike(p.patterns, before) {
				before = given
				for given = s.lay(given); given.Rolls > 0; {
					pattern := cutFrom(given, pooled)
					given.Rolls -= pattern.Rolls
					if last := len(patterns) - 1; last >= 0 && alike(patterns[last], pattern) {
						patterns[last].Rolls += pattern.Rolls
					} else {
						patterns = append(patterns, pattern)
					}
				}
			}
		}
	}
	return patterns
}

// likeWithLike keeps one group, one set length and one stock together, and starts
// with the group and length of the pattern before. Each switch of core or diameter
// is work for the operator, although no knife moves.
func (k *book) likeWithLike(patterns []trim.Pattern, before trim.Pattern) []trim.Pattern {
	byMake := func(a, b trim.Pattern) int {
		return cmp.Or(cmp.Compare(k.group(a), k.group(b)), b.LengthM.Cmp(a.LengthM))
	}
	switches := func(p trim.Pattern) int {
		if byMake(p, before) == 0 {
			return 0
		}
		return 1
	}
	return slices.SortedStableFunc(slices.Values(patterns), func(a, b trim.Pattern) int {
		return cmp.Or(switches(a)-switches(b), byMake(a, b), cmp.Compare(a.Stock, b.Stock))
	})
}

func alike(a, b trim.Pattern) bool {
	return a.Stock == b.Stock && a.Remnant == b.Remnant && slices.Equal(a.Pieces, b.Pieces)
}

// lay returns a pattern of this setting with its pieces in the layout's order.
func (l *layout) lay(given trim.Pattern) trim.Pattern {
	if len(l.widths) == 0 {
		return given
	}
	byWidth := map[trim.Width]*supply{}
	for _, piece := range given.Pieces {
		if byWidth[piece.Width] == nil {
			byWidth[piece.Width] = new(supply)
		}
		*byWidth[piece.Width] = append(*byWidth[piece.Width], piece)
	}
	given.Pieces = nil
	for _, width := range l.widths {
		order, _ := byWidth[width].next(1, 1)
		addLanes(&given, order, width, 1)
	}
	return given
}

// cutFrom returns as many of a pattern's rolls as go to the same orders.
func cutFrom(given trim.Pattern, pooled map[string]*supply) trim.Pattern {
	pattern := given
	lanes := map[*supply]int{}
	for _, piece := range given.Pieces {
		if s := pooled[piece.Order]; s != nil {
			lanes[s] += piece.Count
			pattern.Rolls = min(pattern.Rolls, max(1, (*s)[0].Count/lanes[s]))
		}
	}
	pattern.Pieces = nil
	for _, piece := range given.Pieces {
		if s := pooled[piece.Order]; s != nil {
			s.take(&pattern, piece.Width, piece.Count)
		} else {
			addLanes(&pattern, piece.Order, piece.Width, piece.Count)
		}
	}
	return pattern
}
