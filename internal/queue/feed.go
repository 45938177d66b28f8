package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	defaultAckWait = 30 * time.Second
	// maxWorkers is the number of pulls that may wait at once; each worker has one.
	maxWorkers = 10_000
)

// A track is a subject on which batches wait in order, and its consumer.
type track struct{ subject, consumer string }

var (
	ordinary = track{BatchSubject, ConsumerName}
	urgent   = track{UrgentSubject, UrgentConsumerName}
	tracks   = []track{ordinary, urgent}
)

func trackOf(isUrgent bool) track {
	if isUrgent {
		return urgent
	}
	return ordinary
}

// A feed is a track as it stands on the server.
type feed struct {
	track    track
	queue    *Queue
	stream   jetstream.Stream
	consumer jetstream.Consumer // nil if findFeed found none
	pulling  atomic.Bool        // a pull waits on the server
}

// openFeed creates what is missing of a track. ackWait serves a new consumer.
func (q *Queue) openFeed(ctx context.Context, t track, ackWait time.Duration) (*feed, error) {
	stream, err := q.batchStream(ctx, t)
	if err != nil {
		return nil, err
	}
	consumer, err := stream.Consumer(ctx, t.consumer)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		consumer, err = stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
			Durable:       t.consumer,
			FilterSubject: t.subject,
			AckPolicy:     jetstream.AckExplicitPolicy,
			AckWait:       cmp.Or(ackWait, defaultAckWait),
			MaxDeliver:    -1, // the database counts attempts; the server would count shutdowns too
			MaxAckPending: -1, // the workers' slots are the limit
			MaxWaiting:    maxWorkers,
		})
		if errors.Is(err, jetstream.ErrConsumerExists) { // another process was quicker
			consumer, err = stream.Consumer(ctx, t.consumer)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("open the consumer %s: %w", t.consumer, err)
	}
	return &feed{track: t, queue: q, stream: stream, consumer: consumer}, nil
}

// findFeeds returns the tracks that have a stream. It creates nothing.
func (q *Queue) findFeeds(ctx context.Context) ([]*feed, error) {
	if err := q.Connected(); err != nil {
		return nil, err
	}
	var feeds []*feed
	for _, t := range tracks {
		f := &feed{track: t, queue: q}
		var err error
		f.stream, err = q.findStream(ctx, t.subject)
		if err == nil {
			feeds = append(feeds, f)
			f.consumer, err = f.stream.Consumer(ctx, t.consumer)
		}
		if err != nil && !isMissing(err) {
			return nil, fmt.Errorf("look at the queue for %s: %w", t.subject, q.explained(err))
		}
	}
	return feeds, nil
}

// setAckWait is the only change that Deckle makes to a consumer.
func (f *feed) setAckWait(ctx context.Context, ackWait time.Duration) (err error) {
	if config := f.consumer.CachedInfo().Config; ackWait != 0 && config.AckWait != ackWait {
		config.AckWait = ackWait
		f.consumer, err = f.stream.UpdateConsumer(ctx, config)
		if err != nil {
			return fmt.Errorf("set the wait of the consumer %s: %w", f.track.consumer, err)
		}
	}
	return nil
}

// pull takes one batch, or returns nil if none comes in time. It never takes
// more, which would keep them from idle workers.
func (f *feed) pull(wait time.Duration) (*Delivery, error) {
	var fetched jetstream.MessageBatch
	var err error
	if wait == 0 {
		fetched, err = f.consumer.FetchNoWait(1)
	} else {
		fetched, err = f.consumer.Fetch(1, jetstream.FetchMaxWait(wait))
	}
	if err != nil {
		return nil, cmp.Or(f.queue.Connected(), err) // offline, the client blames its buffer
	}
	msg := <-fetched.Messages()
	if msg == nil {
		if err := fetched.Error(); !errors.Is(err, nats.ErrTimeout) {
			return nil, err
		}
		return nil, nil
	}
	metadata, err := msg.Metadata()
	if err != nil {
		return nil, err
	}
	return &Delivery{newMessage(msg.Subject(), msg.Headers(), msg.Data(), metadata.Timestamp, metadata.Sequence.Stream), msg, f}, nil
}

func newMessage(subject string, header nats.Header, data []byte, published time.Time, sequence uint64) Message {
	step, _ := strconv.ParseInt(header.Get(stepHeader), 10, 64) // 0 without one
	return Message{
		Data: data, Published: published, Sequence: sequence,
		Urgent: subject == UrgentSubject, Retry: header.Get(retryHeader) != "", Step: step,
	}
}
