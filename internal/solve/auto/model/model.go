// Package model states what a search decides. A Model is the items and sources,
// arranged for pricing. A Subproblem is what remains to be cut after some
// decisions, and a Column is a variable of its relaxation.
package model

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const unlimited = method.Unlimited

// Model is the part of a problem that no decision changes. It is for one thread.
type Model struct {
	Problem *method.Problem
	Items   []Item
	Scales

	// CountsSettings says that a column is a setting with its run length. If not,
	// it is one roll.
	CountsSettings bool
	// Covering says that any lane can be left out of any pattern, so that columns
	// may cover more than is wanted.
	Covering bool
	// ExactDemand says that every quantity is exact, which leaves small changes no room.
	ExactDemand bool
	// UnitYields says that every lane yields one unit, and no two items share a width.
	UnitYields bool

	sources
	classes map[string]*SourceClass
	Classes []*SourceClass // made so far
}

// Item is one of the problem's items, or a bundle of lanes that branching has tied together.
type Item struct {
	*method.Item
	Lead      int32
	SameWidth []int32 // of a lead: the items of its width, itself first
	Tiers     []method.Tier
	Bundled   []int32 // of a bundle: its lanes' items, with repeats

	LeastYield, MostYield int     // of a lane, over the sources
	UnitCost              float64 // the least that the material of a unit costs
	credit                float64 // the most that a lane takes off a roll's cost
}

// Shared reports whether a lead's lanes can go to several items.
func (it *Item) Shared() bool { return len(it.SameWidth) > 1 }

// New returns the subproblem that asks for all of a problem.
func New(p *method.Problem) *Subproblem {
	m := &Model{Problem: p, CountsSettings: p.CountsSettings()}
	root := &Subproblem{Model: m}
	for _, most := range p.Totals {
		root.Rolls = append(root.Rolls, Range{0, most})
	}
	for i := range p.Items {
		m.Items = append(m.Items, Item{Item: &p.Items[i], Lead: p.Items[i].Lead})
	}
	m.arrange(root)
	m.Covering = !m.CountsSettings && m.UnitYields && !slices.ContainsFunc(m.Groups, func(g DeckleGroup) bool { return !m.closed(&g) })
	m.ExactDemand = true
	for i := range m.Items {
		it := &m.Items[i]
		want := Demand{Need: it.Min, Room: it.Min}
		for _, tier := range it.Item.Tiers {
			if tier.Value > 0 || !m.Covering {
				it.Tiers = append(it.Tiers, tier)
				want.Room = want.Room + tier.Count
				m.ExactDemand = false
			}
		}
		root.Demands = append(root.Demands, want)
	}
	root.addMachines()
	m.measure(root)
	return root
}

// closed reports whether a group takes every part of a pattern that it takes, at no more cost.
func (m *Model) closed(g *DeckleGroup) bool {
	source := &m.Problem.Sources[g.Sources[0]]
	return slices.Max(g.Deckle.Least[:]) <= 1 && !source.KeepsRemnant() && !slices.ContainsFunc(m.Items, func(it Item) bool {
		return it.Yield(source) > 0 && (it.Costs != nil || !g.admitsAlone(&it, source.Machine))
	})
}

// admitsAlone reports whether one lane of an item meets the lower limits by itself.
func (g *DeckleGroup) admitsAlone(it *Item, machine int32) bool {
	for k, least := range g.Deckle.Least {
		if it.Uses[machine][k] < least {
			return false
		}
	}
	return it.Size >= g.Deckle.MinSize
}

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
	if !m.laneCosts {
		return s.Cost
	}
	size := m.Size(lanes)
	cost := s.Cost + s.SizeCost*float64(size) + s.Rounding(size)
	for _, lane := range lanes {
		if costs := m.Items[lane.Item].Costs; costs != nil {
			cost += float64(lane.Count) * costs[s.Mount]
		}
	}
	return cost
}

// Yield returns the units that one lane gives on a source that takes it.
func (m *Model) Yield(item, source int32) int {
	if it := &m.Items[item]; it.MostYield > 1 {
		return it.Yields[m.Problem.Sources[source].Mount]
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

// WholeTolerance is how near a value of a relaxation must be to count as whole.
const WholeTolerance = 1e-6

// Fraction returns the distance to the nearest whole number, or 0 if that is within the tolerance.
func Fraction(x float64) float64 {
	const relativeError = 1e-12
	if f := math.Abs(x - math.Round(x)); f > WholeTolerance+relativeError*x {
		return f
	}
	return 0
}
