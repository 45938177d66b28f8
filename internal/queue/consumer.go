package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	defaultAckWait = 30 * time.Second
	// pullWait is short so that a worker can stop by letting its pull expire.
	// Abandoning one could strand a message that is already on its way.
	pullWait = time.Second
	// maxWorkers is the number of pulls that may wait at once; each worker has one.
	maxWorkers = 10_000
)

// Consumer hands out batches, each to one worker at a time.
type Consumer struct {
	queue    *Queue
	stream   jetstream.Stream
	consumer jetstream.Consumer
	ackWait  time.Duration

	// Warnings names the operator's settings that could lose or strand a batch.
	Warnings []string
}

// Consumer opens the consumer that all workers share, and creates whatever is
// missing. ackWait, unless it is 0, is the time that a silent worker keeps a
// batch. That is all it changes of an existing consumer, and only with update.
func (q *Queue) Consumer(ctx context.Context, ackWait time.Duration, update bool) (*Consumer, error) {
	if _, err := q.resultStream(ctx); err != nil {
		return nil, err
	}
	stream, err := q.batchStream(ctx)
	if err != nil {
		return nil, err
	}
	consumer, err := stream.Consumer(ctx, ConsumerName)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		consumer, err = stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
			Durable:       ConsumerName,
			FilterSubject: BatchSubject,
			AckPolicy:     jetstream.AckExplicitPolicy,
			AckWait:       cmp.Or(ackWait, defaultAckWait),
			MaxDeliver:    -1, // the database counts attempts; the server would count shutdowns too
			MaxAckPending: -1, // the workers' slots are the limit
			MaxWaiting:    maxWorkers,
		})
	} else if err == nil && update && ackWait != 0 && consumer.CachedInfo().Config.AckWait != ackWait {
		config := consumer.CachedInfo().Config
		config.AckWait = ackWait
		consumer, err = stream.UpdateConsumer(ctx, config)
	}
	if err != nil {
		return nil, fmt.Errorf("open the consumer %s: %w", ConsumerName, err)
	}
	config := consumer.CachedInfo().Config
	return &Consumer{q, stream, consumer, config.AckWait, risks(stream.CachedInfo().Config, config)}, nil
}

func risks(stream jetstream.StreamConfig, consumer jetstream.ConsumerConfig) (warnings []string) {
	if stream.Discard == jetstream.DiscardOld && (stream.MaxMsgs > 0 || stream.MaxBytes > 0 || stream.MaxMsgsPerSubject > 0) {
		warnings = append(warnings, "the stream discards old messages, so at its limit it drops waiting batches")
	}
	if stream.MaxAge > 0 {
		warnings = append(warnings, fmt.Sprintf("the stream drops a batch that has waited for %s", stream.MaxAge))
	}
	if stream.Storage == jetstream.MemoryStorage {
		warnings = append(warnings, "the stream is kept in memory, so a restart of NATS drops waiting batches")
	}
	if consumer.MaxDeliver > 0 {
		warnings = append(warnings, fmt.Sprintf("the consumer strands a batch after %d deliveries", consumer.MaxDeliver))
	}
	return warnings
}

// Next takes one batch, or returns nil if none comes within a second. It never
// takes more, which would keep them from idle workers.
func (c *Consumer) Next() (*Delivery, error) {
	msg, err := c.consumer.Next(jetstream.FetchMaxWait(pullWait))
	if errors.Is(err, nats.ErrTimeout) {
		return nil, nil
	}
	if err != nil {
		return nil, cmp.Or(c.queue.Connected(), err) // offline, the client blames its buffer
	}
	metadata, err := msg.Metadata()
	if err != nil {
		return nil, err
	}
	return &Delivery{
		Data: msg.Data(), Published: metadata.Timestamp, Sequence: metadata.Sequence.Stream,
		Retry: msg.Headers().Get(retryHeader) != "",
		msg:   msg, from: c,
	}, nil
}

// Backlog is the state of the queue as a whole.
type Backlog struct {
	Waiting     uint64 // batches that no worker has taken yet
	Taken       int    // batches taken and not yet acknowledged
	IdleWorkers int    // workers that are asking for a batch
}

// Backlog asks the server, and fails if the stream or the consumer is missing.
func (q *Queue) Backlog(ctx context.Context) (Backlog, error) {
	if err := q.Connected(); err != nil {
		return Backlog{}, err
	}
	stream, err := q.js.StreamNameBySubject(ctx, BatchSubject)
	if err != nil {
		return Backlog{}, err
	}
	consumer, err := q.js.Consumer(ctx, stream, ConsumerName)
	if err != nil {
		return Backlog{}, err
	}
	info := consumer.CachedInfo()
	return Backlog{info.NumPending, info.NumAckPending, info.NumWaiting}, nil
}

// Unattended reports whether it is certain that no worker is running.
func (q *Queue) Unattended(ctx context.Context) bool {
	backlog, err := q.Backlog(ctx)
	return errors.Is(err, jetstream.ErrConsumerNotFound) || err == nil && backlog.Taken == 0 && backlog.IdleWorkers == 0
}
