package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/bulk"
	"github.com/deckle/deckle/internal/solve/auto/fluid"
)

// RescueParams say when bulk passes stand in for a greedy that has failed.
type RescueParams struct {
	// FewestItems is the number below which a dive from the root is quicker.
	FewestItems int
	// FarShare is the gap to the first bound, as a share of the money in the solution, at which the greedy has failed.
	FarShare float64
	// Passes is how many are made. The later ones gain little, but may be the first to be complete.
	Passes int
	// Work limits them, as the search may have a better use for it.
	Work int64
}

// rescue makes bulk passes where the greedy's solution is partial, or far from the first bound. The greedy knows no
// prices and does not look ahead, so that happens with optional orders, scarce settings and a min_run.
func (s *search) rescue() {
	params := &s.params.Huge
	p := s.problem.Problem
	if len(p.Items) < params.Rescue.FewestItems || !s.params.LNS.Use.Greedy || s.closed() || s.meter.Stopped() || !s.isFarFromBound() {
		return
	}
	lift := s.meter.LimitTo(params.Rescue.Work)
	defer lift()
	relaxed := fluid.Relax(s.meter, p, params.Fluid)
	if !relaxed.CanGuide() {
		return
	}
	planner := bulk.New(s.meter, p, relaxed, params.Bulk)
	for range params.Rescue.Passes {
		if outcome := planner.Pass(); outcome.Complete && s.problem.After(outcome.Runs).FinalCost() < s.lns.Cutoff() {
			s.lns.Adopt(outcome.Runs)
		}
	}
}

// isFarFromBound reports whether there is no solution, or only a very poor one.
func (s *search) isFarFromBound() bool {
	best := &s.lns.Best
	if !best.Found() {
		return true
	}
	rolls := 0.0
	for _, run := range best.Runs {
		rolls += float64(run.Rolls) * s.problem.Problem.Sources[run.Source].Cost
	}
	// The first bound sees few changes, and bulk passes are no better at saving those.
	changes := s.problem.ChangeCost * float64(len(best.Runs.BySetting()))
	return best.Cost-changes-s.bound > s.params.Huge.Rescue.FarShare*max(rolls, math.Abs(s.bound))
}
