package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
)

// price adds columns that undercut the duals to the master. It keeps in the
// node the prices that give the best bound, and returns that bound.
//
// It first prices between the duals and the best prices so far, which damps the
// duals' swings and saves most rounds (Wentges 1997).
func (s *searcher) price(n *node, duals *prices, best float64, how rigour) float64 {
	const smoothing = 0.7
	try := func(p *prices) {
		switch {
		case n.listed:
			s.priceList(n, p)
		case n.finishing:
			s.priceFinishing(n, p)
		default:
			s.priceKnapsack(n, p, duals, how)
		}
		if bound := n.lagrangian(p); bound > best || math.IsInf(n.prices.excess, 1) {
			best, n.prices = bound, p.clone()
		}
	}
	before := len(s.master.columns)
	if !n.listed && !n.finishing && s.master.objective()-best > 1e-6*n.unit() {
		between := duals.clone()
		for k, centre := range n.prices.all {
			between.all[k] += smoothing * (centre - between.all[k])
		}
		try(between)
	}
	if len(s.master.columns) == before {
		try(duals)
	}
	return best
}

// undercut is the reduced cost, as a share of the LP's scale, at which a column
// is worth adding. It lies well outside the LP solvers' own tolerances.
func (s *searcher) undercut() float64 {
	if s.master.lp == &s.sparse {
		return 1e-8 * s.master.costScale
	}
	return 1e-10 * s.master.costScale
}

// priceKnapsack bounds the excess of p, and adds the columns found on the way
// that undercut the duals.
func (s *searcher) priceKnapsack(n *node, p, duals *prices, how rigour) {
	effort := int64(1e6)
	if how.exact {
		effort = 2e8
	}
	problem := s.pack(n, p, 0)
	floor := 1e-12 * n.unit()
	found, gain := s.packer.Best(problem, floor, 5+len(s.master.rowScale)/4, effort)
	p.excess = gain * float64(n.mostRolls)
	for _, f := range found {
		c := column{cuts: f.Setting, stock: int32(f.Stock), run: 1}
		if n.wholeRuns {
			c.class, c.run = n.classOf(c.cuts), int32(n.minRun)
			if problem.Setup >= 0 {
				c.run = int32(n.runLimit(c.cuts, problem.MaxRun))
			}
		}
		if n.reducedCost(duals, &c) < -s.undercut() {
			s.master.add(c)
		}
	}
}

// pack states the pricing problem at the given prices, with each setting made cheaper by relief.
func (s *searcher) pack(n *node, p *prices, relief float64) *knapsack.Problem {
	k := &s.packing
	*k = knapsack.Problem{
		Items: k.Items[:0], Stocks: k.Stocks[:0], Rules: k.Rules[:0],
		MaxWidths: n.maxWidths, MaxNarrow: n.maxNarrow,
		MinRun: n.minRun, MaxRun: max(n.minRun, n.mostRolls), Setup: n.settingPrice(p) - relief,
	}
	for i, it := range n.model.items {
		k.Items = append(k.Items, knapsack.Item{
			Size: it.size, Pieces: it.pieces, Narrow: it.narrow,
			Widths: slices.Compact(slices.Clone(it.parts)), Room: n.items[i].room, Value: p.item[i],
		})
	}
	for t, stock := range n.model.stocks {
		price := n.rollPrice(p, t)
		if n.stocks[t].hi == 0 {
			price = math.Inf(1)
		}
		if n.wholeRuns {
			stock.Low = max(stock.Low, int64(max(0, float64(n.high)-n.waste/float64(n.minRun))))
		}
		k.Stocks = append(k.Stocks, knapsack.Stock{Low: stock.Low, High: stock.High, MaxPieces: stock.MaxPieces, Price: price})
	}
	for r, rule := range n.rules {
		penalty := -p.rule[r]
		if rule.most == 0 {
			penalty = math.Inf(1)
		}
		if penalty > 0 {
			k.Rules = append(k.Rules, knapsack.Rule{Members: rule.members, Quorum: rule.quorum, Penalty: penalty})
		}
	}
	return k
}
