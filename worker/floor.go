package worker

import (
	"context"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// This file keeps a solve up with the floor, which goes on cutting the plan in force.

const (
	// unhurriedRounds gives a batch its whole time again after one chance tick.
	unhurriedRounds = 2
	// leastSearch is far less than any raw roll takes, and enough for the heuristics of most batches.
	leastSearch = 250 * time.Millisecond
)

// haste is how a solve makes way for an operator who keeps overtaking it. The zero value is none.
type haste struct {
	enough     time.Duration // after which any plan will do
	finishRuns bool          // so that the plan holds the rolls that are cut next
}

// keepUp solves and saves until a plan holds every roll that has been cut.
func (j *job) keepUp(ctx context.Context) (*store.Result, error) {
	var pace haste
	for round := 1; ; round++ {
		start := time.Now()
		plan, err := j.decide(ctx, pace)
		if err != nil {
			return nil, err
		}
		took := time.Since(start)
		if !j.claim.Revises { // else it may need its slot again
			j.freeSlot()
		}
		result, err := j.save(ctx, plan)
		if result != nil || err != nil {
			j.freeSlot()
			return result, err
		}
		j.log.Info("the plan lacks a roll that has been cut meanwhile; planning again")
		if round >= unhurriedRounds {
			pace = haste{enough: max(took/2, leastSearch), finishRuns: true}
		}
	}
}

func (j *job) follow(ctx context.Context, finishRuns bool) (b *trim.Batch, err error) {
	err = withDatabaseTimeout(ctx, func(ctx context.Context) error {
		b, err = j.store.Follow(ctx, j.claim, finishRuns)
		return err
	})
	return b, err
}

// otherWay tries an infeasible batch again, with the rest of each begun run locked if it was
// not, or else free. By itself that rest may be too short for the slitter's rules, and locked it
// may take what an order needs. If that gives no plan either, the first result stands.
func (j *job) otherWay(ctx context.Context, b *trim.Batch, options solve.Options, pace haste, first *trim.Plan) (*trim.Plan, error) {
	other, err := j.follow(ctx, !pace.finishRuns)
	if err != nil || rules.SameCuts(other.Locked, b.Locked) {
		return first, err
	}
	options.Unexplained = true
	plan, err := j.solve(ctx, other, options, pace.enough)
	if err != nil || plan.Status.HasPlan() {
		return plan, err
	}
	_, err = j.follow(ctx, pace.finishRuns)
	return first, err
}

// finishRunsOf is otherWay for a step. It locks the rest of each begun run in it
// if that gives a plan, and reports whether it did. Or else the step's own result stands.
func (j *job) finishRunsOf(ctx context.Context, step *store.DeskStep) bool {
	var inForce *cuts.Progress
	err := withDatabaseTimeout(ctx, func(ctx context.Context) (err error) {
		inForce, err = j.store.Progress(ctx, step.BatchID, 0)
		return err
	})
	if err != nil {
		return false
	}
	followed, notes := cuts.Follow(step.Batch, inForce.Record, step.Recorded)
	setup := step.StepSetup
	setup.Recorded = len(inForce.Record)
	setup.Batch, setup.Notes = inForce.FinishRuns(followed, slices.Concat(step.Notes, notes))
	if setup.Batch == followed {
		return false
	}
	if plan, _ := j.anyPlan(ctx, setup.Batch); !hasPlan(plan) {
		return false
	}
	if withDatabaseTimeout(ctx, func(ctx context.Context) error { return j.store.ReviseStep(ctx, step.ID, setup) }) != nil {
		return false
	}
	step.StepSetup = setup
	return true
}
