// Package anneal is simulated annealing on a solution's lanes and rolls. It serves where a setting's yield depends on
// the rolls that it runs on, as with coils of many weights. A relaxation then says little about which whole coils add
// up, and millions of small moves do better than thousands of dives.
//
// Two kinds of constraint are soft: an item's quantity, and the size of a pattern's lanes. A move keeps every other
// rule. The search minimises
//
//	energy = cost + charge·patterns + Σ items' weight·violation + Σ patterns' weight·violation
//
// where a violation is the cost of the material by which a quantity or a size is out of range. Each weight grows for
// as long as its constraint is violated. A move is accepted by the Metropolis rule: if it raises the energy by no more
// than the temperature times an exponential random number.
package anneal

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// moveWork is the mean work of trying one move.
	moveWork = 130
	// yieldWork is the work of tabulating one item on one source.
	yieldWork = 10
)

// Task is one run, from the first temperature to the last.
type Task struct {
	Root   *master.Node    // its prices value the items' material
	Start  method.Solution // must have a run, and need not be complete
	Work   int64           // over which the schedule is spread
	Cutoff float64         // a solution must cost less
}

// Run returns the best solution under the cutoff that it meets, or nil.
func Run(meter *effort.Meter, params *Params, task Task) method.Solution {
	sub := task.Root.Subproblem
	a := newAnnealer(meter, params, task)
	schedule := &params.Temperature
	randomFactor := math.Exp(schedule.Spread * (2*meter.Random.Float64() - 1))
	share := schedule.OptionalInitial * math.Pow(schedule.Initial/schedule.OptionalInitial, a.state.firmShare())
	initialTemperature := meanRollCost(sub, task.Start) * randomFactor * share
	chargeRange := schedule.MaxPatternCharge - schedule.MinPatternCharge
	chargePerDegree := schedule.MinPatternCharge + chargeRange*meter.Random.Float64()
	for range a.random.intN(params.MaxKicks + 1) {
		a.kick()
	}

	var best method.Solution
	cutoff := task.Cutoff
	stageWork := moveWork * params.StageMoves
	stages := 1 + int(task.Work/int64(stageWork))
	for stage := 0; stage < stages && !meter.Stopped(); stage++ {
		progress := float64(stage) / float64(stages)
		a.temperature = initialTemperature * math.Pow(schedule.FinalRatio, progress)
		a.patternCharge = chargePerDegree * a.temperature
		for range params.StageMoves {
			if !a.tryMove() || !a.state.feasible() {
				continue
			}
			if cost := a.state.cost(); cost < cutoff {
				best = a.state.solution()
				cutoff = sub.CutoffFor(cost)
			}
		}
		a.adaptPenalties(progress)
		meter.Spend(stageWork)
	}
	return best
}

func meanRollCost(sub *model.Subproblem, runs method.Solution) float64 {
	rolls := float64(runs.Rolls())
	mean := 0.0
	for _, run := range runs {
		mean += float64(run.Rolls) * sub.Problem.Sources[run.Source].Cost / rolls
	}
	return mean
}

// annealer is one run under way.
type annealer struct {
	params *Params
	random generator
	state  state

	usableSources []int32
	bySize        sizeIndex

	temperature   float64
	patternCharge float64 // in the energy, for each pattern
	maxPatterns   int

	// Buffers for the move being evaluated. The pairs are for its first pattern and its second.
	quantities quantityChanges
	newLanes   [2][]int32
	newRolls   [2][]sourceRolls
	splitOff   pattern // the second pattern of a split, until the move is accepted
}

func newAnnealer(meter *effort.Meter, params *Params, task Task) *annealer {
	a := &annealer{
		params: params,
		random: generator{seed: meter.Random.Uint64()},
		state:  newState(task.Root, task.Start, params.Penalty.Initial),
	}
	for _, cluster := range a.state.sub.Clusters {
		a.usableSources = append(a.usableSources, cluster.Sources...)
	}
	a.bySize.build(a.state.items)
	a.maxPatterns = len(a.state.patterns) + 1
	meter.Spend(yieldWork * len(a.state.sources) * len(a.state.items))
	return a
}

// tryMove draws a move, and reports whether it was accepted.
func (a *annealer) tryMove() bool {
	maxRise := a.temperature * a.random.exponential()
	if a.random.percent() < a.params.Moves.RollPercent {
		return a.tryRollMove(maxRise)
	}
	return a.tryLaneMove(maxRise)
}

// randomPattern draws one of the state's patterns.
func (a *annealer) randomPattern() *pattern {
	return a.state.patterns[a.random.intN(len(a.state.patterns))]
}

// adaptPenalties raises the weights of the violated constraints and lowers the others. Progress runs from 0 to 1.
func (a *annealer) adaptPenalties(progress float64) {
	params := &a.params.Penalty
	increase := params.Increase
	least := params.Min
	if finalStart := 1 - params.FinalShare; progress >= finalStart {
		finalProgress := (progress - finalStart) / params.FinalShare
		increase = params.FinalIncrease
		least = params.Min * math.Pow(params.FinalMin/params.Min, finalProgress)
		// Under such weights the patterns would otherwise split, as the easiest way to meet the quantities.
		a.maxPatterns = min(a.maxPatterns, len(a.state.patterns)+1)
	}
	adapted := func(weight float64, violated bool) float64 {
		if violated {
			return min(params.Max, max(least, weight*increase))
		}
		return max(least, weight*params.Decrease)
	}
	for i := range a.state.items {
		it := &a.state.items[i]
		it.weight = adapted(it.weight, it.unitsOutOfRange(it.made) > 0)
		it.energy = it.energyAt(it.made)
	}
	for _, p := range a.state.patterns {
		p.weight = adapted(p.weight, p.allowed.violation(p.size) > 0)
	}
}
