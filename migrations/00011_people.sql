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
