package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// fractionalQuantities returns the items whose quantity is worth a branch, the most fractional first.
func (b *brancher) fractionalQuantities() []int32 {
	var items []int32
	surplus := b.node.LP.Activity.Item
	for i, units := range surplus {
		if model.Fraction(units) > 0 && b.p.Items[i].MostYield <= b.params.MaxYield {
			items = append(items, int32(i))
		}
	}
	slices.SortStableFunc(items, func(i, j int32) int {
		return cmp.Compare(model.Fraction(surplus[j]), model.Fraction(surplus[i]))
	})
	return items
}

// splitQuantity branches on the most fractional quantity.
func (b *brancher) splitQuantity() []*master.Node {
	items := b.fractionalQuantities()
	if len(items) == 0 {
		return nil
	}
	return b.splitQuantityOf(items[0])
}

// splitQuantityOf rounds the quantity of an item down and up.
func (b *brancher) splitQuantityOf(item int32) []*master.Node {
	floor := b.p.Demands[item].Need + int(b.node.LP.Activity.Item[item])
	down := b.node.Child(func(p *model.Subproblem) { p.Demands[item].Room = floor })
	up := b.node.Child(func(p *model.Subproblem) { p.RaiseNeed(item, floor+1) })
	return []*master.Node{down, up}
}

// backoff spaces out the trials of strong branching while they fail.
type backoff struct {
	pause   int // the nodes to skip between trials
	skipped int // since the last trial
}

// splitQuantityIfItPays branches on a quantity if that promises a smaller search. It does when
// the gap is narrow beside the worth of a roll. Otherwise strong branching decides.
func (b *brancher) splitQuantityIfItPays(trials *backoff) []*master.Node {
	items := b.fractionalQuantities()
	if len(items) == 0 {
		return nil
	}
	if b.p.Undecided() {
		if b.cutoff-b.node.Bound < b.params.NarrowGap*b.p.RollWorth {
			return b.splitQuantityOf(items[0])
		}
	} else if trials.skipped < trials.pause {
		trials.skipped++
		return nil
	}

	params := &b.params.Strong
	children := b.strongBranch(items[:min(len(items), params.Candidates)])
	trials.skipped = 0
	if children == nil {
		trials.pause = min(params.MaxPause, 2*trials.pause+1)
	} else {
		trials.pause = trials.pause * params.PauseKeptPercent / 100
	}
	return children
}

// strongBranch relaxes the children of each candidate item, and returns those that promise the
// smallest search. It returns nil if none promise a smaller one than the node itself.
func (b *brancher) strongBranch(candidates []int32) []*master.Node {
	params := &b.params.Strong
	gap := b.cutoff - b.node.Bound
	var best []*master.Node
	smallest := 1.0 // in searches of the node itself
	for _, item := range candidates {
		children := b.splitQuantityOf(item)
		size := 0.0
		for _, child := range children {
			if size < smallest && b.solver.Relax(child, b.cutoff, master.Options{Exact: true}) {
				size += math.Exp(-params.Steepness * (child.Bound - b.node.Bound) / gap)
			}
		}
		if size < smallest {
			best = children
			smallest = size
		}
		if smallest < params.GoodEnough {
			break
		}
	}
	return best
}
