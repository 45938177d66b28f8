package worker

import (
	"context"
	"errors"
	"fmt"

	"github.com/deckle/deckle/internal/queue"
)

// idlePulls is the number of empty pulls after which the consumer is opened
// again: a pull from one that no longer exists can look just like that.
const idlePulls = 30

// source is the worker's end of the queue, which it mends as needed.
type source struct {
	*worker
	consumer *queue.Consumer // nil when it must be opened
	opened   bool
	idle     int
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
			s.consumer = nil
			pause(ctx, firstPause)
		case delivery == nil:
			if s.idle++; s.idle%idlePulls == 0 {
				s.consumer = nil
			}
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

func (s *source) openQueue(ctx context.Context) (err error) {
	if s.consumer != nil || s.queue.Closed() {
		return nil
	}
	if s.consumer, err = s.queue.Consumer(ctx, s.config.AckWait, !s.opened); err != nil {
		return err
	}
	if !s.opened {
		for _, warning := range s.consumer.Warnings {
			s.log.Warn(warning)
		}
	}
	s.opened = true
	return nil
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
