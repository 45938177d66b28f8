package tree

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// A cutting plane must be violated by this much to be worth a row.
	leastViolation = 0.1
	// Each slows the pricing, so a node has at most mostRounds rounds and mostLimits
	// limits, beyond its depth. A round adds roundCuts, and itemCuts on one item.
	mostRounds = 10
	mostLimits = 80
	roundCuts  = 20
	itemCuts   = 2
	// tripleWork is the work of looking at three items.
	tripleWork = 20
)

// triple is three single lanes, and the rolls that hold two or more of them.
type triple struct {
	items [3]int32
	rolls float64
}

// separate returns the node with violated subset-row cuts added, or nil if it finds
// none. Of three lanes that are each wanted once, only one roll can hold two or more
// (Jepsen, Petersen, Spoorendonk and Pisinger 2008).
func separate(s *master.Solver, n *master.Node) *master.Node {
	active := 0
	for _, limit := range n.Subproblem.SubsetRows {
		active += min(1, len(limit.Members))
	}
	if n.CutRounds >= mostRounds+n.Depth || active > mostLimits+n.Depth {
		return nil
	}
	n.CutRounds++
	violated := violatedTriples(s, n)
	if len(violated) == 0 {
		return nil
	}
	child := n.Child(func(p *model.Subproblem) {
		var vacant []int // a cut that is dropped leaves its row to the next
		for k, limit := range p.SubsetRows {
			if limit.Implied && !n.SubsetRowBinds(k) {
				p.SubsetRows[k] = model.SubsetRow{Quorum: 1, Most: method.Unlimited, Implied: true}
				vacant = append(vacant, k)
			}
		}
		added := 0
		times := make([]int, len(p.Items))
		for _, t := range violated {
			if added == roundCuts || slices.ContainsFunc(t.items[:], func(i int32) bool { return times[i] >= itemCuts }) {
				continue
			}
			cut := model.SubsetRow{Quorum: 2, Most: 1, Implied: true}
			for _, i := range t.items {
				cut.Members = append(cut.Members, method.Lane{Item: i, Count: 1})
				times[i] = times[i] + 1
			}
			added++
			if added <= len(vacant) {
				p.SubsetRows[vacant[added-1]] = cut
			} else {
				p.SubsetRows = append(p.SubsetRows, cut)
			}
		}
	})
	child.Depth = n.Depth
	return child
}

// violatedTriples returns the most violated first.
func violatedTriples(s *master.Solver, n *master.Node) []triple {
	columns := n.LP.Columns
	// holders[i] are the fractional columns that hold the single lane of item i.
	holders := make([][]int32, len(n.Subproblem.Items))
	for k, c := range columns {
		for _, lane := range c.Lanes {
			if model.Fraction(c.Value) > 0 && n.Subproblem.Demands[lane.Item].Room == 1 {
				holders[lane.Item] = append(holders[lane.Item], int32(k))
			}
		}
	}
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
		s.Meter.Spend(tripleWork * len(neighbours) * len(neighbours))
		for a, second := range neighbours {
			for _, third := range neighbours[a+1:] {
				if rolls := heldTwice(columns, holders[first], holders[second], holders[third]); rolls > 1+leastViolation {
					violated = append(violated, triple{[3]int32{int32(first), second, third}, rolls})
				}
			}
		}
	}
	slices.SortStableFunc(violated, func(a, b triple) int { return cmp.Compare(b.rolls, a.rolls) })
	return violated
}

// heldTwice adds up the columns that stand in at least two of three lists.
func heldTwice(columns []model.Column, first, second, third []int32) float64 {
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
