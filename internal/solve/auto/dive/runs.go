package dive

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// ByRuns is the rounding for the formulation in which a column is a setting with its run length.
// It fixes one run at a time, and prefers those that are long and finish their items:
//
//	score = min(value, 1) · rolls^LengthExponent · FinishingBonus^(items finished) · exp(Noise·normal(0, 1))
type ByRuns struct {
	Params *Params
}

// Strategy implements Rounding.
func (r ByRuns) Strategy(m *model.Model, meter *effort.Meter) Strategy {
	params := &r.Params.ByRuns
	breadth := params.RangedDemand
	if m.ExactDemand {
		breadth = params.ExactDemand
	}
	settingWorth := max(m.SettingWorth, params.MinSettingWorth*m.RollWorth)
	mayOpenSettings := !m.UnitYields
	return Strategy{
		Relaxation:    master.Options{Tolerance: params.Tolerance * settingWorth, PoolLimit: breadth.PoolLimit},
		Discrepancies: breadth.Discrepancies,
		Noise:         params.Noise,
		CloseSettings: mayOpenSettings && meter.Random.Float64() < params.CloseChance,
	}
}

func (r ByRuns) isLarge(items int) bool { return items > r.Params.ByRuns.ManyItems }

func (ByRuns) safeMove(*master.Node) move { return nil }

func (r ByRuns) fixings(d *Dive, n *master.Node) []fixing {
	sub := n.Subproblem
	var fixings []fixing
	for k := range n.LP.Columns {
		column := &n.LP.Columns[k]
		if column.Value < model.WholeTolerance || column.Lanes == nil {
			continue
		}
		lengthFactor := math.Pow(sub.RollsOf(column), r.Params.ByRuns.LengthExponent)
		noise := math.Exp(d.Strategy.Noise * d.Solver.Meter.Random.NormFloat64())
		score := min(column.Value, 1) * lengthFactor * noise
		if column.Open != nil { // single rolls of a setting that is already paid for
			rolls := max(1, int(column.Value+model.WholeTolerance))
			fixings = append(fixings, fixing{column: column, rolls: rolls, score: score})
		} else {
			fixings = r.appendNewRun(fixings, sub, column, score)
		}
	}
	return fixings
}

// appendNewRun adds the fixings for a column that starts a setting. It has two lengths worth trying: the column's
// own, and the rolls that the relaxation in fact cuts of it, which are that length times the column's value.
func (r ByRuns) appendNewRun(fixings []fixing, sub *model.Subproblem, column *model.Column, score float64) []fixing {
	params := &r.Params.ByRuns
	fit := fitted(sub, column)
	rolls := sub.RollsOf(column)
	ownLength := sub.FixableRolls(&fit, int(rolls+model.WholeTolerance))
	rules := &sub.Problem.Machines[sub.MachineOf(column.Source)]
	multiples := int(math.Round(column.Value * rolls / float64(rules.RunMultiple)))
	lpLength := sub.FixableRolls(&fit, max(rules.MinRun, multiples*rules.RunMultiple))
	if ownLength == 0 {
		return fixings
	}
	for _, lane := range fit.Lanes {
		need := sub.Demands[lane.Item].Need
		made := ownLength * int(lane.Count) * sub.Yield(lane.Item, column.Source)
		if need > 0 && made >= need {
			score *= params.FinishingBonus
		}
	}

	own := fixing{column: column, rolls: ownLength, score: score}
	if lpLength == ownLength {
		return append(fixings, own)
	}
	asInLP := fixing{column: column, rolls: lpLength, score: score}
	excessLoss := float64(ownLength-lpLength) * sub.RollWorth * params.ExcessRollLoss
	if excessLoss > sub.SettingWorth {
		own.score *= params.SecondChoice
	} else {
		asInLP.score *= params.SecondChoice
	}
	return append(fixings, own, asInLP)
}
