package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// ErrOvertaken means that someone else has changed the batch meanwhile.
var ErrOvertaken = errors.New("the batch has been changed meanwhile")

// DeskStep is a batch's plan as one action of a planner left it. The steps of a
// batch are a stack. None counts in any view until it is accepted.
type DeskStep struct {
	StepHeading
	StepSetup
	StepOutcome

	// Solving says that the plan, if there is one, is only the best so far.
	Solving  bool
	Stopping bool          // the planner has asked for the solve to end
	Attended bool          // a worker is solving it now
	Starts   int           // how many workers have taken it
	Elapsed  time.Duration // since the last did, or else since it was made
}

// StepHeading is a step in a list.
type StepHeading struct {
	ID       int64
	BatchID  string
	Title    string    // what the planner did
	Revision int       // as which it was accepted, or 0
	Made     time.Time // or last returned to
	By       string    // who took it; empty if that is not known
	At       time.Time // when it was taken
}

// StepSetup is what a step starts from.
type StepSetup struct {
	Batch  *trim.Batch    `json:"batch"`
	Cut    map[string]int `json:"cut,omitempty"`    // the marks of an earlier release, which have become the record
	Origin int64          `json:"origin,omitempty"` // the step whose plan this one edits, if any
	Draft  string         `json:"draft,omitempty"`  // from which the batch was read, if any

	Recorded int      `json:"recorded,omitempty"` // how many entries of the record of what has been cut the batch starts from
	Notes    []string `json:"notes,omitempty"`    // what had to change in the batch for that
}

// StepOutcome is what came of a step. An edited plan may break rules.
type StepOutcome struct {
	Plan      *trim.Plan    `json:"plan"`
	Remedies  []Remedy      `json:"remedies,omitempty"`
	TimeLimit time.Duration `json:"time_limit,omitempty"` // that the worker allowed
}

// Remedy is a change that gives a plan to a batch that has none, or a much better one to a batch that has.
type Remedy struct {
	Change string      `json:"change"`
	Batch  *trim.Batch `json:"batch"`
	Plan   *trim.Plan  `json:"plan,omitempty"` // the better one, which measures the saving
}

const (
	headingColumns = `id, batch_id, title, revision, made_at, taken_by, coalesce(taken_at, made_at)`
	// A worker reports twice a second, so five of silence mean that it is gone.
	selectStep = `SELECT ` + headingColumns + `, setup, outcome, solving, stopping, starts,
		coalesce(seen_at > now() - interval '5 seconds', false), now() - coalesce(started_at, made_at) FROM deckle.desk_step `
	topStep = `(SELECT coalesce(max(id), 0) FROM deckle.desk_step WHERE batch_key = $1 AND NOT undone)`
	// nextUndone is the step that was undone last, or null.
	nextUndone = `(SELECT min(id) FROM deckle.desk_step WHERE batch_key = $1 AND undone)`
)

// scanHeading reads the headingColumns, and any that follow into more.
func scanHeading(row pgx.Row, more ...any) (h StepHeading, err error) {
	var batchID, title, by []byte
	err = row.Scan(append([]any{&h.ID, &batchID, &title, &h.Revision, &h.Made, &by, &h.At}, more...)...)
	h.BatchID = string(batchID)
	h.Title = string(title)
	h.By = string(by)
	return h, err
}

func scanStep(row pgx.Row) (*DeskStep, error) {
	var step DeskStep
	var setup, outcome []byte
	heading, err := scanHeading(row, &setup, &outcome, &step.Solving, &step.Stopping, &step.Starts, &step.Attended, &step.Elapsed)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, ErrNotFound
	}
	if err != nil {
		return nil, err
	}
	step.StepHeading = heading
	return &step, errors.Join(json.Unmarshal(setup, &step.StepSetup), json.Unmarshal(outcome, &step.StepOutcome))
}

// DeskStep returns the step with this id, or ErrNotFound.
func (s *Store) DeskStep(ctx context.Context, id int64) (*DeskStep, error) {
	return scanStep(s.pool.QueryRow(ctx, selectStep+`WHERE id = $1 AND NOT undone`, id))
}

// Steps lists the steps of a batch, the latest first.
func (s *Store) Steps(ctx context.Context, batchID string) ([]StepHeading, error) {
	return s.headings(ctx, `SELECT `+headingColumns+` FROM deckle.desk_step
		WHERE batch_key = $1 AND NOT undone ORDER BY id DESC`, batchKey(batchID))
}

// UndoneSteps lists the steps that RedoStep can bring back, the next first.
func (s *Store) UndoneSteps(ctx context.Context, batchID string) ([]StepHeading, error) {
	return s.headings(ctx, `SELECT `+headingColumns+` FROM deckle.desk_step WHERE batch_key = $1 AND undone ORDER BY id`, batchKey(batchID))
}

// RecentSteps lists the latest step of the batches that were last worked on.
func (s *Store) RecentSteps(ctx context.Context, batches int) ([]StepHeading, error) {
	return s.headings(ctx, `SELECT `+headingColumns+` FROM deckle.desk_step
		WHERE id IN (SELECT max(id) FROM deckle.desk_step WHERE NOT undone GROUP BY batch_key ORDER BY 1 DESC LIMIT $1)
		ORDER BY id DESC`, batches)
}

func (s *Store) headings(ctx context.Context, sql string, args ...any) ([]StepHeading, error) {
	rows, _ := s.pool.Query(ctx, sql, args...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (StepHeading, error) { return scanHeading(row) })
}

// PushStep puts a step on its batch's stack and sets its ID. It returns
// ErrOvertaken unless after is the step on top, or 0 for an empty stack. A solve
// that the new step covers is asked to stop, and what was undone is forgotten.
func (s *Store) PushStep(ctx context.Context, after int64, step *DeskStep) error {
	setup, err := json.Marshal(step.StepSetup)
	if err != nil {
		return err
	}
	outcome, err := json.Marshal(step.StepOutcome)
	if err != nil {
		return err
	}
	key := batchKey(step.Batch.ID)
	return s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		return overtaken(tx.QueryRow(ctx, `
			WITH covered AS (UPDATE deckle.desk_step SET stopping = true WHERE id = $2 AND solving),
			forgotten AS (DELETE FROM deckle.desk_step WHERE batch_key = $1 AND undone)
			INSERT INTO deckle.desk_step (batch_key, batch_id, title, setup, outcome, revision, solving, taken_by, taken_at)
			SELECT $1::bytea, $3::bytea, $4::bytea, $5::bytea, $6::bytea, $7::integer, $8::boolean, $9::bytea, now()
			WHERE $2 = `+topStep+` RETURNING id`,
			key, after, []byte(step.Batch.ID), []byte(step.Title), setup, outcome, step.Revision, step.Solving, []byte(step.By)).Scan(&step.ID))
	})
}

// PopStep undoes a step. It returns ErrOvertaken unless that is on top. A step
// that is still being solved is deleted, which ends its solve; any other can be redone.
func (s *Store) PopStep(ctx context.Context, batchID string, id int64) error {
	key := batchKey(batchID)
	return s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		return overtaken(tx.QueryRow(ctx, `
			WITH uncovered AS (
				UPDATE deckle.desk_step SET made_at = now() WHERE id = (SELECT max(id) FROM deckle.desk_step WHERE batch_key = $1 AND id < $2)),
			deleted AS (DELETE FROM deckle.desk_step WHERE id = $2 AND solving),
			kept AS (UPDATE deckle.desk_step SET undone = true WHERE id = $2 AND NOT solving)
			SELECT id FROM deckle.desk_step WHERE id = $2 AND id = `+topStep, key, id).Scan(&id))
	})
}

// RedoStep puts back the step that was undone last. It returns ErrOvertaken unless
// there is one, and after is the step on top, or 0 for an empty stack.
func (s *Store) RedoStep(ctx context.Context, batchID string, after int64) error {
	key := batchKey(batchID)
	return s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		return overtaken(tx.QueryRow(ctx, `
			UPDATE deckle.desk_step SET undone = false, made_at = now()
			WHERE id = `+nextUndone+` AND $2 = `+topStep+` RETURNING id`, key, after).Scan(new(int64)))
	})
}

func overtaken(err error) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return ErrOvertaken
	}
	return err
}
