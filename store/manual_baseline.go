package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// SetBaseline stores the manual trim for a scope, in place of any for exactly
// that scope.
func (s *Store) SetBaseline(ctx context.Context, scope Scope, trimPercent trim.Decimal) error {
	_, err := s.pool.Exec(ctx, `
		INSERT INTO deckle.baseline (first_day, last_day, labels, trim_percent)
		VALUES (nullif($1, '')::date, nullif($2, '')::date, $3, $4::text::numeric)
		ON CONFLICT (first_day, last_day, labels) DO UPDATE SET trim_percent = excluded.trim_percent`,
		scope.From, scope.To, labelObject(scope.Labels), trimPercent.String())
	return err
}

// Baselines lists the baselines, those that take precedence first. It reads only views.
func (s *Store) Baselines(ctx context.Context) ([]Baseline, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT b.id, coalesce(to_char(first_day, 'YYYY-MM-DD'), ''), coalesce(to_char(last_day, 'YYYY-MM-DD'), ''),
		       b.labels, to_json(b.trim_percent), coalesce(served.batches, 0)
		FROM deckle.baselines b
		LEFT JOIN (SELECT baseline_id, count(*) AS batches FROM deckle.trim_comparison GROUP BY 1) served
		       ON served.baseline_id = b.id
		ORDER BY precedence`)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (b Baseline, err error) {
		err = row.Scan(&b.ID, &b.From, &b.To, &b.Labels, &b.TrimPercent, &b.Batches)
		return b, err
	})
}

// RemoveBaseline returns ErrNotFound if there is no baseline with the id.
func (s *Store) RemoveBaseline(ctx context.Context, id int) error {
	removed, err := s.pool.Exec(ctx, `DELETE FROM deckle.baseline WHERE id = $1::bigint`, id)
	if err == nil && removed.RowsAffected() == 0 {
		return ErrNotFound
	}
	return err
}
