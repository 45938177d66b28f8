package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/anneal"
	"github.com/deckle/deckle/internal/solve/auto/beam"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file has the steps that need no relaxation of their own, and so are far quicker than a dive.

const (
	// A refill frees about firstRefill settings, and never fewer than about leastRefill. The number moves by
	// refillChange at a time, so that refillSuccess of them find a solution. Its logarithm has refillSpread.
	firstRefill   = 8
	leastRefill   = 4
	refillChange  = 0.05
	refillSuccess = 0.2
	refillSpread  = 0.3
	// Its beam is from narrowRefill to wideRefill, and no wider than one for each widthWork so far.
	narrowRefill = 5
	wideRefill   = 100
	widthWork    = 20 * effort.Millisecond
	// It gets refillWork at most. With tabuChance one freed run is tabu. It keeps to refillTemperature of the search's.
	refillWork        = 200 * effort.Millisecond
	tabuChance        = 0.7
	refillTemperature = 0.5
	// Annealing gets annealWork for each lane of the settings, but no more than one part in
	// annealGrowth of the work so far, so that easy problems end soon.
	annealWork   = 1_300_000
	annealGrowth = 4
)

// runBeam returns the solution of the whole that a beam search finds in a part, or nil.
func (s *Search) runBeam(p *part, task beam.Task) method.Solution {
	if p == nil || len(p.restriction.Subproblem.Items) == 0 || !p.restriction.Subproblem.Tighten(task.Cutoff) {
		return nil
	}
	task.Restriction = p.restriction
	task.Join = p.joined
	task.Tabu.Lanes = p.restriction.FromWhole(task.Tabu.Lanes)
	return s.beam.Run(task)
}

// refill frees some settings, and fills what they leave by a beam search.
func (s *Search) refill() {
	s.Steps++
	s.stayNearHome()
	settings := len(s.Current.Runs.BySetting())
	cut := s.destroy(s.Current.Runs, max(1, min(settings-1, 1+int(s.refillSize*math.Exp(refillSpread*s.Solver.Meter.Random.NormFloat64())))))
	task := beam.Task{
		Weights: s.restarts.style.Perturbed(beam.DefaultParams(), s.Solver.Meter.Random), Until: s.Solver.Meter.Work + refillWork,
		Width:  min(int(narrowRefill*math.Pow(wideRefill/narrowRefill, s.Solver.Meter.Random.Float64())), 2+int(s.walked/widthWork)),
		Cutoff: min(s.ceiling, s.Current.Cost+s.Root.Subproblem.Step/2+refillTemperature*s.temperature()*s.Solver.Meter.Random.ExpFloat64()),
	}
	if s.Solver.Meter.Random.Float64() < tabuChance {
		task.Tabu = cut.freed[s.Solver.Meter.Random.IntN(len(cut.freed))]
	}
	change := -refillSuccess
	if runs := s.runBeam(s.newPart(cut, 1), task); runs != nil {
		s.Adopt(runs)
		change++
	}
	s.refillSize = max(leastRefill, min(s.refillSize*(1+refillChange*change), float64(settings)))
}

// unsettled returns the current solution, or the unfinished one while there is none.
func (s *Search) unsettled() method.Solution {
	if !s.Best.Found() {
		return s.Partial
	}
	return s.Current.Runs
}

// anneal cools that.
func (s *Search) anneal() {
	s.Solver.Meter.Spend(partWork)
	start := s.unsettled()
	lanes := 0
	for _, group := range start.BySetting() {
		for _, lane := range group[0].Lanes {
			lanes += int(lane.Count)
		}
	}
	work := min(annealWork*int64(lanes), effort.Millisecond+s.Solver.Meter.Work/annealGrowth)
	if runs := anneal.Run(s.Solver.Meter, anneal.DefaultParams(), anneal.Task{Root: s.Root, Start: start, Work: work, Cutoff: s.Cutoff()}); runs != nil {
		s.Adopt(runs)
	}
}
