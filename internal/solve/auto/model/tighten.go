package model

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// quotientSlack keeps a quotient that should be whole from being rounded the wrong way.
	quotientSlack = 1e-9
	// budgetError is more than the relative rounding error of the sums in a budget.
	budgetError = 10 * sumError
)

// Implied is the limits that hold for every solution under the cutoff.
type Implied struct {
	Fillable       int     // the most rolls that the items have room to fill
	MostRolls      int     // the most rolls that can still be cut, besides the unsourced ones
	UnsourcedRolls int     // rolls that have been decided, but for their source
	Waste          float64 // the most size that MostRolls can leave unused

	// WidthDemands are the demands as each cluster sees them.
	WidthDemands []WidthDemand
	// NeedsSetting marks, by lead item, the widths that only a new setting can finish.
	NeedsSetting []bool
	// RunRanges are the lengths that a new run may have.
	RunRanges []Range
	// Extensible says that some open setting can take more rolls.
	Extensible bool
}

// Tighten is the node presolve. It narrows the ranges by what the demands and the
// cutoff imply, sets Implied, and reports whether a solution under the cutoff may remain.
func (p *Subproblem) Tighten(cutoff float64) bool {
	p.Implied = Implied{}
	openRolls, feasible := p.tightenOpens()
	if !feasible || !p.WithinLimits() || !p.tightenDemands() {
		return false
	}
	sums := p.sumDemands()
	budget := cutoff - p.Cost - p.leastUnsourcedCost() + p.RoundingError
	p.tightenRolls(&sums, budget)
	rollsForNeed := int(math.Ceil(min(unlimited, sums.needSize/float64(p.MaxSize)*(1-quotientSlack))))
	fewestRolls := max(openRolls, p.Rolls[method.AllRolls].Lo, rollsForNeed)
	if fewestRolls > p.MostRolls {
		return false
	}

	// The rolls cost at least their material, and at least the fewest at the cheapest. The rest can go to changes.
	rollsCost := max(sums.materialCost, float64(fewestRolls)*p.LeastRollCost-sums.earnings)
	budget += budgetError*(sums.earnings+math.Abs(sums.materialCost)) - rollsCost
	if !p.tightenSettings(budget, fewestRolls > 0) {
		return false
	}
	p.RunRanges = p.runRanges()
	p.setWidthDemands()
	return true
}

// tightenOpens closes the open settings that have no room for another roll, and
// returns the rolls that the others must have.
func (p *Subproblem) tightenOpens() (fewestRolls int, feasible bool) {
	for k := range p.Opens {
		open := &p.Opens[k]
		if open.Unsourced() {
			p.UnsourcedRolls += open.Rolls.Hi
			continue
		}
		for _, lane := range open.Setting {
			if open.Rolls.Hi > 0 && p.lacksRoom(lane) {
				open.Rolls.Hi = 0
			}
		}
		if open.Rolls.Lo > open.Rolls.Hi {
			return 0, false
		}
		fewestRolls += open.Rolls.Lo
		p.Extensible = p.Extensible || open.Rolls.Hi > 0
	}
	return fewestRolls, true
}

// tightenDemands closes each item whose room is less than the least that can be made
// of it. It reports false if one of those is not yet met.
func (p *Subproblem) tightenDemands() bool {
	for i := range p.Demands {
		demand := &p.Demands[i]
		item := &p.Items[i]
		leastOutput := item.LeastYield
		if !p.Extensible && !p.Items[item.Lead].Shared() { // it takes a whole new run
			leastOutput *= p.shortestRun
		}
		if demand.Room < leastOutput {
			demand.Room = 0
			if demand.Need > 0 {
				return false
			}
		}
	}
	return true
}

// demandSums are bounds on what all the remaining demands come to.
type demandSums struct {
	needSize     float64 // the least size of the lanes that must be cut
	roomSize     float64 // the most size of those that may be
	roomLanes    int     // the most lanes that may be
	earnings     float64 // the most that surplus and lane credits can take off the cost
	materialCost float64 // the least that the lanes' material can cost, less what surplus earns beyond its own
}

// MaterialBound returns a lower bound on what the rest costs, less what it earns, if no width is lost and changes are free.
func (p *Subproblem) MaterialBound() float64 {
	sums := p.sumDemands()
	return sums.materialCost - budgetError*(sums.earnings+math.Abs(sums.materialCost))
}

// MostEarnings returns the most that surplus and the lanes' own credits can still take off the cost.
func (p *Subproblem) MostEarnings() float64 { return p.sumDemands().earnings }

func (p *Subproblem) sumDemands() (sums demandSums) {
	for i := range p.Demands {
		demand := &p.Demands[i]
		if demand.Room == 0 {
			continue
		}
		item := &p.Items[i]
		mostLanes := demand.Room
		fewestLanes := demand.Need
		if item.MostYield > 1 {
			mostLanes /= item.LeastYield
			fewestLanes = method.CeilDiv(fewestLanes, item.MostYield)
		}
		sums.needSize += float64(item.Size) * float64(fewestLanes)
		sums.roomSize += float64(item.Size) * float64(mostLanes)
		sums.roomLanes += mostLanes
		sums.earnings += float64(mostLanes) * item.credit
		sums.materialCost += float64(demand.Need) * item.UnitCost
		for count, value := range p.Surplus(i) {
			sums.earnings += float64(count) * max(0, value)
			sums.materialCost += float64(count) * min(0, item.UnitCost-value)
		}
	}
	return sums
}

// leastUnsourcedCost returns the cost of the unsourced rolls if each gets its cheapest source.
func (p *Subproblem) leastUnsourcedCost() float64 {
	sum := 0.0
	for _, open := range p.Opens {
		if open.Unsourced() {
			cheapest := math.Inf(1)
			for _, cost := range open.Costs {
				cheapest = min(cheapest, cost)
			}
			sum += cheapest * float64(open.Rolls.Hi)
		}
	}
	return sum
}

// tightenRolls limits the rolls by the stock in store, by what the items can fill and by the budget.
func (p *Subproblem) tightenRolls(sums *demandSums, budget float64) {
	all := &p.Rolls[method.AllRolls]
	inStore := 0
	for _, total := range p.Problem.Stocks {
		inStore += p.Rolls[total].Hi
	}
	if inStore < unlimited {
		all.Hi = min(all.Hi, inStore-p.UnsourcedRolls)
	}
	p.Fillable = int(min(float64(sums.roomLanes), sums.roomSize/float64(p.MinSize)*(1+quotientSlack)))
	p.MostRolls = min(p.Fillable, all.Hi)
	if p.LeastRollCost > 0 {
		p.MostRolls = lowerTo(p.MostRolls, (budget+sums.earnings)/p.LeastRollCost*(1+quotientSlack))
	}
	p.Waste = float64(p.MostRolls)*float64(p.MaxSize)*(1+quotientSlack) - sums.needSize
}

// lowerTo returns an upper limit on a count, lowered to one that may be fractional or
// infinite. It is −1 if no count is that low.
func lowerTo(most int, limit float64) int {
	return int(math.Floor(max(-1, min(float64(most), limit))))
}

// tightenSettings limits the settings by the rolls, and by the budget for changes.
// It reports whether enough remain.
func (p *Subproblem) tightenSettings(budget float64, mustCut bool) bool {
	if !p.CountsSettings {
		return true
	}
	machines := p.Problem.Machines
	all := &p.Settings[p.AllSettings()]
	fewest := 0
	for m, machine := range machines {
		budget -= machine.ChangeCost * float64(p.Settings[m].Lo)
		fewest += p.Settings[m].Lo
	}
	most := 0
	for m, machine := range machines {
		count := &p.Settings[m]
		mostRuns := min(p.MostRolls, p.rollsLeft(machine.Totals)) / machine.MinRun
		if count.MayIdle {
			mostRuns++
		}
		onOtherMachines := fewest - count.Lo
		count.Hi = min(count.Hi, mostRuns, all.Hi-onOtherMachines)
		if machine.ChangeCost > 0 {
			count.Hi = lowerTo(count.Hi, float64(count.Lo)+budget/machine.ChangeCost+quotientSlack)
		}
		if count.Hi < count.Lo {
			return false
		}
		most += count.Hi
	}
	all.Hi = min(all.Hi, most)
	canCut := all.Hi > 0 || p.Extensible
	return all.Lo <= all.Hi && (canCut || !mustCut)
}
