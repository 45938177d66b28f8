package desk_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/trim"
)

const halfDone = `{"stock": [{"id": "jumbo", "width": 2000, "available": 20}],
	"orders": [{"id": "A", "width": 900, "min": 20}, {"id": "B", "width": 600, "min": 3}, {"id": "C", "width": 500, "min": 4}]}`

// underWay lays a plan of which half of A and all of B are cut.
func (r rig) underWay() string {
	id := r.lay(priced(r.t, halfDone, cut(10, "AA"), cut(1, "BBB"), cut(1, "CCCC")))
	must(r.t, r.Accept(r.t.Context(), r.seen(id)))
	r.tick(id, 0, 5)
	r.tick(id, 1, 1)
	return id
}

func (r rig) follow(sequel desk.Sequel, rows string) *desk.Draft {
	r.t.Helper()
	if rows != "" {
		sequel.Export = file("open.csv", "Order,Width,Rolls\n"+rows)
	}
	d, err := r.Follow(r.t.Context(), sequel)
	must(r.t, err)
	return d
}

func (r rig) review(d *desk.Draft) *desk.Review {
	r.t.Helper()
	review, err := r.Review(r.t.Context(), d)
	must(r.t, err)
	return review
}

// wantPlanned plans a draft as its page would, and checks the quantities and the raw rolls of the batch.
func (r rig) wantPlanned(d *desk.Draft, want string) (id string) {
	r.t.Helper()
	review := r.review(d)
	must(r.t, review.Account.Err())
	ids, err := r.PlanDraft(r.t.Context(), d, desk.PlanOptions{Reviewed: review.Marker(d)})
	must(r.t, err)
	b := r.open(ids[0]).Step.Batch
	var words []string
	for _, o := range b.Orders {
		words = append(words, fmt.Sprint(o.ID, "=", o.Min))
	}
	for _, s := range b.Stock {
		words = append(words, fmt.Sprint(s.ID, "×", *s.Available))
	}
	if got := strings.Join(words, " "); got != want {
		r.t.Errorf("planned %s, want %s", got, want)
	}
	return ids[0]
}

func TestAnExportOfWhatIsLeftIsAskedAboutOnceAndCountedOnce(t *testing.T) {
	r := newRig(t)
	id := r.underWay()
	d := r.follow(desk.Sequel{BatchID: id}, "A,900,10\nC,500,4\n")
	_, err := r.PlanDraft(t.Context(), d, desk.PlanOptions{Reviewed: r.review(d).Marker(d)})
	wantRefusal(t, err, desk.Unanswered)
	d = r.update(d, desk.DraftUpdate{Quantities: desk.Left})
	r.tick(id, 0, 1) // which the export does not know of
	r.wantPlanned(d, "A=20 C=4 B=3 jumbo×20")
	r.wantPlanned(d, "A=20 C=4 B=3 jumbo×20")
	r.wantPlanned(r.follow(desk.Sequel{BatchID: id}, "A,900,8\nC,500,5\n"), "A=20 C=5 B=3 jumbo×20")

	sameName := choosing("stock 2000", "available 13")
	sameName.Name = id
	r.wantPlanned(r.update(r.draft("Order,Width,Rolls\nA,900,8\n"), sameName), "A=20 B=3 2000×13 jumbo×7")
}

func TestAnEditOutlastsWhatArrivesMeanwhile(t *testing.T) {
	r := newRig(t)
	id := r.underWay()
	d := r.follow(desk.Sequel{BatchID: id}, "")
	d = r.update(d, desk.DraftUpdate{Item: amend.Item{List: "orders", ID: "C"}, Texts: typed.Texts{"min": "8"}})
	seen := r.review(d).Marker(d)
	rush := decode(t, strings.Replace(halfDone, `"orders": [`, `"orders": [{"id": "R", "width": 300, "min": 2}, `, 1))
	rush.ID = id
	r.revise(rush, &trim.Plan{BatchID: id, Status: trim.Unknown})
	_, err := r.PlanDraft(t.Context(), d, desk.PlanOptions{Reviewed: seen})
	wantRefusal(t, err, desk.Unreviewed)
	r.wantPlanned(d, "R=2 A=20 B=3 C=8 jumbo×20")
}

func TestTotalsCountWhatEarlierDaysHaveCut(t *testing.T) {
	r := newRig(t)
	today := r.underWay()
	tomorrow := r.wantPlanned(r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, ""), "A=10 C=4 jumbo×14")
	d := r.follow(desk.Sequel{BatchID: tomorrow}, "A,900,24\nB,600,3\nD,400,5\n")
	if !r.review(d).Asks {
		t.Error("nothing is asked")
	}
	d = r.update(d, desk.DraftUpdate{Quantities: desk.Totals})
	must(t, r.KeepUnlisted(t.Context(), d))
	r.wantPlanned(d, "A=14 D=5 C=4 jumbo×14")

	d = r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, "A,900,10\nD,400,5\n")
	r.wantPlanned(r.update(d, desk.DraftUpdate{Quantities: desk.Left, Name: "other"}), "A=10 D=5 jumbo×14")
	d = r.update(r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, ""), desk.DraftUpdate{Name: today})
	if !r.review(d).Failed() {
		t.Error("tomorrow may take today's place")
	}
}

func TestAnExportIsMatchedWithThePlansStockList(t *testing.T) {
	r := newRig(t)
	const header = "Order,Grade,Width,Rolls\n"
	list := file("coils.csv", "Stock,Grade,Width,Available\nk,kraft,2000,5\nl,liner,2000,4\n")
	id := r.wantPlanned(r.update(r.draft(header+"A,kraft,900,4\n"), desk.DraftUpdate{Stock: list}), "A=4 k×5")
	d, err := r.Follow(t.Context(), desk.Sequel{BatchID: id, Export: file("open.csv", header+"A,kraft,900,4\nB,liner,600,3\n")})
	must(t, err)
	r.wantPlanned(d, "A=4 B=3 k×5 l×4")
	orders := r.open(id).Step.Batch.Orders
	if got := fmt.Sprint(orders[0].Stock.List(), orders[1].Stock.List()); got != "[k] [l]" {
		t.Errorf("the orders take %s", got)
	}
}

func TestAStockListAddsItsNewCoilsToTheirMaterials(t *testing.T) {
	r := newRig(t)
	const (
		orders = "Order,Grade,Micron,Width,Rolls\nA,PET,12,900,4\nB,PET,23,600,3\n"
		coils  = "Coil No,Grade,Micron,Width,Available\n"
	)
	d := r.draft(orders)
	d.Machine.Form.Slitters = []typed.Texts{{"id": "narrow", "width": "1600"}, {"id": "wide"}}
	d = r.update(d, desk.DraftUpdate{Stock: file("coils.csv", coils+"a,PET,12,1500,5\nb,PET,23,1500,4\n")})
	today := r.wantPlanned(d, "A=4 B=3 a×5 b×4")
	for _, export := range []*sheet.File{nil, file("open.csv", orders)} {
		d = r.follow(desk.Sequel{BatchID: today, Tomorrow: true, Export: export}, "")
		d = r.update(d, desk.DraftUpdate{Stock: file("new.csv", coils+"c,PET,23,2000,2\nd,PET,12,2000,1\ne,PP,12,2000,1\n")})
		b := r.open(r.wantPlanned(d, "A=4 B=3 a×5 b×4 c×2 d×1")).Step.Batch
		got := fmt.Sprint(b.Orders[0].Stock.List(), b.Orders[1].Stock.List(), b.Machines[0].Stock.List(), b.Machines[1].Stock.List())
		if got != "[a d] [b c] [a b] []" {
			t.Errorf("the orders and the slitters take %s", got)
		}
	}
	d = r.follow(desk.Sequel{BatchID: today, Export: file("open.csv", orders+"C,PET,12,400,2\n")}, "")
	d = r.update(d, desk.DraftUpdate{Stock: file("new.csv", coils+"c,PET,23,1400,2\n")})
	if i := slices.IndexFunc(r.review(d).Account.Notes, func(n reading.Note) bool { return n.Level != reading.Remark }); i >= 0 {
		t.Errorf("a delivery of one material gives %v", r.review(d).Account.Notes[i])
	}
	if takes := r.open(r.wantPlanned(d, "A=4 B=3 C=2 a×5 b×4 c×2")).Step.Batch.Orders[2].Stock.List(); !slices.Equal(takes, []string{"a"}) {
		t.Errorf("the new order takes %v", takes)
	}
	d = r.update(r.follow(desk.Sequel{BatchID: today}, ""), desk.DraftUpdate{Stock: file("notes.csv", "Weather\nfine\n")})
	if !r.review(d).Failed() {
		t.Error("a list that cannot be read is passed over")
	}
}

func TestAStockListDoesNotBringBackWhatIsUsed(t *testing.T) {
	r := newRig(t)
	d := r.follow(desk.Sequel{BatchID: r.underWay(), Tomorrow: true}, "")
	d = r.update(d, desk.DraftUpdate{Stock: file("store.csv", "Name,Width,Available\njumbo,2000,20\nsmall,1500,2\n")})
	r.wantPlanned(d, "A=10 C=4 jumbo×14 small×2")
}

func TestNewCoilsAreTrimmedAndPricedAsTheMachinesOwn(t *testing.T) {
	r := newRig(t)
	machine := file("machine.json", `{"stock": [{"id": "jumbo", "width": 2000, "edge_trim": 20, "cost": 800, "available": 9}]}`)
	today := r.wantPlanned(r.update(r.draft("Width,Rolls\n900,4\n"), desk.DraftUpdate{MachineFile: machine}), "1=4 jumbo×9")
	d := r.update(r.follow(desk.Sequel{BatchID: today}, ""), desk.DraftUpdate{Stock: file("new.csv", "Coil No,Width\nK7,1500\n")})
	coil := r.open(r.wantPlanned(d, "1=4 jumbo×9 K7×1")).Step.Batch.Stock[1]
	if got := fmt.Sprint(coil.EdgeTrim, coil.MaxUsed, coil.Cost); got != "20 1460 600" {
		t.Errorf("its edge trim, usable width and cost are %s", got)
	}
}

func TestTomorrowTellsOfWhatCouldBeMadeTwiceOrLost(t *testing.T) {
	r := newRig(t)
	today := r.underWay()
	wantNote := func(d *desk.Draft, text string) {
		t.Helper()
		notes := r.review(d).Account.Notes
		if !slices.ContainsFunc(notes, func(n reading.Note) bool { return strings.Contains(n.Text.String(), text) }) {
			t.Errorf("no note says %q: %v", text, notes)
		}
	}
	d := r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, "")
	wantNote(d, "for the floor to cut, 6 in all")
	rush := desk.DraftUpdate{Item: amend.Item{List: "orders", Added: 1}, Texts: typed.Texts{"id": "R", "width": "300", "min": "2"}}
	r.wantPlanned(r.update(d, rush), "A=10 C=4 R=2 jumbo×14")
	d = r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, "")
	wantNote(d, "orders that it lacks: R")

	must(t, r.PlanAgain(t.Context(), r.seen(today)))
	if !r.review(r.update(d, desk.DraftUpdate{AllCut: new(true)})).Failed() {
		t.Error("a search that has no plan yet counts as the whole plan")
	}
}

func TestTomorrowStaysTiedToTodayWhateverFileComes(t *testing.T) {
	r := newRig(t)
	today := r.underWay()
	d := r.follow(desk.Sequel{BatchID: today, Tomorrow: true}, "")
	if labels := r.review(r.update(d, desk.DraftUpdate{AllCut: new(true)})).Batches[0].Labels; len(labels) > 0 {
		t.Errorf("a plan for after the whole shift has the labels %v", labels)
	}
	tomorrow := r.wantPlanned(r.update(d, desk.DraftUpdate{AllCut: new(false)}), "A=10 C=4 jumbo×14")
	d = r.follow(desk.Sequel{BatchID: tomorrow, Export: file("whole.json", halfDone)}, "")
	r.wantPlanned(r.update(d, desk.DraftUpdate{Quantities: desk.Totals}), "A=10 C=4 jumbo×20")
	if labels := r.open(tomorrow).Step.Batch.Labels; labels["rest-of"] != today || labels["rest-after"] != "6" {
		t.Errorf("tomorrow has the labels %v", labels)
	}
}

func TestAWholeFileMayLockCutRollsOfAnOrderThatItLacks(t *testing.T) {
	r := newRig(t)
	id := r.underWay()
	for order, isExcused := range map[string]bool{"B": true, "unknown": false} {
		whole := fmt.Sprintf(`{"id": %q, "stock": [{"id": "jumbo", "width": 2000}], "orders": [{"id": "A", "width": 900, "min": 20}],
			"locked": [{"rolls": 1, "pieces": [{"order": %q, "count": 3}]}]}`, id, order)
		d, err := r.CreateDraft(t.Context(), desk.NewDraft{Orders: *file("whole.json", whole)})
		must(t, err)
		if review := r.review(d); review.Failed() == isExcused {
			t.Errorf("a lock on %s gives %v", order, review.Account.Err())
		}
	}
}

func TestNoDraftReplacesAPlanUnseen(t *testing.T) {
	r := newRig(t)
	paste := desk.NewDraft{Orders: *file("pasted rows", "Width,Rolls\n900,4\n"), IsPasted: true}
	one, err := r.CreateDraft(t.Context(), paste)
	must(t, err)
	other, err := r.CreateDraft(t.Context(), paste)
	must(t, err)
	if one.Name == other.Name {
		t.Errorf("both pastes are called %s", one.Name)
	}

	stock := choosing("stock 2000", "available 9")
	one = r.update(r.draft("Width,Rolls\n900,4\n"), stock)
	other = r.update(r.draft("Width,Rolls\n600,3\n"), stock)
	seen := r.review(other).Marker(other)
	r.wantPlanned(one, "1=4 2000×9")
	_, err = r.PlanDraft(t.Context(), other, desk.PlanOptions{Reviewed: seen})
	wantRefusal(t, err, desk.Unreviewed)
	r.wantPlanned(other, "1=3 2000×9")
}

func TestOfSeveralWhoSaveOneMachineAtOnceOneWins(t *testing.T) {
	r := newRig(t)
	for round := range 2 { // it is new, and then it is saved
		opened, _ := r.Machine(t.Context(), "Betty")
		errs := make([]error, 6)
		var saving sync.WaitGroup
		for i := range errs {
			m := opened
			m.Choices = choosing(fmt.Sprint("stock ", 2000+100*round+i)).Choices
			saving.Go(func() { errs[i] = r.ReviseMachine(t.Context(), m, "Betty") })
		}
		saving.Wait()
		saved, err := r.Machine(t.Context(), "Betty")
		must(t, err)
		for i, err := range errs {
			if isSaved := saved.Choices.Value("stock") == fmt.Sprint(2000+100*round+i); isSaved != (err == nil) {
				t.Errorf("round %d: saving %d gives %v, and %v is saved", round, i, err, saved.Choices)
			}
		}
	}
	d := r.update(r.draft("Width,Rolls\n900,4\n"), choosing("stock 1234"))
	wantRefusal(t, r.SaveMachine(t.Context(), d, "Betty"), desk.MachineNameTaken)
}

func TestASavedMachineWithTimesStartsAtItsHourEachDay(t *testing.T) {
	r := newRig(t)
	const rows = "Width,Rolls\n900,4\n"
	d := r.update(r.draft(rows), choosing("stock 2000", "minutes-per-roll 20", "start 2026-06-01 05:30"))
	must(t, r.SaveMachine(t.Context(), d, "Betty"))
	review := r.review(r.update(r.draft(rows), desk.DraftUpdate{Date: "2027-03-04"}))
	must(t, review.Account.Err())
	b := review.Batches[0]
	if got := fmt.Sprint(b.Schedule.Start.Format("2006-01-02 15:04 "), b.Labels); got != "2027-03-04 05:30 map[machine:Betty]" {
		t.Errorf("the next file has %s", got)
	}
}
