package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// DraftHeading is a draft in a list.
type DraftHeading struct {
	Key     string
	Saved   time.Time
	Summary []byte // nil until one is made of the draft as it is now
}

// RecentDrafts lists so many drafts, those that were last changed.
func (s *Store) RecentDrafts(ctx context.Context, drafts int) ([]DraftHeading, error) {
	rows, _ := s.pool.Query(ctx, `SELECT name, saved_at, summary FROM deckle.desk_item WHERE kind = $1 ORDER BY saved_at DESC LIMIT $2`,
		string(Drafts), drafts)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (h DraftHeading, err error) {
		var key []byte
		err = row.Scan(&key, &h.Saved, &h.Summary)
		h.Key = string(key)
		return h, err
	})
}

// KeepSummary stores a heading's summary, unless the draft has been changed since the heading was read.
func (s *Store) KeepSummary(ctx context.Context, h DraftHeading) error {
	_, err := s.pool.Exec(ctx, `UPDATE deckle.desk_item SET summary = $4 WHERE kind = $1 AND name = $2 AND saved_at = $3`,
		string(Drafts), []byte(h.Key), h.Saved, h.Summary)
	return err
}
