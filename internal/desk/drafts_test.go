package desk_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
)

func file(name, text string) *sheet.File { return &sheet.File{Name: name, Data: []byte(text)} }

func (r rig) draft(rows string) *desk.Draft {
	r.t.Helper()
	d, err := r.CreateDraft(r.t.Context(), desk.NewDraft{Orders: *file("orders.csv", rows)})
	must(r.t, err)
	return d
}

// update changes a draft, and returns it as it is stored.
func (r rig) update(d *desk.Draft, update desk.DraftUpdate) *desk.Draft {
	r.t.Helper()
	must(r.t, r.UpdateDraft(r.t.Context(), d, update))
	stored, err := r.Draft(r.t.Context(), d.Key)
	must(r.t, err)
	return stored
}

// choosing takes each choice as an option, a space and a value.
func choosing(choices ...string) (update desk.DraftUpdate) {
	for _, choice := range choices {
		option, value, _ := strings.Cut(choice, " ")
		update.Choices = append(update.Choices, reading.Choice{Option: option, Value: value})
	}
	return update
}

func TestADraftIsPlannedOnceItReads(t *testing.T) {
	r := newRig(t)
	d := r.draft("Width,Qty,Grade\n900,4,kraft\n600,3,liner\n")
	_, err := r.PlanDraft(t.Context(), d, desk.PlanOptions{})
	wantRefusal(t, err, desk.FaultyDraft)
	ids, err := r.PlanDraft(t.Context(), r.update(d, choosing("stock 2000", "group-by Grade")), desk.PlanOptions{})
	if err != nil || len(ids) != 2 || !r.open(ids[1]).Step.Solving {
		t.Errorf("planned %q: %v", ids, err)
	}

	must(t, r.Store.ClearDesk(t.Context(), 0))
	_, err = r.Draft(t.Context(), d.Key)
	wantRefusal(t, err, desk.NoSuchDraft)
	if r.open(ids[0]).Step != nil {
		t.Error("old steps were not cleared")
	}
}

func TestTheNextFileGetsTheCorrectionsAndTheMachineButNothingOfToday(t *testing.T) {
	r := newRig(t)
	const rows = "Zq7,Zq8,Rolls\n900,600,4\n"
	d := r.update(r.draft(rows), choosing("column width=Zq8", "column width=Zq7", "stock 2345", "available 9"))
	must(t, r.SaveMachine(t.Context(), d, "Old Betty"))

	next := r.draft(rows)
	batches := next.Read().Batches
	if len(batches) != 1 || !next.Recalled || next.Machine.Name != "Old Betty" {
		t.Fatalf("the next draft is %+v", next)
	}
	if b := batches[0]; b.Orders[0].Width.String() != "900" || b.Stock[0].Width.String() != "2345" || b.Stock[0].Available != nil {
		t.Errorf("it reads as %s", b.Canonical())
	}
	must(t, r.ForgetCorrections(t.Context(), next))
	if last := r.draft(rows); len(last.Corrections) > 0 {
		t.Errorf("forgotten corrections are back: %v", last.Corrections)
	}
}

func TestMachinesAreSavedPickedAndDeleted(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	d := r.update(r.draft("Width,Rolls\n900,4\n"), choosing("stock 2345"))
	wantRefusal(t, r.SaveMachine(ctx, d, ""), desk.BadMachineName)
	wantRefusal(t, r.SaveMachine(ctx, d, strings.Repeat("ü", 101)), desk.BadMachineName)
	must(t, r.SaveMachine(ctx, d, "Old Betty"))
	if names, err := r.Machines(ctx); err != nil || !slices.Equal(names, []string{"Old Betty"}) {
		t.Errorf("saved are %q: %v", names, err)
	}

	other := r.draft("Width,Qty\n600,3\n")
	must(t, r.PickMachine(ctx, other, "Old Betty"))
	must(t, r.DeleteMachine(ctx, other))
	if other.Machine.Choices.Value("stock") != "2345" || other.Machine.Name != "" {
		t.Errorf("the draft has the machine %+v", other.Machine)
	}
	wantRefusal(t, r.PickMachine(ctx, other, "Old Betty"), desk.NoSuchMachine)
}

func TestAnotherStockListStartsWithoutTheLastOnesColumns(t *testing.T) {
	r := newRig(t)
	d := r.update(r.draft("Width,Rolls\n900,4\n"), desk.DraftUpdate{Stock: file("coils.csv", "Stock,Wd9\nc1,1600\n")})
	d = r.update(d, choosing("stock-column width=Wd9"))
	if len(d.Read().Batches) != 1 {
		t.Fatal(d.Read().Account.Err())
	}
	d = r.update(d, desk.DraftUpdate{Stock: file("coils.csv", "Stock,Width\nc2,1800\n")})
	if read := d.Read(); len(read.Batches) != 1 || read.Batches[0].Stock[0].ID != "c2" {
		t.Errorf("the other list gives %+v: %v", read.Batches, read.Account.Err())
	}
	must(t, r.RemoveStock(t.Context(), d))
	if len(d.Read().Batches) != 0 {
		t.Error("without any stock there is a batch")
	}
}
