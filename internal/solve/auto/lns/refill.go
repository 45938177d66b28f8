package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/beam"
	"github.com/deckle/deckle/internal/solve/method"
)

// refill is the operator that frees some settings, and solves the residual problem by a beam search.
// It needs no relaxation of its own, so it is far quicker than a dive.
func (s *Search) refill() {
	params := &s.params.Refill
	s.steps++
	s.returnIfDrifted()
	settings := len(s.current.Runs.BySetting())
	destroyed := s.destroy(s.current.Runs, s.drawRefillSize(settings))

	var task beam.Task
	task.Weights = s.restarts.weights.Perturbed(s.params.Beam, s.meter.Random)
	task.Until = s.meter.Work + params.Work
	task.Width = s.drawRefillWidth()
	task.Cutoff = min(s.ceiling, s.acceptanceCutoff(params.TemperatureShare))
	if s.meter.Random.Float64() < params.TabuChance {
		task.Tabu = s.anyOf(destroyed.freed)
	}
	success := 0.0
	if runs := s.runBeam(s.newResidual(destroyed, 1), task); runs != nil {
		s.Adopt(runs)
		success = 1
	}

	size := s.refillSize * (1 + params.SizeRate*(success-params.TargetSuccess))
	s.refillSize = max(params.MinSize, min(size, float64(settings)))
}

// drawRefillSize returns how many of a solution's settings to free: one at least, but not all if there are more.
func (s *Search) drawRefillSize(settings int) int {
	size := s.refillSize * math.Exp(s.params.Refill.SizeSpread*s.meter.Random.NormFloat64())
	return max(1, min(settings-1, 1+int(size)))
}

func (s *Search) drawRefillWidth() int {
	params := &s.params.Refill
	drawn := params.MinWidth * math.Pow(params.MaxWidth/params.MinWidth, s.meter.Random.Float64())
	affordable := params.StartWidth + int(s.work/params.WorkPerWidth)
	return min(int(drawn), affordable)
}

// runBeam returns the solution of the whole problem that a beam search finds in a residual one, or nil.
func (s *Search) runBeam(rest *residual, task beam.Task) method.Solution {
	if rest == nil {
		return nil
	}
	p := rest.restriction.Subproblem
	if len(p.Items) == 0 || !p.Tighten(task.Cutoff) {
		return nil
	}
	task.Restriction = rest.restriction
	task.Join = rest.withKept
	task.Tabu.Lanes = rest.restriction.FromWhole(task.Tabu.Lanes)
	return s.beam.Run(task)
}
