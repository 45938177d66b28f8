package auto

import (
	"container/heap"
	"math"
)

// treeMemory is the size, in bytes, beyond which a tree goes depth first.
const treeMemory = 60 << 20

// tree is a branch-and-price search that can be put down and taken up again.
// Its open nodes together hold every solution under the cutoff.
type tree struct {
	open     queue   // best bound first
	stack    []*node // depth first, ahead of the queue
	parked   []*node // cannot be divided
	parkedAt float64 // the cutoff below which they are tried again
	memory   int
	serial   int
	// totalsOnly marks a tree that seeks no proof, only the best bound that the
	// finishing rows and whole totals give.
	totalsOnly bool
	patience   int64 // extra work for one relaxation
}

type queued struct {
	*node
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
func (n *node) rank() float64 { return math.Ceil((n.bound - n.noise) / n.step) }

func (t *tree) push(n *node) {
	if (n.wholeRuns && n.fixed != nil) || t.memory > treeMemory {
		t.stack = append(t.stack, n)
		return
	}
	memory := 500 + 130*len(n.items) + 80*len(n.columns) + 40*len(n.list) + 60*len(n.rules)
	t.serial, t.memory = t.serial+1, t.memory+memory
	heap.Push(&t.open, queued{n, n.rank(), t.serial, memory})
}

func (t *tree) pop() *node {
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

// bound returns the least cost of a solution under the cutoff: +Inf if there is none.
func (t *tree) bound(cutoff float64) float64 {
	least := math.Inf(1)
	for _, q := range t.open {
		least = min(least, q.bound)
	}
	for _, nodes := range [][]*node{t.stack, t.parked} {
		for _, n := range nodes {
			least = min(least, n.bound)
		}
	}
	if least >= cutoff {
		return math.Inf(1)
	}
	return least
}

// park sets aside a node that cannot be divided. One that is all but closed is
// dropped: only the tolerances of the LP keep it open.
func (t *tree) park(n *node, cutoff float64) {
	if n.bound >= cutoff-n.tolerance {
		return
	}
	t.parked = append(t.parked, n)
	t.parkedAt = cutoff - (cutoff-n.bound)/10
}

// idle reports whether there is nothing to do until the cutoff falls.
func (t *tree) idle(cutoff float64) bool {
	return len(t.open)+len(t.stack) == 0 && (len(t.parked) == 0 || t.totalsOnly || cutoff >= t.parkedAt)
}

// grow works on the tree until the goal's work is spent or the tree is idle.
func (s *searcher) grow(t *tree, g *goal) {
	if len(t.open)+len(t.stack) == 0 && !t.idle(g.cutoff) {
		for _, n := range t.parked {
			n.state = fresh
			t.push(n)
		}
		t.parked = nil
	}
	for !s.past(g.until) {
		n := t.pop()
		if n == nil {
			return
		}
		if n.bound >= g.cutoff {
			continue
		}
		if n.state == fresh {
			rank := n.rank()
			if !s.relaxInTree(t, n, g) {
				continue
			}
			if n.cutShort {
				n.state, t.patience = fresh, 2*t.patience+500*millisecond
				t.push(n)
				return
			}
			if n.rank() > rank && len(t.stack) == 0 && n.fixed == nil {
				t.push(n) // another node may now come first
				continue
			}
		}
		children := s.divide(n, g.cutoff, t.totalsOnly)
		if children == nil {
			t.park(n, g.cutoff)
		}
		for _, child := range children {
			t.push(child)
		}
	}
}

func (s *searcher) relaxInTree(t *tree, n *node, g *goal) bool {
	if !s.relax(n, g.cutoff, rigour{exact: true, finishing: t.totalsOnly, until: g.until + 500*millisecond + t.patience}) {
		return false
	}
	g.harvest(n)
	return n.bound < g.cutoff
}
