package manual

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// claim is an order's call on some more pieces of its width.
type claim struct {
	order  string
	pieces int
}

// claims holds, for each width, who gets the next pieces.
type claims map[trim.Width][]claim

// allocate gives an order to each piece that has only a width. Where orders
// share a width, a pattern may split into runs of one setting, at no cost.
func allocate(b *trim.Batch, patterns []trim.Pattern) []trim.Pattern {
	waiting := openClaims(b, patterns)
	var runs []trim.Pattern
	for _, p := range patterns {
		for left := p.Rolls; ; {
			run := waiting.serve(p, left)
			runs = append(runs, run)
			if left -= run.Rolls; left <= 0 {
				break
			}
		}
	}
	return runs
}

// openClaims ranks what the named pieces leave open: firm quantities, then
// surplus by what it earns. Anything beyond goes to the width's first order,
// where the check will find it.
func openClaims(b *trim.Batch, patterns []trim.Pattern) claims {
	made := map[string]int{}
	for _, p := range patterns {
		for _, piece := range p.Pieces {
			made[piece.Order] += piece.Count * p.Rolls
		}
	}
	open := claims{}
	add := func(o trim.Order, pieces int) {
		if pieces > 0 {
			open[o.Width] = append(open[o.Width], claim{o.ID, pieces})
		}
	}
	for _, o := range b.Orders {
		add(o, o.Min-made[o.ID])
	}
	for _, o := range slices.SortedStableFunc(slices.Values(b.Orders), func(o, p trim.Order) int {
		return p.Price.Sub(p.Discount).Cmp(o.Price.Sub(o.Discount))
	}) {
		add(o, o.Max-max(o.Min, made[o.ID]))
	}
	for _, o := range b.Orders {
		add(o, math.MaxInt)
	}
	return open
}

// serve cuts one roll of the pattern, and then as many more, up to rolls, as
// can go to the same orders.
func (c claims) serve(p trim.Pattern, rolls int) trim.Pattern {
	run := trim.Pattern{Stock: p.Stock, Rolls: rolls}
	perRoll := map[*claim]int{}
	for _, piece := range p.Pieces {
		if piece.Order != "" || len(c[piece.Width]) == 0 {
			run.Pieces = append(run.Pieces, piece)
			continue
		}
		for piece.Count > 0 {
			for c[piece.Width][0].pieces == 0 {
				c[piece.Width] = c[piece.Width][1:]
			}
			next := &c[piece.Width][0]
			taken := min(piece.Count, next.pieces)
			run.Pieces = append(run.Pieces, trim.Piece{Order: next.order, Width: piece.Width, Count: taken})
			perRoll[next] += taken
			piece.Count -= taken
			next.pieces -= taken
		}
	}
	for served, pieces := range perRoll {
		run.Rolls = min(run.Rolls, 1+served.pieces/pieces)
	}
	for served, pieces := range perRoll {
		served.pieces -= pieces * (run.Rolls - 1)
	}
	return run
}
