package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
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

// maxRefusals is how often the database may refuse one result, for a reason that
// does not name a value, before Save tries whether it takes a result without the batch.
const maxRefusals = 5

// Save stores the plan for a claimed message in one transaction, and returns
// the result that now stands: an earlier one if another worker was first.
//
// The plan takes in the rolls that have been cut since Follow. If it lacks one of
// them the error is ErrOvertaken: call Follow and solve again.
//
// Every other error is worth trying again with the same claim, because no batch can
// cause one for long. One with a value that Postgres cannot hold is stored as
// rejected. One that it keeps refusing, as a trigger or a timeout may, is stored
// as failed. If even that is refused, the fault is not the batch's.
func (s *Store) Save(ctx context.Context, c *Claim, plan *trim.Plan, versions Versions) (*Result, error) {
	r := record{
		message:   c.message,
		plan:      plan,
		versions:  versions,
		queueWait: max(c.taken.Sub(c.message.Published), 0).Seconds(),
	}
	r.message.Published = time.Unix(0, c.at.publishedNS) // a retry keeps the day of the original
	if c.followed != nil {
		r.startFrom(c.followed)
	}
	result, err := s.save(ctx, c, r)
	if isRefusal(err) {
		c.refusals++
	}
	switch {
	case isAboutData(err):
		result, err = s.save(ctx, c, r.bare(trim.Rejected, "the database cannot hold a value of this batch: "+err.Error()))
	case isRefusal(err) && c.refusals >= maxRefusals:
		result, err = s.save(ctx, c, r.bare(trim.Failed, "the database keeps refusing the result of this batch: "+err.Error()))
	}
	if err != nil {
		return nil, fmt.Errorf("save the result: %w", err)
	}
	return result, nil
}

// bare is the record without the batch's content, in text that any database holds.
func (r record) bare(status trim.Status, reason string) record {
	r.plan = &trim.Plan{BatchID: r.plan.BatchID, Method: r.plan.Method, Status: status, Reason: reason}
	r.message.Batch = nil
	r.inASCII = true
	return r
}

// hasClass reports whether the server answered with an SQLSTATE that starts like one of the classes.
func hasClass(err error, classes ...string) bool {
	answer, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.ContainsFunc(classes, func(class string) bool { return strings.HasPrefix(answer.Code, class) })
}

// isAboutData reports whether trying again with the same values is pointless.
func isAboutData(err error) bool {
	const (
		dataException        = "22"
		programLimitExceeded = "54"
	)
	return hasClass(err, dataException, programLimitExceeded) || errors.As(err, new(unencodableError))
}

// isRefusal reports whether a server that is up turned the statement down.
func isRefusal(err error) bool {
	const (
		connection = "08"
		readOnly   = "25"
		login      = "28"
		conflict   = "40"
		resources  = "53"
		lock       = "55P03"
		shutdown   = "57P"
	)
	return hasClass(err, "") && !hasClass(err, connection, readOnly, login, conflict, resources, lock, shutdown)
}

func (s *Store) save(ctx context.Context, c *Claim, r record) (result *Result, err error) {
	err = s.withBatchLock(ctx, c.at.batchKey, func(tx pgx.Tx) error {
		var settled bool
		finish := func() error {
			return tx.QueryRow(ctx, `
				WITH m AS (SELECT * FROM deckle.message WHERE `+atPosition+`),
				     done AS (UPDATE deckle.message SET answered = true WHERE `+atPosition+`)
				SELECT revision, failures + 1, `+isSettled+`, `+recordLength+` FROM m`,
				c.at.args()...).Scan(&r.revision, &r.attempts, &settled, &c.entries)
		}
		err := finish()
		if errors.Is(err, pgx.ErrNoRows) {
			_, _, err = c.register(ctx, tx)
			if err == nil {
				err = finish()
			}
		}
		if err != nil {
			return err
		}
		if settled {
			result, err = readResult(ctx, tx, c.at.batchKey, r.revision)
			return err
		}
		if c.entries > r.plan.RecordEntries {
			if err := r.catchUp(ctx, tx); err != nil {
				return err
			}
		}
		result, err = insertRevision(ctx, tx, r)
		return err
	})
	return result, err
}
