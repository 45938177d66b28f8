// Package tree is branch and price: it raises the bound until that meets the
// incumbent. How a node is divided is up to a Branching.
package tree

import (
	"container/heap"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
)

const (
	// mostMemory is the size, in bytes, beyond which a tree goes depth first.
	mostMemory = 60 << 20
	// The bytes of a node, and of each of its prices, items, columns, cuts and pooled settings.
	nodeBytes   = 900
	priceBytes  = 30
	itemBytes   = 60
	columnBytes = 100
	cutBytes    = 100
	entryBytes  = 48
	// overtime is how far one relaxation may run past the goal's limit. It grows with each that does.
	overtime = 500 * effort.Millisecond
	// retryShare is the share of their gap by which the cutoff must fall before parked nodes are tried again.
	retryShare = 0.1
)

// Branching is a way to divide nodes.
type Branching interface {
	// Branch returns nodes that together hold a solved node's solutions under the
	// cutoff, the most promising last, or nil if it knows no way.
	Branch(s *master.Solver, n *master.Node, cutoff float64) []*master.Node
}

// split is one way to divide a node. It returns nil if it does not apply.
type split = func(*master.Node) []*master.Node

func firstOf(n *master.Node, splits ...split) []*master.Node {
	for _, split := range splits {
		if children := split(n); children != nil {
			return children
		}
	}
	return nil
}

// Tree is a search that can be put down and taken up again. Its nodes together
// hold every solution under the cutoff.
type Tree struct {
	Params    *Params
	Branching Branching
	// BoundOnly marks a tree that can do without a pool. Its relaxations have the
	// finishing rows, and it deepens the nodes that it cannot divide.
	BoundOnly bool

	open     queue          // best bound first
	stack    []*master.Node // depth first, ahead of the queue
	parked   []*master.Node // cannot be divided
	parkedAt float64        // the cutoff below which they are tried again
	probe    *probe
	probed   map[*master.Node]*probe
	memory   int
	serial   int
	overtime int64
}

type queued struct {
	node   *master.Node
	rank   float64
	serial int
	memory int
}

type queue []queued

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	if q[i].rank != q[j].rank {
		return q[i].rank < q[j].rank
	}
	return q[i].serial > q[j].serial
}
func (q *queue) Push(x any) { *q = append(*q, x.(queued)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	(*q)[len(*q)-1], *q = queued{}, (*q)[:len(*q)-1]
	return last
}

// rank is a node's bound in whole steps; among equals the newest goes first.
func rank(n *master.Node) float64 {
	return math.Ceil((n.Bound - n.Subproblem.RoundingError) / n.Subproblem.Step)
}

// Push adds a node. Below a fixed run the search goes depth first.
func (t *Tree) Push(n *master.Node) {
	if !n.Subproblem.Undecided() || t.memory > mostMemory {
		t.stack = append(t.stack, n)
		return
	}
	memory := nodeBytes + priceBytes*len(n.Prices.All) + itemBytes*len(n.Subproblem.Items) + columnBytes*len(n.LP.Columns) + cutBytes*len(n.Subproblem.Cuts) + entryBytes*n.Pool.Len()
	t.serial = t.serial + 1
	t.memory = t.memory + memory
	heap.Push(&t.open, queued{n, rank(n), t.serial, memory})
}

func (t *Tree) pop() *master.Node {
	if last := len(t.stack) - 1; last >= 0 {
		n := t.stack[last]
		t.stack[last], t.stack = nil, t.stack[:last]
		return n
	}
	if len(t.open) == 0 {
		return nil
	}
	first := t.open[0]
	heap.Pop(&t.open)
	t.memory -= first.memory
	return first.node
}

// Bound returns the least cost of a solution under the cutoff: +Inf if there is none.
func (t *Tree) Bound(cutoff float64) float64 {
	least := math.Inf(1)
	if t.probe != nil {
		least = t.probe.node.Bound
	}
	for _, q := range t.open {
		least = min(least, q.node.Bound)
	}
	for _, nodes := range [][]*master.Node{t.stack, t.parked} {
		for _, n := range nodes {
			least = min(least, n.Bound)
		}
	}
	if least >= cutoff {
		return math.Inf(1)
	}
	return least
}

// park sets aside a node that cannot be divided. One that is all but closed is
// dropped: only the tolerances of the LP keep it open.
func (t *Tree) park(n *master.Node, cutoff float64) {
	if n.Bound >= cutoff-n.Subproblem.Tolerance {
		return
	}
	t.parked = append(t.parked, n)
	t.parkedAt = cutoff - retryShare*(cutoff-n.Bound)
}

// Idle reports whether there is nothing to do until the cutoff falls.
func (t *Tree) Idle(cutoff float64) bool {
	return len(t.open)+len(t.stack) == 0 && t.probe == nil && (len(t.parked) == 0 || t.BoundOnly || cutoff >= t.parkedAt)
}

// Blocked reports whether the tree cannot end in a proof until the cutoff falls.
func (t *Tree) Blocked(cutoff float64) bool { return len(t.parked) > 0 && cutoff >= t.parkedAt }

// Retry gives the parked nodes another try.
func (t *Tree) Retry() { t.parkedAt = math.Inf(1) }

// Grow works on the tree until the goal's work is spent or the tree is idle.
func (t *Tree) Grow(s *master.Solver, g *master.Goal) {
	if !t.BoundOnly && !t.Blocked(g.Cutoff) {
		for _, n := range t.parked {
			n.State = master.Fresh
			t.Push(n)
		}
		t.parked = nil
	}
	for !s.Meter.Past(g.Until) {
		if t.probe != nil {
			t.deepen(s, g)
			continue
		}
		n := t.pop()
		if n == nil {
			return
		}
		if n.Bound < g.Cutoff && (n.State != master.Fresh || t.relax(s, n, g)) {
			t.divide(s, n, g.Cutoff)
		}
	}
}

// relax solves a node, and reports whether it should be divided now.
func (t *Tree) relax(s *master.Solver, n *master.Node, g *master.Goal) bool {
	before := rank(n)
	if !s.Relax(n, g.Cutoff, master.Options{Exact: true, Finishing: t.BoundOnly, Until: g.Until + overtime + t.overtime}) {
		return false
	}
	g.TakeIncumbent(n)
	switch {
	case n.Bound >= g.Cutoff:
	case n.State == master.Interrupted || n.State == master.Fresh:
		n.State = master.Fresh
		t.overtime = 2*t.overtime + overtime
		t.Push(n)
	case rank(n) > before && len(t.stack) == 0 && n.Subproblem.Undecided():
		t.Push(n) // another node may now come first
	default:
		return true
	}
	return false
}

func (t *Tree) divide(s *master.Solver, n *master.Node, cutoff float64) {
	var children []*master.Node
	if n.State == master.Solved {
		children = t.Branching.Branch(s, n, cutoff)
	}
	if children == nil && !(t.BoundOnly && n.State == master.Solved && t.startProbe(s, n, cutoff)) {
		t.park(n, cutoff)
	}
	for _, child := range children {
		t.Push(child)
	}
}
