package store

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// neighbour is the message next to another in order of publication.
type neighbour struct {
	revision int // 0 if there is none
	digest   []byte
	same     bool // it is the message itself
}

// place returns the revision that a message belongs to. A revision is a run of
// messages with equal content, so one that arrives after a later one may have
// to make room for itself. A repeat starts a new run if the floor has left the old one's plan behind.
func place(ctx context.Context, tx pgx.Tx, at position, digest []byte) (int, error) {
	var before, after neighbour
	err := tx.QueryRow(ctx, `
		SELECT coalesce(b.revision, 0), b.digest, coalesce(b.published_ns = $2 AND b.sequence = $3, false),
		       coalesce(a.revision, 0), a.digest
		FROM (SELECT) one
		LEFT JOIN (SELECT * FROM deckle.message WHERE batch_key = $1 AND (published_ns, sequence) <= ($2, $3)
		           ORDER BY published_ns DESC, sequence DESC LIMIT 1) b ON true
		LEFT JOIN (SELECT * FROM deckle.message WHERE batch_key = $1 AND (published_ns, sequence) > ($2, $3)
		           ORDER BY published_ns, sequence LIMIT 1) a ON true`,
		at.args()...).Scan(&before.revision, &before.digest, &before.same, &after.revision, &after.digest)
	switch {
	case err != nil:
		return 0, err
	case before.same || bytes.Equal(before.digest, digest) && after.revision != 0:
		return before.revision, nil
	case bytes.Equal(before.digest, digest):
		outdated, err := isOutdated(ctx, tx, at.batchKey, before.revision)
		if outdated {
			return before.revision + 1, nil
		}
		return before.revision, err
	case bytes.Equal(after.digest, digest):
		return after.revision, nil
	case after.revision == 0:
	case after.revision == before.revision:
		// A, A turns out to be A, B, A.
		err = renumber(ctx, tx, at, before.revision, 2)
		if err == nil {
			err = copyRevision(ctx, tx, at, before.revision, before.revision+2)
		}
	default:
		err = renumber(ctx, tx, at, before.revision, 1)
	}
	return before.revision + 1, err
}

// renumber moves up the messages after a position and the revisions after one.
func renumber(ctx context.Context, tx pgx.Tx, at position, afterRevision, by int) error {
	_, err := tx.Exec(ctx, `
		WITH messages AS (
			UPDATE deckle.message SET revision = revision + $5
			WHERE batch_key = $1 AND (published_ns, sequence) > ($2, $3))
		UPDATE deckle.revision SET revision = revision + $5 WHERE batch_key = $1 AND revision > $4`,
		at.args(afterRevision, by)...)
	return err
}

// copyRevision gives the later half of a split revision the result, if any,
// that its messages were answered with.
func copyRevision(ctx context.Context, tx pgx.Tx, split position, from, to int) error {
	stored, err := readResult(ctx, tx, split.batchKey, from)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	r := record{message: Message{Batch: stored.Batch}, plan: stored.Plan, revision: to}
	var publishedNS int64
	err = tx.QueryRow(ctx, `
		SELECT r.batch_id, d.message, r.attempts, r.queue_wait_seconds,
		       coalesce(r.deckle_version, ''), coalesce(r.highs_version, ''),
		       (SELECT min(published_ns) FROM deckle.message WHERE batch_key = $1 AND revision = $3)
		FROM deckle.revision r
		JOIN deckle.revision_document d ON d.revision_id = r.id
		WHERE r.batch_key = $1 AND r.revision = $2`, split.batchKey, from, to).Scan(
		&r.message.BatchID, &r.message.Data, &r.attempts, &r.queueWait,
		&r.versions.Deckle, &r.versions.HiGHS, &publishedNS)
	if err != nil {
		return err
	}
	r.message.Published = time.Unix(0, publishedNS)
	_, err = insertRevision(ctx, tx, r)
	return err
}
