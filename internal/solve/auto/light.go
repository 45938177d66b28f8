package auto

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Changes weigh little if one for every item costs less than lightChanges of a roll.
// The problem without them then gets freeWork.
const (
	lightChanges = 0.5
	freeWork     = 300 * effort.Millisecond
)

// startFromFreeChanges starts from the problem in which settings are free, where
// they weigh little beside a roll. That search is far better at saving the last
// roll, and its bound holds here too.
func (s *search) startFromFreeChanges() {
	root := s.lns.Root
	p := s.lns.Root.Subproblem.Problem
	if !root.Subproblem.CountsSettings || !root.Subproblem.UnitYields || root.Subproblem.ChangeCost*float64(len(root.Subproblem.Items)) > lightChanges*root.Subproblem.RollWorth ||
		slices.ContainsFunc(p.Machines, func(m method.Machine) bool { return m.MinRun > 1 }) {
		return
	}
	free := newSearch(s.lns.Solver, model.New(p.WithChangeCost(0)))
	free.guess()
	free.relaxRoot()
	free.run(freeWork)
	if free.lns.Best.Found() {
		s.lns.Adopt(fewerSettings(s.lns.Solver, p, free.lns.Best.Runs))
		s.bound = max(s.bound, min(free.bound, free.lns.Best.Cost-root.Subproblem.RoundingError))
	}
}
