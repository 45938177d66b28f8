package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// Message is one publication of a batch. Published and Sequence identify it
// across redeliveries, and order it among the others. The time comes first
// because sequence numbers start again when a stream is made again.
type Message struct {
	BatchID   string
	Batch     *trim.Batch // nil if Data could not be read
	Data      []byte
	Published time.Time
	Sequence  uint64

	// Retry marks the data of a Reopened batch. It takes the place of the
	// message that failed, so it cannot overtake a later revision.
	Retry bool
}

func (m Message) digest() []byte {
	if m.Batch == nil {
		digest := sha256.Sum256(append([]byte("unreadable "), m.Data...))
		return digest[:]
	}
	digest := sha256.Sum256(m.Batch.Canonical())
	return digest[:]
}

// position is the key of a row of deckle.message.
type position struct {
	batchKey    []byte
	publishedNS int64
	sequence    int64
}

const atPosition = `(batch_key, published_ns, sequence) = ($1, $2, $3)`

func (p position) args(more ...any) []any {
	return append([]any{p.batchKey, p.publishedNS, p.sequence}, more...)
}

// A Claim is one worker's turn at a message. It excludes nobody: if two
// workers claim a message, the first result saved stands.
type Claim struct {
	// Answer is the stored result if the message needs no solve, because it
	// was answered before or repeats the revision that it follows.
	Answer *Result
	// Failures counts the earlier turns that ended in RecordFailure.
	Failures int
	// Lost counts the earlier turns that have not ended at all.
	Lost int
	// Revises says that the batch has an earlier revision, which may be on the floor.
	Revises bool

	message  Message
	digest   []byte
	at       position
	taken    time.Time
	refusals int // by the database, of this claim's result

	entries  int       // in the batch's record of what has been cut, when that was last looked at
	followed *followed // what Follow last gave
}

// Claim records the message, gives it its revision, and starts a turn at it.
// Unless it has an Answer, end the turn with Save, RecordFailure or Release.
func (s *Store) Claim(ctx context.Context, m Message) (*Claim, error) {
	c := &Claim{
		message: m,
		digest:  m.digest(),
		at:      position{batchKey(m.BatchID), m.Published.UnixNano(), int64(m.Sequence)},
		taken:   time.Now(),
	}
	if err := s.withBatchLock(ctx, c.at.batchKey, func(tx pgx.Tx) error { return c.start(ctx, tx) }); err != nil {
		return nil, fmt.Errorf("claim the message: %w", err)
	}
	return c, nil
}

func (c *Claim) start(ctx context.Context, tx pgx.Tx) error {
	if c.message.Retry {
		err := tx.QueryRow(ctx, `
			SELECT published_ns, sequence FROM deckle.message WHERE batch_key = $1 AND digest = $2
			ORDER BY published_ns DESC, sequence DESC LIMIT 1`,
			c.at.batchKey, c.digest).Scan(&c.at.publishedNS, &c.at.sequence)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return err
		}
	}
	revision, settled, err := c.register(ctx, tx)
	if err != nil {
		return err
	}
	c.Revises = revision > 1
	if settled {
		if err := c.reinstate(ctx, tx, revision); err != nil {
			return err
		}
		c.Answer, err = readResult(ctx, tx, c.at.batchKey, revision)
		return err
	}
	// Nothing is acknowledged on the strength of this transaction, and Save
	// registers the message again if a crash loses it: no need to wait for the disk.
	_, err = tx.Exec(ctx, `SET LOCAL synchronous_commit = off`)
	return err
}

func (c *Claim) register(ctx context.Context, tx pgx.Tx) (revision int, settled bool, err error) {
	revision, err = place(ctx, tx, c.at, c.digest)
	if err != nil {
		return 0, false, err
	}
	err = tx.QueryRow(ctx, `
		INSERT INTO deckle.message AS m (batch_key, published_ns, sequence, digest, revision, starts, seen_at)
		VALUES ($1, $2, $3, $4, $5, 1, now())
		ON CONFLICT (batch_key, published_ns, sequence) DO UPDATE SET starts = m.starts + 1, seen_at = now()
		RETURNING failures, greatest(starts - failures - 1, 0), `+isSettled+`, `+recordLength,
		c.at.args(c.digest, revision)...).Scan(&c.Failures, &c.Lost, &settled, &c.entries)
	return revision, settled, err
}

// isSettled says of the message m that its revision has a result which answers
// it. A failure or a withdrawal answers only the messages that it befell.
const isSettled = `EXISTS (
	SELECT FROM deckle.revision r
	WHERE r.batch_key = m.batch_key AND r.revision = m.revision AND (r.status NOT IN ('failed', 'withdrawn') OR m.answered))`

// Attend says that the claim's turn goes on, and reports whether its batch has
// been withdrawn meanwhile. Call it every second of a solve.
func (s *Store) Attend(ctx context.Context, c *Claim) (withdrawn bool, err error) {
	err = s.pool.QueryRow(ctx, `UPDATE deckle.message SET seen_at = now() WHERE `+atPosition+` RETURNING withdrawn`,
		c.at.args()...).Scan(&withdrawn)
	return withdrawn, err
}

// RecordFailure ends a turn in which the solver failed.
func (s *Store) RecordFailure(ctx context.Context, c *Claim) error {
	// Setting the count, not adding to it, makes the call safe to repeat.
	_, err := s.pool.Exec(ctx, `UPDATE deckle.message SET failures = greatest(failures, $4), seen_at = NULL WHERE `+atPosition,
		c.at.args(c.Failures+1)...)
	return err
}

// Release ends a turn as if it had never begun.
func (s *Store) Release(ctx context.Context, c *Claim) error {
	_, err := s.pool.Exec(ctx, `UPDATE deckle.message SET starts = greatest(starts - 1, failures), seen_at = NULL WHERE `+atPosition,
		c.at.args()...)
	return err
}
