package manual

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// admitStrays extends a copy of the batch by the stock and orders that the
// patterns use, that it lacks, and whose size is known. Such a plan has no
// profit to compare, but its trim is a fact. The fault names the first stray.
func admitStrays(b *trim.Batch, given []trim.Pattern) (wider *trim.Batch, patterns []trim.Pattern, fault message.Message) {
	wider = new(*b)
	wider.Stock = slices.Clone(b.Stock)
	wider.Orders = slices.Clone(b.Orders)
	patterns = slices.Clone(given)
	known := orderWidths(b)
	widthSaysAll := b.Material() == trim.ByWidth
	for i := range patterns {
		p := &patterns[i]
		number := message.Pattern(i + 1)
		if width, ok := parseWidth(p.Stock); ok && widthSaysAll && !hasStock(wider, p.Stock) {
			wider.Stock = append(wider.Stock, trim.Stock{ID: p.Stock, Width: width, MaxUsed: width})
			fault = cmp.Or(fault, message.New("%s is cut from stock %s, which the batch does not have", number, p.Stock))
		}
		p.Pieces = slices.Clone(p.Pieces)
		for j := range p.Pieces {
			piece := &p.Pieces[j]
			if known[piece.Order] > 0 || piece.Width <= 0 {
				continue
			}
			if isBareWidth(*piece) {
				fault = cmp.Or(fault, message.New("%s cuts %s %s, which no order asks for", number, piece.Width, b.Unit))
			} else {
				fault = cmp.Or(fault, message.New("%s names order %q, which the batch does not have", number, piece.Order))
			}
			piece.Order = fmt.Sprintf("stray %d.%d", i+1, j+1)
			wider.Orders = append(wider.Orders, trim.Order{ID: piece.Order, Width: piece.Width, LengthM: setLength(b, *p)})
		}
	}
	return wider, patterns, fault
}

// setLength is the length of a pattern's set, or 0 if its stock has a size of its own.
func setLength(b *trim.Batch, p trim.Pattern) trim.Decimal {
	if !b.MadeToLength(stockOf(b, p.Stock)) {
		return trim.Decimal{}
	}
	for _, order := range b.Orders {
		if slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool { return piece.Order == order.ID }) {
			return order.LengthM
		}
	}
	return trim.Decimal{}
}
