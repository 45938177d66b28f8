// Package fluid bounds a problem that is too large for column generation, and prices its items and its rolls.
//
// Its relaxation lets lanes be poured into raw rolls: any amounts of them fit, if they have enough width and
// enough knives. That ignores trim, which is next to nothing where thousands of widths can fill each other's gaps.
// It keeps what matters at that size: which stocks and machines are cheap, which run out, and what may go where.
//
// Sources that take much the same items are pooled (pools.go), so that the LP is small (programme.go). The LP only
// suggests the prices of the totals and of the knives. The bound is worked out from those on every source by
// itself (bound.go), so it holds however rough the pools are, and whether or not the LP was solved.
package fluid

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
)

// Relaxation is a bound with the prices that prove it.
type Relaxation struct {
	// Bound is a cost that no solution undercuts. It is +Inf if there is none.
	Bound float64
	// Prices are the least that one more unit of each item costs, rents included.
	Prices []float64
	// Rents are what one more roll of each of the problem's totals would save.
	Rents []float64
	// Losses are, by source, the share of a roll's cost and rent that even its best lanes do not pay at those prices.
	// A loss is 0 for the sources that the relaxation uses, and +Inf for one without rolls.
	Losses []float64
}

// Rent returns what the totals of a source charge for one roll.
func (r *Relaxation) Rent(source *method.Source) float64 {
	rent := 0.0
	for _, total := range source.Totals {
		rent += r.Rents[total]
	}
	return rent
}

// Params tune the relaxation. Any values give a valid bound.
type Params struct {
	// MaxLanes is the most pairs of an item and a pool. Each is a column of the LP.
	MaxLanes int
	// Likenesses are tried in turn until the pools are that few. Two stocks, or two machines, are
	// pooled if they share so much of the items that either takes. The last is 0, which pools all.
	Likenesses []float64
	// MaxRounds limits the solves of the LP, between which it gains sources. The first few bring nearly all the gain.
	MaxRounds int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{MaxLanes: 16_000, Likenesses: []float64{0.9, 0.7, 0.4, 0}, MaxRounds: 25}
}

// Relax solves the relaxation, or as much of it as the meter allows.
func Relax(meter *effort.Meter, p *method.Problem, params *Params) *Relaxation {
	const yieldWork = 30 // for all the passes over one item's yield on one stock
	meter.Spend(yieldWork * len(p.Items) * len(p.Stocks))

	n := newNetwork(p, params)
	r := &Relaxation{Rents: make([]float64, len(p.Totals))}
	lacksRolls := n.solve(meter, r, params.MaxRounds)
	n.prove(r, lacksRolls)
	return r
}
