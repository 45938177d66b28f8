package manual

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

func orderWidths(b *trim.Batch) map[string]trim.Width {
	widths := make(map[string]trim.Width, len(b.Orders))
	for _, o := range b.Orders {
		widths[o.ID] = o.Width
	}
	return widths
}

// withWidths returns a copy of some patterns in which each piece of a known order has its width.
func withWidths(b *trim.Batch, given []trim.Pattern) []trim.Pattern {
	widths := orderWidths(b)
	patterns := slices.Clone(given)
	for i := range patterns {
		pieces := slices.Clone(patterns[i].Pieces)
		for j, piece := range pieces {
			pieces[j].Width = cmp.Or(widths[piece.Order], piece.Width)
		}
		patterns[i].Pieces = pieces
	}
	return patterns
}

func hasStock(b *trim.Batch, id string) bool {
	return slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.ID == id })
}

// stockOf returns the stock of an id, or for an unknown one the batch's first.
func stockOf(b *trim.Batch, id string) trim.Stock {
	i := slices.IndexFunc(b.Stock, func(s trim.Stock) bool { return s.ID == id })
	return b.Stock[max(0, i)]
}

func parseWidth(text string) (trim.Width, bool) {
	var width trim.Width
	err := width.UnmarshalJSON([]byte(text))
	return width, err == nil && width > 0
}
