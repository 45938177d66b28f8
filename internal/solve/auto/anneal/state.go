package anneal

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// slot is one way to lay lanes, with the rolls that are cut so.
type slot struct {
	machine  int32
	lanes    []int32 // items, one for each lane
	size     int64
	portions []portion
	rolls    int

	// Sums over the rolls: what a lane yields and costs, by item; and the cost of a unit of size.
	yield     []int
	laneCost  []float64
	perSize   float64
	low, high int64 // the sizes that all its rolls take

	weight float64
}

// portion is the rolls of one source in a slot.
type portion struct {
	source int32
	rolls  int
}

// misfit returns the material by which a size would be out of the slot's range.
func (k *slot) misfit(size int64) float64 {
	return float64(max(0, size-k.high, k.low-size)) * k.perSize
}

// demand is an item as the search sees it.
type demand struct {
	need, room, made int
	size             int64
	tiers            []method.Tier
	material, weight float64 // of a unit, and on those out of range
	energy           float64 // at what is made
	change           int     // that the move in hand brings
}

func (d *demand) breach(made int) int { return max(0, d.need-made, made-d.room) }

// worth returns what the surplus earns.
func (d *demand) worth(made int) float64 { return method.Worth(d.tiers, made-d.need) }

func (d *demand) energyAt(made int) float64 {
	return d.weight*d.material*float64(d.breach(made)) - d.worth(made)
}

// state is a plan that keeps every rule but two: the quantities and the sizes of
// its patterns may be out of range, at a penalty.
type state struct {
	root    *model.Subproblem
	sources []method.Source
	yields  [][]int // by source and item
	bySize  []int32 // the items, the narrowest first

	demands []demand
	slots   []*slot
	drawn   []int // rolls, by total
	setups  []int // slots, by machine
}

func newState(root *master.Node, runs method.Solution) *state {
	s := &state{
		root: root.Subproblem, sources: root.Subproblem.Problem.Sources, yields: make([][]int, len(root.Subproblem.Problem.Sources)),
		drawn: make([]int, len(root.Subproblem.Rolls)), setups: make([]int, len(root.Subproblem.Problem.Machines)),
	}
	for i, want := range root.Subproblem.Demands {
		it := &root.Subproblem.Items[i]
		s.demands = append(s.demands, demand{need: want.Need, room: want.Room, size: it.Size, tiers: it.Tiers, material: max(it.UnitCost, root.Prices.Item[i]), weight: firstWeight})
		s.bySize = append(s.bySize, int32(i))
	}
	slices.SortStableFunc(s.bySize, func(a, b int32) int { return cmp.Compare(s.demands[a].size, s.demands[b].size) })
	for k := range s.sources {
		s.yields[k] = make([]int, len(root.Subproblem.Items))
		for i := range root.Subproblem.Items {
			s.yields[k][i] = root.Subproblem.Items[i].Yield(&s.sources[k])
		}
	}
	for _, run := range runs {
		var lanes []int32
		for _, lane := range run.Lanes {
			lanes = append(lanes, slices.Repeat([]int32{lane.Item}, int(lane.Count))...)
			s.demands[lane.Item].made += run.Rolls * int(lane.Count) * s.yields[run.Source][lane.Item]
		}
		at := slices.IndexFunc(s.slots, func(k *slot) bool { return k.machine == run.Machine && slices.Equal(k.lanes, lanes) })
		if at < 0 {
			at = len(s.slots)
			s.addSlot(run.Machine, lanes)
		}
		s.addRolls(s.slots[at], run.Source, run.Rolls)
	}
	s.reweigh()
	return s
}

func (s *state) reweigh() {
	for i := range s.demands {
		s.demands[i].energy = s.demands[i].energyAt(s.demands[i].made)
	}
}

func (s *state) addSlot(machine int32, lanes []int32) *slot {
	k := &slot{machine: machine, lanes: lanes, yield: make([]int, len(s.demands)), laneCost: make([]float64, len(s.demands)), weight: firstWeight}
	for _, i := range lanes {
		k.size += s.demands[i].size
	}
	s.slots = append(s.slots, k)
	s.setups[machine]++
	return k
}

// addRolls gives a slot more rolls of a source, or fewer. It leaves the demands as they are.
func (s *state) addRolls(k *slot, source int32, rolls int) {
	from := &s.sources[source]
	k.portions = plus(k.portions, source, rolls)
	k.rolls = k.rolls + rolls
	k.low, k.high, k.perSize = s.span(k.portions)
	for _, total := range from.Totals {
		s.drawn[total] += rolls
	}
	for i, yield := range s.yields[source] {
		k.yield[i] += rolls * yield
		k.laneCost[i] += float64(rolls) * s.root.Items[i].Cost(from)
	}
	if k.rolls == 0 {
		s.slots = slices.DeleteFunc(s.slots, func(other *slot) bool { return other == k })
		s.setups[k.machine]--
	}
}

// plus adds rolls to some portions, in place.
func plus(portions []portion, source int32, rolls int) []portion {
	for j := range portions {
		if portions[j].source == source {
			portions[j].rolls += rolls
			if portions[j].rolls == 0 {
				portions[j] = portions[len(portions)-1]
				return portions[:len(portions)-1]
			}
			return portions
		}
	}
	return append(portions, portion{source, rolls})
}

func (s *state) span(portions []portion) (low, high int64, perSize float64) {
	high = model.Endless
	for _, p := range portions {
		from := &s.sources[p.source]
		low = max(low, from.Deckle.MinSize)
		high = min(high, from.Deckle.MaxSize)
		perSize += float64(p.rolls) * from.Cost / float64(from.Deckle.MaxSize)
	}
	return low, high, perSize
}

// takes reports whether some rolls allow some lanes, whatever their size.
func (s *state) takes(machine int32, portions []portion, lanes []int32) bool {
	var uses method.Uses
	for j, i := range lanes {
		lead := s.root.Items[i].Lead
		for r, use := range &s.root.Items[i].Uses[machine] {
			if !method.Resources[r].PerWidth || !slices.ContainsFunc(lanes[:j], func(other int32) bool { return s.root.Items[other].Lead == lead }) {
				uses[r] += use
			}
		}
	}
	for _, p := range portions {
		from := &s.sources[p.source]
		if p.rolls < 0 || !from.Deckle.Takes(from.Deckle.MaxSize, &uses) || slices.ContainsFunc(lanes, func(i int32) bool { return s.yields[p.source][i] == 0 }) {
			return false
		}
	}
	return len(lanes) > 0
}

// feasible reports whether nothing is out of range.
func (s *state) feasible() bool {
	for _, k := range s.slots {
		if k.size > k.high || k.size < k.low {
			return false
		}
	}
	for i := range s.demands {
		if d := &s.demands[i]; d.breach(d.made) > 0 {
			return false
		}
	}
	return true
}

// cost returns that of a feasible state, but for a setting that is on the knives already.
func (s *state) cost() float64 {
	cost := 0.0
	for m := range s.setups {
		cost += s.changeCost(int32(m), 0)
	}
	for _, k := range s.slots {
		for _, p := range k.portions {
			cost += float64(p.rolls) * s.sources[p.source].Cost
		}
		for _, i := range k.lanes {
			cost += k.laneCost[i]
		}
	}
	for i := range s.demands {
		cost += s.demands[i].energy
	}
	return cost
}

// changeCost returns what a machine's changes would cost with so many more slots.
func (s *state) changeCost(machine int32, more int) float64 {
	m := &s.root.Problem.Machines[machine]
	setups := s.setups[machine] + more
	if m.FirstFree || m.Mounted != nil {
		setups = max(0, setups-1)
	}
	return m.ChangeCost * float64(setups)
}

func (s *state) runs() method.Solution {
	var runs method.Solution
	for _, k := range s.slots {
		var lanes method.Lanes
		for _, i := range k.lanes {
			lanes = lanes.Plus(i, 1)
		}
		for _, p := range k.portions {
			runs = append(runs, method.Run{Setting: s.root.SettingOf(lanes), Lanes: lanes, Machine: k.machine, Source: p.source, Rolls: p.rolls})
		}
	}
	return runs.Merged()
}
