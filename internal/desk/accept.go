package desk

import (
	"context"
	"errors"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/version"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// Accept makes the plan the batch's next revision, and tells those who follow
// the results. A plan that is in force already stays as it is.
//
// The plan takes in the rolls that have been cut since it was made. If it lacks one of
// them, Accept starts a search in its place, and says so with a Refusal of the kind PlannedAgain.
func (s Service) Accept(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).hasFinishedPlan)
	if err != nil || state.IsAccepted() {
		return err
	}
	if err := state.check("accepted"); err != nil {
		return err
	}
	if err := s.checkNoneComing(ctx, state.BatchID); err != nil {
		return err
	}
	state.Step.By = people.From(ctx).Name
	stored, err := s.Store.AcceptStep(ctx, state.Step, state.Current, store.Versions{Deckle: version.String()})
	if errors.Is(err, cuts.ErrLacking) {
		return s.planAgainInstead(ctx, seen)
	}
	if err != nil {
		return err
	}
	if err := s.Queue.Announce(ctx, queue.Message{Published: time.Now()}, dispatch.Announcement(stored)); err != nil {
		s.Log.WarnContext(ctx, "an accepted plan is in the database, but was not announced", "error", err)
	}
	return nil
}

// checkNoneComing refuses while the queue holds a newer batch of an id. An acceptance counts as
// published later, so that batch would never be in force, and its rush order would be lost unseen.
// A queue that cannot be read does not hold up the floor.
func (s Service) checkNoneComing(ctx context.Context, batchID string) error {
	coming, err := dispatch.Service{Store: s.Store, Queue: s.Queue}.Coming(ctx, batchID)
	switch {
	case errors.As(err, new(dispatch.QueueError)):
		s.Log.WarnContext(ctx, "accepting a plan without a look at the queue", "error", err)
		return nil
	case len(coming) > 0:
		return refuse(NewerComing, "a newer revision of this batch is on its way through the queue, perhaps with a rush order, "+
			"so this plan was not accepted. The page says when it has come")
	}
	return err
}

// CheckPrintable refuses a plan that is unfinished or breaks a rule, as someone might cut it.
func (s *State) CheckPrintable() error {
	if !s.hasFinishedPlan() {
		return refuse(Unfinished, "there is no finished plan to print yet")
	}
	return s.check("printed")
}

func (s *State) check(purpose string) error {
	if err := trim.Check(s.Step.Batch, s.Step.Plan); err != nil {
		return refuse(BreaksRule, "a plan that breaks a rule cannot be %s: %w", purpose, finding.Of(err))
	}
	return nil
}
