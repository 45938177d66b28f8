package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Open is a setting that has been paid for, while the relaxation still chooses
// the sources of its rolls and the items of its lanes. This is how one setting
// runs on several coils, lengths or groups for a single change.
type Open struct {
	*Opening
	Rolls Range // still to be chosen
	cut   int
	// Optional marks the setting on the knives for as long as it may stay unused.
	Optional bool
}

// Opening is the part of an Open that does not change.
type Opening struct {
	Index   int
	Class   *SourceClass
	Setting method.Lanes
	// Costs is set instead of Setting for booked rolls, which have been taken off
	// the demands and lack only their source. It has their cost on each of the class's.
	Costs []float64
}

// Unsourced reports whether only the sources are open.
func (o *Opening) Unsourced() bool { return o.Setting == nil }

// SourceBound limits the rolls of one source in an open setting or, unless Item is Any,
// the lanes of one item on those rolls. If Open is Any, it counts all of the source's rolls.
type SourceBound struct {
	Open         int
	Source, Item int32
	Range
}

// Any stands for every item, or every setting.
const Any = -1

// Covers reports whether the draw counts rolls of a source, in an open setting or in none.
func (d *SourceBound) Covers(open *Opening, source int32) bool {
	return d.Source == source && (d.Open == Any || (open != nil && open.Index == d.Open))
}

// Entry returns what one roll of a column adds to the draw.
func (d *SourceBound) Entry(c *Column) float64 {
	switch {
	case !d.Covers(c.Open, c.Source):
		return 0
	case d.Item == Any:
		return 1
	}
	return float64(c.Lanes.Count(d.Item))
}

func (p *Subproblem) open(class *SourceClass, setting method.Lanes) *Open {
	p.Opens = append(p.Opens, Open{Opening: &Opening{Index: len(p.Opens), Class: class, Setting: setting}, Rolls: Range{0, unlimited}})
	return &p.Opens[len(p.Opens)-1]
}

// OpenOf returns the open that a setting has on a machine, or nil.
func (p *Subproblem) OpenOf(machine int32, setting method.Lanes) *Open {
	for k := range p.Opens {
		if open := &p.Opens[k]; p.machineOfOpen(open) == machine && slices.Equal(open.Setting, setting) {
			return open
		}
	}
	return nil
}

func (p *Subproblem) machineOfOpen(open *Open) int32 { return p.Clusters[open.Class.Cluster].Machine }

// OpenSetting opens a setting. Where settings count it pays for it, and it must then be cut.
func (p *Subproblem) OpenSetting(machine int32, setting method.Lanes) *Open {
	open := p.open(p.ClassOf(machine, setting), setting)
	if p.CountsSettings {
		p.PayChange(machine)
		p.countOpened()
		p.countOpenParts(setting)
		open.Rolls.Lo = p.Problem.Machines[machine].MinRun
	}
	return open
}

// PayChange takes one change on a machine into the cost and the counts.
func (p *Subproblem) PayChange(machine int32) {
	p.Cost += p.Problem.Machines[machine].ChangeCost
	p.Settings[machine].spend(1)
	p.Settings[machine].MayIdle = false
	if all := p.AllSettings(); all != int(machine) {
		p.Settings[all].spend(1)
	}
	p.count(machine)
}

// count takes one setting off a machine's max_settings.
func (p *Subproblem) count(machine int32) {
	if s := &p.Settings[machine]; s.allowed != unlimited {
		s.allowed--
		s.Hi = min(s.Hi, s.allowed)
	}
}

// Require decides that an open setting gets at least so many more rolls.
func (p *Subproblem) Require(open *Open, rolls int) {
	if open.Optional {
		open.Optional = false
		p.count(p.machineOfOpen(open))
	}
	open.Rolls.Lo = max(open.Rolls.Lo, p.RunAbove(open, rolls))
}

// RunAbove returns the fewest further rolls, from the given number on, with which an open setting may end.
func (p *Subproblem) RunAbove(open *Open, rolls int) int {
	machine := &p.Problem.Machines[p.machineOfOpen(open)]
	return max(machine.MinRun, method.CeilDiv(open.cut+rolls, machine.RunMultiple)*machine.RunMultiple) - open.cut
}

// RunBelow is RunAbove from the given number down. It is negative if there is none.
func (p *Subproblem) RunBelow(open *Open, rolls int) int {
	machine := &p.Problem.Machines[p.machineOfOpen(open)]
	if total := (open.cut + rolls) / machine.RunMultiple * machine.RunMultiple; total >= machine.MinRun {
		return total - open.cut
	}
	if open.Optional {
		return 0
	}
	return -1
}

// extend records that an open setting has had so many more rolls.
func (p *Subproblem) extend(open *Open, rolls int) {
	open.cut += rolls
	open.Rolls.spend(rolls)
	p.Require(open, 0)
}

// book adds rolls to those of a class that lack only their source.
func (p *Subproblem) book(class *SourceClass, lanes method.Lanes, rolls int) *Opening {
	var buffer [8]float64
	costs := buffer[:0]
	for _, source := range class.Sources {
		costs = append(costs, p.RollCost(source, lanes))
	}
	at := slices.IndexFunc(p.Opens, func(open Open) bool { return open.Class == class && slices.Equal(open.Costs, costs) })
	if at < 0 {
		open := p.open(class, nil)
		at = open.Index
		open.Costs = slices.Clone(costs)
		open.Rolls.Hi = 0
	}
	open := &p.Opens[at]
	open.Rolls.Lo = open.Rolls.Lo + rolls
	open.Rolls.Hi = open.Rolls.Hi + rolls
	return open.Opening
}

// CostOf returns the cost of one roll of a column.
func (m *Model) CostOf(c *Column) float64 {
	if c.Open != nil && c.Open.Unsourced() {
		return c.Open.Costs[slices.Index(c.Open.Class.Sources, c.Source)]
	}
	return m.RollCost(c.Source, c.Lanes)
}

// TotalsOf returns the totals that a column's rolls are still to be taken off.
func (m *Model) TotalsOf(c *Column) []int32 {
	if c.Open != nil && c.Open.Unsourced() {
		return m.Problem.Sources[c.Source].Supply
	}
	return m.Problem.Sources[c.Source].Totals
}
