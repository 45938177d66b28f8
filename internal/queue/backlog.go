package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// readsAtOnce hides the round trips of reading a long queue.
const readsAtOnce = 16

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
	return isMissing(err) || err == nil && backlog.Taken == 0 && backlog.IdleWorkers == 0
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

// Waiting reads the batches that are not yet acknowledged, taken or not, and
// leaves them in the queue. It calls visit for each, from several goroutines
// and in no order. Unless newest is 0, it reads only so many from each subject's end.
func (q *Queue) Waiting(ctx context.Context, newest int, visit func(Message)) error {
	feeds, err := q.findFeeds(ctx)
	if err != nil {
		return err
	}
	for _, f := range feeds {
		if f.consumer != nil && f.consumer.CachedInfo().NumPending == 0 && f.consumer.CachedInfo().NumAckPending == 0 {
			continue
		}
		if err := f.read(ctx, newest, visit); err != nil {
			return fmt.Errorf("read the batches on %s: %w", f.track.subject, err)
		}
	}
	return nil
}

func (f *feed) read(ctx context.Context, newest int, visit func(Message)) error {
	sequences, err := f.outstanding(ctx)
	if err = cmp.Or(err, f.checkReadable()); err != nil {
		return err
	}
	if newest > 0 {
		sequences = sequences[max(0, len(sequences)-newest):]
	}
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(readsAtOnce)
	for _, sequence := range sequences {
		reads.Go(func() error {
			msg, err := f.stream.GetMsg(ctx, sequence)
			if errors.Is(err, jetstream.ErrMsgNotFound) {
				return nil // acknowledged meanwhile
			}
			if err == nil && msg.Subject == f.track.subject {
				visit(newMessage(msg.Subject, msg.Header, msg.Data, msg.Time, msg.Sequence))
			}
			return err
		})
	}
	return reads.Wait()
}

// checkReadable refuses a read that could close a leaf node's link. Without
// direct access a message comes back as base64, a third larger than it went in.
func (f *feed) checkReadable() error {
	q, info := f.queue, f.stream.CachedInfo()
	local, _ := q.conn.ConnectedServerJetStream()
	local = local && (q.config.Domain == "" || q.config.Domain == q.conn.ConnectedDomain())
	if local || info.Config.AllowDirect || int64(info.State.Bytes)*4/3+headerRoom < q.conn.MaxPayload() {
		return nil
	}
	return fmt.Errorf("behind a leaf node, that needs direct access: nats stream edit %s --allow-direct", info.Config.Name)
}
