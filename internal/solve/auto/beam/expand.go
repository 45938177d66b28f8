package beam

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// parentItemWork is the work of preparing one item of a state for expansion.
	parentItemWork = 20
	// childWork is the work of evaluating a child, beside that for its items.
	childWork = 100
	// childItemWork is the work for each of those.
	childItemWork = 4
	// keepWork is the work of allocating a child that is kept.
	keepWork = 300
)

// parent is the state being expanded, with what all its children need of it.
type parent struct {
	state       *state
	liveItems   []int32   // those that have room for more
	costToGo    []float64 // by item
	settingCost float64   // of all items
	vector      int       // the dual vector that gives its roll bound
}

// expand adds the promising children of a state to the next level.
func (s *Search) expand(st *state) {
	p := &s.parent
	p.state = st
	p.liveItems = p.liveItems[:0]
	p.costToGo = p.costToGo[:0]
	p.settingCost = 0
	st.rollBound, p.vector = s.bounds.setParent(st)
	for i, made := range st.usage.made {
		it := &s.items[i]
		p.costToGo = append(p.costToGo, it.costToGo(made))
		p.settingCost += it.settingCost(made)
		if made < it.room {
			p.liveItems = append(p.liveItems, int32(i))
		}
	}
	s.meter.Spend(parentItemWork * len(s.items))
	st.estimate = s.baseEstimate(st) + p.settingCost // the coefficients have changed since it was a child
	if material := s.materialLeft(st); material > 0 {
		s.tryCandidates(material)
	}
}

// fillCandidate looks for good settings for the candidate run, and offers each as a child. It reports false if the
// items have too little room left to fill the deckle, in which case no longer run can be filled either.
func (s *Search) fillCandidate() bool {
	run := &s.candidate
	withoutLanes := s.parent.state.estimate + run.pricedCost // a child's estimate is this, less the gain of its lanes
	warmStart := s.knapsack.warmStart(run)
	multiplier := *warmStart * run.material
	gainBound, fillableSize := s.listOptions(multiplier)
	if fillableSize < run.deckle.MinSize {
		return false
	}
	if withoutLanes-gainBound >= s.threshold {
		return true
	}
	relaxed := s.knapsack.solveDual(multiplier, withoutLanes-s.threshold)
	*warmStart = relaxed.multiplier / run.material
	if bestEstimate := withoutLanes - relaxed.gainBound; bestEstimate < s.threshold {
		s.core.search(run, relaxed, bestEstimate, s.threshold, s.childrenWanted)
	}
	return true
}

// offerChild evaluates the candidate run with the knapsack's current counts of lanes. It keeps the child as the
// incumbent, as a state of the next level, or both.
//
// predicted is the child's estimate under its parent's dual vector alone. The result says whether the child counts
// toward those wanted of the candidate. It does not if it is rejected, or is a whole setting worse than predicted.
func (s *Search) offerChild(predicted float64) bool {
	if predicted >= s.threshold {
		return true // the beam has filled with better states, so more of these would not help
	}
	var child state
	surplus, unmetSize := s.evaluateChild(&child)
	finalCost := child.cost - surplus
	improves := unmetSize == 0 && finalCost < s.cutoff
	promising := child.estimate < s.threshold && s.canBeatCutoff(&child, unmetSize)
	if s.isTabu() || (!improves && !promising) {
		return false
	}

	kept := child // only this copy escapes to the heap
	kept.lanes = slices.Clone(s.lanes)
	kept.rolls = slices.Clone(s.candidate.rolls)
	s.meter.Spend(keepWork)
	if improves {
		s.incumbent = &kept
		s.cutoff = s.sub.CutoffFor(finalCost)
	}
	if promising {
		s.next = append(s.next, &kept)
		if len(s.next) > s.task.Width+s.task.Width/2 { // the margin spreads the cost of sorting over many children
			s.truncate()
		}
	}
	return child.estimate < predicted+s.settingWorth
}

// evaluateChild works out a child's cost, hash, roll bound and estimate, and leaves its lanes in s.lanes. It returns
// what the surplus earns so far, and the size of one lane of each item whose need is still unmet.
func (s *Search) evaluateChild(child *state) (surplus float64, unmetSize int64) {
	run := &s.candidate
	from := s.parent.state
	child.parent = from
	child.hash = from.hash
	child.cost = from.cost + run.cost
	child.otherCost = from.otherCost + run.changeCost
	settingCost := s.parent.settingCost
	lanes := s.lanes[:0]
	s.bounds.startChild()
	for i, made := range from.usage.made {
		it := &s.items[i]
		if count := s.knapsack.counts[i]; count > 0 {
			repeats := int(count) * run.repeats
			units := repeats * run.lanes.yields[i]
			lanes = append(lanes, method.Lane{Item: int32(i), Count: count})
			child.cost += float64(repeats) * run.lanes.costs[i]
			child.hash += s.itemHashes[i] * uint64(units)
			s.bounds.produce(i, made, units)
			settingCost += it.settingCost(made + units)
			settingCost -= it.settingCost(made)
			made += units
		}
		surplus += it.surplusValue(made)
		if made < it.need {
			unmetSize += it.size
		}
	}
	s.meter.Spend(childWork + childItemWork*len(s.items))
	s.lanes = lanes
	child.rollBound = s.bounds.finishChild(run.rolls)
	child.estimate = s.baseEstimate(child) + settingCost
	return surplus, unmetSize
}

// canBeatCutoff reports whether a child may lead to a better solution. It needs at least one more setting, and enough
// of them to hold a lane of each item in need.
func (s *Search) canBeatCutoff(child *state, unmetSize int64) bool {
	settings := max(1, method.CeilDiv(unmetSize, s.sub.MaxSize))
	return s.lowerBound(child)+s.sub.ChangeCost*float64(settings) < s.cutoff
}

// isTabu reports whether the child just evaluated repeats the tabu run.
func (s *Search) isTabu() bool {
	run := &s.candidate
	tabu := &s.task.Tabu
	return run.machine == tabu.Machine && run.rolls[0].count == tabu.Rolls && slices.Equal(s.lanes, tabu.Lanes)
}
