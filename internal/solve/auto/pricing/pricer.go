// Package pricing finds the columns of low reduced cost, and turns any prices into a
// Lagrangian bound. Prices are a dual vector of the LP that package master states.
// Package model defines the subproblem, its columns, and the groupings of its sources.
//
// A column with run length r on a source has the reduced cost
//
//	setting price + r·(roll price − Σ lanes·lane value) − rewards(r)
//
// where the rewards are what the finishing rows, the cuts and the run counts pay it.
// There are four ways to search for one:
//
//   - PriceByKnapsack solves one knapsack for each family of sources. Without rewards the
//     cost is linear in r, so only the longest or the shortest run can be best.
//   - PriceSampledRuns and PriceAllRuns heed the rewards, with one knapsack for each run length.
//   - PriceFromPool passes over a Pool, which Enumerate has filled with every column that can
//     be in a better solution, and which FixByReducedCost shrinks.
//   - PriceOpenSettings prices the single rolls of the settings that are already paid for.
//
// All of them need a subproblem that has been tightened.
package pricing

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// negligible is a relative amount that only rounding can cause.
const negligible = 1e-12

// Offer receives a promising column. Pricing may have overrated it, so the receiver
// works out the exact reduced cost if that matters.
type Offer func(model.Column)

// Pricer holds the working memory of one thread.
type Pricer struct {
	meter  *effort.Meter
	params *Params

	unit unitPrices

	solver      *knapsack.Solver
	problem     knapsack.Problem
	extraMemory []float64 // of the problem's Extra values

	// For the passes over a pool.
	classes    []pricedClass
	options    []sourceOption // the memory of the classes' options
	candidates []candidate    // by width
	shortlist  []entry
	survivors  []entry
	covered    []bool // by width: some survivor has it
}

// New returns a pricer that counts its work on a meter.
func New(meter *effort.Meter, params *Params) *Pricer {
	return &Pricer{meter: meter, params: params, solver: knapsack.New(params.Knapsack)}
}

// maxSettings returns the most new settings that a solution can have.
func maxSettings(p *model.Subproblem) int { return p.Settings[p.AllSettings()].Hi }
