package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
)

const (
	// warmStarts is the size of the hash table of multipliers. A collision only costs a few iterations.
	warmStarts = 1024
	// sourceStride spreads the run lengths of different sources over that table.
	sourceStride = 197
	// knapsackWork is the work of setting up a knapsack, beside that for its options.
	knapsackWork = 60
	// optionWork is the work of computing the gain of one option.
	optionWork = 8
	// relaxWork is the work of pricing one option at another multiplier.
	relaxWork = 3
)

// laneKnapsack chooses the lanes for a candidate run. It is a multiple-choice knapsack problem, since an item's gain
// is not linear in its count of lanes nᵢ:
//
//	maximise Σᵢ gainᵢ(nᵢ)  subject to  Σᵢ sizeᵢ·nᵢ ≤ capacity
//
// A multiplier λ ≥ 0 on the constraint separates the items, and bounds the gain by
//
//	L(λ) = λ·capacity + Σᵢ max over n of [gainᵢ(n) − λ·sizeᵢ·n]
//
// The deckle's other rules are left to the core search.
type laneKnapsack struct {
	params       *KnapsackParams
	meter        *effort.Meter
	settingWorth float64

	capacity float64
	options  []option
	groups   []optionGroup
	counts   []int32 // the current solution: lanes by item

	multipliers [warmStarts]float64 // the best of recent candidates, for each unit of their material
}

// option is a positive count of an item's lanes.
type option struct {
	gain  float64 // by how much the lanes lower the estimate
	size  float64 // of all of them
	count int32
}

// optionGroup is the options of one item, options[from:to], of which at most one is chosen.
type optionGroup struct {
	item     int32
	from, to int32
}

// relaxation is the Lagrangian relaxation at one multiplier.
type relaxation struct {
	multiplier float64
	gainBound  float64 // L(λ)
	slack      float64 // the capacity that its solution leaves, which is the slope of L; negative if overfull
}

// reset prepares for a task.
func (k *laneKnapsack) reset(items int, settingWorth float64) {
	k.settingWorth = settingWorth
	k.groups = k.groups[:0]
	k.counts = make([]int32, items)
	clear(k.multipliers[:])
}

// warmStart returns the entry of k.multipliers for runs like this one: of the same source and length, or for a mixed
// run of the same deckle and number of parts. A new entry starts at the run's own cost for a unit of size.
func (k *laneKnapsack) warmStart(run *candidate) *float64 {
	kind := int(run.rolls[0].source)
	length := run.rolls[0].count
	if len(run.rolls) > 1 {
		kind = int(run.deckle.MaxSize % warmStarts)
		length = len(run.rolls)
	}
	entry := &k.multipliers[(length+sourceStride*kind)%warmStarts]
	if *entry == 0 {
		*entry = run.cost / run.material / float64(run.deckle.MaxSize)
	}
	return entry
}

// listOptions states the knapsack for the candidate run. Most candidates fail at the first bound, so in the same pass
// it works out L at one multiplier. It also returns the size of the largest options together.
//
// It runs for every candidate of every state, which is why it is one loop.
func (s *Search) listOptions(multiplier float64) (gainBound float64, fillableSize int64) {
	k := &s.knapsack
	for _, old := range k.groups {
		k.counts[old.item] = 0
	}
	run := &s.candidate
	capacity := run.deckle.MaxSize
	endCounts := k.params.EndCounts
	options := k.options[:0]
	groups := k.groups[:0]
	for _, i := range s.parent.liveItems {
		it := &s.items[i]
		made := s.parent.state.usage.made[i]
		room := it.room - made
		laneUnits := run.repeats * run.lanes.yields[i]
		if laneUnits == 0 || laneUnits > room || it.size > capacity {
			continue
		}
		laneCost := float64(run.repeats) * run.lanes.costs[i]
		toTarget := max(0, it.target.quantity-made)
		costBefore := s.parent.costToGo[i]
		// The cost-to-go is at the price that set the item's target. The parent's dual vector may have another.
		priceCorrection := s.bounds.itemPrices[i][s.parent.vector] - it.target.price

		first := len(options)
		maxOptions := first + 2*endCounts
		bestReduced := 0.0
		size := int64(0)
		for count := 1; count*laneUnits <= room && size+it.size <= capacity && len(options) < maxOptions; count++ {
			if count == endCounts { // skip to the counts just below the most that are of use
				mostUseful := min(room/laneUnits, int(capacity/it.size), toTarget/laneUnits+1)
				count = max(count, mostUseful-endCounts)
			}
			size = int64(count) * it.size
			units := count * laneUnits
			saved := costBefore - it.costToGo(made+units)
			gain := saved + priceCorrection*float64(min(units, toTarget)) - float64(count)*laneCost
			options = append(options, option{gain: gain, size: float64(size), count: int32(count)})
			if reduced := gain - multiplier*float64(size); reduced > bestReduced {
				bestReduced = reduced
			}
		}
		groups = append(groups, optionGroup{item: i, from: int32(first), to: int32(len(options))})
		gainBound += bestReduced
		fillableSize += size
	}
	k.capacity = float64(capacity)
	k.options = options
	k.groups = groups
	s.meter.Spend(knapsackWork + len(s.parent.liveItems) + optionWork*len(options))
	return gainBound + multiplier*k.capacity, fillableSize
}

// relax solves the relaxation at a multiplier, and leaves its solution in k.counts.
func (k *laneKnapsack) relax(multiplier float64) relaxation {
	r := relaxation{multiplier: multiplier, gainBound: multiplier * k.capacity, slack: k.capacity}
	for _, group := range k.groups {
		bestReduced := 0.0
		var best option // no lanes
		for _, o := range k.options[group.from:group.to] {
			if reduced := o.gain - multiplier*o.size; reduced > bestReduced {
				bestReduced = reduced
				best = o
			}
		}
		k.counts[group.item] = best.count
		r.gainBound += bestReduced
		r.slack -= best.size
	}
	k.meter.Spend(relaxWork * len(k.options))
	return r
}

// solveDual minimises the convex function L from a first multiplier. It takes growing steps until it has a slope of
// each sign, and then goes to where the two tangents meet (Kelley's cutting-plane method). It stops early once the
// bound shows that no setting gains more than gainNeeded.
func (k *laneKnapsack) solveDual(multiplier, gainNeeded float64) relaxation {
	var over, under relaxation // the latest with negative slack, and with positive
	step := k.params.FirstStep * k.settingWorth / k.capacity
	tolerance := k.params.Tolerance * k.settingWorth
	lowest := math.Inf(-1) // where the tangents meet: L is nowhere lower
	for iteration := 1; ; iteration++ {
		r := k.relax(multiplier)
		hopeless := r.gainBound <= gainNeeded
		optimal := r.slack == 0 || (r.slack > 0 && multiplier == 0)
		closeEnough := r.gainBound-lowest < tolerance
		if hopeless || optimal || closeEnough || iteration >= k.params.MaxIterations {
			return r
		}
		if r.slack < 0 {
			over = r
		} else {
			under = r
		}
		if bracketed := over.slack != 0 && under.slack != 0; !bracketed {
			multiplier = max(0, multiplier-math.Copysign(step, r.slack))
			step *= k.params.StepGrowth
			continue
		}
		interceptGap := under.gainBound - over.gainBound + over.slack*over.multiplier - under.slack*under.multiplier
		multiplier = interceptGap / (over.slack - under.slack)
		lowest = over.gainBound + over.slack*(multiplier-over.multiplier)
	}
}
