package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// goal is what a search below one node is after, and what it has found.
type goal struct {
	cutoff float64 // a solution must cost less
	until  int64   // the work at which to give up

	found    bool
	solution method.Solution

	// banned is a run that the search must not repeat, so that it finds something new.
	banned method.Run
	// furthest is the open node with the least left to cut.
	furthest  *node
	shortfall float64
}

// harvest takes the solution that a solved node holds, if it holds one.
func (g *goal) harvest(n *node) {
	if n.state != solved {
		return
	}
	if !n.wholeRuns {
		n = n.rounded()
	}
	if left := n.shortfall(); left > 0 {
		if g.furthest == nil || left <= g.shortfall {
			g.furthest, g.shortfall = n, left
		}
		return
	}
	cost := n.cost
	for _, p := range n.pending {
		for k, drawn := range p.drawn {
			if fraction(drawn) > 0 {
				return
			}
			cost += math.Round(drawn) * n.model.stocks[p.class.stocks[k]].Cost
		}
	}
	if cost < g.cutoff && (n.fixed != nil || n.settings.lo == 0) {
		if runs, whole := n.runs(); whole {
			g.found, g.solution, g.cutoff = true, runs, n.below(cost)
		}
	}
}

// rounded returns the node with its columns cut, if they are all whole, and
// otherwise the node itself.
func (n *node) rounded() *node {
	if slices.ContainsFunc(n.columns, func(c column) bool { return fraction(c.value) > 0 }) {
		return n
	}
	end := n.child()
	for _, c := range n.columns {
		for rolls := int(math.Round(c.value)); rolls > 0; {
			if n.spare {
				c.cuts = end.clip(c.cuts)
			}
			take := min(rolls, end.longest(&c))
			if len(c.cuts) == 0 || take == 0 {
				break
			}
			end.fix(&c, take)
			rolls -= take
		}
	}
	return end
}
