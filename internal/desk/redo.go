package desk

import (
	"context"

	"github.com/deckle/deckle/store"
)

// Redo puts back the step that was undone last. Any new step ends the chance of that.
func (s Service) Redo(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).isIdle)
	if err != nil {
		return err
	}
	next, err := s.NextRedo(ctx, state)
	if err != nil {
		return err
	}
	if next == nil {
		return errNotPossible
	}
	return s.Store.RedoStep(ctx, state.BatchID, seen.Step)
}

// NextRedo returns the step that Redo would put back, or nil.
func (s Service) NextRedo(ctx context.Context, state *State) (*store.StepHeading, error) {
	undone, err := s.Store.UndoneSteps(ctx, state.BatchID)
	if err != nil || len(undone) == 0 {
		return nil, err
	}
	return &undone[0], nil
}
