package queue

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// Ticket names a published batch.
type Ticket struct {
	BatchID  string `json:"batch_id"`
	Sequence uint64 `json:"sequence"`
}

// Results collects the results of chosen batches, across reconnections.
type Results struct {
	messages jetstream.MessagesContext
	expected map[Ticket]*Result // nil until it comes
}

// Watch starts to collect results. Call it before publishing.
func (q *Queue) Watch(ctx context.Context) (*Results, error) {
	stream, err := q.resultStream(ctx)
	if err != nil {
		return nil, err
	}
	consumer, err := stream.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{
		FilterSubjects: []string{ResultSubject},
		DeliverPolicy:  jetstream.DeliverByStartSequencePolicy,
		OptStartSeq:    stream.CachedInfo().State.LastSeq + 1,
	})
	if err != nil {
		return nil, fmt.Errorf("listen for results: %w", err)
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessages(32))
	if err != nil {
		return nil, fmt.Errorf("listen for results: %w", err)
	}
	return &Results{messages, map[Ticket]*Result{}}, nil
}

// Expect keeps the batch's result if it comes while Await waits for another.
func (r *Results) Expect(ticket Ticket) { r.expected[ticket] = nil }

// Await returns the result of an expected batch.
func (r *Results) Await(ctx context.Context, ticket Ticket) (Result, error) {
	for r.expected[ticket] == nil {
		msg, err := r.messages.Next(jetstream.NextContext(ctx))
		if err != nil {
			return Result{}, err
		}
		var result Result
		if json.Unmarshal(msg.Data(), &result) != nil || result.Plan == nil {
			continue // anyone may publish on the subject
		}
		answered := Ticket{result.Plan.BatchID, result.Sequence}
		if _, wanted := r.expected[answered]; wanted {
			r.expected[answered] = &result
		}
	}
	return *r.expected[ticket], nil
}

// Stop ends the watch.
func (r *Results) Stop() { r.messages.Stop() }
