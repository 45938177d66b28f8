-- +goose Up

-- The plans are added up first, so that a baseline is looked up once for a
-- day's batches and not once for each.
CREATE VIEW deckle.trim_by_day AS
WITH plans AS (
    SELECT r.date, r.labels,
           m.revision_id IS NULL AS needs_baseline,
           m.trim_percent IS NOT NULL AS has_own,
           count(*) AS batches, count(r.material_kg) AS weighed,
           sum(r.material_mm) AS material_mm, sum(r.trim_mm) AS trim_mm,
           sum(r.material_kg) AS material_kg, sum(r.trim_kg) AS trim_kg,
           sum(r.material_mm * m.trim_percent) AS own_mm,
           sum(r.material_kg * m.trim_percent) AS own_kg
    FROM deckle.revision r
    LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
    WHERE r.is_current AND r.status IN ('optimal', 'feasible')
    GROUP BY 1, 2, 3, 4
)
SELECT p.date, p.labels,
       coalesce(sum(batches) FILTER (WHERE compared), 0)::bigint AS batches,
       coalesce(sum(batches) FILTER (WHERE b.trim_percent IS NOT NULL), 0)::bigint AS baseline_batches,
       sum(material_mm) FILTER (WHERE compared) AS material_mm,
       sum(trim_mm) FILTER (WHERE compared) AS trim_mm,
       trim_scale(round(sum(coalesce(own_mm, material_mm * b.trim_percent)) * 0.01, 6)) AS manual_trim_mm,
       coalesce(sum(weighed) FILTER (WHERE compared), 0)::bigint AS weighed_batches,
       sum(trim_kg) FILTER (WHERE compared) AS trim_kg,
       trim_scale(round(sum(coalesce(own_kg, material_kg * b.trim_percent)) * 0.01, 6)) AS manual_trim_kg,
       sum(batches)::bigint AS planned_batches,
       sum(material_mm) AS planned_material_mm,
       sum(trim_mm) AS planned_trim_mm
FROM plans p
LEFT JOIN LATERAL (
    SELECT trim_percent FROM deckle.baseline
    WHERE p.needs_baseline AND period @> p.date AND labels <@ p.labels
    ORDER BY precedence LIMIT 1
) b ON true
CROSS JOIN LATERAL (SELECT p.has_own OR b.trim_percent IS NOT NULL AS compared) c
GROUP BY p.date, p.labels;

COMMENT ON VIEW deckle.trim_by_day IS 'Totals for each day and set of labels, to add up by any period or label. All but the planned_ columns cover only batches with a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_day.date IS 'The production day.';
COMMENT ON COLUMN deckle.trim_by_day.labels IS 'The batches'' labels.';
COMMENT ON COLUMN deckle.trim_by_day.batches IS 'Batches compared: those with a plan and a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_day.baseline_batches IS 'Compared batches whose figure is only a baseline.';
COMMENT ON COLUMN deckle.trim_by_day.material_mm IS 'Total width of the raw rolls in Deckle''s plans, in mm.';
COMMENT ON COLUMN deckle.trim_by_day.trim_mm IS 'Trim of Deckle''s plans, in mm.';
COMMENT ON COLUMN deckle.trim_by_day.manual_trim_mm IS 'Trim of the same material at each batch''s manual percentage, in mm.';
COMMENT ON COLUMN deckle.trim_by_day.weighed_batches IS 'Compared batches that describe their web. The kilograms cover only these.';
COMMENT ON COLUMN deckle.trim_by_day.trim_kg IS 'Weight of Deckle''s trim.';
COMMENT ON COLUMN deckle.trim_by_day.manual_trim_kg IS 'Weight of the trim at each batch''s manual percentage.';
COMMENT ON COLUMN deckle.trim_by_day.planned_batches IS 'All batches with a plan, compared or not.';
COMMENT ON COLUMN deckle.trim_by_day.planned_material_mm IS 'Total width of the raw rolls in all plans, in mm.';
COMMENT ON COLUMN deckle.trim_by_day.planned_trim_mm IS 'Trim of all plans, in mm.';

CREATE VIEW deckle.trim_by_month AS
SELECT date_trunc('month', date::timestamp)::date AS month,
       sum(batches)::bigint AS batches,
       round(100 * sum(trim_mm) / nullif(sum(material_mm), 0), 9) AS trim_percent,
       round(100 * sum(manual_trim_mm) / nullif(sum(material_mm), 0), 9) AS manual_trim_percent,
       round(100 * sum(manual_trim_mm - trim_mm) / nullif(sum(material_mm), 0), 9) AS points_saved,
       sum(baseline_batches)::bigint AS baseline_batches,
       sum(material_mm) AS material_mm,
       sum(manual_trim_mm - trim_mm) AS saved_mm,
       sum(weighed_batches)::bigint AS weighed_batches,
       sum(trim_kg) AS trim_kg,
       sum(manual_trim_kg) AS manual_trim_kg,
       sum(manual_trim_kg - trim_kg) AS saved_kg,
       sum(planned_batches)::bigint AS planned_batches,
       round(100 * sum(planned_trim_mm) / nullif(sum(planned_material_mm), 0), 9) AS planned_trim_percent
FROM deckle.trim_by_day
GROUP BY 1;

COMMENT ON VIEW deckle.trim_by_month IS 'Deckle against manual planning for each month with a plan: over the same batches on both sides, weighted by material.';
COMMENT ON COLUMN deckle.trim_by_month.month IS 'The first day of the month of production.';
COMMENT ON COLUMN deckle.trim_by_month.batches IS 'Batches compared: those with a plan and a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_month.trim_percent IS 'Deckle''s trim on the compared batches. Null if there are none.';
COMMENT ON COLUMN deckle.trim_by_month.manual_trim_percent IS 'Manual trim on the same batches, with the same weights.';
COMMENT ON COLUMN deckle.trim_by_month.points_saved IS 'manual_trim_percent - trim_percent.';
COMMENT ON COLUMN deckle.trim_by_month.baseline_batches IS 'Compared batches whose figure is only a baseline.';
COMMENT ON COLUMN deckle.trim_by_month.material_mm IS 'Total width of the compared plans'' raw rolls, in mm.';
COMMENT ON COLUMN deckle.trim_by_month.saved_mm IS 'points_saved of material_mm.';
COMMENT ON COLUMN deckle.trim_by_month.weighed_batches IS 'Compared batches that describe their web. The kilograms cover only these.';
COMMENT ON COLUMN deckle.trim_by_month.trim_kg IS 'Weight of Deckle''s trim.';
COMMENT ON COLUMN deckle.trim_by_month.manual_trim_kg IS 'Weight of the trim at each batch''s manual percentage.';
COMMENT ON COLUMN deckle.trim_by_month.saved_kg IS 'manual_trim_kg - trim_kg.';
COMMENT ON COLUMN deckle.trim_by_month.planned_batches IS 'All batches with a plan, compared or not.';
COMMENT ON COLUMN deckle.trim_by_month.planned_trim_percent IS 'Deckle''s trim on all of those. Do not set it against manual_trim_percent.';

CREATE VIEW deckle.profit_by_month AS
SELECT date_trunc('month', date::timestamp)::date AS month, currency,
       CASE WHEN currency IS NULL THEN unit END AS unit,
       count(*) AS batches, sum(profit) AS profit, sum(manual_profit) AS manual_profit, sum(profit_gain) AS profit_gain
FROM deckle.trim_comparison
WHERE manual_profit IS NOT NULL
GROUP BY 1, 2, 3;

COMMENT ON VIEW deckle.profit_by_month IS 'Profit against manual planning for each month and currency, over the batches whose manual patterns are valid.';
COMMENT ON COLUMN deckle.profit_by_month.month IS 'The first day of the month of production.';
COMMENT ON COLUMN deckle.profit_by_month.currency IS 'The label of the money. Null for batches that give none.';
COMMENT ON COLUMN deckle.profit_by_month.unit IS 'Only without a currency: the unit of width. A batch without costs counts its profit in that, so units are kept apart too.';
COMMENT ON COLUMN deckle.profit_by_month.batches IS 'Batches compared.';
COMMENT ON COLUMN deckle.profit_by_month.profit IS 'Profit of Deckle''s plans.';
COMMENT ON COLUMN deckle.profit_by_month.manual_profit IS 'Profit of the manual plans for the same batches.';
COMMENT ON COLUMN deckle.profit_by_month.profit_gain IS 'profit - manual_profit.';
