package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
)

// pruneChunk keeps each transaction of a pruning short, since workers wait for it.
const pruneChunk = 1000

// Pruning is what Prune deletes.
type Pruning struct {
	Revisions int // superseded ones, whole
	Messages  int // the raw messages of the others
}

// Prune deletes the superseded revisions and the raw messages of the production
// days before one (YYYY-MM-DD). Every batch keeps its last revision with its plan,
// and one that failed keeps its message for Reopen. Prune first tells proceed what
// it has found, and deletes nothing unless that returns true.
func (s *Store) Prune(ctx context.Context, before string, proceed func(Pruning) bool) error {
	var superseded, raw []int64
	var id int64
	var isSuperseded bool
	rows, _ := s.pool.Query(ctx, `
		SELECT r.id, x.superseded
		FROM deckle.revision r
		JOIN deckle.revision_document d ON d.revision_id = r.id
		CROSS JOIN LATERAL (SELECT NOT r.is_current AND EXISTS (
			SELECT FROM deckle.revision WHERE batch_key = r.batch_key AND revision > r.revision) AS superseded) x
		WHERE r.date < $1::text::date AND (x.superseded OR d.message IS NOT NULL AND r.status <> 'failed')`, before)
	_, err := pgx.ForEachRow(rows, []any{&id, &isSuperseded}, func() error {
		if isSuperseded {
			superseded = append(superseded, id)
		} else {
			raw = append(raw, id)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("find what to prune: %w", err)
	}
	if !proceed(Pruning{len(superseded), len(raw)}) {
		return nil
	}
	if err := s.inChunks(ctx, `DELETE FROM deckle.revision WHERE id = ANY($1) AND NOT is_current`, superseded); err != nil {
		return err
	}
	return s.inChunks(ctx, `UPDATE deckle.revision_document SET message = NULL WHERE revision_id = ANY($1)`, raw)
}

// inChunks holds the import's lock, so that no revision vanishes under a worker or an import.
func (s *Store) inChunks(ctx context.Context, sql string, ids []int64) error {
	for chunk := range slices.Chunk(ids, pruneChunk) {
		err := s.withImportLock(ctx, func(tx pgx.Tx) error {
			_, err := tx.Exec(ctx, sql, chunk)
			return err
		})
		if err != nil {
			return fmt.Errorf("prune: %w", err)
		}
	}
	return nil
}
