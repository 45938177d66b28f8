package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file has the steps before the branching, in the order in which a thread takes them.

// convergedWithin is the distance between the root LP and its Lagrangian bound, as a share of
// the model's cost scale, at which the LP's value is reported as that of the relaxation.
const convergedWithin = 1e-6

// construct sets the greedy's solution against a bound that needs no LP. That settles many easy problems.
func (s *search) construct() {
	s.lns.Construct()
	root := s.lns.Root.Copy()
	if !s.solver.Presolve(root, s.lns.Cutoff()) {
		s.bound = math.Inf(1)
		return
	}
	withChanges := s.solver.Pricer.LagrangianBound(root.Subproblem, pricing.SettingPrices(root.Subproblem))
	s.bound = max(root.Bound, withChanges)
	s.rollsBound = s.problem.WholeRollsBound()
	s.rescue()
}

// completeFirstSolution repairs the greedy's solution if it is partial, unless a dive from the relaxation would be quicker.
func (s *search) completeFirstSolution() {
	params := &s.params.Root
	items := len(s.problem.Items)
	lacksMuch := s.lns.Partial.UnmetSize > params.MaxMissingRolls*float64(s.problem.MaxSize)
	if !s.params.LNS.Use.Dive || s.lns.AvoidDives || (items <= params.FewItems && lacksMuch) {
		return
	}
	limit := params.Repairs
	if items > params.ManyItems {
		limit = params.ManyItemsRepairs
	}
	until := s.meter.Work + limit.Work
	for range limit.Count {
		if s.meter.Past(until) || s.lns.Best.Found() || len(s.lns.Partial.Runs) == 0 || s.closed() {
			return
		}
		s.lns.Repair()
	}
}

// roundRoughRelaxation gets an early plan from an unfinished relaxation by rolls, where the finished one is seconds away.
// That one starts afresh, as it converges more slowly from here.
func (s *search) roundRoughRelaxation() {
	params := &s.params.Root
	if s.problem.CountsSettings || s.problem.LiveItems() <= params.ManyItems || !s.params.LNS.Use.Dive {
		return
	}
	root := s.warmStartedRoot()
	options := master.Options{
		HiGHS:     true,
		Until:     s.meter.Work + params.RoughWork,
		Tolerance: params.Tolerance * s.problem.RollWorth,
	}
	if s.solver.Relax(root, s.lns.Cutoff(), options) && root.HasSolution() {
		s.bound = max(s.bound, root.Bound)
		s.roundDown(root)
	}
}

// relaxRoot solves the relaxation of the whole component on HiGHS, and gives the trees their roots.
// It returns the relaxation's cost, if column generation has converged.
func (s *search) relaxRoot() (cost float64, converged bool) {
	start := s.meter.Work
	root := s.warmStartedRoot()
	liveItems := root.Subproblem.LiveItems()
	if s.problem.CountsSettings && liveItems > s.params.LNS.ByRuns.ManyItems {
		s.trees.proving.Push(root) // unsolved, as the neighbourhood search has the better use for the first seconds
		return 0, false
	}

	cutoff, options := s.rootOptions(liveItems)
	mayImprove := s.solver.Relax(root, cutoff, options)
	s.bound = max(s.bound, root.Bound)
	if !mayImprove {
		return 0, false
	}
	cost = root.LP.Objective
	converged = root.HasSolution() && cost-root.Bound < convergedWithin*s.problem.CostScale()

	s.root = root.Copy()
	s.lns.AvoidDives = s.lns.AvoidDives || s.problem.HasSmallOrders()
	if s.problem.HasSmallOrders() && root.State != master.Solved {
		s.rootWasCutShort = true
		s.treeWork = s.meter.Work - start
	}
	s.lns.Root.Prices = root.Prices
	s.lns.Root.LP = root.LP
	manyItems := s.params.Root.ManyItems
	if s.params.LNS.Use.Dive && (s.lns.Best.Found() || len(s.problem.Items) <= manyItems) {
		s.lns.Partial.Runs = nil // a dive from the relaxation is the better start
	}
	if s.suitsBoundingTree(root.Subproblem, liveItems) {
		s.trees.startBounding(root.Copy())
	}
	if liveItems > manyItems {
		// The relaxation has taken seconds, and so would a node or a repair. Small steps have the next turns.
		s.treeWork = s.meter.Work - start
		s.lns.DelayRepairs(s.treeWork)
		s.roundDown(root)
	}
	if !options.Exact || root.State != master.Solved {
		root.State = master.Fresh // the tree finishes it
	}
	s.trees.proving.Push(root)
	return cost, converged
}

// rootOptions says how far to take the root. A small one is solved to the end even if its bound meets
// the incumbent, so that the plan can report it. A larger one stops there, and the largest within a tolerance.
func (s *search) rootOptions(liveItems int) (cutoff float64, options master.Options) {
	params := &s.params.Root
	options = master.Options{Exact: true, HiGHS: true, Until: s.meter.Work + params.Work}
	if s.problem.HasSmallOrders() {
		options.Until = s.meter.Work + params.SmallOrdersWork/int64(s.components)
		options.HiGHS = false
	}
	if liveItems <= params.FewItems {
		return s.problem.CostCeiling(), options
	}
	options.Exact = liveItems <= params.ManyItems
	options.Tolerance = params.Tolerance * s.problem.RollWorth
	return s.lns.Cutoff(), options
}

// warmStartedRoot returns a root node whose first columns are the runs of the incumbent and of the partial solution.
func (s *search) warmStartedRoot() *master.Node {
	root := s.lns.Root.Copy()
	var columns []model.Column
	for _, run := range slices.Concat(s.lns.Best.Runs, s.lns.Partial.Runs) {
		columns = append(columns, s.problem.ColumnOf(run))
	}
	root.StartFrom(columns)
	return root
}

// roundDown rounds a relaxation to a solution, and repairs that until it beats the incumbent.
func (s *search) roundDown(root *master.Node) {
	if !root.HasSolution() || !s.params.LNS.Use.Dive {
		return
	}
	before := s.lns.Best.Cost
	s.lns.RoundDown(root)
	until := s.meter.Work + s.params.Root.RoundingWork
	for s.lns.Best.Cost == before && s.lns.Partial.Runs != nil && !s.meter.Past(until) {
		s.lns.Repair()
	}
}

// startFromFreeChanges solves the problem without changes, where they cost little beside a roll.
// The formulation by rolls is far better at saving the last roll, and its bound holds here too.
func (s *search) startFromFreeChanges() {
	params := &s.params.Root
	p := s.problem
	changesAreCheap := p.ChangeCost*float64(len(p.Items)) <= params.CheapChanges*p.RollWorth
	hasMinRun := slices.ContainsFunc(p.Problem.Machines, func(m method.Machine) bool { return m.MinRun > 1 })
	if !p.CountsSettings || !p.UnitYields || !changesAreCheap || hasMinRun {
		return
	}
	free := newSearch(s.solver, p.Variant(p.Problem.WithChangeCost(0)), s.params)
	free.construct()
	free.relaxRoot()
	free.run(params.FreeChangesWork)
	if !free.lns.Best.Found() {
		return
	}
	s.lns.Adopt(fewerSettings(s.solver, p.Problem, free.lns.Best.Runs, s.params))
	s.bound = max(s.bound, min(free.bound, free.lns.Best.Cost-p.RoundingError))
}
