package tree

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file separates subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger 2008). Of
// three items with room for one lane each, only one roll can hold two or more:
//
//	Σ x[j] of the columns that hold at least two of them ≤ 1

// tripleWork is the work of looking at three items.
const tripleWork = 20

// triple is three such items, and the left-hand side of their cut in a relaxation.
type triple struct {
	items [3]int32
	rolls float64
}

func (t *triple) cut() model.SubsetRow {
	row := model.SubsetRow{Quorum: 2, Most: 1, IsCut: true}
	for _, item := range t.items {
		row.Members = append(row.Members, method.Lane{Item: item, Count: 1})
	}
	return row
}

// separateSubsetRows returns the node with violated cuts in place of those that no longer bind.
func (b *brancher) separateSubsetRows() []*master.Node {
	params := &b.params.SubsetRows
	n := b.node
	rowsInUse := 0
	for _, row := range b.p.SubsetRows {
		if len(row.Members) > 0 {
			rowsInUse++
		}
	}
	if n.CutRounds >= params.MaxRounds+n.Depth || rowsInUse > params.MaxRows+n.Depth {
		return nil
	}
	n.CutRounds++
	cuts := b.chooseCuts(b.violatedTriples())
	if len(cuts) == 0 {
		return nil
	}
	child := b.withCuts(func(p *model.Subproblem) {
		// The other rows must keep their places, so a dropped cut leaves a vacant row.
		vacant := model.SubsetRow{Quorum: 1, Most: method.Unlimited, IsCut: true}
		for k, row := range p.SubsetRows {
			if !row.IsCut || n.SubsetRowBinds(k) {
				continue
			}
			p.SubsetRows[k] = vacant
			if len(cuts) > 0 {
				p.SubsetRows[k] = cuts[0]
				cuts = cuts[1:]
			}
		}
		p.SubsetRows = append(p.SubsetRows, cuts...)
	})
	return []*master.Node{child}
}

// chooseCuts returns the cuts of the first triples, within the limits for one round.
func (b *brancher) chooseCuts(violated []triple) []model.SubsetRow {
	params := &b.params.SubsetRows
	var cuts []model.SubsetRow
	cutsOn := make([]int, len(b.p.Items))
	hasEnough := func(item int32) bool { return cutsOn[item] >= params.PerItem }
	for _, t := range violated {
		if len(cuts) == params.PerRound {
			break
		}
		if slices.ContainsFunc(t.items[:], hasEnough) {
			continue
		}
		cuts = append(cuts, t.cut())
		for _, item := range t.items {
			cutsOn[item]++
		}
	}
	return cuts
}

// violatedTriples returns the triples whose cut is violated, the most violated first. In such a triple
// each item shares a fractional column with both others, so only the first item's neighbours are tried.
func (b *brancher) violatedTriples() []triple {
	columns := b.node.LP.Columns
	holders := b.fractionalHolders()
	threshold := 1 + b.params.SubsetRows.MinViolation
	var violated []triple
	var neighbours []int32
	for first := range holders {
		neighbours = neighbours[:0]
		for _, k := range holders[first] {
			for _, lane := range columns[k].Lanes {
				if int(lane.Item) > first && holders[lane.Item] != nil {
					neighbours = append(neighbours, lane.Item)
				}
			}
		}
		slices.Sort(neighbours)
		neighbours = slices.Compact(neighbours)
		b.solver.Meter.Spend(tripleWork * len(neighbours) * len(neighbours))
		for k, second := range neighbours {
			for _, third := range neighbours[k+1:] {
				if rolls := valueInTwo(columns, holders[first], holders[second], holders[third]); rolls > threshold {
					violated = append(violated, triple{items: [3]int32{int32(first), second, third}, rolls: rolls})
				}
			}
		}
	}
	slices.SortStableFunc(violated, func(s, t triple) int { return cmp.Compare(t.rolls, s.rolls) })
	return violated
}

// fractionalHolders returns, for each item with room for one lane, the fractional columns that hold it.
func (b *brancher) fractionalHolders() [][]int32 {
	holders := make([][]int32, len(b.p.Items))
	for k, c := range b.node.LP.Columns {
		if model.Fraction(c.Value) == 0 {
			continue
		}
		for _, lane := range c.Lanes {
			if b.p.Demands[lane.Item].Room == 1 {
				holders[lane.Item] = append(holders[lane.Item], int32(k))
			}
		}
	}
	return holders
}

// valueInTwo adds up the values of the columns that stand in at least two of three lists.
func valueInTwo(columns []model.Column, first, second, third []int32) float64 {
	sum := 0.0
	for _, k := range first {
		if slices.Contains(second, k) || slices.Contains(third, k) {
			sum += columns[k].Value
		}
	}
	for _, k := range second {
		if slices.Contains(third, k) && !slices.Contains(first, k) {
			sum += columns[k].Value
		}
	}
	return sum
}
