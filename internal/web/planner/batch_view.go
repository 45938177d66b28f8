package planner

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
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
	// ordersInSight is how many rows of the balance a small screen has room for.
	ordersInSight = 8
	// longWait is when a planner should be told that no worker has come.
	longWait = 8 * time.Second
	// longestLog keeps the page small, as it is sent again every two seconds.
	longestLog = 100
)

type batchView struct {
	report.Parts
	brokenRules
	cutsView
	Step     *store.DeskStep
	ID       string
	Version  string
	Address  string     // of the batch
	Here     string     // of this page of it
	query    url.Values // of its actions
	CanWrite bool

	HasPlan, Accepted, CanUndo, Withdrawn bool
	Overtaken                             bool     // the revision in force came after this draft was begun
	Dropped                               []string // the orders of the plan in force that this draft lacks
	Redo                                  *store.StepHeading
	Current                               int
	Coming                                trim.Status // of a newer batch in the queue

	Open    int // the pattern being edited, or desk.NoPattern
	Pages   []patternPage
	Choices *report.Comparison
	Savings []string // one for each of the step's remedies, where it has a plan

	Steps     []store.StepHeading
	Revisions []store.RevisionHeading
}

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
		return showPlanPage(w, r, "absent.html", batchView{ID: id, Coming: coming})
	}
	origin, err := p.desk.Origin(ctx, state)
	if err != nil {
		return err
	}
	v := newBatchView(state, origin)
	v.CanWrite = web.CanWrite(r)
	v.Coming = coming
	v.Redo, err = p.desk.NextRedo(ctx, state)
	if err != nil {
		return err
	}
	v.Handover, err = p.desk.Store.Handover(ctx, id)
	if err != nil {
		return err
	}
	at, _ := strconv.Atoi(query.Get("at")) // or else the first
	if open, err := strconv.Atoi(query.Get("edit")); err == nil && v.CanWrite {
		v.Open = open
		at = open
	}
	if state.Step.Solving {
		v.turnTo(0, livePatterns)
		return showPlanPage(w, r, "solving.html", v)
	}
	v.turnTo(at, pagePatterns)
	return showPlanPage(w, r, "batch.html", v)
}

func showPlanPage(w http.ResponseWriter, r *http.Request, template string, v batchView) error {
	assets := []string{"/static/planner.css", "/static/plan.css", "/static/planner.js"}
	return pages.Show(w, r, web.Page{Title: v.ID, Section: web.Batches, Template: template, Data: v, Assets: assets})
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
	version := formatVersion(state.Version())
	isCurrent := func(h store.StepHeading) bool { return h.Revision == state.Current }
	v := batchView{
		cutsView:  newCutsView(state),
		Step:      step,
		Version:   version,
		ID:        state.BatchID,
		Address:   web.BatchURL(state.BatchID),
		Here:      web.BatchURL(state.BatchID),
		query:     url.Values{"id": {state.BatchID}, "seen": {version}, "entries": {strconv.Itoa(len(state.Record))}},
		HasPlan:   state.HasPlan(),
		Accepted:  state.IsAccepted(),
		CanUndo:   state.CanUndo(),
		Withdrawn: step.Revision > 0 && state.Current == 0,
		Overtaken: state.Current > 0 && !state.IsAccepted() && !slices.ContainsFunc(state.Steps, isCurrent),
		Dropped:   droppedOrders(state),
		Current:   state.Current,
		Open:      desk.NoPattern,
		Steps:     state.Steps[:min(len(state.Steps), longestLog)],
		Revisions: state.Revisions,
	}
	if step.Plan == nil { // a search that has found none yet
		v.Parts = report.NewParts(report.Result{Batch: step.Batch, Plan: &trim.Plan{Status: trim.Unknown}}, report.Marks{})
		return v
	}
	if v.HasPlan && !step.Solving {
		v.brokenRules = checkPlan(step.Batch, step.Plan, v.Address)
		if state.CanTakeFrom(origin) {
			v.Choices = report.Compare(origin.Batch, origin.Plan, state.Shows)
		}
		v.Savings = savingsOf(state)
	}
	shown := report.Result{Batch: step.Batch, Plan: new(*step.Plan)}
	shown.Plan.Alternatives = nil // Choices has them
	v.Parts = report.NewParts(shown, report.Marks{Tally: state.Tally, Broken: v.Broken > 0, BrokenOrders: v.orders})
	return v
}

// droppedOrders names the first few. Going back to a revision from before a rush order drops that, for example.
func droppedOrders(state *desk.State) (names []string) {
	if state.InForce == nil || state.InForce.Batch == nil || !state.HasPlan() {
		return nil
	}
	kept := map[string]bool{}
	for _, order := range state.Step.Batch.Orders {
		kept[order.ID] = true
	}
	for _, order := range state.InForce.Batch.Orders {
		if !kept[order.ID] {
			names = append(names, order.ID)
		}
	}
	if more := len(names) - shownEntries; more > 0 {
		names = append(names[:shownEntries], fmt.Sprintf("and %d more", more))
	}
	return names
}

// savingsOf words the remedies of a step that has a plan. Once more has been cut, their figures no longer hold.
func savingsOf(state *desk.State) (savings []string) {
	step := state.Step
	if len(state.Record) > step.Recorded {
		return nil
	}
	for _, remedy := range step.Remedies {
		savings = append(savings, sentence(remedy.Change+" "+report.Saving(step.Batch, step.Plan, remedy.Plan)))
	}
	return savings
}

// Editing reports whether the pattern that was asked for is open, as it can be changed.
func (v batchView) Editing() bool {
	if v.Open < 0 || v.Open >= len(v.Step.Plan.Patterns) {
		return false
	}
	pattern := v.Step.Plan.Patterns[v.Open]
	return !pattern.Locked && v.tally.Cut[v.Open] < pattern.Rolls
}

// Edits reports whether the open pattern holds an order.
func (v batchView) Edits(order string) bool {
	return v.Editing() && slices.ContainsFunc(v.Step.Plan.Patterns[v.Open].Pieces, func(p trim.Piece) bool { return p.Order == order })
}

// BalanceRows keeps the orders in their own order, unless that could hide those in hand or at fault.
func (v batchView) BalanceRows() []report.BalanceRow {
	if len(v.Balance.Rows) <= ordersInSight {
		return v.Balance.Rows
	}
	var first, rest []report.BalanceRow
	for _, row := range v.Balance.Rows {
		if row.Alert || v.Edits(row.ID) {
			first = append(first, row)
		} else {
			rest = append(rest, row)
		}
	}
	return append(first, rest...)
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

// To returns the address of one of the batchActions, for the plan as this page shows it.
func (v batchView) To(action string) (string, error) {
	if batchActions[action] == nil {
		return "", fmt.Errorf("a batch has no action %q", action)
	}
	return "/batch/" + action + "?" + v.query.Encode(), nil
}

// Seconds is how long the search has run, and Limit how long it may.
func (v batchView) Seconds() int { return int(v.Step.Elapsed.Seconds()) }

// Limit is 0 until a worker has said it.
func (v batchView) Limit() int { return int(v.Step.TimeLimit.Seconds()) }

// WaitedLong reports whether a worker should have come by now.
func (v batchView) WaitedLong() bool { return v.Step.Elapsed > longWait }
