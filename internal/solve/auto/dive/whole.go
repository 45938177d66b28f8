package dive

import (
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// WholeRolls rounds a solved node's relaxation down. It returns the whole rolls of its columns, as far as the items
// have room for them, and the subproblem that they leave. With many items that loses little, and a dive would take long.
//
// The relaxation has also chosen which surplus pays, so the needs that are left include that surplus.
func WholeRolls(n *master.Node) (runs method.Solution, rest *model.Subproblem) {
	sub := n.Subproblem
	rest = sub.Clone()
	runs = method.Solution{}
	for k := range n.LP.Columns {
		column := fitted(rest, &n.LP.Columns[k])
		rolls := int(column.Value*sub.RollsOf(&column) + model.WholeTolerance)
		rolls = min(rolls, rest.Available(column.Source))
		rolls = rest.RunLimit(column.Lanes, column.Source, rolls)
		rolls = sub.WholeRun(sub.MachineOf(column.Source), rolls)
		if rolls > 0 {
			run := rest.RunOf(&column, rolls)
			rest.CutRolls(run)
			runs = append(runs, run)
		}
	}
	for i, demand := range sub.Demands {
		planned := demand.Need + int(n.LP.Activity.Item[i])
		made := demand.Room - rest.Demands[i].Room
		rest.RaiseNeed(int32(i), min(planned-made, rest.Demands[i].Room))
	}
	return runs, rest
}
