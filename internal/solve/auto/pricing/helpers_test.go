package pricing

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
)

var seeds = flag.Uint64("seeds", 500, "random batches for each test")

// plenty is a work that no test uses up.
const plenty = 1 << 40

// newPricer returns one that never stops a search at the first good column.
func newPricer(t *testing.T) *Pricer {
	params := DefaultParams()
	params.Knapsack.Table.BaseSteps = math.MaxInt32
	return New(effort.New(t.Context(), 0, 0), params)
}

// tolerance is the difference between two costs that counts as none.
func tolerance(p *model.Subproblem) float64 { return 1e-6 * p.CostScale() }

func priceOf(prices *Prices, row *columntest.Row) *float64 {
	return &map[columntest.Kind][]float64{
		columntest.Item:        prices.Row.Item,
		columntest.Finishing:   prices.Row.Finish,
		columntest.Rolls:       prices.Row.Rolls,
		columntest.Settings:    prices.Row.Settings,
		columntest.Open:        prices.Row.Open,
		columntest.SubsetRow:   prices.Row.SubsetRow,
		columntest.SourceBound: prices.Row.SourceBound,
		columntest.RunCount:    prices.Row.RunCount,
		columntest.Cut:         prices.Row.Cut,
	}[row.Kind][row.Index]
}

// perturb adds noise to the prices of some rows, as a share of the cost scale, and keeps the signs that Prices asks for.
func perturb(prices *Prices, p *model.Subproblem, rows []columntest.Row, random *rand.Rand, share float64) {
	for _, row := range rows {
		noise := share * p.CostScale() * random.NormFloat64()
		price := priceOf(prices, &row)
		switch row.Kind {
		case columntest.Item:
			*price += noise / float64(p.Items[row.Index].MostYield)
		case columntest.Finishing, columntest.Cut:
			*price = max(0, *price+noise)
		case columntest.SubsetRow:
			*price = min(0, *price+noise)
		default:
			*price += noise
		}
	}
	prices.Excess = math.Inf(1)
}

// randomPrices returns prices at which some columns gain and others lose. Unless they
// are strong, a reduced cost is linear in the run.
func randomPrices(p *model.Subproblem, random *rand.Rand, strong bool) *Prices {
	prices := MaterialPrices(p)
	perturb(prices, p, columntest.NewRelaxation(p, strong).Rows, random, []float64{0.01, 0.1, 0.3}[random.IntN(3)])
	if !strong {
		clear(prices.Row.RunCount)
	} else if random.IntN(2) == 0 {
		// Each roll loses a little and finishing a width pays well, so the best run may be one that just finishes.
		clear(prices.Row.Rolls)
		for w, needed := range p.NeedsSetting {
			prices.Row.Item[w] = 0.9 * p.Items[w].UnitCost
			if needed {
				prices.Row.Finish[w] += 2 * random.Float64() * p.CostScale()
			}
		}
	}
	return prices
}

func dualPrices(lp *columntest.Relaxation, duals []float64) *Prices {
	prices := NewPrices(lp.Subproblem)
	for k, dual := range duals {
		*priceOf(prices, &lp.Rows[k]) = dual
	}
	return prices
}

// boundExcess prices all columns in the way that suits the prices. The work is for a knapsack without rewards.
func boundExcess(pr *Pricer, p *model.Subproblem, prices *Prices, work int64) {
	ignore := func(model.Column) {}
	if anyPositive(prices.Row.Finish) || prices.HasCutPrice() || len(p.RunCounts) > 0 {
		pr.PriceAllRuns(p, prices, 0, ignore)
	} else {
		pr.PriceByKnapsack(p, prices, 1, work, ignore)
	}
}

// leastOf returns the least cost of some columns; +Inf if there are none.
func leastOf(columns []model.Column, cost func(*model.Column) float64) float64 {
	least := math.Inf(1)
	for k := range columns {
		least = min(least, cost(&columns[k]))
	}
	return least
}

// collect returns an Offer that appends to a list, and fails the test on a column that is not among all.
func collect(t *testing.T, in *columntest.Instance, offered *[]model.Column) Offer {
	return func(c model.Column) {
		exists := slices.ContainsFunc(in.Columns, func(d model.Column) bool {
			return c.Source == d.Source && c.Run == d.Run && c.Open == d.Open && slices.Equal(c.Lanes, d.Lanes)
		})
		if !exists {
			t.Fatalf("%s: %+v is offered, but is no column", in.Name, c)
		}
		*offered = append(*offered, c)
	}
}

// holds reports whether a pool has a column's setting on its source, with its run.
func holds(pool *Pool, p *model.Subproblem, c *model.Column) bool {
	return pool != nil && slices.ContainsFunc(pool.entries, func(e entry) bool {
		hasRun := e.minRun <= c.Run && c.Run <= e.maxRun
		return hasRun && slices.Equal(e.setting, c.Setting) && slices.Contains(p.Classes[e.class].Sources, c.Source)
	})
}
