package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

const (
	// readsAtOnce hides the round trips of reading a long queue.
	readsAtOnce = 16
	// maxRereads is enough to meet a replica that is up to date, as each read picks one at random.
	maxRereads = 20
)

// Waiting reads the batches that are not yet acknowledged, taken or not, and
// leaves them in the queue. It calls visit for each, from several goroutines
// and in no order. Unless newest is 0, it reads only so many from each subject's end.
func (q *Queue) Waiting(ctx context.Context, newest int, visit func(Message)) error {
	feeds, err := q.findFeeds(ctx)
	if err != nil {
		return err
	}
	for _, f := range feeds {
		if err := f.read(ctx, newest, visit); err != nil {
			return fmt.Errorf("read the batches on %s: %w", f.track.subject, err)
		}
	}
	return nil
}

func (f *feed) read(ctx context.Context, newest int, visit func(Message)) error {
	sequences, err := f.outstanding(ctx)
	if err != nil || len(sequences) == 0 {
		return err
	}
	if err := f.checkReadable(); err != nil {
		return err
	}
	if newest > 0 {
		sequences = sequences[max(0, len(sequences)-newest):]
	}
	// A message that is not found was acknowledged meanwhile, or else a replica
	// that lags has answered. The leader tells which.
	for range maxRereads {
		missing, err := f.get(ctx, sequences, visit)
		if err != nil || len(missing) == 0 {
			return err
		}
		sequences, err = f.outstanding(ctx)
		if err != nil {
			return err
		}
		sequences = slices.DeleteFunc(sequences, func(sequence uint64) bool { return !missing[sequence] })
		if len(sequences) == 0 {
			return nil
		}
	}
	return fmt.Errorf("a replica of the stream lacks message %d; try again", sequences[0])
}

func (f *feed) get(ctx context.Context, sequences []uint64, visit func(Message)) (missing map[uint64]bool, err error) {
	var mu sync.Mutex
	missing = map[uint64]bool{}
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(readsAtOnce)
	for _, sequence := range sequences {
		reads.Go(func() error {
			msg, err := f.stream.GetMsg(ctx, sequence)
			if errors.Is(err, jetstream.ErrMsgNotFound) {
				mu.Lock()
				defer mu.Unlock()
				missing[sequence] = true
				return nil
			}
			if err == nil && msg.Subject == f.track.subject {
				visit(newMessage(msg.Subject, msg.Header, msg.Data, msg.Time, msg.Sequence))
			}
			return err
		})
	}
	return missing, reads.Wait()
}

// checkReadable refuses a read that could close a leaf node's link. Without
// direct access a message comes back as base64, a third larger than it went in.
func (f *feed) checkReadable() error {
	q := f.queue
	info := f.stream.CachedInfo()
	hasJetStream, _ := q.conn.ConnectedServerJetStream()
	isOwnDomain := q.config.Domain == "" || q.config.Domain == q.conn.ConnectedDomain()
	isLocal := hasJetStream && isOwnDomain
	fitsAsBase64 := int64(info.State.Bytes)*4/3+headerRoom < q.conn.MaxPayload()
	if isLocal || info.Config.AllowDirect || fitsAsBase64 {
		return nil
	}
	return fmt.Errorf("behind a leaf node, that needs direct access: nats stream edit %s --allow-direct", info.Config.Name)
}
