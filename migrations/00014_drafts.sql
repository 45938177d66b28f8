-- +goose Up

-- A draft holds whole files, so a list or a search reads only this of it.
ALTER TABLE deckle.desk_item ADD summary bytea; -- JSON; null until the draft is listed, and again after each change
