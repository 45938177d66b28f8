-- +goose Up

-- A client that does not name its encoding has its UTF-8 taken for the
-- database's own, so in Latin-1 a letter with an umlaut became two. This reads
-- such text again. It leaves alone what is not UTF-8 in disguise, and what the
-- database has no letters for.

-- +goose StatementBegin
CREATE FUNCTION deckle.reread(stored text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN convert_from(convert_to(stored, getdatabaseencoding()), 'UTF8');
EXCEPTION WHEN data_exception THEN
    RETURN stored;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
DO $$
DECLARE
    c record;
    beyond_ascii constant text := '[^\x01-\x7f]';
BEGIN
    IF getdatabaseencoding() IN ('UTF8', 'SQL_ASCII') THEN
        RETURN;
    END IF;
    FOR c IN SELECT * FROM (VALUES
        ('revision', 'batch_id', 'text'), ('revision', 'labels', 'jsonb'), ('revision', 'currency', 'text'), ('revision', 'reason', 'text'),
        ('revision_pattern', 'stock', 'text'), ('revision_pattern', 'pieces', 'jsonb'), ('revision_order', 'order_id', 'text'),
        ('revision_manual', 'fault', 'text'), ('manual_import', 'batch_id', 'text'), ('manual_import', 'manual', 'jsonb'),
        ('baseline', 'labels', 'jsonb')) AS columns (relation, name, type)
    LOOP
        EXECUTE format('UPDATE deckle.%1$I SET %2$I = deckle.reread(%2$I::text)::%3$s WHERE %2$I::text ~ $1', c.relation, c.name, c.type)
        USING beyond_ascii;
    END LOOP;

    -- A plan names the orders of its batch, so both change or neither does.
    UPDATE deckle.revision_document
    SET batch = deckle.reread(batch::text)::json, plan = deckle.reread(plan::text)::json
    WHERE concat(batch, plan) ~ beyond_ascii AND deckle.reread(concat(batch, plan)) <> concat(batch, plan);
END $$;
-- +goose StatementEnd

DROP FUNCTION deckle.reread;
