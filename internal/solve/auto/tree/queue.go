package tree

import (
	"container/heap"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/master"
)

// The estimated memory of a node, in bytes.
const (
	nodeBytes      = 900
	bytesPerRow    = 30 // its price, its activity and whether it is tight
	bytesPerItem   = 60
	bytesPerColumn = 100
	bytesPerCut    = 100
	bytesPerEntry  = 48 // of its pool
)

// queue holds open nodes, the lowest rank first and among equals the newest.
type queue struct {
	heap   nodeHeap
	bytes  int // of all its nodes
	pushed int // the number of nodes so far
}

type queued struct {
	node   *master.Node
	rank   float64
	serial int
	bytes  int
}

// rank is a node's bound, rounded up to whole steps of cost. Nodes that can prove the same then
// tie, and taking the newest dives toward a solution.
func rank(n *master.Node) float64 {
	p := n.Subproblem
	return math.Ceil((n.Bound - p.RoundingError) / p.Step)
}

func estimateBytes(n *master.Node) int {
	return nodeBytes +
		bytesPerRow*len(n.Prices.Row.All) +
		bytesPerItem*len(n.Subproblem.Items) +
		bytesPerColumn*len(n.LP.Columns) +
		bytesPerCut*len(n.Subproblem.Cuts) +
		bytesPerEntry*n.Pool.Len()
}

func (q *queue) push(n *master.Node) {
	bytes := estimateBytes(n)
	q.pushed++
	q.bytes += bytes
	heap.Push(&q.heap, queued{node: n, rank: rank(n), serial: q.pushed, bytes: bytes})
}

// pop removes the first node; it is nil if there is none.
func (q *queue) pop() *master.Node {
	if len(q.heap) == 0 {
		return nil
	}
	first := q.heap[0]
	heap.Pop(&q.heap)
	q.bytes -= first.bytes
	return first.node
}

// nodeHeap implements heap.Interface.
type nodeHeap []queued

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }

func (h nodeHeap) Less(i, j int) bool {
	if h[i].rank != h[j].rank {
		return h[i].rank < h[j].rank
	}
	return h[i].serial > h[j].serial
}

func (h *nodeHeap) Push(x any) { *h = append(*h, x.(queued)) }

func (h *nodeHeap) Pop() any {
	end := len(*h) - 1
	last := (*h)[end]
	(*h)[end] = queued{} // so that the node can be freed
	*h = (*h)[:end]
	return last
}
