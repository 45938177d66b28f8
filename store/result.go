package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// Result is one stored revision of a batch.
type Result struct {
	Batch    *trim.Batch // nil if the message could not be read
	Plan     *trim.Plan
	Revision int    // from 1, in order of publication
	Current  bool   // no later revision has a result
	Date     string // the production day, YYYY-MM-DD

	// ReplacedDate is the day of the revision whose place this one took, if that
	// was another day. Only the Save that stored the result sets it.
	ReplacedDate string
}

// Result returns a revision of a batch; 0 asks for the current one. It reads
// only views. A batch that is withdrawn gives ErrNotFound.
func (s *Store) Result(ctx context.Context, batchID string, revision int) (*Result, error) {
	return scanResult(s.pool.QueryRow(ctx, `
		SELECT revision, is_current, date, batch, plan, false FROM deckle.plans
		WHERE batch_key = $1 AND (revision = $2 OR $2 = 0 AND is_current)`, batchKey(batchID), revision))
}

// readResult returns what a message of the revision is answered with.
func readResult(ctx context.Context, tx pgx.Tx, key []byte, revision int) (*Result, error) {
	return scanResult(tx.QueryRow(ctx, `
		SELECT r.revision, r.is_current, r.date, d.batch, d.plan, r.withdrawn
		FROM deckle.revision r
		JOIN deckle.revision_document d ON d.revision_id = r.id
		WHERE r.batch_key = $1 AND r.revision = $2`, key, revision))
}

func scanResult(row pgx.Row) (*Result, error) {
	var (
		r           Result
		date        time.Time
		batch, plan []byte
		withdrawn   bool
	)
	err := row.Scan(&r.Revision, &r.Current, &date, &batch, &plan, &withdrawn)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, ErrNotFound
	}
	if err != nil {
		return nil, err
	}
	r.Date = date.Format(time.DateOnly)
	if batch != nil {
		if err := json.Unmarshal(batch, &r.Batch); err != nil {
			return nil, fmt.Errorf("read the stored batch: %w", err)
		}
	}
	if err := json.Unmarshal(plan, &r.Plan); err != nil {
		return nil, fmt.Errorf("read the stored plan: %w", err)
	}
	if withdrawn {
		r.Plan = withdrawal(r.Plan.BatchID)
	}
	return &r, nil
}
