package tree

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// In a whole solve the heuristics find most optima before the tree does, which
// would hide a branch that loses solutions. These tests run the tree alone.

var seeds = flag.Uint64("seeds", 75, "random batches of each size")

// batches returns the number of seeds for a test that wants some multiple of the flag.
func batches(multiple uint64) uint64 {
	if solvetest.Race {
		return multiple * *seeds / 2
	}
	return multiple * *seeds
}

// optimalCost returns the least cost by brute force; +Inf if there is no plan.
func optimalCost(p *method.Problem) float64 {
	if optimum := solvetest.Optimum(p.Batch); optimum != nil {
		return p.FirmProfit.Sub(*optimum).Float64()
	}
	return math.Inf(1)
}

func rootOf(p *method.Problem) *master.Node {
	root := model.New(p, model.DefaultParams())
	return master.NewNode(root, pricing.MaterialPrices(root), nil)
}

// paramsFor returns the defaults, but for every fourth seed those of a tree that goes
// depth first and whose relaxations are interrupted.
func paramsFor(seed uint64) *Params {
	params := DefaultParams()
	if seed%4 == 3 {
		params.MaxMemory = 0
		params.Overtime = 1
	}
	return params
}

// outcome is how a tree has ended on a batch. Each cost is +Inf if there is none.
type outcome struct {
	optimum, found, bound float64
}

// grow runs a tree on a batch one node at a time, and shows the waiting nodes to watch. It checks
// that the bound never passes the optimum, and that the solution found is valid.
func grow(t *testing.T, b *trim.Batch, tree *Tree, watch func(*model.Subproblem)) outcome {
	t.Helper()
	p := method.New(b)
	end := outcome{optimum: optimalCost(p), found: math.Inf(1), bound: math.Inf(1)}
	if p.Infeasible {
		if !math.IsInf(end.optimum, 1) {
			t.Fatalf("%s: called infeasible, but costs %v\n%s", b.ID, end.optimum, b.Canonical())
		}
		return end
	}
	s := master.NewSolver(effort.New(t.Context(), 0, 0), master.DefaultParams())
	defer s.Close()
	root := rootOf(p)
	tree.Push(root)
	g := &master.Goal{Cutoff: root.Subproblem.CostCeiling()}
	const boundingWork = 100 * effort.Millisecond // where there is no plan, deepening would take long to reach the ceiling
	for !tree.Idle(g.Cutoff) && (!tree.BoundOnly || s.Meter.Work < boundingWork) {
		g.Until = s.Meter.Work
		tree.Grow(s, g)
		if bound := tree.Bound(g.Cutoff); end.optimum < g.Cutoff-method.Precision && bound > end.optimum+1e-9 {
			t.Fatalf("%s: the bound %v has passed the optimum %v\n%s", b.ID, bound, end.optimum, b.Canonical())
		}
		for _, waiting := range tree.queue.heap {
			watch(waiting.node.Subproblem)
		}
	}
	end.bound = tree.Bound(g.Cutoff)
	if g.Found {
		tracker := method.NewTracker(p, nil)
		if !tracker.Submit(g.Incumbent) {
			t.Fatalf("%s: the solution fails the check\n%s", b.ID, b.Canonical())
		}
		_, end.found, _ = tracker.Best()
	}
	return end
}

// prove checks that a tree finds the optimum of a batch and closes every node.
func prove(t *testing.T, b *trim.Batch, params *Params, watch func(*model.Subproblem)) {
	t.Helper()
	tree := &Tree{Params: params, Branching: OnRolls{}}
	if method.New(b).CountsSettings() {
		tree.Branching = &OnRuns{}
	}
	if end := grow(t, b, tree, watch); math.Abs(end.found-end.optimum) > method.Precision || !math.IsInf(end.bound, 1) {
		t.Fatalf("%s: cost %v with bound %v, want %v\n%s", b.ID, end.found, end.bound, end.optimum, b.Canonical())
	}
}

func TestTheTreeAloneFindsTheOptimum(t *testing.T) {
	solvetest.LoadHiGHS(t)
	met := columntest.Coverage{}
	sizes := []solvetest.Size{
		solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything,
	}
	for _, size := range sizes {
		for seed := range batches(1) {
			prove(t, solvetest.Random(size, 1_000_000+seed), paramsFor(seed), func(p *model.Subproblem) {
				met.Count("an open setting", len(p.Opens) > 0)
				met.Count("a source bound", len(p.SourceBounds) > 0)
			})
		}
	}
	met.Require(t)
}

// packing returns a tight batch of mostly single pieces, which takes cuts and pairs.
func packing(seed uint64) *trim.Batch {
	const unit = trim.Width(1_000_000)
	random := rand.New(rand.NewPCG(seed, 0))
	b := &trim.Batch{
		ID: fmt.Sprint("packing-", seed), Unit: "cm", Method: trim.Auto, MaxWidthsPerPattern: 3 * random.IntN(2),
		Stock: []trim.Stock{{
			ID: "S", Width: 100 * unit, MinUsed: trim.Width(90*random.IntN(2)) * unit, MaxUsed: 100 * unit, Cost: trim.NewDecimal(1, 0),
		}},
	}
	for k, extra := range random.Perm(36)[:11] {
		count := 1 + random.IntN(6)/5
		b.Orders = append(b.Orders, trim.Order{ID: fmt.Sprint(k), Width: trim.Width(14+extra) * unit, Min: count, Max: count})
	}
	return b
}

func TestCutsAndPairsLoseNoSolution(t *testing.T) {
	solvetest.LoadHiGHS(t)
	met := columntest.Coverage{}
	isCut := func(row model.SubsetRow) bool { return row.IsCut }
	isBranch := func(row model.SubsetRow) bool { return !row.IsCut }
	for seed := range batches(2) {
		prove(t, packing(seed), paramsFor(seed), func(p *model.Subproblem) {
			met.Count("a cut", slices.ContainsFunc(p.SubsetRows, isCut))
			met.Count("a pair kept apart", slices.ContainsFunc(p.SubsetRows, isBranch))
			met.Count("a bundle", p.Items[len(p.Items)-1].Bundled != nil)
		})
	}
	met.Require(t)
}

func TestTheBoundingTreeAloneTightensTheBoundAndKeepsItValid(t *testing.T) {
	solvetest.LoadHiGHS(t)
	met := columntest.Coverage{}
	sizes := []solvetest.Size{solvetest.Long, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	for seed := range batches(uint64(len(sizes))) {
		b := solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
		plain := rootOf(method.New(b))
		settingWorth := plain.Subproblem.SettingWorth
		if settingWorth == 0 || plain.Subproblem.Problem.Infeasible {
			continue
		}
		s := master.NewSolver(effort.New(t.Context(), 0, 0), master.DefaultParams())
		promising := s.Relax(plain, plain.Subproblem.CostCeiling(), master.Options{Exact: true})
		s.Close()

		tree := &Tree{Params: paramsFor(seed), Branching: OnCounts{}, BoundOnly: true}
		end := grow(t, b, tree, func(p *model.Subproblem) {
			met.Count("a branch on run lengths", len(p.RunCounts) > 0)
			for _, cut := range p.Cuts {
				met.Count("a rounding cut", cut.Entries != nil && cut.IsCut)
				met.Count("a branch on outputs", cut.Entries != nil && !cut.IsCut)
			}
		})
		met.Count("iterative deepening", len(tree.deepenings) > 0)
		met.Count("a tighter bound", promising && min(end.found, end.bound) > plain.Bound+settingWorth/10)
	}
	met.Require(t)
}

func TestANodeWhosePoolIsTooLargeIsParkedWithItsBoundUntilARetry(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Batch(t, `{"id": "parked", "change_cost": 3, "stock": [{"width": 100, "cost": 10}], "orders": [
		{"id": "A", "width": 41, "min": 7, "max": 7},
		{"id": "B", "width": 27, "min": 5, "max": 5},
		{"id": "C", "width": 16, "min": 9, "max": 9}]}`)
	params := DefaultParams()
	params.Pool.SmallSettings = 0
	tree := &Tree{Params: params, Branching: &OnRuns{SmallPoolsOnly: true}}
	end := grow(t, b, tree, func(*model.Subproblem) {})
	g := &master.Goal{Cutoff: rootOf(method.New(b)).Subproblem.CostCeiling(), Until: math.MaxInt32}
	if !tree.Blocked(g.Cutoff) || end.bound > end.optimum {
		t.Fatalf("blocked %v with %+v", tree.Blocked(g.Cutoff), end)
	}
	if tree.Idle(end.bound) {
		t.Error("it stays idle under a much lower cutoff")
	}

	tree.Branching = &OnRuns{}
	tree.Retry()
	s := master.NewSolver(effort.New(t.Context(), 0, 0), master.DefaultParams())
	defer s.Close()
	tree.Grow(s, g)
	if bound := tree.Bound(g.Cutoff); !g.Found || g.Cutoff >= end.optimum || !math.IsInf(bound, 1) {
		t.Errorf("after a retry: found %v, cutoff %v and bound %v, with the optimum %v", g.Found, g.Cutoff, bound, end.optimum)
	}
}
