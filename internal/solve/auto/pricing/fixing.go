package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file is reduced-cost fixing. The gap is the cutoff less the Lagrangian bound of the prices.
// No solution under the cutoff has a variable whose value times its reduced cost exceeds the gap.

const (
	// examinedWork is the work of testing one entry of a pool.
	examinedWork = 15
	// survivorWork is the further work for an entry that passes.
	survivorWork = 40
	// quotientTolerance keeps a quotient that should be whole from being rounded the wrong way.
	quotientTolerance = 1e-6
)

// CapSurplus lowers each item's room to the surplus that can be cut before its loss at these
// prices fills the gap. It reports whether it lowered any; the subproblem must then be tightened again.
func CapSurplus(p *model.Subproblem, prices *Prices, gap float64) bool {
	capped := false
	for i := range p.Demands {
		gapLeft := gap
		surplus := 0.0
		for count, value := range p.Surplus(i) {
			lossPerUnit := max(0, prices.Row.Item[i]-value)
			loss := lossPerUnit * float64(count)
			if loss > gapLeft {
				surplus += gapLeft / lossPerUnit
				break
			}
			surplus += float64(count)
			gapLeft -= loss
		}
		demand := &p.Demands[i]
		if room := demand.Need + int(surplus+quotientTolerance); room < demand.Room {
			demand.Room = room
			capped = true
		}
	}
	return capped
}

// FixByReducedCost returns the pool of those runs that fit what remains, and whose reduced cost may
// be within the gap. It returns nil if no solution is left, because a width that needs a setting has none.
func (pr *Pricer) FixByReducedCost(p *model.Subproblem, prices *Prices, pool *Pool, gap float64) *Pool {
	if !pr.findSurvivors(p, prices, pool, gap) {
		return nil
	}
	return &Pool{entries: slices.Clone(pr.survivors)}
}

// CountRuns returns the number of runs that FixByReducedCost would leave, counting at most perEntry of each entry.
func (pr *Pricer) CountRuns(p *model.Subproblem, prices *Prices, pool *Pool, gap float64, perEntry int) (runs int) {
	if !pr.findSurvivors(p, prices, pool, gap) {
		return 0
	}
	for _, e := range pr.survivors {
		runs += min(perEntry, e.maxRun-e.minRun+1)
	}
	return runs
}

// findSurvivors fills pr.survivors, and reports whether they have every width that needs a setting.
func (pr *Pricer) findSurvivors(p *model.Subproblem, prices *Prices, pool *Pool, gap float64) bool {
	pr.loadClasses(p, prices)
	pr.covered = resize(pr.covered, len(p.Items))
	covered := pr.covered
	clear(covered)
	neededWidths := 0
	for _, needed := range p.NeedsSetting {
		if needed {
			neededWidths++
		}
	}
	lastSetting := maxSettings(p) == 1 // it must finish all of those by itself

	survivors := pr.survivors[:0]
	for _, e := range pool.entries {
		if lastSetting && len(e.setting) < neededWidths {
			continue
		}
		class := &pr.classes[e.class]
		minRun := e.minRun
		maxRun := runWithinRoom(e.setting, class.demand.Room, minRun, min(e.maxRun, class.maxRun))
		if maxRun < minRun {
			continue
		}
		if maxWaste := p.Waste * class.cluster.MostUnits; float64(e.waste)*float64(maxRun) > maxWaste {
			maxRun = int(maxWaste / float64(e.waste))
		}
		if lastSetting {
			minRun = max(minRun, class.runToFinishAll(p, e.setting, neededWidths))
		}
		if maxRun < minRun {
			continue
		}
		e.minRun, e.maxRun = class.runsWithin(prices, e.setting, minRun, maxRun, gap+prices.ofRunCounts(p, minRun))
		if e.maxRun < e.minRun {
			continue
		}
		survivors = append(survivors, e)
		for _, lane := range e.setting {
			covered[lane.Item] = true
		}
	}
	pr.survivors = survivors
	pr.meter.Spend(examinedWork*len(pool.entries) + survivorWork*len(survivors))

	for w, needed := range p.NeedsSetting {
		if needed && !covered[w] {
			return false
		}
	}
	return true
}

// runWithinRoom returns the longest run up to maxRun for which a setting's widths have room; 0 if not even minRun fits.
func runWithinRoom(setting method.Lanes, rooms []int, minRun, maxRun int) int {
	for _, lane := range setting {
		count := int(lane.Count)
		if room := rooms[lane.Item]; maxRun*count > room {
			if minRun*count > room {
				return 0
			}
			maxRun = room / count
		}
	}
	return maxRun
}

// runToFinishAll returns the shortest run with which a setting meets all that is still
// needed, rolls included; model.Endless if it lacks one of the needed widths.
func (class *pricedClass) runToFinishAll(p *model.Subproblem, setting method.Lanes, neededWidths int) int {
	run := 0
	if !p.Extensible {
		run = int(math.Ceil(float64(p.Rolls[method.AllRolls].Lo) * class.cluster.FewestUnits * (1 - negligible)))
	}
	for _, lane := range setting {
		if need := class.demand.Need[lane.Item]; need > 0 {
			run = max(run, method.CeilDiv(need, int(lane.Count)))
			neededWidths--
		}
	}
	if neededWidths > 0 {
		return model.Endless
	}
	return run
}

// runsWithin narrows a range of runs of a setting to those whose reduced cost, without the
// run counts, may be within the gap. The range that it returns is empty if there are none.
func (class *pricedClass) runsWithin(prices *Prices, setting method.Lanes, minRun, maxRun int, gap float64) (int, int) {
	unitCost, _ := class.unitCost(setting)
	budget := gap - class.settingPrice // for unitCost·run
	if class.rewards != nil {
		return class.rewards.runsWithin(setting, unitCost, minRun, maxRun, budget)
	}

	// A run earns half the price of each of its widths' finishing rows, and the other half if it finishes the width.
	finishingBonus := 0.0
	firstToFinish := model.Endless
	for _, lane := range setting {
		if step := prices.finishingStep(lane.Item); step > 0 {
			budget += step
			if need := class.demand.Need[lane.Item]; maxRun*int(lane.Count) >= need {
				finishingBonus += step
				firstToFinish = min(firstToFinish, method.CeilDiv(need, int(lane.Count)))
			}
		}
	}
	if unitCost*float64(minRun) > budget && unitCost*float64(maxRun) > budget {
		minRun = max(minRun, firstToFinish) // no run is within the gap without a bonus
	}

	budget += finishingBonus
	shortestTooDear := unitCost*float64(minRun) > budget
	longestTooDear := unitCost*float64(maxRun) > budget
	switch {
	case minRun > maxRun || (shortestTooDear && longestTooDear):
		return 1, 0 // an empty range
	case longestTooDear:
		maxRun = int(budget/unitCost + quotientTolerance)
	case shortestTooDear:
		minRun = int(math.Ceil(budget/unitCost - quotientTolerance))
	}
	return minRun, maxRun
}
