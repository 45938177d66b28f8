package solvetest

import (
	"hash/crc32"
	"math/rand/v2"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// Size limits a random batch.
type Size struct {
	Name                      string
	FewestOrders, MostOrders  int
	Quantity                  int // the largest min
	NarrowestPart, WidestPart int // of the stock that a piece takes, in per cent
	books, shifts             bool
}

// The sizes of the paper's problem. Small has the corner cases, and the others need branching.
var (
	Small = Size{"small", 1, 4, 4, 10, 70, false, false}
	Long  = Size{"long", 3, 5, 12, 12, 45, false, false}  // few widths in long runs
	Mixed = Size{"mixed", 6, 11, 2, 12, 55, false, false} // many widths, a piece or two of each
	Dense = Size{"dense", 2, 4, 20, 5, 22, false, false}  // many pieces on a roll
)

// The sizes of real order books. Each has its fields alone and mixed.
var (
	// Books has lengths, weights, measures, groups, an order's stock and short delivery.
	Books = Size{"books", 2, 4, 5, 15, 55, true, false}
	// Shifts has machines, min_pieces, run_multiple, current settings, locked patterns, remnants and clocks.
	Shifts = Size{"shifts", 2, 5, 5, 15, 50, false, true}
	// Everything has the fields of both.
	Everything = Size{"everything", 2, 4, 4, 15, 50, true, true}
)

// maxStates keeps the oracle to milliseconds.
const maxStates = 30_000

const unit = trim.Width(1_000_000)

// Random returns the valid batch of a seed. Between them the batches use every
// field that bears on profit or feasibility, and Optimum can solve each.
func Random(size Size, seed uint64) *trim.Batch {
	stream := uint64(size.MostOrders)
	if size.books || size.shifts {
		stream = uint64(crc32.ChecksumIEEE([]byte(size.Name)))
	}
	d := dice{Rand: rand.New(rand.NewPCG(seed, stream)), size: size}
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

type dice struct {
	*rand.Rand
	size Size
	grid trim.Width
	cent int // the step of money, in cents
}

func (d dice) chance(percent int) bool   { return d.IntN(100) < percent }
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

// width is on the batch's grid. The finest grid stays next to round numbers, so
// that a millionth decides what fits.
func (d dice) width(low, high int) trim.Width {
	if d.grid == 1 {
		return trim.Width(d.between(low, high))/5*5*unit + trim.Width(d.between(0, 2))
	}
	return max(d.grid, (trim.Width(low)*unit+trim.Width(d.Int64N(int64(high-low)*int64(unit)+1)))/d.grid*d.grid)
}

func (d dice) money(low, high int) trim.Decimal {
	return trim.NewDecimal(int64(d.between(low*100, high*100)/d.cent*d.cent), 2)
}

func (d dice) batch() *trim.Batch {
	d.grid = []trim.Width{unit, unit, unit, 5 * unit, unit / 10, unit / 1000, 1}[d.IntN(7)]
	d.cent = []int{1, 100, 100, 1000}[d.IntN(4)]
	b := &trim.Batch{Unit: "cm", Method: trim.Auto}
	priced := d.chance(70)
	for range []int{1, 1, 1, 2, 2, 3}[d.IntN(6)] {
		b.Stock = append(b.Stock, d.stock(len(b.Stock), priced))
	}
	ranged := d.chance(75)
	for range d.between(d.size.FewestOrders, d.size.MostOrders) {
		b.Orders = append(b.Orders, d.order(b.Orders, priced, ranged))
	}
	if d.chance(55) {
		b.ChangeCost = d.money(0, []int{5, 40, 200}[d.IntN(3)])
	}
	if d.chance(30) {
		b.TrimCost = trim.NewDecimal(int64(d.between(1, 150)), 2)
	}
	if d.chance(25) {
		b.Kerf = d.width(0, 2)
	}
	d.addRules(b)
	if d.size.books {
		d.addBookFeatures(b)
	}
	if d.size.shifts {
		d.addShiftFeatures(b)
	}
	return b
}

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
		stock.MaxPieces = d.between(1, 50/d.size.NarrowestPart+1)
	}
	if d.chance(30) {
		stock.Available = new(d.between(0, d.size.Quantity+3))
	}
	switch {
	case d.chance(4):
	case priced:
		stock.Cost = d.money(60, 130)
	case d.chance(50):
		stock.Cost = trim.NewDecimal(1, 0)
	default:
		stock.Cost = stock.Width.Decimal()
	}
	return stock
}

func (d dice) order(before []trim.Order, priced, ranged bool) trim.Order {
	order := trim.Order{ID: "O" + strconv.Itoa(len(before)+1), Width: d.width(d.size.NarrowestPart, d.size.WidestPart)}
	switch {
	case len(before) > 0 && d.chance(12):
		order.Width = before[d.IntN(len(before))].Width
	case d.chance(1):
		order.Width = d.width(90, 130)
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
