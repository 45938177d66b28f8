// Package master solves the relaxation of a subproblem by column generation: a
// restricted master LP and pricing, by turns.
package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// Node is a subproblem with what its relaxation has shown. Trees and dives both consist of nodes.
type Node struct {
	Subproblem          *model.Subproblem
	Bound               float64         // no solution under the cutoff costs less
	Prices              *pricing.Prices // that gave the bound
	LP                  *Solution       // until the node is solved: where to start from
	Pool                *pricing.Pool   // nil unless the columns have been enumerated
	State               State
	Depth               int
	ObjectiveBeforeCuts float64 // the objective before the last of them
	CutRounds           int     // of cutting planes, down to here
}

// State says how far a node's relaxation has got.
type State uint8

// The states.
const (
	Fresh       State = iota
	Solved            // LP is a solution of the relaxation
	Interrupted       // the same, but a limit on the work stopped the pricing
	Stuck             // no solution was found, and no proof that there is none
)

// Solution is a solution of the master LP, with its basis. It never changes.
type Solution struct {
	Columns   []model.Column // the basic ones, and others worth keeping
	Objective float64
	// Activity is the left-hand sides of the rows, but for an item its surplus.
	Activity pricing.ByRow[float64]
	tight    pricing.ByRow[bool]
}

// NewNode returns a node that starts from some prices and columns.
func NewNode(p *model.Subproblem, prices *pricing.Prices, columns []model.Column) *Node {
	return &Node{Subproblem: p, Bound: math.Inf(-1), Prices: prices, LP: &Solution{Columns: columns}}
}

// Child returns the node that follows from a decision.
func (n *Node) Child(decide func(*model.Subproblem)) *Node {
	c := *n
	c.Subproblem = n.Subproblem.Clone()
	c.State = Fresh
	decide(c.Subproblem)
	c.Prices = n.Prices.Inherit(n.Subproblem, c.Subproblem)
	c.Depth++
	return &c
}

// Copy returns a node of the same subproblem, to be relaxed on its own.
func (n *Node) Copy() *Node {
	c := n.Child(func(*model.Subproblem) {})
	c.Depth = n.Depth
	return c
}

// HasSolution reports whether LP is a solution of this node's relaxation.
func (n *Node) HasSolution() bool { return n.State == Solved || n.State == Interrupted }

// StartFrom replaces the columns that the next relaxation starts from.
func (n *Node) StartFrom(columns []model.Column) {
	start := *n.LP
	n.LP = &start
	start.Columns = columns
	n.State = Fresh
}

// SubsetRowBinds reports whether a limit binds in the solution, or carries a price.
func (n *Node) SubsetRowBinds(limit int) bool {
	return n.LP.tight.SubsetRow[limit] || n.Prices.SubsetRow[limit] != 0
}

// CutBinds is Binds for a cut.
func (n *Node) CutBinds(cut int) bool { return n.LP.tight.Cut[cut] || n.Prices.Cut[cut] != 0 }
