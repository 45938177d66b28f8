package fluid_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/fluid"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

var seeds = flag.Int("seeds", 600, "the number of random batches")

// profitBound returns the relaxations' bound on the profit; −Inf if they prove that there is no plan.
func profitBound(t *testing.T, p *method.Problem, params *fluid.Params) float64 {
	t.Helper()
	meter := effort.New(t.Context(), 0, 0)
	cost := fluid.Relax(meter, p, params).Bound
	if whole := fluid.RelaxWholeLanes(meter, p, params); whole != nil {
		cost = max(cost, whole.Bound)
	}
	return p.FirmProfit.Float64() - cost
}

func TestTheBoundHoldsAgainstBruteForce(t *testing.T) {
	solvetest.LoadHiGHS(t)
	rough := fluid.DefaultParams()
	rough.Likenesses = []float64{0}
	rough.MaxRounds = 1
	rough.MaxWholeRounds = 1
	sizes := []solvetest.Size{solvetest.Small, solvetest.Books, solvetest.Shifts, solvetest.Everything}
	var planned, refuted int
	for seed := range uint64(*seeds) {
		b := solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
		p := method.New(b)
		if p.Infeasible || len(p.Sources) == 0 {
			continue
		}
		optimum := solvetest.Optimum(b)
		for _, params := range []*fluid.Params{fluid.DefaultParams(), rough} {
			bound := profitBound(t, p, params)
			switch {
			case optimum != nil && !(bound >= optimum.Float64()-1e-9):
				t.Fatalf("seed %d: the bound %v is below the optimum %s of %s", seed, bound, optimum, b.Canonical())
			case optimum != nil:
				planned++
			case math.IsInf(bound, -1):
				refuted++
			}
		}
	}
	if planned < *seeds/2 || refuted == 0 {
		t.Errorf("only %d bounds were set against a plan, and %d showed that there is none", planned, refuted)
	}
}

func TestTheBoundKnowsWhatRunsOut(t *testing.T) {
	solvetest.LoadHiGHS(t)
	const orders = `"orders": [{"width": 10, "min": 100}]`
	for name, c := range map[string]struct {
		batch string
		cost  float64
	}{
		"the cheap stock": {`"stock": [{"width": 100, "cost": 1, "available": 4}, {"width": 100, "cost": 3}]`, 4*1 + 6*3},
		"the cheap machine": {
			`"stock": [{"width": 100, "cost": 1}], "machines": [{"max_rolls": 3}, {"roll_cost": 5}]`, 3*1 + 7*6,
		},
		"all stock": {`"stock": [{"width": 100, "cost": 1, "available": 4}, {"width": 50, "cost": 1, "available": 11}]`, math.Inf(1)},
		"knives":    {`"stock": [{"width": 100, "cost": 1, "max_pieces": 5}]`, 20},
	} {
		b, err := trim.Decode([]byte("{" + orders + "," + c.batch + "}"))
		if err != nil {
			t.Fatal(err)
		}
		if cost := -profitBound(t, method.New(b), fluid.DefaultParams()); cost != c.cost && !(math.Abs(cost-c.cost) < 1e-6) {
			t.Errorf("%s: the bound on the cost is %v, not %v", name, cost, c.cost)
		}
	}
}

// Each order needs 60 kg, and a lane gives 100 kg of the one light coil or 200 kg of a heavy one.
func TestASmallOrderPaysForAWholeLane(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Batch(t, `{
		"stock": [{"width": 100, "weight_kg": 200, "available": 1}, {"width": 100, "weight_kg": 400}],
		"orders": [{"width": 50, "measure": "kg", "min": 60}, {"width": 50, "measure": "kg", "min": 60},
		           {"width": 50, "measure": "kg", "min": 60}, {"width": 50, "measure": "kg", "min": 60}]}`)
	if cost := -profitBound(t, method.New(b), fluid.DefaultParams()); math.Abs(cost-600) > 1e-6 {
		t.Errorf("the bound on the cost is %v, not 600", cost)
	}
}

// The rolls are free and the lanes fill them, so they save all the disposal that the rolls are charged.
// Even the least excess over that cost of 0 would be rounded up to a whole step.
func TestTheBoundAllowsForCostsThatCancel(t *testing.T) {
	solvetest.LoadHiGHS(t)
	const lanes = 7
	for width := 101; width < 150; width++ {
		b := solvetest.Batch(t, fmt.Sprintf(`{"trim_cost": 0.37,
			"stock": [{"width": %[1]d, "cost": 0, "weight_kg": 1400}, {"width": %[1]d, "cost": 0, "weight_kg": 2100}],
			"orders": [{"width": %[2]d, "measure": "kg", "min": 7000, "max": 7000},
			           {"width": 1, "measure": "kg", "min": 0, "max": 1000}]}`, lanes*width, width))
		p := method.New(b)
		if cost := fluid.Relax(effort.New(t.Context(), 0, 0), p, fluid.DefaultParams()).Bound; cost > 0 {
			t.Errorf("with lanes %d wide, the bound on the cost is %v", width, cost)
		}
	}
}
