package books

import (
	"math/rand/v2"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// Size is the numbers of orders, stocks and machines of a large book.
type Size struct {
	Orders   int
	Stocks   int
	Machines int
}

// Largest is the size of the largest batch allowed.
var Largest = Size{Orders: trim.MaxOrders, Stocks: trim.MaxStockItems, Machines: trim.MaxMachines}

// Kind is a kind of large book. Its zero value has orders of 5 to 30 rolls, sold at 1.3 times the cost
// of their material, unlimited stocks of many widths, machines that are all alike, and free changes.
type Kind struct {
	Name string

	Available   int  // raw rolls of each stock, which together hold half as much again as is ordered; 0 is no limit
	Weighed     bool // stocks differ in weight, and orders are in kilograms
	StockWidths int  // if not 0, the stocks have only so many widths
	Materials   int  // if not 0, each order may be cut from the stocks of one of so many
	Groups      int  // if not 0, each order has one of so many groups

	Unpriced bool
	Optional bool // every order may end short
	Changes  bool // cost a twentieth of a raw roll

	Different bool // the machines differ in their costs and knives, and some take only narrow stock
	MaxRolls  bool // the machines together can cut half as much again as is ordered
	Rules     bool // there are kerf, disposal, remnants, min_used and a limit on the widths in a pattern
}

// Kinds are the large books of the benchmark.
var Kinds = []Kind{
	{Name: "plain"},
	{Name: "changes", Changes: true, Different: true},
	{Name: "busy", Changes: true, Different: true, MaxRolls: true, Available: 12},
	{Name: "unpriced", Unpriced: true, StockWidths: 5, Available: 12, MaxRolls: true},
	{Name: "rules", Rules: true, Groups: 4, Different: true, Changes: true},
	{Name: "single-rolls", Available: 1, Different: true, MaxRolls: true},
	{Name: "coils", Weighed: true, Available: 1, StockWidths: 5},
	{Name: "coils-unpriced", Weighed: true, Available: 1, Unpriced: true, Different: true, MaxRolls: true, Changes: true},
	{Name: "coils-changes", Weighed: true, Available: 1, StockWidths: 5, Different: true, Changes: true},
	{Name: "coils-materials", Weighed: true, Available: 1, Materials: 20, Optional: true, Different: true, MaxRolls: true},
	{Name: "weighed", Weighed: true, Changes: true, Different: true, MaxRolls: true},
}

// The figures of a large book, with widths in millimetres.
const (
	narrowestOrder = 200
	widestOrder    = 2200
	narrowestStock = 3600
	widestStock    = 5600
	lanesPerRoll   = float64(narrowestStock+widestStock) / (narrowestOrder + widestOrder)
	plenty         = 1.5 // of stock and of machines, where they are limited
	markUp         = 1.3

	largeKgPerMillimetre   = 4
	largeCostPerMillimetre = 0.52
)

// Book returns a book of the kind. It has a plan, but for a rare draw.
func (k Kind) Book(size Size, seed uint64) *trim.Batch {
	d := dice{rand.New(rand.NewPCG(seed, 0))}
	b := &trim.Batch{ID: k.Name}
	meanLanes := 17.5
	if k.Available > 0 {
		meanLanes = float64(k.Available*size.Stocks) * lanesPerRoll / plenty / float64(size.Orders)
	}
	ofMaterial := make([][]string, max(1, k.Materials))
	for s := range size.Stocks {
		b.Stock = append(b.Stock, k.stock(d, s))
		ofMaterial[s%len(ofMaterial)] = append(ofMaterial[s%len(ofMaterial)], b.Stock[s].ID)
	}
	for o := range size.Orders {
		order := k.order(d, o, meanLanes)
		if k.Materials > 0 {
			order.Stock = trim.Only(ofMaterial[o%k.Materials]...)
		}
		b.Orders = append(b.Orders, order)
	}
	rollsEach := meanLanes * float64(size.Orders) / lanesPerRoll / float64(size.Machines)
	for m := range size.Machines {
		b.Machines = append(b.Machines, k.machine(d, m, b.Stock, rollsEach))
	}
	if k.Changes {
		b.ChangeCost = money(120)
	}
	if k.Rules {
		b.Kerf = 2 * millimetre
		b.TrimCost = money(0.02)
		b.Remnant = &trim.Remnant{MinWidth: 800 * millimetre, Worth: money(0.7)}
		b.MaxWidthsPerPattern = 4
	}
	return completed(b)
}

// stock draws a stock, whose material costs within 5 % of the usual.
func (k Kind) stock(d dice, s int) trim.Stock {
	width := d.between(narrowestStock, widestStock)
	if k.StockWidths > 0 {
		width = narrowestStock + s%k.StockWidths*(widestStock-narrowestStock)/max(1, k.StockWidths-1)
	}
	stock := trim.Stock{ID: "S" + strconv.Itoa(s+1), Width: trim.Width(width) * millimetre, EdgeTrim: 10 * millimetre, MaxPieces: 12}
	cost := largeCostPerMillimetre * float64(width) * d.spread(0.95, 1.05)
	if k.Weighed {
		length := d.spread(0.65, 1.45)
		stock.WeightKg = trim.NewDecimal(int64(largeKgPerMillimetre*float64(width)*length), 0)
		cost *= length
	}
	stock.Cost = money(cost)
	if k.Available > 0 {
		stock.Available = new(k.Available)
	}
	if k.Rules {
		stock.MinUsed = stock.Width * 9 / 10
	}
	return stock
}

// order draws an order. Surplus sells for a little less than its material costs.
func (k Kind) order(d dice, o int, meanLanes float64) trim.Order {
	width := d.between(narrowestOrder, widestOrder)
	lanes := meanLanes * float64(d.between(30, 170)) / 100
	price := markUp * largeCostPerMillimetre * float64(width)
	order := trim.Order{ID: "O" + strconv.Itoa(o+1), Width: trim.Width(width) * millimetre, Min: max(1, int(lanes))}
	order.Max = order.Min + order.Min/10
	if k.Weighed {
		laneKg := float64(largeKgPerMillimetre * width)
		order.Measure = trim.InKilograms
		order.Min = int(lanes * laneKg)
		order.Max = defaultMax
		price /= laneKg
	}
	if !k.Unpriced {
		order.Price = money(price)
		order.Discount = money(0.3 * price)
	}
	if k.Optional {
		order.ShortfallCost = new(money(price / 2))
	}
	if k.Groups > 0 {
		order.Group = strconv.Itoa(o % k.Groups)
	}
	return order
}

func (k Kind) machine(d dice, m int, stocks []trim.Stock, rollsEach float64) trim.Machine {
	machine := trim.Machine{ID: "M" + strconv.Itoa(m+1)}
	if k.MaxRolls {
		machine.MaxRolls = new(1 + int(plenty*rollsEach))
	}
	if !k.Different {
		return machine
	}
	machine.RollCost = money(float64(d.between(10, 60)))
	machine.MaxPieces = d.between(5, 12)
	if k.Changes {
		machine.ChangeCost = new(money(float64(d.between(80, 160))))
	}
	if d.chance(0.3) {
		widest := trim.Width(d.between((narrowestStock+widestStock)/2, widestStock)) * millimetre
		var ids []string
		for _, stock := range stocks {
			if stock.Width <= widest {
				ids = append(ids, stock.ID)
			}
		}
		machine.Stock = trim.Only(ids...)
	}
	return machine
}
