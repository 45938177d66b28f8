package auto

import (
	"context"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// Users like to see the relaxation, so a problem of up to smallItems that was
	// solved within smallWork gets it all the same.
	smallItems = 30
	smallWork  = 3 * effort.Millisecond
	// Checking a plan takes about 10 µs for each run, so a plan is offered only after
	// offerWork for each has passed since the last.
	offerWork = 200_000
)

// portfolio is one thread's searches, one for each independent part of a problem.
// It trades plans and bounds with the tracker.
type portfolio struct {
	solver   *master.Solver
	problem  *method.Problem
	parts    []method.Component
	searches []*search

	tracker   *method.Tracker
	seen      float64 // the cost of the tracker's plan when it was last taken
	nextOffer int64
	err       error
}

func newPortfolio(ctx context.Context, p *method.Problem, parts []method.Component, tracker *method.Tracker, seed uint64) *portfolio {
	f := &portfolio{solver: master.NewSolver(effort.New(ctx, seed), master.DefaultParams()), problem: p, parts: parts, tracker: tracker, seen: math.Inf(1)}
	for _, part := range parts {
		f.searches = append(f.searches, newSearch(f.solver, model.New(part.Problem)))
	}
	return f
}

// exchange trades plans and bounds with the tracker, and reports whether to go on.
func (f *portfolio) exchange() bool {
	f.tracker.AddNodes(f.solver.Meter.Nodes)
	f.solver.Meter.Nodes = 0
	if best, cost, found := f.tracker.Best(); found && cost < f.seen {
		f.seen = cost
		for k, s := range f.searches {
			s.lns.AdoptIfBetter(f.parts[k].FromWhole(best))
		}
	}
	bound := 0.0
	closed := true
	infeasible := false
	for _, s := range f.searches {
		closed = closed && s.closed()
		infeasible = infeasible || (s.closed() && !s.lns.Best.Found())
		if s.closed() {
			bound += s.lns.Best.Cost - s.lns.Root.Subproblem.RoundingError
		} else {
			bound += s.bound - s.lns.Root.Subproblem.RoundingError
		}
	}
	if closed || f.solver.Meter.Work >= f.nextOffer {
		f.offer()
	}
	switch {
	case f.err != nil:
		return false
	case closed || infeasible:
		f.tracker.Exhausted()
	default:
		f.tracker.Tighten(bound)
	}
	return !f.tracker.Done() && !f.solver.Meter.Stopped()
}

// offer gives the tracker the parts' best solutions, if each has one and some are new.
func (f *portfolio) offer() {
	if f.err != nil || slices.ContainsFunc(f.searches, func(s *search) bool { return !s.lns.Best.Found() }) ||
		!slices.ContainsFunc(f.searches, func(s *search) bool { return s.lns.Improved }) {
		return
	}
	var all method.Solution
	for k, s := range f.searches {
		all = f.parts[k].AddTo(f.problem, all, s.lns.Best.Runs)
		s.lns.Improved = false
	}
	f.err = f.tracker.Offer(all)
	f.nextOffer = f.solver.Meter.Work + offerWork*int64(len(all))
}

// finish offers what has been held back.
func (f *portfolio) finish() error {
	f.offer()
	return f.err
}

// each takes the same step in every search that is still open.
func (f *portfolio) each(step func(*search)) bool {
	for _, s := range f.searches {
		if !s.closed() && !f.solver.Meter.Stopped() {
			step(s)
		}
	}
	f.nextOffer = 0
	return f.exchange()
}

// open takes the first steps, the cheapest first, and reports whether to go on.
func (f *portfolio) open() bool {
	f.exchange()
	for _, s := range f.searches {
		s.guess()
	}
	goOn := f.exchange() && f.each((*search).completeGuess) && f.each((*search).sketchRoot)
	if small := len(f.problem.Items) <= smallItems && f.solver.Meter.Work < smallWork; !goOn && (f.err != nil || !small) {
		return false
	}
	relaxed := 0.0
	for _, s := range f.searches {
		relaxed += s.relaxRoot()
	}
	if !math.IsNaN(relaxed) {
		f.tracker.SetRelaxed(relaxed)
	}
	return f.exchange() && f.each((*search).startFromFreeChanges)
}

// due returns the open search that has had the least work for its size, and first those without a solution.
func (f *portfolio) due() *search {
	var next *search
	least := math.Inf(1)
	for _, s := range f.searches {
		had := float64(s.treeWork+s.walkWork) / float64(1+len(s.lns.Root.Subproblem.Items))
		if s.lns.Best.Found() {
			had += math.MaxInt32
		}
		if had < least && !s.closed() {
			next = s
			least = had
		}
	}
	return next
}
