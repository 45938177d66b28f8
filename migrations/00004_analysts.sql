-- +goose Up

CREATE VIEW deckle.order_fulfilment AS
SELECT r.batch_id, r.revision, r.date, r.labels, r.status, o.order_id, o.width, r.unit,
       o.min, o.max, coalesce(o.quantity, 0) AS quantity, coalesce(o.surplus, 0) AS surplus,
       greatest(o.min - coalesce(o.quantity, 0), 0) AS shortfall,
       o.roll_kg * coalesce(o.quantity, 0) AS quantity_kg,
       o.price * coalesce(o.quantity, 0) - o.discount * coalesce(o.surplus, 0) AS revenue, r.currency,
       o.due, o.finish, o.late_minutes
FROM deckle.revision r
JOIN deckle.revision_order o ON o.revision_id = r.id
WHERE r.is_current;

COMMENT ON VIEW deckle.order_fulfilment IS 'One row for each order of each batch''s current revision, with or without a plan.';
COMMENT ON COLUMN deckle.order_fulfilment.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.order_fulfilment.revision IS 'The batch''s current revision.';
COMMENT ON COLUMN deckle.order_fulfilment.date IS 'The production day.';
COMMENT ON COLUMN deckle.order_fulfilment.labels IS 'The batch''s labels.';
COMMENT ON COLUMN deckle.order_fulfilment.status IS 'The batch''s status, as in deckle.results.';
COMMENT ON COLUMN deckle.order_fulfilment.order_id IS 'The order, unique within its batch.';
COMMENT ON COLUMN deckle.order_fulfilment.width IS 'Width of one product roll.';
COMMENT ON COLUMN deckle.order_fulfilment.unit IS 'The unit of the width.';
COMMENT ON COLUMN deckle.order_fulfilment.min IS 'The firm quantity, in rolls.';
COMMENT ON COLUMN deckle.order_fulfilment.max IS 'The most that the customer takes, in rolls.';
COMMENT ON COLUMN deckle.order_fulfilment.quantity IS 'Product rolls planned; 0 without a plan.';
COMMENT ON COLUMN deckle.order_fulfilment.surplus IS 'Rolls planned beyond min.';
COMMENT ON COLUMN deckle.order_fulfilment.shortfall IS 'Rolls missing from min. A plan leaves none, so this is above 0 only for a batch without one.';
COMMENT ON COLUMN deckle.order_fulfilment.quantity_kg IS 'Weight of the rolls planned. Null unless the batch describes its web.';
COMMENT ON COLUMN deckle.order_fulfilment.revenue IS 'Price of the rolls planned, less the discount on surplus.';
COMMENT ON COLUMN deckle.order_fulfilment.currency IS 'The label of the batch''s money.';
COMMENT ON COLUMN deckle.order_fulfilment.due IS 'When min should be cut. Null if the order does not say.';
COMMENT ON COLUMN deckle.order_fulfilment.finish IS 'When min is cut. Null without a schedule.';
COMMENT ON COLUMN deckle.order_fulfilment.late_minutes IS 'How long after due that is; 0 if on time. Null without a schedule.';

CREATE VIEW deckle.revisions AS
SELECT batch_id, revision, is_current, date, labels, status, reason, method, profit, currency, bound, gap,
       nodes, seconds, rolls, changes, trim, unit, trim_percent, published_at, queue_wait_seconds, solved_at
FROM deckle.revision;

COMMENT ON VIEW deckle.revisions IS 'One row for every revision of every batch, superseded ones too. For totals use deckle.results, or a batch counts more than once.';
COMMENT ON COLUMN deckle.revisions.is_current IS 'Whether this is the revision in deckle.results.';

-- The other columns mean what they mean in deckle.results.
-- +goose StatementBegin
DO $$
DECLARE c record;
BEGIN
    FOR c IN SELECT a.attname, col_description(a.attrelid, a.attnum) AS comment
             FROM pg_attribute a
             JOIN pg_attribute b ON b.attname = a.attname AND b.attrelid = 'deckle.revisions'::regclass
             WHERE a.attrelid = 'deckle.results'::regclass
    LOOP
        EXECUTE format('COMMENT ON COLUMN deckle.revisions.%I IS %L', c.attname, c.comment);
    END LOOP;
END $$;
-- +goose StatementEnd

CREATE VIEW deckle.solver_performance AS
SELECT method, deckle_version, highs_version,
       count(*) AS batches,
       count(*) FILTER (WHERE status = 'optimal') AS optimal,
       count(*) FILTER (WHERE status = 'feasible') AS feasible,
       count(*) FILTER (WHERE status = 'infeasible') AS infeasible,
       count(*) FILTER (WHERE status = 'unknown') AS unknown,
       count(*) FILTER (WHERE status = 'failed') AS failed,
       round(avg(gap), 9) AS mean_gap, max(gap) AS max_gap,
       round(avg(nodes), 3) AS mean_nodes, max(nodes) AS max_nodes,
       round(avg(seconds), 6) AS mean_seconds,
       percentile_disc(0.95) WITHIN GROUP (ORDER BY seconds) AS p95_seconds,
       max(seconds) AS max_seconds,
       round(avg(queue_wait_seconds), 6) AS mean_queue_wait_seconds,
       max(queue_wait_seconds) AS max_queue_wait_seconds
FROM deckle.revision
WHERE is_current AND status <> 'rejected'
GROUP BY 1, 2, 3;

COMMENT ON VIEW deckle.solver_performance IS 'One row for each method and version, over current revisions that were not rejected. Each batch counts once in the means.';
COMMENT ON COLUMN deckle.solver_performance.method IS 'auto or assignment.';
COMMENT ON COLUMN deckle.solver_performance.deckle_version IS 'Version of the worker.';
COMMENT ON COLUMN deckle.solver_performance.highs_version IS 'Version of the HiGHS library.';
COMMENT ON COLUMN deckle.solver_performance.batches IS 'Batches given to the solver.';
COMMENT ON COLUMN deckle.solver_performance.optimal IS 'Those with a plan proved the best.';
COMMENT ON COLUMN deckle.solver_performance.feasible IS 'Those with a plan, where a limit stopped the search.';
COMMENT ON COLUMN deckle.solver_performance.infeasible IS 'Those proved to have no plan.';
COMMENT ON COLUMN deckle.solver_performance.unknown IS 'Those with no plan in time.';
COMMENT ON COLUMN deckle.solver_performance.failed IS 'Those on which the solver kept crashing.';
COMMENT ON COLUMN deckle.solver_performance.mean_gap IS 'Mean gap, as a fraction, of the plans that have a bound.';
COMMENT ON COLUMN deckle.solver_performance.max_gap IS 'Widest gap, as a fraction.';
COMMENT ON COLUMN deckle.solver_performance.mean_nodes IS 'Mean number of branch-and-bound nodes.';
COMMENT ON COLUMN deckle.solver_performance.max_nodes IS 'Most nodes in one solve.';
COMMENT ON COLUMN deckle.solver_performance.mean_seconds IS 'Mean wall time of a solve.';
COMMENT ON COLUMN deckle.solver_performance.p95_seconds IS 'Wall time within which 95 % of the solves ended.';
COMMENT ON COLUMN deckle.solver_performance.max_seconds IS 'Longest solve.';
COMMENT ON COLUMN deckle.solver_performance.mean_queue_wait_seconds IS 'Mean time from publication until a worker took the batch.';
COMMENT ON COLUMN deckle.solver_performance.max_queue_wait_seconds IS 'Longest such wait.';

-- An administrator makes the role and calls this, so migrating needs no right
-- to create roles. Views read the tables with their owner's rights.
-- +goose StatementBegin
CREATE PROCEDURE deckle.grant_views(reader regrole) LANGUAGE plpgsql AS $$
DECLARE v name;
BEGIN
    EXECUTE format('GRANT USAGE ON SCHEMA deckle TO %s', reader);
    FOR v IN SELECT viewname FROM pg_catalog.pg_views WHERE schemaname = 'deckle' LOOP
        EXECUTE format('GRANT SELECT ON deckle.%I TO %s', v, reader);
    END LOOP;
END $$;
-- +goose StatementEnd
REVOKE ALL ON PROCEDURE deckle.grant_views FROM PUBLIC;
COMMENT ON PROCEDURE deckle.grant_views IS 'Lets a role read every view of this schema, and nothing else.';
