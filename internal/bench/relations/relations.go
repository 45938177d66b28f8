package main

import (
	"math/rand/v2"
	"slices"

	"github.com/deckle/deckle/trim"
)

// variant is a change to a book under which each of its plans stays valid, and earns no less.
type variant struct {
	name string
	// neutral says that the reverse holds too, so that earning more is as suspect as earning less.
	neutral bool
	// change edits a copy of the book. It may leave it as it is.
	change func(b *trim.Batch, random *rand.Rand)
}

var variants = []variant{
	{name: "looser-rule", change: loosenRule},
	{name: "shortfall-cost", change: allowShortfall},
	{name: "another-stock", change: addStock},
	{name: "higher-max", change: raiseMax},
	{name: "shuffled", neutral: true, change: shuffle},
	{name: "unsuited-order", neutral: true, change: addUnsuitedOrder},
	{name: "worthless-order", change: addWorthlessOrder},
}

// of returns the variant of a book, which is the same on every call.
func (v variant) of(book *trim.Batch, seed uint64) *trim.Batch {
	b := copyOf(book)
	v.change(b, rand.New(rand.NewPCG(seed, 0)))
	return b
}

func copyOf(book *trim.Batch) *trim.Batch {
	b := *book
	b.Orders = slices.Clone(b.Orders)
	b.Stock = slices.Clone(b.Stock)
	return &b
}

// loosenRule loosens the first rule that the book has. Every book limits the knives.
func loosenRule(b *trim.Batch, _ *rand.Rand) {
	switch {
	case b.MaxSettings > 0:
		b.MaxSettings++
	case b.MinRun > 1:
		b.MinRun--
	case b.MaxWidthsPerPattern > 0:
		b.MaxWidthsPerPattern++
	default:
		for s := range b.Stock {
			b.Stock[s].MinUsed /= 2
			b.Stock[s].MaxPieces *= 2
		}
	}
}

// allowShortfall lets every order end short, at a cost so high that it seldom pays.
func allowShortfall(b *trim.Batch, _ *rand.Rand) {
	const timesItsMaterial = 3
	stock := b.Stock[0]
	for o := range b.Orders {
		order := &b.Orders[o]
		lane := b.Lane(stock, *order).Amount
		if order.ShortfallCost == nil && lane.Sign() > 0 {
			laneCost := stock.Cost.Mul(order.Width.Decimal()).Div(stock.Width.Decimal(), trim.Places)
			order.ShortfallCost = new(laneCost.Times(timesItsMaterial).Div(lane, 3))
		}
	}
}

// addStock adds a stock that is a little wider than one of the book's, for the same orders.
func addStock(b *trim.Batch, random *rand.Rand) {
	like := b.Stock[random.IntN(len(b.Stock))]
	stock := like
	stock.ID = "another"
	stock.Width += like.Width / 50
	stock.MaxUsed += like.Width / 50
	b.Stock = append(b.Stock, stock)
	for o := range b.Orders {
		if ids := b.Orders[o].Stock.List(); slices.Contains(ids, like.ID) {
			b.Orders[o].Stock = trim.Only(append(ids, stock.ID)...)
		}
	}
}

// raiseMax lets about half the orders take half as much again.
func raiseMax(b *trim.Batch, random *rand.Rand) {
	for o := range b.Orders {
		if random.IntN(2) == 0 {
			b.Orders[o].Max += 1 + b.Orders[o].Max/2
		}
	}
}

func shuffle(b *trim.Batch, random *rand.Rand) {
	b.Orders = shuffled(b.Orders, random)
	b.Stock = shuffled(b.Stock, random)
	b.Machines = shuffled(b.Machines, random)
}

func shuffled[T any](rows []T, random *rand.Rand) (mixed []T) {
	for _, k := range random.Perm(len(rows)) {
		mixed = append(mixed, rows[k])
	}
	return mixed
}

// addUnsuitedOrder adds a filler that is wider than every stock.
func addUnsuitedOrder(b *trim.Batch, random *rand.Rand) {
	addWorthlessOrder(b, random)
	order := &b.Orders[len(b.Orders)-1]
	for _, stock := range b.Stock {
		order.Width = max(order.Width, 2*stock.Width)
	}
}

// addWorthlessOrder adds a filler without a price. It has the width of another order, and may lie on any stock.
func addWorthlessOrder(b *trim.Batch, random *rand.Rand) {
	like := b.Orders[random.IntN(len(b.Orders))]
	b.Orders = append(b.Orders, trim.Order{ID: "extra", Width: like.Width, Measure: like.Measure, Max: like.Max})
}

// joined returns two books of one works as one batch, in which each keeps to its own stock. It also returns
// what their plans can lose by that: each machine has one free setting, where it had one for each book.
func joined(first, second *trim.Batch) (b *trim.Batch, lostChanges trim.Decimal) {
	b = copyOf(first)
	b.Orders = slices.Concat(onOwnStock(first), onOwnStock(second))
	b.Stock = slices.Concat(first.Stock, second.Stock)
	b.MaxSettings += second.MaxSettings
	for _, machine := range b.Slitters() {
		lostChanges = lostChanges.Add(*machine.ChangeCost)
	}
	return b, lostChanges
}

// onOwnStock returns a book's orders, each with a list of stock.
func onOwnStock(b *trim.Batch) []trim.Order {
	var ids []string
	for _, stock := range b.Stock {
		ids = append(ids, stock.ID)
	}
	orders := slices.Clone(b.Orders)
	for o := range orders {
		if orders[o].Stock == (trim.IDs{}) {
			orders[o].Stock = trim.Only(ids...)
		}
	}
	return orders
}
