package dive

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// fixing is the decision to cut some rolls as a column says.
type fixing struct {
	column *model.Column
	rolls  int
	score  float64 // the highest is tried first
}

// move is the fixings that are made between two relaxations.
type move []fixing

// moves returns the ways on from a solved node, in the order in which to try them: the rounding's safe move, ever
// smaller batches of the best fixings, and then each fixing alone.
func (d *Dive) moves(n *master.Node) []move {
	fixings := d.Rounding.fixings(d, n)
	fixings = slices.DeleteFunc(fixings, func(f fixing) bool { return d.isTabu(n.Subproblem, f) })
	slices.SortStableFunc(fixings, func(a, b fixing) int { return cmp.Compare(b.score, a.score) })

	var moves []move
	if safe := d.Rounding.safeMove(n); len(safe) > 0 {
		moves = append(moves, safe)
	}
	for size := d.batchSize(n, len(fixings)); size > 1; size /= d.Params.BatchShrink {
		moves = append(moves, fixings[:size])
	}
	for k := range fixings {
		moves = append(moves, fixings[k:k+1])
	}
	return moves
}

func (d *Dive) isTabu(sub *model.Subproblem, f fixing) bool {
	tabu := &d.Tabu
	sameLength := tabu.Rolls == 0 || f.rolls == tabu.Rolls
	return sameLength && sub.MachineOf(f.column.Source) == tabu.Machine && slices.Equal(f.column.Setting, tabu.Setting)
}

// batchSize returns how many of a node's fixings to make in its largest batch. That is a share of the new columns in
// the relaxation, each counted at its value.
func (d *Dive) batchSize(n *master.Node, fixings int) int {
	share := d.Strategy.BatchShare
	if d.Rounding.isLarge(n.Subproblem.LiveItems()) {
		share = d.Params.LargeBatchShare
	}
	columns := 0.0
	for _, c := range n.LP.Columns {
		if c.Open == nil {
			columns += c.Value
		}
	}
	return int(share * min(columns, float64(fixings)))
}

// childAfter returns the node that follows from a move, or nil if none of its fixings fits.
func (d *Dive) childAfter(n *master.Node, m move) *master.Node {
	anyFixed := false
	child := n.Child(func(sub *model.Subproblem) {
		for _, f := range m {
			if d.fix(sub, f) {
				anyFixed = true
			}
		}
	})
	if !anyFixed {
		return nil
	}
	return child
}

// fix cuts as many of a fixing's rolls as the subproblem has room for, and reports whether that is any.
func (d *Dive) fix(sub *model.Subproblem, f fixing) bool {
	column := fitted(sub, f.column)
	rolls := sub.FixableRolls(&column, f.rolls)
	if rolls <= 0 {
		return false
	}
	sub.Fix(&column, rolls)
	if d.Strategy.CloseSettings && column.Open == nil {
		opened := sub.OpenOf(sub.MachineOf(column.Source), column.Setting)
		if opened != nil && sub.Clusters[opened.Class.Cluster].Uniform {
			opened.Rolls.Hi = opened.Rolls.Lo
		}
	}
	return true
}

// fitted returns a copy of a column in which each lane goes to an item of its width that has room for it.
func fitted(sub *model.Subproblem, c *model.Column) model.Column {
	fit := *c
	if !sub.UnitYields {
		fit.Lanes = sub.Fit(c)
	}
	return fit
}
