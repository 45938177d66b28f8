package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// Timeline lists a batch's submissions, revisions, cuts and withdrawals, the earliest first.
// It reads only views, and returns ErrNotFound if nothing is stored under the id.
func (s *Store) Timeline(ctx context.Context, batchID string) ([]Event, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT solved_at AS at, coalesce(accepted_by, ''), CASE WHEN accepted_at IS NULL THEN 'solved' ELSE 'accepted' END,
		       revision, CASE WHEN accepted_at IS NULL THEN status ELSE '' END, coalesce(rolls, 0), trim_percent, '', '', ''
		FROM deckle.revisions WHERE batch_id = $1 AND status <> 'withdrawn'
		UNION ALL
		SELECT cut_at, coalesce(cut_by, ''), CASE WHEN rolls > 0 THEN 'cut' ELSE 'taken back' END,
		       coalesce(revision, 0), '', rolls, 100 * coalesce(trim_amount / nullif(material_amount, 0), trim / stock_width),
		       coalesce(machine, ''), stock, array_to_string(widths, ' ')
		FROM deckle.cuts WHERE batch_key = $2
		UNION ALL
		SELECT acted_at, acted_by, action, 0, '', 0, NULL, '', '', ''
		FROM deckle.actions WHERE batch_id = $1
		ORDER BY at, revision`, storable(batchID), batchKey(batchID))
	events, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Event])
	if err != nil {
		return nil, fmt.Errorf("read the history of the batch: %w", err)
	}
	if len(events) == 0 {
		return nil, ErrNotFound
	}
	return events, nil
}
