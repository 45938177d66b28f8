// Package assignment solves a batch by the MILP of Schilling and Georgiadis
// (2002), which decides each raw roll separately. docs/model.md states it.
package assignment

import (
	"context"
	"fmt"
	"math"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/method"
)

// Solve reports plans and bounds to the tracker until that is done, HiGHS has
// finished or ctx ends. The batch must have passed Refuse. One that is too large
// gets a *trim.BatchError.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker) error {
	d := dimensionsOf(p)
	if p.Infeasible || d.rolls == 0 || d.fewestRolls > d.rolls {
		solveWithoutRolls(p, tracker)
		return nil
	}
	m, err := build(p, d)
	if err != nil {
		return err
	}
	tracker.SetSize(m.programme.size())
	s := &search{model: m, tracker: tracker, scale: m.objectiveScale(), reportedBound: highs.Inf}
	if err := s.solveRelaxation(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	return s.branchAndBound(ctx)
}

// solveWithoutRolls settles a batch whose only possible plan is the empty one.
func solveWithoutRolls(p *method.Problem, tracker *method.Tracker) {
	if !p.Infeasible && sumOf(p.Items).leastLanes == 0 {
		tracker.Submit(nil)
		tracker.SetRelaxed(0)
	}
	tracker.Exhausted()
}

const (
	// leastScaledStep is a thousand times HiGHS's absolute tolerances.
	leastScaledStep = 1e-3
	// mostScaledProfit is the largest objective coefficient that HiGHS handles reliably.
	mostScaledProfit = 1e9
)

// objectiveScale returns the factor that lifts the least difference between two plans
// to leastScaledStep, as far as the largest coefficient allows. It is 1 for ordinary
// amounts of money.
func (m *model) objectiveScale() float64 {
	step := m.problem.Step.Float64()
	largest := 0.0
	for _, v := range m.programme.variables {
		largest = max(largest, math.Abs(v.profit))
	}
	if step == 0 || largest == 0 {
		return 1
	}
	return min(max(1, leastScaledStep/step), mostScaledProfit/largest)
}

// search passes what HiGHS finds on to the tracker. HiGHS maximises −cost × scale.
type search struct {
	model   *model
	tracker *method.Tracker
	scale   float64

	reportedBound float64 // on HiGHS's objective
	reportedNodes int64
}

func (s *search) solveRelaxation(ctx context.Context) error {
	lp := s.model.programme.relaxation(s.scale)
	defer lp.Close()
	status, err := lp.Run(ctx)
	if status == highs.Optimal {
		s.tracker.SetRelaxed(-lp.Objective() / s.scale)
		s.reportBound(lp.Objective())
	}
	return err
}

func (s *search) branchAndBound(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	milp := s.model.programme.milp(s.scale)
	defer milp.Close()
	stopIfDone := func() {
		if s.tracker.Done() {
			stop()
		}
	}
	milp.OnSolution(func(values []float64) {
		if s.tracker.SubmitApproximate(s.model.solution(values)) {
			stopIfDone()
		}
	})
	milp.OnProgress(func(progress highs.Progress) {
		s.reportNodes(progress.Nodes)
		if s.reportBound(progress.Bound) {
			stopIfDone()
		}
	})
	stopIfDone()
	status, err := milp.Run(ctx)
	if err != nil {
		return err
	}
	return s.conclude(milp, status)
}

// conclude reports HiGHS's last solution, and any proof. If that solution
// is dropped, the tracker's own plan must meet HiGHS's bound to be optimal.
func (s *search) conclude(milp *highs.Model, status highs.Status) error {
	s.reportNodes(milp.Nodes())
	_, _, hasPlan := s.tracker.Best()
	if status == highs.Infeasible && !hasPlan {
		s.tracker.Exhausted()
		return nil
	}
	if status != highs.Optimal && status != highs.Stopped {
		return fmt.Errorf("HiGHS calls the assignment model %s", status)
	}
	if milp.HasSolution() {
		s.tracker.SubmitApproximate(s.model.solution(milp.Values(nil)))
	}
	if status == highs.Stopped {
		return nil
	}
	bound := milp.Bound()
	if _, cost, _ := s.tracker.Best(); -cost*s.scale >= bound-boundError(bound) {
		s.tracker.Exhausted()
	} else {
		s.reportBound(bound) // HiGHS's optimum was dropped, or earns less in exact money
	}
	return nil
}

// reportNodes passes on HiGHS's count of all its nodes so far.
func (s *search) reportNodes(nodes int64) {
	if nodes > s.reportedNodes {
		s.tracker.AddNodes(nodes - s.reportedNodes)
		s.reportedNodes = nodes
	}
}

// reportBound passes on a bound on HiGHS's objective, and reports whether it is a better one.
func (s *search) reportBound(bound float64) bool {
	if bound >= s.reportedBound {
		return false
	}
	s.reportedBound = bound
	s.tracker.Tighten(-(bound + boundError(bound)) / s.scale)
	return true
}

const (
	// absoluteBoundError is ten times HiGHS's MIP feasibility tolerance.
	absoluteBoundError = 1e-5
	// relativeBoundError covers the rounding of a large sum.
	relativeBoundError = 1e-9
)

// boundError returns how far a bound of HiGHS's may be out.
func boundError(bound float64) float64 {
	return absoluteBoundError + relativeBoundError*math.Abs(bound)
}
