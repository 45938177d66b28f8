package trim

import "slices"

// maxKnives is more than any slitter has. It keeps a plan's size from growing
// with the number of pieces.
const maxKnives = 1000

// Knives returns a pattern's cut positions, from the left edge of the raw roll.
// The first piece starts at the stock's edge trim, where a knife stands unless
// that is 0. One more knife stands at the right side of every piece, and the
// next piece starts a kerf further on. A piece without a Width takes its
// order's. A pattern of more than 1,000 pieces gets no positions.
func Knives(b *Batch, pattern Pattern) []Width {
	var knives []Width
	var left Width
	if i := slices.IndexFunc(b.Stock, func(s Stock) bool { return s.ID == pattern.Stock }); i >= 0 {
		left = b.Stock[i].EdgeTrim
	}
	if left > 0 {
		knives = append(knives, left)
	}
	room := maxKnives
	for _, piece := range pattern.Pieces {
		if piece.Count > room {
			return nil
		}
		room -= piece.Count
		if piece.Width == 0 {
			if i := slices.IndexFunc(b.Orders, func(o Order) bool { return o.ID == piece.Order }); i >= 0 {
				piece.Width = b.Orders[i].Width
			}
		}
		for range piece.Count {
			knives = append(knives, left+piece.Width)
			left += piece.Width + b.Kerf
		}
	}
	return knives
}

// KnifeMoves counts the positions in to at which no knife stands in from. Both
// ascend, as Knives returns them. A plan's knife moves are the sum of this over
// neighbouring patterns: the first setting is free, and so is lifting a knife.
func KnifeMoves(from, to []Width) int {
	moves := 0
	for _, position := range to {
		if _, stands := slices.BinarySearch(from, position); !stands {
			moves++
		}
	}
	return moves
}
