package auto

import (
	"math"
	"slices"
)

// prices are Lagrange multipliers for the rows of a node, in money. Any prices
// of the right signs give a valid bound, however they were found.
type prices struct {
	all []float64 // the slices below lie in it

	item   []float64
	finish []float64 // not negative
	stock  []float64
	totals []float64 // rolls, then settings
	rule   []float64 // not positive

	// excess is the most that the columns of one solution can together
	// undercut these prices. It is +Inf until pricing has bounded it.
	excess float64
}

func newPrices(items, stocks, rules int) *prices {
	p := &prices{all: make([]float64, 2*items+stocks+2+rules), excess: math.Inf(1)}
	p.divide(items, stocks)
	return p
}

func (p *prices) divide(items, stocks int) {
	p.item, p.finish = p.all[:items], p.all[items:2*items]
	rest := p.all[2*items:]
	p.stock, p.totals, p.rule = rest[:stocks], rest[stocks:stocks+2], rest[stocks+2:]
}

func (p *prices) clone() *prices {
	if p == nil {
		return nil
	}
	c := &prices{all: slices.Clone(p.all), excess: p.excess}
	c.divide(len(p.item), len(p.stock))
	return c
}

func (n *node) blankPrices() *prices { return newPrices(len(n.items), len(n.stocks), len(n.rules)) }

// materialPrices values each piece at the least cost of its share of a roll.
// No column undercuts them, and they are often close to the best.
func (n *node) materialPrices() *prices {
	p := n.blankPrices()
	for i, it := range n.model.items {
		p.item[i] = n.perSize * float64(it.size)
	}
	p.totals[1], p.excess = n.setup, 0
	return p
}

// rollPrice is what one more roll of a stock costs at these prices.
func (n *node) rollPrice(p *prices, stock int) float64 {
	return n.model.stocks[stock].Cost - p.stock[stock] - p.totals[0]
}

// settingPrice is what one more setting costs at these prices.
func (n *node) settingPrice(p *prices) float64 { return n.setup + n.strain - p.totals[1] }

// reducedCost prices a column.
func (n *node) reducedCost(p *prices, c *column) float64 {
	perRoll, once := n.rollPrice(p, int(c.stock)), n.settingPrice(p)
	for _, cut := range c.cuts {
		perRoll -= float64(cut.Count) * p.item[cut.Item]
		once -= p.finish[cut.Item] * n.items[cut.Item].finishing(int(c.run)*int(cut.Count))
	}
	for r, price := range p.rule {
		if price != 0 && n.rules[r].applies(c.cuts) {
			perRoll -= price
		}
	}
	return once + float64(c.run)*perRoll
}

// finishing is a column's entry in an item's finishing row, which must add up
// to 1: the need is met by one run, or by two at least.
func (d *demand) finishing(pieces int) float64 {
	if pieces >= d.need {
		return 1
	}
	return 0.5
}

// lagrangian returns a lower bound on the cost of the node's solutions under
// the cutoff. It allows for its own rounding error and that of the pricing.
func (n *node) lagrangian(p *prices) float64 {
	const relativeError = 1e-14
	var sum, size float64
	add := func(term float64) { sum, size = sum+term, size+math.Abs(term) }
	within := func(price float64, lo, hi int) { add(min(price*float64(lo), price*float64(hi))) }

	add(n.cost)
	for i := range n.items {
		want := &n.items[i]
		if want.need > 0 {
			add(p.item[i] * float64(want.need))
			add(p.finish[i])
		}
		if want.room > want.need {
			for count, value := range n.surplus(i) {
				within(p.item[i]-value, 0, count)
			}
		}
	}
	waiting := 0
	for _, pend := range n.pending {
		least := math.Inf(1)
		for _, t := range pend.class.stocks {
			if n.stocks[t].hi > 0 {
				least = min(least, n.model.stocks[t].Cost-p.stock[t])
			}
		}
		if math.IsInf(least, 1) {
			return least // their stocks have run out
		}
		add(least * float64(pend.rolls))
		waiting += pend.rolls
	}
	for t, stock := range n.stocks {
		within(p.stock[t], stock.lo, min(stock.hi, n.reach+waiting))
	}
	within(p.totals[0], n.rolls.lo, min(n.rolls.hi, n.reach))
	within(p.totals[1], n.settings.lo, min(n.settings.hi, n.reach))
	for r, price := range p.rule {
		add(price * float64(n.rules[r].most))
	}
	return sum - p.excess - size*relativeError*math.Sqrt(float64(len(n.items)))
}
