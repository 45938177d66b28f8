package master

import (
	"context"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// addColumnWork is the work of adapting a column and writing it into the LP.
	addColumnWork = 150
	// poolEntriesPerWork is the number of a pool's entries that a column is compared with in one unit of work.
	poolEntriesPerWork = 2
	// readDualWork is the work of reading the duals, for each item.
	readDualWork = 100
	// rankColumnWork is the work of ranking a column by its reduced cost.
	rankColumnWork = 100
)

// generateColumns is the loop of column generation. It ends when pricing adds no column, or the
// bound reaches the cutoff. In the first case it leaves the master's last solution in the node.
func (s *Solver) generateColumns(solver lp.Solver, n *Node, cutoff float64, options Options, form formulation) (State, error) {
	master := &s.master
	limits := &s.params.Columns
	s.loadMaster(solver, n, form)
	duals := pricing.NewPrices(n.Subproblem)
	bound := s.Pricer.LagrangianBound(n.Subproblem, n.Prices)
	for round := 0; ; round++ {
		if err := s.solveMaster(duals); err != nil {
			return Stuck, err
		}
		solved := len(master.columns)
		state := Solved
		outOfWork := options.Until > 0 && s.Meter.Work > options.Until
		if outOfWork && round > 0 {
			state = Interrupted
		} else if s.needsPricing(n, bound, cutoff, round, options) {
			bound = s.price(n, duals, bound, options)
		}
		n.Bound = max(n.Bound, bound)
		if n.Bound >= cutoff {
			return state, nil
		}

		if len(master.columns) == solved {
			s.saveSolution(n, duals, solved, limits.KeptPerRow)
			return state, nil
		}
		if solved > limits.MaxBase+limits.MaxPerRow*master.rowCount() {
			// Purge the master: keep the best of its old columns, and the new ones. A degenerate
			// LP may need the dropped ones again, so purges must be rare; see ColumnParams.MaxPerRow.
			added := slices.Clone(master.columns[solved:])
			s.saveSolution(n, duals, solved, limits.KeptPerRow)
			n.LP.Columns = append(n.LP.Columns, added...)
			s.loadMaster(solver, n, form)
		}
	}
}

// needsPricing reports whether the master's objective is still too far above the bound.
func (s *Solver) needsPricing(n *Node, bound, cutoff float64, round int, options Options) bool {
	master := &s.master
	objective := master.objective()
	if options.Exact {
		// Without a pool it always ends on a round of pricing that finds nothing.
		return objective-bound > 0 || n.Pool == nil
	}
	params := &s.params.EarlyStop
	roundsSpent := n.Subproblem.CountsSettings && round >= params.MaxRounds
	if roundsSpent && objective < cutoff && !master.usesArtificials() {
		return false
	}
	size := float64(master.rowCount()) / params.LargeRows
	tolerance := min(options.Tolerance*max(1, size*size*size), params.MaxCutoffShare*(cutoff-objective))
	return objective-bound > tolerance
}

// solveMaster solves the master and reads its duals. The columns of open settings are so
// quick to price that it adds them here, until none is missing.
func (s *Solver) solveMaster(duals *pricing.Prices) error {
	master := &s.master
	for !s.Meter.Stopped() {
		work, err := master.lp.Solve(s.Meter.Ctx)
		s.Meter.Work += work + readDualWork*int64(len(duals.Row.Item))
		if err != nil {
			return err
		}
		master.readDuals(duals)
		solved := len(master.columns)
		s.Pricer.PriceOpenSettings(master.p, duals, s.addIfImproving(duals))
		if len(master.columns) == solved {
			return nil
		}
	}
	return context.Canceled
}

// saveSolution puts the master's solution in the node. It covers the columns that were
// there when the LP was solved, and keeps about keptPerRow of them for each row.
func (s *Solver) saveSolution(n *Node, duals *pricing.Prices, solved, keptPerRow int) {
	keep := keptPerRow * s.master.rowCount()
	if n.Pool != nil {
		keep = 0 // the pool has them
	} else if keep < solved {
		s.Meter.Spend(rankColumnWork * solved)
	}
	n.LP = s.master.solution(duals, solved, keep)
}

// loadMaster writes the master afresh. It starts with those of the node's columns that
// still fit, the columns of any new unsourced rolls, and the best of the pool.
func (s *Solver) loadMaster(solver lp.Solver, n *Node, form formulation) {
	master := &s.master
	p := n.Subproblem
	inherited := n.LP.Columns
	master.reset(solver, p, form, n.LP)
	s.Meter.Spend(addColumnWork*len(inherited) + len(inherited)*n.Pool.Len()/poolEntriesPerWork)

	firstNewOpen := 0
	for _, c := range inherited {
		if c.Open != nil {
			firstNewOpen = max(firstNewOpen, c.Open.Index+1)
		}
		if !p.Adapt(&c) {
			continue
		}
		if c.Run == 0 || n.Pool == nil || n.Pool.ShortenRun(&c) {
			master.addColumn(c)
		}
	}
	for _, open := range p.Opens[firstNewOpen:] {
		if !open.Unsourced() {
			continue
		}
		for _, source := range open.Class.Sources {
			if p.Supply(source) > 0 {
				master.addColumn(model.Column{Open: open.Opening, Source: source})
			}
		}
	}
	if n.Pool != nil {
		threshold := s.params.Columns.SeedCost*p.ChangeCost + s.pricingTolerance()
		s.Pricer.SeedFromPool(p, n.Prices, n.Pool, threshold, master.addColumn)
	}
}
