package lns

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/beam"
)

// restartState is what the search has learned from its restarts.
//
// No small step changes the long runs that a solution begins with. So when the steps have gained nothing
// for about as long as a restart takes, a beam search builds a new solution from nothing.
type restartState struct {
	weights      beam.Weights // the mean of those that beam searches draw
	recentCosts  []float64    // of the last solutions that restarts found
	workPerWidth float64      // of the last beam; 0 before the first
	startCost    float64      // of the solution from which the steps last went on
	patience     float64      // see RestartParams
	wait         float64      // the work without an improvement after which the next is due
	failures     float64      // in a row
}

func (s *Search) mayRestart() bool {
	params := &s.params.Restart
	items := len(s.problem.Items)
	affordable := items <= params.MaxItems && items*len(s.problem.Problem.Sources) <= params.MaxYields
	return s.params.Use.Beam && s.problem.CountsSettings && !s.SmallStepsOnly && affordable
}

func (s *Search) restartIsDue() bool {
	return s.work > s.params.Restart.FirstAfter && float64(s.stalledWork) >= s.restarts.wait
}

// restart moves the search to a fresh solution, unless that is far worse than the incumbent.
func (s *Search) restart() {
	start := s.meter.Work
	task := s.restartTask()
	runs := s.runBeam(s.newResidual(partition{}, 1), task)
	work := float64(s.meter.Work - start)
	if runs != nil || s.restarts.recentCosts == nil { // a beam that the cutoff ends early says little about its speed
		s.restarts.workPerWidth = work / float64(task.Width)
	}

	previous := s.localBest
	s.localBest.Cost = math.Inf(1) // so that any complete solution takes its place
	if runs != nil {
		s.Adopt(runs)
	}
	if !s.localBest.Found() {
		s.localBest = previous
		s.backOff(work)
		return
	}

	params := &s.params.Restart
	s.restarts.learnWeights(params, task.Weights, s.localBest.Cost)
	s.restarts.adaptPatience(params, previous.Cost < s.restarts.startCost)
	allowedLoss := params.MaxLoss * s.problem.SettingWorth * float64(len(s.Best.Runs.BySetting()))
	if s.localBest.Cost > s.Best.Cost+allowedLoss*s.meter.Random.ExpFloat64() {
		s.localBest = s.Best
		s.current = s.Best
	}
	s.restarts.startCost = s.localBest.Cost
	s.restarts.wait = work * math.Exp2(s.restarts.patience)
}

func (s *Search) restartTask() beam.Task {
	params := &s.params.Restart
	state := &s.restarts
	task := beam.Task{
		Weights: state.weights.Perturbed(s.params.Beam, s.meter.Random),
		Width:   params.MinWidth,
		Cutoff:  s.ceiling,
		Until:   s.meter.Work + s.work + params.ExtraWork,
	}
	share := params.WorkShare
	if s.beamLacksPlan() {
		share = params.FirstPlanWorkShare
	}
	if state.workPerWidth > 0 {
		task.Width += int(min(params.MaxExtraWidth, share*float64(s.work)/state.workPerWidth))
	}
	if len(state.recentCosts) >= params.Memory/2 { // a solution that is worse than all recent ones teaches nothing
		task.Cutoff = min(task.Cutoff, slices.Max(state.recentCosts)+s.problem.SettingWorth)
	}
	return task
}

// beamLacksPlan reports whether the restarts have still to find a plan that is worth something. Under a limit on the
// settings, the first incumbent may have runs of any length.
func (s *Search) beamLacksPlan() bool {
	return !s.Best.Found() || (s.problem.Problem.LimitsSettings() && s.restarts.recentCosts == nil)
}

// backOff follows a restart that took some work and found nothing. Without a plan the wait does not
// grow. It is then mostly a limit on the settings that is in the way, so the next beam weighs them more.
func (s *Search) backOff(work float64) {
	state := &s.restarts
	switch {
	case !s.beamLacksPlan():
		state.failures++
	case s.problem.Problem.LimitsSettings():
		state.weights = state.weights.Heavier(s.params.Beam)
	}
	state.wait = work * math.Pow(s.params.Restart.Backoff, state.failures)
}

// learnWeights records a restart's result, and moves toward its weights if that is among the best of late.
func (r *restartState) learnWeights(params *RestartParams, used beam.Weights, cost float64) {
	better := 0
	for _, other := range r.recentCosts {
		if other < cost {
			better++
		}
	}
	if params.EliteDivisor*better < len(r.recentCosts) {
		r.weights = r.weights.Toward(used, params.LearningRate)
	}
	r.failures = 0
	r.recentCosts = append(r.recentCosts, cost)
	r.recentCosts = r.recentCosts[max(0, len(r.recentCosts)-params.Memory):]
}

func (r *restartState) adaptPatience(params *RestartParams, stepsImproved bool) {
	if stepsImproved {
		r.patience = min(params.MaxPatience, r.patience+params.PatienceStep)
	} else {
		r.patience = max(params.MinPatience, r.patience-params.PatienceStep)
	}
}
