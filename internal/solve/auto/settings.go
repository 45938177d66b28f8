package auto

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file has the searches that change what a setting costs, to get a start.

const (
	// Changes weigh little if one for every item costs less than lightChanges of a roll.
	// The problem without them then gets freeWork.
	lightChanges, freeWork = 0.5, 300 * effort.Millisecond
	// A penalty on settings grows by penaltyGrowth every penaltyTurns, and starts again once
	// a setting costs dearestPenalty times all the rolls. The search keeps keptPenalty of it.
	penaltyGrowth, penaltyTurns, dearestPenalty, keptPenalty = 3, 3, 10, 0.125
)

// startFromFreeChanges starts from the problem in which settings are free, where
// they weigh little beside a roll. That search is far better at saving the last
// roll, and its bound holds here too.
func (s *search) startFromFreeChanges() {
	root, p := s.Root, s.Root.Problem
	if !root.CountsSettings || !root.Unit || root.ChangeCost*float64(len(root.Items)) > lightChanges*root.RollWorth ||
		slices.ContainsFunc(p.Machines, func(m method.Machine) bool { return m.MinRun > 1 }) {
		return
	}
	free := newSearch(s.Solver, model.New(p.WithChangeCost(0)))
	free.guess()
	free.relaxRoot()
	free.run(freeWork)
	if free.Best.Found() {
		s.Adopt(fewerSettings(s.Solver, p, free.Best.Runs))
		s.bound = max(s.bound, min(free.bound, free.Best.Cost-root.Noise))
	}
}

// penaliseSettings looks for a first solution within a limit on the settings. Dives
// under the limit mostly run out of settings, so it lifts the limit and makes
// settings ever dearer until a solution has few enough.
func (s *search) penaliseSettings() {
	root, penalty := s.Root, s.Root.SettingWorth
	var runs method.Solution
	if last := s.penalised; last != nil && last.Root.ChangeCost < dearestPenalty*(penalty+root.PerSize*root.Shortfall()) {
		if penalty, runs = penaltyGrowth*last.Root.ChangeCost, last.Current.Runs; !last.Best.Found() {
			runs = last.Partial
		}
	}
	s.penalised = lns.New(s.Solver, model.New(root.Problem.WithChangeCost(penalty)), s.Neighbourhood)
	if runs == nil {
		runs = s.Greedy.First(s.penalised.Root.Subproblem)
	}
	s.penalised.Adopt(runs)
	for until := s.Work + penaltyTurns*s.turn(); !s.Past(until) && !s.Best.Found(); {
		if s.penalised.Walk(until); s.penalised.Best.Found() {
			s.Adopt(s.penalised.Current.Runs)
		}
	}
	if s.Best.Found() {
		root.SettingWorth = max(root.SettingWorth, keptPenalty*penalty)
	}
}
