package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file prices a known setting exactly, source by source. It chooses the source, and the
// item that gets the lanes of each width. An opening is nil unless the setting is open.

// laneWork is the work of pricing the lanes of one width on one source.
const laneWork = 8

// PriceOpenSettings offers single rolls of the open settings that have a negative reduced cost.
func (pr *Pricer) PriceOpenSettings(p *model.Subproblem, prices *Prices, offer Offer) {
	for k := range p.Opens {
		if p.Opens[k].Rolls.Hi > 0 {
			pr.priceOpen(p, prices, &p.Opens[k], offer)
		}
	}
}

// priceOpen returns the least reduced cost of a roll of an open setting, without the price of
// that setting's own row; +Inf if none can be cut. If offer is not nil, it gets each column
// that is cheaper than all before it and than that price.
func (pr *Pricer) priceOpen(p *model.Subproblem, prices *Prices, open *model.Open, offer Offer) float64 {
	least := math.Inf(1)
	ownPrice := prices.Row.Open[open.Index]
	for k, source := range open.Class.Sources {
		column := model.Column{Setting: open.Setting, Lanes: open.Setting, Open: open.Opening, Source: source}
		cost := math.Inf(1)
		if !open.Unsourced() {
			cost = pr.rollCost(p, prices, open.Setting, source, open.Opening) - prices.ofSubsetRows(p, &column)
		} else if p.Supply(source) > 0 {
			cost = open.Costs[k] - prices.ofTotals(p.Problem.Sources[source].Supply)
		}
		cost -= prices.ofSourceBounds(p, open.Opening, source, model.Any)
		if cost < least {
			least = cost
			if offer != nil && cost < ownPrice {
				column.Lanes = assignLanes(p, prices, open.Setting, source, open.Opening)
				offer(column)
			}
		}
	}
	return least
}

// cheapestSource returns the source on which one unit of a setting's run has the least
// reduced cost, and that cost; or noSource and +Inf.
func (pr *Pricer) cheapestSource(p *model.Subproblem, prices *Prices, setting []method.Lane, sources []int32) (int32, float64) {
	best := int32(noSource)
	least := math.Inf(1)
	for _, source := range sources {
		if cost := pr.rollCost(p, prices, setting, source, nil) * p.RollsPerUnit[source]; cost < least {
			best = source
			least = cost
		}
	}
	return best, least
}

// rollCost returns the reduced cost of one roll of a setting on a source, without the
// subset rows or any row of the setting's own; +Inf if it cannot be cut.
func (pr *Pricer) rollCost(p *model.Subproblem, prices *Prices, setting []method.Lane, source int32, opening *model.Opening) float64 {
	if p.Available(source) == 0 {
		return math.Inf(1)
	}
	s := &p.Problem.Sources[source]
	cost := s.Cost - prices.ofTotals(s.Totals)
	if s.KeepsRemnant() {
		cost += s.Rounding(p.Size(setting))
	}
	for _, lane := range setting {
		_, value := bestItem(p, prices, lane, source, opening)
		cost -= float64(lane.Count) * value
	}
	pr.meter.Spend(laneWork * len(setting))
	return cost
}

// bestItem returns the item that pays most for the lanes of a width on a source, and what it
// pays for one. That is −Inf if the width's items together lack the room for the lanes of one roll.
func bestItem(p *model.Subproblem, prices *Prices, lane method.Lane, source int32, opening *model.Opening) (int32, float64) {
	s := &p.Problem.Sources[source]
	wanted := int(lane.Count)
	best := lane.Item
	bestValue := math.Inf(-1)
	lanesWithRoom := 0
	for _, i := range p.Items[lane.Item].SameWidth {
		item := &p.Items[i]
		yield := item.Yield(s)
		room := p.Demands[i].Room
		if yield == 0 || yield > room {
			continue
		}
		if yield*wanted <= room {
			lanesWithRoom += wanted // the common case needs no division
		} else {
			lanesWithRoom += room / yield
		}
		value := float64(yield)*prices.Row.Item[i] - item.Cost(s) + prices.ofSourceBounds(p, opening, source, i)
		if value > bestValue {
			best = i
			bestValue = value
		}
	}
	if lanesWithRoom < wanted {
		return best, math.Inf(-1)
	}
	return best, bestValue
}

// assignLanes gives the lanes of each width of a setting to the item that pays most for them.
func assignLanes(p *model.Subproblem, prices *Prices, setting method.Lanes, source int32, opening *model.Opening) method.Lanes {
	if !slices.ContainsFunc(setting, func(lane method.Lane) bool { return p.Items[lane.Item].Shared() }) {
		return setting
	}
	lanes := make(method.Lanes, 0, len(setting))
	for _, lane := range setting {
		item, _ := bestItem(p, prices, lane, source, opening)
		lanes = lanes.Plus(item, lane.Count)
	}
	return lanes
}

// newColumn returns the best column of a setting that is not open, for a source and a run length.
func newColumn(p *model.Subproblem, prices *Prices, setting method.Lanes, source int32, run int) model.Column {
	return model.Column{Setting: setting, Lanes: assignLanes(p, prices, setting, source, nil), Source: source, Run: run}
}
