package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file repairs a column that a decision has left too large for what remains.
// A child's LP starts from its parent's columns, and repairing them saves pricing.

// Adapt makes a column of an ancestor fit a tightened subproblem, and reports whether it could.
func (p *Subproblem) Adapt(c *Column) bool {
	if c.isUnsourced() {
		return p.Supply(c.Source) > 0
	}
	if p.Available(c.Source) == 0 {
		return false
	}
	if !p.hasRoomForRoll(c.Lanes, c.Source) && !p.refit(c) {
		return false
	}
	if open := p.OpenOf(p.MachineOf(c.Source), c.Setting); open != nil {
		c.Open = open.Opening
		c.Run = 0
		return open.Rolls.Hi > 0
	}
	if c.Run > 0 {
		demand := &p.WidthDemands[p.ClusterOf(c.Source)]
		c.Run = min(c.Run, demand.RunLimit(c.Setting))
		return c.Run >= demand.MinRun && (c.Basic || p.MayRun(c.Run))
	}
	return true
}

// refit gives a column lanes that have room for a roll, and reports whether there are any.
func (p *Subproblem) refit(c *Column) bool {
	fitted := p.Fit(c)
	if len(fitted) == 0 || !p.hasRoomForRoll(fitted, c.Source) {
		return false
	}
	isFull := func(lane method.Lane) bool { return p.Demands[lane.Item].Room == 0 }
	switch {
	case p.Covering:
		c.Setting = fitted
		c.Lanes = fitted
		c.Basic = c.Basic && len(p.SubsetRows) == 0 // its entries in those may have changed
		c.Open = nil
	case slices.ContainsFunc(c.Lanes, isFull):
		c.Lanes = fitted
	}
	return true
}

// Fit returns a column's lanes, with those that their item has no room for moved to
// other items of the same width. If some find no room, a covering model drops them,
// and any other gets the column's lanes back unchanged.
func (p *Subproblem) Fit(c *Column) method.Lanes {
	cannotChange := p.UnitYields && !p.Covering
	if p.hasRoomForRoll(c.Lanes, c.Source) || cannotChange {
		return c.Lanes
	}
	source := &p.Problem.Sources[c.Source]
	fitted := method.Lanes{}
	// place gives an item as many of some lanes as it has room for, and returns the rest.
	place := func(i, count int32) int32 {
		yield := p.Items[i].Yield(source)
		if yield == 0 {
			return count
		}
		room := p.Demands[i].Room/yield - int(fitted.Count(i))
		if placed := int32(min(int(count), room)); placed > 0 {
			fitted = fitted.Plus(i, placed)
			count -= placed
		}
		return count
	}
	for _, lane := range c.Lanes {
		left := place(lane.Item, lane.Count)
		for _, inNeed := range []bool{true, false} { // the items that are not yet met come first
			for _, other := range p.Items[p.Items[lane.Item].Lead].SameWidth {
				if (p.Demands[other].Need > 0) == inNeed {
					left = place(other, left)
				}
			}
		}
		if left > 0 && !p.Covering {
			return c.Lanes
		}
	}
	return fitted
}
