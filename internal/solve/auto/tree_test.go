package auto

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// In a whole solve the walker finds most optima before the tree does, which
// would hide a branch that loses solutions. These tests run the tree alone.

// optimalCost returns the least cost of a plan that cuts something, and whether
// brute force can tell it: the model leaves out the empty plan.
func optimalCost(b *trim.Batch, p *method.Problem) (float64, bool) {
	if !slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return o.Min > 0 }) {
		return 0, false
	}
	if optimum := solvetest.Optimum(b); optimum != nil {
		return p.Firm.Sub(*optimum).Float64(), true
	}
	return math.Inf(1), true
}

// treeAlone checks that the tree finds the optimum and never bounds it away.
func treeAlone(t *testing.T, b *trim.Batch, watch func(*node)) {
	t.Helper()
	p := method.New(b)
	want, known := optimalCost(b, p)
	if !known {
		return
	}
	s := newSearch(newSearcher(t.Context(), 0), newModel(p))
	defer s.close()
	s.tree.push(s.walker.root.child())
	g := &goal{cutoff: s.walker.cutoff()}
	for !s.tree.idle(g.cutoff) {
		g.until = s.spent()
		s.grow(&s.tree, g)
		if bound := s.tree.bound(g.cutoff); want < g.cutoff-method.Precision && bound > want+1e-9 {
			t.Fatalf("%s: the bound %v has passed the optimum %v\n%s", b.ID, bound, want, b.Canonical())
		}
		for _, open := range s.tree.open {
			watch(open.node)
		}
	}
	got, tracker := math.Inf(1), method.NewTracker(p, nil)
	if g.found {
		if err := tracker.Offer(g.solution); err != nil {
			t.Fatalf("%s: %v\n%s", b.ID, err, b.Canonical())
		}
		_, gain, _ := tracker.Best()
		got = -gain
	}
	if math.Abs(got-want) > 1e-6 || !math.IsInf(s.tree.bound(g.cutoff), 1) {
		t.Fatalf("%s: cost %v with bound %v, want %v\n%s", b.ID, got, s.tree.bound(g.cutoff), want, b.Canonical())
	}
}

func seeds(count uint64) uint64 {
	if solvetest.Race {
		return count / 5
	}
	return count
}

func TestTheTreeAloneFindsTheOptimum(t *testing.T) {
	solvetest.LoadHiGHS(t)
	for _, size := range []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense} {
		for seed := range seeds(100) {
			treeAlone(t, solvetest.Random(size, 1_000_000+seed), func(*node) {})
		}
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
	var cuts, groups, apart bool
	for seed := range seeds(150) {
		treeAlone(t, packing(seed), func(n *node) {
			cuts = cuts || slices.ContainsFunc(n.rules, func(r rule) bool { return r.cut })
			apart = apart || slices.ContainsFunc(n.rules, func(r rule) bool { return !r.cut })
			groups = groups || n.model.items[len(n.items)-1].parts != nil
		})
	}
	if !cuts || !groups || !apart {
		t.Errorf("the batches were too easy: cuts %v, groups %v, pairs kept apart %v", cuts, groups, apart)
	}
}

func TestFinishingRowsTightenTheBoundAndKeepItValid(t *testing.T) {
	solvetest.LoadHiGHS(t)
	tighter := 0
	for seed := range seeds(400) {
		b := solvetest.Random([]solvetest.Size{solvetest.Long, solvetest.Dense}[seed%2], seed)
		p := method.New(b)
		if p.ChangeCost == 0 {
			continue
		}
		want, known := optimalCost(b, p)
		if !known || math.IsInf(want, 1) {
			continue
		}
		s := newSearch(newSearcher(t.Context(), 0), newModel(p))
		plain, finishing := s.walker.root.child(), s.walker.root.child()
		s.relax(plain, s.walker.ceiling, rigour{exact: true})
		s.relax(finishing, s.walker.ceiling, rigour{exact: true, finishing: true})
		s.close()
		if plain.bound > want || finishing.bound > want {
			t.Fatalf("%s: bounds %v and %v, optimum %v\n%s", b.ID, plain.bound, finishing.bound, want, b.Canonical())
		}
		if finishing.bound > plain.bound+p.ChangeCost/10 {
			tighter++
		}
	}
	if tighter == 0 {
		t.Error("the finishing rows never helped")
	}
}
