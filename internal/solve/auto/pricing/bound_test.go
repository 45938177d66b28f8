package pricing

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
)

// Prices far from the duals give so weak a bound that they would hide a fault. So these lie around
// the duals: with noise on all rows, and on one at a time.
func TestTheLagrangianBoundMeetsTheLPAtItsDualsAndHoldsAtAnyPrices(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		lp := columntest.NewRelaxation(p, true)
		optimum, duals := lp.Solve(t, in.Columns)
		if duals == nil {
			continue
		}
		ceiling, _ := columntest.NewRelaxation(p, true).WithMaxRolls().Solve(t, in.Columns)
		pr := newPricer(t)
		boundNear := func(rows []columntest.Row, noise float64) float64 {
			prices := dualPrices(lp, duals)
			perturb(prices, p, rows, in.Random, noise)
			boundExcess(pr, p, prices, plenty)
			bound := pr.LagrangianBound(p, prices)
			if math.IsNaN(bound) || bound > ceiling+tolerance(p) {
				t.Fatalf("%s, noise %v on %d rows: the bound %v passes the LP's %v", in.Name, noise, len(rows), bound, ceiling)
			}
			return bound
		}
		if bound := boundNear(lp.Rows, 0); bound < optimum-tolerance(p) {
			t.Fatalf("%s: the duals give the bound %v, want the LP's %v", in.Name, bound, optimum)
		}
		for _, noise := range []float64{0.001, 0.01, 0.1, 1} {
			boundNear(lp.Rows, noise)
		}
		for k, row := range lp.Rows {
			for _, noise := range []float64{0.001, 0.01, 0.1, 1} {
				boundNear(lp.Rows[k:k+1], noise)
			}
			met.Count("a dual on a "+string(row.Kind), math.Abs(duals[k]) > tolerance(p))
		}
	}
	met.Require(t)
}

// This has the approximate models too, whose LP cannot be written out.
func TestNoPricesBoundTheOptimumAway(t *testing.T) {
	met := columntest.Coverage{}
	for solved := range columntest.SolvedProblems(*seeds / 2) {
		p, cutoff := solved.Root()
		if !p.Tighten(cutoff) {
			t.Fatalf("%s: tightening has lost the optimum", solved.Name)
		}
		pr := newPricer(t)
		all := map[string]*Prices{
			"material": MaterialPrices(p),
			"setting":  SettingPrices(p),
			"linear":   randomPrices(p, solved.Random, false),
			"strong":   randomPrices(p, solved.Random, true),
		}
		boundExcess(pr, p, all["linear"], plenty)
		boundExcess(pr, p, all["strong"], plenty)
		for name, prices := range all {
			bound := pr.LagrangianBound(p, prices)
			if math.IsNaN(bound) || bound > solved.Cost+tolerance(p) {
				t.Fatalf("%s: the %s prices give the bound %v, past the optimum %v", solved.Name, name, bound, solved.Cost)
			}
			met.Count("an approximate model with a close bound", p.Approximate && bound > solved.Cost-p.CostScale())
		}
	}
	met.Require(t)
}

func TestMaterialAndSettingPricesAreDualFeasible(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		for name, prices := range map[string]*Prices{"material": MaterialPrices(p), "setting": SettingPrices(p)} {
			least := leastOf(in.NewColumns(), func(c *model.Column) float64 { return prices.ReducedCost(p, c) })
			if least < -tolerance(p) {
				t.Fatalf("%s: at the %s prices a column costs %v", in.Name, name, least)
			}
			met.Count("a price on a finishing row", anyPositive(prices.Row.Finish))
		}
	}
	met.Require(t)
}

func TestTheExcessOfInheritedPricesHoldsInTheChild(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		parent := in.Subproblem
		if !parent.CountsSettings {
			continue
		}
		pr := newPricer(t)
		prices := randomPrices(parent, in.Random, true)
		pr.PriceAllRuns(parent, prices, 0, func(model.Column) {})
		maxGain := prices.Excess / float64(maxSettings(parent))

		child := parent.Clone()
		in.Subproblem = child
		[]func(){in.FixColumn, in.OpenSetting}[in.Random.IntN(2)]()
		if !in.Refresh() {
			continue
		}
		inherited := prices.Inherit(parent, child)
		least := leastOf(in.NewColumns(), func(c *model.Column) float64 { return inherited.ReducedCost(child, c) })
		if least < -maxGain-tolerance(child) || inherited.Excess != prices.Excess {
			t.Fatalf("%s: a column of the child gains %v, and the excess allows %v", in.Name, -least, maxGain)
		}
		met.Count("a finishing row that changed", anyPositive(prices.Row.Finish) && !anyPositive(inherited.Row.Finish))
	}
	met.Require(t)
}

func TestPricingThatIsCutShortNeverUnderstatesTheExcess(t *testing.T) {
	met := columntest.Coverage{}
	starved := DefaultParams()
	starved.Knapsack.Table.BaseSteps = 1
	starved.Knapsack.Table.CellsPerExtraStep = math.MaxInt
	starved.Knapsack.Table.MinBuckets = 4
	starved.RunLengths.BoundEffort = 1
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		exact := randomPrices(p, in.Random, p.CountsSettings)
		boundExcess(newPricer(t), p, exact, plenty)
		for _, meterLimit := range []int64{0, plenty} {
			pr := New(newPricer(t).meter, starved)
			pr.meter.LimitTo(meterLimit)
			rough := exact.For(p)
			rough.Excess = 0
			boundExcess(pr, p, rough, 1)
			if math.IsNaN(rough.Excess) || rough.Excess < exact.Excess-tolerance(p) {
				t.Fatalf("%s: the excess is %v, but cut short it is %v", in.Name, exact.Excess, rough.Excess)
			}
			met.Count("an excess from the table", rough.Excess > exact.Excess+tolerance(p) && !math.IsInf(rough.Excess, 1))
			met.Count("a stopped meter", math.IsInf(rough.Excess, 1))
		}
	}
	met.Require(t)
}
