package anneal

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// state is a solution in which the items' quantities and the patterns' sizes may be out of range.
type state struct {
	sub           *model.Subproblem
	sources       []method.Source
	yields        [][]int // of a lane, by source and item
	initialWeight float64

	items      []item
	patterns   []*pattern
	rollsDrawn []int // by total
	settings   []int // the number of patterns, by machine
}

// pattern is some lanes, and the rolls that are cut into them. Each pattern is charged as a setting of its own.
type pattern struct {
	machine int32
	lanes   []int32 // the item of each lane, in no order
	size    int64   // of all lanes
	rolls   []sourceRolls
	length  int // the number of rolls

	// By item: what a lane yields and costs, summed over the rolls.
	laneYield []int
	laneCost  []float64

	allowed sizeRange
	weight  float64 // of its penalty
}

// sourceRolls is some raw rolls of one source.
type sourceRolls struct {
	source int32
	count  int
}

// sizeRange is the sizes that all the rolls of a pattern take.
type sizeRange struct {
	least, most int64
	costPerSize float64 // summed over the rolls
}

// violation returns the cost of the material by which a size is out of range.
func (r sizeRange) violation(size int64) float64 {
	return float64(max(0, size-r.most, r.least-size)) * r.costPerSize
}

// newState returns the state of some runs, with every penalty at the given weight.
func newState(root *master.Node, runs method.Solution, weight float64) state {
	sub := root.Subproblem
	s := state{
		sub:           sub,
		sources:       sub.Problem.Sources,
		yields:        make([][]int, len(sub.Problem.Sources)),
		initialWeight: weight,
		rollsDrawn:    make([]int, len(sub.Rolls)),
		settings:      make([]int, len(sub.Problem.Machines)),
	}
	for i, demand := range sub.Demands {
		it := &sub.Items[i]
		s.items = append(s.items, item{
			need:     demand.Need,
			room:     demand.Room,
			size:     it.Size,
			tiers:    it.Tiers,
			unitCost: max(it.UnitCost, root.Prices.Row.Item[i]),
			weight:   weight,
		})
	}
	for source := range s.sources {
		s.yields[source] = make([]int, len(sub.Items))
		for i := range sub.Items {
			s.yields[source][i] = sub.Items[i].Yield(&s.sources[source])
		}
	}
	for _, run := range runs {
		s.addRun(run)
	}
	for i := range s.items {
		it := &s.items[i]
		it.energy = it.energyAt(it.made)
	}
	return s
}

// addRun adds a run's rolls to the pattern with its lanes, which may be new, and its units to the items.
func (s *state) addRun(run method.Run) {
	var lanes []int32
	for _, lane := range run.Lanes {
		lanes = append(lanes, slices.Repeat([]int32{lane.Item}, int(lane.Count))...)
		s.items[lane.Item].made += run.Rolls * int(lane.Count) * s.yields[run.Source][lane.Item]
	}
	at := slices.IndexFunc(s.patterns, func(p *pattern) bool {
		return p.machine == run.Machine && slices.Equal(p.lanes, lanes)
	})
	if at < 0 {
		at = len(s.patterns)
		s.addPattern(run.Machine, lanes)
	}
	s.addRolls(s.patterns[at], run.Source, run.Rolls)
}

// addPattern adds a pattern that has no rolls yet.
func (s *state) addPattern(machine int32, lanes []int32) *pattern {
	p := &pattern{
		machine:   machine,
		lanes:     lanes,
		laneYield: make([]int, len(s.items)),
		laneCost:  make([]float64, len(s.items)),
		weight:    s.initialWeight,
	}
	for _, i := range lanes {
		p.size += s.items[i].size
	}
	s.patterns = append(s.patterns, p)
	s.settings[machine]++
	return p
}

// addRolls gives a pattern more rolls of a source, or fewer, and drops it if it has none left.
// It does not update the items.
func (s *state) addRolls(p *pattern, source int32, count int) {
	from := &s.sources[source]
	p.rolls = withRolls(p.rolls, source, count)
	p.length += count
	p.allowed = s.sizeRangeOf(p.rolls)
	for _, total := range from.Totals {
		s.rollsDrawn[total] += count
	}
	for i, yield := range s.yields[source] {
		p.laneYield[i] += count * yield
		p.laneCost[i] += float64(count) * s.sub.Items[i].Cost(from)
	}
	if p.length == 0 {
		s.patterns = slices.DeleteFunc(s.patterns, func(other *pattern) bool { return other == p })
		s.settings[p.machine]--
	}
}

// withRolls adds rolls of a source to a list, in place. The count may be negative.
func withRolls(rolls []sourceRolls, source int32, count int) []sourceRolls {
	for k := range rolls {
		if rolls[k].source != source {
			continue
		}
		rolls[k].count += count
		if rolls[k].count != 0 {
			return rolls
		}
		last := len(rolls) - 1
		rolls[k] = rolls[last]
		return rolls[:last]
	}
	return append(rolls, sourceRolls{source: source, count: count})
}

func (s *state) sizeRangeOf(rolls []sourceRolls) sizeRange {
	allowed := sizeRange{most: model.Endless}
	for _, r := range rolls {
		from := &s.sources[r.source]
		allowed.least = max(allowed.least, from.Deckle.MinSize)
		allowed.most = min(allowed.most, from.Deckle.MaxSize)
		allowed.costPerSize += float64(r.count) * from.Cost / float64(from.Deckle.MaxSize)
	}
	return allowed
}

// keepsHardRules reports whether some rolls allow some lanes, whatever their size.
func (s *state) keepsHardRules(machine int32, rolls []sourceRolls, lanes []int32) bool {
	uses := s.usesOf(machine, lanes)
	for _, r := range rolls {
		deckle := &s.sources[r.source].Deckle
		yields := s.yields[r.source]
		isBarred := func(i int32) bool { return yields[i] == 0 }
		if r.count < 0 || !deckle.Takes(deckle.MaxSize, &uses) || slices.ContainsFunc(lanes, isBarred) {
			return false
		}
	}
	return len(lanes) > 0
}

// usesOf returns what some lanes use of each resource.
func (s *state) usesOf(machine int32, lanes []int32) (uses method.Uses) {
	items := s.sub.Items
	for k, i := range lanes {
		sameWidth := func(other int32) bool { return items[other].Lead == items[i].Lead }
		for r, use := range &items[i].Uses[machine] {
			if !method.Resources[r].PerWidth || !slices.ContainsFunc(lanes[:k], sameWidth) {
				uses[r] += use
			}
		}
	}
	return uses
}

// firmShare returns the share of what is made, or still needed, that must be made. It weighs the items by their material.
func (s *state) firmShare() float64 {
	firm := 0.0
	all := 0.0
	for i, it := range s.items {
		sizePerUnit := float64(it.size) / float64(s.sub.Items[i].MostYield)
		firm += sizePerUnit * float64(it.need)
		all += sizePerUnit * float64(max(it.need, it.made))
	}
	return firm / all // the state has a lane
}

// feasible reports whether no size and no quantity is out of range.
func (s *state) feasible() bool {
	for _, p := range s.patterns {
		if p.size > p.allowed.most || p.size < p.allowed.least {
			return false
		}
	}
	for i := range s.items {
		if it := &s.items[i]; it.unitsOutOfRange(it.made) > 0 {
			return false
		}
	}
	return true
}

// cost returns the cost of a feasible state. It takes any setting on the knives to be among the patterns.
func (s *state) cost() float64 {
	cost := 0.0
	for machine, settings := range s.settings {
		cost += s.changeCost(int32(machine), settings)
	}
	for _, p := range s.patterns {
		for _, r := range p.rolls {
			cost += float64(r.count) * s.sources[r.source].Cost
		}
		for _, i := range p.lanes {
			cost += p.laneCost[i]
		}
	}
	for i := range s.items {
		cost += s.items[i].energy // with no penalty, that is minus what its surplus earns
	}
	return cost
}

// changeCost returns the cost of a machine's changes if it has a given number of settings.
func (s *state) changeCost(machine int32, settings int) float64 {
	m := &s.sub.Problem.Machines[machine]
	changes := settings
	if m.FirstFree || m.OnKnives != nil {
		changes = max(0, settings-1)
	}
	return m.ChangeCost * float64(changes)
}

// solution returns the state as merged runs.
func (s *state) solution() method.Solution {
	var runs method.Solution
	for _, p := range s.patterns {
		var lanes method.Lanes
		for _, i := range p.lanes {
			lanes = lanes.Plus(i, 1)
		}
		for _, r := range p.rolls {
			column := model.Column{Setting: s.sub.SettingOf(lanes), Lanes: lanes, Source: r.source}
			runs = append(runs, s.sub.RunOf(&column, r.count))
		}
	}
	return runs.Merged()
}
