package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// Reopen gives failed batches a fresh set of attempts: those named, or all if
// none is. It calls send with the message of each, which the caller publishes
// again so that it is claimed with Message.Retry. A batch stays failed until
// that gives a result.
func (s *Store) Reopen(ctx context.Context, batchIDs []string, send func(batchID string, data []byte) error) error {
	keys := make([][]byte, len(batchIDs))
	for i, id := range batchIDs {
		keys[i] = batchKey(id)
	}
	rows, _ := s.pool.Query(ctx, `
		SELECT id FROM deckle.revision
		WHERE is_current AND status = 'failed' AND (cardinality($1::bytea[]) = 0 OR batch_key = ANY($1))
		ORDER BY id`, keys)
	revisionIDs, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	if err != nil {
		return fmt.Errorf("list the failed batches: %w", err)
	}
	for _, revisionID := range revisionIDs {
		var batchID string
		var data []byte
		err := s.pool.QueryRow(ctx, `
			WITH reset AS (
				UPDATE deckle.message m SET starts = 0, failures = 0, answered = false
				FROM deckle.revision r
				WHERE r.id = $1 AND m.batch_key = r.batch_key AND m.revision = r.revision)
			SELECT r.batch_id, d.message
			FROM deckle.revision r
			JOIN deckle.revision_document d ON d.revision_id = r.id
			WHERE r.id = $1`, revisionID).Scan(&batchID, &data)
		if errors.Is(err, pgx.ErrNoRows) {
			continue // solved meanwhile
		}
		if err != nil {
			return fmt.Errorf("reopen a failed batch: %w", err)
		}
		if err := send(batchID, data); err != nil {
			return err
		}
	}
	return nil
}

// CountFailed returns how many batches Reopen would find.
func (s *Store) CountFailed(ctx context.Context) (count int, err error) {
	err = s.pool.QueryRow(ctx, `SELECT count(*) FROM deckle.revisions WHERE is_current AND status = 'failed'`).Scan(&count)
	return count, err
}
