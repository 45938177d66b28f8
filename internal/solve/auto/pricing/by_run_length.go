package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// The finishing rows, the cuts and the run counts make the value of a lane depend on the
// run length. Without a pool they are therefore priced by one knapsack for each length.

// AffordsFinishingRows reports whether the finishing rows of this many items are worth pricing without a pool.
func (pr *Pricer) AffordsFinishingRows(items int) bool { return items <= pr.params.MaxFinishingItems }

// PriceSampledRuns is heuristic pricing. It draws a few run lengths at random, and offers
// columns of those whose reduced cost is below −margin.
func (pr *Pricer) PriceSampledRuns(p *model.Subproblem, prices *Prices, margin float64, offer Offer) {
	pr.priceRuns(p, prices, pr.sampleRuns, margin, pr.params.RunLengths.SampleEffort, offer)
}

// PriceAllRuns is PriceSampledRuns for every length that can be best, so it also sets the
// excess of the prices. That is at least the margin for each setting that a solution can have.
func (pr *Pricer) PriceAllRuns(p *model.Subproblem, prices *Prices, margin float64, offer Offer) {
	gain := pr.priceRuns(p, prices, breakpointRuns, margin, pr.params.RunLengths.BoundEffort, offer)
	prices.Excess = gain * float64(maxSettings(p))
}

// runChooser picks the run lengths to be priced on a cluster.
type runChooser func(*model.Subproblem, *model.WidthDemand) []int

// priceRuns offers columns of the chosen lengths. It returns an upper bound on the gain, which is
// minus the reduced cost, of all columns of those lengths.
func (pr *Pricer) priceRuns(p *model.Subproblem, prices *Prices, choose runChooser, margin float64, work int64, offer Offer) float64 {
	maxGain := margin
	complete := pr.eachRunKnapsack(p, prices, choose, func(k runKnapsack) bool {
		run := float64(k.run)
		found, gainPerUnit := pr.solveKnapsack(k.problem, (k.fixedCost+margin)/run, pr.params.RunLengths.Columns, work)
		maxGain = max(maxGain, gainPerUnit*run-k.fixedCost)
		for _, one := range found {
			pr.offerOnGroup(p, prices, one.Setting, k.family.Groups[one.Stock], k.run, offer)
		}
		return true
	})
	if !complete {
		return math.Inf(1)
	}
	return maxGain
}

// runKnapsack is the pricing problem of one family at one run length. A setting with
// some gain in it has the reduced cost fixedCost − run·gain.
type runKnapsack struct {
	problem   *knapsack.Problem
	family    *model.Family
	run       int
	fixedCost float64
}

// eachRunKnapsack visits the knapsack of each family and chosen run length, until visit
// returns false or the meter stops. It reports whether it got through them all.
func (pr *Pricer) eachRunKnapsack(p *model.Subproblem, prices *Prices, choose runChooser, visit func(runKnapsack) bool) bool {
	pr.loadUnitPrices(p, prices)
	for f := range p.Families {
		problem := pr.familyKnapsack(p, prices, f, 0)
		if problem == nil {
			continue
		}
		family := &p.Families[f]
		settingPrice := problem.Setup

		// With the length given, the knapsack is that of a single unit of run.
		problem.Setup = 0
		problem.MinRun = 1
		problem.Exact = nil
		for k := range problem.Stocks {
			problem.Stocks[k].MinRun = 0
		}
		for _, run := range choose(p, &p.WidthDemands[family.Cluster]) {
			pr.setRunLength(problem, p, prices, f, run)
			k := runKnapsack{problem: problem, family: family, run: run, fixedCost: settingPrice - prices.ofRunCounts(p, run)}
			if pr.meter.Stopped() || !visit(k) {
				return false
			}
		}
	}
	return true
}

// setRunLength restates the items of a family's knapsack for one run length: the lanes
// that they have room for, and the reward of each count of lanes for one unit of run.
func (pr *Pricer) setRunLength(problem *knapsack.Problem, p *model.Subproblem, prices *Prices, f, run int) {
	cluster := p.Families[f].Cluster
	demand := &p.WidthDemands[cluster]
	rewards := pr.unit.rewards
	extras := pr.extraMemory[:0]
	for w, value := range pr.unit.laneValues[f] {
		if math.IsInf(value, -1) {
			continue
		}
		item := &problem.Items[w]
		item.Room = demand.Room[w] / run
		start := len(extras)
		for count := 1; count <= item.Room && int64(count)*item.Size <= p.MaxSize; count++ {
			if len(rewards) > 0 {
				extras = append(extras, rewards[cluster][w][count*run]/float64(run))
			} else if price := prices.Row.Finish[w]; price > 0 {
				lanes := method.Lane{Item: int32(w), Count: int32(count)}
				extras = append(extras, price*demand.Finishing(lanes, run)/float64(run))
			}
		}
		item.Extra = extras[start:]
	}
	pr.extraMemory = extras
}

// breakpointRuns returns the run lengths at which the reduced cost of some setting can be
// least, in rising order. Between them it is linear in the length.
func breakpointRuns(p *model.Subproblem, demand *model.WidthDemand) []int {
	longest := longestRun(demand)
	runs := []int{demand.MinRun, longest}
	for _, allowed := range p.RunRanges {
		runs = append(runs, allowed.Lo, allowed.Hi)
	}

	// As far as the entries of a cut vary, every length is a breakpoint.
	cutReach := 0
	for _, cut := range p.Cuts {
		if cut.Entries != nil {
			cutReach = max(cutReach, len(cut.ByUnits))
		}
	}
	for run := demand.MinRun; run <= min(cutReach, longest); run++ {
		runs = append(runs, run)
	}

	// Each count of lanes has a longest run that fits its width's room, and a shortest that finishes it.
	for w, room := range demand.Room {
		for count := 1; count*demand.MinRun <= room && int64(count)*p.Items[w].Size <= p.MaxSize; count++ {
			runs = append(runs, room/count, method.CeilDiv(demand.Need[w], count))
		}
	}

	runs = slices.DeleteFunc(runs, func(run int) bool { return run < demand.MinRun || run > longest || !p.MayRun(run) })
	slices.Sort(runs)
	return slices.Compact(runs)
}

// sampleRuns draws a few different run lengths.
func (pr *Pricer) sampleRuns(p *model.Subproblem, demand *model.WidthDemand) []int {
	params := &pr.params.RunLengths
	want := method.CeilDiv(params.BaseSamples+p.LiveItems()/params.ItemsPerExtraSample, len(p.Families))
	maxDraws := params.DrawsPerSample*want + len(p.Items)
	var runs []int
	for draws := 0; len(runs) < want && draws < maxDraws; draws++ {
		width := pr.meter.Random.IntN(len(p.Items))
		run := pr.drawRun(p, demand, width)
		if demand.Room[width] > 0 && p.MayRun(run) && !slices.Contains(runs, run) {
			runs = append(runs, run)
		}
	}
	return runs
}

// drawRun draws a length at which some lanes of a width just fill its room or just meet
// its need. Under cuts, half of the draws are shortened at random.
func (pr *Pricer) drawRun(p *model.Subproblem, demand *model.WidthDemand, width int) int {
	random := pr.meter.Random
	heads := func() bool { return random.IntN(2) == 0 }
	lanes := 1 + int(pr.params.RunLengths.MeanExtraLanes*random.ExpFloat64())
	run := demand.Room[width] / lanes
	if demand.Need[width] > 0 && heads() {
		run = method.CeilDiv(demand.Need[width], lanes)
	}
	if len(p.Cuts) > 0 && heads() {
		run = 1 + random.IntN(max(1, run))
	}
	return max(min(run, demand.MaxRun), demand.MinRun)
}
