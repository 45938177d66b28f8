package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// This file writes the variables of the restricted master. Each is some calls of addEntry
// and then one of addVariable, both in unscaled terms.

func (r *restricted) addArtificials() {
	unitCost := r.params.Artificials.Cost * r.formulation.penalty * r.p.CostScale()
	for _, a := range r.artificials {
		r.addEntry(a.row, r.rowScale[a.row])
		r.addVariable(unitCost*a.worth, math.Inf(1), false)
	}
}

// addSurpluses adds a variable for each tier of each item's surplus, scaled like its row, and returns
// their number. The tier in which the surplus of the starting solution ends is hinted as basic.
func (r *restricted) addSurpluses(start *Solution) (added int) {
	for i, row := range r.row.Item {
		surplus := 0.0
		if i < len(start.Activity.Item) {
			surplus = start.Activity.Item[i]
		}
		for count, value := range r.p.Surplus(i) {
			scale := r.rowScale[row]
			basic := surplus > model.WholeTolerance && surplus < float64(count)-model.WholeTolerance
			r.addEntry(row, -scale)
			r.addVariable(-value*scale, float64(count)/scale, basic)
			surplus -= float64(count)
			added++
		}
	}
	return added
}

// addIdleSettings adds a variable for each machine that may stay unused, and returns their number.
func (r *restricted) addIdleSettings() (added int) {
	for m, count := range r.p.Settings {
		if count.MayIdle {
			r.addSettingEntries(int32(m))
			r.addVariable(r.p.Problem.Machines[m].ChangeCost, 1, false)
			added++
		}
	}
	return added
}

// addColumn adds a column, unless a subset row forbids it. Prices.ReducedCost must agree with these entries.
func (r *restricted) addColumn(c model.Column) {
	p := r.p
	for k := range p.SubsetRows {
		if row := &p.SubsetRows[k]; row.Applies(c.Lanes) {
			if row.Most == 0 {
				r.clearEntries()
				return
			}
			r.addEntry(r.row.SubsetRow[k], 1)
		}
	}
	rolls := p.RollsOf(&c)
	for _, lane := range c.Lanes {
		unitsPerRoll := int(lane.Count) * p.Yield(lane.Item, c.Source)
		r.addEntry(r.row.Item[lane.Item], rolls*float64(unitsPerRoll))
	}
	for _, total := range p.TotalsOf(&c) {
		r.addEntry(r.row.Rolls[total], rolls)
	}
	if c.Open != nil {
		r.addEntry(r.row.Open[c.Open.Index], 1)
	}
	for k := range p.SourceBounds {
		r.addEntry(r.row.SourceBound[k], rolls*p.SourceBounds[k].Entry(&c))
	}
	cost := rolls * p.CostOf(&c)
	if c.Run > 0 {
		machine := p.MachineOf(c.Source)
		r.addRunEntries(&c)
		r.addSettingEntries(machine)
		cost += p.Problem.Machines[machine].ChangeCost
	}
	r.addVariable(cost, math.Inf(1), c.Basic)
	r.columns = append(r.columns, c)
}

// addRunEntries adds the entries that depend on a column's run length in no linear way.
func (r *restricted) addRunEntries(c *model.Column) {
	p := r.p
	demand := &p.WidthDemands[p.ClusterOf(c.Source)]
	for _, lane := range c.Setting {
		r.addEntry(r.row.Finish[lane.Item], demand.Finishing(lane, c.Run))
	}
	for _, lane := range c.Lanes {
		for _, k := range p.CutsOf(lane.Item) {
			if row := r.row.Cut[k]; row != noRow {
				r.addEntry(row, p.Cuts[k].Of(p.OutputOf(c, lane)))
			}
		}
	}
	for k, count := range p.RunCounts {
		if c.Run >= count.From {
			r.addEntry(r.row.RunCount[k], 1)
		}
	}
}

// addSettingEntries counts the next variable as a setting on a machine.
func (r *restricted) addSettingEntries(machine int32) {
	r.addEntry(r.row.Settings[machine], 1)
	if all := r.p.AllSettings(); all != int(machine) {
		r.addEntry(r.row.Settings[all], 1)
	}
}

// addEntry gives the next variable an entry in a row, if the LP has that row.
func (r *restricted) addEntry(row int32, value float64) {
	if row != noRow && value != 0 {
		r.entryRows = append(r.entryRows, row)
		r.entryValues = append(r.entryValues, value/r.rowScale[row])
	}
}

// addVariable adds a variable with the entries that have been given.
func (r *restricted) addVariable(cost, upper float64, basic bool) {
	r.lp.AddColumn(cost/r.costScale, upper, r.entryRows, r.entryValues, basic)
	r.clearEntries()
}

func (r *restricted) clearEntries() {
	r.entryRows = r.entryRows[:0]
	r.entryValues = r.entryValues[:0]
}
