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
}

// Result returns a revision of a batch; 0 asks for the current one.
func (s *Store) Result(ctx context.Context, batchID string, revision int) (*Result, error) {
	return readResult(ctx, s.pool, batchKey(batchID), revision)
}

// rowQuerier is a pool or a transaction.
type rowQuerier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

func readResult(ctx context.Context, db rowQuerier, key []byte, revision int) (*Result, error) {
	var (
		r           Result
		date        time.Time
		batch, plan []byte
	)
	err := db.QueryRow(ctx, `
		SELECT r.revision, r.is_current, r.date, d.batch, d.plan
		FROM deckle.revision r
		JOIN deckle.revision_document d ON d.revision_id = r.id
		WHERE r.batch_key = $1 AND (r.revision = $2 OR $2 = 0 AND r.is_current)`,
		key, revision).Scan(&r.Revision, &r.Current, &date, &batch, &plan)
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
	return &r, nil
}
