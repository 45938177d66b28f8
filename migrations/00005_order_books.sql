-- +goose Up

-- Lengths, weights, short delivery, machines, remnants and alternatives. Each
-- new column is null in the rows of earlier releases, whose workers may still
-- be running, and the views say what that null stands for.

ALTER TABLE deckle.revision
    ADD material_unit   text CHECK (material_unit IN ('mm', 'kg', 'm2')),
    ADD material_amount numeric,
    ADD trim_amount     numeric,
    ADD remnant_amount  numeric,
    ADD remnant_percent numeric,
    ADD remnant_kg      numeric,
    ADD machine_cost    numeric,
    ADD shortfall_cost  numeric,
    ADD remnant_value   numeric;

ALTER TABLE deckle.revision_pattern
    ADD machine         text,
    ADD locked          boolean,
    ADD remnant         numeric,
    ADD length_m        numeric,
    -- Of all the pattern's raw rolls.
    ADD material_amount numeric,
    ADD trim_amount     numeric,
    ADD remnant_amount  numeric,
    ADD material_kg     numeric,
    ADD trim_kg         numeric;

ALTER TABLE deckle.revision_order
    ADD measure        text,
    ADD customer       text,
    ADD order_group    text,
    ADD length_m       numeric,
    ADD least_amount   bigint,
    ADD shortfall_cost numeric,
    ADD amount         numeric,
    ADD quantity_kg    numeric;

ALTER TABLE deckle.revision_manual ADD remnant_percent numeric;

CREATE TABLE deckle.revision_alternative (
    revision_id  bigint  NOT NULL REFERENCES deckle.revision ON DELETE CASCADE,
    position     integer NOT NULL,
    changes      integer NOT NULL,
    rolls        bigint  NOT NULL,
    profit       numeric NOT NULL,
    trim_percent numeric NOT NULL,
    PRIMARY KEY (revision_id, position)
);
COMMENT ON TABLE deckle.revision_alternative IS 'Internal. The figures of each plan''s alternatives. Their patterns are in its document.';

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
       trim_percent + coalesce(remnant_percent, 0) AS trim_with_remnants_percent
FROM deckle.revision
WHERE is_current;

COMMENT ON COLUMN deckle.results.reason IS 'Why there is no plan; beside a plan, what ended its search early.';
COMMENT ON COLUMN deckle.results.profit IS 'revenue + remnant_value, less the five costs. Null without a plan, like the other amounts.';
COMMENT ON COLUMN deckle.results.trim_percent IS '100 x trim_amount / material_amount.';
COMMENT ON COLUMN deckle.results.material_kg IS 'Weight of the raw rolls cut. Null unless the batch gives every one a weight.';
COMMENT ON COLUMN deckle.results.trim_kg IS 'Weight of the trim. Null where material_kg is.';
COMMENT ON COLUMN deckle.results.machine_cost IS 'Cost of slitting the raw rolls. Null unless the batch lists machines.';
COMMENT ON COLUMN deckle.results.shortfall_cost IS 'Cost of what is delivered short. Null unless an order may end short.';
COMMENT ON COLUMN deckle.results.remnant_value IS 'Worth of the remnants. Null unless the batch allows them.';
COMMENT ON COLUMN deckle.results.material_unit IS 'How the batch measures material: mm (of width), kg or m2. Add the _amount columns only within one.';
COMMENT ON COLUMN deckle.results.material_amount IS 'Material of the raw rolls cut, in material_unit.';
COMMENT ON COLUMN deckle.results.trim_amount IS 'Material that is neither delivered nor a remnant, in material_unit.';
COMMENT ON COLUMN deckle.results.remnant_amount IS 'Material kept as remnants, in material_unit. Null if there is none.';
COMMENT ON COLUMN deckle.results.remnant_kg IS 'Weight of the remnants. Null if there are none, or where material_kg is.';
COMMENT ON COLUMN deckle.results.trim_with_remnants_percent IS 'trim_percent if the remnants were thrown away.';

CREATE OR REPLACE VIEW deckle.patterns AS
SELECT r.batch_id, p.position, p.stock, p.rolls, p.widths, p.trim,
       r.revision, r.unit, p.stock_width, p.pieces, p.knives,
       p.machine, coalesce(p.locked, false) AS locked, p.remnant, p.length_m,
       coalesce(p.material_kg, trim_scale(r.material_kg * p.stock_width * p.rolls / r.material)) AS material_kg,
       coalesce(p.trim_kg, trim_scale(r.material_kg * p.trim * p.rolls / r.material)) AS trim_kg
FROM deckle.revision r
JOIN deckle.revision_pattern p ON p.revision_id = r.id
WHERE r.is_current;

COMMENT ON COLUMN deckle.patterns.position IS 'Place in the plan, from 1: machine by machine, each in cutting order.';
COMMENT ON COLUMN deckle.patterns.machine IS 'Id of the machine that cuts it. Null unless the batch lists machines.';
COMMENT ON COLUMN deckle.patterns.locked IS 'Whether it was already cut, or fixed by the planner.';
COMMENT ON COLUMN deckle.patterns.remnant IS 'Width of the strip that each raw roll keeps. Null if it keeps none.';
COMMENT ON COLUMN deckle.patterns.length_m IS 'Length of the raw roll or set, where the batch is cut by length.';
COMMENT ON COLUMN deckle.patterns.material_kg IS 'Weight of all its raw rolls, where that is known.';
COMMENT ON COLUMN deckle.patterns.trim_kg IS 'Weight of the trim of all its raw rolls, where that is known.';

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
WHERE r.is_current;

COMMENT ON COLUMN deckle.order_fulfilment.min IS 'What is ordered, in measure.';
COMMENT ON COLUMN deckle.order_fulfilment.max IS 'The most that the customer takes, in measure.';
COMMENT ON COLUMN deckle.order_fulfilment.surplus IS 'What is planned beyond min, in whole units of measure.';
COMMENT ON COLUMN deckle.order_fulfilment.shortfall IS 'shortfall_amount, rounded up to a whole number.';
COMMENT ON COLUMN deckle.order_fulfilment.quantity_kg IS 'Weight of what is planned, where that is known.';
COMMENT ON COLUMN deckle.order_fulfilment.revenue IS 'Price of the amount, less the discount on what is beyond min.';
COMMENT ON COLUMN deckle.order_fulfilment.customer IS 'Who ordered it. Null if the order does not say.';
COMMENT ON COLUMN deckle.order_fulfilment.order_group IS 'The order''s group, such as a core or a winding. Null if it goes with any.';
COMMENT ON COLUMN deckle.order_fulfilment.length_m IS 'Length of one product roll. Null if it is as long as the raw roll.';
COMMENT ON COLUMN deckle.order_fulfilment.measure IS 'What the order is counted in: rolls, m or kg. Add amounts only within one.';
COMMENT ON COLUMN deckle.order_fulfilment.amount IS 'What is planned, in measure; 0 without a plan.';
COMMENT ON COLUMN deckle.order_fulfilment.shortfall_amount IS 'What is missing from min, in measure: all of it without a plan.';
COMMENT ON COLUMN deckle.order_fulfilment.least_amount IS 'The firm floor, in measure. It is min unless the order may end short.';
COMMENT ON COLUMN deckle.order_fulfilment.shortfall_cost IS 'Cost of shortfall_amount. Null without a plan, or if the order may not end short.';

CREATE VIEW deckle.alternatives AS
SELECT r.batch_id, r.revision, a.position, a.changes, a.rolls, a.profit, a.trim_percent,
       r.changes - a.changes AS changes_saved, r.profit - a.profit AS profit_lost, r.currency
FROM deckle.revision r
JOIN deckle.revision_alternative a ON a.revision_id = r.id
WHERE r.is_current;

COMMENT ON VIEW deckle.alternatives IS 'One row for each alternative to the plans in deckle.results. No other view counts them.';
COMMENT ON COLUMN deckle.alternatives.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.alternatives.revision IS 'The batch''s current revision.';
COMMENT ON COLUMN deckle.alternatives.position IS 'Its number, from 1, as deckle show --choose takes it.';
COMMENT ON COLUMN deckle.alternatives.changes IS 'Its changes of the knife setting.';
COMMENT ON COLUMN deckle.alternatives.rolls IS 'Its raw rolls.';
COMMENT ON COLUMN deckle.alternatives.profit IS 'Its profit.';
COMMENT ON COLUMN deckle.alternatives.trim_percent IS 'Its trim, in percent of its material.';
COMMENT ON COLUMN deckle.alternatives.changes_saved IS 'How many fewer changes it has than the plan.';
COMMENT ON COLUMN deckle.alternatives.profit_lost IS 'How much less it earns than the plan.';
COMMENT ON COLUMN deckle.alternatives.currency IS 'The label of the batch''s money.';

CREATE VIEW deckle.trim_by_machine AS
SELECT r.batch_id, r.date, r.labels, p.machine, p.rolls, coalesce(r.material_unit, 'mm') AS material_unit,
       x.material AS material_amount, x.trim AS trim_amount, p.remnant AS remnant_amount,
       round(100 * x.trim / nullif(x.material, 0), 9) AS trim_percent,
       round(100 * (x.trim + p.remnant) / nullif(x.material, 0), 9) AS trim_with_remnants_percent,
       coalesce(p.material_kg, r.material_kg) AS material_kg, coalesce(p.trim_kg, r.trim_kg) AS trim_kg
FROM deckle.revision r
JOIN (
    SELECT revision_id, machine, sum(rolls)::bigint AS rolls, sum(material_amount) AS material, sum(trim_amount) AS trim,
           coalesce(sum(remnant_amount), 0) AS remnant, sum(material_kg) AS material_kg, sum(trim_kg) AS trim_kg
    FROM deckle.revision_pattern GROUP BY 1, 2
) p ON p.revision_id = r.id
CROSS JOIN LATERAL (SELECT coalesce(p.material, r.material_mm) AS material, coalesce(p.trim, r.trim_mm) AS trim) x
WHERE r.is_current;

COMMENT ON VIEW deckle.trim_by_machine IS 'One row for each machine that cuts a part of a plan in deckle.results.';
COMMENT ON COLUMN deckle.trim_by_machine.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.trim_by_machine.date IS 'The production day.';
COMMENT ON COLUMN deckle.trim_by_machine.labels IS 'The batch''s labels.';
COMMENT ON COLUMN deckle.trim_by_machine.machine IS 'Id of the machine. Null for a batch that lists none.';
COMMENT ON COLUMN deckle.trim_by_machine.rolls IS 'Raw rolls that it cuts.';
COMMENT ON COLUMN deckle.trim_by_machine.material_unit IS 'mm (of width), kg or m2. Add the _amount columns only within one.';
COMMENT ON COLUMN deckle.trim_by_machine.material_amount IS 'Material of those raw rolls.';
COMMENT ON COLUMN deckle.trim_by_machine.trim_amount IS 'The part that is neither delivered nor a remnant.';
COMMENT ON COLUMN deckle.trim_by_machine.remnant_amount IS 'The part that is kept as remnants.';
COMMENT ON COLUMN deckle.trim_by_machine.trim_percent IS '100 x trim_amount / material_amount.';
COMMENT ON COLUMN deckle.trim_by_machine.trim_with_remnants_percent IS 'trim_percent if the remnants were thrown away.';
COMMENT ON COLUMN deckle.trim_by_machine.material_kg IS 'Weight of those raw rolls, where that is known.';
COMMENT ON COLUMN deckle.trim_by_machine.trim_kg IS 'Weight of the trim, where that is known.';
