-- +goose Up

-- Who took a step and when, and who accepted a revision. Each is null in older
-- rows. The names are in UTF-8, whatever the database's encoding.
--
-- A step that is undone stays for redo, until a new one takes its place.

ALTER TABLE deckle.revision ADD COLUMN accepted_by bytea;

ALTER TABLE deckle.desk_step
    ADD COLUMN taken_by bytea,
    ADD COLUMN taken_at timestamptz, -- unlike made_at, undo and redo leave it alone
    ADD COLUMN undone   boolean NOT NULL DEFAULT false;
