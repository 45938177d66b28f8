package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	noRow = -1
	// typicalRun is the share of all rolls that a run is taken to have, for scaling.
	typicalRun = 0.25
	// artificialCost is that of an artificial lane, roll or setting, in real ones.
	artificialCost = 8
)

// restricted is a subproblem's relaxation over the columns known so far:
//
//	minimise   Σ (change cost + rolls·roll cost)·column − Σ value·surplus
//
//	item       Σ rolls·lanes·yield·column − surplus = need
//	finishing  Σ (1 if the run finishes the width, else ½)·column ≥ 1
//	rolls      lo ≤ Σ rolls·column ≤ hi, for each total
//	settings   lo ≤ Σ runs + idle ≤ hi, for each machine and for all
//	open       lo ≤ Σ its columns ≤ hi
//	limit      Σ column, where the limit applies, ≤ most
//	length     lo ≤ Σ runs of some length or more ≤ hi
//	cut        Σ (entry of the part that it makes of an item)·column ≥ least
//	draw       lo ≤ Σ its rolls or lanes ≤ hi
//
// Each row that must be filled has an artificial variable at a high cost, which
// keeps the LP feasible.
type restricted struct {
	lp          lp.Solver
	p           *model.Subproblem
	formulation formulation

	row       pricing.ByRow[int32]
	hint      pricing.ByRow[bool]
	rowScale  []float64 // rows are divided by it
	costScale float64

	// The LP's variables are artificials, surpluses, idle settings and columns, in that order.
	artificials []artificial
	firstColumn int
	columns     []model.Column

	rows   []int32 // of the next variable
	values []float64
}

// formulation is what a relaxation may change about the LP.
type formulation struct {
	finishing bool    // it has the finishing rows
	penalty   float64 // multiplies the cost of the artificial variables
}

// artificial fills a row. One of it stands for so many lanes, rolls or settings.
type artificial struct {
	row   int32
	count float64
}

// state writes the LP without its columns, and takes hints on its basis from a solution.
func (r *restricted) state(solver lp.Solver, p *model.Subproblem, f formulation, start *Solution) {
	r.lp = solver
	r.p = p
	r.formulation = f
	r.lp.Reset()
	r.columns = r.columns[:0]
	r.rowScale = r.rowScale[:0]
	r.artificials = r.artificials[:0]
	r.row.Reset(p)
	r.hint.Reset(p)
	r.hint.Copy(&start.tight)
	run := 1.0
	if p.CountsSettings {
		run = max(1, typicalRun*float64(p.MostRolls))
	}
	r.costScale = f.penalty * max(p.ChangeCost+run*p.RollWorth, p.Step)
	r.addItemRows()
	r.addCountingRows(run)
	r.addCutRows()

	for _, a := range r.artificials {
		r.put(a.row, r.rowScale[a.row])
		r.addVariable(artificialCost*f.penalty*p.CostScale()*a.count, math.Inf(1), false)
	}
	r.firstColumn = len(r.artificials)
	for i, row := range r.row.Item {
		inside := 0.0
		if i < len(start.Activity.Item) {
			inside = start.Activity.Item[i]
		}
		for count, value := range p.Surplus(i) {
			r.put(row, -r.rowScale[row])
			basic := inside > model.WholeTolerance && inside < float64(count)-model.WholeTolerance
			r.firstColumn = 1 + r.addVariable(-value*r.rowScale[row], float64(count)/r.rowScale[row], basic)
			inside -= float64(count)
		}
	}
	for m, count := range p.Settings {
		if count.MayIdle {
			r.firstColumn = 1 + r.addVariable(r.putSetting(int32(m)), 1, false)
		}
	}
}

func (r *restricted) addItemRows() {
	p := r.p
	for i, want := range p.Demands {
		need := float64(want.Need)
		lane := float64(p.Items[i].MostYield)
		switch {
		case want.Room == 0:
			r.row.Item[i] = noRow
		case p.CountsSettings:
			r.row.Item[i] = r.addRow(need, need, float64(want.Room), lane, true)
		case p.Covering:
			r.row.Item[i] = r.addRow(need, math.Inf(1), 1, 1, r.hint.Item[i] || p.Items[i].Bundled != nil)
		default:
			r.row.Item[i] = r.addRow(need, need, lane, lane, true)
		}
		r.row.Finish[i] = noRow
		if r.formulation.finishing && p.NeedsSetting[i] && (want.Room > 1 || p.Items[i].Shared()) {
			r.row.Finish[i] = r.addRow(1, math.Inf(1), 1, 1, r.hint.Finish[i])
		}
	}
}

func (r *restricted) addCountingRows(run float64) {
	p := r.p
	beyond := p.Fillable + 1 // the LP can fill a part of one more roll
	for total, rolls := range p.Rolls {
		implied := beyond
		if total != method.AllRolls {
			implied = min(p.Rolls[method.AllRolls].Hi, beyond) + p.UnsourcedRolls
		}
		if rolls.Hi == 0 {
			implied = 0 // no column draws on it
		}
		r.row.Rolls[total] = r.addRange(rolls, implied, run, r.hint.Rolls[total])
	}
	for m, count := range p.Settings {
		r.row.Settings[m] = r.addRange(count.Range, method.Unlimited, 1, r.hint.Settings[m])
	}
	for k, limit := range p.RunCounts {
		r.row.RunCount[k] = r.addRange(limit.Range, method.Unlimited, 1, r.hint.RunCount[k])
	}
	for k, open := range p.Opens {
		implied := method.Unlimited
		if open.Rolls.Hi == 0 {
			implied = 0
		}
		r.row.Open[k] = r.addRange(open.Rolls, implied, 1, r.hint.Open[k])
	}
	for k, limit := range p.SubsetRows {
		r.row.SubsetRow[k] = noRow
		if limit.Most > 0 { // else it bars the columns
			r.row.SubsetRow[k] = r.addRange(model.Range{Hi: limit.Most}, method.Unlimited, 1, r.hint.SubsetRow[k])
		}
	}
	for k, draw := range p.SourceBounds {
		r.row.SourceBound[k] = r.addRange(draw.Range, method.Unlimited, 1, r.hint.SourceBound[k])
	}
}

// addCutRows leaves them out below a fixed run, where they cost more time than they save nodes.
func (r *restricted) addCutRows() {
	for k, cut := range r.p.Cuts {
		r.row.Cut[k] = noRow
		if r.formulation.finishing && cut.Entries != nil && r.p.Undecided() {
			r.row.Cut[k] = r.addRow(cut.Least, math.Inf(1), 1, 1, r.hint.Cut[k])
		}
	}
}

// addRange adds a row, unless it has no lower bound and its upper one is implied.
func (r *restricted) addRange(within model.Range, implied int, scale float64, tight bool) int32 {
	lower := math.Inf(-1)
	upper := math.Inf(1)
	if within.Lo > 0 {
		lower = float64(within.Lo)
	}
	if within.Hi < implied {
		upper = float64(within.Hi)
	} else if within.Lo == 0 {
		return noRow
	}
	return r.addRow(lower, upper, scale, 1, tight)
}

// addRow adds a row in which one lane, roll or setting counts as unit.
func (r *restricted) addRow(lower, upper, scale, unit float64, tight bool) int32 {
	row := r.lp.AddRow(lower/scale, upper/scale, tight)
	r.rowScale = append(r.rowScale, scale)
	if lower > 0 {
		r.artificials = append(r.artificials, artificial{row, scale / unit})
	}
	return row
}

// put gives the next variable an entry in a row, if the row exists.
func (r *restricted) put(row int32, value float64) {
	if row != noRow && value != 0 {
		r.rows = append(r.rows, row)
		r.values = append(r.values, value/r.rowScale[row])
	}
}

// putSetting makes the next variable a setting on a machine, and returns the cost of that.
func (r *restricted) putSetting(machine int32) float64 {
	r.put(r.row.Settings[machine], 1)
	if all := r.p.AllSettings(); all != int(machine) {
		r.put(r.row.Settings[all], 1)
	}
	return r.p.Problem.Machines[machine].ChangeCost
}

func (r *restricted) addVariable(cost, upper float64, basic bool) int {
	index := r.lp.AddColumn(cost/r.costScale, upper, r.rows, r.values, basic)
	r.rows = r.rows[:0]
	r.values = r.values[:0]
	return index
}

// add adds a column, unless a limit bars it.
func (r *restricted) add(c model.Column) {
	p := r.p
	rolls := r.p.RollsOf(&c)
	for k := range p.SubsetRows {
		if limit := &p.SubsetRows[k]; limit.Applies(c.Lanes) {
			if limit.Most == 0 {
				r.rows = r.rows[:0]
				r.values = r.values[:0]
				return
			}
			r.put(r.row.SubsetRow[k], 1)
		}
	}
	for _, lane := range c.Lanes {
		r.put(r.row.Item[lane.Item], rolls*float64(int(lane.Count)*p.Yield(lane.Item, c.Source)))
	}
	for _, total := range p.TotalsOf(&c) {
		r.put(r.row.Rolls[total], rolls)
	}
	cost := rolls * p.CostOf(&c)
	if c.Open != nil {
		r.put(r.row.Open[c.Open.Index], 1)
	}
	for k := range p.SourceBounds {
		r.put(r.row.SourceBound[k], rolls*p.SourceBounds[k].Entry(&c))
	}
	if c.Run > 0 {
		view := &p.WidthDemands[p.ClusterOf(c.Source)]
		for _, lane := range c.Setting {
			r.put(r.row.Finish[lane.Item], view.Finishing(lane, c.Run))
		}
		for _, lane := range c.Lanes {
			for _, k := range p.CutsOf(lane.Item) {
				if row := r.row.Cut[k]; row != noRow {
					r.put(row, p.Cuts[k].Of(p.OutputOf(&c, lane)))
				}
			}
		}
		for k, limit := range p.RunCounts {
			if c.Run >= limit.From {
				r.put(r.row.RunCount[k], 1)
			}
		}
		cost += r.putSetting(p.MachineOf(c.Source))
	}
	r.addVariable(cost, math.Inf(1), c.Basic)
	r.columns = append(r.columns, c)
}
