-- +goose Up

-- No view reads deckle.account or deckle.ended_cookie, so an analyst's role sees neither.

CREATE TABLE deckle.account (
    name       text        NOT NULL,
    role       text        NOT NULL CHECK (role IN ('planner', 'operator', 'viewer')),
    token_hash bytea       NOT NULL UNIQUE, -- SHA-256
    stamp      text        NOT NULL UNIQUE DEFAULT gen_random_uuid(), -- in each cookie and link; signing out renews it
    added_at   timestamptz NOT NULL DEFAULT now()
);

CREATE UNIQUE INDEX account_by_name ON deckle.account (lower(name));

-- The cookies of the shared tokens whose browsers have signed out.
CREATE TABLE deckle.ended_cookie (
    cookie_hash bytea       PRIMARY KEY, -- SHA-256
    expires_at  timestamptz NOT NULL
);

-- Who sent a batch to the queue, or withdrew it, through the web server.
CREATE TABLE deckle.action (
    batch_id text        NOT NULL,
    action   text        NOT NULL,
    acted_at timestamptz NOT NULL DEFAULT now(),
    acted_by text        NOT NULL
);

CREATE INDEX action_by_batch ON deckle.action USING hash (batch_id); -- an id may be too long for a B-tree

CREATE VIEW deckle.actions AS SELECT batch_id, action, acted_at, acted_by FROM deckle.action;

COMMENT ON VIEW deckle.actions IS 'One row each time that a batch is submitted or withdrawn through the web server.';
COMMENT ON COLUMN deckle.actions.batch_id IS 'The batch''s id.';
COMMENT ON COLUMN deckle.actions.action IS 'submitted or withdrawn.';
COMMENT ON COLUMN deckle.actions.acted_at IS 'When it was done.';
COMMENT ON COLUMN deckle.actions.acted_by IS 'The user''s name, or "shared token".';

CREATE TRIGGER refuse_row INSTEAD OF INSERT OR UPDATE OR DELETE ON deckle.actions
    FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR UPDATE OR DELETE ON deckle.actions
    FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();

-- A role that reads all the earlier views, as after deckle.grant_views, gets this one.
-- +goose StatementBegin
DO $$
DECLARE reader text;
BEGIN
    FOR reader IN
        SELECT a.grantee::regrole::text
        FROM pg_catalog.pg_class c, aclexplode(c.relacl) a
        WHERE c.relnamespace = 'deckle'::regnamespace AND a.privilege_type = 'SELECT' AND a.grantee <> 0 AND c.relname IN (
            'results', 'revisions', 'patterns', 'order_fulfilment', 'baselines', 'solver_performance',
            'trim_comparison', 'trim_by_day', 'trim_by_month', 'profit_by_month')
        GROUP BY a.grantee HAVING count(DISTINCT c.relname) = 10
    LOOP
        EXECUTE 'GRANT SELECT ON deckle.actions TO ' || reader;
    END LOOP;
END $$;
-- +goose StatementEnd
