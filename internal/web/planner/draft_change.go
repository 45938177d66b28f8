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

	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const longestMachineName = 100

func (p planner) openDraft(r *http.Request) (*draft, error) {
	d, err := kept[*draft](r.Context(), p.db, store.Drafts, r.PathValue("key"))
	if errors.Is(err, store.ErrNotFound) {
		return nil, web.Refuse(http.StatusNotFound, "There is no such draft. A draft is kept for %d days; start again under New plan.", keptDays)
	}
	return d, err
}

// changeDraft keeps all that the form says, and then does what its button asks.
func (p planner) changeDraft(w http.ResponseWriter, r *http.Request) error {
	ctx := r.Context()
	d, err := p.openDraft(r)
	if err != nil {
		return err
	}
	if err := d.take(r); err != nil {
		return err
	}
	refusal := p.changeMachine(ctx, d, r)
	if err := cmp.Or(keep(ctx, p.db, store.Drafts, r.PathValue("key"), d), p.remember(ctx, d), refusal); err != nil {
		return err
	}
	if r.PostFormValue("do") != "plan" {
		return goTo(w, r, r.URL.Path)
	}
	batches := d.read().batches
	if len(batches) == 0 {
		return refuse("Deckle cannot plan this yet. What it needs is listed at the top of the page.")
	}
	if err := p.planAll(ctx, r.PathValue("key"), batches, r.PostForm.Has("afresh")); err != nil {
		return err
	}
	if len(batches) > 1 {
		return goTo(w, r, "/#recent")
	}
	return goTo(w, r, web.BatchURL(batches[0].ID))
}

// take reads the draft's form.
func (d *draft) take(r *http.Request) error {
	stock, err := uploaded(r, "stock-list")
	machineFile, machineErr := uploaded(r, "machine-file")
	if err := cmp.Or(err, machineErr); err != nil {
		return err
	}
	form := r.PostForm
	d.Stock = cmp.Or(stock, d.Stock)
	d.Machine.File = cmp.Or(machineFile, d.Machine.File)
	d.Corrections = d.Corrections.filled(form, readingFields)
	d.Today = d.Today.filled(form, todayFields)
	d.Machine.Choices = d.Machine.Choices.filled(form, machineFields, moreMachineFields)
	d.Name = cmp.Or(strings.TrimSpace(form.Get("name")), d.Name)
	d.Date = cmp.Or(form.Get("date"), d.Date)
	d.Seconds, _ = strconv.Atoi(form.Get("seconds")) // or else the usual
	for _, value := range form["choose"] {
		if value != "" {
			d.choose(decode(value))
		}
	}
	if stock != nil || form.Get("do") == "drop-stock" { // another list may have other columns
		d.Today = slices.DeleteFunc(d.Today, isColumn)
	}
	switch form.Get("do") {
	case "forget":
		d.Corrections = nil
		d.Recalled = false
	case "drop-stock":
		d.Stock = nil
	case "drop-machine-file":
		d.Machine.File = nil
	}
	return nil
}

// choose files a choice with those of its kind.
func (d *draft) choose(c reading.Choice) {
	among := func(fields ...[]field) bool {
		return slices.ContainsFunc(slices.Concat(fields...), func(f field) bool { return f.Option == c.Option })
	}
	switch {
	case among(machineFields, moreMachineFields), c.Option == "stock-column" && d.Stock == nil:
		d.Machine.Choices = d.Machine.Choices.with(c)
	case among(todayFields), c.Option == "stock-column":
		d.Today = d.Today.with(c)
	default:
		d.Corrections = d.Corrections.with(c)
	}
}

// changeMachine picks, saves or deletes a saved machine.
func (p planner) changeMachine(ctx context.Context, d *draft, r *http.Request) error {
	name := strings.TrimSpace(r.PostFormValue("machine-name"))
	picked := r.PostFormValue("machine")
	switch {
	case r.PostFormValue("do") == "save-machine":
		if name == "" || len([]rune(name)) > longestMachineName {
			return refuse("Give the machine a name of at most %d letters, and save it again.", longestMachineName)
		}
		d.Machine.Name = name
		return keep(ctx, p.db, store.Machines, name, d.Machine)
	case r.PostFormValue("do") == "delete-machine":
		name = d.Machine.Name
		d.Machine.Name = ""
		return p.db.Discard(ctx, store.Machines, name)
	case !r.PostForm.Has("machine"), picked == d.Machine.Name:
	case picked == "":
		d.Machine = machine{}
	default:
		saved, err := kept[machine](ctx, p.db, store.Machines, picked)
		if errors.Is(err, store.ErrNotFound) {
			return refuse("The machine %q is no longer saved.", picked)
		} else if err != nil {
			return err
		}
		d.Machine = saved
	}
	return nil
}

// planAll starts a solve for each batch. Unless afresh, what has been cut under the same name stays cut.
func (p planner) planAll(ctx context.Context, draftKey string, batches []*trim.Batch, afresh bool) error {
	benches := make([]*bench, len(batches))
	setups := make([]store.StepSetup, len(batches))
	for i, b := range batches {
		earlier, err := p.openBench(ctx, b.ID)
		if err != nil {
			return err
		}
		benches[i] = earlier
		setups[i] = store.StepSetup{Batch: b, Draft: draftKey}
		if done := earlier.cutPatterns(); len(done) > 0 && !afresh {
			if err := carryOver(b, done); err != nil {
				return refuse("%v. Or tick “Start afresh”, or give the plan another name.", err)
			}
			setups[i].Cut = earlier.step.Cut
		}
	}
	for i, bench := range benches {
		if err := p.solve(ctx, bench, "Planned the orders", setups[i]); err != nil {
			return err
		}
	}
	return nil
}

func carryOver(b *trim.Batch, done []trim.Pattern) error {
	rolls := map[string]int{}
	for _, pattern := range done {
		rolls[pattern.Machine] += pattern.Rolls
	}
	var cut replan.Cut
	for machine, count := range rolls {
		if err := cut.Set(strings.TrimPrefix(fmt.Sprintf("%s=%d", machine, count), "=")); err != nil {
			return err
		}
	}
	return replan.Lock([]*trim.Batch{b}, []*trim.Plan{{BatchID: b.ID, Status: trim.Feasible, Patterns: done}}, cut)
}
