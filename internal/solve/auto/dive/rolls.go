package dive

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// A dive by rolls solves its relaxations to rollTolerance of a roll. The rest are its Style.
const (
	rollTolerance     = 0.005
	rollDiscrepancies = 1
	rollNoise         = 0.2
	rollBulk          = 0.15
)

// ByRolls is the rounding where settings are free: the whole rolls at once, and then one at a time.
type ByRolls struct{ Params *Params }

// Strategy implements Rounding.
func (ByRolls) Strategy(m *model.Model, _ *effort.Meter) Strategy {
	return Strategy{Relaxation: master.Options{Tolerance: rollTolerance * m.RollWorth}, Discrepancies: rollDiscrepancies, Noise: rollNoise, Bulk: rollBulk}
}

func (ByRolls) crowded(items int) bool { return items > ManyItems }

func (ByRolls) steps(d *Dive, n *master.Node) (steps []step) {
	for k := range n.LP.Columns {
		if c := &n.LP.Columns[k]; c.Value >= model.WholeTolerance {
			steps = append(steps, step{c, 1, min(c.Value, 1) + d.Strategy.Noise*d.Solver.Meter.Random.Float64()})
		}
	}
	return steps
}

// sure cuts the whole rolls of each column but one, which gives the last moves their room.
func (ByRolls) sure(n *master.Node) (whole move) {
	for k := range n.LP.Columns {
		if rolls := int(n.LP.Columns[k].Value+model.WholeTolerance) - 1; rolls > 0 {
			whole = append(whole, step{Column: &n.LP.Columns[k], rolls: rolls})
		}
	}
	return whole
}
