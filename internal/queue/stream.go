package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// An allowance is the byte limit of a new stream: most, but no more than one
// part in share of what the server or the account has free.
type allowance struct{ most, share int64 }

var (
	// Results are also in the database, so they leave most of the room to batches.
	resultAllowance = allowance{most: 256 << 20, share: 4}
	// Batches have a limit only where the account demands one.
	batchAllowance = allowance{most: 1 << 30, share: 2}
)

const (
	// leastRoom is the free storage below which a stream is not worth making.
	leastRoom = 64 << 10
	// keepResultsFor serves a listener that was away overnight. Older results are in the database.
	keepResultsFor = 24 * time.Hour
	// mostResults bounds the server's index, which the byte limit does not where results are small.
	mostResults = 100_000
	// clusterReplicas is the fewest with which a stream outlives the loss of a server.
	clusterReplicas = 3
	// unlimitedResults describes the stream of results of a release that set no byte limit.
	unlimitedResults = "Deckle's recent results, for listeners that were away"
)

// Ping reports whether JetStream answers. It changes nothing.
func (q *Queue) Ping(ctx context.Context) error {
	_, err := q.js.AccountInfo(ctx)
	return q.explained(err)
}

// Prepare creates the streams and consumers that are missing. Those that
// exist, under whatever name, keep their settings: they are the operator's.
func (q *Queue) Prepare(ctx context.Context) error {
	if _, err := q.resultStream(ctx); err != nil {
		return err
	}
	if _, err := q.batchStream(ctx, ordinary); err != nil {
		return err
	}
	// With its consumer, a stream keeps batches under any retention and shows an
	// autoscaler its backlog. But publishing works without, and a worker tries again.
	for _, t := range tracks {
		_, _ = q.openFeed(ctx, t, 0)
	}
	return nil
}

func batchConfig(t track) jetstream.StreamConfig {
	config := jetstream.StreamConfig{
		Name:        BatchStream,
		Description: "Batches waiting for a Deckle worker",
		Subjects:    []string{BatchSubject, UrgentSubject},
		Retention:   jetstream.WorkQueuePolicy,
		Discard:     jetstream.DiscardNew, // at a limit, refuse the publisher rather than drop a batch
		AllowDirect: true,                 // so that Waiting can read batches across a leaf node
	}
	if t == urgent {
		config.Name = UrgentStream
		config.Subjects = []string{UrgentSubject}
	}
	return config
}

func resultConfig() jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name:        ResultStream,
		Description: "Deckle's latest results, for listeners that were away",
		Subjects:    []string{ResultSubject},
		MaxAge:      keepResultsFor,
		MaxMsgs:     mostResults,
		MaxBytes:    resultAllowance.most,
	}
}

func (q *Queue) batchStream(ctx context.Context, t track) (jetstream.Stream, error) {
	return q.stream(ctx, batchConfig(t), batchAllowance)
}

func (q *Queue) resultStream(ctx context.Context) (jetstream.Stream, error) {
	stream, err := q.stream(ctx, resultConfig(), resultAllowance)
	if err != nil {
		return nil, err
	}
	config := stream.CachedInfo().Config
	if config.Description == unlimitedResults && config.MaxBytes <= 0 {
		config.Description = resultConfig().Description
		if limited, err := q.limit(ctx, config, resultAllowance, q.js.UpdateStream); err == nil { // or else Risks names it
			return limited, nil
		}
	}
	return stream, nil
}

// stream returns the stream that holds the first subject of config, or creates it.
func (q *Queue) stream(ctx context.Context, config jetstream.StreamConfig, room allowance) (jetstream.Stream, error) {
	if err := q.Connected(); err != nil {
		return nil, err
	}
	subject := config.Subjects[0]
	stream, err := q.findStream(ctx, subject)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = q.create(ctx, config, room)
		if err != nil {
			if found, findErr := q.findStream(ctx, subject); findErr == nil { // another process was quicker
				return found, nil
			}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("open the stream for %s: %w", subject, q.explained(err))
	}
	return stream, nil
}

// create makes a stream, and gives way wherever the server or the account demands it.
func (q *Queue) create(ctx context.Context, config jetstream.StreamConfig, room allowance) (stream jetstream.Stream, err error) {
	config.Replicas = cmp.Or(q.config.Replicas, clusterReplicas)
	for {
		if config.MaxBytes > 0 {
			stream, err = q.limit(ctx, config, room, q.js.CreateStream)
		} else {
			stream, err = q.js.CreateStream(ctx, config)
		}
		switch {
		case hasCode(err, codeNotClustered) && q.config.Replicas == 0 && config.Replicas > 1:
			config.Replicas = 1
		case hasCode(err, codeMaxBytesRequired) && config.MaxBytes <= 0:
			config.MaxBytes = room.most
		case hasCode(err, codeSubjectOverlap) && len(config.Subjects) > 1:
			config.Subjects = config.Subjects[:1]
		default:
			return stream, err
		}
	}
}

// limit gives a stream its allowance. A server does not say how much room it
// has free, but refuses a limit beyond that: so limit halves its demand until
// apply succeeds, and then gives back all but its share.
func (q *Queue) limit(ctx context.Context, config jetstream.StreamConfig, room allowance,
	apply func(context.Context, jetstream.StreamConfig) (jetstream.Stream, error),
) (jetstream.Stream, error) {
	for config.MaxBytes = room.most * room.share; ; config.MaxBytes /= 2 {
		_, err := apply(ctx, config)
		if err == nil {
			config.MaxBytes /= room.share
			return q.js.UpdateStream(ctx, config)
		}
		if !isOutOfRoom(err) || config.MaxBytes <= leastRoom {
			return nil, err
		}
	}
}

func (q *Queue) findStream(ctx context.Context, subject string) (jetstream.Stream, error) {
	name, err := q.js.StreamNameBySubject(ctx, subject)
	if err != nil {
		return nil, err
	}
	return q.js.Stream(ctx, name)
}

// Rehearse reports whether the streams that are missing could be created. It
// makes each under another name and subject, and deletes it again.
func (q *Queue) Rehearse(ctx context.Context) error {
	for _, wanted := range []struct {
		config jetstream.StreamConfig
		room   allowance
	}{{resultConfig(), resultAllowance}, {batchConfig(ordinary), batchAllowance}} {
		config := wanted.config
		subject := wanted.config.Subjects[0]
		_, err := q.findStream(ctx, subject)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			config.Name += "_TRIAL"
			config.Subjects = []string{config.Name}
			_, err = q.create(ctx, config, wanted.room)
			// Only at the end, as the account must have room for both at once.
			defer func() { _ = q.js.DeleteStream(context.WithoutCancel(ctx), config.Name) }()
		}
		if err != nil {
			return fmt.Errorf("cannot create a stream for %s: %w", subject, err)
		}
	}
	return nil
}
