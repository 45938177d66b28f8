package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// jumboAndSet has a stock that takes lanes of any lengths, and one that is made to a single length.
const jumboAndSet = `"stock": [{"id": "jumbo", "width": 100, "length_m": 1500, "cost": 10}, {"id": "set", "width": 100, "cost": 10}]`

// stocksTaking returns the stock of each source on which an item may lie.
func stocksTaking(p *Subproblem, item int) (ids []string) {
	for k := range p.Problem.Sources {
		if source := &p.Problem.Sources[k]; p.Items[item].Yield(source) > 0 {
			ids = append(ids, p.Problem.Batch.Stock[source.Stock].ID)
		}
	}
	return ids
}

func TestLanesOfTwoLengthsAreNotBundledOntoAStockMadeToLength(t *testing.T) {
	p := rootOf(t, `{`+jumboAndSet+`, "orders": [{"width": 30, "min": 3, "length_m": 1000},
		{"width": 20, "min": 3, "length_m": 1100}, {"width": 10, "min": 3, "length_m": 1100}]}`)
	for _, c := range []struct {
		name string
		pair Pair
		want []string
	}{
		{"two lengths", Pair{0, 1}, []string{"jumbo"}},
		{"one length", Pair{1, 2}, []string{"jumbo", "set"}},
		{"a lane and the bundle of two lengths", Pair{2, 3}, []string{"jumbo"}},
	} {
		p.Bundle(c.pair, 1)
		if got := stocksTaking(p, len(p.Items)-1); !slices.Equal(got, c.want) {
			t.Errorf("%s may lie on %v, want %v", c.name, got, c.want)
		}
	}
}

// Each pair is drawn from all items so far, so bundles of bundles occur.
func TestABundleIsItsLanesOnEverySource(t *testing.T) {
	bundled := 0
	for seed := range uint64(400) {
		p := New(method.New(solvetest.Random(solvetest.Everything, seed)), DefaultParams())
		random := rand.New(rand.NewPCG(seed, 0))
		for tries := 0; tries < 4 && len(p.Items) > 0 && p.CanBundle(); tries++ {
			p.Bundle(Pair{random.Int32N(int32(len(p.Items))), random.Int32N(int32(len(p.Items)))}, 1)
			bundled++
			for k := range p.Problem.Sources {
				compareWithItsLanes(t, p, int32(k))
			}
		}
	}
	if bundled < 200 {
		t.Errorf("only %d bundles were tried", bundled)
	}
}

// compareWithItsLanes checks the last item, a bundle, on one source.
func compareWithItsLanes(t *testing.T, p *Subproblem, k int32) {
	t.Helper()
	source := &p.Problem.Sources[k]
	bundle := &p.Items[len(p.Items)-1]
	allowed := true
	cost := 0.0
	var uses method.Uses
	for _, i := range bundle.Bundled {
		allowed = allowed && p.Items[i].Yield(source) > 0
		cost += p.Items[i].Cost(source)
		for r, use := range p.Items[i].Uses[source.Machine] {
			if method.Resources[r].PerWidth {
				uses[r] = use
			} else {
				uses[r] += use
			}
		}
	}
	if (bundle.Yield(source) > 0) != allowed || math.Abs(bundle.Cost(source)-cost) > 1e-9 || bundle.Uses[source.Machine] != uses {
		t.Errorf("%s, source %d: the bundle %v yields %d, costs %g and uses %v; its lanes are allowed: %t, cost %g and use %v",
			p.Problem.Batch.ID, k, bundle.Bundled, bundle.Yield(source), bundle.Cost(source), bundle.Uses[source.Machine], allowed, cost, uses)
	}
}

// The parent rolls would yield two units a lane, so each lane has a cost of its own:
// it earns back the disposal of its width. But no machine can cut them.
func TestABundleKeepsWhatItsLanesTakeOffTheCost(t *testing.T) {
	p := rootOf(t, `{"trim_cost": 1, "machines": [{"id": "a", "stock": ["single"]}, {"id": "b", "stock": ["double"], "max_rolls": 0}],
		"stock": [{"id": "single", "width": 100, "length_m": 100, "cost": 1}, {"id": "double", "width": 100, "length_m": 200, "cost": 1}],
		"orders": [{"width": 60, "min": 2, "max": 2, "length_m": 100}, {"width": 40, "min": 2, "max": 2, "length_m": 100}]}`)
	if !p.CanBundle() {
		t.Fatal("the batch no longer allows a bundle")
	}
	p.Bundle(Pair{0, 1}, 2)
	if !p.Tighten(2.5) {
		t.Error("the cutoff 2.5 prunes two full rolls, which cost 2")
	}
}

func TestNothingIsBundledWhereAResourceTellsWidthsApart(t *testing.T) {
	p := rootOf(t, `{"stock": [{"width": 100}], "orders": [{"width": 30, "min": 3}, {"width": 20, "min": 3}]}`)
	if !p.CanBundle() {
		t.Fatal("a plain batch allows no bundle")
	}
	perWidth := slices.IndexFunc(method.Resources[:], func(r method.Resource) bool { return r.PerWidth })
	p.Items[1].Uses[0][perWidth]++
	if p.CanBundle() {
		t.Error("pricing would charge both widths as the first")
	}
}
