package method

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// addItems makes items of the orders that can still take a lane, and merges those alike.
func (b *builder) addItems() {
	p := b.problem
	classes := classNumbers{"": anyClass}
	byWidth := map[trim.Width][]Item{}
	for o := range b.batch.Orders {
		item, takesLanes := b.itemOf(o)
		if !takesLanes {
			continue
		}
		item.Classes = classes.of(&b.batch.Orders[o])
		byWidth[item.Width] = merge(byWidth[item.Width], item)
		p.grid = GCD(p.grid, item.Width+b.batch.Kerf)
	}
	p.grid = max(p.grid, 1)
	p.Items = leadsFirst(byWidth)

	for i := range p.Items {
		item := &p.Items[i]
		item.Size = int64((item.Width + b.batch.Kerf) / p.grid)
		item.Uses = make([]Uses, len(p.slitters))
		for m := range p.slitters {
			for r, resource := range Resources {
				item.Uses[m][r] = int32(resource.Use(&p.slitters[m], item.Width))
			}
		}
		slices.SortStableFunc(item.Tiers, func(x, y Tier) int { return cmp.Compare(y.Value, x.Value) })
	}
}

// classNumbers numbers the classes of all separations as they are met.
type classNumbers map[string]int32

func (numbers classNumbers) of(order *trim.Order) (classes Classes) {
	for k, separation := range Separations {
		name := separation.Class(order)
		if _, known := numbers[name]; !known {
			numbers[name] = int32(len(numbers))
		}
		classes[k] = numbers[name]
	}
	return classes
}

// merge adds an item to those of its width. It joins one of them if their lanes
// can go to the same places and each lane is one unit, as any lane then serves either.
func merge(items []Item, item Item) []Item {
	at := slices.IndexFunc(items, func(other Item) bool {
		samePlaces := other.Classes == item.Classes && other.Barred == item.Barred && slices.Equal(other.Yields, item.Yields)
		return samePlaces && item.hasUnitYields()
	})
	if at < 0 {
		return append(items, item)
	}
	into := &items[at]
	into.Min += item.Min
	into.Max += item.Max
	into.Tiers = append(into.Tiers, item.Tiers...)
	into.Orders = append(into.Orders, item.Orders...)
	return items
}

// leadsFirst lists the first item of each width, widest first, and then the others. It sets each Lead.
func leadsFirst(byWidth map[trim.Width][]Item) []Item {
	var all []Item
	for _, items := range byWidth {
		all = append(all, items[0])
	}
	slices.SortFunc(all, func(x, y Item) int { return cmp.Compare(y.Width, x.Width) })
	for lead := range len(byWidth) {
		all[lead].Lead = int32(lead)
		for _, item := range byWidth[all[lead].Width][1:] {
			item.Lead = int32(lead)
			all = append(all, item)
		}
	}
	return all
}

// itemOf restates one order, and reports whether it can take a lane. If the order
// cannot be met, it marks the problem infeasible.
func (b *builder) itemOf(o int) (item Item, takesLanes bool) {
	order := &b.batch.Orders[o]
	firm := order.Min
	if order.ShortfallCost != nil {
		firm = order.Least
	}
	// These amounts are in thousandths of the order's measure.
	locked := b.lockedAmount(o)
	need := firm*thousandths - locked
	room := order.Max*thousandths - locked
	amounts, machines := b.laneAmounts(o, max(0, room))
	unit := 0
	for _, amount := range amounts {
		unit = GCD(amount, unit)
	}
	if unit == 0 {
		if need > 0 || room < 0 {
			b.problem.Infeasible = true
		}
		return Item{}, false
	}

	item = Item{Width: order.Width, Min: CeilDiv(max(0, need), unit), Max: room / unit, Yields: amounts, Barred: ^machines}
	if item.Min > item.Max {
		b.problem.Infeasible = true
		return Item{}, false
	}
	for s := range item.Yields {
		item.Yields[s] /= unit
	}
	item.Orders = []Share{{Order: o, Min: item.Min}}
	b.addRevenue(&item, locked, unit)
	return item, true
}

// lockedAmount returns what the locked patterns make of an order, in thousandths.
func (b *builder) lockedAmount(o int) int {
	production := &b.locked.Production[o]
	if production.Amount != nil {
		return int(unitsOf(*production.Amount, amountPlaces).Int64())
	}
	return production.Quantity * thousandths
}

// laneAmounts returns what a lane of an order yields on each stock, in thousandths, and the machines
// that can cut one. An amount is 0 where the lane may not lie, or would overfill the order's room.
func (b *builder) laneAmounts(o, room int) (amounts []int, machines MachineSet) {
	p := b.problem
	order := &b.batch.Orders[o]
	allowed := b.machinesWhere(func(m *trim.Machine) bool { return order.Machines.Allows(m.ID) })
	amounts = make([]int, len(b.batch.Stock))
	for _, s := range b.stocksIn(order.Stock) {
		inStore := p.Totals[p.Stocks[s]] > 0
		able := allowed & b.machinesOfStock[s]
		if !inStore || able == 0 || order.Width > b.batch.Stock[s].MaxUsed {
			continue
		}
		amounts[s], _ = b.rolls.lane(s, o, room)
		if amounts[s] > 0 {
			machines |= able
		}
	}
	return amounts, machines
}

// addRevenue puts what the item of one order earns up to its Min into the firm profit,
// and the rest into tiers. The locked amount and the item's unit are in thousandths.
func (b *builder) addRevenue(item *Item, locked, unit int) {
	o := item.Orders[0].Order
	order := &b.batch.Orders[o]

	// Each roll is charged the disposal of its whole width, and each lane earns its
	// part back. Where a lane is one unit, that is revenue like the price.
	savedDisposal := b.batch.TrimCost.Mul(order.Width.Decimal())
	if !savedDisposal.IsZero() && !item.hasUnitYields() {
		item.Costs = slices.Repeat([]float64{-savedDisposal.Float64()}, len(item.Yields))
		b.costTerms = append(b.costTerms, savedDisposal)
		savedDisposal = trim.Decimal{}
	}
	revenue := func(units int) trim.Decimal {
		return sales(order, locked+units*unit).Add(savedDisposal.Times(units))
	}
	b.problem.FirmProfit = b.problem.FirmProfit.Add(revenue(item.Min)).Sub(revenue(0))

	// The revenue bends at the order's min. That may lie inside a unit, which is then a tier of its own.
	toMin := max(0, order.Min*thousandths-locked)
	from := item.Min
	for _, to := range []int{toMin / unit, CeilDiv(toMin, unit), item.Max} {
		to = min(to, item.Max)
		if to > from {
			value := revenue(from + 1).Sub(revenue(from))
			item.Tiers = append(item.Tiers, Tier{Order: o, Count: to - from, Value: value.Float64()})
			b.costTerms = append(b.costTerms, value)
			from = to
		}
	}
}

// sales returns what an order pays for an amount in thousandths, less the cost of any shortfall.
func sales(order *trim.Order, amount int) trim.Decimal {
	paid := order.Price.Mul(trim.NewDecimal(int64(amount), amountPlaces))
	beyondMin := trim.NewDecimal(int64(amount-order.Min*thousandths), amountPlaces)
	switch {
	case beyondMin.Sign() > 0:
		return paid.Sub(order.Discount.Mul(beyondMin))
	case order.ShortfallCost != nil:
		return paid.Add(order.ShortfallCost.Mul(beyondMin))
	}
	return paid
}
