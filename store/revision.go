package store

import (
	"context"
	"encoding/json"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// record is everything that is stored for one revision.
type record struct {
	message   Message
	plan      *trim.Plan
	versions  Versions
	revision  int
	attempts  int
	queueWait float64 // seconds
}

// The rows travel as JSON, which keeps every decimal exact and lets one
// statement write them all.
const insertRevisionSQL = `
	WITH revision AS (
		INSERT INTO deckle.revision (
			batch_key, is_current, batch_id, revision, date, labels, unit, currency, status, reason, method,
			profit, revenue, stock_cost, changeover_cost, disposal_cost, rolls, changes, knife_moves,
			material, trim, trim_percent, material_mm, trim_mm, material_kg, trim_kg,
			bound, gap, relaxed_profit, nodes, seconds, queue_wait_seconds, attempts,
			deckle_version, highs_version, published_at)
		SELECT $1, NOT EXISTS (SELECT FROM deckle.revision WHERE batch_key = $1 AND is_current),
			batch_id, revision, date, coalesce(labels, '{}'), unit, currency, status, reason, method,
			profit, revenue, stock_cost, changeover_cost, disposal_cost, rolls, changes, knife_moves,
			material, trim, trim_percent, material_mm, trim_mm, material_kg, trim_kg,
			bound, gap, relaxed_profit, nodes, round(seconds, 6), round(queue_wait_seconds, 6), attempts,
			deckle_version, highs_version, published_at
		FROM json_populate_record(NULL::deckle.revision, $2)
		RETURNING id, is_current
	), document AS (
		INSERT INTO deckle.revision_document SELECT id, $3, $4, $5 FROM revision
	), patterns AS (
		INSERT INTO deckle.revision_pattern
		SELECT id, position, stock, stock_width, rolls, widths, pieces, coalesce(knives, '{}'), trim
		FROM revision, json_populate_recordset(NULL::deckle.revision_pattern, $6)
	), orders AS (
		INSERT INTO deckle.revision_order
		SELECT id, position, order_id, width, min, max, price, discount, roll_kg, due, quantity, surplus, finish, late_minutes
		FROM revision, json_populate_recordset(NULL::deckle.revision_order, $7)
	)
	SELECT id, is_current FROM revision`

// insertRevision stores a result, in place of a failure if there is one, and
// makes it current unless a later revision is. The caller holds the batch's lock.
func insertRevision(ctx context.Context, tx pgx.Tx, r record) (*Result, error) {
	batch, key, row := r.message.Batch, batchKey(r.message.BatchID), newRevisionRow(r)
	var documents encoder
	var batchJSON []byte
	if batch != nil {
		batchJSON = documents.encode(batch)
	}
	data := append([]byte{}, r.message.Data...) // an empty message is not a null one
	args := []any{
		key, documents.encode(row), data, batchJSON, documents.encode(r.plan),
		documents.encode(newPatternRows(batch, r.plan)), documents.encode(newOrderRows(batch, r.plan)),
	}
	if documents.err != nil {
		return nil, documents.err
	}

	result := &Result{Batch: batch, Plan: r.plan, Revision: r.revision, Date: row.Date}
	var revisionID int64
	var statements pgx.Batch
	statements.Queue(`DELETE FROM deckle.revision WHERE batch_key = $1 AND revision = $2`, key, r.revision)
	statements.Queue(`UPDATE deckle.revision SET is_current = false WHERE batch_key = $1 AND is_current AND revision < $2`,
		key, r.revision)
	statements.Queue(insertRevisionSQL, args...).QueryRow(func(row pgx.Row) error {
		return row.Scan(&revisionID, &result.Current)
	})
	if err := tx.SendBatch(ctx, &statements).Close(); err != nil {
		return nil, err
	}
	if batch == nil || !r.plan.Status.HasPlan() {
		return result, nil
	}
	return result, saveManual(ctx, tx, revisionID, key, batch)
}

// unencodableError means that a value has no JSON form, as NaN has none.
type unencodableError struct{ error }

// encoder writes several documents and keeps the first error.
type encoder struct{ err error }

func (e *encoder) encode(document any) []byte {
	data, err := json.Marshal(document)
	if err != nil && e.err == nil {
		e.err = unencodableError{err}
	}
	return data
}
