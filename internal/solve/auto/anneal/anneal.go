// Package anneal is simulated annealing on a plan's lanes and rolls. It serves
// where a setting's yield depends on the rolls that it runs on, as with coils of
// many weights. A relaxation then says little about which whole coils add up, and
// millions of small moves do better than thousands of dives.
//
// Quantities and sizes may go out of range on the way, at a penalty whose weight
// grows wherever they stay so.
package anneal

import (
	"math"
	"math/bits"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// The temperature falls from hot to cold, in rolls, times a factor drawn from
	// e^±spread: what suits differs from book to book.
	hot    = 0.035
	cold   = 0.007
	spread = 0.6
	// A weight multiplies the material that is out of range, so it must stay above 1. After
	// each stage of moves it rises where something is out of range, and falls elsewhere.
	firstWeight = 2
	leastWeight = 1.3
	mostWeight  = 1000
	stageMoves  = 1000
	weightRise  = 1.005
	weightFall  = 0.998
	// From this share of the stages on, weights rise faster, and the least of them rises to
	// landedWeight, so as to end within range.
	landing      = 0.7
	landingRise  = 1.03
	landedWeight = 100
	// Chance alone would give each roll a setting of its own, so a slot costs some
	// temperatures more than it does, drawn from between these.
	leastSlotHeat = 2
	mostSlotHeat  = 7
	// hopeless is the rise from sizes alone, in temperatures, at which a move is not weighed further.
	hopeless = 15
	// Of a hundred moves, rollMoves change rolls; of a hundred others, pairMoves involve two slots.
	rollMoves = 15
	pairMoves = 35
	// mostReseated is the slots that may be moved to another deckle at the start.
	mostReseated = 2
	// fitBuckets is the resolution at which a filler is looked up.
	fitBuckets = 1024
	// The work of a move, and of setting up one item on one source.
	moveWork  = 130
	yieldWork = 10
)

// thresholds are quantiles of the exponential distribution, which is dear to draw from.
var thresholds = func() (quantiles [1024]float64) {
	for k := range quantiles {
		quantiles[k] = -math.Log((float64(k) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

type annealer struct {
	*state
	seed   uint64
	usable []int32           // sources
	widest [fitBuckets]int32 // by space >> shift: the place in bySize of the widest item that fits
	shift  int

	temperature, slotCost float64
	mostSlots             int

	// Scratch for the move in hand.
	touched  []int32
	changes  []change
	lanes    [2][]int32
	portions [2][]portion
	twin     slot
}

// intN draws from a linear congruential generator, which a move needs several times over.
func (a *annealer) intN(n int) int {
	const (
		multiplier = 6364136223846793005
		increment  = 1442695040888963407
	) // Knuth's
	a.seed = a.seed*multiplier + increment
	return int((a.seed >> 32) * uint64(n) >> 32)
}

func newAnnealer(meter *effort.Meter, root *master.Node, start method.Solution) *annealer {
	a := &annealer{state: newState(root, start), seed: meter.Random.Uint64()}
	for _, line := range root.Subproblem.Clusters {
		a.usable = append(a.usable, line.Sources...)
	}
	a.shift = bits.Len64(uint64(a.demands[a.bySize[len(a.bySize)-1]].size / (fitBuckets - 1)))
	for bucket, at := 0, 0; bucket < fitBuckets; bucket++ {
		for at+1 < len(a.bySize) && a.demands[a.bySize[at+1]].size <= int64(bucket)<<a.shift {
			at++
		}
		a.widest[bucket] = int32(at)
	}
	a.mostSlots = len(a.slots) + 1
	meter.Spend(yieldWork * len(a.sources) * len(a.demands))
	return a
}

// Task is one cooling.
type Task struct {
	Root   *master.Node
	Start  method.Solution
	Work   int64
	Cutoff float64
}

// Run anneals from some runs, which need not be complete, for so much work. It
// returns the best solution under the cutoff that it met, or nil.
func Run(meter *effort.Meter, _ *Params, task Task) (best method.Solution) {
	root := task.Root
	start := task.Start
	work := task.Work
	cutoff := task.Cutoff
	a := newAnnealer(meter, root, start)
	roll := 0.0
	for _, run := range start {
		roll += float64(run.Rolls) * root.Subproblem.Problem.Sources[run.Source].Cost / float64(start.Rolls())
	}
	roll *= math.Exp(spread * (2*meter.Random.Float64() - 1))
	heat := leastSlotHeat + (mostSlotHeat-leastSlotHeat)*meter.Random.Float64()
	stages := 1 + int(work/moveWork/stageMoves)
	for range a.intN(mostReseated + 1) {
		a.reseat()
	}
	for stage := 0; stage < stages && !meter.Stopped(); stage++ {
		a.temperature = roll * hot * math.Pow(cold/hot, float64(stage)/float64(stages))
		a.slotCost = heat * a.temperature
		for range stageMoves {
			if a.move() && a.feasible() {
				if cost := a.cost(); cost < cutoff {
					best = a.runs()
					cutoff = root.Subproblem.CutoffFor(cost)
				}
			}
		}
		if landed := (float64(stage)/float64(stages) - landing) / (1 - landing); landed < 0 {
			a.adaptWeights(weightRise, leastWeight)
		} else {
			a.mostSlots = min(a.mostSlots, len(a.slots)+1) // or they would split to meet the weights
			a.adaptWeights(landingRise, leastWeight*math.Pow(landedWeight/leastWeight, landed))
		}
		meter.Spend(moveWork * stageMoves)
	}
	return best
}

// move tries one move, and reports whether it was made.
func (a *annealer) move() bool {
	threshold := a.temperature * thresholds[a.intN(len(thresholds))]
	if a.intN(100) < rollMoves {
		return a.moveRolls(threshold)
	}
	return a.moveLanes(threshold)
}

func (a *annealer) adaptWeights(rise, least float64) {
	adapt := func(weight *float64, outOfRange bool) {
		if outOfRange {
			*weight = min(mostWeight, max(least, *weight*rise))
		} else {
			*weight = max(least, *weight*weightFall)
		}
	}
	for i := range a.demands {
		d := &a.demands[i]
		adapt(&d.weight, d.breach(d.made) > 0)
	}
	for _, k := range a.slots {
		adapt(&k.weight, k.misfit(k.size) > 0)
	}
	a.reweigh()
}
