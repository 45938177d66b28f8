package queue

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// streamCheck is how often a watch looks whether the stream of results was made again.
	streamCheck = time.Second
	// resultsAtOnce bounds a watch's memory: a result can be a megabyte, and the client would fetch 500.
	resultsAtOnce = 32
)

// Watch collects the results of chosen batches in two ways. A subscription
// hears those that the stream of results has no room for. The stream has those
// that came during a reconnection, and serves a user who may not subscribe.
type Watch struct {
	batchIDs map[string]bool
	stop     context.CancelFunc
	running  sync.WaitGroup

	mu      sync.Mutex
	results map[Ticket]chan Result
}

// Watch starts to collect the results for some ids. Call it before publishing.
// onProgress, unless it is nil, is called on another goroutine.
func (q *Queue) Watch(ctx context.Context, batchIDs []string, onProgress func(Progress)) (*Watch, error) {
	stream, err := q.resultStream(ctx)
	if err != nil {
		return nil, err
	}
	w := &Watch{batchIDs: map[string]bool{}, results: map[Ticket]chan Result{}}
	for _, id := range batchIDs {
		w.batchIDs[id] = true
	}
	ctx, w.stop = context.WithCancel(ctx)
	err = w.subscribe(ctx, q, ResultSubject, w.collect)
	if err == nil && onProgress != nil {
		err = w.subscribe(ctx, q, ProgressSubject, func(data []byte) {
			if p := (Progress{}); json.Unmarshal(data, &p) == nil && w.batchIDs[p.BatchID] {
				onProgress(p)
			}
		})
	}
	if err != nil {
		w.Stop()
		return nil, fmt.Errorf("listen for results: %w", err)
	}
	w.running.Go(func() { w.follow(ctx, q, stream) })
	return w, nil
}

func (w *Watch) subscribe(ctx context.Context, q *Queue, subject string, handle func([]byte)) error {
	subscription, err := q.conn.Subscribe(subject, func(msg *nats.Msg) { handle(msg.Data) })
	if err == nil {
		context.AfterFunc(ctx, func() { _ = subscription.Unsubscribe() }) // it fails only if the connection has ended
	}
	return err
}

// follow reads on from the stream's present end, and from the start of any stream that replaces it.
func (w *Watch) follow(ctx context.Context, q *Queue, stream jetstream.Stream) {
	created := stream.CachedInfo().Created
	from := stream.CachedInfo().State.LastSeq + 1
	var reading jetstream.ConsumeContext
	stopReading := func() {
		if reading != nil {
			reading.Stop()
			reading = nil
		}
	}
	defer stopReading()
	for {
		if reading == nil {
			reading = w.read(ctx, stream, from)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(streamCheck):
		}
		if now, err := q.findStream(ctx, ResultSubject); err == nil && !now.CachedInfo().Created.Equal(created) {
			stopReading()
			stream = now
			created = now.CachedInfo().Created
			from = 1
		}
	}
}

// read returns nil if the stream cannot be read now. A work queue never can.
func (w *Watch) read(ctx context.Context, stream jetstream.Stream, from uint64) jetstream.ConsumeContext {
	if stream.CachedInfo().Config.Retention == jetstream.WorkQueuePolicy {
		return nil
	}
	consumer, err := stream.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{
		FilterSubjects: []string{ResultSubject}, DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: from,
	})
	if err != nil {
		return nil
	}
	reading, err := consumer.Consume(func(msg jetstream.Msg) { w.collect(msg.Data()) }, jetstream.PullMaxMessages(resultsAtOnce))
	if err != nil {
		return nil
	}
	return reading
}

func (w *Watch) collect(data []byte) {
	var result Result
	if json.Unmarshal(data, &result) != nil || result.Plan == nil || !w.batchIDs[result.Plan.BatchID] {
		return // anyone may publish on the subject
	}
	select {
	case w.channel(Ticket{result.Plan.BatchID, result.Sequence, result.Urgent}) <- result:
	default: // it has come the other way
	}
}

func (w *Watch) channel(ticket Ticket) chan Result {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.results[ticket] == nil {
		w.results[ticket] = make(chan Result, 1)
	}
	return w.results[ticket]
}

// Result gives a batch's result once it has been announced.
func (w *Watch) Result(ticket Ticket) <-chan Result { return w.channel(ticket) }

// Stop ends the watch.
func (w *Watch) Stop() {
	w.stop()
	w.running.Wait()
}
