-- +goose Up

CREATE TABLE deckle.manual_import (
    batch_key   bytea PRIMARY KEY,
    batch_id    text  NOT NULL,
    unit        text  NOT NULL,
    manual      jsonb NOT NULL,
    imported_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE deckle.manual_import IS
    'Internal. Imported manual figures as they were read, for batches that may not exist yet.';

CREATE TABLE deckle.revision_manual (
    revision_id  bigint PRIMARY KEY REFERENCES deckle.revision ON DELETE CASCADE,
    source       text NOT NULL CHECK (source IN ('import', 'batch')),
    trim_percent numeric,
    rolls        bigint,
    changes      integer,
    profit       numeric,
    fault        text,
    CHECK (profit IS NULL OR fault IS NULL)
);
COMMENT ON TABLE deckle.revision_manual IS
    'Internal. The manual figure of each revision with a plan, priced against that revision.';

CREATE TABLE deckle.baseline (
    id           integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    first_day    date,
    last_day     date,
    labels       jsonb   NOT NULL,
    trim_percent numeric NOT NULL CHECK (trim_percent BETWEEN 0 AND 100),

    period daterange GENERATED ALWAYS AS (daterange(first_day, last_day, '[]')) STORED,
    -- The lowest wins: most labels, then the shortest period, then the newest.
    precedence integer[] GENERATED ALWAYS AS (ARRAY[
        -jsonb_array_length(jsonb_path_query_array(labels, '$.*')),
        coalesce(last_day, date '9999-12-31') - coalesce(first_day, date '0001-01-01'),
        -id]) STORED,

    UNIQUE NULLS NOT DISTINCT (first_day, last_day, labels)
);
CREATE INDEX baseline_by_precedence ON deckle.baseline (precedence);
COMMENT ON TABLE deckle.baseline IS 'Internal. Manual trim for the batches of a period and labels.';

CREATE VIEW deckle.trim_comparison AS
SELECT r.batch_id, r.date, r.labels,
       round(r.trim_percent, 9) AS trim_percent,
       round(x.percent, 9) AS manual_trim_percent,
       CASE WHEN r.material > 0 THEN round(x.percent - r.trim_percent, 9) END AS points_saved,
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
       trim_scale(round(r.material_kg * x.percent * 0.01, 6)) AS manual_trim_kg
FROM deckle.revision r
LEFT JOIN deckle.revision_manual m ON m.revision_id = r.id
LEFT JOIN LATERAL (
    SELECT id, trim_percent FROM deckle.baseline
    WHERE period @> r.date AND labels <@ r.labels
    ORDER BY precedence LIMIT 1
) b ON m.revision_id IS NULL
CROSS JOIN LATERAL (SELECT coalesce(m.trim_percent, b.trim_percent) AS percent) x
WHERE r.is_current AND r.status IN ('optimal', 'feasible') AND (m.revision_id IS NOT NULL OR b.id IS NOT NULL);

COMMENT ON VIEW deckle.trim_comparison IS 'One row for each batch whose current revision has a plan and a manual figure.';
COMMENT ON COLUMN deckle.trim_comparison.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.trim_comparison.date IS 'The production day.';
COMMENT ON COLUMN deckle.trim_comparison.labels IS 'The batch''s labels.';
COMMENT ON COLUMN deckle.trim_comparison.trim_percent IS 'Trim of Deckle''s plan, in percent of its raw rolls'' width.';
COMMENT ON COLUMN deckle.trim_comparison.manual_trim_percent IS 'Trim when planned by hand. Null if the manual patterns cannot be measured; manual_fault says why.';
COMMENT ON COLUMN deckle.trim_comparison.points_saved IS 'manual_trim_percent - trim_percent; negative where Deckle trims more. Null if its plan cuts nothing.';
COMMENT ON COLUMN deckle.trim_comparison.manual_profit IS 'Profit of the manual patterns, priced like Deckle''s. Null for a bare percentage, and for a plan with a manual_fault.';
COMMENT ON COLUMN deckle.trim_comparison.profit_gain IS 'profit - manual_profit, in the batch''s currency.';
COMMENT ON COLUMN deckle.trim_comparison.revision IS 'The batch''s current revision.';
COMMENT ON COLUMN deckle.trim_comparison.profit IS 'Profit of Deckle''s plan.';
COMMENT ON COLUMN deckle.trim_comparison.currency IS 'The label of the batch''s money. Add amounts only within one currency.';
COMMENT ON COLUMN deckle.trim_comparison.unit IS 'The unit in which the batch gives its widths.';
COMMENT ON COLUMN deckle.trim_comparison.manual_source IS 'import (deckle history import), batch (its manual field) or baseline (no figure of its own), in that order of precedence.';
COMMENT ON COLUMN deckle.trim_comparison.manual_fault IS 'The rule that the manual plan breaks, or the order that it misses. Null if there is none.';
COMMENT ON COLUMN deckle.trim_comparison.baseline_id IS 'The row of deckle.baselines that gave the figure, if one did.';
COMMENT ON COLUMN deckle.trim_comparison.rolls IS 'Raw rolls in Deckle''s plan.';
COMMENT ON COLUMN deckle.trim_comparison.manual_rolls IS 'Raw rolls in the manual patterns.';
COMMENT ON COLUMN deckle.trim_comparison.changes IS 'Changes of the knife setting in Deckle''s plan.';
COMMENT ON COLUMN deckle.trim_comparison.manual_changes IS 'Changes of the knife setting in the manual patterns, in the order given.';
COMMENT ON COLUMN deckle.trim_comparison.material_mm IS 'Total width of the raw rolls in Deckle''s plan, in mm: the batch''s weight in every average, on both sides.';
COMMENT ON COLUMN deckle.trim_comparison.trim_mm IS 'Trim of Deckle''s plan, in mm.';
COMMENT ON COLUMN deckle.trim_comparison.manual_trim_mm IS 'manual_trim_percent of material_mm.';
COMMENT ON COLUMN deckle.trim_comparison.material_kg IS 'Weight of the raw rolls in Deckle''s plan. Null unless the batch describes its web.';
COMMENT ON COLUMN deckle.trim_comparison.trim_kg IS 'Weight of Deckle''s trim. Null without a web.';
COMMENT ON COLUMN deckle.trim_comparison.manual_trim_kg IS 'manual_trim_percent of material_kg. Null without a web.';

CREATE VIEW deckle.baselines AS
SELECT id, first_day, last_day, labels, trim_percent FROM deckle.baseline;

COMMENT ON VIEW deckle.baselines IS 'Manual trim for batches with no figure of their own. Of those that match, the one with most labels serves, then the shortest, then the newest.';
COMMENT ON COLUMN deckle.baselines.id IS 'The baseline''s number.';
COMMENT ON COLUMN deckle.baselines.first_day IS 'The first production day that it covers. Null: since ever.';
COMMENT ON COLUMN deckle.baselines.last_day IS 'The last production day that it covers. Null: for ever.';
COMMENT ON COLUMN deckle.baselines.labels IS 'A batch must carry all of these labels.';
COMMENT ON COLUMN deckle.baselines.trim_percent IS 'Trim when planned by hand.';
