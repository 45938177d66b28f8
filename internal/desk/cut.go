package desk

import (
	"context"
	"errors"
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// PlannedAgain is the acceptance of a plan that lacks a roll that has been cut.
// Unlike other refusals it changes the state: a search has started.
const PlannedAgain message.Kind = "planned again"

// Cut records raw rolls of a pattern of the plan on top as cut, or with undo takes
// them back: then 0 rolls are all. It makes no step. A key, if given, makes it safe to repeat.
func (s Service) Cut(ctx context.Context, seen Version, pattern, rolls int, undo bool, key string) error {
	state, err := s.openAt(ctx, seen, (*State).hasFinishedPlan)
	if err != nil {
		return err
	}
	step := state.Step
	if pattern < 0 || pattern >= len(step.Plan.Patterns) {
		return errNotPossible
	}
	if !undo {
		if err := checkCut(step.Batch, step.Plan.Patterns[pattern], rolls); err != nil {
			return err
		}
	}
	tick := cuts.Tick{BatchID: state.BatchID, Key: key, By: people.From(ctx).Name, Pattern: pattern + 1, Rolls: rolls, Undo: undo}
	if state.IsAccepted() {
		tick.Revision = state.Current
		_, err = s.Store.RecordCut(ctx, tick)
	} else {
		_, err = s.Store.RecordStepCut(ctx, tick, step)
	}
	if cuts.RefusalOf(err) != "" {
		return refuse(BadRolls, "%w", err)
	}
	return err
}

// checkCut refuses a pattern that no slitter can have cut, as one that an edit has overfilled.
func checkCut(b *trim.Batch, pattern trim.Pattern, rolls int) error {
	alone := new(*b)
	alone.Locked = []trim.Pattern{replan.AsLocked(pattern)}
	alone.Locked[0].Cut = true
	if err := alone.Validate(); err != nil {
		return refuse(CannotLock, "that cannot be marked as cut: %w", finding.Of(err))
	}
	return checkRolls(rolls, pattern.Rolls)
}

// readRecord comes after the step is read, which must not know more of the record than the state does.
func (s Service) readRecord(ctx context.Context, state *State) (err error) {
	state.InForce, err = s.Store.Progress(ctx, state.BatchID, 0)
	switch {
	case err == nil:
		state.Record = state.InForce.Record
	case errors.Is(err, store.ErrNotFound):
		state.Record, err = s.Store.Cuts(ctx, state.BatchID)
	}
	if state.HasPlan() {
		step := state.Step
		state.Tally = cuts.Count(step.Batch, step.Plan, step.Revision, state.Record, step.Recorded)
	}
	return err
}

// follow brings a setup up to the whole record.
func (s *State) follow(setup store.StepSetup) store.StepSetup {
	batch, notes := cuts.Follow(setup.Batch, s.Record, setup.Recorded)
	setup.Batch = batch
	setup.Notes = slices.Concat(setup.Notes, notes)
	setup.Recorded = len(s.Record)
	return setup
}

// goOn returns the setup for the batch of the step on top, or a changed copy of it.
func (s *State) goOn(batch *trim.Batch) store.StepSetup {
	return s.follow(store.StepSetup{Batch: batch, Draft: s.Step.Draft, Recorded: s.Step.Recorded, Notes: s.Step.Notes})
}

// planAround answers a plan that lacks a roll that has been cut. It locks the runs that
// are being cut, or the next plan too could be out of date before it is accepted.
func (s Service) planAround(ctx context.Context, state *State) error {
	setup := state.goOn(state.Step.Batch)
	setup.Batch, setup.Notes = state.InForce.FinishRuns(setup.Batch, setup.Notes)
	return s.search(ctx, state, "Planned again around what has been cut", setup)
}

// planAgainInstead opens the state anew, as the roll may have been cut a moment ago.
func (s Service) planAgainInstead(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).canSolve)
	if err != nil {
		return err
	}
	if err := s.planAround(ctx, state); err != nil {
		return err
	}
	return refuse(PlannedAgain, "this plan lacks rolls that have been cut, so it was not put in force. "+
		"Deckle is planning the rest again: accept that plan")
}
