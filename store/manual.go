package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// importLock is the key of an advisory lock that an import holds alone and
// that workers share. Of a revision and an import that arrive together, the
// later therefore sees the earlier. A worker takes it before any row lock, so
// the two cannot deadlock.
const importLock = `hashtext('deckle'), hashtext('import')`

// manualRow is a row of deckle.revision_manual.
type manualRow struct {
	RevisionID     int64         `json:"revision_id"`
	Source         manual.Source `json:"source"`
	TrimPercent    *float64      `json:"trim_percent"`
	RemnantPercent float64       `json:"remnant_percent,omitempty"`
	Rolls          *int          `json:"rolls"`
	Changes        *int          `json:"changes"`
	Profit         *trim.Decimal `json:"profit"`
	Fault          string        `json:"fault,omitempty"`
}

func newManualRow(revisionID int64, f *manual.Figure) manualRow {
	row := manualRow{
		RevisionID: revisionID, Source: f.Source, Fault: storable(f.Fault),
		TrimPercent: f.TrimPercent, RemnantPercent: f.RemnantPercent,
	}
	if f.Plan != nil {
		row.Rolls = &f.Plan.Rolls
		row.Changes = &f.Plan.Changes
	}
	if f.Comparable() {
		row.Profit = &f.Plan.Profit
	}
	return row
}

func insertManualRows(ctx context.Context, tx pgx.Tx, rows ...manualRow) error {
	if len(rows) == 0 {
		return nil
	}
	var documents encoder
	data := documents.encode(rows)
	if documents.err != nil {
		return documents.err
	}
	_, err := tx.Exec(ctx, `
		INSERT INTO deckle.revision_manual
		SELECT * FROM json_populate_recordset(NULL::deckle.revision_manual, $1)`, data)
	return err
}

// saveManual prices the batch's manual figure against a new revision with a
// plan. The caller shares the importLock.
func saveManual(ctx context.Context, tx pgx.Tx, revisionID int64, key []byte, b *trim.Batch) error {
	figure, err := ownFigure(tx.QueryRow(ctx, `SELECT unit, manual FROM deckle.manual_import WHERE batch_key = $1`, key), b)
	if err != nil || figure == nil {
		return err
	}
	return insertManualRows(ctx, tx, newManualRow(revisionID, figure))
}

// ownFigure is the figure imported for the batch, or else the one that it came with.
func ownFigure(imported pgx.Row, b *trim.Batch) (*manual.Figure, error) {
	var record manual.Record
	err := imported.Scan(&record.Unit, &record.Manual)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return manual.Of(b), nil
	case err != nil:
		return nil, fmt.Errorf("read the imported figure: %w", err)
	}
	return record.Figure(b), nil
}

// ManualFigure returns what a result's plan is compared with: the batch's own
// figure, or else a baseline, or else nil. It reads only views.
func (s *Store) ManualFigure(ctx context.Context, r *Result) (*Figure, error) {
	if r.Batch == nil || !r.Plan.Status.HasPlan() {
		return nil, nil
	}
	figure, err := ownFigure(s.pool.QueryRow(ctx, `
		SELECT imported_unit, imported_manual FROM deckle.plans
		WHERE batch_key = $1 AND is_current AND imported_manual IS NOT NULL`, batchKey(r.Plan.BatchID)), r.Batch)
	if err != nil || figure != nil {
		return figure, err
	}
	figure = &manual.Figure{Source: manual.Assumed}
	err = s.pool.QueryRow(ctx, `
		SELECT trim_percent FROM deckle.baselines
		WHERE daterange(first_day, last_day, '[]') @> $1::text::date AND labels <@ $2
		ORDER BY precedence LIMIT 1`, r.Date, labelObject(r.Batch.Labels)).Scan(&figure.TrimPercent)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return figure, err
}
