package lns

import "math"

// Repair tries to complete the partial solution: it frees some of its settings, and dives on the rest.
// It frees more after each failure. With all freed, or with no partial solution, it dives on the whole problem.
func (s *Search) Repair() {
	params := &s.params.Repair
	s.failures++
	var destroyed partition
	if s.Partial.Runs != nil {
		destroyed = s.destroy(s.Partial.Runs, s.repairSize())
	}
	fromNothing := len(destroyed.kept) == 0
	if fromNothing {
		s.Partial.UnmetSize = math.Inf(1) // so that whatever the dive leaves replaces it
		s.failures = 0
	}
	rest := s.newResidual(destroyed, 1)
	if rest == nil {
		return
	}
	items := len(rest.root.Subproblem.Items)
	if fromNothing && items == len(s.problem.Items) && s.Root.LP.Columns != nil {
		rest.startFrom(s.Root)
	}

	workFactor := 1 + items*items/(params.ItemsPerWork*params.ItemsPerWork)
	d := s.newDive(s.Cutoff(), params.Work*int64(workFactor))
	if items > params.MaxDiscrepancyItems || s.problem.CountsSettings {
		d.Strategy.Discrepancies = 0
	}
	if s.problem.ChangeCost > 0 && s.steps == 1 {
		d.Goal.Cutoff = s.ceiling // the first dive is a better start than the greedy's, even if it costs more
	}
	s.diveOn(rest, d)

	// A dive that fails still replaces the partial solution, unless it lacks more than a roll more.
	oneRoll := float64(s.problem.MaxSize)
	if d.Goal.Found || d.Goal.UnmetSize > s.Partial.UnmetSize+oneRoll {
		return
	}
	if runs, exists := d.Goal.Partial(); exists {
		s.Adopt(rest.withKept(runs))
	}
}

// repairSize draws the number of settings that a repair frees.
func (s *Search) repairSize() int {
	params := &s.params.Repair
	most := float64(s.formulation.FirstRepairSize + s.failures)
	if !s.Best.Found() {
		missingRolls := s.Partial.UnmetSize / float64(s.problem.MaxSize)
		growth := math.Pow(params.Growth, float64(s.failures))
		most = min(math.MaxInt32, (most+missingRolls)*growth)
	}
	share := params.MinFreedShare + (1-params.MinFreedShare)*s.meter.Random.Float64()
	return int(most * share)
}

// DelayRepairs makes the repairs wait as if they had had this much work beyond their share.
func (s *Search) DelayRepairs(work int64) { s.repairDebt = work }

// repairShare returns the work that repairs get for each unit spent on dive steps.
func (s *Search) repairShare() float64 {
	params := &s.params.Repair
	p := s.problem
	promising := s.Partial.Runs != nil && s.Partial.estimate < s.Best.Cost
	switch {
	case s.SmallStepsOnly || s.AvoidDives || (p.CountsSettings && s.HasManyItems()):
		return 0 // a dive from nothing would take all the time
	case p.ChangeCost > 0 && p.ExactDemand && promising:
		return params.PromisingShare
	case p.ChangeCost > 0 && p.ExactDemand:
		return params.ExactDemandShare
	case p.ChangeCost > 0:
		return params.Share
	case p.Step >= p.RollWorth/2: // costs come in whole rolls, or nearly
		return params.WholeRollShare
	}
	return 1
}
