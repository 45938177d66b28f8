package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/master"
)

// diveOrRepair is the dive operator. It divides its work between the current solution and the partial one.
func (s *Search) diveOrRepair() {
	start := s.meter.Work
	// The first step dives on the whole problem, unless that would take too long.
	isQuick := !s.HasManyItems() && !s.AvoidDives
	firstDive := s.steps == 0 && !s.SmallStepsOnly && (isQuick || s.Partial.Runs != nil)
	s.steps++
	switch {
	case firstDive:
		s.Repair()
	case !s.Best.Found() || s.repairDebt < 0: // the repairs are behind their share
		s.Repair()
		s.repairDebt += s.meter.Work - start
	default:
		s.diveStep()
		s.repairDebt -= int64(float64(s.meter.Work-start) * s.repairShare())
	}
}

// diveStep frees some settings of the current solution, and dives on the residual problem.
//
// By rolls it must find a better solution. By runs it may accept a slightly worse one,
// and one freed run is tabu, or it would mostly find the same solution again.
func (s *Search) diveStep() {
	params := &s.params.Step
	s.returnIfDrifted()
	start := s.meter.Work
	before := s.localBest.Cost

	size := s.nextStepSize()
	settings := s.formulation.StepScale * params.Sizes[size]
	destroyed := s.destroy(s.current.Runs, settings)
	rest := s.newResidual(destroyed, params.OptionalItemChance)
	d := s.newDive(s.problem.CutoffFor(s.current.Cost), params.WorkPerSetting*int64(settings))
	if s.SmallStepsOnly {
		d.Strategy.Discrepancies = 0
		d.Goal.Until = start + params.SmallStepWork
	}
	if rest != nil {
		if s.problem.CountsSettings && len(destroyed.freed) > 0 {
			d.Goal.Cutoff = s.acceptanceCutoff(1)
			d.Tabu = rest.tabu(s.anyOf(destroyed.freed))
		}
		s.diveOn(rest, d)
	}

	s.stepSizes[size].work += float64(s.meter.Work - start)
	if gain := before - s.localBest.Cost; gain > 0 {
		unit := max(s.problem.SettingWorth, s.problem.Step, params.MinGainUnit*s.problem.RollWorth)
		s.stepSizes[size].score += min(params.MaxGain, gain/unit)
	}
}

// nextStepSize returns the index of the size that is furthest behind its share of the work.
// That share is in proportion to size^power · √(1 + score).
func (s *Search) nextStepSize() int {
	params := &s.params.Step
	power := params.SizePower
	if s.problem.ExactDemand {
		power = params.ExactDemandSizePower
	}
	next := 0
	least := math.Inf(1)
	for k, had := range s.stepSizes {
		if k > 0 {
			smallerFreesAll := params.Sizes[k-1] >= len(s.current.Runs)
			tooLarge := s.SmallStepsOnly && params.Sizes[k] > params.SmallStepSize
			if smallerFreesAll || tooLarge {
				break
			}
		}
		size := float64(params.Sizes[k])
		work := had.work + params.SizeHandicap*size*size
		workPerShare := work / math.Pow(size, power) / math.Sqrt(1+had.score)
		if workPerShare < least {
			next = k
			least = workPerShare
		}
	}
	return next
}

func (s *Search) newDive(cutoff float64, work int64) *dive.Dive {
	return &dive.Dive{
		Params:   s.params.Dive,
		Solver:   s.solver,
		Goal:     &master.Goal{Cutoff: cutoff, Until: s.meter.Work + work},
		Rounding: s.rounding,
		Strategy: s.rounding.Strategy(s.problem.Model, s.meter),
	}
}

// diveOn runs a dive, and adopts the solution that it finds.
func (s *Search) diveOn(rest *residual, d *dive.Dive) {
	d.From(rest.root)
	if d.Goal.Found {
		s.Adopt(rest.withKept(d.Goal.Incumbent))
	}
}
