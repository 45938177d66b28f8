package trim

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// index finds a batch's stock and orders by id.
type index struct {
	batch         *Batch
	stock, orders map[string]int
}

func newIndex(b *Batch) index {
	x := index{b, make(map[string]int, len(b.Stock)), make(map[string]int, len(b.Orders))}
	for i, stock := range b.Stock {
		x.stock[stock.ID] = i
	}
	for i, order := range b.Orders {
		x.orders[order.ID] = i
	}
	return x
}

// setting is the multiset of widths on a roll, from the narrowest up. Its
// pieces name no order.
type setting []Piece

func settingOf(pattern Pattern) setting {
	pieces := slices.SortedFunc(slices.Values(pattern.Pieces), func(a, b Piece) int { return cmp.Compare(a.Width, b.Width) })
	var s setting
	for _, piece := range pieces {
		if len(s) == 0 || s[len(s)-1].Width != piece.Width {
			s = append(s, Piece{Width: piece.Width})
		}
		s[len(s)-1].Count += piece.Count
	}
	return s
}

func (s setting) key() string {
	var key []byte
	for _, piece := range s {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(piece.Width)), int64(piece.Count))
	}
	return string(key)
}
