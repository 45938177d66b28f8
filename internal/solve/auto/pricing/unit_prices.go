package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

const (
	// laneValueWork is the work of valuing one width in one family.
	laneValueWork = 5
	// rollPriceWork is the work of pricing the roll of one source.
	rollPriceWork = 10
	// noSource stands in place of a source where none has a roll left.
	noSource = -1
)

// unitPrices are prices restated for one unit of run, as the knapsacks and the passes over a pool
// use them. Where the sources of a family or the items of a width differ, the most favourable
// counts. So a reduced cost from them is never too high, and exact unless the model is approximate.
type unitPrices struct {
	laneValues [][]float64  // by family and width; −Inf if no lane can be cut
	groups     []groupPrice // by deckle group

	rewards      []rewardTable // by cluster; empty unless a cut has a price
	rewardMemory []float64
}

// groupPrice describes the sources of a deckle group that have rolls left.
type groupPrice struct {
	rollPrice float64 // the least, for one unit of run; +Inf if there are none
	source    int32   // that has this price, or noSource
	rollUnits int     // the fewest units of run in one roll
}

// loadUnitPrices fills pr.unit.
func (pr *Pricer) loadUnitPrices(p *model.Subproblem, prices *Prices) {
	unit := &pr.unit
	unit.laneValues = resize(unit.laneValues, len(p.Families))
	for f := range p.Families {
		unit.laneValues[f] = resize(unit.laneValues[f], len(p.Items))
		valueLanes(unit.laneValues[f], p, prices, &p.Families[f])
	}
	unit.groups = unit.groups[:0]
	for g := range p.Groups {
		unit.groups = append(unit.groups, priceGroup(p, prices, &p.Groups[g]))
	}
	pr.loadRewards(p, prices)
	pr.meter.Spend(laneValueWork*len(p.Families)*len(p.Items) + rollPriceWork*len(p.GroupOf))
}

// valueLanes sets the value of a lane of each width in a family: that of its best item.
func valueLanes(values []float64, p *model.Subproblem, prices *Prices, family *model.Family) {
	for w := range values {
		values[w] = math.Inf(-1)
	}
	// A source bound on lanes exists only where the family has this one source.
	source := p.Groups[family.Groups[0]].Sources[0]
	for _, lane := range family.Lanes {
		if p.Demands[lane.Item].Room <= 0 {
			continue
		}
		cost := lane.Cost - prices.ofSourceBounds(p, nil, source, lane.Item)*p.RollsPerUnit[source]
		price := prices.Row.Item[lane.Item]
		width := p.Items[lane.Item].Lead
		values[width] = max(values[width], max(price*lane.Least, price*lane.Most)-cost)
	}
}

func priceGroup(p *model.Subproblem, prices *Prices, group *model.DeckleGroup) groupPrice {
	best := groupPrice{rollPrice: math.Inf(1), source: noSource}
	mostRollsPerUnit := 0.0
	for _, k := range group.Sources {
		if p.Available(k) == 0 {
			continue
		}
		source := &p.Problem.Sources[k]
		if price := (source.Cost - prices.ofTotals(source.Totals)) * p.RollsPerUnit[k]; price < best.rollPrice {
			best.rollPrice = price
			best.source = k
		}
		mostRollsPerUnit = max(mostRollsPerUnit, p.RollsPerUnit[k])
	}
	best.rollUnits = int(min(model.Endless, 1/mostRollsPerUnit))
	return best
}

// resize returns a slice of length n, which keeps the old one's memory and contents as far as they go.
func resize[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }
