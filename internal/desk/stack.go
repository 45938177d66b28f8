package desk

import (
	"context"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/store"
)

// Undo takes the top step off. It never deletes a revision.
func (s Service) Undo(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).CanUndo)
	if err != nil {
		return err
	}
	return s.Store.PopStep(ctx, state.BatchID, state.Step.ID)
}

// Restore puts an earlier revision on top. It is in force once it is accepted again.
func (s Service) Restore(ctx context.Context, seen Version, revision int) error {
	state, err := s.openAt(ctx, seen, (*State).isIdle)
	if err != nil {
		return err
	}
	if revision < 1 {
		return errNotPossible
	}
	var step *store.DeskStep
	if i := slices.IndexFunc(state.Steps, func(h store.StepHeading) bool { return h.Revision == revision }); i >= 0 {
		step, err = s.Store.DeskStep(ctx, state.Steps[i].ID) // it knows the draft and the search that it came from
	} else {
		step, err = s.revisionStep(ctx, state.BatchID, revision)
	}
	if err != nil {
		return err
	}
	if step.Batch == nil {
		return errNotPossible
	}
	step.Title = fmt.Sprint("Went back to revision ", revision)
	return s.push(ctx, state, step)
}

// push puts a step on top of a state.
func (s Service) push(ctx context.Context, state *State, step *store.DeskStep) error {
	if err := s.pin(ctx, state); err != nil {
		return err
	}
	return s.stack(ctx, state, step)
}

// pushEdit is push for a step that edits the plan of a solved one.
func (s Service) pushEdit(ctx context.Context, state *State, origin, step *store.DeskStep) error {
	if err := s.pin(ctx, state); err != nil { // an opened revision has no ID until then
		return err
	}
	step.Origin = origin.ID
	step.Draft = origin.Draft
	step.Recorded = state.Step.Recorded
	step.Notes = state.Step.Notes
	return s.stack(ctx, state, step)
}

// pin puts an opened revision on the stack, so that there is something to undo to.
func (s Service) pin(ctx context.Context, state *State) error {
	if !state.hasBatch() || state.Step.ID != 0 {
		return nil
	}
	return s.stack(ctx, state, state.Step)
}

func (s Service) stack(ctx context.Context, state *State, step *store.DeskStep) error {
	step.By = people.From(ctx).Name
	if err := s.Store.PushStep(ctx, state.Version().Step, step); err != nil {
		return err
	}
	state.Step = step
	state.Steps = slices.Insert(state.Steps, 0, step.StepHeading)
	return nil
}
