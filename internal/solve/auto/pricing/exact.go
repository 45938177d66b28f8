package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file prices one known setting on single sources, where families only come near.

// laneWork is the work of pricing the lanes of one width on one source.
const laneWork = 8

// bestItem returns the item that pays most for a width's lanes on a source, and what
// it pays for one. That is −Inf if the width's items lack the room for them all.
func bestItem(p *model.Subproblem, prices *Prices, lane method.Lane, source int32, open *model.Opening) (int32, float64) {
	s := &p.Problem.Sources[source]
	best := lane.Item
	most := math.Inf(-1)
	fitting := 0
	for _, i := range p.Items[lane.Item].SameWidth {
		it := &p.Items[i]
		yield := it.Yield(s)
		room := p.Demands[i].Room
		if yield == 0 || yield > room {
			continue
		}
		fitting += int(lane.Count)
		if yield*int(lane.Count) > room {
			fitting -= int(lane.Count) - room/yield
		}
		worth := float64(yield)*prices.Item[i] - it.Cost(s) + drawPrice(p, prices, open, source, i)
		if worth > most {
			best = i
			most = worth
		}
	}
	if fitting < int(lane.Count) {
		return best, math.Inf(-1)
	}
	return best, most
}

// drawPrice is what the draws pay for a lane of an item on a source, or with Any for the roll.
func drawPrice(p *model.Subproblem, prices *Prices, open *model.Opening, source, item int32) float64 {
	sum := 0.0
	for k := range p.SourceBounds {
		if d := &p.SourceBounds[k]; d.Item == item && d.Covers(open, source) {
			sum += prices.SourceBound[k]
		}
	}
	return sum
}

// lanesFor gives each width of a setting to the item that pays most for it.
func lanesFor(p *model.Subproblem, prices *Prices, setting method.Lanes, source int32, open *model.Opening) method.Lanes {
	shared := false
	for _, lane := range setting {
		shared = shared || p.Items[lane.Item].Shared()
	}
	if !shared {
		return setting
	}
	lanes := make(method.Lanes, 0, len(setting))
	for _, lane := range setting {
		item, _ := bestItem(p, prices, lane, source, open)
		lanes = lanes.Plus(item, lane.Count)
	}
	return lanes
}

// rollCost returns the reduced cost of one roll of a setting on a source, without
// the limits or any row of the setting's own; +Inf if it cannot be cut.
func (pr *Pricer) rollCost(p *model.Subproblem, prices *Prices, setting []method.Lane, source int32, open *model.Opening) float64 {
	if p.Available(source) == 0 {
		return math.Inf(1)
	}
	s := &p.Problem.Sources[source]
	cost := s.Cost - prices.ofTotals(s.Totals)
	if s.KeepsRemnant() {
		cost += s.Rounding(p.Size(setting))
	}
	for _, lane := range setting {
		_, worth := bestItem(p, prices, lane, source, open)
		cost -= float64(lane.Count) * worth
	}
	pr.meter.Spend(laneWork * len(setting))
	return cost
}

// cheapest returns the source on which one unit of a setting's run has the least
// reduced cost, and that cost; or −1 and +Inf.
func (pr *Pricer) cheapest(p *model.Subproblem, prices *Prices, setting []method.Lane, sources []int32) (int32, float64) {
	best := int32(-1)
	least := math.Inf(1)
	for _, source := range sources {
		if cost := pr.rollCost(p, prices, setting, source, nil) * p.RollsPerUnit[source]; cost < least {
			best = source
			least = cost
		}
	}
	return best, least
}

// priceOpen returns the least reduced cost of a roll of an open setting, without
// the setting's own row; +Inf if none can be cut. If offer is not nil, it gets
// each column that is better than all before it and undercuts that row.
func (pr *Pricer) priceOpen(p *model.Subproblem, prices *Prices, open *model.Open, offer Offer) float64 {
	least := math.Inf(1)
	own := prices.Open[open.Index]
	for k, source := range open.Class.Sources {
		c := model.Column{Setting: open.Setting, Lanes: open.Setting, Open: open.Opening, Source: source}
		cost := math.Inf(1)
		if !open.Unsourced() {
			cost = pr.rollCost(p, prices, open.Setting, source, open.Opening) - prices.ofLimits(p, &c)
		} else if p.Supply(source) > 0 {
			cost = open.Costs[k] - prices.ofTotals(p.Problem.Sources[source].Supply)
		}
		cost -= drawPrice(p, prices, open.Opening, source, model.Any)
		if cost < least {
			least = cost
			if offer != nil && cost < own {
				c.Lanes = lanesFor(p, prices, open.Setting, source, open.Opening)
				offer(c)
			}
		}
	}
	return least
}

// PriceOpenSettings offers columns of the open settings.
func (pr *Pricer) PriceOpenSettings(p *model.Subproblem, prices *Prices, offer Offer) {
	for k := range p.Opens {
		if p.Opens[k].Rolls.Hi > 0 {
			pr.priceOpen(p, prices, &p.Opens[k], offer)
		}
	}
}
