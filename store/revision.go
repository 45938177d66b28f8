package store

import (
	"context"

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
	inASCII   bool    // spell other characters out
}

// The rows travel as JSON, which keeps every decimal exact and lets one
// statement write them all. A revision is withdrawn if all its messages are.
const insertRevisionSQL = `
	WITH revision AS (
		INSERT INTO deckle.revision (batch_key, withdrawn, is_current, labels, seconds, queue_wait_seconds, ` + revisionColumns + `)
		SELECT $1::bytea, x.withdrawn, NOT x.withdrawn AND NOT EXISTS (SELECT FROM deckle.revision WHERE batch_key = $1 AND is_current),
			coalesce(labels, '{}'), round(seconds, 6), round(queue_wait_seconds, 6), ` + revisionColumns + `
		FROM json_populate_record(NULL::deckle.revision, $2) r, LATERAL (
			SELECT r.status = 'withdrawn' OR NOT EXISTS (
				SELECT FROM deckle.message m WHERE m.batch_key = $1 AND m.revision = r.revision AND NOT m.withdrawn) AS withdrawn) x
		RETURNING id, is_current, withdrawn
	), document AS (
		INSERT INTO deckle.revision_document (revision_id, message, batch, plan) SELECT id, $3, $4, $5 FROM revision
	), patterns AS (
		INSERT INTO deckle.revision_pattern (revision_id, knives, ` + patternColumns + `)
		SELECT id, coalesce(knives, '{}'), ` + patternColumns + `
		FROM revision, json_populate_recordset(NULL::deckle.revision_pattern, $6)
	), orders AS (
		INSERT INTO deckle.revision_order (revision_id, ` + orderColumns + `)
		SELECT id, ` + orderColumns + ` FROM revision, json_populate_recordset(NULL::deckle.revision_order, $7)
	), alternatives AS (
		INSERT INTO deckle.revision_alternative (revision_id, ` + alternativeColumns + `)
		SELECT id, ` + alternativeColumns + ` FROM revision, json_populate_recordset(NULL::deckle.revision_alternative, $8)
	)
	SELECT id, is_current, withdrawn FROM revision`

// insertRevision stores a result, in place of a failure or a withdrawal if there
// is one, and makes it current unless a later revision is. The caller holds the batch's lock.
func insertRevision(ctx context.Context, tx pgx.Tx, r record) (*Result, error) {
	rows, err := newRows(r)
	batch := r.message.Batch
	key := batchKey(r.message.BatchID)
	documents := encoder{r.inASCII, err}
	var batchJSON *string
	if batch != nil {
		batchJSON = new(documents.encode(batch))
	}
	data := append([]byte{}, r.message.Data...) // an empty message is not a null one
	args := []any{
		key, documents.encode(rows.revision), data, batchJSON, documents.encode(r.plan),
		documents.encode(rows.patterns), documents.encode(rows.orders), documents.encode(rows.alternatives),
	}
	if documents.err != nil {
		return nil, documents.err
	}

	result := &Result{Batch: batch, Plan: r.plan, Revision: r.revision, Date: rows.revision.Date}
	var revisionID int64
	var withdrawn bool
	var statements pgx.Batch
	statements.Queue(`DELETE FROM deckle.revision WHERE batch_key = $1 AND revision = $2`, key, r.revision)
	statements.Queue(`
		WITH replaced AS (
			UPDATE deckle.revision SET is_current = false WHERE batch_key = $1 AND is_current AND revision < $2 RETURNING date)
		SELECT coalesce((SELECT to_char(date, 'YYYY-MM-DD') FROM replaced WHERE date <> $3::text::date), '')`,
		key, r.revision, result.Date).QueryRow(func(row pgx.Row) error { return row.Scan(&result.ReplacedDate) })
	statements.Queue(insertRevisionSQL, args...).QueryRow(func(row pgx.Row) error {
		return row.Scan(&revisionID, &result.Current, &withdrawn)
	})
	if err := tx.SendBatch(ctx, &statements).Close(); err != nil {
		return nil, err
	}
	if withdrawn {
		result.Plan = withdrawal(r.plan.BatchID)
	}
	if batch == nil || !r.plan.Status.HasPlan() {
		return result, nil
	}
	return result, saveComparison(ctx, tx, revisionID, key, batch, r.plan)
}
