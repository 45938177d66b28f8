package pricing

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
)

// The other tests take ReducedCost as the definition. This one checks it against the rows of the full LP.
func TestAReducedCostIsTheCostLessThePricesOfTheEntries(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		lp := columntest.NewRelaxation(p, true)
		prices := randomPrices(p, in.Random, true)
		want := make([]float64, len(in.Columns))
		for _, row := range lp.Rows {
			price := *priceOf(prices, &row)
			for j := range in.Columns {
				want[j] -= price * row.Entry(&in.Columns[j])
			}
			met.Count("a price on a "+string(row.Kind), price != 0)
		}
		for j, c := range in.Columns {
			want[j] += lp.Cost(&c)
			if got := prices.ReducedCost(p, &c); math.Abs(got-want[j]) > tolerance(p) {
				t.Fatalf("%s: %+v has reduced cost %v, want %v", in.Name, c, got, want[j])
			}
		}
	}
	met.Require(t)
	if kinds := len(met); kinds != rowKinds {
		t.Errorf("%d kinds of row were priced, want %d", kinds, rowKinds)
	}
}

func TestTheKnapsackFindsTheLeastReducedCostForEachRoll(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		if len(p.RunCounts) > 0 {
			continue
		}
		prices := randomPrices(p, in.Random, false)
		var offered []model.Column
		newPricer(t).PriceByKnapsack(p, prices, 5, plenty, collect(t, in, &offered))

		perRoll := func(c *model.Column) float64 { return prices.ReducedCost(p, c) / p.RollsOf(c) }
		want := min(0, leastOf(in.NewColumns(), perRoll))
		if got := min(0, leastOf(offered, perRoll)); math.Abs(got-want) > tolerance(p) {
			t.Fatalf("%s: the best column offered costs %v a roll, want %v", in.Name, got, want)
		}
		if excess := -want * float64(p.MostRolls); math.Abs(prices.Excess-excess) > tolerance(p) {
			t.Fatalf("%s: the excess is %v, want %v", in.Name, prices.Excess, excess)
		}
		met.Count("a good roll", want < 0 && !p.CountsSettings)
		met.Count("a good run", want < 0 && p.CountsSettings)
		met.Count("a good run of a setting that is paid for", want < 0 && prices.Setting(p, 0) < 0)
		met.Count("a subset row", want < 0 && len(p.SubsetRows) > 0)
		met.Count("no good column", want == 0)
	}
	met.Require(t)
}

func TestPricingAllRunsFindsTheLeastReducedCostUnderFinishingRowsAndCuts(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		if !p.CountsSettings {
			continue
		}
		for range 4 {
			prices := randomPrices(p, in.Random, true)
			var offered []model.Column
			newPricer(t).PriceAllRuns(p, prices, 0, collect(t, in, &offered))

			reducedCost := func(c *model.Column) float64 { return prices.ReducedCost(p, c) }
			want := min(0, leastOf(in.NewColumns(), reducedCost))
			if got := min(0, leastOf(offered, reducedCost)); math.Abs(got-want) > tolerance(p) {
				t.Fatalf("%s: the best column offered costs %v, want %v", in.Name, got, want)
			}
			if excess := -want * float64(maxSettings(p)); math.Abs(prices.Excess-excess) > tolerance(p) {
				t.Fatalf("%s: the excess is %v, want %v", in.Name, prices.Excess, excess)
			}
			met.Count("finishing rows alone", want < 0 && anyPositive(prices.Row.Finish) && !prices.HasCutPrice())
			met.Count("a cut", want < 0 && prices.HasCutPrice())
			met.Count("a run count", want < 0 && len(p.RunCounts) > 0)
		}
	}
	met.Require(t)
}

func TestSampledRunsGainMoreThanTheMarginAndClaimNoBound(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		if !p.CountsSettings {
			continue
		}
		prices := randomPrices(p, in.Random, true)
		margin := 0.1 * p.CostScale()
		var offered []model.Column
		newPricer(t).PriceSampledRuns(p, prices, margin, collect(t, in, &offered))
		for _, c := range offered {
			if cost := prices.ReducedCost(p, &c); cost > -margin+tolerance(p) {
				t.Fatalf("%s: %+v costs %v, with a margin of %v", in.Name, c, cost, margin)
			}
		}
		if !math.IsInf(prices.Excess, 1) {
			t.Fatalf("%s: a sample has set the excess to %v", in.Name, prices.Excess)
		}
		met.Count("a column", len(offered) > 0)
	}
	met.Require(t)
}

func TestPricingOpenSettingsFindsTheirLeastReducedCost(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		prices := randomPrices(p, in.Random, true)
		var offered []model.Column
		newPricer(t).PriceOpenSettings(p, prices, collect(t, in, &offered))
		for _, open := range p.Opens {
			ownCost := func(c *model.Column) float64 {
				if c.Open != open.Opening {
					return 0
				}
				return prices.ReducedCost(p, c)
			}
			want := min(0, leastOf(in.Columns, ownCost))
			if got := min(0, leastOf(offered, ownCost)); math.Abs(got-want) > tolerance(p) {
				t.Fatalf("%s: the best roll of open setting %d costs %v, want %v", in.Name, open.Index, got, want)
			}
			met.Count("an open setting", want < 0 && !open.Unsourced())
			met.Count("unsourced rolls", want < 0 && open.Unsourced())
		}
	}
	met.Require(t)
}
