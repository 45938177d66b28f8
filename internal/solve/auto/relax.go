package auto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/method"
)

// denseItems is the most items for which the dense simplex beats HiGHS's sparse one.
const denseItems = 600

// searcher holds the working memory of one thread.
type searcher struct {
	ctx    context.Context //nolint:containedctx // a searcher lives within one call of Solve
	random *rand.Rand

	master       master
	dense        lp.Dense
	sparse       lp.HiGHS
	packer       knapsack.Solver
	packing      knapsack.Problem
	offers       []offer
	kept         []entry
	shortlist    []entry
	unlistable   [40]int // by the number of items: how listing has fared, higher for worse
	noting       bool
	wait, waited int // nodes between trials of branching on a quantity
	held         []bool

	// work counts effort in roughly nanoseconds. All choices go by it and not by
	// the clock, so that a solve can be repeated.
	work  int64
	nodes int64
}

func newSearcher(ctx context.Context, seed uint64) *searcher {
	return &searcher{ctx: ctx, random: rand.New(rand.NewPCG(seed, uint64(tune.seed)))}
}

func (s *searcher) close() { s.sparse.Close() }

func (s *searcher) spent() int64 { return s.work + s.packer.Work }

// rigour says how far to take a relaxation.
type rigour struct {
	exact     bool    // to the optimum, and to a proof if there is no solution
	tolerance float64 // else: the distance from the optimum that will do
	listLimit int     // list the columns if there are no more than this
	steer     bool    // where the columns cannot be listed, seek no bound, only a good next move
	strain    float64 // extra cost of a setting while steering
	until     int64   // if not 0, the work at which to stop with what there is
	finishing bool    // have the finishing rows even without a list
	highs     bool    // use HiGHS whatever the size
}

// relax solves a node's relaxation by column generation, and reports whether
// the node may hold a solution under the cutoff.
func (s *searcher) relax(n *node, cutoff float64, how rigour) bool {
	s.nodes++
	s.work += int64(3000 + 150*len(n.items))
	if !n.tighten(cutoff) {
		n.bound = math.Inf(1)
		return false
	}
	inherited := n.lagrangian(n.prices)
	if n.bound = max(n.bound, inherited); n.bound >= cutoff {
		return false
	}
	if n.wholeRuns && !n.listed && how.listLimit > 0 {
		s.tryListing(n, cutoff-inherited, how.listLimit)
	}
	if n.listed && !s.sift(n, cutoff-inherited) {
		n.bound = math.Inf(1)
		return false
	}

	if n.steered = (how.steer || how.strain > 0) && !n.listed; n.steered {
		return s.steer(n, cutoff, how)
	}
	n.strain, n.finishing = 0, how.finishing
	solver := lp.Solver(&s.dense)
	if how.highs || n.live() > denseItems {
		solver = &s.sparse
	}
	const raise, harshest = 40, 1e9
	n.state = stuck
	for penalty := 1.0; penalty < harshest && s.ctx.Err() == nil; {
		err := s.generate(solver, n, cutoff, how, penalty)
		switch {
		case n.bound >= cutoff:
			return false
		case err == nil && !s.master.artificial():
			n.state = solved
			return true
		case n.cutShort:
			return true
		case err == nil && (how.exact || penalty == 1):
			penalty *= raise
		case err == nil || !how.exact:
			return true
		case solver == &s.dense:
			solver = &s.sparse
		case how.highs:
			solver, how.highs = &s.dense, false
		default:
			return true
		}
	}
	return true
}

func (n *node) live() int {
	count := 0
	for _, want := range n.items {
		if want.room > 0 {
			count++
		}
	}
	return count
}

// generate alternates between the master and pricing, and records the last
// solution in the node.
func (s *searcher) generate(solver lp.Solver, n *node, cutoff float64, how rigour, penalty float64) error {
	m := &s.master
	s.restate(solver, n, penalty)
	duals := n.blankPrices()
	best := n.lagrangian(n.prices)
	for round := 0; ; round++ {
		work, err := solver.Solve(s.ctx)
		if s.work += work + int64(100*len(n.items)); err != nil {
			return err
		}
		m.readPrices(duals)
		objective, before := m.objective(), len(m.columns)
		enough := 0.0
		if !how.exact {
			// The relaxation of many items converges slowly, and is solved again soon.
			crowd := float64(len(m.rowScale)) / 100
			enough = min(how.tolerance*max(1, crowd*crowd*crowd), (cutoff-objective)/4)
		}
		hurried := !how.exact && n.wholeRuns && round >= tune.i && objective < cutoff && !m.artificial()
		n.cutShort = how.until > 0 && s.spent() > how.until && round > 0
		if !n.cutShort && ((objective-best > enough && !hurried) || (how.exact && !n.listed)) {
			best = s.price(n, duals, best, how)
		}
		if n.bound = max(n.bound, best); n.bound >= cutoff {
			return nil
		}
		rows := len(m.rowScale)
		crowded := before > 6*rows+200
		if len(m.columns) == before || crowded {
			added := slices.Clone(m.columns[before:])
			m.columns = m.columns[:before]
			m.record(duals, s.worthKeeping(n, duals, 2*rows))
			if len(added) == 0 {
				n.outlook = objective
				return nil
			}
			n.columns = append(n.columns, added...)
			s.restate(solver, n, penalty)
		}
	}
}

// restate writes the master afresh, with those of the node's columns that still fit.
func (s *searcher) restate(solver lp.Solver, n *node, penalty float64) {
	s.master.state(solver, n, penalty)
	s.work += int64(150 * len(n.columns))
	if n.listed {
		s.seedFromList(n)
		return
	}
	for _, c := range n.columns {
		longest := n.longest(&c)
		if longest < 1 && n.spare && n.stocks[c.stock].hi > 0 {
			c.cuts, c.basic, longest = n.clip(c.cuts), c.basic && len(n.rules) == 0, 1
		}
		if longest >= n.minRun && len(c.cuts) > 0 && n.stocks[c.stock].hi > 0 {
			c.run = min(c.run, int32(longest))
			s.master.add(c)
		}
	}
}

// clip leaves out of a setting the pieces for which there is no room.
func (n *node) clip(cuts method.Setting) method.Setting {
	clipped := make(method.Setting, 0, len(cuts))
	for _, cut := range cuts {
		if cut.Count = min(cut.Count, int32(n.items[cut.Item].room)); cut.Count > 0 {
			clipped = append(clipped, cut)
		}
	}
	return clipped
}

// worthKeeping returns the reduced cost that about count of the master's columns lie below.
func (s *searcher) worthKeeping(n *node, duals *prices, count int) float64 {
	columns := s.master.columns
	switch {
	case n.listed:
		return 0
	case len(columns) <= count:
		return math.Inf(1)
	}
	costs := make([]float64, len(columns))
	for j := range columns {
		costs[j] = n.reducedCost(duals, &columns[j])
	}
	slices.Sort(costs)
	s.work += int64(100 * len(columns))
	return max(costs[count], 1e-9*s.master.costScale)
}

// price adds columns that undercut the duals to the master. It keeps in the
// node the prices that give the best bound, and returns that bound.
//
// It first prices between the duals and the best prices so far, which damps the
// duals' swings and saves most rounds (Wentges 1997).
func (s *searcher) price(n *node, duals *prices, best float64, how rigour) float64 {
	try := func(p *prices) {
		if n.listed {
			s.priceList(n, p)
		} else if n.finishing {
			s.priceFinishing(n, p)
		} else {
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
			between.all[k] += tune.smooth * (centre - between.all[k])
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
	found, gain := s.packer.Best(problem, floor, tune.want+len(s.master.rowScale)/tune.wantDiv, effort)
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

// runLimit returns the longest run of a setting that the items' room allows, up to most.
func (n *node) runLimit(cuts method.Setting, most int) int {
	for _, cut := range cuts {
		if room := n.items[cut.Item].room; most*int(cut.Count) > room {
			most = room / int(cut.Count)
		}
	}
	return most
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
