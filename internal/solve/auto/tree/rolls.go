package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Wide pairs decide the most: a pair's merit goes with its share of the deckle to
// the power pairWidth. One on a whole number of rolls has only wholePair of that share.
const (
	pairWidth = 10
	wholePair = 1e-9
)

// OnRolls is the branching where settings are free: on the totals and quantities,
// then by cutting planes and on pairs of lanes, and last on the rolls of one setting.
type OnRolls struct{}

// Branch implements Branching.
func (OnRolls) Branch(s *master.Solver, n *master.Node, _ float64) []*master.Node {
	if children := splitRolls(n); children != nil {
		return children
	}
	if children := splitLanes(n); children != nil {
		return children
	}
	if items := fractionalQuantities(n); items != nil {
		return splitQuantity(n, items[0])
	}
	if n.Subproblem.UnitYields && len(n.Subproblem.Opens) == 0 {
		if child := separate(s, n); child != nil {
			return []*master.Node{child}
		}
		if children := splitPair(n); children != nil {
			return children
		}
	}
	return firstOf(n, splitAnyTotal, splitDraw, openFractional)
}

// openFractional opens the setting of the least whole column, so that its rolls can be branched on.
func openFractional(n *master.Node) []*master.Node {
	var best *model.Column
	for k := range n.LP.Columns {
		if c := &n.LP.Columns[k]; c.Open == nil && model.Fraction(c.Value) > 0 && (best == nil || model.Fraction(c.Value) > model.Fraction(best.Value)) {
			best = c
		}
	}
	if best == nil {
		return nil
	}
	return []*master.Node{opened(n, best)}
}

// splitPair branches on how many rolls hold a pair of lanes: fewer than some
// number, or at least that many, which are then tied into a bundle (da Silva and
// Schouery 2023). Tying shrinks the problem, so this ends even when every such
// number is whole in the relaxation.
func splitPair(n *master.Node) []*master.Node {
	pair, together := choosePair(n)
	if together == 0 {
		return nil
	}
	lanes := pair.Lanes()
	// Covering columns can hold a pair more often than it is wanted.
	rolls := n.Subproblem.RunLimit(lanes, 0, max(1, int(math.Ceil(together-model.WholeTolerance))))
	apart := n.Child(func(p *model.Subproblem) {
		p.SubsetRows = append(p.SubsetRows, model.SubsetRow{Members: lanes, Quorum: len(lanes), Most: rolls - 1})
	})
	tied := n.Child(func(p *model.Subproblem) { p.Bundle(pair, rolls) })
	both := model.SubsetRow{Members: lanes, Quorum: len(lanes)}
	columns := slices.Clone(n.LP.Columns)
	for k, old := range n.LP.Columns {
		if both.Applies(old.Lanes) {
			bundled := slices.Clone(old.Lanes).Plus(pair[0], -1).Plus(pair[1], -1).Plus(int32(len(n.Subproblem.Items)), 1)
			columns[k].Setting = bundled
			columns[k].Lanes = bundled
			old.Basic = false
			columns = append(columns, old)
		}
	}
	tied.StartFrom(columns)
	return []*master.Node{apart, tied}
}

// choosePair returns a pair from a fractional column, and the rolls that hold it; or 0.
func choosePair(n *master.Node) (best model.Pair, rolls float64) {
	together := map[model.Pair]float64{}
	fractional := map[model.Pair]bool{}
	for _, c := range n.LP.Columns {
		if c.Value < model.WholeTolerance {
			continue
		}
		for a, first := range c.Lanes {
			for _, second := range c.Lanes[a:] {
				if pair := (model.Pair{first.Item, second.Item}); first != second || first.Count > 1 {
					together[pair] += c.Value
					fractional[pair] = fractional[pair] || model.Fraction(c.Value) > 0
				}
			}
		}
	}
	score := 0.0
	for pair, count := range together {
		if !fractional[pair] {
			continue
		}
		share := float64(n.Subproblem.Size(method.Lanes{{Item: pair[0], Count: 1}, {Item: pair[1], Count: 1}})) / float64(n.Subproblem.MaxSize)
		f := model.Fraction(count)
		if merit := wholePair*share + math.Pow(share, pairWidth)*f*(1-f); cmp.Or(cmp.Compare(merit, score), slices.Compare(pair[:], best[:])) > 0 {
			best = pair
			rolls = count
			score = merit
		}
	}
	return best, rolls
}
