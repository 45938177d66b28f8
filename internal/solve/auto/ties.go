package auto

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// Less trim gets trimWork where some surplus is worth nothing, so that most plans
	// tie; and elsewhere, where a tie is chance, chanceWork.
	trimWork   = 600 * effort.Millisecond
	chanceWork = 4 * effort.Millisecond
	// Fewer settings get, in milliseconds, settingsBase and one for each setting, up to
	// settingsMost. Runs of longRun rolls have more to gain, and get longEach for each beyond longFrom, up to longMost.
	settingsBase = 6
	settingsMost = 40
	longRun      = 3
	longEach     = 5
	longFrom     = 8
	longMost     = 150
	// Either search ends once it has gained nothing for as long as it took to get so far, and for
	// patienceShare of its work at least. Its tree then has leastTreeWork.
	patienceShare = 0.04
	leastTreeWork = 3 * effort.Millisecond
	// That is never less than runPatience for each run of the plan.
	runPatience = effort.Millisecond / 2
	// mostReserved is the share of the time that is kept for ties at most.
	mostReserved = 0.07
)

// ties is the work for breaking ties: among plans of equal profit, the one with
// less trim is better, and after that the one with fewer settings.
type ties struct {
	trimWork int64
	settings bool
}

func tiesOf(p *method.Problem) ties {
	t := ties{settings: slices.ContainsFunc(p.Machines, func(m method.Machine) bool { return m.ChangeCost == 0 })}
	if len(p.Sources) > 1 || (len(p.Sources) == 1 && p.Sources[0].Cost == 0) {
		t.trimWork = chanceWork
	}
	for _, item := range p.Items {
		for _, tier := range item.Tiers {
			t.trimWork = max(t.trimWork, chanceWork)
			if tier.Value == 0 {
				t.trimWork = trimWork
			}
		}
	}
	return t
}

// reserve returns a context that ends early enough.
func (t ties) reserve(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	wanted := time.Duration(t.trimWork)
	if t.settings {
		wanted += longMost * time.Millisecond
	}
	return context.WithDeadline(ctx, deadline.Add(-min(wanted, time.Duration(mostReserved*float64(time.Until(deadline))))))
}

// settle offers the tracker plans that earn as much as its best, and win the tie.
func (t ties) settle(ctx context.Context, p *method.Problem, tracker *method.Tracker) error {
	best, _, found := tracker.Best()
	if !found {
		return nil
	}
	solver := master.NewSolver(effort.New(ctx, 0), master.DefaultParams())
	defer solver.Close()
	// A plan with another amount of material sets a new share to beat.
	for until, before := t.trimWork, math.Inf(1); solver.Meter.Work < until && tracker.Result().TrimPercent < before; {
		plan := tracker.Result()
		penalised, losing := p.WithTrimPenalty(plan)
		before = plan.TrimPercent
		if !losing {
			break
		}
		if err := tracker.Offer(polish(solver, penalised, best, until-solver.Meter.Work)); err != nil {
			return err
		}
		best, _, _ = tracker.Best()
	}
	if !t.settings {
		return nil
	}
	return tracker.Offer(fewerSettings(solver, p, best))
}

// polish searches a variant of a problem for at most so much work, starting from a solution.
func polish(solver *master.Solver, variant *method.Problem, start method.Solution, work int64) method.Solution {
	s := newSearch(solver, model.New(variant))
	s.lns.Adopt(start)
	if !s.lns.Best.Found() {
		return start
	}
	s.lns.Brief = len(variant.Items) > fewItems
	if !s.lns.Brief {
		s.trees.proving.Push(s.lns.Root.Copy())
	}
	defer s.lns.Solver.Meter.LimitTo(work)()
	for gained, cost := int64(0), s.lns.Best.Cost; !s.lns.Solver.Meter.Stopped() && !s.closed(); {
		if s.lns.Best.Cost < cost {
			gained = s.walkWork
			cost = s.lns.Best.Cost
		}
		switch {
		case s.walkWork-gained <= max(gained, int64(patienceShare*float64(work)), runPatience*int64(len(s.lns.Best.Runs))):
			s.improve()
		case s.treeWork < leastTreeWork && !s.trees.proving.Idle(s.lns.Cutoff()):
			s.grow(&s.trees.proving)
		default:
			return s.lns.Best.Runs
		}
	}
	return s.lns.Best.Runs
}

// fewerSettings returns a solution that makes the same from no more rolls of any
// kind, with as few settings as a short search can find.
func fewerSettings(solver *master.Solver, p *method.Problem, runs method.Solution) method.Solution {
	settings := len(runs.BySetting())
	if settings < 2 {
		return runs
	}
	work := min(settingsBase+settings, settingsMost)
	if runs.Rolls() >= longRun*settings {
		work = min(max(work, longEach*(settings-longFrom)), longMost)
	}
	return polish(solver, p.WithOutputOf(runs), runs, int64(work)*effort.Millisecond)
}
