package worker

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// retryDelay lets the batches behind a troubled one go first.
	retryDelay = time.Second
	// databaseTimeout ends a call on a connection that has silently died.
	databaseTimeout = time.Minute
	// releaseTimeout is all that a stopping worker spends on returning a turn.
	releaseTimeout = 2 * time.Second
	// loggedIDLength cuts short the id of a rejected message, which can be of any length.
	loggedIDLength = 200
	// loggedReasonLength keeps a log line readable. The database has the whole reason.
	loggedReasonLength = 500
)

// job is one delivery on its way through the worker.
type job struct {
	*worker
	log      *slog.Logger
	delivery *queue.Delivery
	message  store.Message
	refusal  error // why the message cannot be read
	claim    *store.Claim
	freeSlot func()
}

// handle ends with the batch either acknowledged or handed back, and its slot free.
func (w *worker) handle(ctx context.Context, d *queue.Delivery, taken slot) {
	// After an outage, the server may offer a batch to the worker that still has it.
	if _, held := w.held.LoadOrStore(d.ID(), nil); held {
		w.slots <- taken
		return
	}
	w.metrics.busySlots.Inc()
	stopHeartbeat := d.KeepAlive()
	j := &job{worker: w, delivery: d}
	j.message, j.refusal = dispatch.Read(d.Message)
	j.log = w.batchLog(j.message.BatchID).With("sequence", d.Sequence)
	finished := make(chan struct{})
	j.freeSlot = sync.OnceFunc(func() {
		taken.awaitFinish()
		w.metrics.busySlots.Dec()
		w.slots <- slot{j.message.BatchID, finished}
	})
	defer j.freeSlot()
	if taken.batchID == j.message.BatchID {
		taken.awaitFinish() // a duplicate then needs no solve
	}

	err := j.answer(ctx)
	stopHeartbeat()
	w.held.Delete(d.ID())
	close(finished)
	j.settle(ctx, err)
}

// batchLog returns the log for the lines about one batch.
func (w *worker) batchLog(id string) *slog.Logger {
	return w.log.With("batch_id", fmt.Sprintf("%.*s", loggedIDLength, id))
}

// settle tells the queue what became of the batch.
func (j *job) settle(ctx context.Context, err error) {
	switch {
	case err == nil:
		if err := j.delivery.Ack(context.WithoutCancel(ctx)); err != nil {
			j.log.Warn("the acknowledgement was not confirmed; the batch may be answered again", "error", err)
		}
		return
	case ctx.Err() != nil:
		j.log.Info("handed back: the worker is stopping")
		j.delivery.HandBack(0)
	default:
		j.log.Warn("handed back", "error", err)
		j.delivery.HandBack(retryDelay)
	}
	j.metrics.handedBack.Inc()
}

// answer sees to it that the batch has a stored result, and announces it.
func (j *job) answer(ctx context.Context) error {
	if j.delivery.Step != 0 {
		return j.solveStep(ctx)
	}
	err := withDatabaseTimeout(ctx, func(ctx context.Context) (err error) {
		j.claim, err = j.store.Claim(ctx, j.message)
		return err
	})
	if err != nil {
		j.databaseIsUp.Store(false)
		j.claimFailed.Store(new(time.Now()))
		return err
	}
	result := j.claim.Answer
	if result != nil {
		j.freeSlot()
		j.metrics.duplicates.Inc()
		j.log.Info("already stored; answering again", "revision", result.Revision)
		return j.announce(ctx, result)
	}
	result, err = j.produce(ctx)
	if err != nil {
		return err
	}
	return j.announce(ctx, result)
}

// produce solves and saves. It ends the claim's turn in every case.
func (j *job) produce(ctx context.Context) (*store.Result, error) {
	wait := time.Since(j.message.Published)
	result, err := j.keepUp(ctx)
	if err != nil {
		j.endTurn(ctx, err)
		return nil, err
	}
	j.metrics.observe(result.Plan, wait)
	j.logStored(ctx, result)
	return result, nil
}

// save makes a finished solve wait for the database, however long that is away.
// The result is nil if the plan lacks a roll that has been cut meanwhile.
func (j *job) save(ctx context.Context, plan *trim.Plan) (result *store.Result, err error) {
	defer j.unstored.Delete(j)
	err = j.persistInDatabase(ctx, "cannot store the result", func(ctx context.Context) (err error) {
		result, err = j.store.Save(ctx, j.claim, plan, j.versions)
		if errors.Is(err, store.ErrOvertaken) {
			return nil
		}
		if err != nil {
			j.unstored.Store(j, nil)
		}
		return err
	})
	return result, err
}

// endTurn uses up an attempt only if the solver itself failed.
func (j *job) endTurn(ctx context.Context, cause error) {
	var err error
	if isSolverFailure(cause) {
		err = j.persistInDatabase(ctx, "cannot count the attempt", func(ctx context.Context) error {
			return j.store.RecordFailure(ctx, j.claim)
		})
	} else {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), releaseTimeout)
		defer cancel()
		err = j.store.Release(ctx, j.claim)
	}
	if err != nil {
		j.log.Warn("cannot record the end of this turn", "error", err)
	}
}

func (j *job) announce(ctx context.Context, stored *store.Result) error {
	return persist(ctx, j.log, "cannot announce the result", func(ctx context.Context) error {
		err := j.queue.Announce(ctx, j.delivery.Message, dispatch.Announcement(stored))
		if errors.Is(err, queue.ErrNotKept) {
			// Only acknowledgements make room on a full server, so waiting would never end.
			j.log.Warn("the result is in the database, but NATS did not keep it", "error", err)
			return nil
		}
		return err
	})
}

func (j *job) logStored(ctx context.Context, result *store.Result) {
	plan := result.Plan
	level := slog.LevelInfo
	attributes := []slog.Attr{slog.String("status", string(plan.Status)), slog.Int("revision", result.Revision)}
	if plan.Status.HasPlan() {
		attributes = append(attributes, slog.String("profit", plan.Profit.String()), slog.Float64("seconds", plan.Seconds))
	}
	if plan.Reason != "" {
		attributes = append(attributes, slog.String("reason", fmt.Sprintf("%.*s", loggedReasonLength, plan.Reason)))
	}
	if plan.Status == trim.Failed {
		level = slog.LevelError
	}
	j.log.LogAttrs(ctx, level, "stored", attributes...)
	if result.ReplacedDate != "" {
		j.log.Warn("it replaces a batch of another date; to keep both, give each day its own id",
			"date", result.Date, "replaced_date", result.ReplacedDate)
	}
}

func (j *job) persistInDatabase(ctx context.Context, complaint string, call func(context.Context) error) error {
	return persist(ctx, j.log, complaint, func(ctx context.Context) error { return withDatabaseTimeout(ctx, call) })
}

func withDatabaseTimeout(ctx context.Context, call func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, databaseTimeout)
	defer cancel()
	return call(ctx)
}
