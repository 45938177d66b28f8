package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// splitPair is Ryan–Foster branching for items that are wanted more than once (da Silva and Schouery
// 2023). Either fewer than some number of rolls hold a pair of lanes, or at least that many do, and those
// pairs become a bundle. Bundling shrinks the problem, so this ends even if every such number is whole.
func (b *brancher) splitPair() []*master.Node {
	if !b.p.CanBundle() {
		return nil
	}
	pair, together := b.choosePair()
	if together == 0 {
		return nil
	}
	lanes := pair.Lanes()
	rolls := max(1, int(math.Ceil(together-model.WholeTolerance)))
	// Covering columns can hold a pair more often than it is wanted. With unit yields any source will do here.
	rolls = b.p.RunLimit(lanes, 0, rolls)

	holdsPair := model.SubsetRow{Members: lanes, Quorum: len(lanes), Most: rolls - 1}
	apart := b.node.Child(func(p *model.Subproblem) { p.SubsetRows = append(p.SubsetRows, holdsPair) })
	bundled := b.node.Child(func(p *model.Subproblem) { p.Bundle(pair, rolls) })
	bundled.StartFrom(b.columnsWithBundle(pair, &holdsPair))
	return []*master.Node{apart, bundled}
}

// columnsWithBundle returns the node's columns with the new bundle in place of the pair.
// Each that changes also stays in its old form, outside the basis.
func (b *brancher) columnsWithBundle(pair model.Pair, holdsPair *model.SubsetRow) []model.Column {
	bundle := int32(len(b.p.Items))
	columns := slices.Clone(b.node.LP.Columns)
	for k, old := range b.node.LP.Columns {
		if !holdsPair.Applies(old.Lanes) {
			continue
		}
		lanes := slices.Clone(old.Lanes).Plus(pair[0], -1).Plus(pair[1], -1).Plus(bundle, 1)
		columns[k].Setting = lanes
		columns[k].Lanes = lanes
		old.Basic = false
		columns = append(columns, old)
	}
	return columns
}

// choosePair returns the best pair that lies in a fractional column, and the rolls that
// hold it in the relaxation. Those are 0 if there is no such pair.
func (b *brancher) choosePair() (best model.Pair, rolls float64) {
	params := &b.params.Pairs
	bestMerit := 0.0
	for pair, use := range pairUses(b.node.LP.Columns) {
		if !use.inFractionalColumn {
			continue
		}
		size := b.p.Items[pair[0]].Size + b.p.Items[pair[1]].Size
		share := float64(size) / float64(b.p.MaxSize)
		fraction := model.Fraction(use.rolls)
		merit := params.TieBreak*share + math.Pow(share, params.WidthPower)*fraction*(1-fraction)
		// Ties go by the items, so that the order of the map does not matter.
		if cmp.Or(cmp.Compare(merit, bestMerit), slices.Compare(pair[:], best[:])) > 0 {
			best = pair
			rolls = use.rolls
			bestMerit = merit
		}
	}
	return best, rolls
}

// pairUse is how a relaxation uses a pair of lanes.
type pairUse struct {
	rolls              float64
	inFractionalColumn bool
}

func pairUses(columns []model.Column) map[model.Pair]pairUse {
	uses := map[model.Pair]pairUse{}
	for _, c := range columns {
		if c.Value < model.WholeTolerance {
			continue
		}
		fractional := model.Fraction(c.Value) > 0
		for k, first := range c.Lanes {
			for _, second := range c.Lanes[k:] {
				if first == second && first.Count == 1 {
					continue
				}
				pair := model.Pair{first.Item, second.Item}
				use := uses[pair]
				use.rolls += c.Value
				use.inFractionalColumn = use.inFractionalColumn || fractional
				uses[pair] = use
			}
		}
	}
	return uses
}
