package dispatch

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// recentMessages is how far back Replaces looks in the queue, so that a long
// backlog does not slow every submission.
const recentMessages = 50

// recordTimeout keeps a database that hangs from holding up the refusal of a batch.
const recordTimeout = 3 * time.Second

// Validate is b.Validate, but excuses locked patterns that a worker will make room for, as they
// have been cut. Only for those does it read the record. Without a Store it excuses none.
func (s Service) Validate(ctx context.Context, b *trim.Batch) error {
	refusal := b.Validate()
	if !cuts.MayExcuse(refusal) || s.Store == nil {
		return refusal
	}
	ctx, cancel := context.WithTimeout(ctx, recordTimeout)
	defer cancel()
	record, err := s.Store.Cuts(ctx, b.ID)
	if err != nil || len(record) == 0 {
		return refusal
	}
	if followed, _ := cuts.Follow(b, record, len(record)); followed.Validate() != nil {
		return refusal // its paths are those of the batch that was sent
	}
	return nil
}

// CheckSize refuses a batch that is too large for a message.
func CheckSize(b *trim.Batch) error {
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
