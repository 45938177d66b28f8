package worker

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// solveStep serves a planner at the desk. The batch, each better plan and the
// result are in the step's own row: they are no revision, and are not announced.
func (j *job) solveStep(ctx context.Context) error {
	var step *store.DeskStep
	err := withDatabaseTimeout(ctx, func(ctx context.Context) (err error) {
		step, err = j.store.StartStep(ctx, j.delivery.Step)
		return err
	})
	if errors.Is(err, store.ErrNotFound) {
		return nil // it was undone or stopped while it waited
	}
	if err != nil {
		j.databaseIsUp.Store(false)
		return err
	}
	j.message.BatchID = step.BatchID
	j.message.Batch = step.Batch
	j.log = j.batchLog(step.BatchID).With("step", step.ID)
	j.log.Info("solving for the desk", "attempt", step.Starts)
	outcome, err := j.decideStep(ctx, step)
	if err == nil && outcome.Plan.Status == trim.Infeasible && j.finishRunsOf(ctx, step) {
		outcome, err = j.decideStep(ctx, step)
	}
	if err != nil {
		return err
	}
	return j.persistInDatabase(ctx, "cannot store the step", func(ctx context.Context) error {
		return j.store.FinishStep(ctx, step.ID, outcome)
	})
}

// decideStep is decide for a step. It makes no second attempt after a failure of
// the solver, since the planner is there to ask for one.
func (j *job) decideStep(ctx context.Context, step *store.DeskStep) (outcome store.StepOutcome, err error) {
	if step.Starts > maxLost {
		return store.StepOutcome{Plan: j.lostTooOften(maxLost)}, nil
	}
	outcome, err = j.searchStep(ctx, step)
	switch {
	case ctx.Err() != nil:
		return outcome, ctx.Err()
	case errors.As(err, new(*trim.BatchError)):
		outcome.Plan = j.refusedByMethod(err)
	case isSolverFailure(err):
		j.metrics.solverFailures.Inc()
		if !hasPlan(outcome.Plan) {
			outcome.Plan = j.noPlan(trim.Failed, err.Error())
		}
	case err != nil:
		j.solverIsDown.Store(true)
		return outcome, err
	}
	if beats(step.Plan, outcome.Plan) { // a worker that was lost had come further
		if earlier, err := solve.Finish(step.Batch, step.Plan); err == nil {
			outcome.Plan = earlier
		}
	}
	return outcome, nil
}

func hasPlan(p *trim.Plan) bool { return p != nil && p.Status.HasPlan() }

func beats(p, other *trim.Plan) bool {
	if !hasPlan(p) {
		return false
	}
	return !hasPlan(other) || p.Profit.Cmp(other.Profit) > 0
}

// searchStep solves until the time is up or the planner has seen enough.
func (j *job) searchStep(ctx context.Context, step *store.DeskStep) (store.StepOutcome, error) {
	var beside sync.WaitGroup
	defer beside.Wait()
	solving, stop := context.WithCancel(ctx)
	defer stop()

	options := solve.Options{TimeLimit: j.config.timeLimit(step.Batch), Threads: j.config.Threads, Unexplained: true}
	var better atomic.Pointer[store.StepOutcome]
	better.Store(&store.StepOutcome{Plan: step.Plan, TimeLimit: options.TimeLimit})
	beside.Go(func() {
		every(solving, progressEvery, func() {
			enough, _ := j.store.AttendStep(solving, step.ID, better.Swap(nil)) // a solve goes on while the database is away
			if enough {
				stop()
			}
		})
	})
	plan, err := j.search(solving, step.Batch, options, func(p *trim.Plan) {
		if hasPlan(p) && !beats(step.Plan, p) {
			better.Store(&store.StepOutcome{Plan: p, TimeLimit: options.TimeLimit})
		}
	})
	outcome := store.StepOutcome{Plan: plan, TimeLimit: options.TimeLimit}
	if err == nil && plan.Status.HasPlan() {
		outcome.Remedies = j.savings(solving, step.Batch, plan, options.TimeLimit)
	}
	if err == nil && plan.Status == trim.Infeasible {
		explaining, cancel := context.WithTimeout(solving, options.TimeLimit)
		defer cancel()
		found := explain.Explain(explaining, step.Batch, j.anyPlan)
		plan.Reason = message.Join("\n", found.Causes...).In(message.Plain) // only a page shows a step
		for _, remedy := range found.Remedies {
			if remedy.Batch.Validate() == nil {
				outcome.Remedies = append(outcome.Remedies, store.Remedy{Change: remedy.Change.In(message.Plain), Batch: remedy.Batch})
			}
		}
	}
	return outcome, err
}

// anyPlan is an explain.Solver in a child process.
func (j *job) anyPlan(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options := solve.Options{TimeLimit: j.config.timeLimit(b), KeepOrder: true, Unexplained: true}
	return j.search(ctx, b, options, func(p *trim.Plan) {
		if hasPlan(p) {
			stop()
		}
	})
}
