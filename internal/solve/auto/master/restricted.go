package master

import (
	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// noRow stands for a row that the LP does not need.
const noRow = -1

// restricted is the restricted master problem: a subproblem's relaxation over the columns known
// so far. A column j is either one roll, or a setting with a run of rolls[j] rolls, which also pays
// for a change. Its variable is x[j] ≥ 0.
//
//	minimise      Σ (change cost + rolls[j]·roll cost)·x[j] + Σ change cost·idle − Σ value·surplus
//
//	item          Σ rolls[j]·lanes·yield·x[j] − Σ surplus = need     (≥ in a covering model)
//	finishing     Σ (1 if run j finishes the width, else ½)·x[j] ≥ 1
//	rolls         lo ≤ Σ rolls[j]·x[j] ≤ hi                          for each total
//	settings      lo ≤ Σ x[j] of runs + idle ≤ hi                    for each machine, and for all
//	run count     lo ≤ Σ x[j] of runs from some length on ≤ hi
//	open setting  lo ≤ Σ x[j] of its rolls ≤ hi
//	subset row    Σ x[j] of rolls that hold a quorum of its members ≤ most
//	source bound  lo ≤ Σ (rolls, or lanes of one item, on one source)·x[j] ≤ hi
//	cut           Σ (entry for what run j makes of one item)·x[j] ≥ least
//
// An item has one bounded surplus variable for each value that its surplus can earn. An idle
// variable, from 0 to 1, is the empty first setting of a machine that may stay unused. Each row
// with a positive lower bound has an artificial variable at a high cost, which keeps the LP feasible.
type restricted struct {
	params      *Params
	lp          lp.Solver
	p           *model.Subproblem
	formulation formulation

	row       pricing.ByRow[int32] // each row's index in the LP, or noRow
	wasTight  pricing.ByRow[bool]  // in the solution that it starts from
	rowScale  []float64            // by index in the LP: what the row is divided by
	costScale float64              // what the objective is divided by

	// The LP's variables are the artificial ones, the surpluses, the idle settings and the columns, in that order.
	artificials []artificial
	firstColumn int
	columns     []model.Column

	// The entries of the variable that is being written.
	entryRows   []int32
	entryValues []float64
}

// formulation is what may differ between two LPs of one subproblem.
type formulation struct {
	finishing bool    // it has the finishing rows and the cuts
	penalty   float64 // multiplies the cost of the artificial variables
}

// artificial is a variable that fills one row.
type artificial struct {
	row   int32
	worth float64 // the lanes, rolls or settings that a value of 1 stands for
}

func (r *restricted) rowCount() int { return len(r.rowScale) }

// reset writes the LP of a subproblem without any column. It takes the hints for a warm start from a solution.
func (r *restricted) reset(solver lp.Solver, p *model.Subproblem, form formulation, start *Solution) {
	r.lp = solver
	r.p = p
	r.formulation = form
	r.lp.Reset()
	r.columns = r.columns[:0]
	r.rowScale = r.rowScale[:0]
	r.artificials = r.artificials[:0]
	r.row.Reset(p)
	r.wasTight.Reset(p)
	r.wasTight.Copy(&start.tight)

	// The scales bring the cost and the entries of a typical column near 1.
	typicalRolls := 1.0
	if p.CountsSettings {
		typicalRolls = max(1, r.params.TypicalRunShare*float64(p.MostRolls))
	}
	r.costScale = form.penalty * max(p.ChangeCost+typicalRolls*p.RollWorth, p.Step)

	r.addDemandRows()
	r.addRollRows(typicalRolls)
	r.addSettingRows()
	r.addBranchingRows()
	r.addCutRows()

	r.addArtificials()
	surpluses := r.addSurpluses(start)
	idles := r.addIdleSettings()
	r.firstColumn = len(r.artificials) + surpluses + idles
}
