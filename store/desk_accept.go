package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// AcceptStep stores a step's plan as the next revision of its batch, if it passes
// the check. It returns ErrOvertaken unless the step is on top and seen is the
// current revision, or 0 where there is none. It is accepted in the name of step.By.
//
// The plan, in the step too, takes in the rolls that have been cut since it was
// made. If it lacks one of them, the error is an ErrOvertaken that is cuts.ErrLacking.
//
// The revision gets a message as if its batch had been published now. So a
// program that sends the same batch again is answered with the planner's plan.
func (s *Store) AcceptStep(ctx context.Context, step *DeskStep, seen int, versions Versions) (result *Result, err error) {
	if err := trim.Check(step.Batch, step.Plan); err != nil {
		return nil, fmt.Errorf("accept the plan: %w", err)
	}
	key := batchKey(step.Batch.ID)
	r := record{
		message:  Message{BatchID: step.Batch.ID, Batch: step.Batch},
		plan:     step.recordedPlan(),
		versions: versions,
		attempts: 1,
	}
	err = s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		if err := r.catchUpStep(ctx, tx, step); err != nil {
			return err
		}
		r.message.Data = r.message.Batch.Canonical()
		var publishedNS int64
		err := tx.QueryRow(ctx, `
			WITH next AS (
				SELECT coalesce(max(revision), 0) + 1 AS revision, greatest(max(published_ns) + 1, $4) AS published_ns
				FROM deckle.message WHERE batch_key = $1
			), accepted AS (
				UPDATE deckle.desk_step SET revision = next.revision FROM next
				WHERE id = $2 AND id = `+topStep+` AND NOT solving
				  AND $3 = coalesce((SELECT revision FROM deckle.revision WHERE batch_key = $1 AND is_current), 0)
				RETURNING next.*
			)
			INSERT INTO deckle.message (batch_key, published_ns, sequence, digest, revision, starts, answered)
			SELECT $1, published_ns, 0, $5::bytea, revision, 1, true FROM accepted RETURNING revision, published_ns`,
			key, step.ID, seen, time.Now().UnixNano(), r.uncutDigest()).Scan(&r.revision, &publishedNS)
		if err != nil {
			return overtaken(err)
		}
		r.message.Published = time.Unix(0, publishedNS)
		result, err = insertRevision(ctx, tx, r)
		if err != nil {
			return err
		}
		_, err = tx.Exec(ctx, `UPDATE deckle.revision SET accepted_by = $3 WHERE batch_key = $1 AND revision = $2`,
			key, r.revision, []byte(step.By))
		return err
	})
	return result, err
}

// RevisionHeading is a revision in a list. Without a plan its figures are 0.
type RevisionHeading struct {
	Revision    int
	Current     bool
	Status      trim.Status
	Rolls       int
	Changes     int
	TrimPercent float64
	Stored      time.Time
	AcceptedBy  string // empty for one from the queue, or from before names were kept
}

// Revisions lists those that Result can return for a batch, the latest first.
func (s *Store) Revisions(ctx context.Context, batchID string) ([]RevisionHeading, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT revision, is_current, status, coalesce(rolls, 0), coalesce(changes, 0), coalesce(trim_percent, 0)::float8, solved_at,
		       accepted_by
		FROM deckle.revision
		WHERE batch_key = $1 AND status <> 'withdrawn' AND EXISTS (SELECT FROM deckle.revision WHERE batch_key = $1 AND is_current)
		ORDER BY revision DESC`, batchKey(batchID))
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (h RevisionHeading, err error) {
		var by []byte
		err = row.Scan(&h.Revision, &h.Current, &h.Status, &h.Rolls, &h.Changes, &h.TrimPercent, &h.Stored, &by)
		h.AcceptedBy = string(by)
		return h, err
	})
}
