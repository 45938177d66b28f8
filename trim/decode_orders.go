package trim

import (
	"cmp"
	"strconv"
)

func (b *Batch) decodeStock(v value) {
	for _, item := range v.list(MaxStockItems, "stocks") {
		b.Stock = append(b.Stock, decodeOneStock(item.required().object()))
	}
}

func decodeOneStock(o *object) Stock {
	defer o.close()
	s := Stock{
		ID:        o.field("id").text(),
		Width:     o.field("width").required().width(),
		EdgeTrim:  o.field("edge_trim").width(),
		MinUsed:   o.field("min_used").width(),
		MaxPieces: o.field("max_pieces").limit(),
		Available: ifGiven(o.field("available"), value.count),
		LengthM:   o.field("length_m").positive(),
		WeightKg:  o.field("weight_kg").positive(),
	}
	maxUsed := o.field("max_used")
	cost := o.field("cost")
	perKg := o.field("cost_per_kg")
	s.MaxUsed = maxUsed.width()
	if maxUsed.given() && s.MaxUsed == 0 {
		maxUsed.fail(mustBePositive)
	}
	if cost.given() && perKg.given() {
		perKg.fail("stands in place of cost; give only one of them")
	}
	s.Cost = cost.number()
	s.CostPerKg = ifGiven(perKg, value.number)
	s.CostIsMaterial = !cost.given() && !perKg.given()
	return s
}

func (b *Batch) decodeOrders(v value) {
	for _, item := range v.list(MaxOrders, "orders") {
		b.Orders = append(b.Orders, b.decodeOrder(item.required().object()))
	}
}

func (b *Batch) decodeOrder(o *object) Order {
	defer o.close()
	order := Order{
		ID:       o.field("id").text(),
		Width:    o.field("width").required().width(),
		LengthM:  o.field("length_m").positive(),
		Measure:  Measure(keyword(o.field("measure"))),
		Price:    o.field("price").number(),
		Discount: o.field("discount").number(),
		Due:      o.field("due").time(),
		Group:    o.field("group").text(),
		Customer: o.field("customer").text(),
		Stock:    o.field("stock").ids(MaxStockItems),
		Machines: o.field("machines").ids(MaxMachines),

		ShortfallCost: ifGiven(o.field("shortfall_cost"), value.number),
		Least:         o.field("least").count(),
	}
	if order.Measure == "rolls" {
		order.Measure = InRolls
	}
	order.Min, order.Max = b.decodeQuantities(o, &order)
	return order
}

func (b *Batch) decodeQuantities(o *object, order *Order) (least, most int) {
	minimum := o.field("min")
	maximum := o.field("max")
	minKg := o.field("min_kg")
	maxKg := o.field("max_kg")
	if minimum.given() && minKg.given() {
		minKg.fail("stands in place of min; give only one of them")
	}
	if maximum.given() && maxKg.given() {
		maxKg.fail("stands in place of max; give only one of them")
	}
	if minKg.given() {
		least, _ = rollsOf(minKg, b.productWeight(minKg, order), true)
	} else {
		least = minimum.required().count()
	}
	switch {
	case maxKg.given():
		each := b.productWeight(maxKg, order)
		most, known := rollsOf(maxKg, each, false)
		if known && most < least {
			maxKg.fail("allows %d whole rolls of %s kg, but the minimum takes %d", most, each.Round(amountPlaces), least)
		}
		return least, max(least, most)
	case maximum.given():
		most = maximum.count()
		if most < 0 {
			maximum.fail(mustNotBeNegative)
		}
		return least, most
	}
	return least, openMax
}

// productWeight returns the weight of one of the order's rolls under the web.
// Where they have no single weight, it reports that at v and returns 0.
func (b *Batch) productWeight(v value, order *Order) Decimal {
	const instead = `; or give "min" with "measure": "kg"`
	switch {
	case order.Measure != InRolls:
		v.fail(`counts whole rolls, and does not go with a "measure"; give min and max in that measure`)
		return Decimal{}
	case b.Web == nil:
		v.fail(`needs "web", which gives a roll its weight` + instead)
		return Decimal{}
	}
	length := order.LengthM
	for i := range b.Stock {
		stock := &b.Stock[i]
		own := stock.LengthM
		if own.IsZero() {
			own = b.Web.LengthM
		}
		// Only a stock of another size matters, and then only if the order may be cut from it.
		fits := stock.unweighed() && (!order.LengthM.IsZero() || own.Equal(length))
		switch {
		case fits || !order.Stock.Allows(cmp.Or(stock.ID, strconv.Itoa(i+1))):
		case length.IsZero() && stock.unweighed():
			length = own
		default:
			v.fail("counts whole rolls of one weight, but on stock[%d] they weigh otherwise; "+`give "min" with "measure": "kg"`, i)
			return Decimal{}
		}
	}
	if len(b.Stock) == 0 && length.IsZero() {
		length = b.Web.LengthM
	}
	if length.IsZero() && !v.faults.covers("web.length_m") {
		v.fail(`needs "length_m" on the order or the web, which gives a roll its weight` + instead)
	}
	return b.weigh(order.Width.Decimal(), length)
}

// rollsOf converts a weight to whole rolls. It reports false where a fault,
// here or in what gives each its weight, leaves that number unknown.
func rollsOf(v value, each Decimal, roundUp bool) (int, bool) {
	switch kilograms := v.number(); {
	case kilograms.Sign() < 0:
		v.fail(mustNotBeNegative)
	case each.Sign() <= 0:
	case kilograms.Cmp(each.Times(MaxPieces)) > 0:
		v.fail("is over the limit of %s pieces", grouped(MaxPieces))
	default:
		rolls, rest := kilograms.value.QuoRem(each.value, 0)
		if roundUp && !rest.IsZero() {
			return int(rolls.IntPart()) + 1, true
		}
		return int(rolls.IntPart()), true
	}
	return 0, false
}
