package planner

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// bench is one batch as it lies on the desk.
type bench struct {
	id        string
	steps     []store.StepHeading     // the latest first
	revisions []store.RevisionHeading // likewise
	current   int                     // the revision in force, or 0

	// step is the one on top. Where there is no work in hand it is the current
	// revision, with no ID. It is nil if there is neither.
	step *store.DeskStep
}

func (p planner) openBench(ctx context.Context, id string) (b *bench, err error) {
	b = &bench{id: id}
	b.steps, err = p.db.Steps(ctx, id)
	if err != nil {
		return nil, err
	}
	b.revisions, err = p.db.Revisions(ctx, id)
	if err != nil {
		return nil, err
	}
	inHand := len(b.steps) > 0
	if i := slices.IndexFunc(b.revisions, func(r store.RevisionHeading) bool { return r.Current }); i >= 0 {
		b.current = b.revisions[i].Revision
		if inHand && b.steps[0].Revision != 0 && b.steps[0].Revision != b.current {
			inHand = b.steps[0].Made.After(b.revisions[i].Stored) // or else the queue has brought a newer one
		}
	}
	switch {
	case inHand:
		b.step, err = p.db.DeskStep(ctx, b.top())
	case b.current > 0:
		b.step, err = p.revisionStep(ctx, id, b.current)
	}
	return b, err
}

// revisionStep is a stored revision as a step that is not yet on the stack.
func (p planner) revisionStep(ctx context.Context, id string, revision int) (*store.DeskStep, error) {
	stored, err := p.db.Result(ctx, id, revision)
	if err != nil {
		return nil, err
	}
	if stored.Batch != nil && stored.Date != time.Now().UTC().Format(time.DateOnly) {
		stored.Batch.Date = stored.Date // or an edit would move it to today
	}
	step := &store.DeskStep{}
	step.Title = fmt.Sprint("Opened revision ", revision)
	step.Revision = revision
	step.Batch = stored.Batch
	step.Plan = stored.Plan
	return step, nil
}

// top is the id of the step on top, or 0.
func (b *bench) top() int64 {
	if len(b.steps) == 0 {
		return 0
	}
	return b.steps[0].ID
}

// version changes whenever the bench does, so a form can say what its sender saw.
func (b *bench) version() string { return fmt.Sprintf("%d-%d", b.top(), b.current) }

func (b *bench) hasPlan() bool {
	return b.step != nil && b.step.Batch != nil && b.step.Plan != nil && b.step.Plan.Status.HasPlan()
}

func (b *bench) isAccepted() bool { return b.current > 0 && b.step.Revision == b.current }

func (b *bench) canUndo() bool {
	return b.step.ID != 0 && (len(b.steps) > 1 || b.current > 0 && !b.isAccepted())
}

// cutPatterns returns those that are marked as cut.
func (b *bench) cutPatterns() (done []trim.Pattern) {
	if b.step == nil || b.step.Batch == nil {
		return nil
	}
	for _, l := range linesOf(b.step.Batch.Locked, b.step.Cut) {
		if l.cut {
			done = append(done, l.Pattern)
		}
	}
	return done
}

// origin returns the step that was solved, of which the one on top may be an edit.
func (p planner) origin(ctx context.Context, b *bench) (*store.DeskStep, error) {
	if b.step.Origin == 0 {
		return b.step, nil
	}
	return p.db.DeskStep(ctx, b.step.Origin)
}

// pin puts an opened revision on the stack, so that there is something to undo to.
func (p planner) pin(ctx context.Context, b *bench) error {
	if b.step == nil || b.step.ID != 0 || b.step.Batch == nil {
		return nil
	}
	return p.push(ctx, b, b.step)
}

func (p planner) push(ctx context.Context, b *bench, step *store.DeskStep) error {
	if err := p.db.PushStep(ctx, b.top(), step); err != nil {
		return err
	}
	b.step = step
	b.steps = slices.Insert(b.steps, 0, step.StepHeading)
	return nil
}

// solve pushes a step and has a worker plan it.
func (p planner) solve(ctx context.Context, b *bench, title string, setup store.StepSetup) error {
	if err := setup.Batch.Validate(); err != nil {
		return err
	}
	step := &store.DeskStep{StepSetup: setup, Solving: true}
	step.Title = title
	if err := p.pin(ctx, b); err != nil {
		return err
	}
	if err := p.push(ctx, b, step); err != nil {
		return err
	}
	ctx = context.WithoutCancel(ctx) // or a closed tab would leave a step that no worker hears of
	err := p.Dispatch.Queue.Connected()
	if err == nil {
		err = p.Dispatch.Queue.PublishStep(ctx, step.ID)
	}
	if err == nil {
		return nil
	}
	p.Log.WarnContext(ctx, "cannot queue a planner's solve", "error", err)
	failure := &trim.Plan{BatchID: b.id, Status: trim.Failed, Reason: "The queue (NATS) did not take it. Nothing is lost: try again shortly."}
	return p.db.FinishStep(ctx, step.ID, store.StepOutcome{Plan: failure})
}
