-- +goose Up

-- A page of the newest batches reads only its own rows, however many are stored.
-- With the date, the search for a period passes over the others within the index.
CREATE INDEX revision_by_publication ON deckle.revision (published_at, date);
