package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Scored is a complete solution with its cost, which is +Inf while there is none.
type Scored struct {
	Runs method.Solution
	Cost float64
	step int // that found it
}

// Found reports whether there is a solution.
func (s Scored) Found() bool { return !math.IsInf(s.Cost, 1) }

// Partial is a solution that breaks no upper limit, but does not meet all demands.
type Partial struct {
	Runs      method.Solution // nil if there is none
	UnmetSize float64         // of the lanes that it lacks
	estimate  float64         // of its cost once it is complete
}

// Forget drops every solution. What the search has learned about its operators stays.
func (s *Search) Forget() {
	none := Scored{Cost: math.Inf(1)}
	s.Best = none
	s.current = none
	s.localBest = none
	s.Improved = false
	s.dropPartial()
}

func (s *Search) dropPartial() {
	s.Partial = Partial{UnmetSize: math.Inf(1)}
	s.failures = 0
}

// Adopt makes some merged runs the current solution if they are complete, and else the partial one.
// It ignores runs that pass an upper limit.
func (s *Search) Adopt(runs method.Solution) {
	rest := s.problem.After(runs)
	if !rest.WithinLimits() {
		return
	}
	if unmet := rest.UnmetSize(); unmet > 0 {
		s.Partial = Partial{Runs: runs, UnmetSize: unmet, estimate: s.estimateFinalCost(rest, unmet)}
		return
	}
	s.current = Scored{Runs: runs, Cost: rest.FinalCost(), step: s.steps}
	if s.current.Cost < rest.CutoffFor(s.localBest.Cost) {
		s.localBest = s.current
	}
	if s.current.Cost < rest.CutoffFor(s.Best.Cost) {
		s.Best = s.current
		s.Improved = true
		if s.Partial.Runs != nil && !s.partialMayImprove() {
			s.dropPartial()
		}
	}
}

// AdoptIfBetter takes a complete solution from elsewhere, if it beats the incumbent. That does not set Improved.
// An incumbent that beats the solution does, as it is news to whoever holds that solution.
func (s *Search) AdoptIfBetter(runs method.Solution) {
	cost := s.problem.After(runs).FinalCost()
	switch {
	case cost < s.Cutoff():
		improved := s.Improved
		s.Adopt(runs)
		s.Improved = improved
	case s.Best.Cost < s.problem.CutoffFor(cost):
		s.Improved = true
	}
}

// estimateFinalCost adds to a partial solution's cost the material and the changes that it still needs.
func (s *Search) estimateFinalCost(rest *model.Subproblem, unmetSize float64) float64 {
	rolls := math.Ceil(unmetSize / float64(rest.MaxSize))
	settings := min(rolls, s.params.Repair.SettingsPerItem*float64(rest.LiveItems()))
	return rest.Cost + unmetSize*rest.LeastCostPerSize + rest.ChangeCost*settings
}

// partialMayImprove reports whether the bound of what the partial solution leaves is under the cutoff.
func (s *Search) partialMayImprove() bool {
	rest := s.Root.Child(func(p *model.Subproblem) { *p = *p.After(s.Partial.Runs) })
	return s.solver.Presolve(rest, s.Cutoff())
}

// returnIfDrifted goes back to the local best if the current solution has become much worse.
func (s *Search) returnIfDrifted() {
	if s.current.Cost > s.localBest.Cost+s.params.Acceptance.MaxDrift*s.problem.SettingWorth {
		s.current = s.localBest
	}
}

// acceptanceCutoff draws the cost below which a step's solution is accepted: any that is as good as the
// current one, and a worse one with the Metropolis probability at a share of the temperature.
func (s *Search) acceptanceCutoff(temperatureShare float64) float64 {
	asGood := s.current.Cost + s.problem.Step/2
	return asGood + temperatureShare*s.temperature()*s.meter.Random.ExpFloat64()
}

// temperature is in money. It rises for as long as the local best does not improve.
func (s *Search) temperature() float64 {
	params := &s.params.Acceptance
	stalledSteps := float64(s.steps - s.localBest.step)
	inSettings := min(params.MaxTemperature, params.MinTemperature*(1+stalledSteps/params.WarmingSteps))
	forLength := min(1, params.ShortPlanRuns/float64(len(s.localBest.Runs)))
	return s.problem.SettingWorth * inSettings * forLength
}
