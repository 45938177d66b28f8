package planner

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/wording"
	"github.com/deckle/deckle/trim"
)

// shownNotes is as many faults, and as many doubts, as anyone would read.
const shownNotes = 20

var searchTimes = []struct {
	Seconds int
	Label   string
}{{0, "the usual time"}, {10, "10 seconds"}, {60, "1 minute"}, {180, "3 minutes"}, {600, "10 minutes"}}

type draftView struct {
	*desk.Draft
	Whole, CanWrite bool
	NeedsStock      bool

	Faults, Doubts, Remarks []note
	MoreNotes               int
	Tables                  []tableView
	WholeOrders             []trim.Order
	Batches, OrderCount     int

	Reading, Basics, Details, Now []control
	Corrected                     []string
	Saved                         []string
	Times                         []filledOption

	Precedent desk.Precedent
}

type filledOption struct {
	Value    int
	Label    string
	Selected bool
}

func (p planner) showDraft(w http.ResponseWriter, r *http.Request) error {
	ctx := r.Context()
	d, err := p.desk.Draft(ctx, r.PathValue("key"))
	if err != nil {
		return err
	}
	read := d.Read()
	v := newDraftView(d, read)
	v.CanWrite = web.CanWrite(r)
	v.Saved, err = p.desk.Machines(ctx)
	if err != nil {
		return err
	}
	if !slices.Contains(v.Saved, d.Machine.Name) && d.Machine.Name != "" {
		v.Saved = append(v.Saved, d.Machine.Name) // someone has deleted it, but the draft has its copy
	}
	v.Precedent, err = p.desk.Precedent(ctx, read.Batches)
	if err != nil {
		return err
	}
	return show(w, r, web.NewPlan, d.Orders.Name, "draft.html", v)
}

// To returns the address of one of the draftActions.
func (v draftView) To(action string) (string, error) {
	if draftActions[action] == nil {
		return "", fmt.Errorf("a draft has no action %q", action)
	}
	return draftURL(v.Key) + "/" + action, nil
}

func newDraftView(d *desk.Draft, read intake.Result) draftView {
	v := draftView{Draft: d, Whole: d.IsWhole(), Batches: len(read.Batches)}
	for _, b := range read.Batches {
		v.OrderCount += len(b.Orders)
	}
	if v.Whole && len(read.Batches) > 0 {
		v.WholeOrders = read.Batches[0].Orders
	}
	v.NeedsStock = slices.ContainsFunc(read.Account.Notes, func(n reading.Note) bool { return n.Text.Has(reading.NoStock) })
	if v.NeedsStock {
		read.Account = d.Preview()
	} else if !v.Whole && len(read.Account.Tables) == 0 { // a slip in the machine's form stops the reader too
		read.Account.Tables = (&desk.Draft{Orders: d.Orders, Corrections: d.Corrections, Name: d.Name}).Preview().Tables
	}
	lists := map[reading.Level]*[]note{reading.Fault: &v.Faults, reading.Warning: &v.Doubts, reading.Remark: &v.Remarks}
	for _, n := range read.Account.Notes {
		if list := lists[n.Level]; len(*list) < shownNotes {
			*list = append(*list, newNote(n, d.Orders.Name))
		} else {
			v.MoreNotes++
		}
	}
	for _, t := range read.Account.Tables {
		v.Tables = append(v.Tables, newTableView(t, read.Account.Notes))
	}
	v.Reading = controlsOf(option.Reading, d.Corrections, read.Account.Notes)
	v.Basics = controlsOf(option.Machine, d.Machine.Choices, read.Account.Notes)
	v.Details = controlsOf(option.MoreMachine, d.Machine.Choices, read.Account.Notes)
	v.Now = controlsOf(option.Today, d.Today, read.Account.Notes)
	for _, c := range d.Corrections {
		v.Corrected = append(v.Corrected, wording.Choice(c))
	}
	for _, t := range searchTimes {
		v.Times = append(v.Times, filledOption{t.Seconds, t.Label, t.Seconds == d.Seconds})
	}
	return v
}
