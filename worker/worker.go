// Package worker runs Deckle's loop: take a batch from NATS, solve it, store
// the result in Postgres, announce it, acknowledge the batch.
//
// A batch leaves the queue only at the last step, and every step is safe to
// repeat. So a worker may be killed at any moment, and any number may run.
package worker

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/version"
	"github.com/deckle/deckle/store"
)

// RunIfChild must be the first call in the main function of a program that
// calls Run. Each solve runs in a copy of that program, so that it can be
// killed; in such a copy RunIfChild does not return.
func RunIfChild() { isolate.RunIfChild() }

type worker struct {
	config   Config
	log      *slog.Logger
	store    *store.Store
	queue    *queue.Queue
	solver   *isolate.Solver
	versions store.Versions
	metrics  *metrics
	slots    chan slot // the free ones

	held         sync.Map                  // the ids of the deliveries in hand
	unstored     sync.Map                  // the jobs whose results the database has not taken
	databaseIsUp atomic.Bool               // migrated, and no claim has failed since
	claimFailed  atomic.Pointer[time.Time] // when one last did
	solverIsDown atomic.Bool               // a child failed to start
}

// Run works until ctx ends, gives running solves the grace period, and returns
// nil. It applies the migrations first, and waits out a server that is down. An
// error means that waiting would not help, as with a bad setting.
func Run(ctx context.Context, config Config) error {
	if config.Listener != nil {
		defer config.Listener.Close()
	}
	config, err := config.withDefaults()
	if err != nil {
		return err
	}
	w := &worker{config: config, log: config.Logger, slots: newSlots(config.Concurrency), versions: store.Versions{Deckle: version.String()}}

	library, err := deps.FindHiGHS(config.HiGHSLibrary)
	if err != nil {
		return err
	}
	w.solver = isolate.New(isolate.Config{Library: library, MemoryLimit: config.MemoryLimit})
	defer w.solver.Close()
	w.versions.HiGHS, err = w.solver.Ready(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	w.store, err = store.Open(ctx, config.DatabaseURL)
	if err != nil {
		return err
	}
	defer w.store.Close()
	w.queue, err = queue.KeepConnected(queue.Config(config.NATS), w.log)
	if err != nil {
		return err
	}
	defer w.queue.Close()
	w.metrics = newMetrics(config.Concurrency, w.queue)
	if config.Listener != nil {
		defer w.serveHTTP(ctx)()
	}

	w.log.Info("worker started", "slots", config.Concurrency, "version", w.versions.Deckle, "highs", w.versions.HiGHS)
	defer w.log.Info("worker stopped")
	return w.work(ctx)
}

// work takes batches until ctx ends. Those in hand have a context of their own,
// which lasts a grace period longer.
func (w *worker) work(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	jobCtx, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	go func() {
		<-ctx.Done()
		pause(jobCtx, w.config.ShutdownGrace)
		abandon()
	}()
	var jobs sync.WaitGroup
	defer jobs.Wait()
	defer stop()

	source := source{worker: w}
	for {
		var free slot
		select {
		case free = <-w.slots:
		case <-ctx.Done():
		}
		delivery, err := source.next(ctx)
		if err != nil {
			source.close()
			w.log.Info("stopping: taking no more batches", "grace", w.config.ShutdownGrace.String())
			if errors.Is(err, ctx.Err()) {
				return nil
			}
			return err
		}
		jobs.Go(func() { w.handle(jobCtx, delivery, free) })
	}
}
