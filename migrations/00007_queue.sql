-- +goose Up

-- Withdrawing, pruning and listing batches, and reading plans through views.

ALTER TABLE deckle.message
    ADD withdrawn boolean NOT NULL DEFAULT false,
    ADD seen_at   timestamptz; -- when a worker last said that it is solving it

ALTER TABLE deckle.revision
    ADD withdrawn boolean NOT NULL DEFAULT false,
    DROP CONSTRAINT revision_status_check,
    ADD CONSTRAINT revision_status_check
        CHECK (status IN ('optimal', 'feasible', 'infeasible', 'unknown', 'rejected', 'failed', 'withdrawn')) NOT VALID;

ALTER TABLE deckle.revision_document ALTER message DROP NOT NULL; -- null once it is pruned

CREATE OR REPLACE VIEW deckle.revisions AS
SELECT batch_id, revision, is_current, date, labels, status, reason, method, profit, currency, bound, gap,
       nodes, seconds, rolls, changes, trim, unit, trim_percent, published_at, queue_wait_seconds, solved_at,
       withdrawn
FROM deckle.revision;

COMMENT ON VIEW deckle.revisions IS 'One row for every revision of every batch, superseded and withdrawn ones too. For totals use deckle.results, or a batch counts more than once.';
COMMENT ON COLUMN deckle.revisions.status IS 'As in deckle.results, or withdrawn if that happened before it had a result.';
COMMENT ON COLUMN deckle.revisions.withdrawn IS 'Whether its batch was withdrawn after it was last published.';

CREATE OR REPLACE VIEW deckle.baselines AS
SELECT id, first_day, last_day, labels, trim_percent, precedence FROM deckle.baseline;

COMMENT ON COLUMN deckle.baselines.precedence IS 'Order by this: of the baselines that match a batch, the first serves.';

CREATE VIEW deckle.plans AS
SELECT r.batch_id, r.revision, r.is_current, r.date, r.status, d.batch, d.plan,
       i.manual AS imported_manual, i.unit AS imported_unit, r.batch_key
FROM deckle.revision r
JOIN deckle.revision_document d ON d.revision_id = r.id
LEFT JOIN deckle.manual_import i USING (batch_key)
WHERE r.status <> 'withdrawn' AND EXISTS (SELECT FROM deckle.revision WHERE batch_key = r.batch_key AND is_current);

COMMENT ON VIEW deckle.plans IS 'One row for each revision of the batches in deckle.results, with the whole batch and plan.';
COMMENT ON COLUMN deckle.plans.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.plans.revision IS 'The revision, from 1.';
COMMENT ON COLUMN deckle.plans.is_current IS 'Whether this is the revision in deckle.results.';
COMMENT ON COLUMN deckle.plans.date IS 'The production day.';
COMMENT ON COLUMN deckle.plans.status IS 'As in deckle.results.';
COMMENT ON COLUMN deckle.plans.batch IS 'The batch as JSON, with its defaults. Null if it could not be read.';
COMMENT ON COLUMN deckle.plans.plan IS 'The plan as JSON, with its alternatives.';
COMMENT ON COLUMN deckle.plans.imported_manual IS 'The manual figure imported for the batch, as it was read. Null if there is none.';
COMMENT ON COLUMN deckle.plans.imported_unit IS 'The unit of that figure''s widths. Empty means the batch''s.';
COMMENT ON COLUMN deckle.plans.batch_key IS 'The SHA-256 of batch_id in UTF-8, as in deckle.messages.';

-- A worker reports every second, so five of silence mean that it is gone.
CREATE VIEW deckle.messages AS
SELECT m.batch_key, m.published_ns, m.sequence, m.digest, m.revision, m.withdrawn, x.answered,
       NOT x.answered AND coalesce(m.seen_at > now() - interval '5 seconds', false) AS solving
FROM deckle.message m
CROSS JOIN LATERAL (
    SELECT m.answered OR EXISTS (
        SELECT FROM deckle.revision r
        WHERE r.batch_key = m.batch_key AND r.revision = m.revision AND r.status NOT IN ('failed', 'withdrawn')) AS answered
) x;

COMMENT ON VIEW deckle.messages IS 'One row for each message that has been taken from the queue, duplicates too. deckle list and deckle show read it.';
COMMENT ON COLUMN deckle.messages.batch_key IS 'The SHA-256 of its batch''s id in UTF-8.';
COMMENT ON COLUMN deckle.messages.published_ns IS 'When the queue accepted it, in nanoseconds since 1970.';
COMMENT ON COLUMN deckle.messages.sequence IS 'Its number in its stream.';
COMMENT ON COLUMN deckle.messages.digest IS 'The SHA-256 of its content. Duplicates share it.';
COMMENT ON COLUMN deckle.messages.revision IS 'The revision that it belongs to.';
COMMENT ON COLUMN deckle.messages.withdrawn IS 'Whether its batch was withdrawn after it was published.';
COMMENT ON COLUMN deckle.messages.answered IS 'Whether a result has been stored for it.';
COMMENT ON COLUMN deckle.messages.solving IS 'Whether a worker is solving it now.';

-- +goose StatementBegin
CREATE FUNCTION deckle.refuse_write() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'deckle.% is read-only', TG_TABLE_NAME USING
        ERRCODE = 'object_not_in_prerequisite_state',
        HINT = 'Take a batch out with deckle withdraw, make room with deckle prune, and change baselines with deckle history.';
END $$;
-- +goose StatementEnd

-- Postgres would pass a write to a simple view on to its table. The row trigger
-- stops that, and lets the statement trigger refuse even a write to no rows.
-- +goose StatementBegin
DO $$
DECLARE v name; reader text;
BEGIN
    FOR v IN SELECT viewname FROM pg_catalog.pg_views WHERE schemaname = 'deckle' AND viewname IN (
        'results', 'revisions', 'patterns', 'order_fulfilment', 'alternatives', 'plans', 'messages', 'baselines', 'solver_performance',
        'trim_comparison', 'trim_by_machine', 'trim_by_material', 'trim_by_day', 'trim_by_month', 'profit_by_month')
    LOOP
        EXECUTE format('CREATE TRIGGER refuse_row INSTEAD OF INSERT OR UPDATE OR DELETE ON deckle.%I
                        FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write()', v);
        EXECUTE format('CREATE TRIGGER refuse_statement BEFORE INSERT OR UPDATE OR DELETE ON deckle.%I
                        FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write()', v);
    END LOOP;

    -- A role that reads all ten earlier views, as after deckle.grant_views, gets the new ones.
    FOR reader IN
        SELECT a.grantee::regrole::text
        FROM pg_catalog.pg_class c, aclexplode(c.relacl) a
        WHERE c.relnamespace = 'deckle'::regnamespace AND a.privilege_type = 'SELECT' AND a.grantee <> 0 AND c.relname IN (
            'results', 'revisions', 'patterns', 'order_fulfilment', 'baselines', 'solver_performance',
            'trim_comparison', 'trim_by_day', 'trim_by_month', 'profit_by_month')
        GROUP BY a.grantee HAVING count(DISTINCT c.relname) = 10
    LOOP
        EXECUTE 'GRANT SELECT ON deckle.alternatives, deckle.plans, deckle.messages, deckle.trim_by_machine, deckle.trim_by_material TO ' || reader;
    END LOOP;
END $$;
-- +goose StatementEnd
