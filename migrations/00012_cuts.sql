-- +goose Up

-- The record of what has been cut. An entry refers to no revision's rows, so
-- that nothing which happens to a plan can change it.

CREATE TABLE deckle.cut (
    batch_key       bytea       NOT NULL,
    entry           integer     NOT NULL,
    batch_id        text        NOT NULL,
    key             bytea,
    cut_at          timestamptz NOT NULL DEFAULT clock_timestamp(),
    cut_by          text,
    revision        integer,
    position        integer,

    machine         text,
    stock           text        NOT NULL,
    rolls           bigint      NOT NULL CHECK (rolls <> 0),
    widths          numeric[]   NOT NULL,
    pieces          jsonb       NOT NULL,
    unit            text        NOT NULL,
    stock_width     numeric     NOT NULL,
    trim            numeric     NOT NULL,
    remnant         numeric,
    source          json        NOT NULL,

    -- Of all the entry's raw rolls. Null for the marks that are taken over below.
    material_unit   text,
    material_amount numeric,
    trim_amount     numeric,
    remnant_amount  numeric,
    material_kg     numeric,
    trim_kg         numeric,

    PRIMARY KEY (batch_key, entry),
    UNIQUE (batch_key, key)
);
CREATE INDEX cut_by_batch_id ON deckle.cut USING hash (batch_id);
COMMENT ON TABLE deckle.cut IS 'Internal. The record of what has been cut. Rows are only ever added.';

CREATE VIEW deckle.cuts AS
SELECT batch_id, revision, machine, stock, rolls, widths, cut_at, cut_by,
       entry, position, pieces, unit, stock_width, trim, coalesce(remnant, 0) AS remnant,
       material_unit, material_amount, trim_amount, remnant_amount, material_kg, trim_kg, key, source, batch_key
FROM deckle.cut;

COMMENT ON VIEW deckle.cuts IS 'One row for each entry of the record of what has been cut, a correction being a further row. Withdrawing and pruning leave it as it is.';
COMMENT ON COLUMN deckle.cuts.batch_id IS 'The batch.';
COMMENT ON COLUMN deckle.cuts.revision IS 'The revision whose plan was ticked. Null for a plan that had not been accepted.';
COMMENT ON COLUMN deckle.cuts.machine IS 'Id of the machine. Null if the batch names none.';
COMMENT ON COLUMN deckle.cuts.stock IS 'Id of the stock that was cut.';
COMMENT ON COLUMN deckle.cuts.rolls IS 'Raw rolls cut; negative in a correction. Their sum is what has been cut.';
COMMENT ON COLUMN deckle.cuts.widths IS 'Width of each piece, from left to right.';
COMMENT ON COLUMN deckle.cuts.cut_at IS 'When the entry was made.';
COMMENT ON COLUMN deckle.cuts.cut_by IS 'Who made it. Null if that is not known.';
COMMENT ON COLUMN deckle.cuts.entry IS 'Its number in the batch''s record, from 1.';
COMMENT ON COLUMN deckle.cuts.position IS 'The pattern''s place in that revision''s plan, from 1. Null if that is not known.';
COMMENT ON COLUMN deckle.cuts.pieces IS 'The pieces with their orders, from left to right: [{"order", "width", "count"}].';
COMMENT ON COLUMN deckle.cuts.unit IS 'The unit of the widths: mm, cm, m or in.';
COMMENT ON COLUMN deckle.cuts.stock_width IS 'Width of the raw roll.';
COMMENT ON COLUMN deckle.cuts.trim IS 'Width lost on one raw roll.';
COMMENT ON COLUMN deckle.cuts.remnant IS 'Width kept of one raw roll.';
COMMENT ON COLUMN deckle.cuts.material_unit IS 'The unit of the three amounts: mm, kg or m2. Null, like them, for a mark made before there was a record.';
COMMENT ON COLUMN deckle.cuts.material_amount IS 'Material of all the entry''s raw rolls; negative in a correction, like the other amounts.';
COMMENT ON COLUMN deckle.cuts.trim_amount IS 'What was lost of it.';
COMMENT ON COLUMN deckle.cuts.remnant_amount IS 'What was kept of it. Null if nothing was.';
COMMENT ON COLUMN deckle.cuts.material_kg IS 'Weight of all the entry''s raw rolls. Null if it is not known.';
COMMENT ON COLUMN deckle.cuts.trim_kg IS 'Weight of their trim. Null if it is not known.';
COMMENT ON COLUMN deckle.cuts.key IS 'The key that its sender gave it, in UTF-8. Null if it has none.';
COMMENT ON COLUMN deckle.cuts.source IS 'The stock, the orders and the machine as they then were, in the form of a batch.';
COMMENT ON COLUMN deckle.cuts.batch_key IS 'The SHA-256 of batch_id in UTF-8, as in deckle.plans.';

CREATE TRIGGER refuse_row INSTEAD OF INSERT OR UPDATE OR DELETE ON deckle.cuts
    FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR UPDATE OR DELETE ON deckle.cuts
    FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();

-- Whoever may read whole plans may read what has been cut of them.
-- +goose StatementBegin
DO $$
DECLARE reader text;
BEGIN
    FOR reader IN
        SELECT DISTINCT a.grantee::regrole::text
        FROM pg_catalog.pg_class c, aclexplode(c.relacl) a
        WHERE c.oid = 'deckle.plans'::regclass AND a.privilege_type = 'SELECT' AND a.grantee <> 0
    LOOP
        EXECUTE 'GRANT SELECT ON deckle.cuts TO ' || reader;
    END LOOP;
END $$;
-- +goose StatementEnd

-- Earlier releases kept marks in each step of the desk: how many of a machine's
-- first locked patterns are cut. Those of each batch's last step become its record.
-- +goose StatementBegin
DO $$
DECLARE step record; setup json; batch json;
BEGIN
    FOR step IN
        SELECT * FROM deckle.desk_step s
        WHERE id IN (SELECT max(id) FROM deckle.desk_step GROUP BY batch_key) AND position('"cut":{'::bytea IN s.setup) > 0
    LOOP
        BEGIN
            setup := convert_from(step.setup, 'UTF8')::json;
            batch := setup -> 'batch';
            INSERT INTO deckle.cut (batch_key, entry, batch_id, cut_at, revision,
                                    machine, stock, rolls, widths, pieces, unit, stock_width, trim, remnant, source)
            SELECT step.batch_key, row_number() OVER (ORDER BY l.place), batch ->> 'id', step.made_at,
                   (SELECT max(revision) FROM deckle.desk_step WHERE batch_key = step.batch_key AND revision > 0),
                   l.machine, s.stock ->> 'id', (l.pattern ->> 'rolls')::bigint, w.widths, p.pieces,
                   batch ->> 'unit', (s.stock ->> 'width')::numeric,
                   (s.stock ->> 'width')::numeric - w.used - coalesce(l.remnant, 0), l.remnant,
                   json_build_object(
                       'unit', batch -> 'unit', 'method', batch -> 'method', 'web', batch -> 'web',
                       'current_setting', batch -> 'current_setting', 'schedule', batch -> 'schedule',
                       'stock', json_build_array(s.stock), 'orders', p.orders,
                       'machines', (SELECT json_agg(m) FROM json_array_elements(batch -> 'machines') m WHERE m ->> 'id' = l.machine))
            FROM (
                SELECT pattern, place, pattern ->> 'machine' AS machine, (pattern ->> 'remnant')::numeric AS remnant,
                       row_number() OVER (PARTITION BY pattern ->> 'machine' ORDER BY place) AS on_machine
                FROM json_array_elements(batch -> 'locked') WITH ORDINALITY locked (pattern, place)) l
            JOIN json_array_elements(batch -> 'stock') s (stock) ON s.stock ->> 'id' = l.pattern ->> 'stock'
            CROSS JOIN LATERAL (
                SELECT jsonb_agg(jsonb_build_object('order', o -> 'id', 'width', o -> 'width', 'count', piece -> 'count') ORDER BY lane) AS pieces,
                       json_agg(o) AS orders
                FROM json_array_elements(l.pattern -> 'pieces') WITH ORDINALITY pieces (piece, lane)
                JOIN json_array_elements(batch -> 'orders') o ON o ->> 'id' = piece ->> 'order') p
            CROSS JOIN LATERAL (
                SELECT array_agg((piece ->> 'width')::numeric ORDER BY lane) AS widths, sum((piece ->> 'width')::numeric) AS used
                FROM jsonb_array_elements(p.pieces) WITH ORDINALITY pieces (piece, lane), generate_series(1, (piece ->> 'count')::integer)) w
            WHERE l.on_machine <= (setup -> 'cut' ->> coalesce(l.machine, ''))::integer;
        EXCEPTION WHEN untranslatable_character OR feature_not_supported THEN
            -- Only a database that is not in UTF8 comes here. The rolls stay locked.
            RAISE WARNING 'the marks of desk step % hold a character that this database lacks', step.id;
        END;
    END LOOP;
END $$;
-- +goose StatementEnd
