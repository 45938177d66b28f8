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
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// In a whole solve the heuristics find most optima before the tree does, which
// would hide a branch that loses solutions. These tests run the tree alone.

var boundingSeeds = flag.Int("bounding-seeds", 1000, "random batches for the bounding tree")

// optimalCost returns the least cost by brute force; +Inf if there is no plan.
func optimalCost(p *method.Problem) float64 {
	if optimum := solvetest.Optimum(p.Batch); optimum != nil {
		return p.Firm.Sub(*optimum).Float64()
	}
	return math.Inf(1)
}

func rootOf(p *method.Problem) *master.Node {
	root := model.New(p)
	return master.NewNode(root, pricing.MaterialPrices(root), nil)
}

// alone checks that a tree never bounds the optimum away, and that it finds it
// unless it is only for the bound. It returns the bound that the tree ends with.
func alone(t *testing.T, b *trim.Batch, boundOnly bool, watch func(*master.Node)) float64 {
	t.Helper()
	p := method.New(b)
	want := optimalCost(p)
	if p.Infeasible {
		if !math.IsInf(want, 1) {
			t.Fatalf("%s: called infeasible, but costs %v\n%s", b.ID, want, b.Canonical())
		}
		return want
	}
	s := master.NewSolver(effort.New(t.Context(), 0), master.DefaultParams())
	root := rootOf(p)
	tree := Tree{Params: DefaultParams(), Branching: OnRolls{}, BoundOnly: boundOnly}
	defer s.Close()
	if boundOnly {
		tree.Branching = OnCounts{}
	} else if root.Subproblem.CountsSettings {
		tree.Branching = &OnRuns{}
	}
	tree.Push(root)
	g := &master.Goal{Cutoff: root.Subproblem.CostCeiling()}
	const mostBounding = 100 * effort.Millisecond // where there is no plan, deepening would take long to reach the ceiling
	for !tree.Idle(g.Cutoff) && (!boundOnly || s.Meter.Work < mostBounding) {
		g.Until = s.Meter.Work
		tree.Grow(s, g)
		if bound := tree.Bound(g.Cutoff); want < g.Cutoff-method.Precision && bound > want+1e-9 {
			t.Fatalf("%s: the bound %v has passed the optimum %v\n%s", b.ID, bound, want, b.Canonical())
		}
		for _, open := range tree.queue.heap {
			watch(open.node)
		}
	}
	got := math.Inf(1)
	tracker := method.NewTracker(p, nil)
	if g.Found {
		if err := tracker.Offer(g.Incumbent); err != nil {
			t.Fatalf("%s: %v\n%s", b.ID, err, b.Canonical())
		}
		_, got, _ = tracker.Best()
	}
	if !boundOnly && (math.Abs(got-want) > method.Precision || !math.IsInf(tree.Bound(g.Cutoff), 1)) {
		t.Fatalf("%s: cost %v with bound %v, want %v\n%s", b.ID, got, tree.Bound(g.Cutoff), want, b.Canonical())
	}
	return min(got, tree.Bound(g.Cutoff))
}

func seeds(count uint64) uint64 {
	if solvetest.Race {
		return count / 5
	}
	return count
}

func TestTheTreeAloneFindsTheOptimum(t *testing.T) {
	solvetest.LoadHiGHS(t)
	var opens, draws bool
	for _, size := range []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything} {
		for seed := range seeds(150) {
			alone(t, solvetest.Random(size, 1_000_000+seed), false, func(n *master.Node) {
				opens = opens || len(n.Subproblem.Opens) > 0
				draws = draws || len(n.Subproblem.SourceBounds) > 0
			})
		}
	}
	if !opens || !draws {
		t.Errorf("the batches were too easy: open settings %v, draws %v", opens, draws)
	}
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
	var cuts, bundles, apart bool
	for seed := range seeds(150) {
		alone(t, packing(seed), false, func(n *master.Node) {
			cuts = cuts || slices.ContainsFunc(n.Subproblem.SubsetRows, func(l model.SubsetRow) bool { return l.Implied })
			apart = apart || slices.ContainsFunc(n.Subproblem.SubsetRows, func(l model.SubsetRow) bool { return !l.Implied })
			bundles = bundles || n.Subproblem.Items[len(n.Subproblem.Items)-1].Bundled != nil
		})
	}
	if !cuts || !bundles || !apart {
		t.Errorf("the batches were too easy: cuts %v, bundles %v, pairs kept apart %v", cuts, bundles, apart)
	}
}

func TestTheBoundingTreeAloneTightensTheBoundAndKeepsItValid(t *testing.T) {
	solvetest.LoadHiGHS(t)
	var tighter, cuts, parts, lengths int
	sizes := []solvetest.Size{solvetest.Long, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	for seed := range seeds(uint64(*boundingSeeds)) {
		b := solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
		plain := rootOf(method.New(b))
		if plain.Subproblem.SettingWorth == 0 || plain.Subproblem.Problem.Infeasible {
			continue
		}
		s := master.NewSolver(effort.New(t.Context(), 0), master.DefaultParams())
		open := s.Relax(plain, plain.Subproblem.CostCeiling(), master.Options{Exact: true})
		s.Close()
		bound := alone(t, b, true, func(n *master.Node) {
			lengths += len(n.Subproblem.RunCounts)
			for _, cut := range n.Subproblem.Cuts {
				if cut.Entries != nil && cut.Implied {
					cuts++
				} else if cut.Entries != nil {
					parts++
				}
			}
		})
		if open && bound > plain.Bound+plain.Subproblem.SettingWorth/10 {
			tighter++
		}
	}
	if min(tighter, cuts, parts, lengths) == 0 {
		t.Errorf("the batches were too easy: %d tighter bounds, %d cuts, %d branches on parts and %d on lengths", tighter, cuts, parts, lengths)
	}
}
