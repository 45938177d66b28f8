package lns

import "github.com/deckle/deckle/internal/solve/auto/lengths"

// relength is the operator that frees some settings, draws new run lengths for the residual problem, and has HiGHS
// choose the lanes. Without an incumbent it does that for the whole problem.
func (s *Search) relength() {
	params := &s.params.Relength
	s.steps++
	task := lengths.Task{Cutoff: s.Cutoff(), Work: params.Work}
	var destroyed partition
	if s.Best.Found() {
		s.returnIfDrifted()
		destroyed = s.destroy(s.current.Runs, params.MinSize+s.meter.Random.IntN(params.MaxSize-params.MinSize+1))
		task.Cutoff = s.problem.CutoffFor(s.current.Cost)
		task.Source = s.anyOf(destroyed.freed).Source
		for _, runs := range destroyed.freed.BySetting() {
			task.Known = append(task.Known, runs.Rolls())
		}
	} else {
		task.Source = int32(s.meter.Random.IntN(len(s.problem.Problem.Sources)))
		task.Work += s.work / params.FirstPlanDivisor
	}
	rest := s.newResidual(destroyed, 1)
	if rest == nil {
		return
	}
	task.Subproblem = rest.restriction.Subproblem
	if task.Subproblem.UnmetSize() == 0 || !task.Subproblem.Tighten(task.Cutoff) {
		return
	}
	if runs := lengths.Improve(s.meter, s.params.Lengths, task); runs != nil {
		s.Adopt(rest.withKept(runs))
	}
}

// relengthWeight returns the weight of that operator. It pays where a step can free most of the plan. Its run lengths
// aim only at meeting the needs, so where surplus earns money it serves only under a limit on the settings.
func (s *Search) relengthWeight() float64 {
	params := &s.params.Relength
	limited := s.problem.Problem.LimitsSettings()
	switch {
	case !s.suitsLengths || s.SmallStepsOnly:
		return 0
	case !s.Best.Found() && limited:
		return params.Weight
	case s.work < params.FirstAfter || len(s.current.Runs) == 0 || len(s.current.Runs) > params.MaxRuns:
		return 0
	case s.surplusEarns && !limited:
		return 0
	}
	return params.Weight
}
