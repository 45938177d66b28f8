-- +goose Up

-- A batch id is any text, and may be too long for a B-tree. Keys therefore use
-- batch_key, its SHA-256, and look-ups by the id itself use a hash index.

CREATE TABLE deckle.message (
    batch_key    bytea   NOT NULL,
    published_ns bigint  NOT NULL,
    sequence     bigint  NOT NULL,
    digest       bytea   NOT NULL,
    revision     integer NOT NULL,
    starts       integer NOT NULL DEFAULT 0,
    failures     integer NOT NULL DEFAULT 0,
    answered     boolean NOT NULL DEFAULT false,
    PRIMARY KEY (batch_key, published_ns, sequence)
);
COMMENT ON TABLE deckle.message IS
    'Internal. Every message that a worker has taken, in order of publication. Neighbours with equal content share a revision.';

CREATE TABLE deckle.revision (
    id                 bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    batch_key          bytea       NOT NULL,
    batch_id           text        NOT NULL,
    revision           integer     NOT NULL,
    is_current         boolean     NOT NULL,
    date               date        NOT NULL,
    labels             jsonb       NOT NULL DEFAULT '{}',
    unit               text,
    currency           text,
    status             text        NOT NULL
        CHECK (status IN ('optimal', 'feasible', 'infeasible', 'unknown', 'rejected', 'failed')),
    reason             text,
    method             text,

    -- Null unless there is a plan.
    profit             numeric,
    revenue            numeric,
    stock_cost         numeric,
    changeover_cost    numeric,
    disposal_cost      numeric,
    rolls              bigint,
    changes            integer,
    knife_moves        integer,
    material           numeric,
    trim               numeric,
    trim_percent       numeric,
    material_mm        numeric,
    trim_mm            numeric,
    material_kg        numeric,
    trim_kg            numeric,

    bound              numeric,
    gap                numeric,
    relaxed_profit     numeric,
    nodes              bigint,
    seconds            numeric,
    queue_wait_seconds numeric     NOT NULL DEFAULT 0,
    attempts           integer     NOT NULL DEFAULT 1,
    deckle_version     text,
    highs_version      text,
    published_at       timestamptz NOT NULL,
    solved_at          timestamptz NOT NULL DEFAULT now(),

    -- Deferrable, so that one statement can renumber later revisions.
    UNIQUE (batch_key, revision) DEFERRABLE
);
CREATE UNIQUE INDEX revision_current ON deckle.revision (batch_key) WHERE is_current;
CREATE INDEX revision_by_batch_id ON deckle.revision USING hash (batch_id);
CREATE INDEX revision_by_date ON deckle.revision (date) WHERE is_current;
CREATE INDEX revision_failed ON deckle.revision (id) WHERE is_current AND status = 'failed';
COMMENT ON TABLE deckle.revision IS 'Internal. The result of each revision of each batch.';

-- Apart from the revisions, so that a scan of their figures reads no documents.
CREATE TABLE deckle.revision_document (
    revision_id bigint PRIMARY KEY REFERENCES deckle.revision ON DELETE CASCADE,
    message     bytea NOT NULL,
    batch       json,
    plan        json  NOT NULL
);
COMMENT ON TABLE deckle.revision_document IS
    'Internal. The message as it came, the batch with its defaults (null if unreadable), and the plan.';

CREATE TABLE deckle.revision_pattern (
    revision_id bigint    NOT NULL REFERENCES deckle.revision ON DELETE CASCADE,
    position    integer   NOT NULL,
    stock       text      NOT NULL,
    stock_width numeric   NOT NULL,
    rolls       bigint    NOT NULL,
    widths      numeric[] NOT NULL,
    pieces      jsonb     NOT NULL,
    knives      numeric[] NOT NULL,
    trim        numeric   NOT NULL,
    PRIMARY KEY (revision_id, position)
);
COMMENT ON TABLE deckle.revision_pattern IS 'Internal. The patterns of each plan, in cutting order.';

CREATE TABLE deckle.revision_order (
    revision_id  bigint  NOT NULL REFERENCES deckle.revision ON DELETE CASCADE,
    position     integer NOT NULL,
    order_id     text    NOT NULL,
    width        numeric NOT NULL,
    min          bigint  NOT NULL,
    max          bigint  NOT NULL,
    price        numeric NOT NULL,
    discount     numeric NOT NULL,
    roll_kg      numeric,
    due          timestamptz,

    -- Null unless there is a plan.
    quantity     bigint,
    surplus      bigint,
    finish       timestamptz,
    late_minutes numeric,
    PRIMARY KEY (revision_id, position)
);
COMMENT ON TABLE deckle.revision_order IS 'Internal. The orders of each batch, and what its plan makes for them.';

CREATE VIEW deckle.results AS
SELECT batch_id, revision, date, labels, status, reason, method,
       profit, bound, gap, nodes, seconds, rolls, changes, trim, trim_percent, solved_at,
       unit, currency, revenue, stock_cost, changeover_cost, disposal_cost, relaxed_profit,
       material, material_kg, trim_kg, knife_moves,
       published_at, queue_wait_seconds, attempts, deckle_version, highs_version
FROM deckle.revision
WHERE is_current;

COMMENT ON VIEW deckle.results IS 'One row for each batch: the result of its current revision, the one published last.';
COMMENT ON COLUMN deckle.results.batch_id IS 'The publisher''s name for the batch. A message without one gets a name that starts with "unnamed-".';
COMMENT ON COLUMN deckle.results.revision IS 'Counts the changes of the batch''s content, from 1, in order of publication.';
COMMENT ON COLUMN deckle.results.date IS 'The production day; the day of publication (UTC) if the batch names none.';
COMMENT ON COLUMN deckle.results.labels IS 'The batch''s labels, text to text, such as mill, machine and grade.';
COMMENT ON COLUMN deckle.results.status IS 'optimal (proved), feasible (a limit stopped the search), infeasible (proved), unknown (no plan in time), rejected (bad input) or failed (the solver kept crashing).';
COMMENT ON COLUMN deckle.results.reason IS 'Why there is no plan.';
COMMENT ON COLUMN deckle.results.method IS 'The method asked for: auto or assignment.';
COMMENT ON COLUMN deckle.results.profit IS 'revenue - stock_cost - changeover_cost - disposal_cost. Null without a plan, like the other amounts.';
COMMENT ON COLUMN deckle.results.bound IS 'No plan earns more than this. Null if no bound was proved.';
COMMENT ON COLUMN deckle.results.gap IS '(bound - profit) / max(|bound|, |profit|), as a fraction; 0 is a proved optimum.';
COMMENT ON COLUMN deckle.results.nodes IS 'Branch-and-bound nodes searched.';
COMMENT ON COLUMN deckle.results.seconds IS 'Wall time of the solve.';
COMMENT ON COLUMN deckle.results.rolls IS 'Raw rolls cut.';
COMMENT ON COLUMN deckle.results.changes IS 'Changes of the knife setting; the first setting is free.';
COMMENT ON COLUMN deckle.results.trim IS 'Width lost over all raw rolls, in the batch''s unit.';
COMMENT ON COLUMN deckle.results.trim_percent IS '100 x trim / material.';
COMMENT ON COLUMN deckle.results.solved_at IS 'When the result was stored.';
COMMENT ON COLUMN deckle.results.unit IS 'The unit of every width of the batch: mm, cm, m or in.';
COMMENT ON COLUMN deckle.results.currency IS 'The label of the batch''s money, never converted. Null if it gives none.';
COMMENT ON COLUMN deckle.results.revenue IS 'Price of the product rolls, less the discount on surplus.';
COMMENT ON COLUMN deckle.results.stock_cost IS 'Cost of the raw rolls cut.';
COMMENT ON COLUMN deckle.results.changeover_cost IS 'Cost of the changes of the knife setting.';
COMMENT ON COLUMN deckle.results.disposal_cost IS 'Cost of disposing of the trim.';
COMMENT ON COLUMN deckle.results.relaxed_profit IS 'Profit of the method''s LP relaxation. Null if it was not reached.';
COMMENT ON COLUMN deckle.results.material IS 'Total width of the raw rolls cut, in the batch''s unit.';
COMMENT ON COLUMN deckle.results.material_kg IS 'Weight of the raw rolls cut. Null unless the batch describes its web.';
COMMENT ON COLUMN deckle.results.trim_kg IS 'Weight of the trim. Null unless the batch describes its web.';
COMMENT ON COLUMN deckle.results.knife_moves IS 'Knives repositioned over the whole plan.';
COMMENT ON COLUMN deckle.results.published_at IS 'When the queue accepted the message.';
COMMENT ON COLUMN deckle.results.queue_wait_seconds IS 'Time from publication until the worker that stored the result took the message.';
COMMENT ON COLUMN deckle.results.attempts IS 'Runs of the solver that crashed or gave this result. 0 for a message that could not be read.';
COMMENT ON COLUMN deckle.results.deckle_version IS 'Version of the worker.';
COMMENT ON COLUMN deckle.results.highs_version IS 'Version of the HiGHS library.';

CREATE VIEW deckle.patterns AS
SELECT r.batch_id, p.position, p.stock, p.rolls, p.widths, p.trim,
       r.revision, r.unit, p.stock_width, p.pieces, p.knives
FROM deckle.revision r
JOIN deckle.revision_pattern p ON p.revision_id = r.id
WHERE r.is_current;

COMMENT ON VIEW deckle.patterns IS 'One row for each pattern of the plans in deckle.results.';
COMMENT ON COLUMN deckle.patterns.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.patterns.position IS 'Place in the cutting order, from 1.';
COMMENT ON COLUMN deckle.patterns.stock IS 'Id of the stock that is cut.';
COMMENT ON COLUMN deckle.patterns.rolls IS 'Raw rolls cut with this pattern.';
COMMENT ON COLUMN deckle.patterns.widths IS 'Width of each piece, from left to right.';
COMMENT ON COLUMN deckle.patterns.trim IS 'Width lost on one raw roll.';
COMMENT ON COLUMN deckle.patterns.revision IS 'The batch''s current revision.';
COMMENT ON COLUMN deckle.patterns.unit IS 'The unit of the widths: mm, cm, m or in.';
COMMENT ON COLUMN deckle.patterns.stock_width IS 'Width of the raw roll.';
COMMENT ON COLUMN deckle.patterns.pieces IS 'The pieces with their orders, from left to right: [{"order", "width", "count"}].';
COMMENT ON COLUMN deckle.patterns.knives IS 'Cut positions, from the left edge of the raw roll.';
