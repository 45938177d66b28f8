package explain

import (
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
func advice(b *trim.Batch, leftOut []demand, remedies []remedy) (offered []Remedy) {
	var always []string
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
			offer(deliveredShort(b, r.turns))
		}
	}
	return offered
}

// deliveredShort keeps each min that the turns lower, and makes the lower figure
// the order's least. The same plans then serve.
func deliveredShort(b *trim.Batch, turns []turn) []turn {
	turns = slices.Clone(turns)
	for k, t := range turns {
		order := b.Orders[t.index]
		if order.ShortfallCost != nil {
			continue
		}
		least, unit := order.Min-int(t.steps), unitOf(order)
		if t.steps == 1 {
			unit = strings.TrimSuffix(unit, "s")
		}
		turns[k].dial = &dial{
			turn: func(b *trim.Batch, _ int64) {
				b.Orders[t.index].ShortfallCost, b.Orders[t.index].Least = new(trim.Decimal), least
			},
			phrase: func(short int64) string {
				return fmt.Sprintf("delivering %s short by %d %s (a shortfall_cost, with least %d)", orderName(order.ID), short, unit, least)
			},
		}
	}
	return turns
}
