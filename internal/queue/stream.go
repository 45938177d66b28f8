package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The server's error codes for which the client has no name.
const (
	codeAccountFull     jetstream.ErrorCode = 10002
	codeServerFull      jetstream.ErrorCode = 10023
	codeMessageTooLarge jetstream.ErrorCode = 10054
	codeNotClustered    jetstream.ErrorCode = 10074
	codeStreamFull      jetstream.ErrorCode = 10077
)

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, refusal.ErrorCode)
}

func isOutOfRoom(err error) bool {
	return hasCode(err, codeAccountFull, codeServerFull, codeMessageTooLarge, codeStreamFull)
}

// explained says what it means when nothing on the server takes a request.
func explained(err error) error {
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) {
		return errors.New("JetStream is off; start the server with --jetstream")
	}
	return err
}

// Ping reports whether JetStream answers. It changes nothing.
func (q *Queue) Ping(ctx context.Context) error {
	_, err := q.js.AccountInfo(ctx)
	return explained(err)
}

// CreateStreams creates the streams that are missing. It never changes one that
// exists, whatever its name: its settings are the operator's.
func (q *Queue) CreateStreams(ctx context.Context) error {
	if _, err := q.resultStream(ctx); err != nil {
		return err
	}
	_, err := q.batchStream(ctx)
	return err
}

func (q *Queue) batchStream(ctx context.Context) (jetstream.Stream, error) {
	return q.stream(ctx, jetstream.StreamConfig{
		Name:        BatchStream,
		Description: "Batches waiting for a Deckle worker",
		Subjects:    []string{BatchSubject},
		Retention:   jetstream.WorkQueuePolicy,
		Discard:     jetstream.DiscardNew, // at a limit, refuse the publisher rather than drop a batch
	})
}

func (q *Queue) resultStream(ctx context.Context) (jetstream.Stream, error) {
	return q.stream(ctx, jetstream.StreamConfig{
		Name:        ResultStream,
		Description: "Deckle's recent results, for listeners that were away",
		Subjects:    []string{ResultSubject},
		MaxAge:      24 * time.Hour,
		MaxMsgs:     100_000,
	})
}

func (q *Queue) stream(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	if err := q.Connected(); err != nil {
		return nil, err
	}
	stream, err := q.findStream(ctx, config.Subjects[0])
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		config.Replicas = cmp.Or(q.replicas, 3)
		stream, err = q.js.CreateStream(ctx, config)
		if q.replicas == 0 && hasCode(err, codeNotClustered) {
			config.Replicas = 1
			stream, err = q.js.CreateStream(ctx, config)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("open the stream for %s: %w", config.Subjects[0], explained(err))
	}
	return stream, nil
}

func (q *Queue) findStream(ctx context.Context, subject string) (jetstream.Stream, error) {
	name, err := q.js.StreamNameBySubject(ctx, subject)
	if err != nil {
		return nil, err
	}
	return q.js.Stream(ctx, name)
}
