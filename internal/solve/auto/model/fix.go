package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// fixedRun is a run that has been decided. It links to those before it, so that a
// child subproblem shares its parent's.
type fixedRun struct {
	before    *fixedRun
	run       method.Run
	unsourced *Opening // set if its source is still open
}

// FixableRolls returns the most rolls, up to those wanted, that Fix can cut with a column's lanes.
func (p *Subproblem) FixableRolls(c *Column, wanted int) int {
	machine := p.MachineOf(c.Source)
	most := min(wanted, p.Available(c.Source))
	if open := p.OpenOf(machine, c.Setting); open != nil {
		if open.Optional && p.Settings[machine].allowed == 0 {
			return 0
		}
		return p.RunLimit(c.Lanes, c.Source, min(most, open.Rolls.Hi))
	}
	if p.CountsSettings {
		if p.settingsLeft(machine) <= 0 {
			return 0
		}
		if class := p.ClassOf(machine, c.Setting); p.Definite(class, c.Setting) {
			most = min(wanted, p.AvailableIn(class))
			return p.WholeRun(machine, p.RunLimit(c.Lanes, c.Source, most))
		}
	}
	return p.RunLimit(c.Lanes, c.Source, most)
}

// Fix decides to cut some rolls as a column says, no more than FixableRolls allows. A definite
// setting gets just those rolls, from any source of its class. Any other stays open.
func (p *Subproblem) Fix(c *Column, rolls int) {
	run := p.RunOf(c, rolls)
	p.fixed = &fixedRun{before: p.fixed, run: run}
	open := p.OpenOf(run.Machine, run.Setting)
	if open == nil && p.CountsSettings {
		class := p.ClassOf(run.Machine, run.Setting)
		if p.Definite(class, run.Setting) {
			p.fixDefinite(class, run)
			return
		}
		open = p.OpenSetting(run.Machine, run.Setting)
	}
	if open != nil {
		p.extend(open, rolls)
	}
	p.CutRolls(run)
}

// fixDefinite cuts all the rolls of a definite setting. If it fits several sources, it leaves them unsourced.
func (p *Subproblem) fixDefinite(class *SourceClass, run method.Run) {
	machine := &p.Problem.Machines[run.Machine]
	p.PayChange(run.Machine)
	p.countRun(run.Rolls / machine.RunMultiple)
	p.countOutputs(run)
	if len(class.Sources) == 1 {
		p.CutRolls(run)
		return
	}
	p.fixed.unsourced = p.addUnsourced(class, run.Lanes, run.Rolls)
	p.produce(run, machine.Totals)
}

// CutRolls takes a run's rolls into the cost, and off what remains. It does not pay for the setting.
func (p *Subproblem) CutRolls(run method.Run) {
	p.Cost += float64(run.Rolls) * p.RollCost(run.Source, run.Lanes)
	p.produce(run, p.Problem.Sources[run.Source].Totals)
}

// produce takes a run off the given totals, the subset rows and the demands.
func (p *Subproblem) produce(run method.Run, totals []int32) {
	for _, total := range totals {
		p.Rolls[total].spend(run.Rolls)
	}
	for k := range p.SubsetRows {
		if row := &p.SubsetRows[k]; row.Most != unlimited && row.Applies(run.Lanes) {
			row.Most = max(0, row.Most-run.Rolls)
		}
	}
	for _, lane := range run.Lanes {
		p.deliver(lane.Item, run.Rolls*int(lane.Count)*p.Yield(lane.Item, run.Source))
	}
}

// After returns what remains of a root once some merged runs are cut. A setting stays
// open if its run is not yet one that its machine allows. In a cluster that is not
// uniform it also stays open while it has room, as another coil may then share it.
func (p *Subproblem) After(runs method.Solution) *Subproblem { return p.after(runs, true) }

// Allows reports whether some merged runs pass no upper limit of a root. With many coils that is far quicker than After.
func (p *Subproblem) Allows(runs method.Solution) bool { return p.after(runs, false).WithinLimits() }

// after is After, but leaves new settings open only if more is to be cut.
func (p *Subproblem) after(runs method.Solution, goesOn bool) *Subproblem {
	rest := p.Clone()
	for _, run := range runs {
		rest.CutRolls(run)
	}
	if !p.CountsSettings {
		return rest
	}
	for _, sameSetting := range runs.BySetting() {
		first := &sameSetting[0]
		rolls := sameSetting.Rolls()
		if open := p.OpenOf(first.Machine, first.Setting); open != nil {
			rest.extend(&rest.Opens[open.Index], rolls)
			continue
		}
		rest.PayChange(first.Machine)
		mustGoOn := p.WholeRun(first.Machine, rolls) != rolls
		if goesOn && (mustGoOn || rest.mayGoOn(first)) {
			rest.extend(rest.addOpen(p.ClassOf(first.Machine, first.Setting), first.Setting), rolls)
		}
	}
	return rest
}

// mayGoOn reports whether a run's cluster is not uniform, and its setting has room for another roll.
func (p *Subproblem) mayGoOn(run *method.Run) bool {
	return !p.Clusters[p.ClusterOf(run.Source)].Uniform && !slices.ContainsFunc(run.Setting, p.lacksRoom)
}
