package model

import (
	"iter"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Subproblem is what remains of a problem after some decisions.
type Subproblem struct {
	*Model
	Demands      []Demand       // by item
	Rolls        []Range        // by total: raw rolls that are still to be drawn
	Settings     []SettingCount // by machine, and then of all machines if there are several
	Opens        []Open
	SubsetRows   []SubsetRow
	SourceBounds []SourceBound
	RunCounts    []RunCount
	Cuts         []Cut
	cutsOf       [][]int32 // by item

	Cost  float64 // of the decisions so far
	fixed *fixed

	Implied // set by Tighten
}

// Demand is what remains of an item.
type Demand struct {
	Need, Room int // units that must and that may be cut
	sold       int // surplus units already in the cost
}

// Range is the whole numbers from Lo to Hi.
type Range struct{ Lo, Hi int }

func (r *Range) spend(n int) {
	r.Lo = max(0, r.Lo-n)
	if r.Hi != unlimited {
		r.Hi -= n
	}
}

// SettingCount is the settings that are still to be paid for.
//
// Where a machine's first setting is free, the cost starts with a credit for it
// and Lo at 1. MayIdle lets an empty setting take that place.
type SettingCount struct {
	Range
	MayIdle bool
	allowed int // by max_settings, which counts the setting on the knives too
}

// SubsetRow allows at most Most of the rolls that hold Quorum or more of the Members.
type SubsetRow struct {
	Members method.Lanes
	Quorum  int
	Most    int
	Implied bool // a cutting plane, which may be dropped
}

// Applies reports whether a roll with these lanes counts toward the limit.
func (l *SubsetRow) Applies(lanes method.Lanes) bool {
	present := 0
	for _, member := range l.Members {
		if lanes.Count(member.Item) >= member.Count {
			present++
		}
	}
	return present >= l.Quorum
}

// Column is a variable of the relaxation: some rolls of one source with the same
// lanes. With a Run it sets up a setting, and cuts that many units of run length.
// Otherwise it is one roll, of an open setting if Open is not nil.
type Column struct {
	Setting, Lanes method.Lanes
	Open           *Opening
	Run            int
	Source         int32

	Basic bool
	Value float64
}

// RollsOf returns the raw rolls in one of a column.
func (m *Model) RollsOf(c *Column) float64 {
	if c.Run == 0 {
		return 1
	}
	return float64(c.Run) * m.RollsPerUnit[c.Source]
}

// MachineOf returns the machine of a source.
func (m *Model) MachineOf(source int32) int32 { return m.Problem.Sources[source].Machine }

// addMachines gives the root its counts of settings, and opens those on the knives.
func (p *Subproblem) addMachines() {
	if !p.CountsSettings {
		return
	}
	machines := p.Problem.Machines
	all := Range{0, p.Problem.MaxChanges}
	for k, machine := range machines {
		count := SettingCount{Range: Range{0, machine.MaxSettings}, allowed: machine.MaxSettings}
		if machine.FirstFree {
			count.Lo = 1
			count.MayIdle = len(machines) > 1 || p.UnmetSize() == 0
			p.Cost = p.Cost - machine.ChangeCost
			all.Hi = min(all.Hi+1, unlimited)
		}
		p.Settings = append(p.Settings, count)
		if machine.Mounted != nil {
			if class := p.ClassOf(int32(k), machine.Mounted); class != nil {
				p.open(class, machine.Mounted).Optional = true
			}
		}
	}
	if len(machines) > 1 {
		p.Settings = append(p.Settings, SettingCount{Range: all})
	} else {
		p.Settings[0].Hi = min(p.Settings[0].Hi, all.Hi)
	}
}

// AllSettings is the index of the count of all machines' settings.
func (p *Subproblem) AllSettings() int { return len(p.Settings) - 1 }

// Clone returns a copy, to be changed by a decision.
func (p *Subproblem) Clone() *Subproblem {
	c := *p
	c.Demands = slices.Clone(p.Demands)
	c.Rolls = slices.Clone(p.Rolls)
	c.Settings = slices.Clone(p.Settings)
	c.Opens = slices.Clone(p.Opens)
	c.SubsetRows = slices.Clone(p.SubsetRows)
	c.SourceBounds = slices.Clone(p.SourceBounds)
	c.RunCounts = slices.Clone(p.RunCounts)
	c.Cuts = slices.Clone(p.Cuts)
	return &c
}

// Undecided reports whether no roll has been fixed yet.
func (p *Subproblem) Undecided() bool { return p.fixed == nil }

// Available returns the rolls that can still be drawn from a source.
func (p *Subproblem) Available(source int32) int { return p.leastHi(p.Problem.Sources[source].Totals) }

// Supply is Available, without regard to the limits of the source's machine.
func (p *Subproblem) Supply(source int32) int { return p.leastHi(p.Problem.Sources[source].Supply) }

func (p *Subproblem) leastHi(totals []int32) int {
	most := unlimited
	for _, total := range totals {
		most = min(most, p.Rolls[total].Hi)
	}
	return most
}

// AvailableIn returns a limit on the rolls that can be drawn from all of a class.
func (p *Subproblem) AvailableIn(class *SourceClass) int {
	sum := 0
	for _, source := range class.Sources {
		sum += p.Supply(source)
	}
	return min(sum, p.leastHi(p.Problem.Machines[p.Clusters[class.Cluster].Machine].Totals))
}

// Surplus yields the counts and values of the units beyond an item's need.
func (p *Subproblem) Surplus(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		skip := p.Demands[i].sold
		left := p.Demands[i].Room - p.Demands[i].Need
		for _, tier := range p.Items[i].Tiers {
			count := min(tier.Count-skip, left)
			skip = max(0, skip-tier.Count)
			if count > 0 {
				left -= count
				if !yield(count, tier.Value) {
					return
				}
			}
		}
	}
}

// UnmetSize returns the least total size of the lanes that must still be cut.
func (p *Subproblem) UnmetSize() float64 {
	sum := 0.0
	for i, want := range p.Demands {
		sum += float64(want.Need) * float64(p.Items[i].Size) / float64(p.Items[i].MostYield)
	}
	for _, open := range p.Opens {
		if !open.Unsourced() && open.Rolls.Lo > 0 {
			sum = max(sum, float64(open.Rolls.Lo)*float64(p.Size(open.Setting)))
		}
	}
	return sum
}

// LiveItems counts the items that may still be cut.
func (p *Subproblem) LiveItems() int {
	count := 0
	for _, want := range p.Demands {
		if want.Room > 0 {
			count++
		}
	}
	return count
}

// WithinLimits reports whether the decisions so far have passed no upper limit.
func (p *Subproblem) WithinLimits() bool {
	idle := 0
	for m, count := range p.Settings {
		if count.MayIdle {
			idle++
		}
		if count.Hi < 0 || (m == p.AllSettings() && count.Hi < idle) {
			return false
		}
	}
	return !slices.ContainsFunc(p.RunCounts, func(l RunCount) bool { return l.Hi < 0 }) &&
		!slices.ContainsFunc(p.Rolls, func(r Range) bool { return r.Hi < 0 }) &&
		!slices.ContainsFunc(p.Demands, func(d Demand) bool { return d.Room < 0 })
}

// FinalCost returns the cost if no more settings are made. It leaves out the booked rolls.
func (p *Subproblem) FinalCost() float64 {
	cost := p.Cost
	for m, count := range p.Settings {
		if count.MayIdle {
			cost += p.Problem.Machines[m].ChangeCost
		}
	}
	return cost
}
