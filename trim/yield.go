package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
)

// Material is what a batch counts raw material and its loss in.
type Material string

// The measures of material.
const (
	ByWidth  Material = "width" // in the batch's unit
	ByWeight Material = "kg"
	ByArea   Material = "m2"
)

// Material returns ByWidth unless a stock or an order has a length or a weight.
// Then it is ByWeight where every stock has a weight, and otherwise ByArea.
func (b *Batch) Material() Material {
	switch {
	case b.firstSized() == nil:
		return ByWidth
	case b.Web != nil || !slices.ContainsFunc(b.Stock, Stock.unweighed):
		return ByWeight
	}
	return ByArea
}

func (s Stock) unweighed() bool { return s.WeightKg.IsZero() }

// firstSized returns the place of the first order with a length, or else stock with a length or a weight, or nil.
func (b *Batch) firstSized() field.Place {
	for i := range b.Orders {
		if !b.Orders[i].LengthM.IsZero() {
			return field.Orders.Place().Named(i, b.Orders[i].ID)
		}
	}
	for i := range b.Stock {
		if !b.Stock[i].LengthM.IsZero() || !b.Stock[i].WeightKg.IsZero() {
			return field.Stocks.Place().Named(i, b.Stock[i].ID)
		}
	}
	return nil
}

// HasPrices reports whether any order has a price. If none has, profit is only a cost.
func (b *Batch) HasPrices() bool {
	return slices.ContainsFunc(b.Orders, func(o Order) bool { return !o.Price.IsZero() })
}

// MadeToLength reports whether the stock has neither a length nor a weight. Its
// raw roll is then one set, as long as its orders, which must be of one length.
func (b *Batch) MadeToLength(stock Stock) bool { return b.gauge().stock(&stock).madeToLength() }

// RawRoll is one raw roll. A length or a weight of 0 is unknown.
type RawRoll struct {
	LengthM  Decimal
	WeightKg Decimal
	Material Decimal // in the batch's Material
	Cost     Decimal
}

// RawRoll returns a raw roll of the stock that holds the order. The order matters
// only to a stock made to length. It looks at the whole batch; for the raw rolls
// of many patterns, Uses is quicker.
func (b *Batch) RawRoll(stock Stock, order Order) RawRoll {
	g := b.gauge()
	return g.rawRoll(&stock, g.raw(g.stock(&stock), productSize(&order)), b.Material())
}

func (g gauge) rawRoll(stock *Stock, raw size, material Material) RawRoll {
	roll := RawRoll{LengthM: fromMillionths(raw.length), WeightKg: fromMillionths(raw.weight), Cost: stock.Cost}
	switch material {
	case ByWidth:
		roll.Material = stock.Width.Decimal()
	case ByWeight:
		roll.Material = roll.WeightKg
	case ByArea:
		roll.Material = fromThousandths(g.area(raw))
	}
	switch {
	case stock.CostPerKg != nil:
		roll.Cost = stock.CostPerKg.Mul(roll.WeightKg)
	case stock.CostIsMaterial:
		roll.Cost = roll.Material
	}
	return roll
}

// Lane is what one piece across a raw roll gives. Metres and kilograms count
// only the length delivered, are rounded down to three places, and are 0 where
// they are unknown.
type Lane struct {
	Rolls     int     // product rolls; 0 if one is longer than the raw roll
	Amount    Decimal // in the order's measure
	Metres    Decimal
	Kilograms Decimal
}

// Lane returns what one lane of the order gives on the stock.
func (b *Batch) Lane(stock Stock, order Order) Lane {
	g := b.gauge()
	product := productSize(&order)
	raw := g.raw(g.stock(&stock), product)
	rolls, _ := raw.rolls(product)
	return Lane{
		Rolls:     int(rolls),
		Amount:    fromThousandths(raw.lane(product, order.Measure)),
		Metres:    fromThousandths(raw.lane(product, InMetres)),
		Kilograms: fromThousandths(raw.lane(product, InKilograms)),
	}
}

// Floor returns the least that the order must get: Least if it may end short, or else Min.
func (o Order) Floor() int {
	if o.ShortfallCost != nil {
		return o.Least
	}
	return o.Min
}
