// Package lns is an adaptive large-neighbourhood search (Ropke and Pisinger 2006).
//
// A step frees some settings of the current solution and solves the residual problem that they leave. Four
// operators do that: a dive, a refill by beam search, simulated annealing, and new run lengths. When the steps stop
// improving, the search restarts from a solution that a beam search builds from nothing.
//
// A dive that fails leaves a partial solution, which does not meet all demands. The search keeps one, and repairs
// it in the same way. That finds the first plan under tight rules, and saves the last roll in a tight packing.
package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/beam"
	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/lengths"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// Search is the search for the solutions of one problem. It belongs to one thread.
type Search struct {
	// Root is the whole problem. Its prices and columns guide the steps, so the caller sets them once it has relaxed it.
	Root *master.Node
	// SmallStepsOnly suits a search that has only milliseconds: no beam search, and no dive from nothing.
	SmallStepsOnly bool
	// AvoidDives gives dives little of the work, where the relaxation is slow or a poor guide.
	AvoidDives bool

	// Best is the incumbent.
	Best Scored
	// Improved says that Best is news, which the caller should pass on. The caller clears it.
	Improved bool
	// Partial is the solution that repairs work on.
	Partial Partial

	params      *Params
	formulation FormulationParams
	problem     *model.Subproblem // Root's
	ceiling     float64           // above the cost of any solution

	suitsLengths bool // its plans can be searched by their run lengths
	surplusEarns bool

	meter    *effort.Meter
	solver   *master.Solver
	greedy   *greedy.Builder
	beam     *beam.Search
	rounding dive.Rounding

	current   Scored // where the next step starts
	localBest Scored // the best since the last restart

	steps       int
	work        int64 // of all steps and restarts
	stalledWork int64 // since the last improvement or restart
	repairDebt  int64 // the work of repairs beyond their share
	failures    int   // of repairs, in a row

	operators  operatorStats
	stepSizes  []stats // by Params.Step.Sizes
	refillSize float64 // the typical number of settings that a refill frees
	restarts   restartState
}

// New returns a search that has no solution yet.
func New(solver *master.Solver, problem *model.Subproblem, params *Params) *Search {
	// This works out the demands by width. If it shows that there is no solution, the first step finds that again.
	problem.Tighten(math.Inf(1))
	s := &Search{
		Root:        master.NewNode(problem, pricing.MaterialPrices(problem), nil),
		params:      params,
		formulation: params.ByRolls,
		problem:     problem,
		ceiling:     problem.CostCeiling(),
		meter:       solver.Meter,
		solver:      solver,
		greedy:      greedy.New(solver.Meter, params.Greedy),
		beam:        beam.New(solver, problem, params.Beam),
		rounding:    dive.ByRolls{Params: params.Dive},
		stepSizes:   make([]stats, len(params.Step.Sizes)),
		refillSize:  params.Refill.FirstSize,
	}
	if problem.CountsSettings {
		s.formulation = params.ByRuns
		s.rounding = dive.ByRuns{Params: params.Dive}
	}
	s.suitsLengths = lengths.Suits(problem, params.Lengths)
	s.surplusEarns = problem.MostEarnings() > 0
	s.Forget()
	return s
}

// Cutoff returns the cost that a solution must stay below to beat the incumbent.
func (s *Search) Cutoff() float64 { return min(s.ceiling, s.problem.CutoffFor(s.Best.Cost)) }

// Staleness is 0 just after the incumbent has improved, and nears 1 as the steps without an improvement mount up.
func (s *Search) Staleness() float64 {
	return float64(s.steps-s.Best.step) / float64(s.steps+s.params.StalenessSteps)
}

// HasManyItems reports whether one relaxation of the whole problem takes seconds.
func (s *Search) HasManyItems() bool { return len(s.problem.Items) > s.formulation.ManyItems }

// CanStep reports whether any heuristic that is switched on applies to the problem.
func (s *Search) CanStep() bool { return s.mayRestart() || s.operatorWeights().anyApplies() }

// Construct adopts the greedy's solution, which may be partial.
func (s *Search) Construct() {
	s.Adopt(nil) // it is complete if nothing must be cut
	s.Adopt(s.fillGreedily(s.problem))
	// The relaxation meets a tight limit on the settings with fractions of many, so a dive runs out of them.
	s.AvoidDives = !s.Best.Found() && s.suitsLengths && s.problem.Problem.LimitsSettings()
}

// RoundDown adopts the whole rolls of a solved relaxation, and the greedy's solution of the rest.
// With many items that loses little, and a dive would take long.
func (s *Search) RoundDown(relaxed *master.Node) {
	runs, rest := dive.WholeRolls(relaxed)
	s.Adopt(append(runs, s.fillGreedily(rest)...).Merged())
}

func (s *Search) fillGreedily(problem *model.Subproblem) method.Solution {
	if !s.params.Use.Greedy {
		return nil
	}
	return s.greedy.Build(problem)
}

// Improve takes steps until the incumbent has improved or the meter has passed until.
func (s *Search) Improve(until int64) {
	before := s.Best.Cost
	for !s.meter.Past(until) && s.Best.Cost == before {
		start := s.meter.Work
		progressed := true // a restart counts, whatever it finds
		switch weights := s.operatorWeights(); {
		case s.mayRestart() && (s.restartIsDue() || !weights.anyApplies()):
			s.restart()
		case weights.anyApplies():
			progressed = s.step(weights)
		default:
			s.meter.Work = until + 1 // there is nothing to do, but a limit on the work must still come
			return
		}
		spent := s.meter.Work - start
		s.work += spent
		s.stalledWork += spent
		if progressed {
			s.stalledWork = 0
		}
	}
}
