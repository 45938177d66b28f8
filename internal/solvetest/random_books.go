package solvetest

import (
	"slices"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// addBookFeatures gives a batch the fields of an order book: one way to size its
// raw rolls, with measures and costs to match, and terms for single orders.
func (d dice) addBookFeatures(b *trim.Batch) {
	for i := 1; i < len(b.Orders); i++ {
		if d.chance(15) {
			b.Orders[i].Width = b.Orders[d.random.IntN(i)].Width
		}
	}
	if d.chance(80) {
		addSizes := oneOf(d, d.addCoilWeights, d.addCoilLengths, d.addParentRolls, d.addSets, d.addSets, d.addWeb)
		addSizes(b)
		d.addMeasures(b)
		d.addCosts(b)
		if d.chance(30) {
			return
		}
	}
	d.addSome(b, d.addGroups, d.addOrderStock, d.addShortfall)
}

// addCoils makes the stock a few scarce rolls, often of one width, so that a setting runs on several.
func (d dice) addCoils(b *trim.Batch) {
	for len(b.Stock) < 3 && d.chance(60) {
		coil := oneOf(d, b.Stock...)
		coil.ID = "S" + strconv.Itoa(len(b.Stock)+1)
		b.Stock = append(b.Stock, coil)
	}
	for i := 1; i < len(b.Stock); i++ {
		if d.chance(70) {
			b.Stock[i].Available = new(d.between(1, 2))
		}
	}
}

func (d dice) addCoilWeights(b *trim.Batch) {
	d.addCoils(b)
	withLengths := d.chance(25)
	for i := range b.Stock {
		b.Stock[i].WeightKg = d.extent(200, 600)
		if withLengths {
			b.Stock[i].LengthM = d.extent(200, 600)
		}
	}
}

func (d dice) addCoilLengths(b *trim.Batch) {
	d.addCoils(b)
	for i := range b.Stock {
		b.Stock[i].LengthM = d.extent(200, 600)
	}
	if d.chance(40) {
		b.Web = &trim.Web{GrammageGSM: d.extent(100, 400)}
	}
}

// addParentRolls lets one lane give several product rolls.
func (d dice) addParentRolls(b *trim.Batch) {
	d.addCoilLengths(b)
	for i := range b.Orders {
		if d.chance(80) {
			b.Orders[i].LengthM = d.extent(100, 300)
		}
	}
	if d.chance(15) { // beside a stock that is made to length
		b.Stock[0].LengthM = trim.Decimal{}
	}
}

// addSets has the stock made to two or three lengths.
func (d dice) addSets(b *trim.Batch) {
	lengths := []trim.Decimal{d.extent(200, 600), d.extent(200, 600), d.extent(200, 600)}[:d.between(2, 3)]
	for i := range b.Orders {
		b.Orders[i].LengthM = oneOf(d, lengths...)
	}
	if d.chance(60) {
		b.Web = &trim.Web{GrammageGSM: d.extent(100, 400)}
	}
}

func (d dice) addWeb(b *trim.Batch) {
	b.Web = &trim.Web{LengthM: d.extent(200, 600), GrammageGSM: d.extent(100, 400)}
}

// addMeasures turns each order's rolls into as many lanes' worth of a measure that the batch can count.
func (d dice) addMeasures(b *trim.Batch) {
	for i := range b.Orders {
		order := &b.Orders[i]
		lane := b.Lane(oneOf(d, b.Stock...), *order)
		each := trim.NewDecimal(int64(max(lane.Rolls, 1)), 0)
		wanted := oneOf(d, trim.InRolls, trim.InKilograms, trim.InMetres)
		weighed := !lane.Kilograms.IsZero()
		measured := !lane.Metres.IsZero()
		switch {
		case wanted == trim.InRolls:
		case weighed && (wanted == trim.InKilograms || !measured):
			order.Measure = trim.InKilograms
			each = lane.Kilograms
		case measured:
			order.Measure = trim.InMetres
			each = lane.Metres
		}
		order.Price = order.Price.Div(each, 3)
		order.Discount = order.Discount.Div(each, 3)
		order.Min = int(each.Float64() * float64(order.Min) * float64(d.between(70, 100)) / 100)
		order.Max = int(each.Float64()*float64(order.Max)) + 1
		if order.Min > 0 && d.chance(40) {
			order.Max = -1 // left to its default
		}
	}
}

// addCosts has some stock cost by the kilogram, or by its material.
func (d dice) addCosts(b *trim.Batch) {
	for i := range b.Stock {
		stock := &b.Stock[i]
		weight := b.RawRoll(*stock, b.Orders[0]).WeightKg
		switch {
		case !weight.IsZero() && d.chance(40):
			stock.CostPerKg = new(stock.Cost.Div(weight, 3))
		case !b.HasPrices() && d.chance(70):
			stock.CostIsMaterial = true
		}
	}
}

func (d dice) addGroups(b *trim.Batch) {
	for i := range b.Orders {
		b.Orders[i].Group = oneOf(d, "", "76", "76", "152", "152", "305")
	}
}

func (d dice) addOrderStock(b *trim.Batch) {
	var ids []string
	for _, stock := range b.Stock {
		ids = append(ids, stock.ID)
	}
	for i := range b.Orders {
		b.Orders[i].Stock = d.restriction(ids)
	}
}

// restriction is none, or leaves out one of the ids.
func (d dice) restriction(ids []string) trim.IDs {
	if d.chance(55) {
		return trim.IDs{}
	}
	out := d.random.IntN(len(ids))
	return trim.Only(slices.Delete(slices.Clone(ids), out, out+1)...)
}

func (d dice) addShortfall(b *trim.Batch) {
	for i := range b.Orders {
		order := &b.Orders[i]
		if d.chance(30) {
			continue
		}
		lane := b.Lane(b.Stock[0], *order).Amount
		order.ShortfallCost = new(trim.Decimal{})
		if !lane.IsZero() && d.chance(80) {
			order.ShortfallCost = new(d.money(0, 120).Div(lane, 3))
		}
		if d.chance(40) {
			order.Least = d.between(0, order.Min)
		}
	}
}
