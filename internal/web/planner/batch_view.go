package planner

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// livePatterns is how much of a plan is drawn while it still changes every second.
	livePatterns = 8
	// longWait is when a planner should be told that no worker has come.
	longWait = 8 * time.Second
	// shownSteps and shownBreaches keep the lists short. Each breach is at its place too.
	shownSteps, shownBreaches = 8, 6
)

type batchView struct {
	report.Parts
	Step            *store.DeskStep
	ID              string
	Address, Action string
	CanWrite        bool

	HasPlan, Accepted, CanUndo, Withdrawn bool
	Current                               int
	Coming                                trim.Status // of a newer batch in the queue

	Breaches     []breach
	MoreBreaches int
	At           map[int][]string // what each pattern breaks
	Elsewhere    []string         // what no single pattern breaks
	Open         int              // the pattern being edited, or -1
	Choices      *report.Comparison

	Steps     []store.StepHeading
	Revisions []store.RevisionHeading
}

type breach struct{ Text, Anchor string }

func (p planner) showBatch(w http.ResponseWriter, r *http.Request) error {
	ctx, id := r.Context(), r.URL.Query().Get("id")
	b, err := p.openBench(ctx, id)
	if err != nil {
		return err
	}
	var coming trim.Status
	if b.step == nil || b.step.ID == 0 {
		entries, err := p.Desk.List(ctx, store.Filter{BatchIDs: []string{id}})
		switch {
		case len(entries) > 0 && slices.Contains([]trim.Status{store.Waiting, store.Solving, store.Withdrawn}, entries[0].Status):
			coming = entries[0].Status
		case b.step == nil && err != nil:
			return err
		case b.step == nil:
			return store.ErrNotFound
		}
	}
	if b.step == nil {
		return show(w, r, web.Batches, id, "absent.html", batchView{ID: id, Coming: coming})
	}
	origin, err := p.origin(ctx, b)
	if err != nil {
		return err
	}
	v := newBatchView(b, origin)
	v.CanWrite, v.Coming = web.CanWrite(r), coming
	if open, err := strconv.Atoi(r.URL.Query().Get("edit")); err == nil && v.CanWrite {
		v.Open = open
	}
	if b.step.Solving {
		return show(w, r, web.Batches, id, "solving.html", v)
	}
	return show(w, r, web.Batches, id, "batch.html", v)
}

func newBatchView(b *bench, origin *store.DeskStep) batchView {
	step := b.step
	v := batchView{
		Step: step, ID: b.id, Address: web.BatchURL(b.id), Action: web.BatchURL(b.id) + "&seen=" + b.version(),
		HasPlan: b.hasPlan(), Accepted: b.isAccepted(), CanUndo: b.canUndo(), Current: b.current, Withdrawn: step.Revision > 0 && b.current == 0,
		Open: -1, Steps: b.steps[:min(len(b.steps), shownSteps)], Revisions: b.revisions,
	}
	if step.Plan == nil {
		return v
	}
	var ofOrders map[string]string
	if v.HasPlan && !step.Solving {
		ofOrders = v.check()
		if sameCuts(origin.Batch.Locked, step.Batch.Locked) {
			v.Choices = report.Compare(origin.Batch, origin.Plan, func(p *trim.Plan) bool { return sameCuts(p.Patterns, step.Plan.Patterns) })
		}
	}
	shown := report.Result{Batch: step.Batch, Plan: new(*step.Plan)}
	shown.Plan.Alternatives = nil // Choices has them
	if step.Solving {
		v.Parts = report.NewParts(shown, step.Cut, nil)
		room := livePatterns
		for i := range v.Lists {
			v.Lists[i].Patterns = v.Lists[i].Patterns[:min(room, len(v.Lists[i].Patterns))]
			room -= len(v.Lists[i].Patterns)
		}
		return v
	}
	v.Parts = report.NewParts(shown, step.Cut, ofOrders)
	return v
}

// check puts each broken rule at its place. It returns those of the orders.
func (v *batchView) check() map[string]string {
	err := trim.Check(v.Step.Batch, v.Step.Plan)
	if err == nil {
		return nil
	}
	faulty, is := errors.AsType[*trim.PlanError](err)
	if !is {
		faulty = &trim.PlanError{Breaches: []trim.Breach{{Cause: err.Error()}}}
	}
	ofOrders := map[string]string{}
	v.At = map[int][]string{}
	for _, found := range faulty.Breaches {
		listed := breach{Text: sentence(found.Cause)}
		if i := found.Pattern - 1; i >= 0 {
			named := func(name string) string {
				return sentence(strings.Replace(found.Cause, fmt.Sprint("pattern ", i+1), name, 1))
			}
			listed = breach{named(patternName(v.Step.Plan.Patterns, i)), fmt.Sprint("pattern-", i)}
			v.At[i] = append(v.At[i], named("this pattern"))
		} else if len(v.Elsewhere) < shownBreaches {
			v.Elsewhere = append(v.Elsewhere, listed.Text)
		}
		if found.Order != "" {
			ofOrders[found.Order], listed.Anchor = strings.TrimPrefix(found.Cause, "order "+strconv.Quote(found.Order)+" "), "orders"
		}
		if len(v.Breaches) < shownBreaches {
			v.Breaches = append(v.Breaches, listed)
		} else {
			v.MoreBreaches++
		}
	}
	return ofOrders
}

// Broken counts the broken rules.
func (v batchView) Broken() int { return len(v.Breaches) + v.MoreBreaches }

// Seconds is how long the search has run, and Limit how long it may.
func (v batchView) Seconds() int { return int(v.Step.Elapsed.Seconds()) }

// Limit is 0 until a worker has said it.
func (v batchView) Limit() int { return int(v.Step.TimeLimit.Seconds()) }

// WaitedLong reports whether a worker should have come by now.
func (v batchView) WaitedLong() bool { return v.Step.Elapsed > longWait }
