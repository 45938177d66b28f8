package isolate

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/deckle/deckle/internal/sequence"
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
	// keptPlans is how many plans the parent remembers, so that it has an
	// earlier one if a child goes wrong and says what fails the check.
	keptPlans = 8
)

// watch follows one solve.
type watch struct {
	batch       *trim.Batch
	options     solve.Options
	memoryLimit int64
	onImprove   func(*trim.Plan)
	start       time.Time

	last     *trim.Plan   // the child's latest word, which may be only a bound
	earlier  []*trim.Plan // the latest plans before it, oldest first
	peak     int64
	err      error
	finished bool // the child has had its last word
	killed   bool
}

func newWatch(b *trim.Batch, options solve.Options, memoryLimit int64, onImprove func(*trim.Plan)) *watch {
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
	reusable = w.finished && !w.killed && w.err == nil && w.peak <= ceiling
	if !reusable {
		child.stop()
	}
	writer.Wait()
	return reusable
}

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
	if r.Plan != nil {
		if w.last != nil && w.last.Status.HasPlan() {
			w.earlier = append(w.earlier[max(0, len(w.earlier)+1-keptPlans):], w.last)
		}
		w.last = r.Plan
	}
	if r.Last {
		w.finished = true
		w.weigh(child)
	} else if r.Plan != nil && w.onImprove != nil {
		report := *r.Plan
		w.onImprove(&report)
	}
}

func (w *watch) weigh(child *process) {
	if child.version == "" {
		return // until it greets, the figure may still be the parent's
	}
	w.peak = max(w.peak, peakMemory(child.cmd.Process.Pid))
	if w.memoryLimit > 0 && w.peak > w.memoryLimit && w.err == nil {
		w.err = &Failure{fmt.Sprintf("the solver passed its memory limit of %.4g MiB (DECKLE_MEMORY_LIMIT)", float64(w.memoryLimit)/(1<<20))}
		w.kill(child)
	}
}

func (w *watch) kill(child *process) {
	w.killed = true
	child.kill()
}

func (w *watch) outcome(ctx context.Context) (Outcome, error) {
	plan := w.checked(ctx)
	if plan == nil && w.err == nil {
		plan = &trim.Plan{
			BatchID: w.batch.ID, Method: w.batch.Method, Status: trim.Unknown,
			Reason: "The solver was stopped before it found a plan. Allow it more time.",
		}
	}
	if plan != nil && (!w.finished || w.err != nil) {
		plan.Seconds = time.Since(w.start).Seconds()
	}
	return Outcome{plan, w.peak}, w.err
}

// checked returns the child's latest plan that passes the check here too, as a
// child gone wrong may have said anything. A plan that fails it is a Failure.
func (w *watch) checked(ctx context.Context) *trim.Plan {
	if w.last == nil || !w.last.Status.HasPlan() && w.err == nil {
		return w.last
	}
	for _, plan := range slices.Backward(append(w.earlier, w.last)) {
		if !plan.Status.HasPlan() {
			continue
		}
		plan, err := w.accept(ctx, plan)
		if err == nil {
			return plan
		}
		if w.err == nil {
			w.err = &Failure{"the solver's plan fails the check: " + err.Error()}
		}
	}
	return nil
}

// accept also puts in cutting order a plan that was only a report. Time is up by
// then, so it takes the quick order and no search for a better one.
func (w *watch) accept(ctx context.Context, plan *trim.Plan) (*trim.Plan, error) {
	if err := trim.Check(w.batch, plan); err != nil || (w.finished && w.err == nil) || w.options.KeepOrder {
		return plan, err
	}
	ended, end := context.WithCancel(ctx)
	end()
	ordered, err := sequence.Order(ended, w.batch, plan)
	if err != nil {
		return nil, err
	}
	return ordered, trim.Check(w.batch, ordered)
}
