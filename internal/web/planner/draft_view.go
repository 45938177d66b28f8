package planner

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/wording"
)

// shownNotes is as many faults, and as many doubts, as anyone would read.
const shownNotes = 20

var searchTimes = []struct {
	Seconds int
	Label   string
}{{0, "the usual time"}, {10, "10 seconds"}, {60, "1 minute"}, {180, "3 minutes"}, {600, "10 minutes"}}

type draftView struct {
	*desk.Draft
	*desk.Review
	Marker          string
	Whole, CanWrite bool

	NeedsStock, IsEmpty     bool
	Faults, Doubts, Remarks []note
	MoreNotes               int
	BatchCount, OrderCount  int

	Lists  []itemList
	Tables []tableView
	Mended []mendedRow

	Reading, Basics, Details, Now controls
	Corrected                     []string
	Saved                         []string
	IsMachineOutdated             bool
	Times                         []filledOption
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
	review, err := p.desk.Review(ctx, d)
	if err != nil {
		return err
	}
	v := newDraftView(d, review, r.URL.Query())
	v.CanWrite = web.CanWrite(r)
	if d.Follows != nil {
		return show(w, r, web.Batches, d.Name, "draft_follow.html", v)
	}
	v.Saved, err = p.desk.Machines(ctx)
	if err != nil {
		return err
	}
	if slices.Contains(v.Saved, d.Machine.Name) {
		saved, err := p.desk.Machine(ctx, d.Machine.Name)
		v.IsMachineOutdated = err == nil && saved.Edition != d.Machine.Edition
	} else if d.Machine.Name != "" {
		v.Saved = append(v.Saved, d.Machine.Name) // someone has deleted it, but the draft has its copy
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

// FollowsToday reports whether the draft changes the plan that it follows.
func (v draftView) FollowsToday() bool { return v.Follows != nil && !v.Follows.Tomorrow }

type openItem struct {
	itemRow
	Back string
}

// Editing returns a row with the address that closes its editor.
func (v draftView) Editing(row itemRow) openItem { return openItem{row, draftURL(v.Key)} }

// newDraftView opens the item or the row that the query names.
func newDraftView(d *desk.Draft, review *desk.Review, query url.Values) draftView {
	v := draftView{Draft: d, Review: review, Marker: review.Marker(d), Whole: d.IsWhole(), BatchCount: len(review.Batches)}
	u := unitsOf(d.Machine)
	for _, b := range review.Batches {
		v.OrderCount += len(b.Orders)
		u = units{b.Unit, b.Currency}
	}
	account := review.Account
	v.NeedsStock = desk.LacksStock(account)
	if v.NeedsStock {
		account = d.Preview()
	} else if d.HasFile() && !v.Whole && len(account.Tables) == 0 { // a slip in the machine's form stops the reader too
		if rows := d.Rows(); rows != nil {
			account.Tables = append(account.Tables, rows)
		}
	}
	v.sortNotes(account.Notes)
	if changes := review.Changes; changes != nil && (v.Whole || d.Follows != nil || changes.Differs() || len(d.Amendments) > 0) {
		v.Lists = newItemLists(d, review, u, query)
		if !v.Whole && d.Follows == nil { // the panel has the stock and the machine
			v.Lists = v.Lists[:1]
		}
	}
	mends := mendsOf(d)
	v.Mended = mendedRows(mends)
	for _, t := range account.Tables {
		isNew := t.Header.File == d.Orders.Name || d.NewStock != nil && t.Header.File == d.NewStock.Name
		if d.Follows == nil || isNew || review.Changes == nil {
			v.Tables = append(v.Tables, newTableView(t, account.Notes, mends, mendIn(query)))
		}
	}
	v.Reading = u.controlsOf(option.In(option.Reading), d.Corrections, account.Notes)
	file := d.Machine.FileAlone()
	v.Basics = u.controlsOf(option.In(option.Machine), d.Machine.Choices, account.Notes).withFile(file)
	v.Details = u.controlsOf(option.In(option.MoreMachine), d.Machine.Choices, account.Notes).withFile(file)
	v.Now = u.controlsOf(option.In(option.Today), d.Today, account.Notes)
	for _, c := range d.Corrections {
		v.Corrected = append(v.Corrected, wording.Choice(c))
	}
	for _, t := range searchTimes {
		v.Times = append(v.Times, filledOption{t.Seconds, t.Label, t.Seconds == d.Seconds})
	}
	return v
}

func (v *draftView) sortNotes(notes []reading.Note) {
	lists := map[reading.Level]*[]note{reading.Fault: &v.Faults, reading.Warning: &v.Doubts, reading.Remark: &v.Remarks}
	for _, n := range notes {
		v.IsEmpty = v.IsEmpty || n.Text.Has(desk.NoOrders)
		if list := lists[n.Level]; len(*list) < shownNotes {
			*list = append(*list, newNote(n, v.Orders.Name))
		} else {
			v.MoreNotes++
		}
	}
}
