// Package fluid bounds a problem that is too large for column generation, and prices its items and its rolls.
//
// Its relaxation lets lanes be poured into raw rolls: any amounts of them fit, if they have enough width and
// enough knives. That ignores trim, which is next to nothing where thousands of widths can fill each other's gaps.
// It keeps what matters at that size: which stocks and machines are cheap, which run out, and what may go where.
//
// An item that needs only a few lanes of different yields is lumpy: it must often take more than it wants, and
// competes for the light coils. A second, slower relaxation gives each such item a whole number of lanes (curve.go).
//
// Sources that take much the same items are pooled (pools.go), so that the LP is small (programme.go). The LP only
// suggests the prices of the totals and of the knives. The bound is worked out from those on every source by
// itself (bound.go), so it holds however rough the pools are, and whether or not the LP was solved.
package fluid

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
)

// Relaxation is a bound with the prices that prove it.
type Relaxation struct {
	// Bound is a cost that no solution undercuts. It is +Inf if there is none.
	Bound float64
	// Prices are the least that one more unit of each item costs, rents included.
	Prices []float64
	// Curves have the cost of a lane of each lumpy item, if lanes are whole. The others' are nil.
	Curves []Curve
	// Rents are what one more roll of each of the problem's totals would save.
	Rents []float64
	// Losses are, by source, the share of a roll's cost and rent that even its best lanes do not pay at those prices.
	// A loss is 0 for the sources that the relaxation uses, and +Inf for one without rolls.
	Losses []float64
}

// CanGuide reports whether a solution may exist, and some source has rolls for it.
func (r *Relaxation) CanGuide() bool {
	return !math.IsInf(r.Bound, 1) && slices.ContainsFunc(r.Losses, func(loss float64) bool { return !math.IsInf(loss, 1) })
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
	// MaxLanes is the most pairs of an item and a level of a pool. Each is a column of the LP.
	MaxLanes int
	// Likenesses are tried in turn until the pools are that few. Two stocks, or two machines, are
	// pooled if they share so much of the items that either takes. The last is 0, which pools all.
	Likenesses []float64
	// Levels is the number of weights in a pool at which lanes are priced, if they are whole.
	Levels int
	// FewLanes is the most lanes that a lumpy item can take. With more, some mix of weights nearly always fits.
	FewLanes int
	// LumpyShare is the share of the items that must be lumpy for whole lanes to be worth their time.
	LumpyShare float64
	// MaxRounds limits the solves of the LP, between which it gains sources. The first few bring nearly all the gain.
	MaxRounds int
	// MaxWholeRounds replaces it where lanes are whole, as each solve then takes far longer.
	MaxWholeRounds int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MaxLanes:       16_000,
		Likenesses:     []float64{0.9, 0.7, 0.4, 0},
		Levels:         5,
		FewLanes:       6,
		LumpyShare:     0.05,
		MaxRounds:      25,
		MaxWholeRounds: 4,
	}
}

// Relax solves the relaxation, or as much of it as the meter allows.
func Relax(meter *effort.Meter, p *method.Problem, params *Params) *Relaxation {
	return relax(meter, p, nil, params)
}

// RelaxWholeLanes is Relax with whole lanes for the lumpy items. It returns nil if few are lumpy.
func RelaxWholeLanes(meter *effort.Meter, p *method.Problem, params *Params) *Relaxation {
	lumpy := make([]bool, len(p.Items))
	count := 0
	for i := range p.Items {
		item := &p.Items[i]
		most := slices.Max(item.Yields)
		isUneven := slices.ContainsFunc(item.Yields, func(yield int) bool { return yield > 0 && yield < most })
		if isUneven && item.Max/most <= params.FewLanes {
			lumpy[i] = true
			count++
		}
	}
	if float64(count) <= params.LumpyShare*float64(len(p.Items)) {
		return nil
	}
	return relax(meter, p, lumpy, params)
}

func relax(meter *effort.Meter, p *method.Problem, lumpy []bool, params *Params) *Relaxation {
	const yieldWork = 30 // for all the passes over one item's yield on one stock
	meter.Spend(yieldWork * len(p.Items) * len(p.Stocks))

	n := newNetwork(p, lumpy, params)
	rounds := params.MaxRounds
	if lumpy != nil {
		rounds = params.MaxWholeRounds
	}
	r := &Relaxation{Rents: make([]float64, len(p.Totals))}
	lacksRolls := n.solve(meter, r, rounds)
	n.prove(r, lacksRolls)
	return r
}
