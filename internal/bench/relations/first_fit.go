package main

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// simplePlan returns a checked plan that first fit gives, or nil. It tries as many lanes of an order
// on a roll as fit, and then fewer, which makes longer runs. It shares no code with the solver.
func simplePlan(b *trim.Batch) *trim.Plan {
	for _, mostAlike := range []int{trim.MaxPieces, 3, 2, 1} {
		plan, err := trim.Price(b, newFirstFit(b, mostAlike).patterns())
		if err == nil && trim.Check(b, plan) == nil {
			return plan
		}
	}
	return nil
}

// firstFit fills each raw roll with the widest orders that are still in need. It uses the last machine alone.
type firstFit struct {
	batch     *trim.Batch
	machine   trim.Machine
	mostAlike int          // lanes of one order on a roll
	orders    []trim.Order // the widest first
	made      []float64    // by those orders
	cut       []int        // by stock
}

func newFirstFit(b *trim.Batch, mostAlike int) *firstFit {
	machines := b.Slitters()
	orders := slices.Clone(b.Orders)
	slices.SortStableFunc(orders, func(x, y trim.Order) int { return cmp.Compare(y.Width, x.Width) })
	return &firstFit{
		batch: b, machine: machines[len(machines)-1], mostAlike: mostAlike,
		orders: orders, made: make([]float64, len(orders)), cut: make([]int, len(b.Stock)),
	}
}

// patterns cuts each stock in turn, for as long as it has rolls and some order in need fits.
func (f *firstFit) patterns() (patterns []trim.Pattern) {
	rolls := max(1, f.machine.MinRun)
	for s, stock := range f.batch.Stock {
		for stock.Available == nil || f.cut[s]+rolls <= *stock.Available {
			pieces := f.fill(stock, rolls)
			if pieces == nil {
				break
			}
			f.cut[s] += rolls
			patterns = append(patterns, trim.Pattern{Stock: stock.ID, Machine: f.machine.ID, Rolls: rolls, Pieces: pieces})
		}
	}
	return patterns
}

// fill chooses the pieces of some rolls of a stock, and counts them as made. It returns nil if they would use too little.
func (f *firstFit) fill(stock trim.Stock, rolls int) (pieces []trim.Piece) {
	made := slices.Clone(f.made)
	left := stock.MaxUsed + f.batch.Kerf
	knives := min(cmp.Or(stock.MaxPieces, trim.MaxPieces), cmp.Or(f.machine.MaxPieces, trim.MaxPieces))
	for o, order := range f.orders {
		if !order.Stock.Allows(stock.ID) || len(pieces) == cmp.Or(f.machine.MaxWidthsPerPattern, trim.MaxPieces) {
			continue
		}
		amount := float64(rolls) * f.batch.Lane(stock, order).Amount.Float64()
		size := order.Width + f.batch.Kerf
		count := 0
		for count < min(knives, f.mostAlike) && size <= left && made[o] < float64(order.Floor()) && made[o]+amount <= float64(order.Max) {
			count++
			left -= size
			made[o] += amount
		}
		if count > 0 {
			knives -= count
			pieces = append(pieces, trim.Piece{Order: order.ID, Count: count})
		}
	}
	if stock.MaxUsed-left < stock.MinUsed {
		return nil
	}
	f.made = made
	return pieces
}
