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

// Solve reports plans and bounds to the tracker until that is done or ctx ends.
// The batch must have passed Refuse. One that is too large gets a *trim.BatchError.
func Solve(ctx context.Context, p *method.Problem, tracker *method.Tracker) error {
	s := shapeOf(p)
	if p.Infeasible || s.rolls == 0 || s.fewest > s.rolls {
		return solveWithoutRolls(p, tracker)
	}
	m, err := build(p, s)
	if err != nil {
		return err
	}
	tracker.SetSize(m.size())
	run := &search{model: m, tracker: tracker, scale: m.objectiveScale(), bound: highs.Inf}
	if err := run.relax(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	return run.branch(ctx)
}

// solveWithoutRolls settles a batch whose only possible plan is the empty one.
func solveWithoutRolls(p *method.Problem, tracker *method.Tracker) error {
	if !p.Infeasible && sum(p.Items).minPieces == 0 {
		if err := tracker.Offer(nil); err != nil {
			return err
		}
		tracker.SetRelaxed(0)
	}
	tracker.Exhausted()
	return nil
}

// objectiveScale lifts the least difference between two plans well above HiGHS's
// absolute tolerances, as far as the largest coefficient allows. It is 1 for
// ordinary amounts of money.
func (m *model) objectiveScale() float64 {
	const (
		leastStep  = 1e-3
		mostProfit = 1e9
	)
	step := m.problem.Step.Float64()
	dearest := 0.0
	for _, v := range m.variables {
		dearest = max(dearest, math.Abs(v.profit))
	}
	if step == 0 || dearest == 0 {
		return 1
	}
	return min(max(1, leastStep/step), mostProfit/dearest)
}

type search struct {
	*model
	tracker *method.Tracker
	scale   float64
	bound   float64 // the last one reported, on HiGHS's scale
	nodes   int64   // reported so far
}

func (s *search) relax(ctx context.Context) error {
	lp := s.relaxation(s.scale)
	defer lp.Close()
	status, err := lp.Run(ctx)
	if status == highs.Optimal {
		s.tracker.SetRelaxed(-lp.Objective() / s.scale)
		s.progress(lp.Objective(), 0)
	}
	return err
}

func (s *search) branch(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	milp := s.milp(s.scale)
	defer milp.Close()
	stopIfDone := func() {
		if s.tracker.Done() {
			stop()
		}
	}
	milp.OnSolution(func(values []float64) {
		// One that holds only within HiGHS's tolerances is no plan; the search goes on.
		if s.tracker.Offer(s.solution(values)) == nil {
			stopIfDone()
		}
	})
	milp.OnProgress(func(bound float64, nodes int64) {
		if s.progress(bound, nodes) {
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

func (s *search) conclude(milp *highs.Model, status highs.Status) error {
	s.progress(highs.Inf, milp.Nodes())
	_, _, hadPlan := s.tracker.Best()
	switch {
	case status == highs.Infeasible && !hadPlan:
		s.tracker.Exhausted()
		return nil
	case status != highs.Optimal && status != highs.Stopped:
		return fmt.Errorf("HiGHS calls the assignment model %s", status)
	case milp.HasSolution():
		if err := s.tracker.Offer(s.solution(milp.Values(nil))); err != nil && !hadPlan {
			return err
		}
	}
	if status == highs.Stopped {
		return nil
	}
	bound := milp.Bound()
	if _, cost, _ := s.tracker.Best(); -cost*s.scale >= bound-tolerance(bound) {
		s.tracker.Exhausted()
	} else {
		s.progress(bound, s.nodes) // HiGHS's optimum failed the exact check, but is still a bound
	}
	return nil
}

// progress passes on HiGHS's figures, and reports whether its bound has moved.
func (s *search) progress(bound float64, nodes int64) bool {
	if nodes > s.nodes {
		s.tracker.AddNodes(nodes - s.nodes)
		s.nodes = nodes
	}
	if bound >= s.bound {
		return false
	}
	s.bound = bound
	s.tracker.Tighten(-(bound + tolerance(bound)) / s.scale)
	return true
}

// tolerance is how far HiGHS's bound may be out: its MIP feasibility tolerance,
// ten times over, and the rounding of a large sum.
func tolerance(bound float64) float64 { return 1e-5 + 1e-9*math.Abs(bound) }
