// Package lns is a large-neighbourhood search. It frees a few runs of a solution
// and solves what they leave again. It also keeps an unfinished solution, whose
// relaxation is still under the cutoff, and repairs that in the same way.
package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/beam"

	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// The work to spend on unfinished solutions for each unit spent on finished ones: where
// changes cost money, with exact quantities and without; and where only a whole roll less is better.
const (
	repairRigid = 0.3
	repairLoose = 0.03
	repairRolls = 20
)

// repairHopeful replaces the first while the unfinished solution has far fewer settings than the best.
// Each item that it lacks is reckoned to take settingsPerItem.
const (
	settingsPerItem = 0.8
	repairHopeful   = 5
)

// Neighbourhood is what differs between the formulations.
type Neighbourhood struct {
	Rounding dive.Rounding
	// WholeRuns frees runs whole, makes one of them tabu, and accepts solutions that
	// are a little worse. Otherwise a step frees single rolls, and must improve.
	WholeRuns bool
	// A step frees Scale times its size. A repair frees FirstRepair at first.
	Scale, FirstRepair int
	// With more than ManyItems, to solve the whole again takes seconds.
	ManyItems int
}

// Search is one walk through the solutions of a problem.
type Search struct {
	Solver        *master.Solver
	Neighbourhood Neighbourhood
	Greedy        *greedy.Builder
	Root          *master.Node // with the prices and columns of its relaxation
	ceiling       float64

	Best     Scored
	Improved bool // Best has changed
	Current  Scored
	home     Scored // the best since the last restart

	Partial   method.Solution
	UnmetSize float64 // of Partial; +Inf while there is none
	prospect  float64 // about what it will cost
	failures  int     // to repair it, in a row

	Steps      int
	RepairWork int64 // less its share of the other work
	Brief      bool  // keep to small steps

	walked, idle int64 // work in all, and since the last gain or restart
	contest      contest
	sizes        [len(stepSizes)]record // of the dives
	refillSize   float64
	restarts     restarts
	beam         *beam.Search
}

// Scored is a solution with its cost, which is +Inf while there is none, and the step that found it.
type Scored struct {
	Runs method.Solution
	Cost float64
	Step int
}

// Found reports whether there is a solution.
func (s Scored) Found() bool { return !math.IsInf(s.Cost, 1) }

// New returns a search that has no solution yet.
func New(solver *master.Solver, root *model.Subproblem, n Neighbourhood) *Search {
	none := Scored{Cost: math.Inf(1)}
	root.Tighten(math.Inf(1)) // for its views; the search finds out if that fails
	return &Search{
		Solver: solver, Neighbourhood: n, Greedy: greedy.New(solver.Meter, greedy.DefaultParams()),
		Root: master.NewNode(root, pricing.MaterialPrices(root), nil), ceiling: root.CostCeiling(),
		Best: none, Current: none, home: none, UnmetSize: math.Inf(1), refillSize: firstRefill, beam: beam.New(solver, root, beam.DefaultParams()),
	}
}

// Cutoff returns the cost that a better solution must stay below.
func (s *Search) Cutoff() float64 { return min(s.ceiling, s.Root.Subproblem.CutoffFor(s.Best.Cost)) }

// Staleness is near 0 just after a gain, and nears 1 as the steps without one mount up.
func (s *Search) Staleness() float64 {
	const headStart = 20 // steps
	return float64(s.Steps-s.Best.Step) / float64(s.Steps+headStart)
}

// Adopt moves the search to some merged runs: as its solution if they are
// complete, and else as its unfinished one.
func (s *Search) Adopt(runs method.Solution) {
	rest := s.Root.Subproblem.After(runs)
	switch left := rest.UnmetSize(); {
	case !rest.WithinLimits():
	case left > 0:
		s.Partial = runs
		s.UnmetSize = left
		s.prospect = rest.Cost + left*rest.LeastCostPerSize + rest.ChangeCost*min(math.Ceil(left/float64(rest.MaxSize)), settingsPerItem*float64(rest.LiveItems()))
	default:
		s.Current = Scored{runs, rest.FinalCost(), s.Steps}
		if s.Current.Cost < rest.CutoffFor(s.home.Cost) {
			s.home = s.Current
		}
		if s.Current.Cost < rest.CutoffFor(s.Best.Cost) {
			s.Best = s.Current
			s.Improved = true
			if s.Partial != nil && !s.Solver.Presolve(s.Root.Child(func(p *model.Subproblem) { *p = *p.After(s.Partial) }), s.Cutoff()) {
				s.Partial = nil
				s.UnmetSize = math.Inf(1)
				s.failures = 0
			}
		}
	}
}

// AdoptIfBetter is Adopt for a solution from elsewhere, which the search takes only if it is its best.
func (s *Search) AdoptIfBetter(runs method.Solution) {
	if s.Root.Subproblem.After(runs).FinalCost() < s.Cutoff() {
		improved := s.Improved
		s.Adopt(runs)
		s.Improved = improved
	}
}

// Walk takes steps until the work is spent or the best solution has improved.
func (s *Search) Walk(until int64) {
	for best := s.Best.Cost; !s.Solver.Meter.Past(until) && s.Best.Cost == best; {
		start := s.Solver.Meter.Work
		moved := true
		if s.restartIsDue() {
			s.restart()
		} else {
			moved = s.step()
		}
		s.walked = s.walked + s.Solver.Meter.Work - start
		s.idle = s.idle + s.Solver.Meter.Work - start
		if moved {
			s.idle = 0
		}
	}
}

// diveStep repairs or varies, as each is due.
func (s *Search) diveStep() {
	start := s.Solver.Meter.Work
	switch {
	case s.Steps == 0 && !s.Brief && (!s.crowded() || s.Partial != nil):
		s.Steps++
		s.Repair()
	case !s.Best.Found() || s.RepairWork < 0:
		s.Steps++
		s.Repair()
		s.RepairWork += s.Solver.Meter.Work - start
	default:
		s.Vary()
		s.RepairWork -= int64(float64(s.Solver.Meter.Work-start) * s.repairShare())
	}
}

func (s *Search) crowded() bool { return len(s.Root.Subproblem.Items) > s.Neighbourhood.ManyItems }

func (s *Search) repairShare() float64 {
	switch m := s.Root.Subproblem.Model; {
	case s.Brief || (s.Neighbourhood.WholeRuns && s.crowded()):
		return 0 // a dive from nothing would take all the time
	case m.ExactDemand && m.ChangeCost > 0 && s.Partial != nil && s.prospect < s.Best.Cost:
		return repairHopeful
	case m.ChangeCost > 0 && m.ExactDemand:
		return repairRigid
	case m.ChangeCost > 0:
		return repairLoose
	case 2*m.Step >= m.RollWorth:
		return repairRolls
	}
	return 1
}

// explore dives on a part, and moves the search to the solution that it finds.
func (s *Search) explore(p *part, d *dive.Dive) {
	if p == nil {
		return
	}
	d.From(p.root)
	if d.Goal.Found {
		s.Adopt(p.joined(d.Goal.Incumbent))
	}
}

func (s *Search) newDive(cutoff float64, work int64) *dive.Dive {
	return &dive.Dive{Params: dive.DefaultParams(),
		Solver: s.Solver, Goal: &master.Goal{Cutoff: cutoff, Until: s.Solver.Meter.Work + work},
		Rounding: s.Neighbourhood.Rounding, Strategy: s.Neighbourhood.Rounding.Strategy(s.Root.Subproblem.Model, s.Solver.Meter),
	}
}
