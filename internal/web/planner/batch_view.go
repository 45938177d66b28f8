package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// pagePatterns is how many patterns a page draws, so that an edit is as quick in a long plan.
	pagePatterns = 20
	// livePatterns is how much of a plan is drawn while it still changes every second.
	livePatterns = 8
	// longWait is when a planner should be told that no worker has come.
	longWait = 8 * time.Second
	// shownSteps and shownBreaches keep the lists short. Each breach is at its place too.
	shownSteps    = 8
	shownBreaches = 6
)

type batchView struct {
	report.Parts
	Step     *store.DeskStep
	ID       string
	Address  string     // of the batch
	Here     string     // of this page of it
	query    url.Values // of its actions
	CanWrite bool

	HasPlan, Accepted, CanUndo, Withdrawn bool
	Current                               int
	Coming                                trim.Status // of a newer batch in the queue

	Breaches     []breach
	MoreBreaches int
	At           map[int][]string // what each pattern breaks
	Elsewhere    []string         // what no single pattern breaks
	Open         int              // the pattern being edited, or desk.NoPattern
	Pages        []patternPage
	Choices      *report.Comparison

	Steps     []store.StepHeading
	Revisions []store.RevisionHeading
}

type breach struct{ Text, Link string }

type patternPage struct {
	First int
	Label string
	Shown bool
}

func (p planner) showBatch(w http.ResponseWriter, r *http.Request) error {
	ctx := r.Context()
	query := r.URL.Query()
	id := query.Get("id")
	state, err := p.desk.Open(ctx, id)
	if err != nil {
		return err
	}
	coming, err := p.coming(ctx, state)
	if err != nil {
		return err
	}
	if state.Step == nil {
		return show(w, r, web.Batches, id, "absent.html", batchView{ID: id, Coming: coming})
	}
	origin, err := p.desk.Origin(ctx, state)
	if err != nil {
		return err
	}
	v := newBatchView(state, origin)
	v.CanWrite = web.CanWrite(r)
	v.Coming = coming
	at, _ := strconv.Atoi(query.Get("at")) // or else the first
	if open, err := strconv.Atoi(query.Get("edit")); err == nil && v.CanWrite {
		v.Open = open
		at = open
	}
	if state.Step.Solving {
		v.turnTo(0, livePatterns)
		return show(w, r, web.Batches, id, "solving.html", v)
	}
	v.turnTo(at, pagePatterns)
	return show(w, r, web.Batches, id, "batch.html", v)
}

// coming tells of a batch with no work in hand whether it is on its way through
// the queue, or withdrawn. It fails only if there is nothing else to show.
func (p planner) coming(ctx context.Context, state *desk.State) (trim.Status, error) {
	if state.Step != nil && state.Step.ID != 0 {
		return "", nil
	}
	entries, err := p.server.Dispatch.List(ctx, store.Filter{BatchIDs: []string{state.BatchID}})
	switch {
	case len(entries) > 0 && slices.Contains([]trim.Status{store.Waiting, store.Solving, store.Withdrawn}, entries[0].Status):
		return entries[0].Status, nil
	case state.Step == nil:
		return "", cmp.Or(err, store.ErrNotFound)
	}
	return "", nil
}

func newBatchView(state *desk.State, origin *store.DeskStep) batchView {
	step := state.Step
	v := batchView{
		Step:      step,
		ID:        state.BatchID,
		Address:   web.BatchURL(state.BatchID),
		Here:      web.BatchURL(state.BatchID),
		query:     url.Values{"id": {state.BatchID}, "seen": {formatVersion(state.Version())}},
		HasPlan:   state.HasPlan(),
		Accepted:  state.IsAccepted(),
		CanUndo:   state.CanUndo(),
		Withdrawn: step.Revision > 0 && state.Current == 0,
		Current:   state.Current,
		Open:      desk.NoPattern,
		Steps:     state.Steps[:min(len(state.Steps), shownSteps)],
		Revisions: state.Revisions,
	}
	if step.Plan == nil {
		return v
	}
	var ofOrders map[string]string
	if v.HasPlan && !step.Solving {
		ofOrders = v.check()
		if state.CanTakeFrom(origin) {
			v.Choices = report.Compare(origin.Batch, origin.Plan, state.Shows)
		}
	}
	shown := report.Result{Batch: step.Batch, Plan: new(*step.Plan)}
	shown.Plan.Alternatives = nil // Choices has them
	v.Parts = report.NewParts(shown, step.Cut, ofOrders)
	return v
}

// turnTo keeps only the page of patterns on which one lies.
func (v *batchView) turnTo(pattern, size int) {
	if !v.HasPlan {
		return
	}
	count := len(v.Step.Plan.Patterns)
	first := max(min(pattern, count-1), 0) / size * size
	if count <= size {
		return
	}
	for from := 0; from < count; from += size {
		v.Pages = append(v.Pages, patternPage{from, fmt.Sprintf("%d–%d", from+1, min(from+size, count)), from == first})
	}
	v.Here = fmt.Sprint(v.Address, "&at=", first)
	v.query.Set("at", strconv.Itoa(first))
	elsewhere := func(p report.PartRun) bool { return p.Index < first || p.Index >= first+size }
	for i := range v.Lists {
		v.Lists[i].Patterns = slices.DeleteFunc(v.Lists[i].Patterns, elsewhere)
	}
	v.Lists = slices.DeleteFunc(v.Lists, func(list report.PartList) bool { return len(list.Patterns) == 0 })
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
			listed = breach{named(desk.PatternName(v.Step.Plan.Patterns, i)), fmt.Sprintf("%s&at=%d#pattern-%[2]d", v.Address, i)}
			v.At[i] = append(v.At[i], named("this pattern"))
		} else if len(v.Elsewhere) < shownBreaches {
			v.Elsewhere = append(v.Elsewhere, listed.Text)
		}
		if found.Order != "" {
			ofOrders[found.Order] = strings.TrimPrefix(found.Cause, "order "+strconv.Quote(found.Order)+" ")
			listed.Link = "#orders"
		}
		if len(v.Breaches) < shownBreaches {
			v.Breaches = append(v.Breaches, listed)
		} else {
			v.MoreBreaches++
		}
	}
	return ofOrders
}

// To returns the address of one of the batchActions, for the plan as this page shows it.
func (v batchView) To(action string) (string, error) {
	if batchActions[action] == nil {
		return "", fmt.Errorf("a batch has no action %q", action)
	}
	return "/batch/" + action + "?" + v.query.Encode(), nil
}

// Broken counts the broken rules.
func (v batchView) Broken() int { return len(v.Breaches) + v.MoreBreaches }

// Seconds is how long the search has run, and Limit how long it may.
func (v batchView) Seconds() int { return int(v.Step.Elapsed.Seconds()) }

// Limit is 0 until a worker has said it.
func (v batchView) Limit() int { return int(v.Step.TimeLimit.Seconds()) }

// WaitedLong reports whether a worker should have come by now.
func (v batchView) WaitedLong() bool { return v.Step.Elapsed > longWait }
