package trim

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/deckle/deckle/internal/field"
)

// index finds a batch's stock and orders by id, and holds what follows from the batch as a whole.
type index struct {
	batch       *Batch
	stock       map[string]int
	orders      map[string]int
	machines    []Machine
	gauge       gauge
	material    Material
	measured    bool // some order is counted in metres or kilograms
	mayEndShort bool // some order has a shortfall cost
}

func newIndex(b *Batch) *index {
	x := &index{
		batch:    b,
		stock:    make(map[string]int, len(b.Stock)),
		orders:   make(map[string]int, len(b.Orders)),
		machines: b.Slitters(),
		gauge:    b.gauge(),
		material: b.Material(),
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

func (x *index) stockPlace(i int) field.Place {
	return field.Stocks.Place().Named(i, x.batch.Stock[i].ID)
}

func (x *index) orderPlace(i int) field.Place {
	return field.Orders.Place().Named(i, x.batch.Orders[i].ID)
}

func (x *index) machinePlace(i int) field.Place {
	return field.Machines.Place().Named(i, x.machines[i].ID)
}

// rulePlace returns where a machine's rule is written: with the machine, or else in the batch.
func (x *index) rulePlace(machine int, rule *field.Field) field.Place {
	if len(x.batch.Machines) > 0 && rule.Given(&x.batch.Machines[machine]) {
		return x.machinePlace(machine).At(rule)
	}
	return rule.Place()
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

func (s setting) narrowerThan(width Width) (count int) {
	for _, piece := range s {
		if piece.Width < width {
			count += piece.Count
		}
	}
	return count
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
