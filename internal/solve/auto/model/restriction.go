package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Restriction is a subproblem that has only some of the items of a larger one, the
// whole. The neighbourhood search solves these, as their LPs have few rows.
type Restriction struct {
	Subproblem *Subproblem
	WholeIndex []int32 // by item: its index in the whole
}

// Restrict keeps only the chosen widths, marked by their lead items, and only the
// sources that still have rolls. It reuses p, which must have no bundles and no
// unsourced rolls. It reports false if an open setting that must still be cut has
// no place in the restriction.
func (p *Subproblem) Restrict(widths []bool) (*Restriction, bool) {
	whole := p.Model
	r := &Restriction{Subproblem: p}
	r.keepItems(widths)
	opens := p.Opens
	p.Opens = nil
	p.arrange(p)

	isLeftOut := func(lane method.Lane) bool { return !widths[lane.Item] }
	for _, open := range opens {
		var class *SourceClass
		if !slices.ContainsFunc(open.Setting, isLeftOut) {
			class = p.ClassOf(whole.Clusters[open.Class.Cluster].Machine, r.FromWhole(open.Setting))
		}
		if class != nil {
			open.Opening = &Opening{Index: len(p.Opens), Class: class, Setting: r.FromWhole(open.Setting)}
			p.Opens = append(p.Opens, open)
		} else if open.Rolls.Lo > 0 {
			return nil, false
		}
	}
	return r, true
}

// keepItems gives the subproblem a model of its own, with the items of the chosen widths.
func (r *Restriction) keepItems(widths []bool) {
	p := r.Subproblem
	m := *p.Model
	m.Items = nil
	for i, item := range p.Items {
		if widths[item.Lead] {
			r.WholeIndex = append(r.WholeIndex, int32(i))
			lead, _ := slices.BinarySearch(r.WholeIndex, item.Lead)
			item.Lead = int32(lead)
			p.Demands[len(m.Items)] = p.Demands[i]
			m.Items = append(m.Items, item)
		}
	}
	p.Model = &m
	p.Demands = p.Demands[:len(m.Items)]
}

// FromWhole renumbers lanes of the whole for the restriction.
func (r *Restriction) FromWhole(lanes method.Lanes) method.Lanes {
	lanes = slices.Clone(lanes)
	for k, lane := range lanes {
		at, _ := slices.BinarySearch(r.WholeIndex, lane.Item)
		lanes[k].Item = int32(at)
	}
	return lanes
}

// ToWhole renumbers lanes of the restriction for the whole.
func (r *Restriction) ToWhole(lanes method.Lanes) method.Lanes {
	lanes = slices.Clone(lanes)
	for k, lane := range lanes {
		lanes[k].Item = r.WholeIndex[lane.Item]
	}
	return lanes
}
