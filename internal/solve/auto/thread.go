package auto

import (
	"context"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// thread is one search for each independent component of a problem, all on one core.
// It exchanges plans and bounds with the tracker, which is all that threads share.
type thread struct {
	params   *Params
	solver   *master.Solver
	problem  *method.Problem
	division *method.Division
	searches []*search // by component

	whole *model.Subproblem // nil unless the components share limits
	// undivideAt is the work after which the whole is better searched as one, as those limits bind.
	undivideAt int64

	tracker     *method.Tracker
	adoptedCost float64 // of the tracker's plan when the searches last took it
	submitAfter int64   // the work before which no plan is submitted
	drops       int     // the plans in a row that have failed the check
}

func newThread(
	ctx context.Context, p *method.Problem, division *method.Division, tracker *method.Tracker, params *Params, number uint64,
) *thread {
	t := &thread{
		params:      params,
		solver:      newSolver(ctx, params, number),
		problem:     p,
		division:    division,
		tracker:     tracker,
		adoptedCost: math.Inf(1),
		undivideAt:  math.MaxInt64,
	}
	if division.SharesLimits {
		t.whole = model.New(p, params.Model)
	}
	for _, component := range division.Components {
		s := newSearch(t.solver, model.New(component.Problem, params.Model), params)
		s.components = len(division.Components)
		if component.SharedItems != nil {
			s.sharing = &sharing{items: component.SharedItems, bound: s.problem.MaterialBound()}
		}
		t.searches = append(t.searches, s)
	}
	return t
}

// join makes this thread a helper of the leader, whose root prices and bounds it takes.
func (t *thread) join(leader *thread) {
	for k, s := range t.searches {
		s.lns.Root.Prices = leader.searches[k].lns.Root.Prices.For(s.problem)
		s.bound = leader.searches[k].safeBound()
		leader.searches[k].threads++
	}
}

// finish submits the plan that has been held back, and frees the solver.
func (t *thread) finish() {
	t.submit()
	t.solver.Close()
}

// solveRoots takes the steps before the branching, the cheapest first, and reports whether to go on.
func (t *thread) solveRoots() bool {
	t.exchange() // takes the manual plan, if there is one
	for _, s := range t.searches {
		s.construct()
		s.addProvers()
	}
	goOn := t.exchange() && t.inEach((*search).completeFirstSolution) && t.inEach((*search).roundRoughRelaxation)
	params := &t.params.Root
	cheapToReport := len(t.problem.Items) <= params.ReportItems && t.solver.Meter.Work < params.ReportWork
	if !goOn && !cheapToReport {
		return false
	}

	// The plan reports the relaxation's profit, so a small problem gets here even if it is already solved.
	relaxedCost := 0.0
	allRelaxed := true
	for _, s := range t.searches {
		cost, relaxed := s.relaxRoot()
		relaxedCost += cost
		allRelaxed = allRelaxed && relaxed && s.sharing == nil
	}
	if allRelaxed {
		t.tracker.SetRelaxed(relaxedCost - t.division.Credit())
	}
	return t.exchange() && t.inEach((*search).startFromFreeChanges)
}

// inEach takes one step in every search that is still open, submits the result at once, and reports whether to go on.
func (t *thread) inEach(step func(*search)) bool {
	for _, s := range t.searches {
		if !s.closed() && !t.solver.Meter.Stopped() {
			step(s)
		}
	}
	t.submitAfter = 0
	return t.exchange()
}

// nextSearch returns the open search whose turn it is. There is one whenever exchange says to go on.
func (t *thread) nextSearch() (next *search) {
	nextWaits := false
	least := math.Inf(1)
	for _, s := range t.searches {
		if s.finished() {
			continue
		}
		waits, work := s.turnOrder()
		if next == nil || (waits && !nextWaits) || (waits == nextWaits && work < least) {
			next = s
			nextWaits = waits
			least = work
		}
	}
	return next
}

// exchange takes the tracker's plan, gives it this thread's plan and bound, and reports whether to go on.
func (t *thread) exchange() bool {
	meter := t.solver.Meter
	t.tracker.AddNodes(meter.Nodes)
	meter.Nodes = 0
	t.adopt()
	if t.all((*search).finished) || meter.Work >= t.submitAfter {
		t.submit()
	}
	if t.proved() {
		t.tracker.Exhausted()
		return false
	}
	bound := -t.division.Credit()
	for _, s := range t.searches {
		bound += s.safeBound()
	}
	t.tracker.Tighten(bound)
	return !t.all((*search).finished) && meter.Work < t.undivideAt && t.mayGoOn()
}

// proved reports whether the searches together show that no plan is better than theirs, or that there is none.
func (t *thread) proved() bool {
	if slices.ContainsFunc(t.searches, (*search).infeasible) {
		return true
	}
	if !t.all((*search).provedInWhole) {
		return false
	}
	joined := t.incumbent()
	return t.division.EarnsCredit(joined) && t.keepsLimits(joined)
}

func (t *thread) mayGoOn() bool {
	return !t.tracker.Done() && !t.solver.Meter.Stopped() && t.drops < t.params.MaxDrops
}

func (t *thread) all(holds func(*search) bool) bool {
	return !slices.ContainsFunc(t.searches, func(s *search) bool { return !holds(s) })
}

// adopt hands each search its share of the tracker's plan, if that is new. Another thread's plan may be better in one
// component and worse in another. The best of both is then submitted, so that no proof is credited to the worse plan.
func (t *thread) adopt() {
	best, cost, found := t.tracker.Best()
	if !found || cost >= t.adoptedCost {
		return
	}
	t.adoptedCost = cost
	for k, s := range t.searches {
		s.lns.AdoptIfBetter(t.division.Components[k].FromWhole(best))
	}
}

// submit gives the tracker the components' incumbents as one plan, if each has one and some are new.
func (t *thread) submit() {
	incomplete := slices.ContainsFunc(t.searches, func(s *search) bool { return !s.lns.Best.Found() })
	improved := slices.ContainsFunc(t.searches, func(s *search) bool { return s.lns.Improved })
	if incomplete || !improved {
		return
	}
	for _, s := range t.searches {
		s.lns.Improved = false
	}
	joined := t.incumbent()
	whole, isPlan := t.withinLimits(joined)
	switch {
	case !isPlan:
		t.undivideAt = t.params.Turns.UnfitDivisionWork
		return
	case whole.Rolls() < joined.Rolls():
		t.undivideAt = t.params.Turns.TightDivisionWork
	default:
		t.undivideAt = math.MaxInt64
	}
	t.submitAfter = t.solver.Meter.Work + t.params.Turns.SubmitWork*int64(len(whole))
	if t.tracker.Submit(whole) {
		t.drops = 0
	} else {
		t.drops++
		t.returnToCheckedPlan()
	}
}

// incumbent returns the components' incumbents as one solution of the whole.
func (t *thread) incumbent() (whole method.Solution) {
	for k, s := range t.searches {
		whole = t.division.Components[k].AddTo(t.problem, whole, s.lns.Best.Runs)
	}
	return whole
}

// returnToCheckedPlan follows a plan that has failed the exact check. The searches go on from the best one that passed.
// The tracker takes no bound or proof from now on, as another thread may have pruned against the same plan.
func (t *thread) returnToCheckedPlan() {
	for _, s := range t.searches {
		s.forgetIncumbent()
	}
	t.adoptedCost = math.Inf(1)
	t.adopt()
}
