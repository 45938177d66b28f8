package orders

import (
	"cmp"
	"math"
	"strconv"

	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// setShortfall lets a line end short, if it has a cost for that or a floor below its amount.
func (b *Book) setShortfall(l *line, hasFloor bool) {
	l.ShortfallCost = b.shortfallCost
	if column := b.Column(words.ShortfallCost); !l.row.At(column).Blank() {
		cost, _, _ := b.Number(l.row, column, words.Money)
		l.ShortfallCost = new(b.perUnit(l, column, cost))
	}
	switch {
	case l.Least >= l.Min:
		l.Least = 0
		l.ShortfallCost = nil
	case l.ShortfallCost == nil && hasFloor:
		l.ShortfallCost = &trim.Decimal{}
		l.savesTrim = true // priceShortfall gives the cost
	}
}

// premium makes full delivery win where a short one is no better.
const premium = 1.01

// priceShortfall gives a cost to each unit by which an order may end short to save trim.
//
// A unit short saves its material, and the trim that goes with it. So that this
// alone gains nothing, it is charged both: its share of a raw roll, marked up by
// the loss of cutting every order on raw rolls of its own. Any good plan loses
// less than that, so ending short pays only where it saves raw rolls that are
// emptier than those. An order whose overrun can fill its last raw roll is
// charged that whole roll for dropping it. The price that is lost counts toward the charge.
func priceShortfall(batch *trim.Batch, lines []*line) {
	costs := make([]unitCost, len(lines))
	var material, alone float64
	for i, order := range batch.Orders {
		costs[i] = costOf(batch, order)
		material += float64(order.Min) * costs[i].material
		alone += float64(order.Min) * costs[i].material * costs[i].markup
	}
	for i, l := range lines {
		if !l.savesTrim || material == 0 {
			continue
		}
		order := &batch.Orders[i]
		c := costs[i]
		charge := c.material * alone / material
		if last := math.Mod(float64(order.Min), c.perRoll); last > 0 && float64(order.Min)-last+c.perRoll <= float64(order.Max) && order.Measure == trim.InRolls {
			charge = max(charge, c.material*c.markup*c.perRoll/last)
		}
		cost, _ := trim.ParseDecimal(strconv.FormatFloat(max(0, charge*premium-order.Price.Float64()), 'g', 4, 64))
		order.ShortfallCost = new(cost.Round(trim.Places))
	}
}

// unitCost is what one unit of an order costs.
type unitCost struct {
	material float64 // its share of the dearest raw roll
	markup   float64 // on that, if it is cut alone on the raw roll that suits it best
	perRoll  float64 // the units on such a roll
}

func costOf(batch *trim.Batch, order trim.Order) (c unitCost) {
	var slitting float64
	var pieces int // the most that any machine cuts, or 0 for no limit
	for i, m := range batch.Machines {
		slitting = max(slitting, m.RollCost.Float64())
		if i == 0 || pieces > 0 && (m.MaxPieces == 0 || m.MaxPieces > pieces) {
			pieces = m.MaxPieces
		}
	}
	for _, stock := range batch.Stock {
		lanes := int((stock.MaxUsed + batch.Kerf) / (order.Width + batch.Kerf))
		lanes = min(lanes, cmp.Or(stock.MaxPieces, lanes), cmp.Or(pieces, lanes))
		if lanes == 0 || !order.Stock.Allows(stock.ID) {
			continue
		}
		within := batch
		if !stock.CostIsMaterial { // then the rest of the batch does not matter, and this is quicker
			within = &trim.Batch{Unit: batch.Unit, Web: batch.Web}
		}
		yield := within.Lane(stock, order).Amount.Float64()
		roll := within.RawRoll(stock, order).Cost.Float64() + slitting
		if yield == 0 || roll == 0 {
			continue
		}
		used := float64(lanes) * float64(order.Width) / float64(stock.Width)
		disposal := batch.TrimCost.Float64() * stock.Width.Decimal().Float64() * (1 - used)
		c.material = max(c.material, roll*used/float64(lanes)/yield)
		if markup := (roll + disposal) / (roll * used); c.markup == 0 || markup < c.markup {
			c.markup = markup
			c.perRoll = float64(lanes) * yield
		}
	}
	return c
}
