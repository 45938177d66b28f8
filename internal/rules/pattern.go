package rules

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// SamePattern reports whether two patterns cut a raw roll alike: the same stock
// on the same machine, into the same orders' lanes from left to right and the same
// remnant. Their rolls may differ, and so may how their lanes are grouped into pieces.
func SamePattern(a, b trim.Pattern) bool {
	if a.Machine != b.Machine || a.Stock != b.Stock || a.Remnant != b.Remnant {
		return false
	}
	return slices.Equal(lanesOf(a), lanesOf(b))
}

// SameCuts reports whether two lists have the same patterns in the same order, for as many rolls each.
func SameCuts(a, b []trim.Pattern) bool {
	return slices.EqualFunc(a, b, func(p, q trim.Pattern) bool { return p.Rolls == q.Rolls && SamePattern(p, q) })
}

// lanesOf joins neighbouring pieces of one order. It drops their widths, which
// only a priced pattern states.
func lanesOf(pattern trim.Pattern) []trim.Piece {
	lanes := make([]trim.Piece, 0, len(pattern.Pieces))
	for _, piece := range pattern.Pieces {
		if last := len(lanes) - 1; last >= 0 && lanes[last].Order == piece.Order {
			lanes[last].Count += piece.Count
		} else {
			lanes = append(lanes, trim.Piece{Order: piece.Order, Count: piece.Count})
		}
	}
	return lanes
}

// beyondAnyStock stands for a used width that a trim.Width might not hold.
const beyondAnyStock = trim.Width(math.MaxInt64 / 2)

// UsedWidth is what a pattern takes of its raw roll: its pieces, its remnant and
// the kerfs between them. The pieces must state their widths.
func UsedWidth(b *trim.Batch, pattern trim.Pattern) trim.Width {
	var used trim.Width // with a kerf after every strip
	if pattern.Remnant > 0 {
		used = pattern.Remnant + b.Kerf
	}
	for _, piece := range pattern.Pieces {
		pitch := piece.Width + b.Kerf
		if piece.Count > 0 && pitch > (beyondAnyStock-used)/trim.Width(piece.Count) {
			return beyondAnyStock
		}
		used += pitch * trim.Width(piece.Count)
	}
	return max(0, used-b.Kerf)
}
