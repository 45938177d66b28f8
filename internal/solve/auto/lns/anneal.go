package lns

import (
	"github.com/deckle/deckle/internal/solve/auto/anneal"
	"github.com/deckle/deckle/internal/solve/method"
)

// anneal is the operator that runs simulated annealing on the whole solution.
func (s *Search) anneal() {
	params := &s.params.Cooling
	s.meter.Spend(stepSetupWork)
	start := s.annealingStart()
	lanes := int64(0)
	for _, runs := range start.BySetting() {
		for _, lane := range runs[0].Lanes {
			lanes += int64(lane.Count)
		}
	}
	affordable := params.StartWork + s.meter.Work/params.WorkDivisor
	task := anneal.Task{
		Root:   s.Root,
		Start:  start,
		Work:   min(params.WorkPerLane*lanes, affordable),
		Cutoff: s.Cutoff(),
	}
	if runs := anneal.Run(s.meter, s.params.Anneal, task); runs != nil {
		s.Adopt(runs)
	}
}

// annealingStart returns the current solution, or the partial one while there is none.
func (s *Search) annealingStart() method.Solution {
	if !s.Best.Found() {
		return s.Partial.Runs
	}
	return s.current.Runs
}
