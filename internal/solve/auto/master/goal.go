package master

import (
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Goal is what a tree or a dive is asked for, and what it has found.
type Goal struct {
	Cutoff float64 // a solution must cost less; it falls with each that is found
	Until  int64   // the reading of the meter at which to give up

	Found     bool
	Incumbent method.Solution

	// UnmetSize is what the best partial solution leaves to be cut; see Partial.
	UnmetSize float64
	nearest   *Node // that has that partial solution
}

// TakeIncumbent makes a node's solution the incumbent, if it is whole, meets all needs and costs
// less than the cutoff. That solution is the node's fixed runs, with its relaxation's single rolls.
func (g *Goal) TakeIncumbent(n *Node) {
	if !n.HasSolution() {
		return
	}
	settled := n.Subproblem.Settle(n.LP.Columns)
	if settled != n.Subproblem && !settled.WithinLimits() {
		return
	}
	if unmet := settled.UnmetSize(); unmet > 0 {
		if g.nearest == nil || unmet <= g.UnmetSize {
			g.nearest = &Node{Subproblem: settled, LP: n.LP}
			g.UnmetSize = unmet
		}
		return
	}
	runs, cost, whole := settled.Runs(n.LP.Columns)
	if whole && cost < g.Cutoff {
		g.Take(n.Subproblem, runs, cost)
	}
}

// Take makes a solution of a subproblem the incumbent. It must cost less than the cutoff.
func (g *Goal) Take(p *model.Subproblem, runs method.Solution, cost float64) {
	g.Found = true
	g.Incumbent = runs
	g.Cutoff = p.CutoffFor(cost)
}

// Partial returns the runs that left the least to be cut, among the nodes that TakeIncumbent saw with
// needs unmet. A search can repair them when it finds no solution. It reports false if there are none.
func (g *Goal) Partial() (method.Solution, bool) {
	if g.nearest == nil {
		return nil, false
	}
	runs, _, whole := g.nearest.Subproblem.Runs(g.nearest.LP.Columns)
	return runs, whole
}
