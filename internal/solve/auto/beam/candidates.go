package beam

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// runLengthWork is the work of computing and sorting one run length that finishes an item.
	runLengthWork = 50
	// availabilityWork is the work of looking up the rolls that a source has left.
	availabilityWork = 4
	// mixWork is the work of adding rolls to a mixed run, beside that for its items.
	mixWork = 60
	// mixItemWork is the work for each of those.
	mixItemWork = 2
)

// candidate is a run whose raw rolls are chosen, and whose lanes are not yet.
type candidate struct {
	deckle   *method.Deckle
	machine  int32
	rolls    []sourceRolls
	material float64

	// Over the whole run, a lane yields and costs repeats times what lanes says. A run of one source has the table of
	// one roll, and repeats it for each. A mixed run has the sum over its rolls, once.
	lanes   laneTable
	repeats int

	changeCost float64
	cost       float64 // of the change and the rolls
	pricedCost float64 // cost, plus the parent's dual prices for using up limited rolls

	// Buffers.
	mixedLanes laneTable
	lengths    []int
	drawable   []*source
}

// tryCandidates fills each candidate run that is worth a try for the parent, which has some material left to cut.
func (s *Search) tryCandidates(materialLeft float64) {
	for k := range s.sources {
		if s.meter.Past(s.task.Until) {
			break
		}
		s.trySource(&s.sources[k], s.params.Candidates.MaxMaterial*materialLeft)
	}
	for _, set := range s.mixable {
		s.tryMixedRuns(set, materialLeft)
	}
}

// startCandidate begins a run of no rolls, on the machine and deckle of a source. It reports whether that machine may
// have another setting.
func (s *Search) startCandidate(like *source) bool {
	from := &s.sub.Problem.Sources[like.index]
	allowed := &s.sub.Settings[from.Machine]
	settings := s.parent.state.usage.settings[from.Machine]
	changeCost := s.sub.Problem.Machines[from.Machine].ChangeCost
	if allowed.MayIdle && settings == 0 {
		changeCost = 0 // the machine's first setting is free
	}
	run := &s.candidate
	run.deckle = &from.Deckle
	run.machine = from.Machine
	run.rolls = run.rolls[:0]
	run.material = 0
	run.repeats = 0
	run.changeCost = changeCost
	run.cost = changeCost
	run.pricedCost = changeCost
	return settings < allowed.Hi
}

// addRolls adds rolls to the candidate, with their material and cost. The caller updates its lane table.
func (s *Search) addRolls(src *source, count int) {
	from := &s.sub.Problem.Sources[src.index]
	run := &s.candidate
	if last := len(run.rolls) - 1; last >= 0 && run.rolls[last].source == src.index {
		run.rolls[last].count += count
	} else {
		run.rolls = append(run.rolls, sourceRolls{source: src.index, count: count})
	}
	pricedCost := from.Cost
	for _, total := range from.Totals {
		pricedCost -= s.bounds.totalPrices[total][s.parent.vector]
	}
	run.material += float64(count) * src.material
	run.cost += float64(count) * from.Cost
	run.pricedCost += float64(count) * pricedCost
}

// available returns the rolls that the parent can still draw from a source.
func (s *Search) available(src *source) int {
	used := s.parent.state.usage.rolls
	most := method.Unlimited
	for _, total := range s.sub.Problem.Sources[src.index].Totals {
		most = min(most, s.sub.Rolls[total].Hi-used[total])
	}
	return most
}

// trySource fills ever longer runs of one source, up to about maxMaterial.
func (s *Search) trySource(src *source, maxMaterial float64) {
	machine := s.sub.MachineOf(src.index)
	rules := &s.sub.Problem.Machines[machine]
	useful := rules.MinRun + 1 + int(min(method.Unlimited, maxMaterial/src.material))
	longest := s.sub.WholeRun(machine, min(s.available(src), useful))
	if longest == 0 || !s.startCandidate(src) {
		return
	}
	run := &s.candidate
	run.lanes = src.lanes
	run.lengths = s.runLengths(src, rules, longest)
	for _, length := range run.lengths {
		s.addRolls(src, length-run.repeats)
		run.repeats = length
		if !s.fillCandidate() {
			return
		}
	}
}

// runLengths returns the run lengths to try on a source, in rising order: all of them if they are few, and otherwise
// the shortest and those that finish an item.
func (s *Search) runLengths(src *source, rules *method.Machine, longest int) []int {
	params := &s.params.Candidates
	lengths := s.candidate.lengths[:0]
	if (longest-rules.MinRun)/rules.RunMultiple < params.AllLengthsUpTo {
		for length := rules.MinRun; length <= longest; length += rules.RunMultiple {
			lengths = append(lengths, length)
		}
		return lengths
	}
	for _, i := range s.parent.liveItems {
		it := &s.items[i]
		made := s.parent.state.usage.made[i]
		yield := src.lanes.yields[i]
		if made >= it.target.quantity || yield == 0 {
			continue
		}
		for lanes := 1; lanes <= params.FinishingLanes; lanes++ {
			unitsPerMultiple := lanes * yield * rules.RunMultiple
			toTarget := method.CeilDiv(it.target.quantity-made, unitsPerMultiple)
			withinRoom := (it.room - made) / unitsPerMultiple
			length := rules.RunMultiple * min(toTarget, withinRoom)
			lengths = append(lengths, min(max(length, rules.MinRun), longest))
		}
	}
	s.meter.Spend(runLengthWork * len(lengths))
	if len(lengths) > params.MaxFinishingLengths {
		s.meter.Random.Shuffle(len(lengths), func(a, b int) { lengths[a], lengths[b] = lengths[b], lengths[a] })
		lengths = lengths[:params.MaxFinishingLengths]
	}
	lengths = append(lengths, rules.MinRun)
	slices.Sort(lengths)
	return slices.Compact(lengths)
}

// tryMixedRuns fills random runs over several sources of a set, up to about maxMaterial.
func (s *Search) tryMixedRuns(set []source, maxMaterial float64) {
	run := &s.candidate
	tries := max(1, s.params.Candidates.MixedPerChild*s.childrenWanted/len(s.mixable))
	for tries > 0 && s.startCandidate(&set[0]) {
		run.drawable = run.drawable[:0]
		for k := range set {
			if s.available(&set[k]) > 0 {
				run.drawable = append(run.drawable, &set[k])
			}
		}
		s.meter.Spend(availabilityWork * len(set))
		if len(run.drawable) < 2 {
			return
		}
		filled := s.growMixedRun(run.drawable, maxMaterial)
		tries -= 1 + filled // a run that never came to be filled counts too, so that the loop ends
	}
}

// growMixedRun adds rolls of random sources to an empty candidate, and fills it at each length that its machine
// allows. It returns how often it did so.
func (s *Search) growMixedRun(drawable []*source, maxMaterial float64) (filled int) {
	run := &s.candidate
	run.lanes = run.mixedLanes
	run.repeats = 1
	used := &s.parent.state.usage
	sources := s.sub.Problem.Sources
	length := 0
	for len(drawable) > 0 && run.material < maxMaterial {
		at := s.meter.Random.IntN(len(drawable))
		src := drawable[at]
		increment := 1 + int(maxMaterial/src.material)/s.params.Candidates.MixedIncrements
		count := min(s.available(src), increment)
		if count == 0 {
			drawable = slices.Delete(drawable, at, at+1)
			continue
		}
		s.addMixedLanes(src, count)
		s.addRolls(src, count)
		used.addRolls(&sources[src.index], count) // so that available sees them; undone below
		length += count
		if len(run.rolls) > 1 && s.sub.WholeRun(run.machine, length) == length {
			filled++
			if !s.fillCandidate() {
				break
			}
		}
	}
	for _, r := range run.rolls {
		used.addRolls(&sources[r.source], -r.count)
	}
	return filled
}

// addMixedLanes adds rolls to the lane table of a mixed run. An item is barred from the run if any of its rolls bars it.
func (s *Search) addMixedLanes(src *source, count int) {
	sum := s.candidate.lanes
	isFirst := len(s.candidate.rolls) == 0
	if isFirst {
		clear(sum.yields)
		clear(sum.costs)
	}
	for i, yield := range src.lanes.yields {
		if yield == 0 || (sum.yields[i] == 0 && !isFirst) {
			sum.yields[i] = 0
			continue
		}
		sum.yields[i] += count * yield
		sum.costs[i] += float64(count) * src.lanes.costs[i]
	}
	s.meter.Spend(mixWork + mixItemWork*len(src.lanes.yields))
}
