package auto

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// tieBreaker searches among plans of equal profit. The one with less trim is
// better, and after that the one with fewer settings.
type tieBreaker struct {
	params  *Params
	problem *method.Problem

	trimWork    int64 // 0 if equal profit means equal trim
	freeChanges bool  // on some machine, so that equal profit does not mean as many settings
}

func newTieBreaker(p *method.Problem, params *Params) *tieBreaker {
	return &tieBreaker{
		params:      params,
		problem:     p,
		trimWork:    workForTrim(p, &params.Ties),
		freeChanges: slices.ContainsFunc(p.Machines, func(m method.Machine) bool { return m.ChangeCost == 0 }),
	}
}

// workForTrim returns the work that the search for less trim deserves.
func workForTrim(p *method.Problem, params *TieParams) int64 {
	hasSurplus := false
	for _, item := range p.Items {
		for _, tier := range item.Tiers {
			if tier.Value == 0 {
				return params.TrimWork
			}
			hasSurplus = true
		}
	}
	freeRolls := len(p.Sources) == 1 && p.Sources[0].Cost == 0
	if hasSurplus || len(p.Sources) > 1 || freeRolls {
		return params.RareTrimWork
	}
	return 0
}

// reserveTime returns a context that ends early enough to leave time for the ties.
func (t *tieBreaker) reserveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	work := t.trimWork
	if t.freeChanges {
		work += t.params.Ties.MaxLongWork
	}
	wanted := time.Duration(work) // a unit of work is about a nanosecond
	allowed := time.Duration(t.params.Ties.MaxTimeShare * float64(time.Until(deadline)))
	return context.WithDeadline(ctx, deadline.Add(-min(wanted, allowed)))
}

// run submits plans that earn as much as the tracker's best. The tracker decides whether they win the tie.
func (t *tieBreaker) run(ctx context.Context, tracker *method.Tracker) {
	// Merely to set up a variant of a huge problem would take the solve past its time limit.
	isHuge := len(t.problem.Items)*len(t.problem.Sources) > t.params.Ties.MaxPairs
	if _, _, found := tracker.Best(); !found || isHuge {
		return
	}
	solver := newSolver(ctx, t.params, 0)
	defer solver.Close()
	t.lessTrim(solver, tracker)
	if t.freeChanges {
		best, _, _ := tracker.Best()
		tracker.Submit(fewerSettings(solver, t.problem, best, t.params))
	}
}

// lessTrim minimises trim as a share of the material, by Dinkelbach's method: each plan with a lower share sets the next to beat.
func (t *tieBreaker) lessTrim(solver *master.Solver, tracker *method.Tracker) {
	toBeat := math.Inf(1)
	for solver.Meter.Work < t.trimWork {
		plan := tracker.Result()
		if plan.TrimPercent >= toBeat {
			return
		}
		toBeat = plan.TrimPercent
		penalised, hasTrim := t.problem.WithTrimPenalty(plan)
		if !hasTrim {
			return
		}
		best, _, _ := tracker.Best()
		tracker.Submit(polish(solver, penalised, best, t.trimWork-solver.Meter.Work, t.params))
	}
}

// fewerSettings returns a solution that makes the same from no more rolls of any
// kind, with as few settings as a short search can find.
func fewerSettings(solver *master.Solver, p *method.Problem, runs method.Solution, params *Params) method.Solution {
	settings := len(runs.BySetting())
	if settings < 2 {
		return runs
	}
	ties := &params.Ties
	work := min(ties.SettingsWork+ties.WorkPerSetting*int64(settings), ties.MaxSettingsWork)
	if runs.Rolls() >= ties.LongRun*settings {
		forLongRuns := ties.LongWorkPerSetting * int64(settings-ties.LongFreeSettings)
		work = min(max(work, forLongRuns), ties.MaxLongWork)
	}
	return polish(solver, p.WithOutputOf(runs), runs, work, params)
}

// polish improves a solution for a variant of its problem, with this much work at most.
func polish(solver *master.Solver, variant *method.Problem, start method.Solution, work int64, params *Params) method.Solution {
	s := newSearch(solver, model.New(variant, params.Model), params)
	s.lns.Adopt(start)
	if !s.lns.Best.Found() {
		return start
	}
	s.lns.SmallStepsOnly = len(variant.Items) > params.Root.FewItems
	if !s.lns.SmallStepsOnly {
		s.trees.proving.Push(s.lns.Root.Copy())
	}
	lift := s.meter.LimitTo(work)
	defer lift()

	ties := &params.Ties
	cost := s.lns.Best.Cost
	workAtLastGain := int64(0)
	for !s.meter.Stopped() && !s.closed() {
		if s.lns.Best.Cost < cost {
			cost = s.lns.Best.Cost
			workAtLastGain = s.lnsWork
		}
		patience := max(workAtLastGain, int64(ties.PatienceShare*float64(work)), ties.PatiencePerRun*int64(len(s.lns.Best.Runs)))
		switch {
		case s.lnsWork-workAtLastGain <= patience:
			s.improve()
		case s.treeWork < ties.TreeWork && !s.trees.proving.Idle(s.lns.Cutoff()):
			s.grow(&s.trees.proving)
		default:
			return s.lns.Best.Runs
		}
	}
	return s.lns.Best.Runs
}
