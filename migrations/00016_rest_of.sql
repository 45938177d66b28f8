-- +goose Up

-- Each tablet asks every few seconds whether another batch has taken over what its own has left.
-- A hash index holds no nulls, so these have only the few revisions with such a label.
CREATE INDEX revision_by_rest_of ON deckle.revision USING hash ((labels ->> 'rest-of'));
CREATE INDEX revision_by_continues ON deckle.revision USING hash ((labels ->> 'continues'));
