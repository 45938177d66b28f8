package queue

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/trim"
)

const (
	// retryHeader marks a failed batch that is sent again.
	retryHeader = "Deckle-Retry"
	// stepHeader names a step at the planner's desk that waits for a solve.
	stepHeader = "Deckle-Step"

	// publishAttempts, which the client makes a quarter of a second apart, outlast the election of a new leader.
	publishAttempts = 40
	// publishTimeout leaves room for those attempts, and for the answer to the last.
	publishTimeout = 3 * requestTimeout
)

// Ticket names a published batch. Urgent and ordinary batches may lie in two
// streams, and then their numbers repeat.
type Ticket struct {
	BatchID  string `json:"batch_id"`
	Sequence uint64 `json:"sequence"`
	Urgent   bool   `json:"urgent,omitempty"`
}

// Publish queues a batch, and returns once the stream has it. An urgent one
// goes ahead of the backlog.
func (q *Queue) Publish(ctx context.Context, b *trim.Batch, isUrgent bool) (Ticket, error) {
	if isUrgent {
		if _, err := q.openFeed(ctx, urgent, 0); err != nil { // Prepare lets this pass
			return Ticket{}, err
		}
	}
	sequence, err := q.publish(ctx, &nats.Msg{Subject: trackOf(isUrgent).subject, Data: b.Canonical()})
	return Ticket{b.ID, sequence, isUrgent}, err
}

// Retry queues a failed batch again, marked so that it keeps its place among
// the batch's revisions.
func (q *Queue) Retry(ctx context.Context, data []byte) error {
	_, err := q.publish(ctx, &nats.Msg{Subject: BatchSubject, Data: data, Header: nats.Header{retryHeader: {"true"}}})
	return err
}

// PublishStep asks for the solve of a step that is in the database. A person
// waits for it, so it is urgent wherever the queue allows that. The message holds
// no batch, or a worker that knows no steps would store the try as a result.
func (q *Queue) PublishStep(ctx context.Context, id int64) error {
	_, err := q.openFeed(ctx, urgent, 0)
	isUrgent := err == nil
	header := nats.Header{stepHeader: {strconv.FormatInt(id, 10)}}
	_, err = q.publish(ctx, &nats.Msg{Subject: trackOf(isUrgent).subject, Header: header})
	return err
}

func (q *Queue) publish(ctx context.Context, msg *nats.Msg) (uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, publishTimeout)
	defer cancel()
	ack, err := q.js.PublishMsg(ctx, msg, jetstream.WithRetryAttempts(publishAttempts))
	switch {
	case err == nil:
		return ack.Sequence, nil
	case errors.Is(err, nats.ErrMaxPayload):
		return 0, fmt.Errorf("the batch has %d bytes, and this NATS server takes at most %d", len(msg.Data), q.conn.MaxPayload())
	case isOutOfRoom(err):
		return 0, fmt.Errorf("the queue has no room for the batch: %w", err)
	}
	return 0, fmt.Errorf("the queue did not confirm the batch: %w", err)
}
