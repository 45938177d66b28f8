package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// reader is the pool or a transaction.
type reader interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// recordLength counts the entries of the batch whose key is $1.
const recordLength = `coalesce((SELECT max(c.entry) FROM deckle.cuts c WHERE c.batch_key = $1), 0)`

// Cuts returns the record of what has been cut of a batch. Like all in this file, it reads only views.
func (s *Store) Cuts(ctx context.Context, batchID string) (cuts.Record, error) {
	return readCuts(ctx, s.pool, batchKey(batchID))
}

func readCuts(ctx context.Context, db reader, key []byte) (cuts.Record, error) {
	rows, _ := db.Query(ctx, `
		SELECT entry, key, coalesce(cut_by, ''), cut_at, coalesce(revision, 0), coalesce(position, 0), source,
		       json_build_object('machine', machine, 'stock', stock, 'rolls', rolls, 'pieces', pieces, 'trim', trim, 'remnant', remnant)
		FROM deckle.cuts WHERE batch_key = $1 ORDER BY entry`, key)
	entries, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (e cuts.Entry, err error) {
		var key []byte
		err = row.Scan(&e.Number, &key, &e.By, &e.At, &e.Revision, &e.Position, &e.Source, &e.Pattern)
		e.Key = string(key)
		return e, err
	})
	if err != nil {
		return nil, fmt.Errorf("read what has been cut: %w", err)
	}
	return entries, nil
}

// CutMarker is a cheap way to learn that a batch's Progress has changed.
func (s *Store) CutMarker(ctx context.Context, batchID string) (m cuts.Marker, err error) {
	err = s.pool.QueryRow(ctx, `SELECT `+currentRevision+`, `+recordLength, batchKey(batchID)).Scan(&m.Revision, &m.Entries)
	return m, err
}

const currentRevision = `coalesce((SELECT revision FROM deckle.plans WHERE batch_key = $1 AND is_current), 0)`

// Progress returns a revision's plan with what has been cut of it. Revision 0 asks for
// the plan in force: that of the last revision that has one. Without a plan, or for a
// batch that is withdrawn, the error is ErrNotFound.
func (s *Store) Progress(ctx context.Context, batchID string, revision int) (*cuts.Progress, error) {
	key := batchKey(batchID)
	stored, current, err := readPlan(ctx, s.pool, key, revision)
	if err != nil {
		return nil, err
	}
	entries, err := readCuts(ctx, s.pool, key) // after the plan, which must not know more than this
	if err != nil {
		return nil, err
	}
	progress := cuts.NewProgress(stored.Batch, stored.Plan, stored.Revision, entries)
	progress.Current = current
	return progress, nil
}

// readPlan returns a revision that has a plan, or the last such, and the number of the current one.
func readPlan(ctx context.Context, db reader, key []byte, revision int) (stored *Result, current int, err error) {
	stored, err = scanResult(db.QueryRow(ctx, `
		SELECT revision, is_current, date, batch, plan, false FROM deckle.plans
		WHERE batch_key = $1 AND $2::bigint IN (0, revision) AND status IN ($3, $4)
		ORDER BY revision DESC LIMIT 1`, key, revision, string(trim.Optimal), string(trim.Feasible)))
	switch {
	case err != nil:
		return nil, 0, err
	case stored.Current:
		return stored, stored.Revision, nil
	}
	err = db.QueryRow(ctx, `SELECT `+currentRevision, key).Scan(&current)
	return stored, current, err
}

// progressOf is nil for a revision that has no plan.
func progressOf(ctx context.Context, db reader, key []byte, revision int, entries cuts.Record) (*cuts.Progress, error) {
	stored, _, err := readPlan(ctx, db, key, revision)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return cuts.NewProgress(stored.Batch, stored.Plan, stored.Revision, entries), nil
}
