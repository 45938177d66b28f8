package trim

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// index finds a batch's stock and orders by id, and holds what follows from the batch as a whole.
type index struct {
	batch         *Batch
	stock, orders map[string]int
	machines      []Machine
	gauge         gauge
	material      Material
	measured      bool // some order is counted in metres or kilograms
	mayEndShort   bool // some order has a shortfall cost
}

func newIndex(b *Batch) *index {
	x := &index{
		batch: b, stock: make(map[string]int, len(b.Stock)), orders: make(map[string]int, len(b.Orders)),
		machines: b.Slitters(), gauge: b.gauge(), material: b.Material(),
	}
	for i := range b.Stock {
		x.stock[b.Stock[i].ID] = i
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		x.orders[order.ID] = i
		x.measured = x.measured || order.Measure != InRolls
		x.mayEndShort = x.mayEndShort || order.ShortfallCost != nil
	}
	return x
}

// setting is the multiset of widths on a roll, from the narrowest up. Its
// pieces name no order.
type setting []Piece

func settingOf(pieces []Piece) setting {
	pieces = slices.Clone(pieces)
	slices.SortFunc(pieces, func(a, b Piece) int { return cmp.Compare(a.Width, b.Width) })
	s := setting(pieces[:0])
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

// piecesOf returns one piece, of no order, for each width.
func piecesOf(widths []Width) []Piece {
	pieces := make([]Piece, len(widths))
	for i, width := range widths {
		pieces[i] = Piece{Width: width, Count: 1}
	}
	return pieces
}
