package store

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
)

// The study reads only views, so an analyst's role can run it.
const (
	inScope = `($1 = '' OR date >= nullif($1, '')::date) AND ($2 = '' OR date <= nullif($2, '')::date)
		AND ($3::jsonb = '{}' OR labels @> $3)`

	// It takes the expressions for a period's start and name. It gives a row for each unit of material
	// in each period and over all of them: the unit's shares of its raw rolls' width, as in trim_by_month.
	periodsSQL = `
		WITH units AS (
			SELECT grouping(start) = 1 AS overall, coalesce(start, ` + noStart + `) AS start,
			       coalesce(name, material_unit) AS name, material_unit AS unit,
			       sum(planned_batches) AS planned, sum(planned_material_mm) AS planned_mm,
			       coalesce(sum(planned_material_mm) / nullif(sum(planned_material_amount), 0), 0) AS planned_weight,
			       sum(planned_trim_amount) AS planned_trim, sum(planned_remnant_amount) AS planned_remnant,
			       sum(batches) AS batches, sum(baseline_batches) AS on_baseline, coalesce(sum(material_mm), 0) AS mm,
			       coalesce(sum(material_mm) / nullif(sum(material_amount), 0), 0) AS weight,
			       coalesce(sum(trim_amount), 0) AS trim, coalesce(sum(remnant_amount), 0) AS remnant,
			       coalesce(sum(manual_trim_amount), 0) AS manual, coalesce(sum(saved_amount), 0) AS saved,
			       sum(weighed_batches) AS weighed, coalesce(sum(trim_kg), 0) AS trim_kg,
			       coalesce(sum(manual_trim_kg), 0) AS manual_kg, coalesce(sum(saved_kg), 0) AS saved_kg
			FROM (SELECT *, %s AS start, %s AS name FROM deckle.trim_by_material WHERE ` + inScope + `) days
			GROUP BY material_unit, ROLLUP ((days.start, days.name)))
		SELECT overall, start, name, planned, planned_mm, planned_weight * planned_trim, planned_weight * planned_remnant,
		       batches, on_baseline, mm, weight * trim, weight * remnant, weight * manual, weighed, trim_kg, manual_kg,
		       weight * (manual - trim - saved), manual_kg - trim_kg - saved_kg,
		       CASE WHEN unit = 'mm' THEN 0 ELSE batches END, CASE WHEN unit = 'm2' THEN saved ELSE 0 END
		FROM units ORDER BY start, name = '', name`
	noStart = `timestamp '0001-01-01'`

	machinesSQL = `
		SELECT machine, material_unit, count(*), sum(rolls), sum(material_amount), sum(trim_amount), sum(remnant_amount)
		FROM deckle.trim_by_machine WHERE machine IS NOT NULL AND ` + inScope + ` GROUP BY 1, 2 ORDER BY 1, 2`

	profitsSQL = `
		SELECT coalesce(currency, ''), CASE WHEN currency IS NULL THEN coalesce(nullif(material_unit, 'mm'), unit) ELSE '' END,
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
func (s *Store) Study(ctx context.Context, scope Scope, step Step) (*Study, error) {
	study := &Study{Scope: scope, Step: step}
	args := scopeArgs(scope)
	start := `date_trunc($4, date::timestamp)`
	name := `''`
	if step.Label() != "" {
		start = noStart
		name = `coalesce(labels ->> $4::text, '')`
	}
	var parts []struct {
		Overall bool
		Period
	}
	var queries pgx.Batch
	queries.Queue(fmt.Sprintf(periodsSQL, start, name), append(args, cmp.Or(step.Label(), string(step)))...).
		Query(collectInto(&parts))
	queries.Queue(machinesSQL, args...).Query(collectInto(&study.Machines))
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
	for _, part := range parts {
		if part.Overall {
			study.Units = append(study.Units, part.Period)
		} else {
			study.Periods = append(study.Periods, part.Period)
		}
	}
	study.Periods = manual.Merge(study.Periods)
	return study, nil
}

// scopeArgs returns the arguments of inScope.
func scopeArgs(scope Scope) []any { return []any{scope.From, scope.To, labelObject(scope.Labels)} }

// collectInto scans rows into structs whose fields are in the order of the columns.
func collectInto[T any](list *[]T) func(pgx.Rows) error {
	return func(rows pgx.Rows) (err error) {
		*list, err = pgx.CollectRows(rows, pgx.RowToStructByPos[T])
		return err
	}
}
