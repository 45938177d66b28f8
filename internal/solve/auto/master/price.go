package master

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// highsPricingTolerance is the negative reduced cost, as a share of the LP's cost scale, that a column
	// needs. It lies well outside HiGHS's own tolerance, so that a column that is added also enters.
	highsPricingTolerance = 1e-8
	// densePricingTolerance is the same for the dense simplex.
	densePricingTolerance = 1e-10
	// convergedGap is the distance of the bound from the objective, as a share of the model's cost scale,
	// below which smoothing has nothing left to damp.
	convergedGap = 1e-6
)

// price is one round of pricing, which adds improving columns to the master. It prices at
// smoothed duals first, and at the duals themselves if that yields no column. The node keeps
// the best prices so far. The argument bound is their bound before the round, and the result is that after it.
func (s *Solver) price(n *Node, duals *pricing.Prices, bound float64, options Options) float64 {
	master := &s.master
	known := len(master.columns)
	converged := master.objective()-bound <= convergedGap*n.Subproblem.CostScale()
	if !master.formulation.finishing && !converged {
		smoothed := duals.For(n.Subproblem)
		weight := s.params.Smoothing
		for k, centre := range n.Prices.Row.All {
			smoothed.Row.All[k] += weight * (centre - smoothed.Row.All[k])
		}
		bound = s.priceAt(n, smoothed, duals, bound, options)
	}
	if len(master.columns) == known {
		bound = s.priceAt(n, duals, duals, bound, options)
	}
	return bound
}

// priceAt seeks columns at some prices, and adds those that improve on the duals.
// If the prices give a better bound, it keeps them in the node. It returns the bound of the node's prices.
func (s *Solver) priceAt(n *Node, prices, duals *pricing.Prices, bound float64, options Options) float64 {
	p := n.Subproblem
	switch {
	case n.Pool != nil:
		s.Pricer.PriceFromPool(p, prices, n.Pool, -s.pricingTolerance(), s.master.addColumn)
	case s.master.formulation.finishing:
		s.priceByRunLength(prices)
	default:
		s.priceByKnapsack(prices, duals, options)
	}
	hasNoBound := math.IsInf(n.Prices.Excess, 1)
	if newBound := s.Pricer.LagrangianBound(p, prices); newBound > bound || hasNoBound {
		n.Prices = prices.For(p)
		return newBound
	}
	return bound
}

func (s *Solver) priceByKnapsack(prices, duals *pricing.Prices, options Options) {
	p := s.master.p
	effort := s.params.Effort.Inexact
	if options.Exact {
		effort = s.params.Effort.Exact
	} else if p.UnitYields && !p.CountsSettings {
		effort = s.params.Effort.InexactPacking
	}
	want := s.params.Columns.BasePerRound + s.master.rowCount()/s.params.Columns.RowsPerExtra
	s.Pricer.PriceByKnapsack(p, prices, want, effort, s.addIfImproving(duals))
}

// priceByRunLength prices a few samples of run lengths, until it has enough columns. Only if they yield
// none does it price all lengths, which gives a bound. With run-count rows it does that at once.
func (s *Solver) priceByRunLength(duals *pricing.Prices) {
	params := &s.params.Finishing
	master := &s.master
	p := master.p
	offer := s.addIfImproving(duals)
	margin := params.Margin * p.SettingWorth
	known := len(master.columns)
	if len(p.RunCounts) == 0 {
		for range params.Samples {
			s.Pricer.PriceSampledRuns(p, duals, params.SampleMarginFactor*margin, offer)
			if len(master.columns)-known > len(p.Items)/params.ItemsPerColumn {
				break
			}
		}
	}
	if len(master.columns) == known {
		maxSettings := p.Settings[p.AllSettings()].Hi
		margin = min(margin, params.MaxBoundLoss*p.SettingWorth/float64(1+maxSettings))
		s.Pricer.PriceAllRuns(p, duals, margin, offer)
	}
}

// addIfImproving returns an Offer that adds to the master the columns whose reduced cost at the duals is negative.
func (s *Solver) addIfImproving(duals *pricing.Prices) pricing.Offer {
	return func(c model.Column) {
		if duals.ReducedCost(s.master.p, &c) < -s.pricingTolerance() {
			s.master.addColumn(c)
		}
	}
}

// pricingTolerance returns the size of a reduced cost, in money, that counts as zero.
func (s *Solver) pricingTolerance() float64 {
	if s.master.lp == &s.highs {
		return highsPricingTolerance * s.master.costScale
	}
	return densePricingTolerance * s.master.costScale
}
