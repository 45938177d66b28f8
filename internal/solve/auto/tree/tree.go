// Package tree is branch and price: it raises the bound until that meets the incumbent.
//
// A Tree chooses the next node, and a Branching divides it or adds cuts to it. There are three:
// OnRolls where settings are free, and OnRuns and OnCounts where they count. OnRuns needs a
// pool and can finish a proof. OnCounts needs none and serves to raise the bound.
package tree

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/master"
)

// Tree is a search that can be paused and resumed. Its nodes together hold every
// solution under the cutoff. It takes the best bound first, but goes depth first
// below a fixed run and when it is short of memory.
type Tree struct {
	Params    *Params
	Branching Branching
	// BoundOnly marks a tree that can do without a pool. Its relaxations have the finishing
	// rows, and it raises the bound of a node that it cannot divide by iterative deepening.
	BoundOnly bool

	queue queue
	stack []*master.Node // depth first, ahead of the queue

	// A node that can be neither closed nor divided is parked. Its bound still counts.
	parked     []*master.Node
	retryBelow float64 // the cutoff below which the parked nodes are tried again

	deepening  *deepening                  // the one in progress, or nil
	deepenings map[*master.Node]*deepening // all so far

	extraOvertime int64 // beyond Params.Overtime
}

// Push adds a node.
func (t *Tree) Push(n *master.Node) {
	if !n.Subproblem.Undecided() || t.queue.bytes > t.Params.MaxMemory {
		t.stack = append(t.stack, n)
		return
	}
	t.queue.push(n)
}

// pop removes the next node; it is nil if there is none.
func (t *Tree) pop() *master.Node {
	top := len(t.stack) - 1
	if top < 0 {
		return t.queue.pop()
	}
	n := t.stack[top]
	t.stack[top] = nil
	t.stack = t.stack[:top]
	return n
}

// Bound returns a lower bound on the cost of the solutions under the cutoff; +Inf if there is none.
func (t *Tree) Bound(cutoff float64) float64 {
	least := math.Inf(1)
	if t.deepening != nil {
		least = t.deepening.node.Bound
	}
	for _, waiting := range t.queue.heap {
		least = min(least, waiting.node.Bound)
	}
	for _, n := range t.stack {
		least = min(least, n.Bound)
	}
	for _, n := range t.parked {
		least = min(least, n.Bound)
	}
	if least >= cutoff {
		return math.Inf(1)
	}
	return least
}

// Idle reports whether there is nothing to do until the cutoff falls.
func (t *Tree) Idle(cutoff float64) bool {
	hasOpenNodes := len(t.queue.heap) > 0 || len(t.stack) > 0 || t.deepening != nil
	return !hasOpenNodes && !t.mayRetry(cutoff)
}

// Blocked reports whether parked nodes keep the tree from a proof until the cutoff falls.
func (t *Tree) Blocked(cutoff float64) bool { return len(t.parked) > 0 && cutoff >= t.retryBelow }

// Retry gives the parked nodes another try, whatever the cutoff.
func (t *Tree) Retry() { t.retryBelow = math.Inf(1) }

func (t *Tree) mayRetry(cutoff float64) bool {
	return !t.BoundOnly && len(t.parked) > 0 && !t.Blocked(cutoff)
}

// park sets aside a node that cannot be divided. One that is all but closed is
// dropped, as only the tolerances of the LP keep it open.
func (t *Tree) park(n *master.Node, cutoff float64) {
	if n.Bound >= cutoff-n.Subproblem.Tolerance {
		return
	}
	t.parked = append(t.parked, n)
	t.retryBelow = cutoff - t.Params.RetryShare*(cutoff-n.Bound)
}

// Grow works on the tree until the goal's work is spent or the tree is idle. It gives the
// goal each better solution that it finds.
func (t *Tree) Grow(s *master.Solver, g *master.Goal) {
	if t.mayRetry(g.Cutoff) {
		for _, n := range t.parked {
			n.State = master.Fresh
			t.Push(n)
		}
		t.parked = nil
	}
	for !s.Meter.Past(g.Until) {
		if t.deepening != nil {
			t.deepen(s, g)
			continue
		}
		n := t.pop()
		if n == nil {
			return
		}
		if n.Bound >= g.Cutoff {
			continue
		}
		if n.State != master.Fresh || t.relax(s, n, g) {
			t.divide(s, n, g.Cutoff)
		}
	}
}

// relax solves a node, and reports whether it should be divided now. If not, it
// has been pruned or put back.
func (t *Tree) relax(s *master.Solver, n *master.Node, g *master.Goal) bool {
	rankBefore := rank(n)
	overtime := t.Params.Overtime + t.extraOvertime
	if !s.Relax(n, g.Cutoff, master.Options{Exact: true, Finishing: t.BoundOnly, Until: g.Until + overtime}) {
		return false
	}
	g.TakeIncumbent(n)
	if n.Bound >= g.Cutoff {
		return false
	}
	if n.State == master.Interrupted || n.State == master.Fresh {
		// The work ran out. The node goes on later from its columns, with twice the overtime.
		n.State = master.Fresh
		t.extraOvertime += overtime
		t.Push(n)
		return false
	}
	bestFirst := len(t.stack) == 0 && n.Subproblem.Undecided()
	if bestFirst && rank(n) > rankBefore {
		t.Push(n) // another node may now come first
		return false
	}
	return true
}

// divide replaces a relaxed node by its children. Failing that, it deepens the node or parks it.
func (t *Tree) divide(s *master.Solver, n *master.Node, cutoff float64) {
	if n.State != master.Solved {
		t.park(n, cutoff)
		return
	}
	children := t.Branching.Branch(s, t.Params, n, cutoff)
	for _, child := range children {
		t.Push(child)
	}
	if children != nil {
		return
	}
	if !t.BoundOnly || !t.startDeepening(s, n, cutoff) {
		t.park(n, cutoff)
	}
}
