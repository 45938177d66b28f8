package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/deckle/deckle/trim"
)

// Versions names the software that made a result.
type Versions struct {
	Deckle string
	HiGHS  string
}

// Save stores the plan for a claimed message in one transaction, and returns
// the result that now stands: an earlier one if another worker was first. A
// batch with a value that Postgres cannot hold is stored as rejected, so every
// error is worth trying again.
func (s *Store) Save(ctx context.Context, c *Claim, plan *trim.Plan, versions Versions) (*Result, error) {
	r := record{
		message:   c.message,
		plan:      plan,
		versions:  versions,
		queueWait: max(c.taken.Sub(c.message.Published), 0).Seconds(),
	}
	r.message.Published = time.Unix(0, c.at.publishedNS) // a retry keeps the day of the original
	result, err := s.save(ctx, c, r)
	if isAboutData(err) {
		r.message.Batch = nil
		r.plan = &trim.Plan{
			BatchID: plan.BatchID, Method: plan.Method, Status: trim.Rejected,
			Reason: "the database cannot hold a value of this batch: " + err.Error(),
		}
		result, err = s.save(ctx, c, r)
	}
	if err != nil {
		return nil, fmt.Errorf("save the result: %w", err)
	}
	return result, nil
}

// isAboutData reports whether trying again with the same values is pointless.
func isAboutData(err error) bool {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		const dataException, programLimitExceeded = "22", "54"
		return strings.HasPrefix(refusal.Code, dataException) || strings.HasPrefix(refusal.Code, programLimitExceeded)
	}
	return errors.As(err, new(unencodableError))
}

func (s *Store) save(ctx context.Context, c *Claim, r record) (result *Result, err error) {
	err = s.withBatchLock(ctx, c.at.batchKey, func(tx pgx.Tx) error {
		var settled bool
		finish := func() error {
			return tx.QueryRow(ctx, `
				WITH m AS (SELECT * FROM deckle.message WHERE `+atPosition+`),
				     done AS (UPDATE deckle.message SET answered = true WHERE `+atPosition+`)
				SELECT revision, failures + 1, `+isSettled+` FROM m`,
				c.at.args()...).Scan(&r.revision, &r.attempts, &settled)
		}
		err := finish()
		if errors.Is(err, pgx.ErrNoRows) {
			if _, _, err = c.register(ctx, tx); err == nil {
				err = finish()
			}
		}
		if err != nil {
			return err
		}
		if settled {
			result, err = readResult(ctx, tx, c.at.batchKey, r.revision)
		} else {
			result, err = insertRevision(ctx, tx, r)
		}
		return err
	})
	return result, err
}
