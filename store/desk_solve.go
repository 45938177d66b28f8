package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"
)

// StartStep begins a worker's turn at a step. It returns ErrNotFound if the step
// needs no solve any more.
func (s *Store) StartStep(ctx context.Context, id int64) (*DeskStep, error) {
	_, err := s.pool.Exec(ctx, `UPDATE deckle.desk_step SET starts = starts + 1, started_at = now(), seen_at = now()
		WHERE id = $1 AND solving`, id)
	if err != nil {
		return nil, err
	}
	return scanStep(s.pool.QueryRow(ctx, selectStep+`WHERE id = $1 AND solving`, id))
}

// AttendStep says that a solve goes on, and stores its better outcome unless that
// is nil. It reports whether the solve should stop. Call it twice a second.
func (s *Store) AttendStep(ctx context.Context, id int64, better *StepOutcome) (stop bool, err error) {
	var outcome []byte
	if better != nil {
		outcome, err = json.Marshal(better)
		if err != nil {
			return false, err
		}
	}
	err = s.pool.QueryRow(ctx, `UPDATE deckle.desk_step SET seen_at = now(), outcome = coalesce($2, outcome)
		WHERE id = $1 AND solving RETURNING stopping`, id, outcome).Scan(&stop)
	if errors.Is(err, pgx.ErrNoRows) {
		return true, nil
	}
	return stop, err
}

// StopStep asks for a solve to end with the best plan so far.
func (s *Store) StopStep(ctx context.Context, id int64) error {
	_, err := s.pool.Exec(ctx, `UPDATE deckle.desk_step SET stopping = true WHERE id = $1 AND solving`, id)
	return err
}

// FinishStep ends a solve. If several do so, the first outcome stands.
func (s *Store) FinishStep(ctx context.Context, id int64, last StepOutcome) error {
	outcome, err := json.Marshal(last)
	if err == nil {
		_, err = s.pool.Exec(ctx, `UPDATE deckle.desk_step SET solving = false, outcome = $2 WHERE id = $1 AND solving`, id, outcome)
	}
	return err
}
