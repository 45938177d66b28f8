package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// ReducedCost returns a column's cost less its entries at these prices; +Inf if a subset row
// forbids it. This is the definition, which the faster searches of this package agree with or underestimate.
func (prices *Prices) ReducedCost(p *model.Subproblem, c *model.Column) float64 {
	perRoll := p.CostOf(c) - prices.ofTotals(p.TotalsOf(c)) - prices.ofSubsetRows(p, c)
	for _, lane := range c.Lanes {
		units := int(lane.Count) * p.Yield(lane.Item, c.Source)
		perRoll -= float64(units) * prices.Row.Item[lane.Item]
	}
	for k := range p.SourceBounds {
		perRoll -= prices.Row.SourceBound[k] * p.SourceBounds[k].Entry(c)
	}
	if c.Open != nil {
		return perRoll - prices.Row.Open[c.Open.Index]
	}
	if c.Run == 0 {
		return perRoll
	}

	perRun := prices.Setting(p, p.MachineOf(c.Source)) - prices.ofRunCounts(p, c.Run)
	demand := &p.WidthDemands[p.ClusterOf(c.Source)]
	for _, lane := range c.Setting {
		perRun -= prices.Row.Finish[lane.Item] * demand.Finishing(lane, c.Run)
	}
	for _, lane := range c.Lanes {
		for _, k := range p.CutsOf(lane.Item) {
			if price := prices.Row.Cut[k]; price > 0 {
				perRun -= price * p.Cuts[k].Of(p.OutputOf(c, lane))
			}
		}
	}
	return perRun + p.RollsOf(c)*perRoll
}

// Setting returns the reduced cost of an empty setting on a machine.
func (prices *Prices) Setting(p *model.Subproblem, machine int32) float64 {
	if !p.CountsSettings {
		return 0
	}
	cost := p.Problem.Machines[machine].ChangeCost - prices.Row.Settings[machine]
	if all := p.AllSettings(); all != int(machine) {
		cost -= prices.Row.Settings[all]
	}
	return cost
}

// ofTotals adds up the prices of some totals of rolls.
func (prices *Prices) ofTotals(totals []int32) float64 {
	sum := 0.0
	for _, total := range totals {
		sum += prices.Row.Rolls[total]
	}
	return sum
}

// ofRunCounts adds up the prices of the run counts that include a run of this length.
func (prices *Prices) ofRunCounts(p *model.Subproblem, run int) float64 {
	sum := 0.0
	for k, price := range prices.Row.RunCount {
		if run >= p.RunCounts[k].From {
			sum += price
		}
	}
	return sum
}

// ofSubsetRows adds up the prices of the subset rows that count a column; −Inf if one forbids it.
func (prices *Prices) ofSubsetRows(p *model.Subproblem, c *model.Column) float64 {
	sum := 0.0
	for k, price := range prices.Row.SubsetRow {
		row := &p.SubsetRows[k]
		forbids := row.Most == 0
		if (price != 0 || forbids) && row.Applies(c.Lanes) {
			if forbids {
				return math.Inf(-1)
			}
			sum += price
		}
	}
	return sum
}

// ofSourceBounds adds up the prices of the source bounds that count a lane of an item on a
// source, or with model.Any the roll itself. The opening is nil outside an open setting.
func (prices *Prices) ofSourceBounds(p *model.Subproblem, opening *model.Opening, source, item int32) float64 {
	sum := 0.0
	for k := range p.SourceBounds {
		if bound := &p.SourceBounds[k]; bound.Item == item && bound.Covers(opening, source) {
			sum += prices.Row.SourceBound[k]
		}
	}
	return sum
}

// finishingStep returns half the price of a width's finishing row. A run earns that once for having
// the width, and once more for meeting its need, as its entry is ½ or 1 (see WidthDemand.Finishing).
func (prices *Prices) finishingStep(width int32) float64 { return prices.Row.Finish[width] / 2 }
