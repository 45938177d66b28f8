package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// Node is a subproblem with what its relaxation has shown. Trees and dives both consist of nodes.
type Node struct {
	Subproblem *model.Subproblem
	State      State
	Bound      float64         // none of its solutions under the cutoff costs less
	Prices     *pricing.Prices // the best so far, and the centre of dual smoothing
	LP         *Solution       // until the node is solved, that of its parent as a warm start
	Pool       *pricing.Pool   // nil unless its columns have been enumerated

	Depth               int     // the decisions from the root to here
	CutRounds           int     // the rounds of separation from the root to here
	ObjectiveBeforeCuts float64 // the LP's objective before the last round of rounding cuts
}

// State says how far a node's relaxation has got.
type State uint8

const (
	// Fresh is a node that is still to be relaxed.
	Fresh State = iota
	// Solved is a node whose LP is a solution of its relaxation, as good as was asked for.
	Solved
	// Interrupted is a node whose LP is a solution, but where a limit on the work stopped the pricing.
	Interrupted
	// Stuck is a node for which no solution was found, and no proof that there is none.
	Stuck
)

// NewNode returns a node that starts from some prices and columns.
func NewNode(p *model.Subproblem, prices *pricing.Prices, columns []model.Column) *Node {
	return &Node{Subproblem: p, Bound: math.Inf(-1), Prices: prices, LP: &Solution{Columns: columns}}
}

// Child returns the node that follows from a decision, which changes a copy of the subproblem.
// The child inherits the bound, the prices, the columns and the pool.
func (n *Node) Child(decide func(*model.Subproblem)) *Node {
	child := *n
	child.Subproblem = n.Subproblem.Clone()
	child.State = Fresh
	decide(child.Subproblem)
	child.Prices = n.Prices.Inherit(n.Subproblem, child.Subproblem)
	child.Depth++
	return &child
}

// Copy returns a node of the same subproblem, to be relaxed on its own.
func (n *Node) Copy() *Node {
	copied := n.Child(func(*model.Subproblem) {})
	copied.Depth = n.Depth
	return copied
}

// HasSolution reports whether LP is a solution of this node's relaxation.
func (n *Node) HasSolution() bool { return n.State == Solved || n.State == Interrupted }

// StartFrom replaces the columns that the next relaxation starts from.
func (n *Node) StartFrom(columns []model.Column) {
	start := *n.LP
	start.Columns = columns
	n.LP = &start
	n.State = Fresh
}

// SubsetRowBinds reports whether a subset row is tight in the solution or has a price.
func (n *Node) SubsetRowBinds(row int) bool {
	return n.LP.tight.SubsetRow[row] || n.Prices.Row.SubsetRow[row] != 0
}

// CutBinds reports whether a cut is tight in the solution or has a price.
func (n *Node) CutBinds(cut int) bool { return n.LP.tight.Cut[cut] || n.Prices.Row.Cut[cut] != 0 }
