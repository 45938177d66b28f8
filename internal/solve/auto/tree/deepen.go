package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/master"
)

// Iterative deepening raises a node's bound a step at a time. Under a cutoff just
// above the bound few columns can matter, so they can be enumerated and searched in
// full. If no solution is there, that cutoff is the new bound.
const (
	// Steps are in settings. The first is firstStep. One with too many columns shrinks by
	// stepShrink, and below leastStep its node is given up.
	firstStep  = 0.2
	stepShrink = 4
	leastStep  = 0.03
	// Each probe repeats the one before, so a step aims at probeGrowth times its work.
	// It changes by the factor stepChange.
	probeGrowth = 3
	stepChange  = 1.4
	// The last step may be lastStep times as long, to save one more probe.
	lastStep = 2
	// probeLimit is the most settings that a probe enumerates.
	probeLimit = 60_000
)

// probe is the search below a node under a cutoff of its own.
type probe struct {
	node         *master.Node
	tree         Tree
	step, cutoff float64
	work, before int64 // of this search, and of the last
}

// startProbe begins the next step on a solved node, and reports whether it could.
func (t *Tree) startProbe(s *master.Solver, n *master.Node, cutoff float64) bool {
	p := t.probed[n]
	start := s.Meter.Work
	if p == nil {
		p = (&probe{node: n, step: firstStep})
		if t.probed == nil {
			t.probed = map[*master.Node]*probe{}
		}
		t.probed[n] = p
	}
	if gap := (cutoff - n.Bound) / n.Subproblem.SettingWorth; gap < p.step*lastStep {
		p.step = gap * lastStep
	}
	for ; p.step >= leastStep; p.step /= stepShrink {
		root := n.Copy()
		p.cutoff = min(cutoff, n.Bound+p.step*n.Subproblem.SettingWorth)
		p.tree = Tree{Params: t.Params, Branching: &OnRuns{}}
		root.Pool = s.Pricer.Enumerate(n.Subproblem, n.Prices, p.cutoff-s.Pricer.LagrangianBound(n.Subproblem, n.Prices), probeLimit)
		if root.Pool != nil {
			p.tree.Push(root)
			t.probe = p
			p.before = p.work
			p.work = s.Meter.Work - start
			return true
		}
	}
	return false
}

// deepen works on the probe. Once that has ended, its node goes back with the higher bound.
func (t *Tree) deepen(s *master.Solver, g *master.Goal) {
	p := t.probe
	start := s.Meter.Work
	own := &master.Goal{Cutoff: min(p.cutoff, g.Cutoff), Until: g.Until}
	p.tree.Grow(s, own)
	if own.Found {
		g.Found = true
		g.Incumbent = own.Incumbent
		g.Cutoff = own.Cutoff
	}
	p.work += s.Meter.Work - start
	if !p.tree.Idle(own.Cutoff) {
		return
	}
	reached := min(own.Cutoff, p.tree.Bound(own.Cutoff))
	if float64(p.work) < probeGrowth*float64(p.before) {
		p.step *= stepChange
	} else if p.before > 0 {
		p.step /= stepChange
	}
	t.probe = nil
	p.tree = Tree{}
	p.node.Bound = max(p.node.Bound, reached)
	if reached < own.Cutoff {
		t.park(p.node, g.Cutoff)
	} else {
		t.Push(p.node)
	}
}
