package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Open is a setting that has been paid for, while the relaxation still chooses
// the sources of its rolls and the items of its lanes. This is how one setting
// runs on several coils, lengths or groups for a single change.
type Open struct {
	*Opening       // embedded, as it is one, with what has been decided since
	Rolls    Range // still to be chosen
	// Optional marks the setting on the knives for as long as it may stay unused.
	Optional bool
	rollsCut int // already chosen
}

// Opening is the part of an Open that does not change, so that columns can point to it.
type Opening struct {
	Index   int // into Subproblem.Opens
	Class   *SourceClass
	Setting method.Lanes
	// Costs is set instead of Setting for unsourced rolls. Their lanes have been taken
	// off the demands, and only their source is open. It has a roll's cost on each of
	// the class's sources.
	Costs []float64
}

// Unsourced reports whether only the sources are open.
func (o *Opening) Unsourced() bool { return o.Setting == nil }

// Any stands for every item, or every open setting.
const Any = -1

// SourceBound is a branching row on one source. It limits the rolls of that source
// or, unless Item is Any, the lanes of one item on those rolls.
type SourceBound struct {
	Open   int // the open setting whose rolls count, or Any for all of the source's rolls
	Source int32
	Item   int32
	Range  // embedded, as it is one
}

// Covers reports whether the row counts rolls of a source in an open setting, or with nil in none.
func (b *SourceBound) Covers(open *Opening, source int32) bool {
	return b.Source == source && (b.Open == Any || (open != nil && open.Index == b.Open))
}

// Entry returns the row's coefficient for one roll of a column.
func (b *SourceBound) Entry(c *Column) float64 {
	switch {
	case !b.Covers(c.Open, c.Source):
		return 0
	case b.Item == Any:
		return 1
	}
	return float64(c.Lanes.Count(b.Item))
}

// addOpen appends an open setting that may have any number of rolls. It pays nothing.
func (p *Subproblem) addOpen(class *SourceClass, setting method.Lanes) *Open {
	opening := &Opening{Index: len(p.Opens), Class: class, Setting: setting}
	p.Opens = append(p.Opens, Open{Opening: opening, Rolls: Range{Hi: unlimited}})
	return &p.Opens[opening.Index]
}

// OpenOf returns the Open of a setting on a machine, or nil.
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
	open := p.addOpen(p.ClassOf(machine, setting), setting)
	if p.CountsSettings {
		p.PayChange(machine)
		p.countOpenRun()
		p.countOpenOutputs(setting)
		open.Rolls.Lo = p.Problem.Machines[machine].MinRun
	}
	return open
}

// Require decides that an open setting is cut, on at least this many more rolls.
func (p *Subproblem) Require(open *Open, rolls int) {
	if open.Optional {
		open.Optional = false
		p.spendAllowance(p.machineOfOpen(open))
	}
	open.Rolls.Lo = max(open.Rolls.Lo, p.RunAbove(open, rolls))
}

// RunAbove rounds a number of further rolls up, to one with which an open setting's run may end.
func (p *Subproblem) RunAbove(open *Open, rolls int) int {
	machine := &p.Problem.Machines[p.machineOfOpen(open)]
	run := method.CeilDiv(open.rollsCut+rolls, machine.RunMultiple) * machine.RunMultiple
	return max(machine.MinRun, run) - open.rollsCut
}

// RunBelow is RunAbove, rounding down. It is negative if there is no such number.
func (p *Subproblem) RunBelow(open *Open, rolls int) int {
	machine := &p.Problem.Machines[p.machineOfOpen(open)]
	run := (open.rollsCut + rolls) / machine.RunMultiple * machine.RunMultiple
	switch {
	case run >= machine.MinRun:
		return run - open.rollsCut
	case open.Optional:
		return 0
	}
	return -1
}

// extend records that an open setting has had some more rolls.
func (p *Subproblem) extend(open *Open, rolls int) {
	open.rollsCut += rolls
	open.Rolls.spend(rolls)
	p.Require(open, 0)
}

// addUnsourced adds rolls that lack only their source. They join any others that
// have the same choice of sources at the same costs.
func (p *Subproblem) addUnsourced(class *SourceClass, lanes method.Lanes, rolls int) *Opening {
	var buffer [8]float64 // spares most classes an allocation
	costs := buffer[:0]
	for _, source := range class.Sources {
		costs = append(costs, p.RollCost(source, lanes))
	}
	at := slices.IndexFunc(p.Opens, func(open Open) bool { return open.Class == class && slices.Equal(open.Costs, costs) })
	if at < 0 {
		open := p.addOpen(class, nil)
		open.Costs = slices.Clone(costs)
		open.Rolls.Hi = 0
		at = open.Index
	}
	open := &p.Opens[at]
	open.Rolls.Lo += rolls
	open.Rolls.Hi += rolls
	return open.Opening
}
