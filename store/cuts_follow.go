package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// This file keeps every revision true to the record of what has been cut.

// followed is a message's batch as it starts from so many entries of the record.
type followed struct {
	batch   *trim.Batch // nil if it is not valid
	notes   []string
	entries int
}

// Follow returns the batch to solve for a claim: the message's, with the rolls that have
// been cut locked in it. Save stores the plan with that batch. With finishRuns it also locks
// the rest of each run that is being cut. If the batch is not valid, the error is a *trim.BatchError.
func (s *Store) Follow(ctx context.Context, c *Claim, finishRuns bool) (*trim.Batch, error) {
	entries, known, err := s.recordFor(ctx, c)
	if err != nil {
		return nil, err
	}
	batch, notes := cuts.Follow(c.message.Batch, entries, known)
	if err := batch.Validate(); err != nil {
		c.followed = &followed{entries: len(entries)}
		return nil, err
	}
	if finishRuns && len(entries) > 0 {
		inForce, err := progressOf(ctx, s.pool, c.at.batchKey, 0, entries)
		if err != nil {
			return nil, err
		}
		batch, notes = inForce.FinishRuns(batch, notes)
	}
	c.followed = &followed{batch, notes, len(entries)}
	return batch, nil
}

// recordFor returns a claim's record, and how much of it the sender can have known. A repeat
// knows no more than the first of its kind, even if a planner's plan has come between the two.
func (s *Store) recordFor(ctx context.Context, c *Claim) (entries cuts.Record, known int, err error) {
	if c.entries == 0 {
		return nil, 0, nil
	}
	var publishedNS int64
	err = s.pool.QueryRow(ctx, `
		SELECT coalesce(min(published_ns), $2) FROM deckle.message
		WHERE batch_key = $1 AND digest = $3 AND published_ns <= $2 AND published_ns > coalesce((
			SELECT max(published_ns) FROM deckle.message
			WHERE batch_key = $1 AND digest <> $3 AND published_ns < $2 AND sequence <> 0), 0)`,
		c.at.batchKey, c.at.publishedNS, c.digest).Scan(&publishedNS)
	if err != nil {
		return nil, 0, fmt.Errorf("find when the batch was published: %w", err)
	}
	entries, err = readCuts(ctx, s.pool, c.at.batchKey)
	return entries, entries.LengthAt(time.Unix(0, publishedNS)), err
}

func (r *record) startFrom(f *followed) {
	r.message.Batch = f.batch
	r.plan = new(*r.plan)
	r.plan.Notes = f.notes
	r.plan.RecordEntries = f.entries
}

// catchUp takes the latest entries into a plan that is about to be stored. The caller holds the batch's lock.
func (r *record) catchUp(ctx context.Context, tx pgx.Tx) error {
	if r.message.Batch == nil || !r.plan.Status.HasPlan() {
		return nil
	}
	entries, err := readCuts(ctx, tx, batchKey(r.message.BatchID))
	if err != nil || len(entries) == r.plan.RecordEntries {
		return err
	}
	batch, plan, err := cuts.CatchUp(r.message.Batch, r.plan, entries)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrOvertaken, err)
	}
	r.message.Batch = batch
	r.plan = plan
	return nil
}

// catchUpStep is catchUp for the plan of a step, which it keeps the same as its revision.
func (r *record) catchUpStep(ctx context.Context, tx pgx.Tx, step *DeskStep) error {
	if err := r.catchUp(ctx, tx); err != nil || r.message.Batch == step.Batch {
		return err
	}
	caught := step.StepSetup
	caught.Batch = r.message.Batch
	caught.Recorded = r.plan.RecordEntries
	caught.Origin = 0 // its plans and its bound are for other locks
	setup, setupErr := json.Marshal(caught)
	outcome, outcomeErr := json.Marshal(StepOutcome{Plan: r.plan, TimeLimit: step.TimeLimit})
	if err := errors.Join(setupErr, outcomeErr); err != nil {
		return err
	}
	_, err := tx.Exec(ctx, `UPDATE deckle.desk_step SET setup = $2, outcome = $3 WHERE id = $1`, step.ID, setup, outcome)
	return err
}

// ReviseStep gives a step that is being solved another setup. The error is ErrOvertaken if its solve has ended.
func (s *Store) ReviseStep(ctx context.Context, id int64, revised StepSetup) error {
	setup, err := json.Marshal(revised)
	if err != nil {
		return err
	}
	row := s.pool.QueryRow(ctx, `UPDATE deckle.desk_step SET setup = $2 WHERE id = $1 AND solving RETURNING id`, id, setup)
	return overtaken(row.Scan(&id))
}

// recordedPlan returns the step's plan as a revision holds it: with what it knows of the record.
func (step *DeskStep) recordedPlan() *trim.Plan {
	plan := new(*step.Plan)
	plan.RecordEntries = step.Recorded
	plan.Notes = step.Notes
	return plan
}

// uncutDigest is that of the batch as its sender would repeat it: without the rolls that the record gave it.
func (r *record) uncutDigest() []byte {
	if r.plan.RecordEntries == 0 {
		return r.message.digest()
	}
	sent := new(*r.message.Batch)
	sent.Locked = slices.DeleteFunc(slices.Clone(sent.Locked), func(p trim.Pattern) bool { return p.Cut })
	return Message{Batch: sent}.digest()
}

// isOutdated reports whether a revision's result can no longer answer its batch, for what has been recorded since.
func isOutdated(ctx context.Context, tx pgx.Tx, key []byte, revision int) (bool, error) {
	entries, err := readCuts(ctx, tx, key)
	if err != nil || len(entries) == 0 {
		return false, err
	}
	stored, err := scanResult(tx.QueryRow(ctx, `
		SELECT r.revision, r.is_current, r.date, d.batch, d.plan, false
		FROM deckle.revision r
		JOIN deckle.revision_document d ON d.revision_id = r.id
		WHERE r.batch_key = $1 AND r.revision = $2 AND r.status NOT IN ('failed', 'withdrawn')`, key, revision))
	switch {
	case errors.Is(err, ErrNotFound): // it is still to be solved
		return false, nil
	case err != nil:
		return false, err
	case !stored.Plan.Status.HasPlan():
		return stored.Batch != nil && stored.Plan.RecordEntries < len(entries), nil
	}
	return !cuts.NewProgress(stored.Batch, stored.Plan, revision, entries).Agrees(), nil
}
