package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// Withdrawn is the status with which the messages of a withdrawn batch are answered.
const Withdrawn trim.Status = "withdrawn"

func withdrawal(batchID string) *trim.Plan {
	return &trim.Plan{BatchID: batchID, Status: Withdrawn, Reason: "the batch was withdrawn; publishing it again brings it back"}
}

// Withdraw takes a batch out of every view but deckle.revisions, until it is
// published again. queued are its messages that are still in the queue: each is
// given its answer here, so that no worker solves it. Withdraw is safe to repeat,
// and returns ErrNotFound if it knows of no message of the batch.
func (s *Store) Withdraw(ctx context.Context, batchID string, queued []Message) error {
	var open []*Claim
	for _, m := range queued {
		c, err := s.Claim(ctx, m)
		if err != nil {
			return err
		}
		if c.Answer == nil {
			open = append(open, c)
		}
	}
	key := batchKey(batchID)
	err := s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		marked, err := tx.Exec(ctx, `
			WITH revisions AS (UPDATE deckle.revision SET withdrawn = true, is_current = false WHERE batch_key = $1)
			UPDATE deckle.message SET withdrawn = true WHERE batch_key = $1`, key)
		if err == nil && marked.RowsAffected() == 0 {
			return ErrNotFound
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("withdraw the batch: %w", err)
	}
	for _, c := range open {
		if _, err := s.Save(ctx, c, withdrawal(batchID), Versions{}); err != nil {
			return err
		}
	}
	return nil
}

// reinstate brings a withdrawn revision back with the result that it had, if the
// claim's message repeats it and was published after the withdrawal.
func (c *Claim) reinstate(ctx context.Context, tx pgx.Tx, revision int) error {
	_, err := tx.Exec(ctx, `
		UPDATE deckle.revision
		SET withdrawn = false, is_current = NOT EXISTS (SELECT FROM deckle.revision WHERE batch_key = $1 AND is_current)
		WHERE batch_key = $1 AND revision = $4 AND withdrawn AND status <> 'withdrawn'
		  AND EXISTS (SELECT FROM deckle.message WHERE `+atPosition+` AND NOT withdrawn)`, c.at.args(revision)...)
	return err
}
