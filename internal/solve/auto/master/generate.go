package master

import (
	"context"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// diveRounds is the rounds of pricing after which a dive on whole runs goes on regardless.
	diveRounds = 6
	// smoothing is the weight of the best prices so far beside the duals. It damps
	// their swings and saves most rounds (Wentges 1997).
	smoothing = 0.7
	// converged is the distance of a bound from the LP, in the model's money, that counts as none.
	converged = 1e-6
	// A column is worth adding at these reduced costs, as shares of the LP's scale.
	// They lie well outside the tolerances of HiGHS and of the dense simplex.
	sparseUndercut = 1e-8
	denseUndercut  = 1e-10
	// The work that one knapsack may take: in a dive; in one where the last roll may
	// hang on a perfect fit; and for a bound.
	quickPricing   = 1e5
	packingPricing = 1e6
	exactPricing   = 2e8
	// A round asks for roundColumns, and one more for every rowsPerColumn rows.
	roundColumns  = 5
	rowsPerColumn = 4
	// A master with more than crowdedPerRow columns a row, beyond crowdedColumns, is
	// written afresh with keptPerRow.
	crowdedColumns = 200
	crowdedPerRow  = 6
	keptPerRow     = 2
	// From crowdedRows on, an inexact relaxation has a fast-growing tolerance: it
	// converges slowly, and is solved again soon.
	crowdedRows = 100
	// A pool seeds a master with columns whose reduced cost is under this, in changes.
	seedCost = 0.2
	// The finishing rows are priced on finishingSamples samples of run lengths before all
	// are tried. A column must gain finishingMargin of a setting's worth, and in a sample ten times that.
	finishingSamples = 4
	finishingMargin  = 0.002
	// The bound loses the margin once for each setting that there may be, but no more than finishingLoss of one.
	finishingLoss = 0.01
	// The work of writing a column, and of reading a row.
	columnWork = 150
	rowWork    = 100
)

// generate alternates between the master and pricing, and leaves the last solution in the node.
func (s *Solver) generate(solver lp.Solver, n *Node, cutoff float64, how Options, f formulation) (State, error) {
	m := &s.master
	s.restate(solver, n, f)
	duals := pricing.NewPrices(n.Subproblem)
	best := s.Pricer.LagrangianBound(n.Subproblem, n.Prices)
	for round := 0; ; round++ {
		if err := s.solveMaster(duals); err != nil {
			return Stuck, err
		}
		objective := m.objective()
		before := len(m.columns)
		rows := len(m.rowScale)
		enough := 0.0
		if !how.Exact {
			crowd := float64(rows) / crowdedRows
			enough = min(how.Tolerance*max(1, crowd*crowd*crowd), (cutoff-objective)/4)
		}
		hurried := !how.Exact && n.Subproblem.CountsSettings && round >= diveRounds && objective < cutoff && !m.artificial()
		state := Solved
		if how.Until > 0 && s.Meter.Work > how.Until && round > 0 {
			state = Interrupted
		} else if (objective-best > enough && !hurried) || (how.Exact && n.Pool == nil) {
			best = s.price(n, duals, best, how)
		}
		n.Bound = max(n.Bound, best)
		if n.Bound >= cutoff {
			return state, nil
		}
		if len(m.columns) == before || before > crowdedColumns+crowdedPerRow*rows {
			added := slices.Clone(m.columns[before:])
			s.record(n, duals, before, keptPerRow*rows)
			if len(added) == 0 {
				return state, nil
			}
			n.LP.Columns = append(n.LP.Columns, added...)
			s.restate(solver, n, f)
		}
	}
}

func (s *Solver) record(n *Node, duals *pricing.Prices, columns, keep int) {
	if n.Pool != nil {
		keep = 0 // the pool has them
	} else if keep < columns {
		s.Meter.Spend(rowWork * columns)
	}
	n.LP = s.master.solution(duals, columns, keep)
}

// solveMaster solves the master, with all the columns of open settings that it wants, and reads its duals.
func (s *Solver) solveMaster(duals *pricing.Prices) error {
	m := &s.master
	for !s.Meter.Stopped() {
		work, err := m.lp.Solve(s.Meter.Ctx)
		s.Meter.Work += work + rowWork*int64(len(duals.Item))
		if err != nil {
			return err
		}
		m.readPrices(duals)
		before := len(m.columns)
		s.Pricer.PriceOpenSettings(m.p, duals, s.undercutting(duals))
		if len(m.columns) == before {
			return nil
		}
	}
	return context.Canceled
}

func (s *Solver) undercut() float64 {
	if s.master.lp == &s.sparse {
		return sparseUndercut * s.master.costScale
	}
	return denseUndercut * s.master.costScale
}

// undercutting takes the columns that undercut the duals into the master.
func (s *Solver) undercutting(duals *pricing.Prices) pricing.Offer {
	return func(c model.Column) {
		if duals.ReducedCost(s.master.p, &c) < -s.undercut() {
			s.master.add(c)
		}
	}
}

// price adds columns that undercut the duals to the master. It keeps in the node
// the prices that give the best bound, and returns that bound.
func (s *Solver) price(n *Node, duals *pricing.Prices, best float64, how Options) float64 {
	m := &s.master
	p := n.Subproblem
	try := func(prices *pricing.Prices) {
		switch {
		case n.Pool != nil:
			s.Pricer.PriceFromPool(p, prices, n.Pool, -s.undercut(), m.add)
		case m.formulation.finishing:
			s.priceFinishing(prices)
		default:
			s.priceKnapsack(prices, duals, how)
		}
		if bound := s.Pricer.LagrangianBound(p, prices); bound > best || math.IsInf(n.Prices.Excess, 1) {
			best = bound
			n.Prices = prices.For(p)
		}
	}
	before := len(m.columns)
	if !m.formulation.finishing && m.objective()-best > converged*p.CostScale() {
		between := duals.For(p)
		for k, centre := range n.Prices.All {
			between.All[k] += smoothing * (centre - between.All[k])
		}
		try(between)
	}
	if len(m.columns) == before {
		try(duals)
	}
	return best
}

func (s *Solver) priceKnapsack(prices, duals *pricing.Prices, how Options) {
	work := int64(quickPricing)
	if p := s.master.p; how.Exact {
		work = exactPricing
	} else if p.UnitYields && !p.CountsSettings {
		work = packingPricing
	}
	s.Pricer.PriceByKnapsack(s.master.p, prices, roundColumns+len(s.master.rowScale)/rowsPerColumn, work, s.undercutting(duals))
}

// priceFinishing samples run lengths while that yields columns. Then it tries
// them all, which bounds the excess.
func (s *Solver) priceFinishing(duals *pricing.Prices) {
	m := &s.master
	offer := s.undercutting(duals)
	margin := finishingMargin * m.p.SettingWorth
	before := len(m.columns)
	for k := 0; k < finishingSamples && len(m.p.RunCounts) == 0; k++ {
		s.Pricer.SampleRuns(m.p, duals, 10*margin, offer)
		if len(m.columns) > before+len(m.p.Items)/rowsPerColumn {
			return
		}
	}
	if len(m.columns) == before {
		s.Pricer.AllRuns(m.p, duals, min(margin, finishingLoss*m.p.SettingWorth/float64(1+m.p.Settings[m.p.AllSettings()].Hi)), offer)
	}
}

// restate writes the master afresh, with those of the node's columns that still fit.
func (s *Solver) restate(solver lp.Solver, n *Node, f formulation) {
	m := &s.master
	p := n.Subproblem
	m.state(solver, p, f, n.LP)
	s.Meter.Spend(columnWork*len(n.LP.Columns) + len(n.LP.Columns)*n.Pool.Len()/2)
	known := 0 // opens that the columns know of
	for _, c := range n.LP.Columns {
		if c.Open != nil {
			known = max(known, c.Open.Index+1)
		}
		if p.Adapt(&c) && (c.Run == 0 || n.Pool == nil || n.Pool.Trim(&c)) {
			m.add(c)
		}
	}
	for _, open := range p.Opens[known:] {
		if open.Unsourced() {
			for _, source := range open.Class.Sources {
				if p.Supply(source) > 0 {
					m.add(model.Column{Open: open.Opening, Source: source})
				}
			}
		}
	}
	if n.Pool != nil {
		s.Pricer.Seed(p, n.Prices, n.Pool, seedCost*p.ChangeCost+s.undercut(), m.add)
	}
}
