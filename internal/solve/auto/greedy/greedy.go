// Package greedy builds a solution without a relaxation, by a sequential heuristic (Haessler 1971). It fills one
// setting as well as a small knapsack can, runs it for as long as its items are in need, and repeats.
//
// No run breaks a pattern rule or takes an item past its maximum. But the heuristic never looks back, so under lower
// limits, or short of rolls or settings, it may be left with lanes that it cannot place. The solution is then partial.
//
// It aims at surplus that earns more than its material costs. That test ignores trim, so the surplus may yet lose money.
// Only the runs that come after all needs are met are each checked to pay.
package greedy

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Builder holds the working memory of one thread.
type Builder struct {
	meter    *effort.Meter
	params   *Params
	knapsack *knapsack.Solver
}

// New returns a builder that counts its work on a meter.
func New(meter *effort.Meter, params *Params) *Builder {
	return &Builder{meter: meter, params: params, knapsack: knapsack.New(params.Knapsack)}
}

// variant says how one pass chooses. The plain variant aims at the needs alone and places the widest lanes first,
// which wastes least.
type variant struct {
	// withSurplus also aims at all surplus that earns more than its material costs.
	withSurplus bool
	// balanced keeps the mean size of the lanes still in need where it began. The narrow lanes are then not left to
	// the end, where too few knives may keep them from filling a roll.
	balanced bool
}

// Build makes a pass for each of up to four variants. It returns the cheapest complete solution among them, or else
// the partial one that leaves least to cut. It does not change the subproblem.
func (b *Builder) Build(sub *model.Subproblem) method.Solution {
	best := outcome{unmetSize: math.Inf(1), cost: math.Inf(1)}
	if surplusPays(sub) {
		best = b.tryBothOrders(sub, true, best)
	}
	if best.unmetSize > 0 {
		best = b.tryBothOrders(sub, false, best)
	}
	return best.runs
}

// outcome is the result of a pass.
type outcome struct {
	runs      method.Solution
	unmetSize float64 // 0 if the solution is complete
	cost      float64
}

// tryBothOrders makes the pass that places the widest lanes first, and then the balanced one unless that is needless.
// It returns the best of their outcomes and an earlier one.
func (b *Builder) tryBothOrders(sub *model.Subproblem, withSurplus bool, best outcome) outcome {
	for _, balanced := range []bool{false, true} {
		runs := b.newPass(sub, variant{withSurplus: withSurplus, balanced: balanced}).run()
		rest := sub.After(runs)
		unmetSize := rest.UnmetSize()
		if unmetSize < best.unmetSize || (unmetSize == best.unmetSize && rest.Cost < best.cost) {
			best = outcome{runs: runs, unmetSize: unmetSize, cost: rest.Cost}
		}
		if best.unmetSize == 0 && !sub.CountsSettings {
			break // where settings are free the relaxation comes soon, and any complete solution will do until then
		}
	}
	return best
}

// surplusPays reports whether any item has surplus that earns more than its material costs.
func surplusPays(sub *model.Subproblem) bool {
	for i := range sub.Items {
		if payingSurplus(sub, i) > 0 {
			return true
		}
	}
	return false
}

// payingSurplus returns the units of an item's surplus that earn more than their material costs.
func payingSurplus(sub *model.Subproblem, i int) int {
	units := 0
	for count, value := range sub.Surplus(i) {
		if value > sub.Items[i].UnitCost {
			units += count
		}
	}
	return units
}
