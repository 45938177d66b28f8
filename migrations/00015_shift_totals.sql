-- +goose Up

-- Trim as cut, savings in money, and two more rules of a fair comparison.
--
-- What is not delivered is no saving: a plan's short_points come off its lead
-- over the manual figure. They can use the lead up, but make no loss.
--
-- A shift counts once: where one batch continues another, the totals take the
-- one that was published last, as its plan covers the whole shift.

ALTER TABLE deckle.revision
    ADD short_points numeric, -- against a plan that fills every order; null if not assessed
    ADD stock_priced boolean, -- null in older rows, where a cost equal to the material is no price
    ADD shift_key    bytea;   -- the batch_key of the shift's first batch; null while a batch has its shift to itself

ALTER TABLE deckle.revision_manual ADD short_points numeric; -- against the manual patterns

CREATE INDEX revision_by_shift ON deckle.revision (shift_key) WHERE shift_key IS NOT NULL;

-- Of the older plans, those that deliver less than half of an order save nothing.
-- Judging a smaller shortfall takes the batch: deckle history reprice does that.
UPDATE deckle.revision r SET short_points = 100
WHERE shortfall_cost IS NOT NULL
  AND EXISTS (SELECT FROM deckle.revision_order o WHERE o.revision_id = r.id AND 2 * o.amount < o.min);

-- An older acceptance has a time but no name. Its message was never on the queue.
UPDATE deckle.revision r SET accepted_by = ''
WHERE highs_version IS NULL AND accepted_by IS NULL AND profit IS NOT NULL
  AND EXISTS (SELECT FROM deckle.message m WHERE m.batch_key = r.batch_key AND m.revision = r.revision AND m.sequence = 0);

-- Otherwise the planner takes most rows to have a shift, until many have changed.
ANALYZE deckle.revision (short_points, stock_priced, shift_key);
ANALYZE deckle.revision_manual (short_points);

-- Whether one revision takes over from another of its shift. Batches that only go on from the
-- same one must be of one day, as a plan's file may have the same id daily.
--
-- later.shift_key is earlier's batch_key or its shift_key. A view that is read batch by batch asks
-- about each in a NOT EXISTS of its own, which an index serves. Neither may say "shift_key IS NOT
-- NULL", or with old statistics Postgres expects one such row and compares every batch with every
-- one. A view that is read whole asks NOT IN deckle.continuations, which is hashed once.
CREATE FUNCTION deckle.takes_over(later deckle.revision, earlier deckle.revision) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN later.is_current AND earlier.is_current AND earlier.profit IS NOT NULL AND earlier.published_at < later.published_at
   AND (earlier.batch_key = later.shift_key OR earlier.date = later.date OR earlier.batch_id = later.labels ->> 'continues');

CREATE VIEW deckle.continuations AS
SELECT earlier.batch_id, later.batch_id AS continued_by, earlier.date, earlier.labels, earlier.batch_key
FROM deckle.revision later
JOIN deckle.revision earlier ON earlier.batch_key = later.shift_key OR earlier.shift_key = later.shift_key
WHERE later.shift_key IS NOT NULL AND deckle.takes_over(later, earlier);

COMMENT ON VIEW deckle.continuations IS 'One row for each batch with a plan and each later one that takes over its shift. The views of totals leave the earlier batch out.';
COMMENT ON COLUMN deckle.continuations.batch_id IS 'The earlier batch.';
COMMENT ON COLUMN deckle.continuations.continued_by IS 'The later batch, whose plan covers the whole shift.';
COMMENT ON COLUMN deckle.continuations.date IS 'The production day of the earlier batch.';
COMMENT ON COLUMN deckle.continuations.labels IS 'The labels of the earlier batch.';
COMMENT ON COLUMN deckle.continuations.batch_key IS 'The SHA-256 of batch_id in UTF-8.';

-- A name is stored in UTF-8. Another encoding may lack its letters, and must not fail the view for that.
CREATE FUNCTION deckle.name_as_text(stored bytea) RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(CASE WHEN getdatabaseencoding() IN ('UTF8', 'SQL_ASCII') THEN convert_from(stored, 'UTF8') ELSE encode(stored, 'escape') END, '');

CREATE OR REPLACE VIEW deckle.results AS
SELECT batch_id, revision, date, labels, status, reason, method,
       profit, bound, gap, nodes, seconds, rolls, changes, trim, trim_percent, solved_at,
       unit, currency, revenue, stock_cost, changeover_cost, disposal_cost, relaxed_profit,
       material, material_kg, trim_kg, knife_moves,
       published_at, queue_wait_seconds, attempts, deckle_version, highs_version,
       machine_cost, shortfall_cost, remnant_value,
       CASE WHEN material IS NOT NULL THEN coalesce(material_unit, 'mm') END AS material_unit,
       coalesce(material_amount, material_mm) AS material_amount,
       coalesce(trim_amount, trim_mm) AS trim_amount,
       remnant_amount, remnant_kg,
       trim_percent + coalesce(remnant_percent, 0) AS trim_with_remnants_percent,
       deckle.name_as_text(accepted_by) AS accepted_by,
       CASE WHEN accepted_by IS NOT NULL THEN solved_at END AS accepted_at
FROM deckle.revision
WHERE is_current;

COMMENT ON VIEW deckle.results IS 'One row for each batch: the result of its current revision, the one published last. For totals, leave out the batches in deckle.continuations.';
COMMENT ON COLUMN deckle.results.accepted_by IS 'Who put the plan in force at the desk. Null for a plan from the queue, and where no name was kept.';
COMMENT ON COLUMN deckle.results.accepted_at IS 'When the plan was put in force at the desk. Null for a plan from the queue.';

CREATE OR REPLACE VIEW deckle.revisions AS
SELECT batch_id, revision, is_current, date, labels, status, reason, method, profit, currency, bound, gap,
       nodes, seconds, rolls, changes, trim, unit, trim_percent, published_at, queue_wait_seconds, solved_at,
       withdrawn,
       deckle.name_as_text(accepted_by) AS accepted_by,
       CASE WHEN accepted_by IS NOT NULL THEN solved_at END AS accepted_at
FROM deckle.revision;

CREATE OR REPLACE VIEW deckle.plans AS
SELECT r.batch_id, r.revision, r.is_current, r.date, r.status, d.batch, d.plan,
       coalesce(own.manual, shift.manual) AS imported_manual, coalesce(own.unit, shift.unit) AS imported_unit, r.batch_key
FROM deckle.revision r
JOIN deckle.revision_document d ON d.revision_id = r.id
LEFT JOIN deckle.manual_import own ON own.batch_key = r.batch_key
LEFT JOIN deckle.manual_import shift ON shift.batch_key = r.shift_key
WHERE r.status <> 'withdrawn' AND EXISTS (SELECT FROM deckle.revision WHERE batch_key = r.batch_key AND is_current);

COMMENT ON COLUMN deckle.plans.imported_manual IS 'The manual figure imported for the batch, or else for the first batch of its shift, as it was read. Null if there is none.';

CREATE OR REPLACE VIEW deckle.order_fulfilment AS
SELECT r.batch_id, r.revision, r.date, r.labels, r.status, o.order_id, o.width, r.unit,
       o.min, o.max, coalesce(o.quantity, 0) AS quantity, coalesce(o.surplus, 0) AS surplus,
       ceil(greatest(o.min - x.amount, 0))::bigint AS shortfall,
       coalesce(o.quantity_kg, o.roll_kg * coalesce(o.quantity, 0)) AS quantity_kg,
       o.price * x.amount - o.discount * greatest(x.amount - o.min, 0) AS revenue, r.currency,
       o.due, o.finish, o.late_minutes,
       o.customer, o.order_group, o.length_m, coalesce(o.measure, 'rolls') AS measure, x.amount,
       greatest(o.min - x.amount, 0) AS shortfall_amount,
       coalesce(o.least_amount, o.min) AS least_amount,
       CASE WHEN o.quantity IS NOT NULL THEN o.shortfall_cost * greatest(o.min - x.amount, 0) END AS shortfall_cost
FROM deckle.revision r
JOIN deckle.revision_order o ON o.revision_id = r.id
CROSS JOIN LATERAL (SELECT coalesce(o.amount, o.quantity, 0) AS amount) x
WHERE r.is_current
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.batch_key AND deckle.takes_over(later, r))
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.shift_key AND deckle.takes_over(later, r));

COMMENT ON VIEW deckle.order_fulfilment IS 'One row for each order of each batch''s current revision, with or without a plan, unless another batch continues it.';

-- It reads the orders only of the plans that may end short.
CREATE VIEW deckle.short_orders AS
SELECT r.batch_id, r.date, r.labels, o.order_id, o.customer, coalesce(o.measure, 'rolls') AS measure,
       o.min, o.min - o.amount AS shortfall_amount, r.short_points IS NOT NULL AS assessed
FROM deckle.revision r
JOIN deckle.revision_order o ON o.revision_id = r.id
WHERE r.is_current AND r.shortfall_cost IS NOT NULL AND o.amount < o.min
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.batch_key AND deckle.takes_over(later, r))
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.shift_key AND deckle.takes_over(later, r));

COMMENT ON VIEW deckle.short_orders IS 'One row for each order that a plan leaves short.';
COMMENT ON COLUMN deckle.short_orders.shortfall_amount IS 'What is missing from min, in measure.';
COMMENT ON COLUMN deckle.short_orders.assessed IS 'Whether the plan''s saving takes account of it. False for a plan of an earlier release, until deckle history reprice.';

-- The slitters of different saved machines may have the same ids, so the label goes first.
CREATE FUNCTION deckle.machine_name(labels jsonb, machine text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(nullif(nullif(labels ->> 'machine', ''), machine) || ', ' || machine, machine, labels ->> 'machine');

CREATE OR REPLACE VIEW deckle.trim_by_machine AS
SELECT r.batch_id, r.date, r.labels, p.machine, p.rolls, coalesce(r.material_unit, 'mm') AS material_unit,
       x.material AS material_amount, x.trim AS trim_amount, p.remnant AS remnant_amount,
       round(100 * x.trim / nullif(x.material, 0), 9) AS trim_percent,
       round(100 * (x.trim + p.remnant) / nullif(x.material, 0), 9) AS trim_with_remnants_percent,
       coalesce(p.material_kg, r.material_kg) AS material_kg, coalesce(p.trim_kg, r.trim_kg) AS trim_kg,
       deckle.machine_name(r.labels, p.machine) AS machine_name
FROM deckle.revision r
JOIN (
    SELECT revision_id, machine, sum(rolls)::bigint AS rolls, sum(material_amount) AS material, sum(trim_amount) AS trim,
           coalesce(sum(remnant_amount), 0) AS remnant, sum(material_kg) AS material_kg, sum(trim_kg) AS trim_kg
    FROM deckle.revision_pattern GROUP BY 1, 2
) p ON p.revision_id = r.id
CROSS JOIN LATERAL (SELECT coalesce(p.material, r.material_mm) AS material, coalesce(p.trim, r.trim_mm) AS trim) x
WHERE r.is_current
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.batch_key AND deckle.takes_over(later, r))
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.shift_key AND deckle.takes_over(later, r));

COMMENT ON VIEW deckle.trim_by_machine IS 'One row for each machine that cuts a part of a plan in deckle.results, unless another batch continues it.';
COMMENT ON COLUMN deckle.trim_by_machine.machine_name IS 'The batch''s label "machine", then machine, or whichever of them there is.';

-- A batch's entries are its own and those of the batches that it continues, directly or through
-- others. One that was not measured in the plan's unit of material, such as a mark of an earlier
-- release, gets the plan's material for each millimetre of its width.
CREATE VIEW deckle.trim_as_cut AS
WITH RECURSIVE continued AS (
    SELECT batch_id, batch_key, continued_by FROM deckle.continuations
    UNION
    SELECT c.batch_id, c.batch_key, continued.continued_by
    FROM continued JOIN deckle.continuations c ON c.continued_by = continued.batch_id
)
SELECT c.batch_id, c.date, c.labels, c.machine, deckle.machine_name(c.labels, c.machine) AS machine_name, c.material_unit,
       coalesce(p.rolls, 0)::bigint AS planned_rolls, c.rolls::bigint,
       round(100 * x.trim / nullif(x.material, 0), 9) AS planned_trim_percent,
       round(100 * c.trim / nullif(c.material, 0), 9) AS trim_percent,
       round(100 * (c.trim + c.remnant) / nullif(c.material, 0), 9) AS trim_with_remnants_percent,
       x.material AS planned_material_amount, x.trim AS planned_trim_amount,
       trim_scale(round(c.material, 9)) AS material_amount, trim_scale(round(c.trim, 9)) AS trim_amount,
       trim_scale(round(c.remnant, 9)) AS remnant_amount,
       trim_scale(coalesce(p.width * c.plan_mm / nullif(c.plan_width, 0), 0)) AS planned_material_mm, trim_scale(c.mm) AS material_mm,
       c.first_cut_at, c.last_cut_at
FROM (
    SELECT r.id, r.batch_id, r.date, r.labels, e.machine, coalesce(r.material_unit, 'mm') AS material_unit,
           r.material AS plan_width, r.material_mm AS plan_mm, r.trim_mm AS plan_trim_mm,
           sum(e.rolls) AS rolls, sum(w.mm * e.stock_width) AS mm,
           sum(CASE WHEN w.measured THEN e.material_amount ELSE w.mm * e.stock_width * w.per_mm END) AS material,
           sum(CASE WHEN w.measured THEN e.trim_amount ELSE w.mm * e.trim * w.per_mm END) AS trim,
           coalesce(sum(CASE WHEN w.measured THEN e.remnant_amount ELSE w.mm * e.remnant * w.per_mm END), 0) AS remnant,
           min(e.cut_at) AS first_cut_at, max(e.cut_at) AS last_cut_at
    FROM (
        SELECT *, batch_key AS recorded_under FROM deckle.revision
        UNION ALL
        SELECT later.*, c.batch_key FROM deckle.revision later JOIN continued c ON c.continued_by = later.batch_id
        WHERE later.shift_key IS NOT NULL
    ) r
    JOIN deckle.cut e ON e.batch_key = r.recorded_under
    CROSS JOIN LATERAL (
        SELECT e.material_unit = coalesce(r.material_unit, 'mm') AND e.material_amount IS NOT NULL AS measured,
               e.rolls * CASE e.unit WHEN 'cm' THEN 10 WHEN 'm' THEN 1000 WHEN 'in' THEN 25.4 ELSE 1 END AS mm,
               coalesce(r.material_amount / nullif(r.material_mm, 0), 1) AS per_mm
    ) w
    WHERE r.is_current AND r.profit IS NOT NULL AND r.batch_key NOT IN (SELECT batch_key FROM continued)
    GROUP BY r.id, r.batch_id, r.date, r.labels, e.machine, r.material_unit, r.material, r.material_mm, r.trim_mm
    HAVING sum(e.rolls) > 0
) c
CROSS JOIN LATERAL (
    SELECT sum(rolls) AS rolls, sum(rolls * stock_width) AS width, sum(material_amount) AS material, sum(trim_amount) AS trim
    FROM deckle.revision_pattern WHERE revision_id = c.id AND machine IS NOT DISTINCT FROM c.machine
) p
CROSS JOIN LATERAL (
    SELECT CASE WHEN p.rolls > 0 THEN coalesce(p.material, c.plan_mm) ELSE 0 END AS material,
           CASE WHEN p.rolls > 0 THEN coalesce(p.trim, c.plan_trim_mm) ELSE 0 END AS trim
) x;

COMMENT ON VIEW deckle.trim_as_cut IS 'One row for each machine that has recorded raw rolls of a plan in deckle.results: what it has cut, beside its part of that plan.';
COMMENT ON COLUMN deckle.trim_as_cut.planned_rolls IS 'Raw rolls of the plan on this machine, cut or not.';
COMMENT ON COLUMN deckle.trim_as_cut.rolls IS 'Raw rolls recorded as cut, less the corrections.';
COMMENT ON COLUMN deckle.trim_as_cut.planned_trim_percent IS 'Trim as planned: 100 x planned_trim_amount / planned_material_amount.';
COMMENT ON COLUMN deckle.trim_as_cut.trim_percent IS 'Trim as cut: 100 x trim_amount / material_amount.';
COMMENT ON COLUMN deckle.trim_as_cut.planned_material_amount IS 'Material of the planned rolls.';
COMMENT ON COLUMN deckle.trim_as_cut.planned_trim_amount IS 'Trim of the planned rolls.';
COMMENT ON COLUMN deckle.trim_as_cut.material_amount IS 'Material of the rolls cut.';
COMMENT ON COLUMN deckle.trim_as_cut.planned_material_mm IS 'Total width of the planned rolls, in mm.';
COMMENT ON COLUMN deckle.trim_as_cut.material_mm IS 'Total width of the rolls cut, in mm.';
COMMENT ON COLUMN deckle.trim_as_cut.first_cut_at IS 'When the first entry was recorded.';
COMMENT ON COLUMN deckle.trim_as_cut.last_cut_at IS 'When the last entry was recorded.';

CREATE OR REPLACE VIEW deckle.trim_comparison AS
SELECT r.batch_id, r.date, r.labels,
       round(r.trim_percent, 9) AS trim_percent,
       round(x.percent, 9) AS manual_trim_percent,
       CASE WHEN r.material > 0 THEN round(y.lead - z.short, 9) END AS points_saved,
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
       coalesce(r.material_amount, r.material_mm) AS material_amount,
       round(z.short, 9) AS points_short,
       CASE WHEN x.priced THEN trim_scale(round(r.stock_cost * (y.lead - z.short) * 0.01, 6)) END AS saved_money
FROM deckle.revision r
LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
LEFT JOIN LATERAL (
    SELECT id, trim_percent FROM deckle.baseline
    WHERE period @> r.date AND labels <@ r.labels
    ORDER BY precedence LIMIT 1
) b ON m.revision_id IS NULL
CROSS JOIN LATERAL (
    SELECT coalesce(m.trim_percent, b.trim_percent) AS percent,
           greatest(r.remnant_percent - coalesce(m.remnant_percent, 0), 0) AS kept_beyond,
           coalesce(r.stock_priced, r.stock_cost > 0 AND r.stock_cost NOT IN (r.material, coalesce(r.material_amount, 0))) AS priced
) x
CROSS JOIN LATERAL (SELECT x.percent - r.trim_percent - x.kept_beyond AS lead) y
CROSS JOIN LATERAL (SELECT least(coalesce(m.short_points, r.short_points, 0), greatest(y.lead, 0)) AS short) z
WHERE r.is_current AND r.status IN ('optimal', 'feasible') AND (m.revision_id IS NOT NULL OR b.id IS NOT NULL)
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.batch_key AND deckle.takes_over(later, r))
  AND NOT EXISTS (SELECT FROM deckle.revision later WHERE later.shift_key = r.shift_key AND deckle.takes_over(later, r));

COMMENT ON VIEW deckle.trim_comparison IS 'One row for each batch whose current revision has a plan and a manual figure, unless another batch continues it.';
COMMENT ON COLUMN deckle.trim_comparison.points_saved IS 'Manual trim less Deckle''s, with or without the remnants, whichever is less, and less points_short. Negative where Deckle trims more; null if its plan cuts nothing.';
COMMENT ON COLUMN deckle.trim_comparison.points_short IS 'The part of Deckle''s lead that is no saving, because its plan delivers less than the planner''s.';
COMMENT ON COLUMN deckle.trim_comparison.saved_money IS 'points_saved of what the raw rolls cost, in currency. Null unless each has a price.';

-- All totals are sums of this view. The plans are added up first, so that a baseline is looked
-- up once for a day's batches and not once for each. A plan that ends short stays by itself,
-- or with its like, as what comes off its saving depends on its own lead.
CREATE VIEW deckle.trim_by_currency AS
WITH plans AS (
    SELECT r.date, r.labels, coalesce(r.material_unit, 'mm') AS material_unit, r.currency,
           m.revision_id IS NULL AS needs_baseline,
           m.trim_percent IS NOT NULL AS has_own,
           nullif(x.short_points, 0) AS short_points,
           CASE WHEN x.short_points > 0 THEN coalesce(m.trim_percent, 0) - r.trim_percent - coalesce(x.kept_beyond, 0) END
               AS lead_less_baseline,
           count(*) AS batches, count(r.material_kg) AS weighed, count(x.cost) AS priced,
           sum(x.material) AS material, sum(coalesce(r.trim_amount, r.trim_mm)) AS trim, sum(r.remnant_amount) AS remnant,
           sum(r.material_mm) AS material_mm, sum(r.trim_mm) AS trim_mm,
           sum(r.material_kg) AS material_kg, sum(r.trim_kg) AS trim_kg,
           sum(x.cost) AS cost,
           sum(x.cost * (coalesce(m.trim_percent, 0) - r.trim_percent - coalesce(x.kept_beyond, 0))) AS cost_lead_less_baseline,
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
               CASE WHEN r.remnant_percent > 0 THEN greatest(r.remnant_percent - coalesce(m.remnant_percent, 0), 0) END AS kept_beyond,
               coalesce(m.short_points, r.short_points) AS short_points,
               CASE WHEN coalesce(r.stock_priced, r.stock_cost > 0 AND r.stock_cost NOT IN (r.material, coalesce(r.material_amount, 0)))
                    THEN r.stock_cost END AS cost
    ) x
    WHERE r.is_current AND r.status IN ('optimal', 'feasible')
      AND r.batch_key NOT IN (SELECT batch_key FROM deckle.continuations)
    GROUP BY 1, 2, 3, 4, 5, 6, 7, 8
)
SELECT p.date, p.labels, p.material_unit, p.currency,
       coalesce(sum(batches) FILTER (WHERE compared), 0)::bigint AS batches,
       coalesce(sum(batches) FILTER (WHERE b.trim_percent IS NOT NULL), 0)::bigint AS baseline_batches,
       sum(material) FILTER (WHERE compared) AS material_amount,
       sum(p.trim) FILTER (WHERE compared) AS trim_amount,
       sum(coalesce(remnant, 0)) FILTER (WHERE compared) AS remnant_amount,
       trim_scale(sum(manual) * 0.01) AS manual_trim_amount,
       trim_scale(sum(material * short) FILTER (WHERE compared) * 0.01) AS short_amount,
       trim_scale(sum((manual - coalesce(kept_beyond, 0) - material * short) * 0.01 - p.trim)) AS saved_amount,
       sum(material_mm) FILTER (WHERE compared) AS material_mm,
       sum(trim_mm) FILTER (WHERE compared) AS trim_mm,
       trim_scale(sum(manual_mm) * 0.01) AS manual_trim_mm,
       trim_scale(sum((manual_mm - coalesce(kept_beyond_mm, 0) - material_mm * short) * 0.01 - trim_mm)) AS saved_mm,
       coalesce(sum(weighed) FILTER (WHERE compared), 0)::bigint AS weighed_batches,
       sum(trim_kg) FILTER (WHERE compared) AS trim_kg,
       trim_scale(sum(manual_kg) * 0.01) AS manual_trim_kg,
       trim_scale(sum(material_kg * short) FILTER (WHERE compared) * 0.01) AS short_kg,
       trim_scale(sum((manual_kg - coalesce(kept_beyond_kg, 0) - material_kg * short) * 0.01 - trim_kg)) AS saved_kg,
       coalesce(sum(priced) FILTER (WHERE compared), 0)::bigint AS priced_batches,
       sum(cost) FILTER (WHERE compared) AS stock_cost,
       trim_scale(round(sum(cost_lead_less_baseline + cost * (coalesce(b.trim_percent, 0) - short)) FILTER (WHERE compared) * 0.01, 6))
           AS saved_money,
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
           coalesce(own_kg, material_kg * b.trim_percent) AS manual_kg,
           least(coalesce(short_points, 0), greatest(lead_less_baseline + coalesce(b.trim_percent, 0), 0)) AS short
) c
GROUP BY p.date, p.labels, p.material_unit, p.currency;

COMMENT ON VIEW deckle.trim_by_currency IS 'deckle.trim_by_material for each currency, unrounded, with the saving in money. Add amounts within a unit, and money within a currency.';
COMMENT ON COLUMN deckle.trim_by_currency.currency IS 'The label of the batches'' money. Null for those that give none.';
COMMENT ON COLUMN deckle.trim_by_currency.short_amount IS 'Each batch''s points_short of its material.';
COMMENT ON COLUMN deckle.trim_by_currency.short_kg IS 'Each batch''s points_short of its weight.';
COMMENT ON COLUMN deckle.trim_by_currency.priced_batches IS 'Compared batches whose raw rolls have a price. The money covers only these.';
COMMENT ON COLUMN deckle.trim_by_currency.stock_cost IS 'Cost of their raw rolls.';
COMMENT ON COLUMN deckle.trim_by_currency.saved_money IS 'Each batch''s points_saved of that cost.';

-- A saving is rounded with its trim put back, which keeps each figure as earlier releases gave it.
CREATE OR REPLACE VIEW deckle.trim_by_material AS
SELECT date, labels, material_unit, sum(batches)::bigint AS batches, sum(baseline_batches)::bigint AS baseline_batches,
       sum(material_amount) AS material_amount, sum(trim_amount) AS trim_amount, sum(remnant_amount) AS remnant_amount,
       trim_scale(round(sum(manual_trim_amount), 6)) AS manual_trim_amount,
       trim_scale(round(sum(saved_amount + trim_amount), 6) - sum(trim_amount)) AS saved_amount,
       sum(material_mm) AS material_mm, sum(trim_mm) AS trim_mm,
       trim_scale(round(sum(manual_trim_mm), 6)) AS manual_trim_mm,
       trim_scale(round(sum(saved_mm + trim_mm), 6) - sum(trim_mm)) AS saved_mm,
       sum(weighed_batches)::bigint AS weighed_batches, sum(trim_kg) AS trim_kg,
       trim_scale(round(sum(manual_trim_kg), 6)) AS manual_trim_kg,
       trim_scale(round(sum(saved_kg + trim_kg), 6) - sum(trim_kg)) AS saved_kg,
       sum(planned_batches)::bigint AS planned_batches,
       sum(planned_material_amount) AS planned_material_amount,
       sum(planned_trim_amount) AS planned_trim_amount,
       sum(planned_remnant_amount) AS planned_remnant_amount,
       sum(planned_material_mm) AS planned_material_mm,
       sum(planned_trim_mm) AS planned_trim_mm
FROM deckle.trim_by_currency
GROUP BY date, labels, material_unit;

COMMENT ON COLUMN deckle.trim_by_material.saved_amount IS 'Each batch''s points_saved of its material. A remnant is no saving, nor is what is not delivered.';
COMMENT ON COLUMN deckle.trim_by_month.points_saved IS 'manual_trim_percent - trim_percent, less the remnants that Deckle keeps beyond the manual plans'', and less what it owes to short delivery.';

CREATE VIEW deckle.savings_by_month AS
SELECT date_trunc('month', date::timestamp)::date AS month, currency,
       sum(priced_batches)::bigint AS batches, sum(stock_cost) AS stock_cost, sum(saved_money) AS saved_money
FROM deckle.trim_by_currency
WHERE priced_batches > 0
GROUP BY 1, 2;

COMMENT ON VIEW deckle.savings_by_month IS 'What the material saved would have cost, for each month and currency.';
COMMENT ON COLUMN deckle.savings_by_month.month IS 'The first day of the month of production.';
COMMENT ON COLUMN deckle.savings_by_month.batches IS 'Compared batches whose raw rolls have a price.';

-- +goose StatementBegin
DO $$
DECLARE c record; v name; reader text;
BEGIN
    -- A column without a comment of its own means what it means in the view that it follows.
    FOR c IN
        SELECT f.view, a.attname, col_description(b.attrelid, b.attnum) AS comment
        FROM (VALUES ('revisions', 'results'), ('short_orders', 'order_fulfilment'), ('trim_as_cut', 'trim_by_machine'),
                     ('trim_by_currency', 'trim_by_material'), ('savings_by_month', 'trim_by_currency')) f (view, follows)
        JOIN pg_attribute a ON a.attrelid = ('deckle.' || f.view)::regclass AND col_description(a.attrelid, a.attnum) IS NULL
        JOIN pg_attribute b ON b.attrelid = ('deckle.' || f.follows)::regclass AND b.attname = a.attname
    LOOP
        EXECUTE format('COMMENT ON COLUMN deckle.%I.%I IS %L', c.view, c.attname, c.comment);
    END LOOP;

    FOREACH v IN ARRAY ARRAY['continuations', 'short_orders', 'trim_as_cut', 'trim_by_currency', 'savings_by_month'] LOOP
        EXECUTE format('CREATE TRIGGER refuse_row INSTEAD OF INSERT OR UPDATE OR DELETE ON deckle.%I
                        FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write()', v);
        EXECUTE format('CREATE TRIGGER refuse_statement BEFORE INSERT OR UPDATE OR DELETE ON deckle.%I
                        FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write()', v);

        -- A role that reads all ten views of the first release, as after deckle.grant_views, gets the new ones.
        FOR reader IN
            SELECT a.grantee::regrole::text
            FROM pg_catalog.pg_class t, aclexplode(t.relacl) a
            WHERE t.relnamespace = 'deckle'::regnamespace AND a.privilege_type = 'SELECT' AND a.grantee <> 0 AND t.relname IN (
                'results', 'revisions', 'patterns', 'order_fulfilment', 'baselines', 'solver_performance',
                'trim_comparison', 'trim_by_day', 'trim_by_month', 'profit_by_month')
            GROUP BY a.grantee HAVING count(DISTINCT t.relname) = 10
        LOOP
            EXECUTE format('GRANT SELECT ON deckle.%I TO %s', v, reader);
        END LOOP;
    END LOOP;
END $$;
-- +goose StatementEnd
