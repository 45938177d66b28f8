package desk

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/store"
)

// State is one batch as it lies on the desk.
type State struct {
	BatchID   string
	Steps     []store.StepHeading     // the latest first
	Revisions []store.RevisionHeading // likewise
	Current   int                     // the revision in force, or 0

	// Step is the one on top. Where there is no work in hand it is the current
	// revision, with no ID. It is nil if there is neither.
	Step *store.DeskStep

	// What has been cut is no part of a Version: a tick changes no step.
	Record  cuts.Record
	Tally   cuts.Tally     // of the step's plan, if it has one
	InForce *cuts.Progress // nil if no plan is
}

// Version names a State. It changes whenever that does.
type Version struct {
	BatchID  string
	Step     int64 // on top of the stack, or 0
	Revision int   // in force, or 0
}

// Open returns a batch as it is now. One that the desk has never seen has no Step.
func (s Service) Open(ctx context.Context, batchID string) (*State, error) {
	steps, err := s.Store.Steps(ctx, batchID)
	if err != nil {
		return nil, err
	}
	revisions, err := s.Store.Revisions(ctx, batchID)
	if err != nil {
		return nil, err
	}
	state := &State{BatchID: batchID, Steps: steps, Revisions: revisions}
	inHand := len(steps) > 0
	if i := slices.IndexFunc(revisions, func(r store.RevisionHeading) bool { return r.Current }); i >= 0 {
		state.Current = revisions[i].Revision
		inHand = inHand && !isSuperseded(steps[0], revisions[i])
	}
	switch {
	case inHand:
		state.Step, err = s.Store.DeskStep(ctx, steps[0].ID)
	case state.Current > 0:
		state.Step, err = s.revisionStep(ctx, batchID, state.Current)
	}
	if err != nil {
		return state, err
	}
	return state, s.readRecord(ctx, state)
}

// isSuperseded reports whether the queue has brought a revision since a step was accepted.
func isSuperseded(step store.StepHeading, current store.RevisionHeading) bool {
	isOtherRevision := step.Revision != 0 && step.Revision != current.Revision
	return isOtherRevision && !step.Made.After(current.Stored)
}

// revisionStep is a stored revision as a step that is not yet on the stack.
func (s Service) revisionStep(ctx context.Context, batchID string, revision int) (*store.DeskStep, error) {
	stored, err := s.Store.Result(ctx, batchID, revision)
	if err != nil {
		return nil, err
	}
	if stored.Batch != nil && stored.Date != time.Now().UTC().Format(time.DateOnly) {
		stored.Batch.Date = stored.Date // or an edit would move it to today
	}
	return &store.DeskStep{
		StepHeading: store.StepHeading{Title: fmt.Sprint("Opened revision ", revision), Revision: revision},
		StepSetup:   store.StepSetup{Batch: stored.Batch, Recorded: stored.Plan.RecordEntries, Notes: stored.Plan.Notes},
		StepOutcome: store.StepOutcome{Plan: stored.Plan},
	}, nil
}

// openAt returns the state that a planner saw, if it is that still and allows an operation.
func (s Service) openAt(ctx context.Context, seen Version, allows func(*State) bool) (*State, error) {
	state, err := s.Open(ctx, seen.BatchID)
	switch {
	case err != nil:
		return nil, err
	case state.Step == nil:
		return nil, store.ErrNotFound
	case state.Version() != seen:
		return nil, store.ErrOvertaken
	case !allows(state):
		return nil, errNotPossible
	}
	return state, nil
}

// Origin returns the step that was solved, of which the one on top may be an edit.
func (s Service) Origin(ctx context.Context, state *State) (*store.DeskStep, error) {
	if state.Step.Origin == 0 {
		return state.Step, nil
	}
	return s.Store.DeskStep(ctx, state.Step.Origin)
}

// Recent lists the latest step of so many batches, those that were last worked on.
func (s Service) Recent(ctx context.Context, batches int) ([]store.StepHeading, error) {
	return s.Store.RecentSteps(ctx, batches)
}

// Version is what an operation needs to be sure that it acts on this state.
func (s *State) Version() Version {
	version := Version{BatchID: s.BatchID, Revision: s.Current}
	if len(s.Steps) > 0 {
		version.Step = s.Steps[0].ID
	}
	return version
}

// HasPlan reports whether there is a plan, be it only the best so far or one that breaks rules.
func (s *State) HasPlan() bool {
	return s.hasBatch() && s.Step.Plan != nil && s.Step.Plan.Status.HasPlan()
}

// IsAccepted reports whether the step on top is the revision in force.
func (s *State) IsAccepted() bool { return s.Current > 0 && s.Step.Revision == s.Current }

// CanUndo reports whether there is a step on top, and something to see beneath it.
func (s *State) CanUndo() bool {
	coversRevision := s.Current > 0 && !s.IsAccepted()
	return s.Step.ID != 0 && (len(s.Steps) > 1 || coversRevision)
}

// hasBatch is false for a message that was rejected unread.
func (s *State) hasBatch() bool { return s.Step != nil && s.Step.Batch != nil }

func (s *State) isIdle() bool { return !s.Step.Solving }

func (s *State) canSolve() bool { return s.isIdle() && s.hasBatch() }

func (s *State) hasFinishedPlan() bool { return s.isIdle() && s.HasPlan() }
