package tree

import "github.com/deckle/deckle/internal/solve/auto/master"

// Iterative deepening raises the bound of a node that cannot be divided. Under a cutoff just
// above the bound few columns can matter, so they can be enumerated and searched in full.
// If no solution is there, that cutoff is the node's new bound.

// deepening is the state of iterative deepening at one node.
type deepening struct {
	node *master.Node
	step float64 // in settings

	// The current iteration.
	subtree Tree
	cutoff  float64
	work    int64

	previousWork int64 // of the iteration before; 0 in the first
}

// startDeepening begins the next iteration at a solved node. It reports false if even a
// short step has too many columns.
func (t *Tree) startDeepening(s *master.Solver, n *master.Node, cutoff float64) bool {
	params := &t.Params.Deepening
	p := n.Subproblem
	d := t.deepeningOf(n)
	start := s.Meter.Work
	if gap := (cutoff - n.Bound) / p.SettingWorth; gap < d.step*params.LastStepStretch {
		d.step = gap * params.LastStepStretch // well past the cutoff, whatever the rounding
	}
	for ; d.step >= params.MinStep; d.step /= params.Shrink {
		d.cutoff = min(cutoff, n.Bound+d.step*p.SettingWorth)
		gap := d.cutoff - s.Pricer.LagrangianBound(p, n.Prices)
		pool := s.Pricer.Enumerate(p, n.Prices, gap, params.MaxPoolSettings)
		if pool == nil {
			continue
		}
		root := n.Copy()
		root.Pool = pool
		d.subtree = Tree{Params: t.Params, Branching: &OnRuns{}}
		d.subtree.Push(root)
		d.previousWork = d.work
		d.work = s.Meter.Work - start
		t.deepening = d
		return true
	}
	return false
}

func (t *Tree) deepeningOf(n *master.Node) *deepening {
	if t.deepenings == nil {
		t.deepenings = map[*master.Node]*deepening{}
	}
	if t.deepenings[n] == nil {
		t.deepenings[n] = &deepening{node: n, step: t.Params.Deepening.FirstStep}
	}
	return t.deepenings[n]
}

// deepen works on the current iteration. Once that has ended, its node goes back with the higher bound.
func (t *Tree) deepen(s *master.Solver, g *master.Goal) {
	d := t.deepening
	start := s.Meter.Work
	subgoal := &master.Goal{Cutoff: min(d.cutoff, g.Cutoff), Until: g.Until}
	d.subtree.Grow(s, subgoal)
	d.work += s.Meter.Work - start
	if subgoal.Found {
		g.Found = true
		g.Incumbent = subgoal.Incumbent
		g.Cutoff = subgoal.Cutoff
	}
	if !d.subtree.Idle(subgoal.Cutoff) {
		return
	}

	proved := min(subgoal.Cutoff, d.subtree.Bound(subgoal.Cutoff))
	d.node.Bound = max(d.node.Bound, proved)
	d.adjustStep(&t.Params.Deepening)
	d.subtree = Tree{}
	t.deepening = nil
	if proved < subgoal.Cutoff {
		t.park(d.node, g.Cutoff) // the subtree has parked a node, and a longer step would too
	} else {
		t.Push(d.node)
	}
}

// adjustStep lengthens the step if the work has grown less than is aimed at, and otherwise shortens it.
func (d *deepening) adjustStep(params *DeepeningParams) {
	switch {
	case d.previousWork == 0:
	case float64(d.work) < params.WorkGrowth*float64(d.previousWork):
		d.step *= params.Adjustment
	default:
		d.step /= params.Adjustment
	}
}
