-- Each tablet asks every few seconds whether another batch has taken over what its own has left.
-- A hash index holds no nulls, so it has only the few revisions with that label.

-- +goose Up
CREATE INDEX revision_by_rest_of ON deckle.revision USING hash ((labels ->> 'rest-of'));
