package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file writes the rows of the restricted master.

// addDemandRows adds each item's row and each width's finishing row.
func (r *restricted) addDemandRows() {
	p := r.p
	for i, demand := range p.Demands {
		item := &p.Items[i]
		need := float64(demand.Need)
		yield := float64(item.MostYield)
		switch {
		case demand.Room == 0:
			r.row.Item[i] = noRow
		case p.CountsSettings:
			r.row.Item[i] = r.addRow(rowSpec{lower: need, upper: need, scale: float64(demand.Room), unit: yield, tight: true})
		case p.Covering:
			r.row.Item[i] = r.addAtLeast(need, r.wasTight.Item[i] || item.Bundled != nil)
		default:
			r.row.Item[i] = r.addRow(rowSpec{lower: need, upper: need, scale: yield, unit: yield, tight: true})
		}

		r.row.Finish[i] = noRow
		divisible := demand.Room > 1 || item.Shared() // if not, the item's own row says as much
		if r.formulation.finishing && p.NeedsSetting[i] && divisible {
			r.row.Finish[i] = r.addAtLeast(1, r.wasTight.Finish[i])
		}
	}
}

// addRollRows adds the rows of the totals.
func (r *restricted) addRollRows(scale float64) {
	p := r.p
	unreachable := p.Fillable + 1 // the LP can fill a part of one more roll than a solution can
	for total, rolls := range p.Rolls {
		impliedHi := unreachable
		switch {
		case rolls.Hi == 0:
			impliedHi = 0 // no column draws on it
		case total != method.AllRolls:
			impliedHi = min(p.Rolls[method.AllRolls].Hi, unreachable) + p.UnsourcedRolls
		}
		r.row.Rolls[total] = r.addRange(rolls, impliedHi, scale, r.wasTight.Rolls[total])
	}
}

// addSettingRows adds the rows that count new settings: by machine, and by run length.
func (r *restricted) addSettingRows() {
	for m, count := range r.p.Settings {
		r.row.Settings[m] = r.addRange(count.Range, method.Unlimited, 1, r.wasTight.Settings[m])
	}
	for k, count := range r.p.RunCounts {
		r.row.RunCount[k] = r.addRange(count.Range, method.Unlimited, 1, r.wasTight.RunCount[k])
	}
}

// addBranchingRows adds the rows of the open settings, the subset rows and the source bounds.
func (r *restricted) addBranchingRows() {
	p := r.p
	for k, open := range p.Opens {
		impliedHi := method.Unlimited
		if open.Rolls.Hi == 0 {
			impliedHi = 0 // it gets no column
		}
		r.row.Open[k] = r.addRange(open.Rolls, impliedHi, 1, r.wasTight.Open[k])
	}
	for k, row := range p.SubsetRows {
		r.row.SubsetRow[k] = noRow
		if row.Most > 0 { // otherwise addColumn leaves out the columns that it counts
			r.row.SubsetRow[k] = r.addRange(model.Range{Hi: row.Most}, method.Unlimited, 1, r.wasTight.SubsetRow[k])
		}
	}
	for k, bound := range p.SourceBounds {
		r.row.SourceBound[k] = r.addRange(bound.Range, method.Unlimited, 1, r.wasTight.SourceBound[k])
	}
}

// addCutRows adds the cuts, except below a fixed run, where they cost more time than they save nodes.
func (r *restricted) addCutRows() {
	wanted := r.formulation.finishing && r.p.Undecided()
	for k, cut := range r.p.Cuts {
		r.row.Cut[k] = noRow
		if wanted && cut.Entries != nil {
			r.row.Cut[k] = r.addAtLeast(cut.Least, r.wasTight.Cut[k])
		}
	}
}

// rowSpec describes a row before scaling.
type rowSpec struct {
	lower, upper float64
	scale        float64 // what the row is divided by
	unit         float64 // what one lane, roll or setting adds to it
	tight        bool    // a hint that it binds
}

// addAtLeast adds an unscaled row that has only a lower bound.
func (r *restricted) addAtLeast(lower float64, tight bool) int32 {
	return r.addRow(rowSpec{lower: lower, upper: math.Inf(1), scale: 1, unit: 1, tight: tight})
}

// addRange adds a row for a count that other rows already keep within impliedHi. It
// leaves out each bound that says nothing more, and returns noRow if neither is left.
func (r *restricted) addRange(count model.Range, impliedHi int, scale float64, tight bool) int32 {
	spec := rowSpec{lower: math.Inf(-1), upper: math.Inf(1), scale: scale, unit: 1, tight: tight}
	if count.Lo > 0 {
		spec.lower = float64(count.Lo)
	}
	if count.Hi < impliedHi {
		spec.upper = float64(count.Hi)
	} else if count.Lo == 0 {
		return noRow
	}
	return r.addRow(spec)
}

// addRow adds a row, and notes an artificial variable for it if it needs one.
func (r *restricted) addRow(spec rowSpec) int32 {
	row := r.lp.AddRow(spec.lower/spec.scale, spec.upper/spec.scale, spec.tight)
	r.rowScale = append(r.rowScale, spec.scale)
	if spec.lower > 0 {
		r.artificials = append(r.artificials, artificial{row: row, worth: spec.scale / spec.unit})
	}
	return row
}
