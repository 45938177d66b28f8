package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
)

// The study reads only views, so an analyst's role can run it.
const (
	inScope = `($1 = '' OR date >= nullif($1, '')::date) AND ($2 = '' OR date <= nullif($2, '')::date)
		AND ($3::jsonb = '{}' OR labels @> $3)`

	periodsSQL = `
		SELECT date_trunc($4, date::timestamp), sum(planned_batches), sum(planned_material_mm), sum(planned_trim_mm),
		       sum(batches), sum(baseline_batches),
		       coalesce(sum(material_mm), 0), coalesce(sum(trim_mm), 0), coalesce(sum(manual_trim_mm), 0),
		       sum(weighed_batches), coalesce(sum(trim_kg), 0), coalesce(sum(manual_trim_kg), 0)
		FROM deckle.trim_by_day WHERE ` + inScope + ` GROUP BY 1 ORDER BY 1`

	profitsSQL = `
		SELECT coalesce(currency, ''), CASE WHEN currency IS NULL THEN unit ELSE '' END,
		       count(*), to_json(sum(profit)), to_json(sum(manual_profit))
		FROM deckle.trim_comparison WHERE manual_profit IS NOT NULL AND ` + inScope + `
		GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2`

	countsSQL = `
		SELECT count(*) FILTER (WHERE profit IS NULL), count(*) FILTER (WHERE status = 'feasible'),
		       (SELECT count(*) FROM deckle.trim_comparison WHERE manual_fault IS NOT NULL AND ` + inScope + `)
		FROM deckle.results WHERE ` + inScope

	// It takes a condition and an order. The inner LIMIT makes one look-up a row.
	outliersSQL = `
		SELECT r.batch_id, r.date, r.trim_percent, c.manual_trim_percent, c.baseline_id IS NOT NULL, r.gap, r.seconds
		FROM (SELECT * FROM deckle.results WHERE %s AND ` + inScope + ` ORDER BY %s, batch_id LIMIT 10) r
		LEFT JOIN LATERAL (
			SELECT manual_trim_percent, baseline_id FROM deckle.trim_comparison WHERE batch_id = r.batch_id LIMIT 1
		) c ON true
		ORDER BY %[2]s, batch_id`
)

// Study compares the plans in a scope with manual practice, as of one moment.
func (s *Store) Study(ctx context.Context, scope manual.Scope, step manual.Step) (*manual.Study, error) {
	study := &manual.Study{Scope: scope, Step: step}
	args := []any{scope.From, scope.To, labelObject(scope.Labels)}
	var queries pgx.Batch
	queries.Queue(periodsSQL, append(args, string(step))...).Query(collectInto(&study.Periods))
	queries.Queue(profitsSQL, args...).Query(collectInto(&study.Profits))
	queries.Queue(countsSQL, args...).QueryRow(func(row pgx.Row) error {
		return row.Scan(&study.Unplanned, &study.Open, &study.Flagged)
	})
	queries.Queue(fmt.Sprintf(outliersSQL, "trim_percent > 0", "trim_percent DESC"), args...).
		Query(collectInto(&study.WorstTrim))
	queries.Queue(fmt.Sprintf(outliersSQL, "status = 'feasible'", "gap DESC NULLS FIRST"), args...).
		Query(collectInto(&study.WidestGaps))

	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err := pgx.BeginTxFunc(ctx, s.pool, snapshot, func(tx pgx.Tx) error { return tx.SendBatch(ctx, &queries).Close() })
	if err != nil {
		return nil, fmt.Errorf("read the views: %w", err)
	}
	return study, nil
}

// collectInto scans rows into structs whose fields are in the order of the columns.
func collectInto[T any](list *[]T) func(pgx.Rows) error {
	return func(rows pgx.Rows) (err error) {
		*list, err = pgx.CollectRows(rows, pgx.RowToStructByPos[T])
		return err
	}
}
