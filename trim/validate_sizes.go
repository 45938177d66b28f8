package trim

import (
	"fmt"
	"slices"
	"strings"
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
	laneIsTooLarge      // it gives more than maxSize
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
	case raw.weight > maxSize*thousand*thousand && (x.material == ByWeight || measure == InKilograms):
		return rawRollIsTooLarge
	case product.width > raw.width: // no plan has such a lane
		return nothingLacks
	}
	switch rolls, _ := raw.rolls(product); {
	case amount == 0 && rolls > 0:
		return laneIsTooSmall
	case amount > maxSize*thousand || rolls > maxSize:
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
	if f.covers("unit") || f.coversAny("web", "length_m", "grammage_gsm") {
		return
	}
	stock := x.stockSizes()
	for i := range stock {
		if path := indexed("stock", i); f.coversAny(path, "width", "length_m", "weight_kg") || !x.validateRawRoll(f, path, i, stock[i]) {
			stock[i] = size{} // one fault is enough: hold no order against it
		}
	}
	lanes := 0
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		path := indexed("orders", i)
		if f.coversAny(path, "width", "length_m", "measure") {
			continue
		}
		r := x.laneRange(order, stock)
		if r.lack != nothingLacks {
			x.reportLack(f, path, order, r)
		} else if r.least > 0 {
			lanes += min(max(order.Max, 0), maxCount) * thousand / int(r.least)
		}
	}
	if lanes > MaxPieces {
		f.add("orders", "", "ask for up to %s lanes, over the limit of 10 million pieces (a lane is one piece across a raw roll)", grouped(lanes))
	}
}

// validateRawRoll reports whether the stock's material and cost can be worked out.
func (x *index) validateRawRoll(f *faults, path string, i int, given size) bool {
	b := x.batch
	before := len(f.list)
	stock := &b.Stock[i]
	raw := x.gauge.raw(given, size{})
	weighed := x.material == ByWeight || stock.CostPerKg != nil
	switch {
	case given.madeToLength() && strings.HasPrefix(b.firstSized(), "stock"): // so no order has a length
		f.add(path+".length_m", "", "is required, or weight_kg, as %s has a size and no order has a length to make this stock to", b.firstSized())
	case x.material == ByArea && !given.madeToLength() && given.length == 0:
		f.add(path+".length_m", "", "is required: stock[%d] has no weight_kg, so material is counted in square metres", slices.IndexFunc(b.Stock, Stock.unweighed))
	case stock.CostPerKg != nil && given.weight == 0 && (b.Web == nil || given.length == 0 && x.material == ByWidth):
		f.add(path+".cost_per_kg", stock.CostPerKg.String(), `needs "weight_kg", or a length and web.grammage_gsm, to weigh the raw roll`)
	case weighed && raw.weight > maxSize*thousand*thousand:
		f.add(path+".weight_kg", "", "as the web gives it "+overTheLimit, grouped(maxSize))
	case x.material == ByArea && x.gauge.area(raw) > maxAmount*thousand:
		f.add(path+".length_m", stock.LengthM.String(), "gives an area that "+overTheLimit+" square metres", grouped(maxAmount))
	}
	return len(f.list) == before
}

func (x *index) reportLack(f *faults, path string, order *Order, r laneRange) {
	place := indexed("stock", r.stock)
	stock := fmt.Sprintf("%s (%s)", place, quoted(x.batch.Stock[r.stock].ID))
	measure := quoted(string(order.Measure))
	switch r.lack {
	case nothingLacks:
	case lacksRawLength:
		f.add(path+".length_m", order.LengthM.String(), `needs "length_m" on %s, which is known only by weight`, stock)
	case lacksSetLength:
		f.add(path+".length_m", "", "is required: %s is made to length, and %s has a length", stock, x.batch.firstSized())
	case lacksMetres:
		f.add(path+".measure", measure, `needs "length_m" on %s, to count a lane's metres`, stock)
	case lacksKilograms:
		f.add(path+".measure", measure, `needs "weight_kg" on %s, or a length and web.grammage_gsm, to weigh a lane`, stock)
	case laneIsTooSmall:
		f.add(path+".measure", measure, "a lane on %s gives less than 0.001 %s", stock, order.Measure)
	case laneIsTooLarge:
		f.add(path, "", "a lane on %s "+overTheLimit+" rolls or metres", stock, grouped(maxSize))
	case rawRollIsTooLarge:
		f.add(path, "", "its raw roll on %s "+overTheLimit+" kg", stock, grouped(maxSize))
	}
}
