package tree

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// With more than fewStocks, one stock can stand in for another, so that its total is not worth a branch while settings are.
const fewStocks = 8

// coarseYield is the most units in a lane for which rounding an item's quantity to a whole unit does any good.
const coarseYield = 16

// splitRolls branches on the number of rolls, in all and then by any other total.
// Under a least engagement the number can matter even where its cost does not.
func splitRolls(n *master.Node) []*master.Node {
	if n.Subproblem.RollsSetTheCost() && (n.Subproblem.Covering || n.Subproblem.MinSize == 1) && len(n.Subproblem.Families) == 1 {
		return nil
	}
	if children := n.SplitRolls(method.AllRolls); children != nil || !n.Subproblem.Undecided() || (n.Subproblem.CountsSettings && len(n.Subproblem.Problem.Stocks) > fewStocks) {
		return children
	}
	return splitAnyTotal(n)
}

func splitAnyTotal(n *master.Node) []*master.Node {
	return n.SplitRolls(leastWhole(n.LP.Activity.Rolls))
}

// splitSettings branches on the number of settings, in all and then on a machine.
func splitSettings(n *master.Node) []*master.Node {
	values := n.LP.Activity.Settings
	k := n.Subproblem.AllSettings()
	if model.Fraction(values[k]) == 0 {
		k = leastWhole(values)
	}
	return n.Split(values[k], func(p *model.Subproblem) *model.Range { return &p.Settings[k].Range })
}

// leastWhole returns the index of the value that is furthest from a whole number.
func leastWhole(values []float64) int {
	worst := 0
	for k, value := range values {
		if model.Fraction(value) > model.Fraction(values[worst]) {
			worst = k
		}
	}
	return worst
}

// splitQuantity branches on the quantity of an item.
func splitQuantity(n *master.Node, i int32) []*master.Node {
	floor := n.Subproblem.Demands[i].Need + int(n.LP.Activity.Item[i])
	return []*master.Node{
		n.Child(func(p *model.Subproblem) { p.Demands[i].Room = floor }),
		n.Child(func(p *model.Subproblem) { p.Raise(i, floor+1) }),
	}
}

// fractionalQuantities returns the items whose quantity is not whole, the furthest from it first.
func fractionalQuantities(n *master.Node) []int32 {
	var items []int32
	surplus := n.LP.Activity.Item
	for i, units := range surplus {
		if model.Fraction(units) > 0 && n.Subproblem.Items[i].MostYield <= coarseYield {
			items = append(items, int32(i))
		}
	}
	slices.SortStableFunc(items, func(a, b int32) int { return cmp.Compare(model.Fraction(surplus[b]), model.Fraction(surplus[a])) })
	return items
}
