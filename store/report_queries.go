package store

// The queries of a Study. They read only views, so an analyst's role can run them.
const (
	inScope = `($1 = '' OR date >= nullif($1, '')::date) AND ($2 = '' OR date <= nullif($2, '')::date)
		AND ($3::jsonb = '{}' OR labels @> $3)`
	// counted leaves out of deckle.results what the views of totals leave out.
	counted = `batch_id NOT IN (SELECT batch_id FROM deckle.continuations)`
	noStart = `timestamp '0001-01-01'`

	// It takes the expressions for a period's start and name. It gives a row for each unit of material
	// in each period and over all of them: the unit's shares of its raw rolls' width, as in trim_by_month.
	// Of the rows for each currency, only the money means anything.
	periodsSQL = `
		WITH groups AS (
			SELECT CASE WHEN grouping(start) = 0 THEN 'period' WHEN grouping(currency) = 0 THEN 'currency' ELSE 'unit' END AS kind,
			       coalesce(start, ` + noStart + `) AS start,
			       coalesce(name, material_unit, currency, '') AS name, coalesce(material_unit, '') AS unit,
			       sum(planned_batches) AS planned, sum(planned_material_mm) AS planned_mm,
			       coalesce(sum(planned_material_mm) / nullif(sum(planned_material_amount), 0), 0) AS planned_weight,
			       sum(planned_trim_amount) AS planned_trim, sum(planned_remnant_amount) AS planned_remnant,
			       sum(batches) AS batches, sum(baseline_batches) AS on_baseline, coalesce(sum(material_mm), 0) AS mm,
			       coalesce(sum(material_mm) / nullif(sum(material_amount), 0), 0) AS weight,
			       coalesce(sum(trim_amount), 0) AS trim, coalesce(sum(remnant_amount), 0) AS remnant,
			       coalesce(sum(manual_trim_amount), 0) AS manual, coalesce(sum(saved_amount), 0) AS saved,
			       sum(weighed_batches) AS weighed, coalesce(sum(trim_kg), 0) AS trim_kg,
			       coalesce(sum(manual_trim_kg), 0) AS manual_kg, coalesce(sum(saved_kg), 0) AS saved_kg,
			       coalesce(sum(short_amount), 0) AS short, coalesce(sum(short_kg), 0) AS short_kg,
			       sum(priced_batches) AS priced, coalesce(sum(stock_cost), 0) AS stock_cost, coalesce(sum(saved_money), 0) AS money
			FROM (SELECT *, %s AS start, %s AS name FROM deckle.trim_by_currency WHERE ` + inScope + `) days
			GROUP BY GROUPING SETS ((material_unit, days.start, days.name), (material_unit), (currency)))
		SELECT kind, unit, stock_cost, start, name, planned, planned_mm, planned_weight * planned_trim, planned_weight * planned_remnant,
		       batches, on_baseline, mm, weight * trim, weight * remnant, weight * manual, weighed, trim_kg, manual_kg,
		       weight * (manual - trim - short - saved), manual_kg - trim_kg - short_kg - saved_kg,
		       CASE WHEN unit = 'mm' THEN 0 ELSE batches END, CASE WHEN unit = 'm2' THEN saved ELSE 0 END,
		       weight * short, short_kg, priced, money
		FROM groups ORDER BY start, name = '', name`

	// It takes what periodsSQL takes, and groups alike, but by machine in place of currency.
	asCutSQL = `
		SELECT CASE WHEN grouping(start) = 0 THEN 'period' WHEN grouping(machine_name) = 0 THEN 'machine' ELSE 'unit' END,
		       material_unit, coalesce(start, ` + noStart + `),
		       CASE WHEN grouping(machine_name) = 0 THEN coalesce(machine_name, '') ELSE coalesce(name, material_unit) END,
		       sum(planned_rolls), sum(rolls),
		       sum(planned_material_mm),
		       coalesce(sum(planned_material_mm) * sum(planned_trim_amount) / nullif(sum(planned_material_amount), 0), 0),
		       sum(material_mm), coalesce(sum(material_mm) * sum(trim_amount) / nullif(sum(material_amount), 0), 0)
		FROM (SELECT *, %s AS start, %s AS name FROM deckle.trim_as_cut WHERE ` + inScope + `) cut
		GROUP BY material_unit, GROUPING SETS ((start, name), (machine_name), ())`

	// A batch that lists no machines has no machine_cost. Its own row serves, which spares reading its patterns.
	machinesSQL = `
		SELECT machine_name, material_unit, count(*), sum(rolls), sum(material_amount), sum(trim_amount), sum(remnant_amount)
		FROM (
			SELECT machine_name, material_unit, rolls, material_amount, trim_amount, remnant_amount
			FROM deckle.trim_by_machine WHERE machine IS NOT NULL AND ` + inScope + `
			UNION ALL
			SELECT labels ->> 'machine', material_unit, rolls, material_amount, trim_amount, coalesce(remnant_amount, 0)
			FROM deckle.results
			WHERE machine_cost IS NULL AND rolls > 0 AND labels ->> 'machine' <> '' AND ` + counted + ` AND ` + inScope + `
		) parts
		GROUP BY 1, 2 ORDER BY 1, 2`

	profitsSQL = `
		SELECT coalesce(currency, ''), CASE WHEN currency IS NULL THEN coalesce(nullif(material_unit, 'mm'), unit) ELSE '' END,
		       count(*), to_json(sum(profit)), to_json(sum(manual_profit))
		FROM deckle.trim_comparison WHERE manual_profit IS NOT NULL AND ` + inScope + `
		GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2`

	countsSQL = `
		SELECT count(*) FILTER (WHERE profit IS NULL), count(*) FILTER (WHERE status = 'feasible'),
		       (SELECT count(*) FROM deckle.trim_comparison WHERE manual_fault IS NOT NULL AND ` + inScope + `),
		       (SELECT count(DISTINCT batch_id) FROM deckle.continuations WHERE ` + inScope + `)
		FROM deckle.results WHERE ` + counted + ` AND ` + inScope

	shortageSQL = `
		SELECT count(DISTINCT batch_id), count(*), count(DISTINCT batch_id) FILTER (WHERE NOT assessed)
		FROM deckle.short_orders WHERE ` + inScope

	shortOrdersSQL = `
		SELECT batch_id, date, order_id, coalesce(customer, ''), measure, min, shortfall_amount
		FROM deckle.short_orders WHERE ` + inScope + `
		ORDER BY shortfall_amount / min DESC, date DESC, batch_id, order_id LIMIT 10`

	// It takes a condition and an order. The inner LIMIT makes one look-up a row.
	outliersSQL = `
		SELECT r.batch_id, r.date, r.trim_percent, c.manual_trim_percent, c.baseline_id IS NOT NULL, r.gap, r.seconds
		FROM (SELECT * FROM deckle.results WHERE %s AND ` + counted + ` AND ` + inScope + ` ORDER BY %s, batch_id LIMIT 10) r
		LEFT JOIN LATERAL (
			SELECT manual_trim_percent, baseline_id FROM deckle.trim_comparison WHERE batch_id = r.batch_id LIMIT 1
		) c ON true
		ORDER BY %[2]s, batch_id`
)
