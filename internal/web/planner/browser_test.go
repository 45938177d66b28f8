package planner_test

import (
	"bytes"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/planner"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

func TestMain(m *testing.M) { webtest.Main(m) }

// export has a title, a header that nobody could guess, and a total.
const export = `Open orders
Order;Customer;Zq7;Rolls;Max
A1;Box plant;1450;23;23
A2;Sack works;1240;17;30
A3;Tubes;900;41;60
A4;Sheeter;780;13;25
A5;Labels;610;29;45
Total;;;123;
`

const slowBatch = "../../../examples/cases/settings/class-18.json"

// settled waits until the page has its answer.
func settled(b *webtest.Browser) { b.Until("document.body.ariaBusy !== 'true'") }

func press(b *webtest.Browser, name string, then ...string) {
	settled(b)
	b.Press(name)
	b.See(then...)
	settled(b)
}

// look audits a screen from its top, where the toolbar hides nothing.
func look(b *webtest.Browser, name string) {
	b.Until("(scrollTo(0, 0), true)")
	b.Look(name)
}

// drop lets a file fall on an element.
func drop(b *webtest.Browser, selector, name, content string) {
	b.Until(`(files => (files.items.add(new File([` + strconv.Quote(content) + `], ` + strconv.Quote(name) + `)),
		document.querySelector(` + strconv.Quote(selector) + `).dispatchEvent(
			new DragEvent('drop', {bubbles: true, dataTransfer: files})), true))(new DataTransfer())`)
}

func TestFromAnExportToAPrintedSheet(t *testing.T) {
	rig := webtest.Start(t, planner.Mount)
	rig.StartWorker()
	b := rig.Browser(webtest.Token)
	b.See("Drop your export here")
	look(b, "start")

	drop(b, ".drop", "open.csv", export)
	b.See("to mend before Deckle can plan")
	look(b, "draft-fault")
	b.Fill("Meaning of Zq7", "column width=Zq7")
	b.See("say what to cut from", "Sack works", "Skipped as a total")
	look(b, "draft-no-machine")
	press(b, "Plan", "cannot plan this yet")
	b.Fill("Raw roll width", "3400")
	b.Fill("Trim at each edge", "wide")
	press(b, "Check", "“Trim at each edge”", "Sack works")
	look(b, "draft-bad-machine")
	b.Fill("Trim at each edge", "20")
	b.Fill("Name of the plan", "monday")
	press(b, "Save this machine")
	b.Fill("Name of the machine", "Winder 2")
	press(b, "Save", "Ready to plan: 5 orders", "Saved machine")
	look(b, "draft")

	press(b, "Plan", "Not accepted yet", "Alternatives")
	look(b, "plan")
	if counted := revisions(t, rig, "monday"); counted != 0 {
		t.Fatalf("a try made %d revisions", counted)
	}
	press(b, "Take alternative 1", "Took alternative 1")
	press(b, "Undo")
	press(b, "Accept this plan", "Revision 1, in force")
	if focus := webtest.Eval[string](b, "document.activeElement.innerText"); focus != "Print the sheet" {
		t.Errorf("after accepting, the focus is on %q", focus)
	}

	press(b, "Edit pattern 1", "Add a piece")
	look(b, "edit")
	b.Fill("Order to add", "A1")
	press(b, "Add a piece", "broken")
	b.Until(`document.querySelector('#pattern-0 .breach').innerText.includes('This pattern uses')`)
	b.Until(`document.querySelector('#accept').disabled`)
	if strings.Contains(b.Text(), "optimal") {
		t.Error("a plan that breaks a rule is called optimal")
	}
	b.See("takes at most 23")
	b.Until(`document.querySelector('#orders .alert').innerText.includes('A1')`)
	look(b, "edit-broken")
	press(b, "Undo", "Revision 1, in force")

	b.Fill("Rolls cut of pattern 1", "1")
	press(b, "Mark as cut: pattern 1", "1 raw roll cut, ")
	press(b, "Lock pattern 2", "Locked pattern 2")
	press(b, "Edit pattern 3", "Add a piece")
	b.Fill("Raw rolls", "40")
	b.See("Changed pattern 3", "broken")
	press(b, "Plan the rest", "Planned the rest", "Not accepted yet")
	b.Until(`[...document.querySelectorAll('.pattern .chip.lock')].map(e => e.innerText).join() === 'cut,locked'`)
	press(b, "Accept this plan", "Revision 2, in force")
	look(b, "accepted")
	press(b, "Go back to revision 1", "Revision 2 stays in force")
	press(b, "Accept this plan", "Revision 3, in force")

	b.Until(`(real => globalThis.open = address => {
		const sheet = real(address)
		sheet.print = () => { globalThis.printed = sheet.document.title; sheet.close() }
		return sheet
	})(open.bind(globalThis))`)
	b.Press("Print the sheet")
	b.Until(`globalThis.printed === 'Cutting sheet: monday'`)
	b.Open(webtest.Eval[string](b, "document.querySelector('#print').getAttribute('href')"))
	b.See("monday", "revision 3", "Cut in this order")
	look(b, "sheet")
	reply := rig.Send(http.MethodGet, "/batch/workbook?id=monday", "")
	_, err := excelize.OpenReader(bytes.NewReader([]byte(reply.Body)))
	webtest.Must(t, err)

	// The next day's rows have the same headers, so they need no correction and no machine.
	b.Open("/")
	look(b, "start-recent")
	b.Fill("Or paste rows", strings.NewReplacer(";", "\t", "Tubes", "<b>Tubes</b>").Replace(export))
	press(b, "Read the rows", "Ready to plan: 5 orders", "<b>Tubes</b>", "Corrected as the last file with these headers was")
	drop(b, "#stock-list", "stock.csv", "Stock,Width,Available\nnarrow,3000,2\n")
	b.See("The stock, as read", "narrow")
	look(b, "draft-stock")

	reader := rig.Browser(webtest.ReadToken)
	reader.Open(web.BatchURL("monday"))
	reader.See("Print the sheet")
	reader.Until(`!document.querySelector('#desk button:not([hidden])')`)
	reader.Look("read-only")
}

func TestASearchOutlivesItsWorkerAndAReload(t *testing.T) {
	rig := webtest.Start(t, planner.Mount)
	b := rig.Browser(webtest.Token)
	path, err := filepath.Abs(slowBatch)
	webtest.Must(t, err)
	b.See("Drop your export here")
	b.Do(chromedp.SetUploadFiles("#orders-file", []string{path}))
	b.See("Ready to plan")
	b.Fill("Name of the plan", "slow")
	b.Fill("Search for up to", "600")
	press(b, "Plan", "Waiting for a worker")
	look(b, "waiting")

	kill := rig.StartWorker()
	b.See("The best so far", "gap")
	look(b, "solving")
	kill()
	b.See("The worker has fallen silent")
	look(b, "worker-lost")

	// Another server knows all that the first did.
	rig.Stop()
	b.See("Deckle does not answer")
	other := webtest.On(t, rig.NATS, rig.DatabaseURL, web.Config{}, planner.Mount)
	other.StartWorker()
	b = other.Browser(webtest.Token)
	b.Open(web.BatchURL("slow"))
	b.See("Another worker has taken over")
	b.Do(chromedp.Reload())
	b.See("The best so far")
	press(b, "Stop the search", "Not accepted yet")
	press(b, "Accept this plan", "Revision 1, in force")
}

func TestARemedyIsAButton(t *testing.T) {
	rig := webtest.Start(t, planner.Mount)
	rig.StartWorker()
	b := rig.Browser(webtest.Token)
	b.Fill("Or paste rows", "Order\tWidth\tRolls\nA\t900\t6\nB\tsix hundred\t4\n")
	press(b, "Read the rows")
	b.See("1 fault")
	b.Until(`document.querySelector('td.faulty input').value === 'six hundred'`)
	look(b, "draft-bad-cell")

	b.Open("/")
	b.Fill("Or paste rows", "Order\tWidth\tRolls\nA\t900\t6\nB\t600\t4\n")
	press(b, "Read the rows", "say what to cut from")
	b.Fill("Raw roll width", "2000")
	press(b, "Today only")
	b.Fill("Raw rolls of each stock", "3")
	press(b, "Plan", "Infeasible", "What would give a plan")
	look(b, "no-plan")
	press(b, "Back to the file", "Ready to plan: 2 orders")
	press(b, "Plan", "What would give a plan")
	press(b, webtest.Eval[string](b, "document.querySelector('.remedies button').innerText"), "Remedy: ", "Not accepted yet")
}

func TestEachExampleGivesAPlan(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	b := v.Browser(webtest.Token)
	for _, title := range []string{"Paper reels", "Foil by the metre", "Steel coils", "Two slitters"} {
		name := "example-" + strings.ToLower(strings.Fields(title)[0])
		b.Open("/")
		press(b, title, "Ready to plan")
		look(b, name+"-draft")
		b.Fill("Name of the plan", name)
		press(b, "Plan")
		b.Until("location.pathname === '/batch'")
		webtest.Eventually(t, "a plan", func() bool { return v.state(name).HasPlan() })
		webtest.Must(t, v.desk().Stop(t.Context(), v.state(name).Version())) // any plan will do
		b.See("Not accepted yet")
		press(b, "Edit pattern 2", "Add a piece")
		look(b, name)
	}
}

func TestALongPlanHasPages(t *testing.T) {
	v := newVisitor(t)
	layPlan(v, "long", 200)
	b := v.Browser(webtest.Token)
	b.Open(web.BatchURL("long"))
	press(b, "181–200")
	press(b, "Edit pattern 200", "Add a piece")
	b.Until(onScreen("#pattern-199, #orders .in-hand"))
	press(b, "Add a piece of o199", "4 × 699")
	press(b, "Add a piece of o199", "1 rule broken")
	press(b, "1–20", "Next: patterns 21–40")
	look(b, "long")
	press(b, `Pattern 200 uses 5497 mm, but stock "jumbo" allows at most 5000.`, "This pattern uses")
}

func TestABatchThatIsOnlyInTheQueue(t *testing.T) {
	v := newVisitor(t)
	batch, err := trim.Decode([]byte(`{"id": "q", "stock": [{"width": 800}], "orders": [{"width": 500, "min": 4}]}`))
	webtest.Must(t, err)
	batch.Stock[0].Available = new(1)
	_, err = v.Submit(t.Context(), batch, false)
	webtest.Must(t, err)
	b := v.Browser(webtest.Token)
	b.Open(web.BatchURL("q"))
	b.See("waiting in the queue")
	look(b, "queued")
	v.StartWorker()
	b.See("Infeasible")
	look(b, "queued-no-plan")
	press(b, "Look for remedies", "What would give a plan")
}

func revisions(t *testing.T, rig *webtest.Rig, id string) int {
	t.Helper()
	list, err := rig.Dispatch.Store.Revisions(t.Context(), id)
	webtest.Must(t, err)
	return len(list)
}
