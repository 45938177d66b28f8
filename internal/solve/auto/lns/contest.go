package lns

import "math"

// The kinds of step.
const (
	dives = iota
	refills
	annealing
	kinds
)

const (
	// Dives get diveWeight of the work of another kind, or rigidDiveWeight where quantities are
	// exact: only a relaxation then sees which runs leave a rest that can be cut.
	diveWeight      = 0.4
	rigidDiveWeight = 1.5
	// A kind's work also goes with its gains to the power gainPower, so that none is
	// starved. Each gain makes those before count fading times less.
	gainPower = 0.6
	fading    = 0.95
)

// contest shares out the work among the kinds of step. A record's work is in units of its share.
type contest [kinds]record

// next returns the kind that is most due, of those that have a weight.
func (c *contest) next(weights *[kinds]float64) int {
	due := dives
	for kind, weight := range weights {
		if weight == 0 {
			c[kind].work = c[dives].work // or it would have much to catch up on
		} else if c[kind].work < c[due].work {
			due = kind
		}
	}
	return due
}

func (c *contest) record(kind int, work float64, gained bool) {
	c[kind].work += work / math.Pow(1+c[kind].gains, gainPower)
	if gained {
		for k := range c {
			c[k].gains *= fading
		}
		c[kind].gains++
	}
}

// step takes the kind of step that is most due, and reports whether it gained.
func (s *Search) step() bool {
	weights := [kinds]float64{dives: diveWeight}
	if s.Root.Subproblem.ExactDemand {
		weights[dives] = rigidDiveWeight
	}
	if s.Neighbourhood.WholeRuns && !s.Brief && len(s.Current.Runs) > 1 {
		weights[refills] = 1
	}
	if !s.Root.Subproblem.Uniform() && len(s.unsettled()) > 0 {
		weights[annealing] = 1
	}
	kind := s.contest.next(&weights)
	start := s.Solver.Meter.Work
	home := s.home.Cost
	[kinds]func(){dives: s.diveStep, refills: s.refill, annealing: s.anneal}[kind]()
	s.contest.record(kind, float64(1+s.Solver.Meter.Work-start)/weights[kind], s.home.Cost < home)
	return s.home.Cost < home
}
