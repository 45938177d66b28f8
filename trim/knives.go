package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
)

// Knives returns a pattern's cut positions, from the left edge of the raw roll.
// The first piece starts at the stock's edge trim, where a knife stands unless
// that is 0. One more knife stands at the right side of every piece, and the
// next piece starts a kerf further on. A remnant is cut as a last piece. A piece
// without a Width takes its order's. A pattern of more than 1,000 pieces gets no
// positions.
func Knives(b *Batch, pattern Pattern) []Width {
	var edgeTrim Width
	if i := slices.IndexFunc(b.Stock, func(s Stock) bool { return s.ID == pattern.Stock }); i >= 0 {
		edgeTrim = b.Stock[i].EdgeTrim
	}
	pieces := slices.Clone(pattern.Pieces)
	for k, piece := range pieces {
		if piece.Width != 0 {
			continue
		}
		if i := slices.IndexFunc(b.Orders, func(o Order) bool { return o.ID == piece.Order }); i >= 0 {
			pieces[k].Width = b.Orders[i].Width
		}
	}
	return knives(edgeTrim, b.Kerf, pieces, pattern.Remnant)
}

func knives(left, kerf Width, pieces []Piece, remnant Width) []Width {
	var positions []Width
	if left > 0 {
		positions = append(positions, left)
	}
	room := field.MaxKnives
	for _, piece := range pieces {
		if piece.Count > room {
			return nil
		}
		room -= piece.Count
		for range piece.Count {
			positions = append(positions, left+piece.Width)
			left += piece.Width + kerf
		}
	}
	if remnant > 0 {
		positions = append(positions, left+remnant)
	}
	return positions
}

// KnifeMoves counts the positions in to at which no knife stands in from. Both
// ascend, as Knives returns them. A plan's knife moves are the sum of this over
// neighbouring patterns on each machine; lifting a knife is free. So is a machine's
// first setting, unless it has a current one: that stands as it would on the stock
// of the machine's first pattern.
func KnifeMoves(from, to []Width) int {
	moves := 0
	for _, position := range to {
		if _, stands := slices.BinarySearch(from, position); !stands {
			moves++
		}
	}
	return moves
}
