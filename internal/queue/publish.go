package queue

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// retryHeader marks a failed batch that is sent again.
const retryHeader = "Deckle-Retry"

// Publish queues a batch, and returns its sequence number once the stream has it.
func (q *Queue) Publish(ctx context.Context, data []byte) (uint64, error) {
	return q.publish(ctx, &nats.Msg{Subject: BatchSubject, Data: data})
}

// Retry queues a failed batch again, marked so that it keeps its place among
// the batch's revisions.
func (q *Queue) Retry(ctx context.Context, data []byte) error {
	_, err := q.publish(ctx, &nats.Msg{Subject: BatchSubject, Data: data, Header: nats.Header{retryHeader: {"true"}}})
	return err
}

func (q *Queue) publish(ctx context.Context, msg *nats.Msg) (uint64, error) {
	// The attempts outlast the election of a new leader.
	ctx, cancel := context.WithTimeout(ctx, 3*requestTimeout)
	defer cancel()
	ack, err := q.js.PublishMsg(ctx, msg, jetstream.WithRetryAttempts(40))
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
