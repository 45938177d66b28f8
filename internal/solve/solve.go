// Package solve turns a batch into a checked plan, in this process, by the
// method that the batch names. HiGHS must be loaded first.
package solve

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/sequence"
	"github.com/deckle/deckle/internal/solve/assignment"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// Options are the limits of one solve.
type Options struct {
	// TimeLimit is the wall time; 0 leaves the end to the context. The batch's
	// own limit is not consulted.
	TimeLimit time.Duration
	// Threads is the cores that auto may use; 0 means 1.
	Threads int
	// KeepOrder leaves the patterns as the method gave them, without knives.
	KeepOrder bool
	// Unexplained leaves an infeasible batch without a reason, for a caller that looks for one itself.
	Unexplained bool
	// Params, if not nil, replace the tuning of auto. They are for benchmarks and tests in this process.
	Params *auto.Params `json:"-"`
	// OnDropped is told of each plan that fails the check, a few times at most in one
	// solve, and from any goroutine. The search goes on. Nil means LogDropped(nil).
	OnDropped func(error) `json:"-"`
}

// LogDropped returns the usual OnDropped: a warning in the log, or with nil in
// slog's default. In Deckle's own tests it panics, so that the test fails.
func LogDropped(log *slog.Logger) func(error) { return method.LogDropped(log) }

// Solve returns the best plan that it finds before the time limit or the end of
// the context. It calls onImprove, if not nil, with each better plan or bound.
// A method's refusal of the batch is a *trim.BatchError.
func Solve(ctx context.Context, b *trim.Batch, options Options, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	start := time.Now()
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	plan, err := search(ctx, b, options, onImprove)
	switch {
	case err != nil:
		return nil, err
	case plan.Status == trim.Infeasible && !options.Unexplained:
		explain.Tell(plan, explain.Explain(ctx, b, options.anyPlan).Message())
	case !options.KeepOrder:
		plan, err = Finish(b, plan)
		if err != nil {
			return nil, err
		}
	}
	plan.Seconds = time.Since(start).Seconds()
	return plan, nil
}

// Finish puts a plan and its alternatives in cutting order, and checks them again.
// That takes a moment beyond the time limit, as the solve may have used it all.
func Finish(b *trim.Batch, plan *trim.Plan) (*trim.Plan, error) {
	return FinishContext(context.Background(), b, plan)
}

// FinishContext is Finish for a caller that cannot wait. Once ctx has ended it
// settles for a quick cutting order, which still has its knives and times.
func FinishContext(ctx context.Context, b *trim.Batch, plan *trim.Plan) (*trim.Plan, error) {
	if !plan.Status.HasPlan() {
		return plan, nil
	}
	ordered, err := inCuttingOrder(ctx, b, plan)
	if err == nil {
		err = trim.Check(b, ordered)
	}
	if err != nil {
		return nil, fmt.Errorf("putting the plan in cutting order: %w", err)
	}
	return ordered, nil
}

// inCuttingOrder sequences a plan and each of its alternatives.
func inCuttingOrder(ctx context.Context, b *trim.Batch, plan *trim.Plan) (*trim.Plan, error) {
	ordered, err := sequence.Order(ctx, b, plan)
	if err != nil {
		return nil, err
	}
	ordered.Alternatives = slices.Clone(plan.Alternatives)
	for k := range ordered.Alternatives {
		other, err := sequence.Order(ctx, b, &plan.Alternatives[k])
		if err != nil {
			return nil, err
		}
		ordered.Alternatives[k] = *other
	}
	return ordered, nil
}

// search runs the batch's method, and returns its best plan as the method left it.
func search(ctx context.Context, b *trim.Batch, options Options, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	if b.Method == trim.Assignment {
		if err := assignment.Refuse(b); err != nil {
			return nil, err
		}
	}
	problem := method.New(b)
	tracker := method.NewTracker(problem, onImprove)
	tracker.OnDropped = options.OnDropped
	if patterns := validManualPatterns(b); patterns != nil {
		tracker.Submit(problem.SolutionOf(patterns))
	}
	var err error
	if b.Method == trim.Assignment {
		err = assignment.Solve(ctx, problem, tracker)
	} else {
		auto.Solve(ctx, problem, tracker, auto.Options{Threads: options.Threads, Params: options.Params})
	}
	return tracker.Result(), err
}

// validManualPatterns returns the batch's manual plan as a warm start, or nil. One
// that breaks a rule is no start, and is left for the comparison to flag.
func validManualPatterns(b *trim.Batch) []trim.Pattern {
	if b.Manual == nil || len(b.Manual.Patterns) == 0 {
		return nil
	}
	plan, err := trim.Price(b, b.Manual.Patterns)
	if err != nil || trim.Check(b, plan) != nil {
		return nil
	}
	return plan.Patterns
}

// anyPlan searches until it has a plan, or a proof that there is none.
func (o Options) anyPlan(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	trial := *b
	trial.Method = trim.Auto
	trial.Alternatives = 0
	return search(ctx, &trial, Options{OnDropped: o.OnDropped}, func(plan *trim.Plan) {
		if plan.Status.HasPlan() {
			stop()
		}
	})
}
