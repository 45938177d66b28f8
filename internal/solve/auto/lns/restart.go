package lns

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/beam"
	"github.com/deckle/deckle/internal/solve/auto/effort"
)

// No small step changes the long runs that a solution begins with. So whenever the steps have
// gained nothing for as long as it takes, a beam search builds a new solution from nothing.

const (
	// The first restart comes after firstRestart of work. It may take as much as has gone
	// before and restartAllowance. After each that fails the wait is restartBackoff times longer.
	firstRestart     = effort.Millisecond
	restartAllowance = 500 * effort.Millisecond
	restartBackoff   = 3
	// Its beam is as wide as restartShare of the work so far pays for, within these limits. The
	// upper one keeps its memory to some tens of megabytes.
	restartShare  = 1.0 / 30
	narrowestBeam = 3
	widestBeam    = 10_000
	// Until there is a solution it has planlessShare, never backs off, and each failure makes settings
	// weigh more, as it is mostly a limit on them that is in the way.
	planlessShare = 1.0 / 8
	// The usual style moves by learning toward one whose solution is in the best third of the remembered last.
	learning   = 0.3
	remembered = 6
	// With more than restartItems, or restartYields of an item on a source, even the narrowest beam takes seconds.
	restartItems  = 700
	restartYields = 500_000
	// The wait doubles with each unit of patience, which rises if the steps have gained since the last restart and else falls.
	leastPatience = -2
	mostPatience  = 1
	patienceStep  = 0.5
	// The steps go on from the new solution if it is worse than the best by about restartReach of its settings at most.
	restartReach = 0.08
)

// restarts is what the search has learned from them.
type restarts struct {
	style    beam.Weights
	costs    []float64 // of the last
	perWidth float64   // work
	begun    float64   // the cost from which the steps last went on
	patience float64
	wait     float64 // work without a gain, before the next
	failures float64 // in a row
}

func (s *Search) restartIsDue() bool {
	items := len(s.Root.Subproblem.Items)
	return s.Neighbourhood.WholeRuns && !s.Brief && items <= restartItems && items*len(s.Root.Subproblem.Problem.Sources) <= restartYields &&
		s.walked > firstRestart && float64(s.idle) >= s.restarts.wait
}

// restart moves the search to a fresh solution, unless that is far worse than the best.
func (s *Search) restart() {
	r := &s.restarts
	start := s.Solver.Meter.Work
	task := s.restartTask()
	runs := s.runBeam(s.newPart(division{}, 1), task)
	home := s.home
	work := float64(s.Solver.Meter.Work - start)
	if runs != nil || r.costs == nil { // one that the cutoff ends early says little
		r.perWidth = work / float64(task.Width)
	}
	s.home.Cost = math.Inf(1)
	if runs != nil {
		s.Adopt(runs)
	}
	if !s.home.Found() {
		s.home = home
		if s.Best.Found() {
			r.failures++
		} else if s.Root.Subproblem.Problem.LimitsSettings() {
			r.style = r.style.Heavier(beam.DefaultParams())
		}
		r.wait = work * math.Pow(restartBackoff, r.failures)
		return
	}
	r.learn(task.Weights, s.home.Cost)
	if home.Cost < r.begun {
		r.patience = min(mostPatience, r.patience+patienceStep)
	} else {
		r.patience = max(leastPatience, r.patience-patienceStep)
	}
	reach := restartReach * s.Root.Subproblem.SettingWorth * float64(len(s.Best.Runs.BySetting()))
	if s.home.Cost > s.Best.Cost+reach*s.Solver.Meter.Random.ExpFloat64() {
		s.home = s.Best
		s.Current = s.Best
	}
	r.begun = s.home.Cost
	r.wait = work * math.Exp2(r.patience)
}

func (s *Search) restartTask() beam.Task {
	r := &s.restarts
	share := restartShare
	task := beam.Task{Weights: r.style.Perturbed(beam.DefaultParams(), s.Solver.Meter.Random), Width: narrowestBeam, Cutoff: s.ceiling, Until: s.Solver.Meter.Work + s.walked + restartAllowance}
	if !s.Best.Found() {
		share = planlessShare
	}
	if r.perWidth > 0 {
		task.Width += int(min(widestBeam, share*float64(s.walked)/r.perWidth))
	}
	if len(r.costs) >= remembered/2 { // a solution that is worse than all of late teaches nothing
		task.Cutoff = min(task.Cutoff, slices.Max(r.costs)+s.Root.Subproblem.SettingWorth)
	}
	return task
}

func (r *restarts) learn(style beam.Weights, cost float64) {
	better := 0
	for _, other := range r.costs {
		if other < cost {
			better++
		}
	}
	if 3*better < len(r.costs) {
		r.style = r.style.Toward(style, learning)
	}
	r.failures = 0
	r.costs = append(r.costs[max(0, len(r.costs)+1-remembered):], cost)
}
