package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
)

// Shelf is a kind of document that the planner's desk keeps by name.
type Shelf string

// The shelves.
const (
	Drafts      Shelf = "draft"
	Machines    Shelf = "machine"
	Corrections Shelf = "corrections"
)

// Keep puts a document on a shelf, in place of any of the same name.
func (s *Store) Keep(ctx context.Context, shelf Shelf, name string, content []byte) error {
	_, err := s.pool.Exec(ctx, `
		INSERT INTO deckle.desk_item (kind, name, content) VALUES ($1, $2, $3)
		ON CONFLICT (kind, name) DO UPDATE SET content = excluded.content, summary = NULL, saved_at = now()`,
		string(shelf), []byte(name), content)
	return err
}

// Kept returns a document, or ErrNotFound.
func (s *Store) Kept(ctx context.Context, shelf Shelf, name string) (content []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT content FROM deckle.desk_item WHERE kind = $1 AND name = $2`,
		string(shelf), []byte(name)).Scan(&content)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, ErrNotFound
	}
	return content, err
}

// KeptNames lists a shelf in order of name.
func (s *Store) KeptNames(ctx context.Context, shelf Shelf) ([]string, error) {
	rows, _ := s.pool.Query(ctx, `SELECT name FROM deckle.desk_item WHERE kind = $1 ORDER BY name`, string(shelf))
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (string, error) {
		var name []byte
		err := row.Scan(&name)
		return string(name), err
	})
}

// Discard takes a document off its shelf, if it is there.
func (s *Store) Discard(ctx context.Context, shelf Shelf, name string) error {
	_, err := s.pool.Exec(ctx, `DELETE FROM deckle.desk_item WHERE kind = $1 AND name = $2`, string(shelf), []byte(name))
	return err
}

// ClearDesk deletes the drafts, and the steps of the batches, that nobody has
// touched for so many days. Revisions, machines and corrections stay.
func (s *Store) ClearDesk(ctx context.Context, days int) error {
	_, err := s.pool.Exec(ctx, `
		WITH drafts AS (DELETE FROM deckle.desk_item WHERE kind = $1 AND saved_at < now() - make_interval(days => $2))
		DELETE FROM deckle.desk_step WHERE batch_key IN (
			SELECT batch_key FROM deckle.desk_step GROUP BY batch_key HAVING max(made_at) < now() - make_interval(days => $2))`,
		string(Drafts), days)
	return err
}

// KeepInPlaceOf is Keep for a document that must still be as it was read, or
// still be absent if that is nil. Otherwise it returns ErrOvertaken.
func (s *Store) KeepInPlaceOf(ctx context.Context, shelf Shelf, name string, content, read []byte) error {
	return overtaken(s.pool.QueryRow(ctx, `
		INSERT INTO deckle.desk_item AS item (kind, name, content) VALUES ($1, $2, $3)
		ON CONFLICT (kind, name) DO UPDATE SET content = excluded.content, saved_at = now() WHERE item.content = $4::bytea
		RETURNING true`, string(shelf), []byte(name), content, read).Scan(new(bool)))
}
