-- +goose Up

-- Two rules keep the comparison with manual planning fair.
--
-- A remnant is no saving: what Deckle's plan keeps beyond the manual plan's own
-- remnants counts against it, as if it were trim.
--
-- Widths, kilograms and square metres are never added to each other. Batches
-- are added up within their unit of material. Where one figure must span
-- several units, each unit's percentage weighs as much as the width of its raw
-- rolls, the one size that every batch has.

CREATE OR REPLACE VIEW deckle.trim_comparison AS
SELECT r.batch_id, r.date, r.labels,
       round(r.trim_percent, 9) AS trim_percent,
       round(x.percent, 9) AS manual_trim_percent,
       CASE WHEN r.material > 0 THEN round(x.percent - r.trim_percent - x.kept_beyond, 9) END AS points_saved,
       m.profit AS manual_profit,
       r.profit - m.profit AS profit_gain,
       r.revision, r.profit, r.currency, r.unit,
       coalesce(m.source, 'baseline') AS manual_source,
       m.fault AS manual_fault,
       b.id AS baseline_id,
       r.rolls, m.rolls AS manual_rolls, r.changes, m.changes AS manual_changes,
       r.material_mm, r.trim_mm,
       trim_scale(round(r.material_mm * x.percent * 0.01, 6)) AS manual_trim_mm,
       r.material_kg, r.trim_kg,
       trim_scale(round(r.material_kg * x.percent * 0.01, 6)) AS manual_trim_kg,
       round(r.trim_percent + coalesce(r.remnant_percent, 0), 9) AS trim_with_remnants_percent,
       round(x.percent + coalesce(m.remnant_percent, 0), 9) AS manual_trim_with_remnants_percent,
       coalesce(r.material_unit, 'mm') AS material_unit,
       coalesce(r.material_amount, r.material_mm) AS material_amount
FROM deckle.revision r
LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
LEFT JOIN LATERAL (
    SELECT id, trim_percent FROM deckle.baseline
    WHERE period @> r.date AND labels <@ r.labels
    ORDER BY precedence LIMIT 1
) b ON m.revision_id IS NULL
CROSS JOIN LATERAL (
    SELECT coalesce(m.trim_percent, b.trim_percent) AS percent,
           greatest(r.remnant_percent - coalesce(m.remnant_percent, 0), 0) AS kept_beyond
) x
WHERE r.is_current AND r.status IN ('optimal', 'feasible') AND (m.revision_id IS NOT NULL OR b.id IS NOT NULL);

COMMENT ON COLUMN deckle.trim_comparison.trim_percent IS 'Trim of Deckle''s plan, in percent of its material. Remnants are not trim.';
COMMENT ON COLUMN deckle.trim_comparison.points_saved IS 'Manual trim less Deckle''s, with or without the remnants, whichever is less. Negative where Deckle trims more; null if its plan cuts nothing.';
COMMENT ON COLUMN deckle.trim_comparison.material_mm IS 'Total width of the raw rolls in Deckle''s plan, in mm.';
COMMENT ON COLUMN deckle.trim_comparison.trim_mm IS 'trim_percent of material_mm.';
COMMENT ON COLUMN deckle.trim_comparison.material_kg IS 'Weight of the raw rolls in Deckle''s plan. Null unless the batch gives every one a weight.';
COMMENT ON COLUMN deckle.trim_comparison.trim_kg IS 'Weight of Deckle''s trim. Null where material_kg is.';
COMMENT ON COLUMN deckle.trim_comparison.manual_trim_kg IS 'manual_trim_percent of material_kg.';
COMMENT ON COLUMN deckle.trim_comparison.trim_with_remnants_percent IS 'trim_percent if the remnants were thrown away.';
COMMENT ON COLUMN deckle.trim_comparison.manual_trim_with_remnants_percent IS 'The same for the manual plan. A bare percentage is taken to have no remnants.';
COMMENT ON COLUMN deckle.trim_comparison.material_unit IS 'How the batch measures material: mm (of width), kg or m2.';
COMMENT ON COLUMN deckle.trim_comparison.material_amount IS 'Material of Deckle''s plan: the batch''s weight in every average within its material_unit, on both sides.';

-- The plans are added up first, so that a baseline is looked up once for a
-- day's batches and not once for each.
CREATE VIEW deckle.trim_by_material AS
WITH plans AS (
    SELECT r.date, r.labels, coalesce(r.material_unit, 'mm') AS material_unit,
           m.revision_id IS NULL AS needs_baseline,
           m.trim_percent IS NOT NULL AS has_own,
           count(*) AS batches, count(r.material_kg) AS weighed,
           sum(x.material) AS material, sum(coalesce(r.trim_amount, r.trim_mm)) AS trim, sum(r.remnant_amount) AS remnant,
           sum(r.material_mm) AS material_mm, sum(r.trim_mm) AS trim_mm,
           sum(r.material_kg) AS material_kg, sum(r.trim_kg) AS trim_kg,
           sum(x.material * m.trim_percent) AS own,
           sum(r.material_mm * m.trim_percent) AS own_mm,
           sum(r.material_kg * m.trim_percent) AS own_kg,
           sum(x.material * x.kept_beyond) AS kept_beyond,
           sum(r.material_mm * x.kept_beyond) AS kept_beyond_mm,
           sum(r.material_kg * x.kept_beyond) AS kept_beyond_kg
    FROM deckle.revision r
    LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
    CROSS JOIN LATERAL (
        SELECT coalesce(r.material_amount, r.material_mm) AS material,
               CASE WHEN r.remnant_percent > 0 THEN greatest(r.remnant_percent - coalesce(m.remnant_percent, 0), 0) END AS kept_beyond
    ) x
    WHERE r.is_current AND r.status IN ('optimal', 'feasible')
    GROUP BY 1, 2, 3, 4, 5
)
SELECT p.date, p.labels, p.material_unit,
       coalesce(sum(batches) FILTER (WHERE compared), 0)::bigint AS batches,
       coalesce(sum(batches) FILTER (WHERE b.trim_percent IS NOT NULL), 0)::bigint AS baseline_batches,
       sum(material) FILTER (WHERE compared) AS material_amount,
       sum(p.trim) FILTER (WHERE compared) AS trim_amount,
       sum(coalesce(remnant, 0)) FILTER (WHERE compared) AS remnant_amount,
       trim_scale(round(sum(manual) * 0.01, 6)) AS manual_trim_amount,
       trim_scale(round(sum(manual - coalesce(kept_beyond, 0)) * 0.01, 6) - sum(p.trim) FILTER (WHERE compared)) AS saved_amount,
       sum(material_mm) FILTER (WHERE compared) AS material_mm,
       sum(trim_mm) FILTER (WHERE compared) AS trim_mm,
       trim_scale(round(sum(manual_mm) * 0.01, 6)) AS manual_trim_mm,
       trim_scale(round(sum(manual_mm - coalesce(kept_beyond_mm, 0)) * 0.01, 6) - sum(trim_mm) FILTER (WHERE compared)) AS saved_mm,
       coalesce(sum(weighed) FILTER (WHERE compared), 0)::bigint AS weighed_batches,
       sum(trim_kg) FILTER (WHERE compared) AS trim_kg,
       trim_scale(round(sum(manual_kg) * 0.01, 6)) AS manual_trim_kg,
       trim_scale(round(sum(manual_kg - coalesce(kept_beyond_kg, 0)) * 0.01, 6) - sum(trim_kg) FILTER (WHERE compared)) AS saved_kg,
       sum(batches)::bigint AS planned_batches,
       sum(material) AS planned_material_amount,
       sum(p.trim) AS planned_trim_amount,
       sum(coalesce(remnant, 0)) AS planned_remnant_amount,
       sum(material_mm) AS planned_material_mm,
       sum(trim_mm) AS planned_trim_mm
FROM plans p
LEFT JOIN LATERAL (
    SELECT trim_percent FROM deckle.baseline
    WHERE p.needs_baseline AND period @> p.date AND labels <@ p.labels
    ORDER BY precedence LIMIT 1
) b ON true
CROSS JOIN LATERAL (
    SELECT p.has_own OR b.trim_percent IS NOT NULL AS compared,
           coalesce(own, material * b.trim_percent) AS manual,
           coalesce(own_mm, material_mm * b.trim_percent) AS manual_mm,
           coalesce(own_kg, material_kg * b.trim_percent) AS manual_kg
) c
GROUP BY p.date, p.labels, p.material_unit;

COMMENT ON VIEW deckle.trim_by_material IS 'Totals for each day, set of labels and unit of material, to add up within that unit. All but the planned_ columns cover only batches with a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_material.date IS 'The production day.';
COMMENT ON COLUMN deckle.trim_by_material.labels IS 'The batches'' labels.';
COMMENT ON COLUMN deckle.trim_by_material.material_unit IS 'The unit of the _amount columns: mm (of width), kg or m2.';
COMMENT ON COLUMN deckle.trim_by_material.batches IS 'Batches compared: those with a plan and a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_material.baseline_batches IS 'Compared batches whose figure is only a baseline.';
COMMENT ON COLUMN deckle.trim_by_material.material_amount IS 'Material of the raw rolls in Deckle''s plans.';
COMMENT ON COLUMN deckle.trim_by_material.trim_amount IS 'The part that is neither delivered nor a remnant.';
COMMENT ON COLUMN deckle.trim_by_material.remnant_amount IS 'The part that is kept as remnants.';
COMMENT ON COLUMN deckle.trim_by_material.manual_trim_amount IS 'Trim of the same material at each batch''s manual percentage.';
COMMENT ON COLUMN deckle.trim_by_material.saved_amount IS 'Each batch''s points_saved of its material. A remnant is no saving.';
COMMENT ON COLUMN deckle.trim_by_material.material_mm IS 'Total width of the raw rolls in Deckle''s plans, in mm.';
COMMENT ON COLUMN deckle.trim_by_material.trim_mm IS 'Each batch''s trim_percent of that width.';
COMMENT ON COLUMN deckle.trim_by_material.manual_trim_mm IS 'Each batch''s manual percentage of that width.';
COMMENT ON COLUMN deckle.trim_by_material.saved_mm IS 'Each batch''s points_saved of that width.';
COMMENT ON COLUMN deckle.trim_by_material.weighed_batches IS 'Compared batches whose weight is known. The kilograms cover only these.';
COMMENT ON COLUMN deckle.trim_by_material.trim_kg IS 'Weight of Deckle''s trim.';
COMMENT ON COLUMN deckle.trim_by_material.manual_trim_kg IS 'Weight of the trim at each batch''s manual percentage.';
COMMENT ON COLUMN deckle.trim_by_material.saved_kg IS 'Each batch''s points_saved of its weight.';
COMMENT ON COLUMN deckle.trim_by_material.planned_batches IS 'All batches with a plan, compared or not.';
COMMENT ON COLUMN deckle.trim_by_material.planned_material_amount IS 'Material of all plans.';
COMMENT ON COLUMN deckle.trim_by_material.planned_trim_amount IS 'Trim of all plans.';
COMMENT ON COLUMN deckle.trim_by_material.planned_remnant_amount IS 'Remnants of all plans.';
COMMENT ON COLUMN deckle.trim_by_material.planned_material_mm IS 'Total width of the raw rolls in all plans, in mm.';
COMMENT ON COLUMN deckle.trim_by_material.planned_trim_mm IS 'Each plan''s trim_percent of that width.';

CREATE OR REPLACE VIEW deckle.trim_by_day AS
SELECT date, labels, sum(batches)::bigint AS batches, sum(baseline_batches)::bigint AS baseline_batches,
       sum(material_mm) AS material_mm, sum(trim_mm) AS trim_mm, sum(manual_trim_mm) AS manual_trim_mm,
       sum(weighed_batches)::bigint AS weighed_batches, sum(trim_kg) AS trim_kg, sum(manual_trim_kg) AS manual_trim_kg,
       sum(planned_batches)::bigint AS planned_batches,
       sum(planned_material_mm) AS planned_material_mm, sum(planned_trim_mm) AS planned_trim_mm,
       sum(saved_mm) AS saved_mm, sum(saved_kg) AS saved_kg
FROM deckle.trim_by_material
GROUP BY date, labels;

COMMENT ON VIEW deckle.trim_by_day IS 'deckle.trim_by_material over all units, with each batch weighing as much as the width of its raw rolls. All but the planned_ columns cover only batches with a manual trim figure.';
COMMENT ON COLUMN deckle.trim_by_day.trim_mm IS 'Each batch''s trim_percent of its material_mm.';
COMMENT ON COLUMN deckle.trim_by_day.weighed_batches IS 'Compared batches whose weight is known. The kilograms cover only these.';
COMMENT ON COLUMN deckle.trim_by_day.saved_mm IS 'Each batch''s points_saved of its material_mm. A remnant is no saving.';
COMMENT ON COLUMN deckle.trim_by_day.saved_kg IS 'Each batch''s points_saved of its weight.';

CREATE OR REPLACE VIEW deckle.trim_by_month AS
WITH units AS (
    SELECT date_trunc('month', date::timestamp)::date AS month,
           sum(batches) AS batches, sum(baseline_batches) AS baseline_batches, sum(planned_batches) AS planned_batches,
           sum(material_mm) AS material_mm, sum(planned_material_mm) AS planned_material_mm,
           -- The weight of one kilogram, square metre or millimetre of this unit among the others.
           sum(material_mm) / nullif(sum(material_amount), 0) AS weight,
           sum(planned_material_mm) / nullif(sum(planned_material_amount), 0) AS planned_weight,
           sum(trim_amount) AS trim, sum(remnant_amount) AS remnant, sum(manual_trim_amount) AS manual, sum(saved_amount) AS saved,
           sum(planned_trim_amount) AS planned_trim, sum(planned_remnant_amount) AS planned_remnant,
           sum(weighed_batches) AS weighed_batches,
           sum(trim_kg) AS trim_kg, sum(manual_trim_kg) AS manual_trim_kg, sum(saved_kg) AS saved_kg,
           sum(saved_amount) FILTER (WHERE material_unit = 'm2') AS saved_m2
    FROM deckle.trim_by_material
    GROUP BY 1, material_unit
)
SELECT month,
       sum(batches)::bigint AS batches,
       round(100 * sum(weight * trim) / nullif(sum(material_mm), 0), 9) AS trim_percent,
       round(100 * sum(weight * manual) / nullif(sum(material_mm), 0), 9) AS manual_trim_percent,
       round(100 * sum(weight * saved) / nullif(sum(material_mm), 0), 9) AS points_saved,
       sum(baseline_batches)::bigint AS baseline_batches,
       sum(material_mm) AS material_mm,
       trim_scale(round(sum(coalesce(weight, 0) * saved), 9)) AS saved_mm,
       sum(weighed_batches)::bigint AS weighed_batches,
       sum(trim_kg) AS trim_kg,
       sum(manual_trim_kg) AS manual_trim_kg,
       sum(saved_kg) AS saved_kg,
       sum(planned_batches)::bigint AS planned_batches,
       round(100 * sum(planned_weight * planned_trim) / nullif(sum(planned_material_mm), 0), 9) AS planned_trim_percent,
       round(100 * sum(weight * (trim + remnant)) / nullif(sum(material_mm), 0), 9) AS trim_with_remnants_percent,
       round(100 * sum(planned_weight * (planned_trim + planned_remnant)) / nullif(sum(planned_material_mm), 0), 9)
           AS planned_trim_with_remnants_percent,
       sum(saved_m2) AS saved_m2
FROM units
GROUP BY 1;

COMMENT ON VIEW deckle.trim_by_month IS 'Deckle against manual planning for each month with a plan, over the same batches on both sides. Batches weigh by their material within its unit, and the units by the width of their raw rolls.';
COMMENT ON COLUMN deckle.trim_by_month.points_saved IS 'manual_trim_percent - trim_percent, less the remnants that Deckle keeps beyond the manual plans''.';
COMMENT ON COLUMN deckle.trim_by_month.weighed_batches IS 'Compared batches whose weight is known. The kilograms cover only these.';
COMMENT ON COLUMN deckle.trim_by_month.saved_kg IS 'Each batch''s points_saved of its weight.';
COMMENT ON COLUMN deckle.trim_by_month.trim_with_remnants_percent IS 'trim_percent if the remnants were thrown away.';
COMMENT ON COLUMN deckle.trim_by_month.planned_trim_with_remnants_percent IS 'planned_trim_percent if the remnants were thrown away.';
COMMENT ON COLUMN deckle.trim_by_month.saved_m2 IS 'The saving on the batches that measure material in square metres.';

-- Without a currency, a cost may be an amount of material, so its units stay apart.
CREATE OR REPLACE VIEW deckle.profit_by_month AS
SELECT date_trunc('month', date::timestamp)::date AS month, currency,
       CASE WHEN currency IS NULL THEN coalesce(nullif(material_unit, 'mm'), unit) END AS unit,
       count(*) AS batches, sum(profit) AS profit, sum(manual_profit) AS manual_profit, sum(profit_gain) AS profit_gain
FROM deckle.trim_comparison
WHERE manual_profit IS NOT NULL
GROUP BY 1, 2, 3;

COMMENT ON COLUMN deckle.profit_by_month.unit IS 'Only without a currency: the unit of width, or kg or m2. A batch without costs counts its profit in that, so units are kept apart too.';
