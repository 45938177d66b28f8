package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// importChunk keeps each transaction of an import short, since workers wait for it.
const importChunk = 500

// ImportManual stores a manual figure for each of some different batches, in
// place of any imported before, and prices it against the batch's revisions,
// present and future. After an error, importing again completes the work.
func (s *Store) ImportManual(ctx context.Context, records []Record) (Receipt, error) {
	var receipt Receipt
	for chunk := range slices.Chunk(records, importChunk) {
		err := s.withImportLock(ctx, func(tx pgx.Tx) error { return importRecords(ctx, tx, chunk, &receipt) })
		if err != nil {
			return Receipt{}, fmt.Errorf("import the manual figures: %w", err)
		}
	}
	return receipt, nil
}

// RemoveManual forgets the figure imported for a batch, so that its own counts
// again. It returns ErrNotFound if none was imported.
func (s *Store) RemoveManual(ctx context.Context, batchID string) error {
	key := batchKey(batchID)
	return s.withImportLock(ctx, func(tx pgx.Tx) error {
		removed, err := tx.Exec(ctx, `DELETE FROM deckle.manual_import WHERE batch_key = $1`, key)
		if err != nil {
			return err
		}
		if removed.RowsAffected() == 0 {
			return ErrNotFound
		}
		return reprice(ctx, tx, [][]byte{key})
	})
}

func (s *Store) withImportLock(ctx context.Context, do func(pgx.Tx) error) error {
	const begin = `BEGIN ISOLATION LEVEL READ COMMITTED;
		SET LOCAL idle_in_transaction_session_timeout = '15s';
		SELECT pg_advisory_xact_lock(` + importLock + `)`
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: begin}, do)
}

func importRecords(ctx context.Context, tx pgx.Tx, records []Record, receipt *Receipt) error {
	var keys [][]byte
	var ids, units, figures []string
	var documents encoder
	for _, r := range records {
		keys = append(keys, batchKey(r.BatchID))
		ids = append(ids, storable(r.BatchID))
		units = append(units, r.Unit)
		figures = append(figures, documents.encode(r.Manual))
	}
	if documents.err != nil {
		return documents.err
	}
	var changed [][]byte
	var known int
	err := tx.QueryRow(ctx, `
		WITH changed AS (
			INSERT INTO deckle.manual_import AS stored (batch_key, batch_id, unit, manual)
			SELECT * FROM unnest($1::bytea[], $2::text[], $3::text[], $4::text[]::jsonb[])
			ON CONFLICT (batch_key) DO UPDATE SET unit = excluded.unit, manual = excluded.manual, imported_at = now()
			WHERE (stored.unit, stored.manual) <> (excluded.unit, excluded.manual)
			RETURNING batch_key)
		SELECT array(SELECT batch_key FROM changed),
		       (SELECT count(*) FROM deckle.manual_import WHERE batch_key = ANY($1))`,
		keys, ids, units, figures).Scan(&changed, &known)
	if err != nil {
		return err
	}
	added := len(records) - known
	receipt.Added += added
	receipt.Replaced += len(changed) - added
	receipt.Unchanged += len(records) - len(changed)
	if err := reprice(ctx, tx, changed); err != nil {
		return err
	}
	return reviewImport(ctx, tx, keys, ids, receipt)
}

// Reprice works out anew how the plans that have locked rolls or end short compare with
// manual planning, and returns the number of their batches. Earlier releases left what is
// short out of account, and added locked rolls to a planner's whole plan.
func (s *Store) Reprice(ctx context.Context) (int, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT DISTINCT batch_key FROM deckle.revision
		WHERE id IN (SELECT revision_id FROM deckle.revision_order WHERE amount < min
		             UNION SELECT revision_id FROM deckle.revision_pattern WHERE locked)`)
	keys, err := pgx.CollectRows(rows, pgx.RowTo[[]byte])
	if err != nil {
		return 0, fmt.Errorf("find the plans to reprice: %w", err)
	}
	for chunk := range slices.Chunk(keys, importChunk) {
		err := s.withImportLock(ctx, func(tx pgx.Tx) error { return reprice(ctx, tx, chunk) })
		if err != nil {
			return 0, fmt.Errorf("reprice the plans: %w", err)
		}
	}
	return len(keys), nil
}

// repriceSQL deletes the manual rows of some batches and of their shifts, and reads what it takes to
// make them again. It spares the documents that it can: only a plan that may end short is needed,
// and beside any other a bare percentage needs no batch.
const repriceSQL = `
	WITH revisions AS (
		SELECT id, batch_key, shift_key, shortfall_cost IS NOT NULL AS may_be_short FROM deckle.revision
		WHERE (batch_key = ANY($1) OR shift_key = ANY($1)) AND status IN ('optimal', 'feasible')
	), stale AS (
		DELETE FROM deckle.revision_manual WHERE revision_id IN (SELECT id FROM revisions)
	)
	SELECT r.id, coalesce(i.unit, ''), i.manual,
	       (SELECT batch FROM deckle.revision_document
	        WHERE revision_id = r.id AND (r.may_be_short OR i.manual -> 'trim_percent' IS NULL)),
	       (SELECT plan FROM deckle.revision_document WHERE revision_id = r.id AND r.may_be_short)
	FROM revisions r
	LEFT JOIN LATERAL (
		SELECT unit, manual FROM deckle.manual_import
		WHERE batch_key IN (r.batch_key, r.shift_key) ORDER BY batch_key <> r.batch_key LIMIT 1
	) i ON true`

// reprice renews the comparison of every planned revision of the batches, and of those that continue them.
func reprice(ctx context.Context, tx pgx.Tx, keys [][]byte) error {
	found, _ := tx.Query(ctx, repriceSQL, keys)
	defer found.Close()
	var rows []manualRow
	var shortIDs []int64
	var shortPoints []float64
	for found.Next() {
		var (
			id       int64
			unit     string
			imported *trim.Manual
			batch    *trim.Batch
			plan     *trim.Plan
		)
		if err := found.Scan(&id, &unit, &imported, &batch, &plan); err != nil {
			return err
		}
		var figure *manual.Figure
		if imported != nil {
			figure = manual.Record{Unit: unit, Manual: *imported}.Figure(batch)
		} else {
			figure = manual.Of(batch)
		}
		if figure != nil {
			rows = append(rows, newManualRow(id, figure, batch, plan))
		}
		if plan != nil {
			shortIDs = append(shortIDs, id)
			shortPoints = append(shortPoints, manual.ShortPoints(batch, plan, nil))
		}
	}
	if err := found.Err(); err != nil {
		return err
	}
	_, err := tx.Exec(ctx, `
		UPDATE deckle.revision r SET short_points = new.points
		FROM unnest($1::bigint[], $2::numeric[]) new (id, points)
		WHERE r.id = new.id AND r.short_points IS DISTINCT FROM new.points`, shortIDs, shortPoints)
	if err != nil {
		return err
	}
	return insertManualRows(ctx, tx, rows...)
}

// reviewImport notes the figures that have no plan yet, and those that are flagged.
func reviewImport(ctx context.Context, tx pgx.Tx, keys [][]byte, ids []string, receipt *Receipt) error {
	rows, _ := tx.Query(ctx, `
		SELECT i.id, coalesce(m.fault, '')
		FROM unnest($1::bytea[], $2::text[]) WITH ORDINALITY i (key, id, position)
		LEFT JOIN deckle.revision r ON r.batch_key = i.key AND r.is_current
		LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
		WHERE m.revision_id IS NULL OR m.fault IS NOT NULL
		ORDER BY i.position`, keys, ids)
	var id, fault string
	_, err := pgx.ForEachRow(rows, []any{&id, &fault}, func() error {
		if fault == "" {
			receipt.Waiting = append(receipt.Waiting, id)
		} else {
			receipt.Flagged = append(receipt.Flagged, Flag{BatchID: id, Fault: fault})
		}
		return nil
	})
	return err
}
