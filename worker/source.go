package worker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/queue"
)

// reopenEvery is how often the consumers are opened again. A pull from one that
// no longer exists can look like an empty queue, and an operator may change a setting at any time.
const reopenEvery = 30 * time.Second

// source is the worker's end of the queue, which it mends as needed.
type source struct {
	*worker
	consumer *queue.Consumer // nil when it must be opened
	openedAt time.Time
	warned   []string
}

// next waits for a batch. It fails when ctx ends, or if no more can ever come.
func (s *source) next(ctx context.Context) (*queue.Delivery, error) {
	for ctx.Err() == nil {
		if err := persist(ctx, s.log, "cannot take batches yet", s.prepare); err != nil {
			return nil, err
		}
		if s.queue.Closed() {
			return nil, fmt.Errorf("the server ended the connection: %w", s.queue.Connected())
		}
		delivery, err := s.consumer.Next()
		switch {
		case err != nil:
			s.log.Warn("cannot take a batch", "error", err)
			s.close()
			pause(ctx, firstPause)
		case delivery == nil:
		case ctx.Err() != nil:
			delivery.HandBack(0)
		default:
			return delivery, nil
		}
	}
	return nil, ctx.Err()
}

// prepare opens the queue even while the database is down, so that publishers need not wait for it.
func (s *source) prepare(ctx context.Context) error {
	return errors.Join(s.openQueue(ctx), s.migrate(ctx), s.restartSolver(ctx))
}

func (s *source) openQueue(ctx context.Context) error {
	isFresh := s.consumer != nil && time.Since(s.openedAt) < reopenEvery
	if isFresh || s.queue.Closed() {
		return nil
	}
	if s.consumer == nil {
		s.consumer = s.queue.Consumer()
	}
	if err := s.consumer.Open(ctx, s.config.AckWait, s.openedAt.IsZero()); err != nil {
		s.close()
		return err
	}
	s.openedAt = time.Now()
	s.warn(ctx)
	return nil
}

// warn logs each of the operator's settings that can lose a batch, once.
func (s *source) warn(ctx context.Context) {
	risks, err := s.queue.Risks(ctx)
	if err != nil {
		return // until the consumers are opened again
	}
	var warnings []string
	for _, risk := range risks {
		warnings = append(warnings, risk.String())
	}
	if s.consumer.NoUrgent != nil {
		warnings = append(warnings, "urgent batches cannot be taken: "+s.consumer.NoUrgent.Error())
	}
	for _, warning := range warnings {
		if !slices.Contains(s.warned, warning) {
			s.log.Warn(warning)
		}
	}
	s.warned = warnings
}

func (s *source) close() {
	if s.consumer != nil {
		s.consumer.Close()
		s.consumer = nil
	}
}

// restartSolver keeps a worker that cannot solve from taking batches only to hand them back.
func (s *source) restartSolver(ctx context.Context) error {
	if !s.solverIsDown.Load() {
		return nil
	}
	_, err := s.solver.Ready(ctx)
	s.solverIsDown.Store(err != nil)
	return err
}

func (s *source) migrate(ctx context.Context) error {
	if s.databaseIsUp.Load() {
		return nil
	}
	applied, err := s.store.Migrate(ctx)
	if err != nil {
		return err
	}
	s.databaseIsUp.Store(true)
	s.log.Info("the database is ready", "migrations_applied", len(applied))
	return nil
}
