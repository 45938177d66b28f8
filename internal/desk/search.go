package desk

import (
	"cmp"
	"context"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// usualSeconds is longer than the queue's default, since the planner can stop the search.
	usualSeconds = 30
	// longerBy multiplies the time of a search that found no plan: enough to make a difference.
	longerBy = 4
	// longestSeconds keeps one planner from holding a worker for more than an hour.
	longestSeconds = 3600
)

// PlanAgain solves the batch anew around what is locked or cut. Other edits are replaced.
func (s Service) PlanAgain(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).canSolve)
	if err != nil {
		return err
	}
	if len(state.Tally.Lacking) > 0 {
		return s.planAround(ctx, state)
	}
	title := "Planned the rest"
	if len(state.Step.Batch.Locked) == 0 && state.Record.Rolls() == 0 {
		title = "Planned again"
	}
	return s.searchAgain(ctx, state, title, state.Step.Batch)
}

// SearchLonger is PlanAgain with more time than the last search had.
func (s Service) SearchLonger(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).canSolve)
	if err != nil {
		return err
	}
	batch := *state.Step.Batch
	batch.TimeLimitSeconds = min(longerBy*cmp.Or(batch.TimeLimitSeconds, usualSeconds), longestSeconds)
	return s.searchAgain(ctx, state, "Searched for longer", &batch)
}

// FindRemedies is PlanAgain for a revision that has no plan: only a step holds remedies.
func (s Service) FindRemedies(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, (*State).canSolve)
	if err != nil {
		return err
	}
	return s.searchAgain(ctx, state, "Looked for remedies", state.Step.Batch)
}

// ApplyRemedy plans the batch as one of the step's Remedies changes it.
func (s Service) ApplyRemedy(ctx context.Context, seen Version, remedy int) error {
	state, err := s.openAt(ctx, seen, (*State).canSolve)
	if err != nil {
		return err
	}
	if remedy < 0 || remedy >= len(state.Step.Remedies) {
		return errNotPossible
	}
	chosen := state.Step.Remedies[remedy]
	return s.searchAgain(ctx, state, "Remedy: "+chosen.Change, chosen.Batch)
}

// searchAgain plans the batch of the step on top, or a changed copy of it.
func (s Service) searchAgain(ctx context.Context, state *State, title string, batch *trim.Batch) error {
	return s.search(ctx, state, title, state.goOn(batch))
}

// searchAnew plans a batch that has just been read from a draft.
func (s Service) searchAnew(ctx context.Context, state *State, title string, batch *trim.Batch, draft string) error {
	return s.search(ctx, state, title, state.follow(store.StepSetup{Batch: batch, Draft: draft, Recorded: len(state.Record)}))
}

// search pushes a step and has a worker plan it. If the queue is down, the step says so.
func (s Service) search(ctx context.Context, state *State, title string, setup store.StepSetup) error {
	if err := setup.Batch.Validate(); err != nil {
		return err
	}
	step := &store.DeskStep{StepHeading: store.StepHeading{Title: title}, StepSetup: setup, Solving: true}
	if err := s.push(ctx, state, step); err != nil {
		return err
	}
	ctx = context.WithoutCancel(ctx) // or a closed tab would leave a step that no worker hears of
	err := s.Queue.Connected()
	if err == nil {
		err = s.Queue.PublishStep(ctx, step.ID)
	}
	if err == nil {
		return nil
	}
	s.Log.WarnContext(ctx, "cannot queue a planner's solve", "error", err)
	const reason = "The queue (NATS) did not take it. Nothing is lost: try again shortly."
	failure := &trim.Plan{BatchID: state.BatchID, Status: trim.Failed, Reason: reason}
	return s.Store.FinishStep(ctx, step.ID, store.StepOutcome{Plan: failure})
}

// Stop ends a search with its best plan. Where no worker has the search, Stop
// finishes that plan as a worker would have. A search that has ended stays as it is.
func (s Service) Stop(ctx context.Context, seen Version) error {
	state, err := s.openAt(ctx, seen, func(*State) bool { return true })
	if err != nil || state.isIdle() {
		return err
	}
	step := state.Step
	if step.Attended {
		return s.Store.StopStep(ctx, step.ID)
	}
	plan := &trim.Plan{BatchID: step.BatchID, Status: trim.Unknown, Reason: "The search was stopped before it had a plan."}
	if state.HasPlan() {
		finished, err := solve.Finish(step.Batch, step.Plan)
		if err == nil {
			plan = finished
		} else { // the search must end all the same
			s.Log.ErrorContext(ctx, "dropped the plan of a lost worker", "error", err)
		}
	}
	return s.Store.FinishStep(ctx, step.ID, store.StepOutcome{Plan: plan})
}
