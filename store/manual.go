package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/replan"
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
	ShortPoints    *float64      `json:"short_points"` // null where the revision's own serve
}

// newManualRow needs the batch and Deckle's plan only if the figure has patterns and that plan may end short.
func newManualRow(revisionID int64, f *manual.Figure, b *trim.Batch, plan *trim.Plan) manualRow {
	row := manualRow{
		RevisionID: revisionID, Source: f.Source, Fault: storable(f.Fault),
		TrimPercent: f.TrimPercent, RemnantPercent: f.RemnantPercent,
	}
	if f.Plan != nil {
		row.Rolls = &f.Plan.Rolls
		row.Changes = &f.Plan.Changes
	}
	if f.Plan != nil && plan != nil && plan.ShortfallCost != nil {
		row.ShortPoints = new(manual.ShortPoints(b, plan, f.Plan))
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

// joinShiftSQL gives revision $1 of batch $2 the shift that it belongs to, if other batches do so too,
// and reads the figure imported for it. That is the shift of the batch $3 that it continues. A batch
// that is sent again without naming one stays in its shift on the same day, or if it has locked rolls ($4).
const joinShiftSQL = `
	WITH shift AS (
		SELECT coalesce(
			(SELECT shift_key FROM deckle.revision WHERE batch_key = $3 AND profit IS NOT NULL ORDER BY revision DESC LIMIT 1),
			$3,
			(SELECT shift_key FROM deckle.revision
			 WHERE (batch_key = $2 OR shift_key = $2) AND shift_key IS NOT NULL
			   AND ($4 OR date = (SELECT date FROM deckle.revision WHERE id = $1))
			 ORDER BY published_at DESC LIMIT 1)) AS key
	), joined AS (
		UPDATE deckle.revision SET shift_key = shift.key FROM shift WHERE id = $1 AND shift.key IS NOT NULL
	)
	SELECT unit, manual FROM deckle.manual_import, shift WHERE batch_key IN ($2, shift.key) ORDER BY batch_key <> $2 LIMIT 1`

// saveComparison puts a new revision with a plan in its shift, and prices the manual
// figure against it. The caller shares the importLock.
func saveComparison(ctx context.Context, tx pgx.Tx, revisionID int64, key []byte, b *trim.Batch, plan *trim.Plan) error {
	var continued []byte
	if id := b.Labels[replan.ContinuesLabel]; id != "" {
		continued = batchKey(id)
	}
	figure, err := ownFigure(tx.QueryRow(ctx, joinShiftSQL, revisionID, key, continued, len(b.Locked) > 0), b)
	if err != nil || figure == nil {
		return err
	}
	return insertManualRows(ctx, tx, newManualRow(revisionID, figure, b, plan))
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
