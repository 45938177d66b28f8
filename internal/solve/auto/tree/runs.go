package tree

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

const (
	// poolLimit is the most settings that the tree enumerates.
	poolLimit = 150_000
	// A modest pool has at most modestSettings, and modestRuns with up to countedLengths of each setting.
	modestSettings = 3000
	modestRuns     = 6000
	countedLengths = 50
	// NarrowGap is a gap, in rolls, at which whole quantities decide the proof.
	NarrowGap = 0.15
	// Strong branching tries strongTrials quantities. It reckons that a search shrinks
	// exponentially, at strongSteepness, as its gap closes, and is content with a size of
	// strongEnough. After trials that fail it waits ever longer, up to longestWait nodes.
	strongTrials    = 4
	strongSteepness = 20
	strongEnough    = 0.2
	longestWait     = 64
	// A column is chosen by its value to this power, times the square of its rolls:
	// few settings can run long, so the long runs are soon used up.
	valueWeight = 0.7
	// unused is a column's value that counts as none.
	unused = 1e-9
)

// OnRuns is the branching where settings count: on the totals, then on whether a
// run or a setting is cut, and last on the rolls of the open settings.
type OnRuns struct {
	// SmallPoolsOnly takes on only pools that it can hope to search in seconds.
	SmallPoolsOnly bool

	wait, waited int // nodes between trials of strong branching
}

// Branch implements Branching.
func (b *OnRuns) Branch(s *master.Solver, n *master.Node, cutoff float64) []*master.Node {
	if children := splitRolls(n); children != nil {
		return children
	}
	if n.Subproblem.Undecided() {
		if children := splitSettings(n); children != nil {
			return children
		}
	}
	if children := splitLanes(n); children != nil {
		return children
	}
	if children := b.strongQuantity(s, n, cutoff); children != nil {
		return children
	}
	if n.Pool == nil {
		return b.pooled(s, n, cutoff)
	}
	return firstOf(n, splitColumn, splitOpenRun, splitDraw)
}

// pooled returns the node with a pool, or nil if that would be too large.
func (b *OnRuns) pooled(s *master.Solver, n *master.Node, cutoff float64) []*master.Node {
	child := n.Copy()
	gap := cutoff - s.Pricer.LagrangianBound(n.Subproblem, n.Prices)
	limit := poolLimit
	if b.SmallPoolsOnly {
		limit = modestSettings
	}
	child.Pool = s.Pricer.Enumerate(n.Subproblem, n.Prices, gap, limit)
	if child.Pool == nil {
		return nil
	}
	if b.SmallPoolsOnly && n.Subproblem.Uniform() && s.Pricer.FixByReducedCost(n.Subproblem, n.Prices, child.Pool, gap).Runs(countedLengths) > modestRuns {
		return nil
	}
	return []*master.Node{child}
}

// splitColumn branches on whether a run is cut or, if that does not say what it
// makes, on whether its setting is.
func splitColumn(n *master.Node) []*master.Node {
	var best *model.Column
	score := 0.0
	for k := range n.LP.Columns {
		if c := &n.LP.Columns[k]; c.Run > 0 && c.Value >= unused {
			if merit := math.Pow(min(c.Value, 1), valueWeight) * n.Subproblem.RollsOf(c) * n.Subproblem.RollsOf(c); merit > score {
				best = c
				score = merit
			}
		}
	}
	if best == nil {
		return nil
	}
	machine := n.Subproblem.MachineOf(best.Source)
	without := n.Copy()
	isOpen := n.Subproblem.OpenOf(machine, best.Setting) != nil
	if !isOpen && n.Subproblem.Definite(n.Subproblem.ClassOf(machine, best.Setting), best.Setting) {
		with := n.Child(func(p *model.Subproblem) { p.Fix(best, int(math.Round(n.Subproblem.RollsOf(best)))) })
		without.Pool = n.Pool.Without(n.Subproblem, machine, best.Setting, best.Run, best.Run)
		with.Pool = without.Pool
		return []*master.Node{without, with}
	}
	without.Pool = n.Pool.Without(n.Subproblem, machine, best.Setting, 0, model.Endless)
	if isOpen {
		return []*master.Node{without} // to set it up again gains nothing
	}
	return []*master.Node{without, opened(without, best)}
}

// strongQuantity branches on a quantity if that promises a smaller search. It does
// when the gap is narrow beside the worth of a lane. Otherwise it tries a few.
func (b *OnRuns) strongQuantity(s *master.Solver, n *master.Node, cutoff float64) []*master.Node {
	items := fractionalQuantities(n)
	gap := cutoff - n.Bound
	switch {
	case len(items) == 0:
		return nil
	case n.Subproblem.Undecided() && gap < NarrowGap*n.Subproblem.RollWorth:
		return splitQuantity(n, items[0])
	case !n.Subproblem.Undecided() && b.waited < b.wait:
		b.waited++
		return nil
	}
	var best []*master.Node
	smallest := 1.0
	for _, i := range items[:min(len(items), strongTrials)] {
		children := splitQuantity(n, i)
		size := 0.0
		for _, child := range children {
			if size < smallest && s.Relax(child, cutoff, master.Options{Exact: true}) {
				size += math.Exp(-strongSteepness * (child.Bound - n.Bound) / gap)
			}
		}
		if size < smallest {
			best = children
			smallest = size
		}
		if smallest < strongEnough {
			break
		}
	}
	b.waited = 0
	if best == nil {
		b.wait = min(longestWait, 2*b.wait+1)
	} else {
		b.wait = b.wait * 2 / 3
	}
	return best
}
