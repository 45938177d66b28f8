package auto

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/tree"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// docs/solver.md follows this batch through a solve. Where a figure here changes, so must that page.
func TestTheSolveThatTheManualFollows(t *testing.T) {
	solvetest.LoadHiGHS(t)
	expect := func(what string, got, want float64) {
		t.Helper()
		if math.Abs(got-want) > method.Precision {
			t.Errorf("%s is %v, but the manual says %v", what, got, want)
		}
	}
	params := DefaultParams()
	p := method.New(solvetest.Cases(t, "../four-widths.json")[0].Batch)
	leader := newThread(t.Context(), p, p.Divide(), method.NewTracker(p, nil), params, 0)
	defer leader.finish()
	s := leader.searches[0]
	expect("the firm profit", p.FirmProfit.Float64(), 1195)
	expect("the step", s.problem.Step, 5)

	s.construct()
	expect("the greedy's cost", s.lns.Best.Cost, 1120)
	expect("the first bound", s.bound, 952.8)

	s.relaxRoot()
	expect("the root's bound", s.bound, 1015)
	expect("the root's rolls", s.lns.Root.LP.Activity.Rolls[method.AllRolls], 10.5)
	for item, price := range []float64{51, 36, 35, 19} {
		expect("a dual price", s.lns.Root.Prices.Row.Item[item], price)
	}

	s.step()
	expect("the dive's cost", s.lns.Best.Cost, 1060)

	// The tree's nodes, each relaxed to the end.
	relaxed := func(n *master.Node) *master.Node {
		s.solver.Relax(n, s.problem.CostCeiling(), master.Options{Exact: true})
		return n
	}
	branch := func(n *master.Node) []*master.Node {
		return (&tree.OnRuns{}).Branch(s.solver, params.Tree, n, s.lns.Cutoff())
	}
	byRolls := branch(relaxed(s.lns.Root.Copy()))
	expect("the bound with 11 rolls or more", relaxed(byRolls[1]).Bound, 1062)
	expect("the bound with 10 rolls or fewer", relaxed(byRolls[0]).Bound, 1030)
	pooled := branch(byRolls[0])[0]
	expect("the size of the pool", float64(pooled.Pool.Len()), 7)
	expect("the bound on the pool", relaxed(pooled).Bound, 1060)

	s.step()
	if !s.closed() {
		t.Errorf("the tree's first turn leaves the bound at %v", s.bound)
	}
}
