package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// lookEvery is how often Await looks for a result that was not announced to it.
	lookEvery = time.Second
	// lostAfter is how many such looks in a row must find a batch neither queued
	// nor answered. That gives an announcement time to arrive.
	lostAfter = 5
)

// Errors of Await. After either, more waiting would not help.
var (
	ErrLost    = errors.New("it has left the queue with no result: a limit of the stream dropped it, or the stream was deleted")
	ErrUnheard = errors.New("it has left the queue, but its result did not arrive and cannot be read from the database")
)

// Follower waits for the results of batches. It does without a Store, unless a
// result is too large for a message or its announcement is lost.
type Follower struct {
	service Service
	watch   *queue.Watch
}

// Follow starts to listen for the batches. Call it before publishing them.
// onProgress, unless it is nil, gets each better plan's figures, on another goroutine.
func (s Service) Follow(ctx context.Context, batches []*trim.Batch, onProgress func(queue.Progress)) (*Follower, error) {
	watch, err := s.Queue.Watch(ctx, idsOf(batches), onProgress)
	if err != nil {
		return nil, err
	}
	return &Follower{s, watch}, nil
}

// Stop ends the listening.
func (f *Follower) Stop() { f.watch.Stop() }

// Await returns the whole result of a batch that was published under the ticket.
func (f *Follower) Await(ctx context.Context, b *trim.Batch, ticket queue.Ticket) (queue.Result, error) {
	verdict := ErrUnheard
	for missed := 0; missed < lostAfter; missed++ {
		select {
		case result := <-f.watch.Result(ticket):
			return f.complete(ctx, b, result)
		case <-ctx.Done():
			return queue.Result{}, ctx.Err()
		case <-time.After(lookEvery):
		}
		if held, err := f.service.Queue.Holds(ctx, ticket); held || err != nil { // an outage is waited out, like a long queue
			missed = 0
			continue
		}
		if f.service.Store == nil {
			continue
		}
		switch stored, err := f.service.Store.AnswerTo(ctx, b, ticket.Sequence); {
		case stored != nil:
			result := Announcement(stored)
			result.Sequence = ticket.Sequence
			result.Urgent = ticket.Urgent
			return result, nil
		case err == nil: // a worker still has it
			missed = 0
		case errors.Is(err, store.ErrNotFound):
			verdict = ErrLost
		default:
			verdict = fmt.Errorf("%w: %w", ErrUnheard, err)
		}
	}
	return queue.Result{}, verdict
}

// complete reads from the database what did not fit the message.
func (f *Follower) complete(ctx context.Context, b *trim.Batch, result queue.Result) (queue.Result, error) {
	if !result.Truncated {
		return result, nil
	}
	const tooLarge = "its plan is too large for a message"
	if f.service.Store == nil {
		return result, errors.New(tooLarge + ", and there is no database to read it from")
	}
	stored, err := f.service.Store.AnswerTo(ctx, b, result.Sequence)
	if stored == nil {
		return result, fmt.Errorf(tooLarge+", and cannot be read from the database: %w", cmp.Or(err, store.ErrNotFound))
	}
	result.Plan = stored.Plan
	result.Truncated = false
	return result, nil
}
