package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/vec"
	"github.com/deckle/deckle/internal/solve/method"
)

// Under cuts, what a run is paid for its lanes rises and falls with its length in no simple
// way. So the payments are tabulated, and every length is tried.

const (
	// rewardRowWork is the work of starting a pass over one width's rewards. Writing one takes one unit.
	rewardRowWork = 10
	// cutRewardsPerWork is the number of rewards to which a cut is added in one unit of work, by a vectorised loop.
	cutRewardsPerWork = 2
)

// rewardTable is what the finishing rows and the cuts pay a run on one cluster. It is
// indexed by width, and then by the run's output: its lanes of that width times its length.
type rewardTable [][]float64

// AffordsCuts reports whether a subproblem has few enough run lengths for cuts to be priced.
func (pr *Pricer) AffordsCuts(p *model.Subproblem) bool {
	for c := range p.WidthDemands {
		if longestRun(&p.WidthDemands[c]) > pr.params.MaxRunWithCuts {
			return false
		}
	}
	return true
}

// longestRun returns the longest run of any setting on a cluster.
func longestRun(demand *model.WidthDemand) int {
	longest := 0
	for _, room := range demand.Room {
		longest = max(longest, room)
	}
	return min(longest, demand.MaxRun)
}

// loadRewards fills the reward tables, if some cut has a price.
func (pr *Pricer) loadRewards(p *model.Subproblem, prices *Prices) {
	unit := &pr.unit
	unit.rewards = unit.rewards[:0]
	if !prices.HasCutPrice() {
		return
	}
	unit.rewardMemory = unit.rewardMemory[:0]
	for c := range p.Clusters {
		demand := &p.WidthDemands[c]
		longest := longestRun(demand)
		table := make(rewardTable, len(p.Items))
		for w, room := range demand.Room {
			maxOutput := min(room, longest*int(p.MaxSize/p.Items[w].Size))
			start := len(unit.rewardMemory)
			unit.rewardMemory = append(unit.rewardMemory, make([]float64, 1+maxOutput)...)
			table[w] = unit.rewardMemory[start:]
			pr.fillRewards(table[w], p, prices, c, int32(w))
		}
		unit.rewards = append(unit.rewards, table)
	}
}

// fillRewards writes the rewards of one width on a cluster, by output.
func (pr *Pricer) fillRewards(rewards []float64, p *model.Subproblem, prices *Prices, cluster int, width int32) {
	demand := &p.WidthDemands[cluster]
	finishPrice := prices.Row.Finish[width]
	oneLane := method.Lane{Item: width, Count: 1}
	for output := range rewards {
		rewards[output] = finishPrice * demand.Finishing(oneLane, output)
	}
	pr.meter.Spend(rewardRowWork + len(rewards))

	yield := int(p.Clusters[cluster].Most[width])
	for _, k := range p.CutsOf(width) {
		if price := prices.Row.Cut[k]; price > 0 {
			addCutRewards(rewards, &p.Cuts[k], yield, price)
			pr.meter.Spend(rewardRowWork + len(rewards)/cutRewardsPerWork)
		}
	}
}

// addCutRewards adds what a cut pays to the rewards of a width whose lanes have some yield.
func addCutRewards(rewards []float64, cut *model.Cut, yield int, price float64) {
	done := 0
	if yield == 1 { // the cut's entries then line up with the rewards
		done = min(len(rewards), len(cut.ByUnits))
		vec.AddScaled(rewards[:done], cut.ByUnits, price)
	}
	for output := done; output < len(rewards); output++ {
		rewards[output] += price * cut.Of(output*yield)
	}
}

// runCost returns the reduced cost of a run of a setting, without the price of the
// setting itself and of the run counts.
func (t rewardTable) runCost(setting method.Lanes, unitCost float64, run int) float64 {
	cost := unitCost * float64(run)
	for _, lane := range setting {
		cost -= t[lane.Item][run*int(lane.Count)]
	}
	return cost
}

// bestRun returns an entry's run of least runCost, and that cost.
func (t rewardTable) bestRun(e *entry, unitCost float64) (best int, least float64) {
	least = math.Inf(1)
	for run := e.minRun; run <= e.maxRun; run++ {
		if cost := t.runCost(e.setting, unitCost, run); cost < least {
			best = run
			least = cost
		}
	}
	return best, least
}

// runsWithin drops from both ends of a range the runs whose runCost exceeds gap.
func (t rewardTable) runsWithin(setting method.Lanes, unitCost float64, minRun, maxRun int, gap float64) (int, int) {
	for minRun <= maxRun && t.runCost(setting, unitCost, minRun) > gap {
		minRun++
	}
	for minRun < maxRun && t.runCost(setting, unitCost, maxRun) > gap {
		maxRun--
	}
	return minRun, maxRun
}
