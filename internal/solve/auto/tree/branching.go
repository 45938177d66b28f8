package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// zeroValue is a column's value that counts as none.
const zeroValue = 1e-9

// Branching is a way to divide nodes.
type Branching interface {
	// Branch returns nodes that together hold a solved node's solutions under the cutoff, the most
	// promising last, or nil if it knows no way. A single child is the node with cuts, a pool or an open setting.
	Branch(s *master.Solver, params *Params, n *master.Node, cutoff float64) []*master.Node
}

// brancher is a solved node that is to be divided. Its methods that return nodes are the
// branching rules, from which each Branching chooses. A rule returns nil if it does not apply.
type brancher struct {
	solver *master.Solver
	params *Params
	node   *master.Node
	p      *model.Subproblem // the node's
	cutoff float64
}

func newBrancher(s *master.Solver, params *Params, n *master.Node, cutoff float64) *brancher {
	return &brancher{solver: s, params: params, node: n, p: n.Subproblem, cutoff: cutoff}
}

// rule is one of a brancher's rules.
type rule = func() []*master.Node

// firstOf returns the children of the first rule that applies.
func firstOf(rules ...rule) []*master.Node {
	for _, apply := range rules {
		if children := apply(); children != nil {
			return children
		}
	}
	return nil
}

// withCuts returns the node with some rows changed. That is no decision, so its depth stays.
func (b *brancher) withCuts(change func(*model.Subproblem)) *master.Node {
	child := b.node.Child(change)
	child.Depth = b.node.Depth
	return child
}
