package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// maxLost is how many workers may vanish with a batch before it is taken to
	// be the cause. It is far above MaxAttempts, as most such deaths are innocent.
	maxLost = 20
	// progressEvery bounds the rate of a solve's progress messages.
	progressEvery = 500 * time.Millisecond
	// attendEvery is how soon a solve learns that its batch was withdrawn.
	attendEvery = time.Second
)

var errWithdrawn = errors.New("the batch was withdrawn while it was being solved")

// decide is the one place that maps how a solve ended to what becomes of its
// batch: a result to store, or an error for which it goes back to the queue.
func (j *job) decide(ctx context.Context, pace haste) (*trim.Plan, error) {
	if j.message.Batch == nil {
		return j.rejected(finding.Of(j.refusal)), nil
	}
	if j.claim.Lost >= maxLost {
		return j.lostTooOften(j.claim.Lost), nil
	}
	batch, err := j.follow(ctx, pace.finishRuns)
	if errors.As(err, new(*trim.BatchError)) {
		return j.rejected(finding.Of(cmp.Or(j.refusal, err))), nil // a refusal has the paths of the batch as it was sent
	}
	if err != nil {
		return nil, err
	}
	attempt := j.claim.Failures + 1
	options := solve.Options{TimeLimit: j.config.timeLimit(batch), Threads: j.config.Threads}
	j.log.Info("solving", "attempt", attempt, "time_limit", options.TimeLimit.String())
	plan, err := j.solve(ctx, batch, options, pace.enough)
	if err == nil && plan.Status == trim.Infeasible && len(batch.Locked) > 0 {
		plan, err = j.otherWay(ctx, batch, options, pace, plan)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err() // another worker can give it the whole time limit
	case errors.Is(err, errWithdrawn):
		return j.noPlan(store.Withdrawn, err.Error()), nil
	case errors.As(err, new(*trim.BatchError)):
		return j.refusedByMethod(err), nil
	case isSolverFailure(err):
		j.metrics.solverFailures.Inc()
		if plan != nil && plan.Status.HasPlan() { // it is checked, and the same solve would end the same way
			plan.Reason = cmp.Or(plan.Reason, "the search ended early: "+err.Error())
			return plan, nil
		}
		if attempt >= j.config.MaxAttempts {
			return j.noPlan(trim.Failed, fmt.Sprintf("gave up at attempt %d: %v", attempt, err)), nil
		}
	case err != nil:
		j.solverIsDown.Store(true)
	}
	return plan, err
}

func isSolverFailure(err error) bool { return errors.As(err, new(*isolate.Failure)) }

func (j *job) noPlan(status trim.Status, reason string) *trim.Plan {
	plan := &trim.Plan{BatchID: j.message.BatchID, Status: status, Reason: reason}
	if j.message.Batch != nil {
		plan.Method = j.message.Batch.Method
	}
	return plan
}

func (j *job) rejected(reason message.Message) *trim.Plan {
	plan := j.noPlan(trim.Rejected, "")
	explain.Tell(plan, reason)
	return plan
}

// refusedByMethod has a sentence of its own for a planner, as a refusal leaves the child process as text.
func (j *job) refusedByMethod(err error) *trim.Plan {
	return j.rejected(message.Of(err).Plainly("The method that this batch asks for cannot plan it. Send it again without a method."))
}

func (j *job) lostTooOften(workers int) *trim.Plan {
	return j.noPlan(trim.Failed, fmt.Sprintf("%d workers died or fell silent while they had this batch", workers))
}

// solve runs the solver, publishes its progress, and stops it if the batch is withdrawn.
// Unless enough is 0, it also stops once it has a plan and that time has passed.
func (j *job) solve(ctx context.Context, b *trim.Batch, options solve.Options, enough time.Duration) (*trim.Plan, error) {
	var beside sync.WaitGroup
	defer beside.Wait()
	solving, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	var better atomic.Pointer[queue.Progress]
	start := time.Now()
	hurry := sync.OnceFunc(func() {
		if enough > 0 {
			time.AfterFunc(enough-time.Since(start), func() { stop(nil) })
		}
	})
	onImprove := func(p *trim.Plan) {
		if p.Status.HasPlan() {
			hurry()
			better.Store(&queue.Progress{
				Ticket: queue.Ticket{BatchID: j.message.BatchID}, TimeLimit: options.TimeLimit.Seconds(),
				Profit: p.Profit, Bound: p.Bound, Gap: p.Gap, Rolls: p.Rolls, Changes: p.Changes, TrimPercent: p.TrimPercent,
			})
		}
	}
	beside.Go(func() {
		every(solving, progressEvery, func() {
			if p := better.Swap(nil); p != nil {
				p.Seconds = time.Since(start).Seconds()
				j.delivery.Report(*p)
			}
		})
	})
	beside.Go(func() {
		every(solving, attendEvery, func() {
			withdrawn, _ := j.store.Attend(solving, j.claim) // a solve goes on while the database is away
			if withdrawn {
				stop(errWithdrawn)
			}
		})
	})
	plan, err := j.search(solving, b, options, onImprove)
	if errors.Is(context.Cause(solving), errWithdrawn) {
		return nil, errWithdrawn
	}
	return plan, err
}

// search runs the solver in a child, and logs each plan that is dropped as a line about this job.
func (j *job) search(ctx context.Context, b *trim.Batch, options solve.Options, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	options.OnDropped = solve.LogDropped(j.log)
	return j.solver.Solve(ctx, b, options, onImprove)
}

// every calls do at an interval until ctx ends.
func every(ctx context.Context, interval time.Duration, do func()) {
	for pause(ctx, interval); ctx.Err() == nil; pause(ctx, interval) {
		do()
	}
}
