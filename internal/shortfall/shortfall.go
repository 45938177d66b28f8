// Package shortfall holds Deckle's policy on what it costs to deliver short,
// where an order allows that and nobody has named a cost.
package shortfall

import (
	"cmp"
	"math"
	"strconv"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

const (
	// premium makes full delivery win where a short one is no better.
	premium = 1.01
	// shownDigits keep a cost readable, and change it by far less than the premium.
	shownDigits = 4
)

// PriceTolerance sets the shortfall cost of the orders with these indices, which may
// end short within their tolerance, but only to save trim. The batch must be complete.
//
// A unit short saves its material, and the trim that goes with it. So that this
// alone gains nothing, it is charged both: its share of a raw roll, marked up by
// the loss of cutting every order on raw rolls of its own. Any good plan loses
// less than that, so ending short pays only where it saves raw rolls that are
// emptier than those. An order whose overrun can fill its last raw roll is
// charged that whole roll for dropping it. The price that is lost counts toward the charge.
func PriceTolerance(batch *trim.Batch, orders []int) {
	costs := make([]unitCost, len(batch.Orders))
	var material, alone float64
	for i, order := range batch.Orders {
		costs[i] = costOf(batch, order)
		material += float64(order.Min) * costs[i].material
		alone += float64(order.Min) * costs[i].material * costs[i].markup
	}
	if material == 0 {
		return
	}
	for _, i := range orders {
		order := &batch.Orders[i]
		charge := max(costs[i].material*alone/material, costs[i].ofLastRoll(*order))
		beyondPrice := max(0, charge*premium-order.Price.Float64())
		cost, _ := trim.ParseDecimal(strconv.FormatFloat(beyondPrice, 'g', shownDigits, 64))
		order.ShortfallCost = new(cost.Round(trim.Places))
	}
}

// unitCost is what one unit of an order costs.
type unitCost struct {
	material float64 // its share of the dearest raw roll
	markup   float64 // on that, if it is cut alone on the raw roll that suits it best
	perRoll  float64 // the units on such a roll
}

// ofLastRoll spreads the cost of an order's last raw roll over the units on it,
// if the order's overrun can fill that roll. Otherwise it returns 0.
func (c unitCost) ofLastRoll(order trim.Order) float64 {
	last := math.Mod(float64(order.Min), c.perRoll)
	canFill := last > 0 && float64(order.Min)-last+c.perRoll <= float64(order.Max)
	if !canFill || order.Measure != trim.InRolls {
		return 0
	}
	return c.material * c.markup * c.perRoll / last
}

// costOf looks at every stock that the order may take, and assumes the dearest
// machine and the one with the most knives.
func costOf(batch *trim.Batch, order trim.Order) (c unitCost) {
	slitting := dearestSlitting(batch)
	pieces := mostPieces(batch)
	webOnly := &trim.Batch{Unit: batch.Unit, Web: batch.Web} // gives the same lanes, and more quickly
	for _, stock := range batch.Stock {
		if rules.OnStock(webOnly, order, stock) != 0 {
			continue
		}
		lanes := int((stock.MaxUsed + batch.Kerf) / (order.Width + batch.Kerf))
		lanes = min(lanes, cmp.Or(stock.MaxPieces, lanes), cmp.Or(pieces, lanes))
		within := webOnly
		if stock.CostIsMaterial { // whose unit depends on the rest of the batch
			within = batch
		}
		roll := within.RawRoll(stock, order).Cost.Float64() + slitting
		if roll == 0 {
			continue
		}
		yield := webOnly.Lane(stock, order).Amount.Float64()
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

func dearestSlitting(batch *trim.Batch) (cost float64) {
	for _, m := range batch.Machines {
		cost = max(cost, m.RollCost.Float64())
	}
	return cost
}

// mostPieces returns the most that any machine cuts across, or 0 for no limit.
func mostPieces(batch *trim.Batch) (most int) {
	for _, m := range batch.Machines {
		if m.MaxPieces == 0 {
			return 0
		}
		most = max(most, m.MaxPieces)
	}
	return most
}
