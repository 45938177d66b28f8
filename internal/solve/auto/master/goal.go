package master

import "github.com/deckle/deckle/internal/solve/method"

// Goal is what a search below one node is after, and what it has found.
type Goal struct {
	Cutoff float64 // a solution must cost less
	Until  int64   // the work at which to give up

	Found     bool
	Incumbent method.Solution

	// furthest is the node with the least left to cut, and Shortfall what that is.
	furthest  *Node
	UnmetSize float64
}

// TakeIncumbent takes the solution that a node's relaxation holds, if it holds one.
func (g *Goal) TakeIncumbent(n *Node) {
	if !n.HasSolution() {
		return
	}
	end := n.Subproblem.Settle(n.LP.Columns)
	if end != n.Subproblem && !end.WithinLimits() {
		return
	}
	if left := end.UnmetSize(); left > 0 {
		if g.furthest == nil || left <= g.UnmetSize {
			g.furthest = &Node{Subproblem: end, LP: n.LP}
			g.UnmetSize = left
		}
		return
	}
	if runs, cost, whole := end.Runs(n.LP.Columns); whole && cost < g.Cutoff {
		g.Found = true
		g.Incumbent = runs
		g.Cutoff = n.Subproblem.CutoffFor(cost)
	}
}

// Partial returns the runs that came nearest to a solution, if there are any.
func (g *Goal) Partial() (method.Solution, bool) {
	if g.furthest == nil {
		return nil, false
	}
	runs, _, whole := g.furthest.Subproblem.Runs(g.furthest.LP.Columns)
	return runs, whole
}
