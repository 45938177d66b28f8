package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

const (
	mostAlternatives = 3
	mostTurns        = 3 // in an alternative
)

// advice picks from the remedies, which come smallest first, and adds short
// delivery. Each also needs the orders left out that the batch already lacks.
func advice(b *trim.Batch, orders []demand, remedies []remedy) (offered []Remedy) {
	var always []string
	leftOut := uncuttable(orders)
	if len(leftOut) > mostListed {
		always = []string{fmt.Sprintf("leaving out the %d orders that fit no stock", len(leftOut))}
	} else if len(leftOut) > 0 {
		always = []string{"leaving out " + list(leftOut, func(d demand) string { return orderName(d.ID) })}
	}
	offer := func(turns []turn) {
		phrases := slices.Clone(always)
		for _, t := range turns {
			phrases = append(phrases, t.phrase(t.steps))
		}
		offered = append(offered, Remedy{list(phrases, func(phrase string) string { return phrase }), turned(b, turns)})
	}
	for i, r := range remedies {
		if i == 0 || len(offered) <= mostAlternatives && len(r.turns) <= mostTurns && (r.tight || len(r.turns) == 1) {
			offer(r.turns)
		}
	}
	for _, r := range remedies {
		if r.isOf(fewerOrdered) && slices.ContainsFunc(r.turns, func(t turn) bool { return b.Orders[t.index].ShortfallCost == nil }) {
			offer(deliveredShort(b, orders, r.turns))
		}
	}
	return offered
}

// deliveredShort keeps each min that the turns lower, and makes the lower figure
// the order's least. The same plans then serve. Where that would make a long
// list, it lets every order end short, and the solver chooses which do.
func deliveredShort(b *trim.Batch, orders []demand, turns []turn) []turn {
	dearest := dearestRoll(b)
	allow := func(b *trim.Batch, i, least int) {
		// A lane that is missing costs two raw rolls, so that cutting it pays even without prices.
		lane := trim.NewDecimal(max(orders[i].smallest, thousand), 3)
		b.Orders[i].ShortfallCost = cmp.Or(b.Orders[i].ShortfallCost, new(dearest.Times(2).Div(lane, trim.Places)))
		b.Orders[i].Least = least
	}
	if len(turns) > mostTurns {
		return []turn{{toggle{
			phrase: "delivering short (a shortfall_cost on every order, and no least)",
			lift: func(b *trim.Batch) {
				for i := range b.Orders {
					allow(b, i, 0)
				}
			},
		}.dial(), 1}}
	}
	turns = slices.Clone(turns)
	for k, t := range turns {
		order := b.Orders[t.index]
		if order.ShortfallCost != nil {
			continue
		}
		least := order.Min - int(t.steps)
		unit := unitOf(order)
		if t.steps == 1 {
			unit = strings.TrimSuffix(unit, "s")
		}
		turns[k].dial = toggle{
			phrase: fmt.Sprintf("delivering %s short by %d %s (a shortfall_cost, with least %d)", orderName(order.ID), t.steps, unit, least),
			lift:   func(b *trim.Batch) { allow(b, t.index, least) },
		}.dial()
	}
	return turns
}

// dearestRoll returns the greatest cost of a raw roll, of those that a batch could state twice over.
func dearestRoll(b *trim.Batch) (cost trim.Decimal) {
	const mostMoney = 1_000_000_000_000
	longest := slices.MaxFunc(b.Orders, func(o, p trim.Order) int { return o.LengthM.Cmp(p.LengthM) })
	for _, stock := range b.Stock {
		if own := b.RawRoll(stock, longest).Cost; own.Cmp(cost) > 0 && 2*own.Float64() < mostMoney {
			cost = own
		}
	}
	return cost
}
