package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

// lack is why an order cannot be measured on a stock.
type lack int

const (
	nothingLacks   lack = iota
	lacksRawLength      // to count the order's rolls of its own length
	lacksMetres         // the order is in metres, and the raw roll has no length
	lacksKilograms      // the order is in kilograms, and the raw roll has no weight
	lacksSetLength      // a set has no material, as its order has no length
	laneIsTooSmall      // it gives less than a thousandth
	laneIsTooLarge      // it gives more than field.MaxSize
	rawRollIsTooLarge
)

// lack judges a lane that gives this amount.
func (x *index) lack(raw, product size, measure Measure, amount uint64) lack {
	switch {
	case raw.length == 0 && product.length > 0:
		return lacksRawLength
	case raw.madeToLength() && x.material != ByWidth:
		return lacksSetLength
	case raw.length == 0 && measure == InMetres:
		return lacksMetres
	case raw.weight == 0 && measure == InKilograms:
		return lacksKilograms
	case raw.weight > field.MaxSize*thousand*thousand && (x.material == ByWeight || measure == InKilograms):
		return rawRollIsTooLarge
	case product.width > raw.width: // no plan has such a lane
		return nothingLacks
	}
	switch rolls, _ := raw.rolls(product); {
	case amount == 0 && rolls > 0:
		return laneIsTooSmall
	case amount > field.MaxSize*thousand || rolls > field.MaxSize:
		return laneIsTooLarge
	}
	return nothingLacks
}

func (x *index) stockSizes() []size {
	sizes := make([]size, len(x.batch.Stock))
	for i := range sizes {
		sizes[i] = x.gauge.stock(&x.batch.Stock[i])
	}
	return sizes
}

// laneRange is what an order's lanes give over the stocks that it may be cut from.
type laneRange struct {
	least, most uint64 // in thousandths; least is 0 only if no lane gives anything
	lack        lack   // the first, at this stock
	stock       int
}

// laneRange passes over each stock of width 0.
func (x *index) laneRange(order *Order, stock []size) (r laneRange) {
	product := productSize(order)
	visit := func(i int) {
		if stock[i].width == 0 {
			return
		}
		raw := x.gauge.raw(stock[i], product)
		amount := raw.lane(product, order.Measure)
		if lack := x.lack(raw, product, order.Measure, amount); lack != nothingLacks {
			if r.lack == nothingLacks {
				r.lack = lack
				r.stock = i
			}
			return
		}
		r.most = max(r.most, amount)
		if amount > 0 && (r.least == 0 || amount < r.least) {
			r.least = amount
		}
	}
	if order.Stock == (IDs{}) {
		for i := range stock {
			visit(i)
		}
	}
	for _, id := range order.Stock.List() {
		if i, known := x.stock[id]; known {
			visit(i)
		}
	}
	return r
}

// validateSizes finds each figure that is needed and cannot be worked out, and counts the lanes.
func (x *index) validateSizes(f *faults) {
	if f.coversAny(nil, field.Unit, field.WebLength, field.WebGrammage) {
		return
	}
	stock := x.stockSizes()
	for i := range stock {
		unread := f.coversAny(x.stockPlace(i), field.StockWidth, field.StockLength, field.StockWeight)
		if unread || !x.validateRawRoll(f, i, stock[i]) {
			stock[i] = size{} // one fault is enough: hold no order against it
		}
	}
	lanes := 0
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		place := x.orderPlace(i)
		if f.coversAny(place, field.OrderWidth, field.OrderLength, field.Measure) {
			continue
		}
		r := x.laneRange(order, stock)
		if r.lack != nothingLacks {
			x.reportLack(f, place, order, r)
		} else if r.least > 0 {
			lanes += min(max(order.Max, 0), field.MaxCount) * thousand / int(r.least)
		}
	}
	if lanes > MaxPieces {
		f.add(field.Orders.Place(), "",
			"ask for up to %s lanes, over the limit of 10 million pieces (a lane is one piece across a raw roll)", grouped(lanes))
	}
}

// validateRawRoll reports whether the stock's material and cost can be worked out.
func (x *index) validateRawRoll(f *faults, i int, given size) bool {
	b := x.batch
	before := len(f.list)
	stock := &b.Stock[i]
	place := x.stockPlace(i)
	raw := x.gauge.raw(given, size{})
	weighed := x.material == ByWeight || stock.CostPerKg != nil
	webCannotWeigh := b.Web == nil || given.length == 0 && x.material == ByWidth
	switch {
	case given.madeToLength() && b.onlyStockIsSized():
		f.add(place.At(field.StockLength), "",
			"is required, or %s, as %s has a size and no order has a length to make this stock to", field.StockWeight, b.firstSized())
	case x.material == ByArea && !given.madeToLength() && given.length == 0:
		unweighed := x.stockPlace(slices.IndexFunc(b.Stock, Stock.unweighed))
		f.add(place.At(field.StockLength), "",
			"is required: %s has no %s, so material is counted in square metres", unweighed, field.StockWeight)
	case stock.CostPerKg != nil && given.weight == 0 && webCannotWeigh:
		f.add(place.At(field.CostPerKg), stock.CostPerKg.String(),
			"needs %s, or a length and %s, to weigh the raw roll", field.StockWeight.Quoted(), field.WebGrammage)
	case weighed && raw.weight > field.MaxSize*thousand*thousand:
		f.add(place.At(field.StockWeight), "", "as the web gives it "+overTheLimit, grouped(field.MaxSize))
	case x.material == ByArea && x.gauge.area(raw) > field.MaxMoney*thousand: // the area is its cost by default
		f.add(place.At(field.StockLength), stock.LengthM.String(), "gives an area that "+overTheLimit+" square metres", grouped(field.MaxMoney))
	}
	return len(f.list) == before
}

// onlyStockIsSized reports whether some stock has a length or a weight, and no order has a length.
func (b *Batch) onlyStockIsSized() bool {
	_, isStock := b.firstSized().In(field.Stocks)
	return isStock
}

func (x *index) reportLack(f *faults, place field.Place, order *Order, r laneRange) {
	stock := message.New("%s%s", x.stockPlace(r.stock), message.Syntax.New(" (%s)", quoted(x.batch.Stock[r.stock].ID)))
	atLength := place.At(field.OrderLength)
	atMeasure := place.At(field.Measure)
	measure := quoted(string(order.Measure))
	switch r.lack {
	case nothingLacks:
	case lacksRawLength:
		f.add(atLength, order.LengthM.String(), "needs %s on %s, which is known only by weight", field.StockLength.Quoted(), stock)
	case lacksSetLength:
		f.add(atLength, "", "is required: %s is made to length, and %s has a length", stock, x.batch.firstSized())
	case lacksMetres:
		f.add(atMeasure, measure, "needs %s on %s, to count a lane's metres", field.StockLength.Quoted(), stock)
	case lacksKilograms:
		f.add(atMeasure, measure, "needs %s on %s, or a length and %s, to weigh a lane", field.StockWeight.Quoted(), stock, field.WebGrammage)
	case laneIsTooSmall:
		f.add(atMeasure, measure, "a lane on %s gives less than 0.001 %s", stock, order.Measure)
	case laneIsTooLarge:
		f.add(place, "", "a lane on %s "+overTheLimit+" rolls or metres", stock, grouped(field.MaxSize))
	case rawRollIsTooLarge:
		f.add(place, "", "its raw roll on %s "+overTheLimit+" kg", stock, grouped(field.MaxSize))
	}
}
