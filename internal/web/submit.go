package web

import (
	"context"
	"net/http"
	"time"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/trim"
)

// noteTimeout keeps a database that hangs from holding up order intake, which needs only the queue.
const noteTimeout = 2 * time.Second

// Submit checks a batch, and returns once the queue has it.
func (s *Server) Submit(ctx context.Context, b *trim.Batch, urgent bool) (queue.Ticket, error) {
	if b.ID == "" {
		return queue.Ticket{}, &trim.BatchError{Faults: []trim.Fault{{Path: "id", Cause: "is required"}}}
	}
	if err := s.Dispatch.Validate(ctx, b); err != nil {
		return queue.Ticket{}, err
	}
	if err := dispatch.CheckSize(b); err != nil {
		return queue.Ticket{}, Refuse(http.StatusRequestEntityTooLarge, "With its defaults written out, %v.", err)
	}
	if err := s.queueUp(); err != nil {
		return queue.Ticket{}, err
	}
	ticket, err := s.Dispatch.Queue.Publish(ctx, b, urgent)
	if err != nil {
		return ticket, Refuse(http.StatusServiceUnavailable, "The batch may not be queued (%v). Sending it again is safe.", err)
	}
	s.note(ctx, people.Submitted, b.ID)
	return ticket, nil
}

func (s *Server) withdraw(ctx context.Context, id string) error {
	if err := s.queueUp(); err != nil { // a message that is still queued would bring the batch back
		return err
	}
	unknown, err := s.Dispatch.Withdraw(ctx, id)
	if len(unknown) > 0 {
		return unknownBatch(id)
	}
	if err == nil {
		s.note(ctx, people.Withdrawn, id)
	}
	return err
}

// note keeps who did something. That is done already, so if the database is down, only the log has it.
func (s *Server) note(ctx context.Context, action people.Action, batchID string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), noteTimeout)
	defer cancel()
	by := people.From(ctx)
	if err := s.accounts().Note(ctx, by, action, batchID); err != nil {
		s.Log.WarnContext(ctx, "an action is not stored", "action", action, "batch_id", batchID, "by", by.Name, "error", err)
	}
}

// queueUp refuses at once what would otherwise wait for NATS to come back.
func (s *Server) queueUp() error {
	if s.Dispatch.Queue.Connected() != nil {
		return Refuse(http.StatusServiceUnavailable, "The queue (NATS) does not answer, so nothing was done. Try again shortly.")
	}
	return nil
}

// Await returns the result of a submitted batch, even if that came long ago or
// another server submitted it. onProgress, unless it is nil, gets each better
// plan's figures on another goroutine.
func (s *Server) Await(ctx context.Context, b *trim.Batch, ticket queue.Ticket, onProgress func(queue.Progress)) (queue.Result, error) {
	follower, err := s.Dispatch.Follow(ctx, []*trim.Batch{b}, onProgress)
	if err != nil {
		return queue.Result{}, err
	}
	defer follower.Stop()
	// A result is stored before it is announced, so one that the follower has missed is found here.
	if stored, _ := s.Dispatch.Store.AnswerTo(ctx, b, ticket.Sequence); stored != nil {
		result := dispatch.Announcement(stored)
		result.Sequence = ticket.Sequence
		result.Urgent = ticket.Urgent
		return result, nil
	}
	return follower.Await(ctx, b, ticket)
}
