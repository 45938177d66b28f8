package tree

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// OnRuns is the branching that can finish a proof where settings count. It branches on the totals and
// the quantities, then on whether a run of the pool is cut, and last on the rolls of the open settings.
type OnRuns struct {
	// SmallPoolsOnly takes on only pools that it can hope to search in seconds.
	SmallPoolsOnly bool

	strongTrials backoff
}

// Branch implements Branching.
func (o *OnRuns) Branch(s *master.Solver, params *Params, n *master.Node, cutoff float64) []*master.Node {
	b := newBrancher(s, params, n, cutoff)
	if children := b.splitRolls(); children != nil {
		return children
	}
	if b.p.Undecided() {
		if children := b.splitSettings(); children != nil {
			return children
		}
	}
	if children := b.splitLanesOnSource(); children != nil {
		return children
	}
	if children := b.splitQuantityIfItPays(&o.strongTrials); children != nil {
		return children
	}
	if n.Pool == nil {
		return b.enumerate(o.SmallPoolsOnly)
	}
	return firstOf(b.splitRun, b.splitOpenRun, b.splitOpenBySource)
}

// enumerate returns the node with a pool, or nil if that would be too large.
func (b *brancher) enumerate(smallOnly bool) []*master.Node {
	params := &b.params.Pool
	pricer := b.solver.Pricer
	prices := b.node.Prices
	gap := b.cutoff - pricer.LagrangianBound(b.p, prices)
	limit := params.MaxSettings
	if smallOnly {
		limit = params.SmallSettings
	}
	pool := pricer.Enumerate(b.p, prices, gap, limit)
	if pool == nil {
		return nil
	}
	// Only in a uniform model is each run length branched on.
	if smallOnly && b.p.Uniform() && pricer.CountRuns(b.p, prices, pool, gap, params.RunsCounted) > params.SmallRuns {
		return nil
	}
	child := b.node.Copy()
	child.Pool = pool
	return []*master.Node{child}
}

// splitRun branches on whether a run is cut. Forbidding it needs no row, as it only leaves the pool.
// If its length alone does not say what the run makes, the branch is on whether its setting is opened.
func (b *brancher) splitRun() []*master.Node {
	run := b.chooseRun()
	if run == nil {
		return nil
	}
	n := b.node
	machine := b.p.MachineOf(run.Source)
	without := n.Copy()
	isOpen := b.p.OpenOf(machine, run.Setting) != nil
	if !isOpen && b.p.Definite(b.p.ClassOf(machine, run.Setting), run.Setting) {
		rolls := int(math.Round(b.p.RollsOf(run)))
		with := n.Child(func(p *model.Subproblem) { p.Fix(run, rolls) })
		without.Pool = n.Pool.Without(b.p, machine, run.Setting, run.Run, run.Run)
		with.Pool = without.Pool // a second such run would be better joined to the first
		return []*master.Node{without, with}
	}
	without.Pool = n.Pool.Without(b.p, machine, run.Setting, 0, model.Endless)
	if isOpen {
		return []*master.Node{without} // to set it up again gains nothing
	}
	return []*master.Node{without, withOpenSetting(without, run)}
}

// chooseRun returns the column of the relaxation to branch on, or nil if it uses no new run.
func (b *brancher) chooseRun() *model.Column {
	var best *model.Column
	bestMerit := 0.0
	for k := range b.node.LP.Columns {
		c := &b.node.LP.Columns[k]
		if c.Run == 0 || c.Value < zeroValue {
			continue
		}
		rolls := b.p.RollsOf(c)
		if merit := math.Pow(min(c.Value, 1), b.params.RunValuePower) * rolls * rolls; merit > bestMerit {
			best = c
			bestMerit = merit
		}
	}
	return best
}
