package dive

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// ByRolls is the rounding for the formulation in which a column is one roll and settings are free.
// It fixes the whole rolls at once, and then single rolls, by
//
//	score = min(value, 1) + Noise·uniform(0, 1)
type ByRolls struct {
	Params *Params
}

// Strategy implements Rounding.
func (r ByRolls) Strategy(m *model.Model, _ *effort.Meter) Strategy {
	params := &r.Params.ByRolls
	return Strategy{
		Relaxation:    master.Options{Tolerance: params.Tolerance * m.RollWorth},
		Discrepancies: params.Discrepancies,
		Noise:         params.Noise,
		BatchShare:    params.BatchShare,
	}
}

func (r ByRolls) isLarge(items int) bool { return items > r.Params.ByRolls.ManyItems }

func (ByRolls) fixings(d *Dive, n *master.Node) []fixing {
	var fixings []fixing
	for k := range n.LP.Columns {
		column := &n.LP.Columns[k]
		if column.Value >= model.WholeTolerance {
			noise := d.Strategy.Noise * d.Solver.Meter.Random.Float64()
			fixings = append(fixings, fixing{column: column, rolls: 1, score: min(column.Value, 1) + noise})
		}
	}
	return fixings
}

// safeMove fixes all but one of each column's whole rolls. The rolls held back leave the last moves some choice.
func (ByRolls) safeMove(n *master.Node) move {
	var whole move
	for k := range n.LP.Columns {
		column := &n.LP.Columns[k]
		if rolls := int(column.Value+model.WholeTolerance) - 1; rolls > 0 {
			whole = append(whole, fixing{column: column, rolls: rolls})
		}
	}
	return whole
}
