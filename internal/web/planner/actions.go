package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/sequence"
	"github.com/deckle/deckle/internal/version"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// longerBy multiplies the time of a search that found no plan, up to longestSeconds.
	longerBy       = 4
	longestSeconds = 3600
	// orderingTime is for putting a plan in cutting order when no worker is there to do it.
	orderingTime = 300 * time.Millisecond
)

var errUnknownAction = refuse("That cannot be done to this plan as it is now.")

// act does what a button on a batch's page asks. Its value is a verb, and perhaps a number.
func (p planner) act(w http.ResponseWriter, r *http.Request) error {
	ctx := r.Context()
	b, err := p.openBench(ctx, r.URL.Query().Get("id"))
	if err != nil {
		return err
	}
	verb, argument, _ := strings.Cut(r.PostFormValue("do"), " ")
	number, _ := strconv.Atoi(argument) // most verbs take none
	address := web.BatchURL(b.id)
	if at, err := strconv.Atoi(r.URL.Query().Get("at")); err == nil {
		address += fmt.Sprint("&at=", at)
	}
	switch {
	case b.step == nil:
		return store.ErrNotFound
	case r.URL.Query().Get("seen") != b.version():
		err = store.ErrOvertaken
	case verb == "stop":
		err = p.stop(ctx, b.step)
	case verb == "undo" && b.canUndo():
		err = p.db.PopStep(ctx, b.id, b.step.ID)
	case b.step.Solving:
		err = errUnknownAction
	case verb == "restore":
		err = p.restore(ctx, b, number)
	case b.step.Batch == nil:
		err = errUnknownAction
	case verb == "solve", verb == "longer", verb == "remedies", verb == "remedy":
		err = p.solveAgain(ctx, b, verb, number)
	case !b.hasPlan():
		err = errUnknownAction
	case verb == "accept":
		err = p.accept(ctx, b)
	default:
		var open int
		open, err = p.edit(ctx, b, verb, number, r.PostForm)
		if open >= 0 {
			address += fmt.Sprintf("&edit=%d#pattern-%[1]d", open)
		}
	}
	if errors.Is(err, store.ErrOvertaken) {
		return web.Refuse(http.StatusConflict, "This plan was changed elsewhere meanwhile, so nothing was done. Look at it as it is now, and try again.")
	} else if err != nil {
		return err
	}
	return goTo(w, r, address)
}

// stop ends a search with its best plan. Where no worker has it, it does that itself.
func (p planner) stop(ctx context.Context, step *store.DeskStep) error {
	if step.Attended || !step.Solving {
		return p.db.StopStep(ctx, step.ID)
	}
	plan := &trim.Plan{BatchID: step.BatchID, Status: trim.Unknown, Reason: "The search was stopped before it had a plan."}
	if step.Plan != nil {
		ordering, cancel := context.WithTimeout(ctx, orderingTime)
		defer cancel()
		var err error
		plan, err = sequence.Order(ordering, step.Batch, step.Plan)
		if err != nil {
			return err
		}
	}
	return p.db.FinishStep(ctx, step.ID, store.StepOutcome{Plan: plan})
}

// solveAgain plans around what is locked: as it is, for longer, or with a remedy.
func (p planner) solveAgain(ctx context.Context, b *bench, verb string, remedy int) error {
	setup := store.StepSetup{Batch: new(*b.step.Batch), Cut: b.step.Cut, Draft: b.step.Draft}
	title := "Planned the rest"
	switch {
	case verb == "remedy" && (remedy < 0 || remedy >= len(b.step.Remedies)):
		return errUnknownAction
	case verb == "remedy":
		setup.Batch = b.step.Remedies[remedy].Batch
		title = "Remedy: " + b.step.Remedies[remedy].Change
	case verb == "remedies":
		title = "Looked for remedies"
	case verb == "longer":
		setup.Batch.TimeLimitSeconds = min(longerBy*cmp.Or(setup.Batch.TimeLimitSeconds, usualSeconds), longestSeconds)
		title = "Searched for longer"
	case len(setup.Batch.Locked) == 0:
		title = "Planned again"
	}
	return p.solve(ctx, b, title, setup)
}

// accept makes the plan the batch's next revision, and tells those who follow the results.
func (p planner) accept(ctx context.Context, b *bench) error {
	if b.isAccepted() {
		return nil
	}
	if err := trim.Check(b.step.Batch, b.step.Plan); err != nil {
		return refuse("A plan that breaks a rule cannot be accepted: %v.", err)
	}
	stored, err := p.db.AcceptStep(ctx, b.step, b.current, store.Versions{Deckle: version.String()})
	if err != nil {
		return err
	}
	if err := p.Dispatch.Queue.Announce(ctx, queue.Message{Published: time.Now()}, dispatch.Announcement(stored)); err != nil {
		p.Log.WarnContext(ctx, "an accepted plan is in the database, but was not announced", "error", err)
	}
	return nil
}

// restore puts an earlier revision on top. It is in force once it is accepted again.
func (p planner) restore(ctx context.Context, b *bench, revision int) error {
	var step *store.DeskStep
	var err error
	if i := slices.IndexFunc(b.steps, func(s store.StepHeading) bool { return s.Revision == revision }); i >= 0 && revision > 0 {
		step, err = p.db.DeskStep(ctx, b.steps[i].ID) // it knows what was cut
	} else {
		step, err = p.revisionStep(ctx, b.id, revision)
	}
	if err != nil {
		return err
	}
	if step.Batch == nil {
		return errUnknownAction
	}
	if err := p.pin(ctx, b); err != nil {
		return err
	}
	step.Title = fmt.Sprint("Went back to revision ", revision)
	return p.push(ctx, b, step)
}
