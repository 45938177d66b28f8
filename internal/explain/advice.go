package explain

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

const (
	// mostAlternatives keeps the remedies after the smallest to what a planner will read.
	mostAlternatives = 3
	// mostChanges keeps an alternative to one line.
	mostChanges = 3
)

// advice picks from the remedies, which come smallest first, and adds short
// delivery. Each also needs the orders left out that the batch already lacks.
func advice(b *trim.Batch, orders []demand, remedies []remedy) (offered []Remedy) {
	var always []message.Message
	leftOut := uncuttable(orders)
	if len(leftOut) > mostListed {
		always = append(always, message.New("leaving out the %d orders that fit no stock", len(leftOut)))
	} else if len(leftOut) > 0 {
		always = append(always, message.New("leaving out %s", list(leftOut, func(d demand) string { return orderName(d.ID) })))
	}
	offer := func(changes []change) {
		phrases := slices.Clone(always)
		for _, c := range changes {
			phrases = append(phrases, c.words(c.steps))
		}
		words := list(phrases, func(phrase message.Message) message.Message { return phrase })
		offered = append(offered, Remedy{Change: words, Batch: changed(b, changes)})
	}
	for i, r := range slices.DeleteFunc(slices.Clone(remedies), func(r remedy) bool { return r.deliversNothing(b, orders) }) {
		isSimple := len(r.changes) == 1 || r.tight && len(r.changes) <= mostChanges
		if i == 0 || isSimple && len(offered) <= mostAlternatives {
			offer(r.changes)
		}
	}
	isFirm := func(c change) bool { return b.Orders[c.owner.index].ShortfallCost == nil }
	for _, r := range remedies {
		if r.isOf(fewerOrdered) && slices.ContainsFunc(r.changes, isFirm) && r.suitsShortDelivery(b, orders) {
			offer(deliveredShort(b, orders, r.changes))
		}
	}
	return offered
}

// suitsShortDelivery reports whether to offer lower quantities as a short delivery
// too. An order that gets nothing is not delivered short, but left out.
func (r remedy) suitsShortDelivery(b *trim.Batch, orders []demand) bool {
	if len(r.changes) > mostChanges { // the solver chooses, and may do better than a remedy that was cut short
		return !r.tight || !r.deliversNothing(b, orders)
	}
	return slices.ContainsFunc(r.changes, func(c change) bool { return c.steps < c.open })
}

// deliversNothing reports whether the remedy gives a plan only by leaving no order to cut.
func (r remedy) deliversNothing(b *trim.Batch, orders []demand) bool {
	dropped := map[int]bool{}
	for _, c := range r.changes {
		if c.kind() == fewerOrdered && c.steps == c.open {
			dropped[c.owner.index] = true
		}
	}
	return !slices.ContainsFunc(orders, func(d demand) bool { return b.Orders[d.index].Min > 0 && d.longEnough && !dropped[d.index] })
}

// deliveredShort keeps each min that the changes lower, and makes the lower figure
// the order's least. The same plans then serve. Where that would make a long
// list, it lets every order end short, and the solver chooses which do.
func deliveredShort(b *trim.Batch, orders []demand, changes []change) []change {
	dearest := dearestRoll(b)
	allow := func(b *trim.Batch, i, least int) {
		// A lane that is missing costs two raw rolls, so that cutting it pays even without prices.
		lane := amount(max(orders[i].smallest, rules.PerUnit))
		b.Orders[i].ShortfallCost = cmp.Or(b.Orders[i].ShortfallCost, new(dearest.Times(2).Div(lane, trim.Places)))
		b.Orders[i].Least = least
	}
	if len(changes) > mostChanges {
		words := message.New("delivering short (a %s on every order, and no %s)", field.ShortfallCost, field.Least)
		allowAll := func(b *trim.Batch) {
			for i := range b.Orders {
				allow(b, i, 0)
			}
		}
		return []change{{limit: oneStep(words, allowAll), steps: 1}}
	}
	changes = slices.Clone(changes)
	for k, c := range changes {
		order := b.Orders[c.owner.index]
		if order.ShortfallCost != nil {
			continue
		}
		least := order.Min - int(c.steps)
		unit := unitOf(order)
		if c.steps == 1 {
			unit = singular(unit)
		}
		words := message.New("delivering %s short by %d %s (a %s, with %s %d)",
			orderName(order.ID), c.steps, unit, field.ShortfallCost, field.Least, least)
		changes[k].limit = oneStep(words, func(b *trim.Batch) { allow(b, c.owner.index, least) })
	}
	return changes
}

// dearestRoll returns the greatest cost of a raw roll, of those that a batch could state twice over.
func dearestRoll(b *trim.Batch) (cost trim.Decimal) {
	longest := slices.MaxFunc(b.Orders, func(o, p trim.Order) int { return o.LengthM.Cmp(p.LengthM) })
	for _, stock := range b.Stock {
		if own := b.RawRoll(stock, longest).Cost; own.Cmp(cost) > 0 && 2*own.Float64() < field.MaxMoney {
			cost = own
		}
	}
	return cost
}
