package planner_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

// shiftBatch comes through the queue, so it has no draft.
const shiftBatch = `{"id": "monday", "currency": "EUR", "stock": [{"id": "jumbo", "width": 2000, "cost": 900, "available": 30}],
	"remnant": {"min_width": 150, "worth": 0.5},
	"schedule": {"start": "2026-06-01T06:00:00+02:00", "minutes_per_roll": 20},
	"orders": [
		{"id": "4711", "customer": "Box plant", "width": 900, "min": 20, "price": 600, "due": "2026-06-01T18:00:00+02:00"},
		{"id": "4712", "customer": "Sack works", "width": 650, "min": 6, "price": 400},
		{"id": "4713", "customer": "Tube winders", "width": 480, "min": 8, "price": 300}]}`

// shiftUnderWay has a plan in force, of which half of order 4711 and all of 4712 have been cut.
func shiftUnderWay(t *testing.T) visitor {
	v := newVisitor(t)
	first := run(10, 2, "4711")
	first.Remnant = 200_000_000
	v.lay(shiftBatch, first, run(2, 3, "4712"), run(2, 4, "4713"))
	webtest.Must(t, v.desk().Accept(t.Context(), v.state("monday").Version()))
	for pattern, rolls := range []int{5, 2} {
		v.do("monday", "pattern/cut", "pattern", fmt.Sprint(pattern), "cut", fmt.Sprint(rolls))
	}
	return v
}

func (v visitor) wantOrders(id, want string) {
	v.t.Helper()
	var orders []string
	for _, o := range v.state(id).Step.Batch.Orders {
		orders = append(orders, fmt.Sprint(o.ID, "=", o.Min))
	}
	if got := strings.Join(orders, " "); got != want {
		v.t.Errorf("the orders of %s are %s, want %s", id, got, want)
	}
}

func TestOrdersAreEditedAndReplacedOnAnOpenPlan(t *testing.T) {
	v := shiftUnderWay(t)
	b := v.Browser(webtest.Token)
	b.Open(web.BatchURL("monday"))
	press(b, "Edit the orders", "Ready to plan: 3 orders")
	press(b, "Edit order 4711", "Save the order")
	b.Fill("Quantity", "twenty-four")
	press(b, "Save the order", "1 fault", `order "4711", “Quantity”`, "Revert")
	look(b, "orders-fault")
	b.Fill("Quantity", "24")
	press(b, "Save the order", "1 changed")
	press(b, "Remove order 4713", "1 removed")
	press(b, "Add an order", "Save the order")
	b.Fill("Name", "rush")
	b.Fill("Width", "330")
	b.Fill("Quantity", "6")
	press(b, "Save the order", "1 added, 1 changed, 1 removed", `Order "rush" has no “Price”`)
	look(b, "orders-edited")
	press(b, "Plan", "Waiting for a worker")
	v.wantOrders("monday", "4711=24 4712=6 rush=6")

	webtest.Must(t, v.desk().Undo(t.Context(), v.state("monday").Version()))
	b.Open(web.BatchURL("monday"))
	drop(b, "h1", "open.csv", "Order,Width,Rolls\n4711,900,10\n4713,480,12\n4720,700,4\n")
	b.See("What do the file's quantities count?")
	look(b, "export-question")
	press(b, "Plan", "First say")
	press(b, "What is left", "Ready to plan: 3 orders", "1 added, 1 changed, 1 finished")
	look(b, "export-changes")
	press(b, "Plan", "Waiting for a worker")
	v.wantOrders("monday", "4711=20 4713=12 4720=4 4712=6")
}

func TestTomorrowStartsFromToday(t *testing.T) {
	v := shiftUnderWay(t)
	b := v.Browser(webtest.Token)
	b.Open(web.BatchURL("monday"))
	press(b, "Start tomorrow's plan", "Ready to plan: 2 orders", "jumbo remnant 200", "650 + 650 + 650")
	drop(b, "#stock-list", "coils.csv", "Coil No,Width\nK7,1800\n")
	b.See("New stock is added from coils.csv", "K7 added")
	press(b, "Add stock", "Same material as")
	b.Until(`document.getElementById('item-id').value = 'K8'`)
	b.Fill("Raw roll width", "1000")
	b.Fill("Same material as", "jumbo")
	press(b, "Use for this plan", "K8 added")
	press(b, "Edit machine The slitter", "Use for this plan")
	look(b, "tomorrow")
	b.Fill("Count as cut today", "yes")
	b.See("No order is left to plan")
	look(b, "tomorrow-empty")
	b.Fill("Count as cut today", "no")
	b.See("Ready to plan")
	b.Fill("Name of the plan", "tuesday")
	press(b, "Plan", "Waiting for a worker")
	v.wantOrders("tuesday", "4711=10 4713=8")
	v.wantOrders("monday", "4711=20 4712=6 4713=8")
	var stock []string
	for _, s := range v.state("tuesday").Step.Batch.Stock {
		stock = append(stock, fmt.Sprint(s.ID, " at ", s.Cost))
	}
	if got := strings.Join(stock, ", "); got != "jumbo at 900, K7 at 810, jumbo remnant 200 at 45, K8 at 450" {
		t.Errorf("tomorrow's stock is %s", got)
	}
}

func TestACellIsMendedAndARowLeftOut(t *testing.T) {
	v := newVisitor(t)
	b := v.Browser(webtest.Token)
	b.Fill("Or paste rows", "Order\tCustomer\tWidth\tRolls\nA\tBox plant\t900\t6\nB\tSack works\t6OO\t4\nC\tSheeter\t500\t3\n")
	press(b, "Read the rows", "1 fault")
	look(b, "cell-fault")
	b.Fill("Cell C3", "600")
	b.See("say what to cut from", "Revert row 3")
	press(b, "Edit row 2", "Leave out")
	look(b, "row-open")
	b.Fill("Cell D2", "8")
	press(b, "Save row 2", "Revert row 2")
	press(b, "Edit row 4", "Leave out")
	press(b, "Leave out", "Put back row 4")
	b.Fill("Raw roll width", "2000")
	b.Fill("Name of the plan", "mended")
	press(b, "Plan", "Waiting for a worker")
	v.wantOrders("mended", "A=8 B=4")
}

func TestAMachineWithTwoSlittersGivesItsNameToThePlan(t *testing.T) {
	v := newVisitor(t)
	b := v.Browser(webtest.Token)
	b.Open("/machines")
	look(b, "machines-none")
	press(b, "New machine", "Only a name is needed")
	b.Fill("Name of the machine", "Hall 2")
	b.Fill("Raw roll width", "2400, 1600")
	b.Fill("Trim at each edge", "wide")
	b.Fill("Minutes for a raw roll", "25")
	b.Fill("Cost of a change", "90")
	press(b, "Add a slitter", "Widest raw roll")
	b.Fill("Widest raw roll", "1600")
	b.Until(`document.getElementById('form-1-change_cost').value = '40'`)
	press(b, "Save the machine", "1 fault")
	look(b, "machine")
	b.Fill("Trim at each edge", "10")
	press(b, "Save the machine", "Hall 2 is saved", "Slitter 1, Slitter 2")
	look(b, "machines")

	b.Open(v.draft("Order,Width,Rolls,Due\nA,700,6,2030-01-01\n"))
	b.Fill("Saved machine", "Hall 2")
	b.See("Ready to plan", "Cutting is taken to start at")
	look(b, "draft-slitters")
	b.Fill("Name of the plan", "two")
	press(b, "Plan", "Waiting for a worker")
	batch := v.state("two").Step.Batch
	slitters := batch.Slitters()
	got := fmt.Sprint(batch.Labels, slitters[0].Stock.List(), slitters[0].ChangeCost, slitters[1].ChangeCost, batch.Schedule.Start.Hour())
	if got != "map[machine:Hall 2] [1600] 40 90 6" {
		t.Errorf("the batch has %s", got)
	}
}

func TestAMachineIsNotSavedOverAnotherUnseen(t *testing.T) {
	v := newVisitor(t)
	v.follow(v.post("/machines/save", "name", "Betty", "set-stock", "2000"))
	v.want(v.post("/machines/save", "name", "Betty", "set-stock", "3100"), http.StatusBadRequest, `value="3100"`)
	opened, err := v.desk().Machine(t.Context(), "Betty")
	webtest.Must(t, err)
	save := func(edition, width string) webtest.Reply {
		return v.post("/machines/save", "name", "Betty", "saved-as", "Betty", "edition", edition, "set-stock", width)
	}
	v.follow(save(opened.Edition, "2100"))
	refused := save(opened.Edition, "2200")
	v.want(refused, http.StatusConflict, "Raw roll width: theirs is 2100, yours 2200")
	_, edition, _ := strings.Cut(refused.Body, `name="edition" value="`)
	v.follow(save(edition[:len(opened.Edition)], "2200"))
	v.want(v.Send(http.MethodGet, "/machines", ""), http.StatusOK, "2200 mm")
	v.follow(v.post("/machines/delete", "saved-as", "Betty"))
	v.want(v.Send(http.MethodGet, "/machines", ""), http.StatusOK, "No machine is saved yet")
}

func TestPlansAndDraftsAreFoundByOrderOrCustomer(t *testing.T) {
	v := shiftUnderWay(t)
	v.follow(v.plan("try", "Order,Customer,Width,Rolls\n5001,Box plant,900,6\n"))
	faulty := v.draft("Order,Customer,Width,Rolls\n5002,Box plant,wide,6\n")
	v.follow(v.post(faulty+"/check", "name", "unfinished"))
	queued, err := trim.Decode([]byte(`{"id": "queued", "stock": [{"width": 800}], "orders": [{"id": "5003", "width": 500, "min": 4}]}`))
	webtest.Must(t, err)
	_, err = v.Submit(t.Context(), queued, false)
	webtest.Must(t, err)
	for search, want := range map[string]string{
		"4712": "monday", "box PLANT": "monday try unfinished", "5001": "try", "5002": "unfinished", "5003": "queued", "sack 4711": "",
	} {
		page := v.page(web.Address("/batches", "q", search))
		for _, name := range []string{"monday", "try", "unfinished", "queued"} {
			if strings.Contains(page, "<bdi>"+name+"</bdi>") != strings.Contains(want, name) {
				t.Errorf("%q should find %q, and is wrong about %s", search, want, name)
			}
		}
	}
	b := v.Browser(webtest.Token)
	b.Open("/batches?q=box")
	look(b, "found")
	b.Open("/")
	look(b, "start-drafts")
}
