package dispatch

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// Statuses are those that a batch in a list can have.
var Statuses = []trim.Status{
	store.Waiting, store.Solving, trim.Optimal, trim.Feasible, trim.Infeasible, trim.Unknown, trim.Rejected, trim.Failed, store.Withdrawn,
}

// Entry is a batch in a list, as it was last published.
type Entry struct {
	store.Entry
	Urgent bool `json:"urgent,omitempty"` // told only while it has no result

	orders []trim.Order // likewise
}

// QueueError is a failure to read the queue. The database's part of the answer comes with it.
type QueueError struct{ Cause error }

func (e QueueError) Error() string { return fmt.Sprintf("cannot tell what is waiting: %v", e.Cause) }

func (e QueueError) Unwrap() error { return e.Cause }

// List returns batches, the newest first. One that is on its way stands in
// place of its earlier result. Without a Queue it lists only what is stored.
func (s Service) List(ctx context.Context, f store.Filter) ([]Entry, error) {
	// The queue comes first: what leaves it meanwhile is in the database by then.
	coming, partial := s.Coming(ctx, f.BatchIDs...)
	if partial != nil && !errors.As(partial, new(QueueError)) {
		return nil, partial
	}
	limit := f.Limit
	if limit > 0 {
		f.Limit += len(coming)
	}
	stored, err := s.Store.List(ctx, f)
	if err != nil {
		return nil, err
	}
	chooses := chooser(f)
	entries := slices.DeleteFunc(slices.Collect(maps.Values(coming)), func(e Entry) bool { return !chooses(e) })
	for _, e := range stored {
		if _, replaced := coming[e.BatchID]; !replaced {
			entries = append(entries, Entry{Entry: e})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return a.Position().Compare(b.Position()) })
	if limit > 0 {
		entries = entries[:min(limit, len(entries))]
	}
	return entries, partial
}

// chooser adds to the filter's test the orders, which only a queued entry holds.
func chooser(f store.Filter) func(Entry) bool {
	byName := f.Chooser()
	finds := f.Finder()
	f.Search = ""
	inScope := f.Chooser()
	return func(e Entry) bool {
		isFound := func(o trim.Order) bool { return finds(e.BatchID + " " + o.ID + " " + o.Customer) }
		return byName(e.Entry) || inScope(e.Entry) && slices.ContainsFunc(e.orders, isFound)
	}
}

// Coming returns, by id, the batches for which a first or a newer result is on
// its way: those named, or all if none is.
func (s Service) Coming(ctx context.Context, batchIDs ...string) (map[string]Entry, error) {
	if s.Queue == nil {
		return nil, nil
	}
	list, err := s.queued(ctx, 0, batchIDs...)
	if err != nil {
		return nil, QueueError{err}
	}
	if len(list) == 0 {
		return nil, nil
	}
	statuses, err := s.Store.Outlook(ctx, messages(list))
	coming := map[string]Entry{}
	for i, status := range statuses {
		if m := list[i]; status != "" {
			e := Entry{Urgent: m.raw.Urgent}
			e.Entry = store.Entry{BatchID: m.BatchID, Status: status, Date: dayOf(m.Batch, m.Published), Published: m.Published}
			if m.Batch != nil {
				e.Labels = m.Batch.Labels
				e.orders = m.Batch.Orders
			}
			coming[m.BatchID] = e
		}
	}
	return coming, err
}

// dayOf returns the production day of a batch, which may be nil.
func dayOf(b *trim.Batch, published time.Time) string {
	if b != nil && b.Date != "" {
		return b.Date
	}
	return published.UTC().Format(time.DateOnly)
}
