package model

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// fixed is a decided run, linked to those before it.
type fixed struct {
	before *fixed
	method.Run
	booked *Opening // set if its source is still open
}

// Shorten returns the most rolls, up to those wanted, that Fix can cut with a column's lanes.
func (p *Subproblem) Shorten(c *Column, wanted int) int {
	machine := p.MachineOf(c.Source)
	most := min(wanted, p.Available(c.Source))
	open := p.OpenOf(machine, c.Setting)
	switch {
	case open != nil && open.Optional && p.Settings[machine].allowed == 0:
		return 0
	case open != nil:
		most = min(most, open.Rolls.Hi)
	case !p.CountsSettings:
	case min(p.Settings[machine].Hi, p.Settings[p.AllSettings()].Hi) <= 0:
		return 0
	default:
		if class := p.ClassOf(machine, c.Setting); p.Definite(class, c.Setting) {
			return p.WholeRun(machine, p.RunLimit(c.Lanes, c.Source, min(wanted, p.AvailableIn(class))))
		}
	}
	return p.RunLimit(c.Lanes, c.Source, most)
}

// RunOf returns so many rolls of a column as a run.
func (m *Model) RunOf(c *Column, rolls int) method.Run {
	return method.Run{Setting: c.Setting, Lanes: c.Lanes, Machine: m.MachineOf(c.Source), Source: c.Source, Rolls: rolls}
}

// ColumnOf returns the column that stands for a run, hinted as basic.
func (m *Model) ColumnOf(run method.Run) Column {
	c := Column{Setting: run.Setting, Lanes: run.Lanes, Source: run.Source, Basic: true}
	if m.CountsSettings && m.GroupOf[run.Source] >= 0 {
		c.Run = max(1, int(math.Round(float64(run.Rolls)/m.RollsPerUnit[run.Source])))
	}
	return c
}

// WholeRun returns the longest run that a machine allows, up to so many rolls; or 0.
func (m *Model) WholeRun(machine int32, rolls int) int {
	rules := &m.Problem.Machines[machine]
	if rolls < rules.MinRun {
		return 0
	}
	return rolls - rolls%rules.RunMultiple
}

// RunLimit returns the most rolls of a source with these lanes that the items have room for, up to most.
func (p *Subproblem) RunLimit(lanes method.Lanes, source int32, most int) int {
	for _, lane := range lanes {
		most = min(most, p.Demands[lane.Item].Room/(int(lane.Count)*p.Yield(lane.Item, source)))
	}
	return most
}

// Fit returns a column's lanes with those that their item has no room for moved
// to others of the same width, as far as these have room. A covering column drops the rest.
func (p *Subproblem) Fit(c *Column) method.Lanes {
	if p.RunLimit(c.Lanes, c.Source, 1) == 1 || (p.UnitYields && !p.Covering) {
		return c.Lanes
	}
	source := &p.Problem.Sources[c.Source]
	lanes := method.Lanes{}
	place := func(i, count int32) int32 {
		if yield := p.Items[i].Yield(source); yield > 0 {
			if fits := int32(min(int(count), p.Demands[i].Room/yield-int(lanes.Count(i)))); fits > 0 {
				lanes = lanes.Plus(i, fits)
				count = count - fits
			}
		}
		return count
	}
	for _, lane := range c.Lanes {
		left := place(lane.Item, lane.Count)
		for _, needy := range []bool{true, false} {
			for _, peer := range p.Items[p.Items[lane.Item].Lead].SameWidth {
				if (p.Demands[peer].Need > 0) == needy {
					left = place(peer, left)
				}
			}
		}
		if left > 0 && !p.Covering {
			return c.Lanes
		}
	}
	return lanes
}

// Fix decides to cut some rolls, no more than Shorten allows, as a column says. A definite
// setting gets just those rolls, from any source of its class. Any other stays open.
func (p *Subproblem) Fix(c *Column, rolls int) {
	run := p.RunOf(c, rolls)
	p.fixed = &fixed{before: p.fixed, Run: run}
	open := p.OpenOf(run.Machine, run.Setting)
	if open == nil && p.CountsSettings {
		class := p.ClassOf(run.Machine, run.Setting)
		if p.Definite(class, run.Setting) {
			p.fixRun(class, run)
			return
		}
		open = p.OpenSetting(run.Machine, run.Setting)
	}
	if open != nil {
		p.extend(open, rolls)
	}
	p.Cut(run)
}

// fixRun cuts all the rolls of a definite setting. If they have a choice of sources, it books them.
func (p *Subproblem) fixRun(class *SourceClass, run method.Run) {
	rules := &p.Problem.Machines[run.Machine]
	p.PayChange(run.Machine)
	p.countRun(run.Rolls / rules.RunMultiple)
	p.countParts(run)
	if len(class.Sources) == 1 {
		p.Cut(run)
		return
	}
	p.fixed.booked = p.book(class, run.Lanes, run.Rolls)
	p.produce(run, rules.Totals)
}

// Cut takes a run's rolls into the cost, and off what remains. Its setting is not paid for.
func (p *Subproblem) Cut(run method.Run) {
	p.Cost += float64(run.Rolls) * p.RollCost(run.Source, run.Lanes)
	p.produce(run, p.Problem.Sources[run.Source].Totals)
}

func (p *Subproblem) produce(run method.Run, totals []int32) {
	for _, total := range totals {
		p.Rolls[total].spend(run.Rolls)
	}
	for k := range p.SubsetRows {
		if limit := &p.SubsetRows[k]; limit.Most != unlimited && limit.Applies(run.Lanes) {
			limit.Most = max(0, limit.Most-run.Rolls)
		}
	}
	for _, lane := range run.Lanes {
		p.deliver(lane.Item, run.Rolls*int(lane.Count)*p.Yield(lane.Item, run.Source))
	}
}

func (p *Subproblem) deliver(i int32, units int) {
	p.Raise(i, units)
	p.Demands[i].Need -= units
	p.Demands[i].Room -= units
}

// Raise lifts an item's need to at least so many units, and books the surplus that this sells.
func (p *Subproblem) Raise(i int32, units int) {
	want := &p.Demands[i]
	extra := units - want.Need
	if extra <= 0 {
		return
	}
	left := extra
	for count, value := range p.Surplus(int(i)) {
		count = min(count, left)
		p.Cost -= float64(count) * value
		left -= count
	}
	want.Need = units
	want.sold = want.sold + extra
}

// After returns what remains of a root once some merged runs are cut. Their settings
// stay open where they lack rolls, and on uneven lines where they have room for more.
func (p *Subproblem) After(runs method.Solution) *Subproblem {
	rest := p.Clone()
	for _, run := range runs {
		rest.Cut(run)
	}
	if !p.CountsSettings {
		return rest
	}
	for _, group := range runs.BySetting() {
		machine := group[0].Machine
		setting := group[0].Setting
		rolls := group.Rolls()
		if open := p.OpenOf(machine, setting); open != nil {
			rest.extend(&rest.Opens[open.Index], rolls)
			continue
		}
		rest.PayChange(machine)
		short := p.WholeRun(machine, rolls) != rolls
		if short || (!p.Clusters[p.ClusterOf(group[0].Source)].Uniform && !slices.ContainsFunc(setting, rest.lacksRoom)) {
			rest.extend(rest.open(p.ClassOf(machine, setting), setting), rolls)
		}
	}
	return rest
}

// lacksRoom reports whether the items of a width cannot take so many lanes more.
func (p *Subproblem) lacksRoom(lane method.Lane) bool {
	lanes := 0
	for _, i := range p.Items[lane.Item].SameWidth {
		lanes += p.Demands[i].Room / p.Items[i].LeastYield
	}
	return lanes < int(lane.Count)
}

// Adapt makes a column of an ancestor fit a tightened subproblem, and reports whether it could.
func (p *Subproblem) Adapt(c *Column) bool {
	if c.Open != nil && c.Open.Unsourced() {
		return p.Supply(c.Source) > 0
	}
	if p.Available(c.Source) == 0 {
		return false
	}
	if p.RunLimit(c.Lanes, c.Source, 1) == 0 {
		fitted := p.Fit(c)
		if len(fitted) == 0 || p.RunLimit(fitted, c.Source, 1) == 0 {
			return false
		}
		if p.Covering {
			c.Setting = fitted
			c.Lanes = fitted
			c.Basic = c.Basic && len(p.SubsetRows) == 0
			c.Open = nil
		} else if slices.ContainsFunc(c.Lanes, func(lane method.Lane) bool { return p.Demands[lane.Item].Room == 0 }) {
			c.Lanes = fitted
		}
	}
	if open := p.OpenOf(p.MachineOf(c.Source), c.Setting); open != nil {
		c.Open = open.Opening
		c.Run = 0
		return open.Rolls.Hi > 0
	}
	if c.Run > 0 {
		view := &p.WidthDemands[p.ClusterOf(c.Source)]
		c.Run = min(c.Run, view.RunLimit(c.Setting))
		return c.Run >= view.MinRun && (c.Basic || p.MayRun(c.Run))
	}
	return true
}
