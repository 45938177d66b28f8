package dispatch

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/deckle/deckle/trim"
)

// recentMessages is how far back Replaces looks in the queue, so that a long
// backlog does not slow every submission.
const recentMessages = 50

// Check refuses a batch that a worker would reject.
func Check(b *trim.Batch) error {
	if err := b.Validate(); err != nil {
		return err
	}
	if size := len(b.Canonical()); size > trim.MaxMessageBytes {
		return fmt.Errorf("the batch has %d bytes, and the limit of a message is %d MiB; 'deckle solve' takes it", size, trim.MaxMessageBytes>>20)
	}
	return nil
}

// Replacement is a batch that takes the place of one for another production day.
type Replacement struct{ BatchID, Date, ReplacedDate string }

// NewReplacement is for a batch that is published now.
func NewReplacement(b *trim.Batch, replacedDate string) Replacement {
	return Replacement{b.ID, dayOf(b, time.Now()), replacedDate}
}

// Replaces returns those of the batches that, published now, would replace one
// of another day in every report. It is advice, so it passes over what it cannot
// find out, and does without a Store.
func (s Service) Replaces(ctx context.Context, batches []*trim.Batch) (found []Replacement) {
	type earlier struct {
		batch *trim.Batch
		date  string
	}
	last := map[string]earlier{}
	recent, _ := s.queued(ctx, recentMessages, idsOf(batches)...)
	for _, m := range recent {
		last[m.BatchID] = earlier{m.Batch, dayOf(m.Batch, m.Published)}
	}
	for _, b := range batches {
		before, known := last[b.ID]
		if !known && s.Store != nil {
			if stored, err := s.Store.Result(ctx, b.ID, 0); err == nil {
				before = earlier{stored.Batch, stored.Date}
			}
		}
		r := NewReplacement(b, before.date)
		if before.batch != nil && r.Date != r.ReplacedDate && !bytes.Equal(before.batch.Canonical(), b.Canonical()) {
			found = append(found, r)
		}
		last[b.ID] = earlier{b, r.Date}
	}
	return found
}

func idsOf(batches []*trim.Batch) []string {
	ids := make([]string, len(batches))
	for i, b := range batches {
		ids[i] = b.ID
	}
	return ids
}
