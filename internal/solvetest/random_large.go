package solvetest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// The orders of a large batch. That is enough to need deep trees and real
// neighbourhoods, and few enough to solve in a moment.
const (
	fewestLargeOrders = 10
	mostLargeOrders   = 60
)

// RandomLarge returns the valid batch of a seed, with 10 to 60 orders. That is too
// many for Optimum, so solves of it can only be held against the checker and each
// other. An even seed gives an order book with every field mixed in. An odd one
// gives a tight packing with a few fields, which only the tree can finish.
func RandomLarge(seed uint64) *trim.Batch {
	d := dice{random: rand.New(rand.NewPCG(seed, mostLargeOrders))}
	draw := d.largeBook
	if seed%2 == 1 {
		draw = d.packing
	}
	for {
		if b := draw(); b.Complete() == nil {
			b.ID = "large-" + strconv.FormatUint(seed, 10)
			return b
		}
	}
}

// largeBook draws a batch like those of Everything, but with many orders.
func (d dice) largeBook() *trim.Batch {
	d.size = Size{
		FewestOrders: fewestLargeOrders,
		MostOrders:   oneOf(d, 15, 30, mostLargeOrders),
		Quantity:     oneOf(d, 2, 6, 30),
		Narrowest:    oneOf(d, 8, 15),
		Widest:       oneOf(d, 35, 50),
		books:        d.chance(75),
		shifts:       d.chance(75),
	}
	b := d.batch()
	d.makeRoom(b)
	return b
}

// packing draws orders that fill some raw rolls exactly, a piece or two of each
// width, at no cost for changes. The relaxation of such a batch is highly
// fractional, so the tree has to branch on pairs of lanes.
func (d dice) packing() *trim.Batch {
	d.size = Size{Quantity: 2}
	d.grid = oneOf(d, unit/4, unit/10)
	d.cents = 100
	width := d.width(90, 125)
	b := &trim.Batch{Unit: "cm", Method: trim.Auto}
	b.Stock = []trim.Stock{{ID: "S1", Width: width, MaxUsed: width, Cost: trim.NewDecimal(100, 0)}}
	orders := d.between(fewestLargeOrders, mostLargeOrders-maxPiecesOfPackedRoll+1)
	for len(b.Orders) < orders {
		d.addPackedRoll(b, width)
	}
	if d.chance(50) {
		d.addSetsBesideJumbos(b)
	}
	for _, add := range []feature{d.addGroups, d.addShortfall, d.addRules, d.addMachines, d.addRemnant, d.addLocked} {
		if d.chance(15) {
			add(b)
		}
	}
	d.makeRoom(b)
	return b
}

// maxPiecesOfPackedRoll keeps a packing's patterns short, which makes it hard.
const maxPiecesOfPackedRoll = 4

// addPackedRoll adds orders of new widths that fill one raw roll, unless it draws a width twice.
func (d dice) addPackedRoll(b *trim.Batch, room trim.Width) {
	quantity := oneOf(d, 1, 1, 1, 2)
	orders := b.Orders
	for left := oneOf(d, 3, 3, maxPiecesOfPackedRoll); left > 0; left-- {
		width := room
		if left > 1 {
			even := int(room/unit) / left
			width = d.width(even*2/3, even*4/3)
		}
		if slices.ContainsFunc(orders, func(o trim.Order) bool { return o.Width == width }) {
			return
		}
		orders = append(orders, trim.Order{ID: "O" + strconv.Itoa(len(orders)+1), Width: width, Min: quantity, Max: quantity})
		room -= width
	}
	b.Orders = orders
}

// addSetsBesideJumbos has the stock made to two lengths, and adds a few jumbos on
// which those may mix. A jumbo's lane still gives one roll.
func (d dice) addSetsBesideJumbos(b *trim.Batch) {
	for i := range b.Orders {
		b.Orders[i].LengthM = trim.NewDecimal(oneOf[int64](d, 1000, 1100), 0)
	}
	jumbo := b.Stock[0]
	jumbo.ID = "S2"
	jumbo.LengthM = trim.NewDecimal(1500, 0)
	jumbo.Available = new(d.between(1, len(b.Orders)/6))
	b.Stock = append(b.Stock, jumbo)
}

// makeRoom loosens most large batches until a plan is likely. The limits were drawn
// for a handful of orders, and among dozens one would nearly always fail them. The
// first stock on the first machine becomes a way out, and the rest keep their limits.
func (d dice) makeRoom(b *trim.Batch) {
	if d.chance(10) {
		return
	}
	stock := &b.Stock[0]
	stock.Available = nil
	if d.chance(60) {
		stock.MinUsed = 0
	}
	machineID := ""
	if len(b.Machines) > 0 {
		first := b.Machines[0]
		machineID = first.ID
		b.Machines[0] = trim.Machine{ID: first.ID, RollCost: first.RollCost, ChangeCost: first.ChangeCost}
	}
	if b.MaxSettings > 0 {
		b.MaxSettings = d.between(len(b.Orders)/2, len(b.Orders)+1)
	}
	if b.Narrow != nil {
		b.Narrow.MaxPerPattern = max(1, b.Narrow.MaxPerPattern)
	}
	shortestRun := max(1, b.MinRun) * max(1, b.RunMultiple)
	for i := range b.Orders {
		order := &b.Orders[i]
		order.Width = min(order.Width, stock.MaxUsed)
		if !order.Stock.Allows(stock.ID) {
			order.Stock = trim.IDs{}
		}
		if !order.Machines.Allows(machineID) {
			order.Machines = trim.IDs{}
		}
		// With this tolerance, some whole number of shortest runs meets the order.
		if order.Max >= 0 {
			run := math.Ceil(b.Lane(*stock, *order).Amount.Float64() * float64(shortestRun))
			order.Max = max(order.Max, order.Min+int(run)-1)
		}
	}
}
