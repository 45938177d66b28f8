package solvetest

import (
	"hash/crc32"
	"math/rand/v2"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// Size limits a random batch.
type Size struct {
	Name         string
	FewestOrders int
	MostOrders   int
	Quantity     int // the largest min
	Narrowest    int // the least width of an order; a stock is about 100 wide
	Widest       int // the greatest

	books  bool // has the fields of Books
	shifts bool // has the fields of Shifts
	// materials gives each order its own few stocks.
	materials bool
}

// The sizes of the paper's problem. Small has the corner cases, and the others need branching.
var (
	Small = Size{Name: "small", FewestOrders: 1, MostOrders: 4, Quantity: 4, Narrowest: 10, Widest: 70}
	// Long has few widths in long runs.
	Long = Size{Name: "long", FewestOrders: 3, MostOrders: 5, Quantity: 12, Narrowest: 12, Widest: 45}
	// Mixed has many widths, and a piece or two of each.
	Mixed = Size{Name: "mixed", FewestOrders: 6, MostOrders: 11, Quantity: 2, Narrowest: 12, Widest: 55}
	// Dense has many pieces on a roll.
	Dense = Size{Name: "dense", FewestOrders: 2, MostOrders: 4, Quantity: 20, Narrowest: 5, Widest: 22}
)

// The sizes of real order books. Each has its fields alone and mixed.
var (
	// Books has lengths, weights, measures, groups, an order's stock and short delivery.
	Books = Size{Name: "books", FewestOrders: 2, MostOrders: 4, Quantity: 5, Narrowest: 15, Widest: 55, books: true}
	// Shifts has machines with every slitter rule, current settings, locked patterns, remnants and clocks.
	Shifts = Size{Name: "shifts", FewestOrders: 2, MostOrders: 5, Quantity: 5, Narrowest: 15, Widest: 50, shifts: true}
	// Everything has the fields of both.
	Everything = Size{Name: "everything", FewestOrders: 2, MostOrders: 4, Quantity: 4, Narrowest: 15, Widest: 50, books: true, shifts: true}
	// Materials has two materials, each with its own coils. They share widths, so one setting may serve both.
	Materials = Size{Name: "materials", FewestOrders: 3, MostOrders: 5, Quantity: 3, Narrowest: 15, Widest: 50, books: true, materials: true}
)

// maxStates keeps the oracle to milliseconds.
const maxStates = 30_000

// Random returns the valid batch of a seed. Between them the batches use every
// field that bears on profit or feasibility, and Optimum can solve each.
func Random(size Size, seed uint64) *trim.Batch {
	stream := uint64(size.MostOrders)
	if size.books || size.shifts {
		stream = uint64(crc32.ChecksumIEEE([]byte(size.Name)))
	}
	d := dice{random: rand.New(rand.NewPCG(seed, stream)), size: size}
	for {
		if b := d.batch(); size.admits(b) {
			b.ID = size.Name + "-" + strconv.FormatUint(seed, 10)
			return b
		}
	}
}

// admits completes a batch, and reports whether it is valid and small enough.
func (s Size) admits(b *trim.Batch) bool {
	if !s.books && !s.shifts {
		return quantities(b) <= maxStates
	}
	if b.Complete() != nil {
		return false
	}
	o := newOracle(b)
	for m := range o.machines {
		if o.states(o.counters(m)) > maxStates {
			return false
		}
	}
	return true
}

// quantities counts the ways to choose the pieces of each width, the rolls of
// each limited stock and a number of settings.
func quantities(b *trim.Batch) int {
	pieces := map[trim.Width]int{}
	ways := b.MaxSettings + 1
	for _, order := range b.Orders {
		pieces[order.Width] += order.Max
	}
	for _, most := range pieces {
		ways *= most + 1
	}
	for _, stock := range b.Stock {
		if stock.Available != nil {
			ways *= *stock.Available + 1
		}
	}
	return ways
}

// batch draws a batch of the dice's size, which may be invalid.
func (d dice) batch() *trim.Batch {
	d.grid = oneOf(d, unit, unit, unit, 5*unit, unit/10, unit/1000, finestGrid)
	d.cents = oneOf(d, 1, 100, 100, 1000)
	b := &trim.Batch{Unit: "cm", Method: trim.Auto}
	priced := d.chance(70)
	for range oneOf(d, 1, 1, 1, 2, 2, 3) {
		b.Stock = append(b.Stock, d.stock(len(b.Stock), priced))
	}
	ranged := d.chance(75)
	for range d.between(d.size.FewestOrders, d.size.MostOrders) {
		b.Orders = append(b.Orders, d.order(b.Orders, priced, ranged))
	}
	if d.chance(55) {
		b.ChangeCost = d.money(0, oneOf(d, 5, 40, 200))
	}
	if d.chance(30) {
		b.TrimCost = trim.NewDecimal(int64(d.between(1, 150)), 2)
	}
	if d.chance(25) {
		b.Kerf = d.width(0, 2)
	}
	d.addRules(b)
	switch {
	case d.size.materials:
		d.addMaterials(b)
	case d.size.books:
		d.addBookFeatures(b)
	}
	if d.size.shifts {
		d.addShiftFeatures(b)
	}
	return b
}

// stock draws the stock with this index. In a batch without prices it costs 1, or its width.
func (d dice) stock(index int, priced bool) trim.Stock {
	stock := trim.Stock{ID: "S" + strconv.Itoa(index+1), Width: d.width(80, 125)}
	if d.chance(20) {
		stock.EdgeTrim = d.width(0, 3)
	}
	stock.MaxUsed = stock.Width - 2*stock.EdgeTrim
	if d.chance(15) {
		stock.MaxUsed -= d.width(0, 10)
	}
	if d.chance(40) {
		stock.MinUsed = stock.MaxUsed - d.width(5, 50)
	}
	if d.chance(35) {
		stock.MaxPieces = d.between(1, 50/d.size.Narrowest+1)
	}
	if d.chance(30) {
		stock.Available = new(d.between(0, d.size.Quantity+3))
	}
	switch {
	case d.chance(4): // it is free
	case priced:
		stock.Cost = d.money(60, 130)
	case d.chance(50):
		stock.Cost = trim.NewDecimal(1, 0)
	default:
		stock.Cost = stock.Width.Decimal()
	}
	return stock
}

// order draws the order that follows those before. If ranged, it may have a tolerance.
func (d dice) order(before []trim.Order, priced, ranged bool) trim.Order {
	order := trim.Order{ID: "O" + strconv.Itoa(len(before)+1), Width: d.width(d.size.Narrowest, d.size.Widest)}
	switch {
	case len(before) > 0 && d.chance(12):
		order.Width = oneOf(d, before...).Width
	case d.chance(1):
		order.Width = d.width(90, 130) // it may fit no stock
	}
	if d.chance(85) {
		order.Min = d.between(1, d.size.Quantity)
	}
	order.Max = order.Min
	if ranged && d.chance(70) {
		order.Max += d.between(1, d.size.Quantity/3+2)
	}
	if priced {
		whole := int(order.Width / unit)
		order.Price = d.money(whole/2, whole*2)
		if d.chance(40) {
			order.Discount = d.money(0, whole*2)
		}
	}
	return order
}

// addRules gives the whole batch some slitter rules, tight enough to bind.
func (d dice) addRules(b *trim.Batch) {
	if d.chance(40) {
		return
	}
	if d.chance(35) {
		b.MaxWidthsPerPattern = d.between(1, 3)
	}
	if d.chance(35) {
		b.Narrow = &trim.Narrow{Below: d.width(15, 40), MaxPerPattern: d.between(0, 3)}
		if d.chance(30) {
			b.Narrow.Below = b.Orders[0].Width // which is itself not narrow
		}
	}
	if d.chance(35) {
		b.MinRun = d.between(1, d.size.Quantity/3+2)
	}
	if d.chance(35) {
		b.MaxSettings = d.between(1, len(b.Orders)+1)
	}
}
