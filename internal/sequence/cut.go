package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// supply holds, by width, the orders that the next pieces go to, and how many
// each takes.
type supply map[trim.Width][]trim.Piece

func (s supply) add(order string, width trim.Width, count int) {
	if count > 0 {
		s[width] = append(s[width], trim.Piece{Order: order, Width: width, Count: count})
	}
}

// supplies shares out the widths that have due dates: first to the queue, then
// to the other firm quantities, and last to surplus. Each order keeps its total.
func (t *timetable) supplies(b *trim.Batch, plan *trim.Plan) supply {
	s := supply{}
	served := make([]int, len(b.Orders))
	serve := func(i, upTo int) {
		count := min(upTo, plan.Production[i].Quantity) - served[i]
		s.add(b.Orders[i].ID, b.Orders[i].Width, count)
		served[i] += count
	}
	for _, q := range t.queues {
		for _, d := range q.waiting {
			serve(d.order, d.quantity)
		}
	}
	for i, order := range b.Orders {
		if s[order.Width] != nil {
			serve(i, order.Min)
		}
	}
	for i, order := range b.Orders {
		if s[order.Width] != nil {
			serve(i, plan.Production[i].Quantity)
		}
	}
	return s
}

// take adds count pieces of a width to a pattern, for each of its rolls.
func (s supply) take(pattern *trim.Pattern, width trim.Width, count int) {
	for count > 0 {
		next := &s[width][0]
		taken := min(count, next.Count/pattern.Rolls)
		if last := len(pattern.Pieces) - 1; last >= 0 && pattern.Pieces[last].Order == next.Order {
			pattern.Pieces[last].Count += taken
		} else {
			pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: next.Order, Width: width, Count: taken})
		}
		count -= taken
		if next.Count -= taken * pattern.Rolls; next.Count == 0 {
			s[width] = s[width][1:]
		}
	}
}

// cut writes the line out as patterns. Pieces of the widths in due go to the
// orders that it names, and all others to those that they went to before.
func cut(l line, due supply) []trim.Pattern {
	var patterns []trim.Pattern
	for _, s := range l {
		for _, edge := range s.edges {
			for _, given := range byStock(s.patterns[edge]) {
				for given.Rolls > 0 {
					pattern := s.cutFrom(given, due)
					given.Rolls -= pattern.Rolls
					if last := len(patterns) - 1; last >= 0 && patterns[last].Stock == pattern.Stock && slices.Equal(patterns[last].Pieces, pattern.Pieces) {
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

func byStock(patterns []trim.Pattern) []trim.Pattern {
	return slices.SortedStableFunc(slices.Values(patterns), func(a, b trim.Pattern) int { return cmp.Compare(a.Stock, b.Stock) })
}

// cutFrom returns as many of a pattern's rolls as go to the same orders.
func (s *setting) cutFrom(given trim.Pattern, due supply) trim.Pattern {
	pattern := trim.Pattern{Stock: given.Stock, Rolls: given.Rolls}
	for width, count := range s.counts {
		if next := due[width]; next != nil {
			pattern.Rolls = min(pattern.Rolls, max(1, next[0].Count/count))
		}
	}
	own := supply{}
	for _, piece := range given.Pieces {
		own.add(piece.Order, piece.Width, piece.Count*pattern.Rolls)
	}
	take := func(width trim.Width, count int) {
		if due[width] != nil {
			due.take(&pattern, width, count)
		} else {
			own.take(&pattern, width, count)
		}
	}
	for _, width := range s.widths {
		take(width, 1)
	}
	if len(s.widths) == 0 {
		for _, piece := range given.Pieces {
			take(piece.Width, piece.Count)
		}
	}
	return pattern
}
