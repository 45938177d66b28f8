package method

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Item is an order, or several that can stand in for each other lane by lane.
// It counts in its own unit, the largest that divides what its lanes yield.
type Item struct {
	Width    trim.Width
	Size     int64 // width plus kerf, on the problem's grid
	Lead     int32 // the first item of this width
	Min, Max int
	Tiers    []Tier // the Max − Min surplus units, most valuable first
	Orders   []Share

	Uses    []Uses // of a lane, by machine
	Classes Classes
	// Yields and Costs are those of a lane, by mount. A yield of 0 bars the lane.
	// Costs is nil where the tiers account for them.
	Yields []int
	Costs  []float64
}

// Share is the units of an item that one order must get.
type Share struct{ Order, Min int }

// Tier is surplus units of one worth.
type Tier struct {
	Order int // into Batch.Orders
	Count int
	Value float64 // of one unit
}

// Worth returns what so many surplus units earn from some tiers.
func Worth(tiers []Tier, surplus int) float64 {
	worth := 0.0
	for k := 0; surplus > 0 && k < len(tiers); k++ {
		worth = worth + float64(min(surplus, tiers[k].Count))*tiers[k].Value
		surplus = surplus - tiers[k].Count
	}
	return worth
}

// Yield returns the units that a lane gives on a source, or 0 if it may not lie there.
func (it *Item) Yield(s *Source) int {
	if !it.Classes.Admits(&s.Classes) {
		return 0
	}
	return it.Yields[s.Mount]
}

// Cost returns what a lane adds to the cost of a roll of a source.
func (it *Item) Cost(s *Source) float64 {
	cost := s.SizeCost * float64(it.Size)
	if it.Costs != nil {
		cost += it.Costs[s.Mount]
	}
	return cost
}

// unitLanes reports whether every lane yields one unit.
func (it *Item) unitLanes() bool { return slices.Max(it.Yields) == 1 }

// addItems restates the orders that can take a lane, and merges those alike.
func (r *restater) addItems() {
	classes := map[string]int32{"": 0}
	byWidth := map[trim.Width][]Item{}
	for o := range r.Batch.Orders {
		item, open := r.itemOf(o)
		if !open {
			continue
		}
		for k, rule := range Separations {
			class := rule.Class(&r.Batch.Orders[o])
			if _, known := classes[class]; !known {
				classes[class] = int32(len(classes))
			}
			item.Classes[k] = classes[class]
		}
		byWidth[item.Width] = merge(byWidth[item.Width], item)
		r.grid = GCD(r.grid, item.Width+r.Batch.Kerf)
	}
	r.grid = max(r.grid, 1)

	for _, items := range byWidth {
		r.Items = append(r.Items, items[0])
	}
	slices.SortFunc(r.Items, func(x, y Item) int { return cmp.Compare(y.Width, x.Width) })
	for lead := range len(byWidth) {
		r.Items[lead].Lead = int32(lead)
		for _, item := range byWidth[r.Items[lead].Width][1:] {
			item.Lead = int32(lead)
			r.Items = append(r.Items, item)
		}
	}
	for i := range r.Items {
		item := &r.Items[i]
		item.Size = int64((item.Width + r.Batch.Kerf) / r.grid)
		item.Uses = make([]Uses, len(r.slitters))
		for m := range r.slitters {
			for k, resource := range Resources {
				item.Uses[m][k] = int32(resource.Use(&r.slitters[m], item.Width))
			}
		}
		slices.SortStableFunc(item.Tiers, func(x, y Tier) int { return cmp.Compare(y.Value, x.Value) })
	}
}

// merge adds an item to those of its width, as part of one that is alike if there is one.
func merge(items []Item, item Item) []Item {
	at := slices.IndexFunc(items, func(other Item) bool {
		return other.Classes == item.Classes && slices.Equal(other.Yields, item.Yields) && item.unitLanes()
	})
	if at < 0 {
		return append(items, item)
	}
	into := &items[at]
	into.Min = into.Min + item.Min
	into.Max = into.Max + item.Max
	into.Tiers = append(into.Tiers, item.Tiers...)
	into.Orders = append(into.Orders, item.Orders...)
	return items
}

// itemOf restates one order, and reports whether it can take a lane.
func (r *restater) itemOf(o int) (Item, bool) {
	order := &r.Batch.Orders[o]
	made := r.locked.Production[o].Quantity * perUnit
	if amount := r.locked.Production[o].Amount; amount != nil {
		made = int(unitsOf(*amount, amountPlaces).Int64())
	}
	need := order.Min*perUnit - made
	room := order.Max*perUnit - made
	if order.ShortfallCost != nil {
		need = order.Least*perUnit - made
	}
	item := Item{Width: order.Width, Yields: r.lanesOf(o, max(0, room))}
	unit := 0
	for _, amount := range item.Yields {
		unit = GCD(unit, amount)
	}
	if unit == 0 {
		r.Infeasible = r.Infeasible || need > 0 || room < 0
		return item, false
	}
	for mount := range item.Yields {
		item.Yields[mount] /= unit
	}
	item.Min = CeilDiv(max(0, need), unit)
	item.Max = room / unit
	if item.Min > item.Max {
		r.Infeasible = true
		return item, false
	}
	item.Orders = []Share{{o, item.Min}}

	// Each roll is charged the disposal of its whole width, and each lane earns its part back.
	saved := r.Batch.TrimCost.Mul(order.Width.Decimal())
	if !saved.IsZero() && !item.unitLanes() {
		item.Costs = slices.Repeat([]float64{-saved.Float64()}, len(item.Yields))
		r.amounts = append(r.amounts, saved)
		saved = trim.Decimal{}
	}
	worth := func(units int) trim.Decimal { return sales(order, made+units*unit).Add(saved.Times(units)) }
	r.Firm = r.Firm.Add(worth(item.Min)).Sub(worth(0))

	// The worth bends at the order's min, which may lie inside a unit.
	toMin := max(0, order.Min*perUnit-made)
	from := item.Min
	for _, to := range []int{toMin / unit, CeilDiv(toMin, unit), item.Max} {
		to = min(to, item.Max)
		if to > from {
			value := worth(from + 1).Sub(worth(from))
			item.Tiers = append(item.Tiers, Tier{o, to - from, value.Float64()})
			r.amounts = append(r.amounts, value)
			from = to
		}
	}
	return item, true
}

// lanesOf returns what a lane of an order yields on each mount, in thousandths.
func (r *restater) lanesOf(o, room int) []int {
	b := r.Batch
	order := &r.Batch.Orders[o]
	amounts := make([]int, len(r.slitters)*len(b.Stock))
	for t := range b.Stock {
		stock := &b.Stock[t]
		if r.Totals[r.Stocks[t]] == 0 || order.Width > stock.MaxUsed || !order.Stock.Allows(stock.ID) {
			continue
		}
		amount, _ := r.rolls.lane(t, o, room)
		for m := range r.slitters {
			if machine := &r.slitters[m]; order.Machines.Allows(machine.ID) && machine.Stock.Allows(stock.ID) {
				amounts[r.mount(m, t)] = amount
			}
		}
	}
	return amounts
}

// sales returns what an order pays for so many thousandths, less the cost of any shortfall.
func sales(order *trim.Order, thousandths int) trim.Decimal {
	amount := trim.NewDecimal(int64(thousandths), amountPlaces)
	over := trim.NewDecimal(int64(thousandths-order.Min*perUnit), amountPlaces)
	paid := order.Price.Mul(amount)
	switch {
	case over.Sign() > 0:
		return paid.Sub(order.Discount.Mul(over))
	case order.ShortfallCost != nil:
		return paid.Add(order.ShortfallCost.Mul(over))
	}
	return paid
}
