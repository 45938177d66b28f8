package planner

import (
	"net/http"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// shownNotes is as many faults, and as many doubts, as anyone would read.
const shownNotes = 20

var searchTimes = []struct {
	Seconds int
	Label   string
}{{0, "the usual time"}, {10, "10 seconds"}, {60, "1 minute"}, {180, "3 minutes"}, {600, "10 minutes"}}

type draftView struct {
	*draft
	Whole, CanWrite bool
	NeedsStock      bool

	Faults, Doubts, Remarks []note
	MoreNotes               int
	Tables                  []tableView
	WholeOrders             []trim.Order
	Batches, OrderCount     int

	Reading, Basics, Details, Now []filledField
	Corrected                     []string
	Saved                         []string
	Times                         []filledOption

	Replaces, CutRolls int // the revision of the same name, and what has been cut under it
}

type filledField struct {
	field
	Value   string
	Invalid bool
}

type filledOption struct {
	Value    int
	Label    string
	Selected bool
}

func (p planner) showDraft(w http.ResponseWriter, r *http.Request) error {
	d, err := p.openDraft(r)
	if err != nil {
		return err
	}
	read := d.read()
	v := newDraftView(d, read)
	v.CanWrite = web.CanWrite(r)
	v.Saved, err = p.db.KeptNames(r.Context(), store.Machines)
	if err != nil {
		return err
	}
	if !slices.Contains(v.Saved, d.Machine.Name) && d.Machine.Name != "" {
		v.Saved = append(v.Saved, d.Machine.Name) // someone has deleted it, but the draft has its copy
	}
	for _, b := range read.batches {
		earlier, err := p.openBench(r.Context(), b.ID)
		if err != nil {
			return err
		}
		v.Replaces = max(v.Replaces, earlier.current)
		v.OrderCount = v.OrderCount + len(b.Orders)
		for _, pattern := range earlier.cutPatterns() {
			v.CutRolls += pattern.Rolls
		}
	}
	return show(w, r, web.NewPlan, d.Orders.Name, "draft.html", v)
}

func newDraftView(d *draft, read result) draftView {
	v := draftView{draft: d, Whole: d.isWhole(), Batches: len(read.batches)}
	if v.Whole && len(read.batches) > 0 {
		v.WholeOrders = read.batches[0].Orders
	}
	v.NeedsStock = slices.ContainsFunc(read.account.Notes, lacksStock)
	if v.NeedsStock {
		read.account = d.preview()
	} else if !v.Whole && len(read.account.Tables) == 0 { // a slip in the machine's form stops the reader too
		read.account.Tables = (&draft{Orders: d.Orders, Corrections: d.Corrections, Name: d.Name}).preview().Tables
	}
	lists := map[reading.Level]*[]note{reading.Fault: &v.Faults, reading.Warning: &v.Doubts, reading.Remark: &v.Remarks}
	for _, n := range read.account.Notes {
		if list := lists[n.Level]; len(*list) < shownNotes {
			*list = append(*list, newNote(n, d.Orders.Name))
		} else {
			v.MoreNotes++
		}
	}
	for _, t := range read.account.Tables {
		v.Tables = append(v.Tables, newTableView(t, read.account.Notes))
	}
	fill := func(fields []field, from choices) (filled []filledField) {
		for _, f := range fields {
			invalid := slices.ContainsFunc(v.Faults, func(n note) bool { return strings.HasPrefix(n.Place+n.Text, quoted(f.Label)) })
			filled = append(filled, filledField{f, from.value(f.Option), invalid})
		}
		return filled
	}
	v.Reading, v.Now = fill(readingFields, d.Corrections), fill(todayFields, d.Today)
	v.Basics, v.Details = fill(machineFields, d.Machine.Choices), fill(moreMachineFields, d.Machine.Choices)
	for _, c := range d.Corrections {
		name, _ := nameOf(c)
		v.Corrected = append(v.Corrected, name)
	}
	for _, t := range searchTimes {
		v.Times = append(v.Times, filledOption{t.Seconds, t.Label, t.Seconds == d.Seconds})
	}
	return v
}
