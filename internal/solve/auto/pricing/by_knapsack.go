package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// PriceByKnapsack offers about want new columns, and sets the excess of the prices. Each
// family's knapsack may take the work given. It is for prices that have none on the
// finishing rows, the cuts and the run counts. Once the meter has stopped it prices only
// the first family, and if that leaves out others the excess is +Inf.
func (pr *Pricer) PriceByKnapsack(p *model.Subproblem, prices *Prices, want int, work int64, offer Offer) {
	pr.loadUnitPrices(p, prices)
	excess := 0.0
	for f := range p.Families {
		problem := pr.familyKnapsack(p, prices, f, 0)
		if problem == nil {
			continue
		}
		if f > 0 && pr.meter.Stopped() {
			prices.Excess = math.Inf(1)
			return
		}
		family := &p.Families[f]
		unitsPerRoll := p.Clusters[family.Cluster].MostUnits
		columns := max(pr.params.MinColumnsPerFamily, want/len(p.Families))
		found, gainPerUnit := pr.solveKnapsack(problem, negligibleGain(p, family), columns, work)
		// No roll of a solution gains more than the best of any family.
		excess = max(excess, gainPerUnit*unitsPerRoll*float64(p.MostRolls))
		for _, one := range found {
			pr.offerOnGroup(p, prices, one.Setting, family.Groups[one.Stock], pricedRun(p, family, problem, one.Setting), offer)
		}
	}
	prices.Excess = excess
}

// negligibleGain returns a gain for one unit of run that only rounding can cause.
func negligibleGain(p *model.Subproblem, family *model.Family) float64 {
	return negligible * p.CostScale() / p.Clusters[family.Cluster].MostUnits
}

// pricedRun returns the run length at which a knapsack has priced a setting: the longest,
// or the shortest if the setup cost is negative. It is 0 where columns are single rolls.
func pricedRun(p *model.Subproblem, family *model.Family, problem *knapsack.Problem, setting method.Lanes) int {
	switch {
	case !p.CountsSettings:
		return 0
	case problem.Setup >= 0:
		return p.WidthDemands[family.Cluster].RunLimit(setting)
	}
	return problem.MinRun
}

// offerOnGroup offers a setting on the best source of a deckle group.
func (pr *Pricer) offerOnGroup(p *model.Subproblem, prices *Prices, setting method.Lanes, group int32, run int, offer Offer) {
	source := pr.unit.groups[group].source
	if p.Approximate {
		source, _ = pr.cheapestSource(p, prices, setting, p.Groups[group].Sources)
	}
	if source != noSource {
		offer(newColumn(p, prices, setting, source, run))
	}
}

// solveKnapsack is knapsack.Solver.Best, with its work counted on the meter.
func (pr *Pricer) solveKnapsack(problem *knapsack.Problem, floor float64, want int, work int64) ([]knapsack.Found, float64) {
	before := pr.solver.Work
	found, gain := pr.solver.Best(problem, floor, want, work)
	pr.meter.Work += pr.solver.Work - before
	return found, gain
}

// familyKnapsack states the pricing problem of one family at the loaded unit prices, with
// each setting cheaper by a discount. Its items are the widths, and its stocks the family's
// deckle groups. It is valid until the next call, and nil if the family can start no run.
func (pr *Pricer) familyKnapsack(p *model.Subproblem, prices *Prices, f int, discount float64) *knapsack.Problem {
	family := &p.Families[f]
	machine := p.Clusters[family.Cluster].Machine
	demand := &p.WidthDemands[family.Cluster]
	if demand.MaxRun < demand.MinRun {
		return nil
	}
	problem := &pr.problem
	problem.MinRun = demand.MinRun
	problem.MaxRun = demand.MaxRun
	problem.Setup = prices.Setting(p, machine) - discount
	problem.Items = appendItems(problem.Items[:0], p, family, pr.unit.laneValues[f])
	problem.Stocks = appendStocks(problem.Stocks[:0], p, family, pr.unit.groups)
	problem.SubsetRows = appendSubsetRows(problem.SubsetRows[:0], p, prices)
	problem.Exact = pr.exactValue(p, prices, family)
	return problem
}

func appendItems(items []knapsack.Item, p *model.Subproblem, family *model.Family, laneValues []float64) []knapsack.Item {
	machine := p.Clusters[family.Cluster].Machine
	room := p.WidthDemands[family.Cluster].Room
	for w, value := range laneValues {
		width := &p.Items[w]
		item := knapsack.Item{Size: width.Size, Uses: width.Uses[machine], Widths: slices.Compact(slices.Clone(width.Bundled))}
		if !math.IsInf(value, -1) {
			item.Room = room[w]
			item.Value = value
		}
		items = append(items, item)
	}
	if p.Approximate {
		// A width's room on the cluster may be that of items which only other families take.
		for _, lane := range family.Lanes {
			items[p.Items[lane.Item].Lead].Most += p.Demands[lane.Item].Room / lane.RollYield
		}
		for w := range items {
			if items[w].Most == 0 { // which would mean no limit
				items[w].Room = 0
			}
		}
	}
	return items
}

func appendStocks(stocks []knapsack.Stock, p *model.Subproblem, family *model.Family, groups []groupPrice) []knapsack.Stock {
	cluster := &p.Clusters[family.Cluster]
	for _, g := range family.Groups {
		stock := knapsack.Stock{Deckle: p.Groups[g].Deckle, Price: groups[g].rollPrice}
		if !cluster.Uniform {
			stock.MinRun = groups[g].rollUnits
		}
		if p.CountsSettings {
			// Even the shortest run of a setting must not waste more than a whole solution may.
			wastePerRoll := p.Waste / float64(p.Problem.Machines[cluster.Machine].MinRun)
			stock.Deckle.MinSize = max(stock.Deckle.MinSize, int64(max(0, float64(p.MaxSize)-wastePerRoll)))
		}
		stocks = append(stocks, stock)
	}
	return stocks
}

func appendSubsetRows(rows []knapsack.SubsetRow, p *model.Subproblem, prices *Prices) []knapsack.SubsetRow {
	for k, row := range p.SubsetRows {
		penalty := -prices.Row.SubsetRow[k]
		if row.Most == 0 {
			penalty = math.Inf(1)
		}
		if penalty > 0 {
			rows = append(rows, knapsack.SubsetRow{Members: row.Members, Quorum: row.Quorum, Penalty: penalty})
		}
	}
	return rows
}

// exactValue returns the knapsack's Exact function for a family, or nil if it needs none.
func (pr *Pricer) exactValue(p *model.Subproblem, prices *Prices, family *model.Family) func([]method.Lane, int) float64 {
	// Where settings are free, an open one would be found again as a new column, which
	// escapes the source bounds that it was opened for.
	forbidOpen := !p.CountsSettings && len(p.Opens) > 0
	if !forbidOpen && !p.Approximate {
		return nil
	}
	machine := p.Clusters[family.Cluster].Machine
	return func(lanes []method.Lane, stock int) float64 {
		if forbidOpen && p.OpenOf(machine, slices.SortedFunc(slices.Values(lanes), byItem)) != nil {
			return math.Inf(-1)
		}
		_, cost := pr.cheapestSource(p, prices, lanes, p.Groups[family.Groups[stock]].Sources)
		return -cost
	}
}

func byItem(a, b method.Lane) int { return int(a.Item - b.Item) }
