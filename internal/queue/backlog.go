package queue

import (
	"context"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
)

// Backlog is the state of the queue as a whole.
type Backlog struct {
	Waiting     uint64 // batches that no worker has taken yet
	Taken       int    // batches taken and not yet acknowledged
	IdleWorkers int    // workers that are asking for a batch
}

// Backlog asks the server, and fails if the stream or the consumer of ordinary batches is missing.
func (q *Queue) Backlog(ctx context.Context) (backlog Backlog, err error) {
	feeds, err := q.findFeeds(ctx)
	if err != nil {
		return backlog, err
	}
	if len(feeds) == 0 || feeds[0].track != ordinary || feeds[0].consumer == nil {
		return backlog, jetstream.ErrConsumerNotFound
	}
	for _, f := range feeds {
		if f.consumer != nil {
			info := f.consumer.CachedInfo()
			backlog.Waiting += info.NumPending
			backlog.Taken += info.NumAckPending
			backlog.IdleWorkers = max(backlog.IdleWorkers, info.NumWaiting)
		}
	}
	return backlog, nil
}

// Unattended reports whether it is certain that no worker is running.
func (q *Queue) Unattended(ctx context.Context) bool {
	backlog, err := q.Backlog(ctx)
	if err != nil {
		return isMissing(err)
	}
	return backlog.Taken == 0 && backlog.IdleWorkers == 0
}

// Holds reports whether a batch may still be answered: it is neither acknowledged nor dropped.
func (q *Queue) Holds(ctx context.Context, ticket Ticket) (bool, error) {
	feeds, err := q.findFeeds(ctx)
	for _, f := range feeds {
		if f.track == trackOf(ticket.Urgent) {
			sequences, err := f.outstanding(ctx)
			return slices.Contains(sequences, ticket.Sequence), err
		}
	}
	return false, err
}

// outstanding returns, in order, the numbers of the stream's messages that this
// feed has not acknowledged. Some may belong to other subjects, and a stream
// that is no work queue adds those acknowledged ahead of an earlier one.
func (f *feed) outstanding(ctx context.Context) ([]uint64, error) {
	info, err := f.stream.Info(ctx, jetstream.WithDeletedDetails(true))
	if err != nil || info.State.Msgs == 0 {
		return nil, err
	}
	first := info.State.FirstSeq
	if f.consumer != nil {
		c := f.consumer.CachedInfo()
		first = max(first, c.AckFloor.Stream+1)
		caughtUp := c.NumPending == 0 && c.NumAckPending == 0
		// A work queue says exactly what is left, even while its consumer lags.
		if info.Config.Retention != jetstream.WorkQueuePolicy && caughtUp {
			return nil, nil
		}
	}
	slices.Sort(info.State.Deleted)
	var sequences []uint64
	for sequence := first; sequence <= info.State.LastSeq; sequence++ {
		if _, deleted := slices.BinarySearch(info.State.Deleted, sequence); !deleted {
			sequences = append(sequences, sequence)
		}
	}
	return sequences, nil
}
