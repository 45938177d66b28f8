-- +goose Up

-- What planners are working on. No view reads these tables, so nothing in them
-- counts in a report: a plan does that only once it is accepted as a revision.

CREATE TABLE deckle.desk_item (
    kind     text        NOT NULL,
    name     bytea       NOT NULL, -- in UTF-8, whatever the database's encoding
    content  bytea       NOT NULL,
    saved_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (kind, name)
);

-- The steps of one batch are a stack, whose top is the plan on the desk.
CREATE TABLE deckle.desk_step (
    id         bigint      GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    batch_key  bytea       NOT NULL,
    batch_id   bytea       NOT NULL,
    title      bytea       NOT NULL,
    setup      bytea       NOT NULL, -- JSON: the batch, and what is cut of it
    outcome    bytea,                -- JSON: the plan, which during a solve is the best so far
    revision   integer     NOT NULL, -- as which it was accepted, or 0
    made_at    timestamptz NOT NULL DEFAULT now(),

    solving    boolean     NOT NULL,
    stopping   boolean     NOT NULL DEFAULT false,
    starts     integer     NOT NULL DEFAULT 0,
    started_at timestamptz,
    seen_at    timestamptz           -- when a worker last said that it is solving it
);

CREATE INDEX ON deckle.desk_step (batch_key, id);
