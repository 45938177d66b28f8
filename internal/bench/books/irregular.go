// Package books generates seeded batches for benchmarks and tests: books as irregular as
// those of real works, and books of the largest size allowed.
package books

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/deckle/deckle/trim"
)

const millimetre = trim.Width(1_000_000)

// Trait is one way in which a book is irregular, or one rule of its works.
type Trait string

// The traits. A works has each by chance.
const (
	TinyAndHuge Trait = "tiny-and-huge" // orders of less than a lane, beside some of several raw rolls
	EqualWidths Trait = "equal-widths"
	Leftovers   Trait = "leftovers" // narrow or light coils from earlier days
	Unsuited    Trait = "unsuited"  // optional orders that no stock suits
	Fillers     Trait = "fillers"
	AllOptional Trait = "all-optional" // every order may end short
	NarrowLanes Trait = "narrow-lanes" // dozens across a raw roll
	Materials   Trait = "materials"    // each with its own orders and stock
	Unpriced    Trait = "unpriced"
	Changes     Trait = "changes" // cost money
	TwoMachines Trait = "two-machines"
	FewWidths   Trait = "max-widths"
	MinUsed     Trait = "min-used"
	MinRun      Trait = "min-run"
	MaxSettings Trait = "max-settings"
)

// chances are low for the rules, as several together leave most books without a plan.
var chances = []struct {
	trait  Trait
	chance float64
}{
	{TinyAndHuge, 0.5}, {EqualWidths, 0.4}, {Leftovers, 0.4}, {Unsuited, 0.3}, {Fillers, 0.4},
	{AllOptional, 0.35}, {NarrowLanes, 0.35}, {Materials, 0.4}, {Unpriced, 0.25}, {Changes, 0.5},
	{TwoMachines, 0.2}, {FewWidths, 0.2}, {MinUsed, 0.15}, {MinRun, 0.1}, {MaxSettings, 0.1},
}

// Works is a trade with some traits. Its books have the same rules and costs.
type Works struct {
	// Measure is kilograms at a steel service centre, metres at a tube works, and rolls at a converter.
	Measure trim.Measure
	Traits  []Trait
	seed    uint64
}

// NewWorks draws a works.
func NewWorks(seed uint64) Works {
	random := rand.New(rand.NewPCG(seed, 0))
	measures := []trim.Measure{trim.InKilograms, trim.InMetres, trim.InRolls}
	w := Works{Measure: measures[seed%uint64(len(measures))], seed: seed}
	for _, c := range chances {
		if random.Float64() < c.chance {
			w.Traits = append(w.Traits, c.trait)
		}
	}
	return w
}

// Has reports whether the works has a trait.
func (w Works) Has(trait Trait) bool { return slices.Contains(w.Traits, trait) }

// The figures of an ordinary raw roll. Money goes by the kilogram in every trade.
const (
	usualWidth      = 1219 // in millimetres
	kgPerMillimetre = 6.5
	usualMetres     = 650.0
	costPerKg       = 0.7
	pricePerKg      = 0.9
)

// Book returns the works' book of one day. It is valid, but may have no plan. No id occurs on two days.
func (w Works) Book(day int) *trim.Batch {
	d := &drawing{works: w, day: day, dice: dice{rand.New(rand.NewPCG(w.seed, uint64(1+day)))}}
	d.batch = &trim.Batch{ID: fmt.Sprintf("book-%d", w.seed)}
	materials := 1
	if w.Has(Materials) {
		materials = d.dice.between(2, 12)
	}
	for range materials {
		d.addMaterial(int(d.dice.spread(3, 70/math.Sqrt(float64(materials)))))
	}
	d.addRules()
	return completed(d.batch)
}

// drawing is a book in the making.
type drawing struct {
	works Works
	day   int
	dice  dice
	batch *trim.Batch
}

// addMaterial adds some orders, and stock that is from just enough to ample for them.
func (d *drawing) addMaterial(orders int) {
	firstOrder := len(d.batch.Orders)
	rolls := 0.0
	for range orders {
		width := d.orderWidth(d.batch.Orders[firstOrder:])
		lanes := d.orderLanes(width)
		rolls += lanes * float64(width) / float64(usualWidth*millimetre)
		d.addOrder(width, lanes)
	}
	if d.works.Has(Fillers) {
		for range 1 + orders/3 {
			filler := d.addOrder(d.orderWidth(d.batch.Orders[firstOrder:]), d.dice.spread(2, 10))
			filler.Max = filler.Min
			filler.Min = 0
		}
	}
	if d.works.Has(Unsuited) {
		d.addOrder(2*usualWidth*millimetre, 2).ShortfallCost = new(trim.NewDecimal(1, 1))
	}
	ids := d.addStock(1 + rolls*d.dice.spread(1.2, 3))
	if d.works.Has(Materials) {
		for i := firstOrder; i < len(d.batch.Orders); i++ {
			d.batch.Orders[i].Stock = trim.Only(ids...)
		}
	}
}

func (d *drawing) orderWidth(earlier []trim.Order) trim.Width {
	if d.works.Has(EqualWidths) && len(earlier) > 0 && d.dice.chance(0.4) {
		return earlier[d.dice.random.IntN(len(earlier))].Width
	}
	width := d.dice.spread(60, 480)
	if d.works.Has(NarrowLanes) {
		width = d.dice.spread(18, 110)
	}
	if d.dice.chance(0.2) {
		return trim.Width(width*10) * millimetre / 10
	}
	return trim.Width(width) * millimetre
}

// orderLanes returns the size of an order, in lanes of an ordinary raw roll.
func (d *drawing) orderLanes(width trim.Width) float64 {
	if d.works.Has(TinyAndHuge) {
		switch {
		case d.dice.chance(0.3):
			return d.dice.spread(0.02, 1)
		case d.dice.chance(0.1):
			return d.dice.spread(1, 8) * float64(usualWidth*millimetre/width)
		}
	}
	if d.works.Measure == trim.InKilograms {
		return d.dice.spread(1, 8)
	}
	return d.dice.spread(4, 30)
}

func (d *drawing) addOrder(width trim.Width, lanes float64) *trim.Order {
	laneKg := kgPerMillimetre * float64(width) / float64(millimetre)
	perLane := map[trim.Measure]float64{trim.InKilograms: laneKg, trim.InMetres: usualMetres, trim.InRolls: 1}[d.works.Measure]
	order := trim.Order{
		ID:    fmt.Sprintf("O%d.%d", d.day, len(d.batch.Orders)+1),
		Width: width, Measure: d.works.Measure, Min: int(math.Ceil(lanes * perLane)), Max: defaultMax,
	}
	if lanes >= 4 && d.works.Measure != trim.InKilograms {
		order.Max = order.Min + order.Min/10
	}
	price := pricePerKg * laneKg / perLane
	if !d.works.Has(Unpriced) {
		order.Price = money(price)
		order.Discount = money(0.28 * price)
	}
	if d.works.Has(AllOptional) {
		order.ShortfallCost = new(money(1.5*price - order.Price.Float64()))
	}
	d.batch.Orders = append(d.batch.Orders, order)
	return &d.batch.Orders[len(d.batch.Orders)-1]
}

// addStock adds as much as some ordinary raw rolls hold, and returns the ids.
func (d *drawing) addStock(rolls float64) (ids []string) {
	mostAlike := map[trim.Measure]int{trim.InKilograms: 1, trim.InMetres: 6, trim.InRolls: 2 + int(rolls)}[d.works.Measure]
	for rolls > 0 {
		width := usualWidth
		if d.dice.chance(0.4) {
			width = d.dice.between(1000, 1500)
		}
		length := d.dice.spread(0.6, 1.4)
		available := d.dice.between(1, mostAlike)
		if d.works.Has(Leftovers) && d.dice.chance(0.3) {
			width = d.dice.between(120, 900)
			length = d.dice.spread(0.1, 1)
			available = 1
		}
		if d.works.Measure == trim.InRolls {
			length = 1
		}
		ids = append(ids, d.addCoils(width, length, available))
		rolls -= float64(available*width) * length / usualWidth
	}
	return ids
}

// addCoils adds one stock, whose length is a share of the ordinary one.
func (d *drawing) addCoils(width int, length float64, available int) (id string) {
	kg := kgPerMillimetre * float64(width) * length
	stock := trim.Stock{
		ID:    fmt.Sprintf("C%d.%d", d.day, len(d.batch.Stock)+1),
		Width: trim.Width(width) * millimetre, EdgeTrim: 3 * millimetre,
		MaxPieces: 12, Cost: money(costPerKg * kg), Available: &available,
	}
	switch d.works.Measure {
	case trim.InKilograms:
		stock.WeightKg = trim.NewDecimal(int64(kg), 0)
	case trim.InMetres:
		stock.LengthM = trim.NewDecimal(int64(usualMetres*length), 0)
	case trim.InRolls:
	}
	if d.works.Has(NarrowLanes) {
		stock.MaxPieces = 36
	}
	if d.works.Has(MinUsed) {
		stock.MinUsed = stock.Width * 8 / 10
	}
	d.batch.Stock = append(d.batch.Stock, stock)
	return stock.ID
}

func (d *drawing) addRules() {
	b := d.batch
	if d.works.Has(Changes) {
		b.ChangeCost = money(100)
	}
	if d.works.Has(TwoMachines) {
		b.Machines = []trim.Machine{{ID: "old", MaxPieces: 8}, {ID: "new", RollCost: money(40)}}
	}
	if d.works.Has(FewWidths) {
		b.MaxWidthsPerPattern = 3
	}
	if d.works.Has(MinRun) {
		b.MinRun = 2
	}
	if d.works.Has(MaxSettings) {
		b.MaxSettings = 1 + len(b.Orders)*2/3
	}
}
