// Package dispatch is what people and programs do with a running Deckle: submit
// batches and follow them, list them, look one up, and withdraw one. It joins
// what the queue and the database each know. It prints nothing, so a command
// and a web page can share it.
package dispatch

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
)

// Service is safe for concurrent use. Each method says which server it can do without.
type Service struct {
	Queue *queue.Queue
	Store *store.Store
}

// Read always returns a message that can be stored. An error is the reason for rejecting
// it, unless it has a batch all the same: the record of what has been cut may mend that.
func Read(m queue.Message) (store.Message, error) {
	id, batch, err := m.Read()
	if cuts.MayExcuse(err) {
		if excusable, _ := cuts.Decode(m.Data); excusable != nil && excusable.ID != "" {
			batch = excusable
		}
	}
	return store.Message{BatchID: id, Batch: batch, Data: m.Data, Published: m.Published, Sequence: m.Sequence, Retry: m.Retry}, err
}

// Announcement is the result message for a stored result, without the message that it answers.
func Announcement(stored *store.Result) queue.Result {
	return queue.Result{Plan: stored.Plan, Receipt: queue.Receipt{
		Revision: stored.Revision, Current: stored.Current, ReplacedDate: stored.ReplacedDate,
	}}
}

// queued is a message that is in the queue.
type queued struct {
	store.Message
	raw queue.Message
}

// queued returns the messages for some batches, or for all if none is named, in
// order of publication. Unless newest is 0, it looks only at so many.
func (s Service) queued(ctx context.Context, newest int, batchIDs ...string) (found []queued, err error) {
	var mu sync.Mutex
	err = s.Queue.Waiting(ctx, newest, func(raw queue.Message) {
		if raw.Step != 0 {
			return // a planner's try is no batch
		}
		if m, _ := Read(raw); len(batchIDs) == 0 || slices.Contains(batchIDs, m.BatchID) { // a bad message waits like any other
			mu.Lock()
			defer mu.Unlock()
			found = append(found, queued{m, raw})
		}
	})
	slices.SortFunc(found, func(a, b queued) int { return a.Published.Compare(b.Published) })
	return found, err
}

func messages(list []queued) []store.Message {
	plain := make([]store.Message, len(list))
	for i, m := range list {
		plain[i] = m.Message
	}
	return plain
}

// Withdraw stops or skips the solves of batches, and takes them out of the
// views. It returns the ids that neither server knows.
func (s Service) Withdraw(ctx context.Context, batchIDs ...string) (unknown []string, err error) {
	// The queue comes first: what leaves it meanwhile is in the database by then.
	all, err := s.queued(ctx, 0, batchIDs...)
	if err != nil {
		return nil, err
	}
	for _, id := range batchIDs {
		own := slices.DeleteFunc(messages(all), func(m store.Message) bool { return m.BatchID != id })
		if err := s.Store.Withdraw(ctx, id, own); errors.Is(err, store.ErrNotFound) {
			unknown = append(unknown, id)
		} else if err != nil {
			return unknown, err
		}
	}
	// Those who wait need not do so until a worker has reached these messages, and says the same.
	for _, m := range all {
		if claim, err := s.Store.Claim(ctx, m.Message); err == nil && claim.Answer != nil {
			_ = s.Queue.Announce(ctx, m.raw, Announcement(claim.Answer))
		}
	}
	return unknown, nil
}
