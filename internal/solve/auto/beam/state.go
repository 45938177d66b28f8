package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// boundTolerance is the share of a setting by which rounding errors may have raised a roll bound.
	boundTolerance = 1e-6
	// usageWork is the work of allocating a usage.
	usageWork = 100
	// usageEntryWork is the work of clearing and copying one of its entries.
	usageEntryWork = 2
)

// state is a partial plan: one run, after those of its parent.
type state struct {
	parent *state
	lanes  method.Lanes
	rolls  []sourceRolls

	usage usage  // kept only while the state is in the beam
	hash  uint64 // Σ units made × the item's hash, by which duplicates are found

	cost      float64 // so far, without what the surplus earns
	otherCost float64 // the part of cost that is not for this search's rolls: changes, and runs fixed beforehand
	rollBound float64
	estimate  float64
}

// sourceRolls is some raw rolls of one source.
type sourceRolls struct {
	source int32
	count  int
}

// usage is the sums over all the runs of a state.
type usage struct {
	made     []int // units, by item
	rolls    []int // by total
	settings []int // by machine
}

// newUsage returns the usage of no runs. Its three slices share one allocation.
func (s *Search) newUsage() usage {
	itemsEnd := len(s.sub.Items)
	totalsEnd := itemsEnd + len(s.sub.Rolls)
	all := make([]int, totalsEnd+len(s.sub.Settings))
	s.meter.Spend(usageWork + usageEntryWork*len(all))
	return usage{made: all[:itemsEnd], rolls: all[itemsEnd:totalsEnd], settings: all[totalsEnd:]}
}

// usageOf adds a child's run to its parent's usage.
func (s *Search) usageOf(child *state) usage {
	u := s.newUsage()
	copy(u.made, child.parent.usage.made)
	copy(u.rolls, child.parent.usage.rolls)
	copy(u.settings, child.parent.usage.settings)
	for _, r := range child.rolls {
		for _, lane := range child.lanes {
			u.made[lane.Item] += r.count * int(lane.Count) * s.sub.Yield(lane.Item, r.source)
		}
		u.addRolls(&s.sub.Problem.Sources[r.source], r.count)
	}
	u.settings[s.sub.MachineOf(child.rolls[0].source)]++
	return u
}

// addRolls counts rolls of a source toward each of its totals.
func (u *usage) addRolls(from *method.Source, rolls int) {
	for _, total := range from.Totals {
		u.rolls[total] += rolls
	}
}

// materialLeft returns the material that a state must still cut to reach every target. Material is measured as the
// size of the lanes that it takes, on the rolls that yield most.
func (s *Search) materialLeft(st *state) float64 {
	material := 0.0
	for i := range s.items {
		it := &s.items[i]
		material += float64(max(0, it.target.quantity-st.usage.made[i])) * it.unitMaterial
	}
	return material
}

// solutionOf returns the runs of a state and its ancestors as runs of the whole model.
func (s *Search) solutionOf(last *state) method.Solution {
	var runs method.Solution
	for st := last; st != nil; st = st.parent {
		for _, r := range st.rolls {
			column := model.Column{Setting: s.sub.SettingOf(st.lanes), Lanes: st.lanes, Source: r.source}
			runs = append(runs, s.sub.RunOf(&column, r.count))
		}
	}
	return s.task.Join(runs)
}

// lowerBound returns the least that a state can cost in the end, if further changes were free.
func (s *Search) lowerBound(st *state) float64 {
	rollCost := st.cost - st.otherCost + st.rollBound - boundTolerance*s.settingWorth
	step := s.duals.rollStep
	if step > 0 {
		return st.otherCost + math.Ceil(rollCost/step)*step
	}
	if rollCost > 0 { // all rolls are free, so a positive bound proves that too few are left
		return math.Inf(1)
	}
	return st.otherCost
}

// baseEstimate returns a state's estimate without the items' setting costs.
func (s *Search) baseEstimate(st *state) float64 {
	if s.duals.rollStep < s.settingWorth {
		return st.cost + st.rollBound
	}
	roundedRollCost := s.lowerBound(st) - st.otherCost
	return st.cost + st.rollBound + s.params.RollStepWeight*roundedRollCost
}
