// Package model states what a search decides. It has three main types:
//
//   - A Model is a problem's items and sources, arranged for pricing.
//   - A Subproblem is what remains to be cut after some decisions: the residual
//     problem of a node in the tree, of a dive or of a neighbourhood.
//   - A Column is a variable of a subproblem's LP relaxation.
//
// There are two formulations. By rolls, a column is one raw roll cut one way
// (Gilmore and Gomory 1961). By runs, it is a setting together with its run length
// (Vanderbeck 2000), which is needed where a cost or a rule counts the settings.
package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const unlimited = method.Unlimited

// Model is the part of a problem that no decision changes. It caches the source
// classes, so it is for one thread.
type Model struct {
	Problem *method.Problem
	Items   []Item
	Scales  // embedded, as every search measures in them

	// CountsSettings selects the formulation by runs. If not, it is by rolls.
	CountsSettings bool
	// Covering says that any lane can be left out of any pattern at no loss. The demand
	// rows are then inequalities, and columns may make more than is wanted.
	Covering bool
	// ExactDemand says that no item has a tolerance, which leaves small moves no room.
	ExactDemand bool
	// UnitYields says that every lane yields one unit, and no two items share a width.
	UnitYields bool

	// The sources that still have rolls are divided into clusters, each cluster into
	// families, and each family into groups.
	Clusters []Cluster
	Families []Family
	Groups   []DeckleGroup
	// GroupOf has the group of each source, or −1 if it has no rolls.
	GroupOf []int32
	// RollsPerUnit has the rolls of each source in one unit of run length. In a uniform
	// cluster that is the run multiple. Elsewhere it is a small fraction, so that a roll
	// counts in proportion to what it yields.
	RollsPerUnit []float64
	// Approximate says that the figures of a cluster or a family may be better than
	// those of some of its sources. Pricing with them is then only optimistic.
	Approximate bool

	// Classes are the source classes that ClassOf has met so far.
	Classes       []*SourceClass
	classByGroups map[string]*SourceClass

	params       *Params
	hasLaneCosts bool // the cost of some roll depends on its lanes
}

// Item is one of the problem's items, or a bundle of lanes that branching has tied together.
type Item struct {
	*method.Item // embedded, as it is one; Lead and Tiers replace the problem's

	Lead      int32         // the first item of its width in this model
	SameWidth []int32       // of a lead: the items of its width, itself first
	Tiers     []method.Tier // those that can pay
	Bundled   []int32       // of a bundle: the items of its lanes, rising, with repeats

	LeastYield int     // of a lane, over the sources that take it
	MostYield  int     // likewise
	UnitCost   float64 // the least that the material of one unit costs
	credit     float64 // the most that one lane takes off a roll's cost
}

// Shared reports whether a lead's lanes can go to several items.
func (it *Item) Shared() bool { return len(it.SameWidth) > 1 }

// Variant returns the root of a variant of the model's problem, with the same tuning.
func (m *Model) Variant(p *method.Problem) *Subproblem { return New(p, m.params) }

// New returns the root: the subproblem that asks for all of a problem.
func New(p *method.Problem, params *Params) *Subproblem {
	m := &Model{Problem: p, CountsSettings: p.CountsSettings(), params: params}
	root := &Subproblem{Model: m}
	for _, most := range p.Totals {
		root.Rolls = append(root.Rolls, Range{Hi: most})
	}
	for i := range p.Items {
		m.Items = append(m.Items, Item{Item: &p.Items[i], Lead: p.Items[i].Lead})
	}
	m.arrange(root)
	m.Covering = !m.CountsSettings && m.UnitYields && m.allowsSubpatterns()
	root.addDemands()
	root.addSettings()
	m.measure(root)
	return root
}

// allowsSubpatterns reports whether every source takes any part of a pattern that it takes, at no more cost.
func (m *Model) allowsSubpatterns() bool {
	for g := range m.Groups {
		deckle := &m.Groups[g].Deckle
		source := &m.Problem.Sources[m.Groups[g].Sources[0]]
		if slices.Max(deckle.Least[:]) > 1 || source.KeepsRemnant() {
			return false
		}
		for i := range m.Items {
			item := &m.Items[i]
			if item.Yield(source) > 0 && (item.Costs != nil || !item.sufficesAlone(deckle, source.Machine)) {
				return false
			}
		}
	}
	return true
}

// sufficesAlone reports whether one lane meets a deckle's lower limits by itself.
func (it *Item) sufficesAlone(deckle *method.Deckle, machine int32) bool {
	for r, least := range deckle.Least {
		if it.Uses[machine][r] < least {
			return false
		}
	}
	return it.Size >= deckle.MinSize
}

// MachineOf returns the machine of a source.
func (m *Model) MachineOf(source int32) int32 { return m.Problem.Sources[source].Machine }

// Size returns the size of some lanes.
func (m *Model) Size(lanes method.Lanes) int64 {
	size := int64(0)
	for _, lane := range lanes {
		size += int64(lane.Count) * m.Items[lane.Item].Size
	}
	return size
}

// RollCost returns the cost of one roll of a source with these lanes.
func (m *Model) RollCost(source int32, lanes method.Lanes) float64 {
	s := &m.Problem.Sources[source]
	if !m.hasLaneCosts {
		return s.Cost
	}
	size := m.Size(lanes)
	cost := s.Cost + s.SizeCost*float64(size) + s.Rounding(size)
	for _, lane := range lanes {
		if costs := m.Items[lane.Item].Costs; costs != nil {
			cost += float64(lane.Count) * costs[s.Stock]
		}
	}
	return cost
}

// Yield returns the units that one lane gives on a source that takes it.
func (m *Model) Yield(item, source int32) int {
	if it := &m.Items[item]; it.MostYield > 1 {
		return it.Yields[m.Problem.Sources[source].Stock]
	}
	return 1
}

// SettingOf returns the setting of some lanes.
func (m *Model) SettingOf(lanes method.Lanes) method.Lanes {
	if !slices.ContainsFunc(lanes, func(lane method.Lane) bool { return m.Items[lane.Item].Lead != lane.Item }) {
		return lanes
	}
	var setting method.Lanes
	for _, lane := range lanes {
		setting = setting.Plus(m.Items[lane.Item].Lead, lane.Count)
	}
	return setting
}

// WholeRun returns the longest run of at most these rolls that a machine allows, or 0.
func (m *Model) WholeRun(machine int32, rolls int) int {
	rules := &m.Problem.Machines[machine]
	if rolls < rules.MinRun {
		return 0
	}
	return rolls - rolls%rules.RunMultiple
}
