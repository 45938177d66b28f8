package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// OnRolls is the branching where settings are free, and a column is one roll. It branches on the
// totals and the quantities, then adds cuts and branches on pairs of lanes, and last on the rolls of one setting.
type OnRolls struct{}

// Branch implements Branching.
func (OnRolls) Branch(s *master.Solver, params *Params, n *master.Node, cutoff float64) []*master.Node {
	b := newBrancher(s, params, n, cutoff)
	if children := firstOf(b.splitRolls, b.splitLanesOnSource, b.splitQuantity); children != nil {
		return children
	}
	// Cuts and pairs count each lane as one unit. They end once a setting is open, as its lanes cannot be bundled.
	if b.p.UnitYields && len(b.p.Opens) == 0 {
		if children := firstOf(b.separateSubsetRows, b.splitPair); children != nil {
			return children
		}
	}
	return firstOf(b.splitAnyTotal, b.splitOpenBySource, b.openFractional)
}

// openFractional opens the setting of the most fractional column, so that its rolls can be branched on.
func (b *brancher) openFractional() []*master.Node {
	var best *model.Column
	largest := 0.0
	for k := range b.node.LP.Columns {
		c := &b.node.LP.Columns[k]
		if fraction := model.Fraction(c.Value); c.Open == nil && fraction > largest {
			best = c
			largest = fraction
		}
	}
	if best == nil {
		return nil
	}
	return []*master.Node{withOpenSetting(b.node, best)}
}
