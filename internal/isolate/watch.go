package isolate

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

const (
	// grace is how long a child has for its last word. The rest of the promised
	// second is for the parent to order and check the plan that it rescues.
	grace = 500 * time.Millisecond
	// memoryPoll is the time between looks at a child's memory.
	memoryPoll = 50 * time.Millisecond
	// retireAbove is the peak after which a child is not reused: it would sit
	// on that memory, and the next solve would be charged for it.
	retireAbove = 128 << 20
	// mostReportedDrops keeps the log short: a child sends its best plan again with each better bound.
	mostReportedDrops = 10
)

// watch follows one solve.
type watch struct {
	batch       *trim.Batch
	options     solve.Options
	memoryLimit int64
	onImprove   func(*trim.Plan)
	start       time.Time

	last     *trim.Plan // the child's latest word that was not dropped, which may be only a bound
	best     *trim.Plan // its latest plan that passes the check
	drops    int        // of its reports, by this process
	peak     int64
	err      error
	finished bool // the child has had its last word
	killed   bool
}

func newWatch(b *trim.Batch, options solve.Options, memoryLimit int64, onImprove func(*trim.Plan)) *watch {
	if options.OnDropped == nil {
		options.OnDropped = solve.LogDropped(slog.With("batch_id", b.ID))
	}
	return &watch{batch: b, options: options, memoryLimit: memoryLimit, onImprove: onImprove, start: time.Now()}
}

// follow sees the solve through. It stops the child unless it reports it fit for another.
func (w *watch) follow(ctx context.Context, child *process) (reusable bool) {
	// A frozen child would block a write, so writes have a goroutine of their own.
	var writer sync.WaitGroup
	over := make(chan struct{})
	writer.Go(func() {
		child.send(request{Batch: w.batch, Options: w.options})
		select {
		case <-ctx.Done():
			child.send(request{})
		case <-over:
		}
	})
	w.listen(ctx, child)
	close(over)

	ceiling := int64(retireAbove)
	if w.memoryLimit > 0 {
		ceiling = min(ceiling, w.memoryLimit/2)
	}
	isSound := w.endedWell() && !w.killed && w.drops == 0
	reusable = isSound && w.peak <= ceiling
	if !reusable {
		child.stop()
	}
	writer.Wait()
	return reusable
}

// endedWell reports whether the child has had its last word, and that was no error.
func (w *watch) endedWell() bool { return w.finished && w.err == nil }

// listen returns at the child's last word or its death. It goes on reading after
// a kill, as the pipe may still hold a better plan.
func (w *watch) listen(ctx context.Context, child *process) {
	var overrun, ignored <-chan time.Time
	if w.options.TimeLimit > 0 {
		overrun = time.After(time.Until(w.start.Add(w.options.TimeLimit).Add(grace)))
	}
	poll := time.NewTicker(memoryPoll)
	defer poll.Stop()
	for cancelled := ctx.Done(); !w.finished; {
		select {
		case r, open := <-child.replies:
			if !open {
				if w.err == nil && !w.killed {
					w.err = child.death()
				}
				return
			}
			w.hear(r, child)
		case <-poll.C:
			w.weigh(child)
		case <-cancelled:
			cancelled = nil
			ignored = time.After(grace)
		case <-ignored:
			w.kill(child)
		case <-overrun:
			w.kill(child)
		}
	}
}

func (w *watch) hear(r reply, child *process) {
	if r.Version != "" {
		child.version = r.Version
	}
	if w.err == nil {
		w.err = r.err()
	}
	if r.Dropped != "" {
		w.options.OnDropped(errors.New(r.Dropped))
	}
	if r.Plan != nil {
		w.consider(r.Plan, r.Last)
	}
	if r.Last {
		w.finished = true
		w.weigh(child)
	}
}

// consider keeps a plan only if it passes the check here too, as a child gone wrong may say anything.
// The child does not learn of a drop here, and goes on pruning against that plan. So from
// then on only its plans count, and none of its bounds or proofs.
func (w *watch) consider(plan *trim.Plan, isLast bool) {
	distrusted := w.drops > 0
	if plan.Status.HasPlan() {
		if err := trim.Check(w.batch, plan); err != nil {
			w.drop(fmt.Errorf("the solver's plan fails the check: %w", err), isLast)
			return
		}
		if distrusted {
			withdrawBound(plan)
		}
		w.best = plan
	} else if distrusted {
		w.drop(errors.New("the solver has no plan after one that fails the check"), isLast)
		return
	}
	w.last = plan
	if !isLast && w.onImprove != nil {
		report := *plan
		w.onImprove(&report)
	}
}

// withdrawBound leaves a plan and its alternatives with no claim but that they are feasible.
func withdrawBound(plan *trim.Plan) {
	plan.Status = trim.Feasible
	plan.Bound = nil
	plan.Gap = nil
	plan.RelaxedProfit = nil
	for k := range plan.Alternatives {
		withdrawBound(&plan.Alternatives[k])
	}
}

// drop lets the search go on. Only a last word, which no better one can follow, is a Failure.
func (w *watch) drop(cause error, isLast bool) {
	w.drops++
	if w.drops <= mostReportedDrops {
		w.options.OnDropped(cause)
	}
	if isLast {
		w.fail(cause.Error())
	}
}

// fail keeps the first cause, from which any others follow.
func (w *watch) fail(cause string) {
	if w.err == nil {
		w.err = &Failure{cause}
	}
}

func (w *watch) weigh(child *process) {
	if child.version == "" {
		return // until it greets, the figure may still be the parent's
	}
	w.peak = max(w.peak, peakMemory(child.cmd.Process.Pid))
	isOverLimit := w.memoryLimit > 0 && w.peak > w.memoryLimit
	if isOverLimit && w.err == nil {
		const mebibyte = 1 << 20
		w.fail(fmt.Sprintf("the solver passed its memory limit of %.4g MiB (DECKLE_MEMORY_LIMIT)", float64(w.memoryLimit)/mebibyte))
		w.kill(child)
	}
}

func (w *watch) kill(child *process) {
	w.killed = true
	child.kill()
}

func (w *watch) outcome(ctx context.Context) (Outcome, error) {
	plan := w.result(ctx)
	if plan == nil && w.err == nil {
		plan = &trim.Plan{
			BatchID: w.batch.ID, Method: w.batch.Method, Status: trim.Unknown,
			Reason: "The solver was stopped before it found a plan. Allow it more time.",
		}
	}
	if plan != nil && !w.endedWell() {
		plan.Seconds = time.Since(w.start).Seconds()
	}
	return Outcome{plan, w.peak}, w.err
}

// result is the child's last word or, if it had none that holds, the best that it reported.
func (w *watch) result(ctx context.Context) *trim.Plan {
	switch {
	case w.endedWell():
		return w.last
	case w.best != nil:
		return w.rescue(ctx)
	case w.err == nil:
		return w.last // a bound at most
	}
	return nil
}

// rescue finishes a plan that was only a report. Time is up by then, so it takes
// the quick cutting order and no search for a better one.
func (w *watch) rescue(ctx context.Context) *trim.Plan {
	if w.options.KeepOrder {
		return w.best
	}
	ended, end := context.WithCancel(ctx)
	end()
	plan, err := solve.FinishContext(ended, w.batch, w.best)
	if err != nil {
		w.fail("the solver failed: " + err.Error())
	}
	return plan
}
