package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file has the two ways in which a subproblem gets a model of its own.

// Restriction is a subproblem that has only some of the items of a larger one.
type Restriction struct {
	Subproblem *Subproblem
	WholeIndex []int32 // by item: its number in the larger one
}

// Restrict returns the part with only the chosen widths, and with only the sources
// that can be drawn on. It takes p apart, which must have no booked rolls, and
// reports false if an open setting that lacks rolls has no place in it.
func (p *Subproblem) Restrict(widths []bool) (*Restriction, bool) {
	whole := p.Model
	m := *p.Model
	part := &Restriction{Subproblem: p}
	opens := p.Opens
	m.Items = nil
	for i, it := range whole.Items {
		if widths[it.Lead] {
			part.WholeIndex = append(part.WholeIndex, int32(i))
			lead, _ := slices.BinarySearch(part.WholeIndex, it.Lead)
			it.Lead = int32(lead)
			p.Demands[len(m.Items)] = p.Demands[i]
			m.Items = append(m.Items, it)
		}
	}
	p.Model = &m
	p.Demands = p.Demands[:len(m.Items)]
	p.Opens = nil
	m.arrange(p)
	for _, open := range opens {
		var class *SourceClass
		if !slices.ContainsFunc(open.Setting, func(lane method.Lane) bool { return !widths[lane.Item] }) {
			class = m.ClassOf(whole.Clusters[open.Class.Cluster].Machine, part.FromWhole(open.Setting))
		}
		if class != nil {
			open.Opening = &Opening{Index: len(p.Opens), Class: class, Setting: part.FromWhole(open.Setting)}
			p.Opens = append(p.Opens, open)
		} else if open.Rolls.Lo > 0 {
			return nil, false
		}
	}
	return part, true
}

// FromWhole renumbers lanes of the whole for the part.
func (p *Restriction) FromWhole(lanes method.Lanes) method.Lanes {
	lanes = slices.Clone(lanes)
	for k, lane := range lanes {
		at, _ := slices.BinarySearch(p.WholeIndex, lane.Item)
		lanes[k].Item = int32(at)
	}
	return lanes
}

// ToWhole renumbers lanes of the part for the whole.
func (p *Restriction) ToWhole(lanes method.Lanes) method.Lanes {
	lanes = slices.Clone(lanes)
	for k, lane := range lanes {
		lanes[k].Item = p.WholeIndex[lane.Item]
	}
	return lanes
}

// Pair is two lanes on one roll, of the same item or of two.
type Pair [2]int32

// Lanes returns the pair as lanes.
func (p Pair) Lanes() method.Lanes { return method.Lanes{}.Plus(p[0], 1).Plus(p[1], 1) }

// Bundle decides that so many pairs lie each on a roll of its own, and makes them a
// new last item: a bundle. The model must be a Unit one, with no open settings.
func (p *Subproblem) Bundle(pair Pair, count int) {
	m := *p.Model
	id := int32(len(p.Items))
	first := &m.Items[pair[0]]
	second := &m.Items[pair[1]]
	joint := &method.Item{Size: first.Size + second.Size, Yields: slices.Clone(first.Yields), Uses: slices.Clone(first.Uses)}
	for mount, yield := range second.Yields {
		joint.Yields[mount] = min(joint.Yields[mount], yield)
	}
	for _, part := range []*Item{first, second} {
		for mount, cost := range part.Costs {
			if joint.Costs == nil {
				joint.Costs = make([]float64, len(part.Costs))
			}
			joint.Costs[mount] += cost
		}
	}
	for k := range joint.Classes {
		joint.Classes[k] = max(first.Classes[k], second.Classes[k])
	}
	for machine, uses := range second.Uses {
		for k, use := range uses {
			if !method.Resources[k].PerWidth {
				joint.Uses[machine][k] += use
			}
		}
	}
	bundle := Item{Item: joint, Lead: id, UnitCost: first.UnitCost + second.UnitCost}
	p.SubsetRows = p.limitsAfterTie(pair, id, count)
	for _, i := range pair {
		bundle.Bundled = append(bundle.Bundled, m.Items[i].Bundled...)
		if m.Items[i].Bundled == nil {
			bundle.Bundled = append(bundle.Bundled, i)
		}
		p.remove(i, count)
	}
	slices.Sort(bundle.Bundled)
	if count > 1 {
		p.SubsetRows = append(p.SubsetRows, SubsetRow{Members: Pair{id, id}.Lanes(), Quorum: 1})
	}
	m.Items = append(slices.Clip(m.Items), bundle)
	p.Model = &m
	p.Demands = append(p.Demands, Demand{Need: count, Room: count})
	m.arrange(p)
}

// limitsAfterTie carries the limits over to a new bundle, where that is valid.
func (p *Subproblem) limitsAfterTie(pair Pair, bundle int32, count int) []SubsetRow {
	limits := slices.Clone(p.SubsetRows)
	inside := func(member method.Lane) bool { return member.Item == pair[0] || member.Item == pair[1] }
	for k, old := range p.SubsetRows {
		at := slices.IndexFunc(old.Members, inside)
		if at < 0 || old.Members[at].Count > 1 || slices.ContainsFunc(old.Members[at+1:], inside) {
			continue
		}
		renamed := old
		renamed.Members = slices.Clone(old.Members)
		renamed.Members[at].Item = bundle
		if p.Demands[old.Members[at].Item].Room == count {
			limits[k] = renamed // the bundle has taken all of the item
		} else if old.Most == 0 {
			limits = append(limits, renamed)
		}
	}
	return limits
}
