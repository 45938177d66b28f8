package planner_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

// morning has room for more of each order, so that a longer run breaks no rule.
const morning = `{"id": "morning", "currency": "EUR", "labels": {"machine": "Winder 2"}, "change_cost": 40,
	"stock": [{"id": "jumbo", "width": 3400, "edge_trim": 20, "cost": 900}],
	"orders": [
		{"id": "A", "customer": "Box plant", "width": 1650, "min": 12, "max": 24, "price": 520},
		{"id": "B", "customer": "Sack works", "width": 1100, "min": 12, "max": 24, "price": 350},
		{"id": "C", "customer": "Tubes", "width": 830, "min": 12, "max": 24, "price": 260},
		{"id": "D", "customer": "Sheeter", "width": 660, "min": 10, "max": 20, "price": 210},
		{"id": "E", "customer": "Labels", "width": 550, "min": 6, "max": 18, "price": 180}]}`

// openMorning lays a plan of five patterns on the desk, and opens it as "planner".
func openMorning(t *testing.T) (visitor, *webtest.Browser) {
	t.Helper()
	v := newVisitor(t)
	patterns := []trim.Pattern{run(6, 2, "A"), run(4, 3, "B"), run(3, 4, "C"), run(2, 5, "D"), run(1, 6, "E")}
	for i := range patterns {
		patterns[i].Knives = []trim.Width{0} // pricing sets them
	}
	v.lay(morning, patterns...)
	b := v.Browser(v.AddPerson("planner", people.Planner))
	b.Open(web.BatchURL("morning"))
	b.See("Draft", "No plan is in force")
	return v, b
}

// tick records rolls as the operator's screen does.
func (v visitor) tick(id string, revision, pattern, rolls int) {
	v.t.Helper()
	key := fmt.Sprint("tick-", len(v.state(id).Record))
	tick := cuts.Tick{BatchID: id, Key: key, By: "night-shift", Revision: revision, Pattern: pattern, Rolls: rolls}
	_, err := v.Dispatch.Store.RecordCut(v.t.Context(), tick)
	webtest.Must(v.t, err)
}

// typeInto replaces a field's text with real keys, and leaves the focus in it.
func typeInto(b *webtest.Browser, selector, text string) {
	settled(b)
	b.Until(`(e => e && (e.focus(), e.select(), true))(document.querySelector(` + strconv.Quote(selector) + `))`)
	b.Do(chromedp.KeyEvent(text))
}

// shortcut presses a letter with Ctrl.
func shortcut(b *webtest.Browser, letter string, shift bool) {
	b.Until(fmt.Sprintf(`(document.activeElement.dispatchEvent(
		new KeyboardEvent('keydown', {key: %q, ctrlKey: true, shiftKey: %t, bubbles: true})), true)`, letter, shift))
}

// onScreen is a condition: all that a selector finds is seen whole, without scrolling.
func onScreen(selector string) string {
	return `(all => all.length > 0 && all.every(e => (box => box.top >= 0 && box.bottom <= innerHeight)(e.getBoundingClientRect())))(
		[...document.querySelectorAll(` + strconv.Quote(selector) + `)])`
}

func wantOnce(t *testing.T, b *webtest.Browser, selector string, texts ...string) {
	t.Helper()
	page := webtest.Eval[string](b, "document.querySelector("+strconv.Quote(selector)+").innerText")
	for _, text := range texts {
		if count := strings.Count(page, text); count != 1 {
			t.Errorf("%q is said %d times in:\n%s", text, count, page)
		}
	}
}

func TestPatternsAndTheBalanceShareTheFirstScreen(t *testing.T) {
	_, b := openMorning(t)
	b.See("machine Winder 2")
	b.Until(onScreen(".pattern, #orders tr"))
	wantOnce(t, b, "#desk", "2.831", "2180")
	look(b, "morning")

	press(b, "Edit pattern 5", "Add a piece")
	b.Until(onScreen("#delete, #orders tr"))
	press(b, "Close pattern 5")
	press(b, "Edit pattern 1", "Add a piece")
	press(b, "Add a piece of A", "1590 mm too wide", "edge of the roll")
	b.Until(onScreen("#pattern-0, #orders tr"))
	press(b, "Add a piece of A")
	press(b, "Add a piece of A")
	b.Until(`/30\s+6 over/.test(document.querySelector('#order-0').innerText)`)
	if text := b.Text(); strings.Contains(text, "EUR") || strings.Contains(text, "Revenue") {
		t.Errorf("a plan that cannot be cut shows money:\n%s", text)
	}
	look(b, "overfull")
}

func TestKeysUndoRedoAndClose(t *testing.T) {
	v, b := openMorning(t)
	press(b, "Edit pattern 2", "Add a piece")
	typeInto(b, "#rolls", "5\r")
	b.See("Changed pattern 2", "5 rolls")
	typeInto(b, "#rolls", "7")
	b.Do(chromedp.KeyEvent("\x1b"))
	b.Until(`!document.querySelector('.editor') && document.activeElement.id === 'edit-1'`)
	press(b, "Lock pattern 3", "Locked pattern 3")
	wantOnce(t, b, "#steps", "Changed pattern 2")

	shortcut(b, "z", false)
	shortcut(b, "z", false)
	b.Until(`!document.body.innerText.includes('Changed pattern 2')`)
	shortcut(b, "Z", true)
	b.See("Changed pattern 2")
	press(b, "Redo", "Locked pattern 3")
	if state := v.state("morning"); state.Step.Plan.Rolls != 17 || state.Step.By != "planner" {
		t.Errorf("the plan has %d raw rolls, by %q", state.Step.Plan.Rolls, state.Step.By)
	}
	b.Until(`/Locked pattern 3\s+planner\s+\d+ \w+ \d\d:\d\d/.test(document.querySelector('#steps').innerText)`)
}

func TestARunThatIsTypedSurvivesAnyButton(t *testing.T) {
	v, b := openMorning(t)
	press(b, "Edit pattern 2", "Add a piece")
	typeInto(b, "#rolls", "5")
	b.Do(chromedp.Click("#lock-1"))
	b.See("Locked pattern 2")
	if first := v.state("morning").Step.Plan.Patterns[0]; !first.Locked || first.Rolls != 5 {
		t.Errorf("the first pattern is %+v", first)
	}

	press(b, "Edit pattern 2", "Add a piece")
	typeInto(b, "#rolls", "7")
	b.Do(chromedp.Click("#accept"))
	b.See("Revision 1, in force")
	if rolls := v.stored("morning").Plan.Rolls; rolls != 18 {
		t.Errorf("%d raw rolls were accepted", rolls)
	}
	b.Until(`/\d\d:\d\d by planner/.test(document.querySelector('#history').innerText)`)
}

func TestWithoutAScriptLockKeepsTheRunInOneStep(t *testing.T) {
	v := newVisitor(t)
	v.lay(fmt.Sprintf(twoOrders, "p"), run(1, 2, "A"), run(1, 3, "B"))
	v.do("p", "pattern/lock", "pattern", "1", "editing", "yes", "rolls", "4")
	state := v.state("p")
	if first := state.Step.Plan.Patterns[0]; !first.Locked || first.Rolls != 4 || len(state.Steps) != 2 {
		t.Errorf("after %d steps the first pattern is %+v", len(state.Steps), first)
	}
}

func TestThePageKeepsUpWithTheFloorAndDropsNothingTyped(t *testing.T) {
	v, b := openMorning(t)
	press(b, "Accept this plan", "Revision 1, in force", "Operator's screen", "Floor sheet", "Roll labels")
	press(b, "Plan again", "Waiting for a worker", "Revision 1 stays in force")
	b.Until(`globalThis.samePage = true`)
	shortcut(b, "z", false)
	b.See("Revision 1, in force")

	press(b, "Edit pattern 2", "Add a piece")
	b.Fill("Order to add", "D")
	typeInto(b, "#rolls", "8")
	v.tick("morning", 1, 1, 2)
	b.See("2 cut, 4 to go", "night-shift")
	v.tick("morning", 1, 1, 1)
	b.See("3 cut, 3 to go", "3 raw rolls cut, 13 to go") // so more than three seconds have passed
	b.Until(`samePage && document.activeElement.id === 'rolls' && rolls.value === '8' && order.value === 'D'`)
	look(b, "ticked")

	// Another planner's step is not slipped under what is being typed.
	_, err := v.desk().Edit(t.Context(), v.state("morning").Version(), desk.Lock{Pattern: 4})
	webtest.Must(t, err)
	b.Do(chromedp.KeyEvent("\r"))
	b.See("changed elsewhere", "Locked pattern 5")
	b.Until(`rolls.value === '6'`) // of the pattern that is second now
}

func TestASecondTapMarksNothingElse(t *testing.T) {
	v, b := openMorning(t)
	press(b, "Accept this plan", "Revision 1, in force")
	query := v.query("morning")
	for range 2 { // a form that is sent twice
		v.follow(v.post("/batch/pattern/cut"+query, "pattern", "0", "cut", "1"))
	}
	b.See("1 cut, 5 to go")

	place := webtest.Eval[[]float64](b, `(box => [box.x + 9, box.y + 9])(document.querySelector('#cut-2').getBoundingClientRect())`)
	b.Do(chromedp.MouseClickXY(place[0], place[1]))
	b.See("4 raw rolls cut, 12 to go")
	settled(b)
	b.Do(chromedp.MouseClickXY(place[0], place[1]))
	settled(b)
	look(b, "marked")

	press(b, "Correct pattern 3")
	look(b, "correcting")
	press(b, "Take back: pattern 3", "2 cut, 1 to go", "Taken back: 1 raw roll into 4 × 830")
	if record := v.state("morning").Record; len(record) != 3 || record.Rolls() != 3 {
		t.Errorf("the record has %d entries and %d raw rolls", len(record), record.Rolls())
	}
}

func TestNothingOnTheDeskChangesTheRecord(t *testing.T) {
	v, b := openMorning(t)
	v.StartWorker()
	press(b, "Accept this plan", "Revision 1, in force")
	press(b, "Edit pattern 5", "Add a piece")
	press(b, "Remove a piece of E", "Removed a piece")
	typeInto(b, "#rolls", "2\r")
	b.See("Changed pattern 5", "Revision 1 stays in force")
	press(b, "Accept this plan", "Revision 2, in force")

	v.tick("morning", 1, 1, 2)
	b.See("Cut to an older revision", "2 raw rolls into 2 × 1650, to revision 1, by night-shift")
	look(b, "late-tick")
	v.tick("morning", 1, 5, 1)
	b.See("that this plan lacks", "1 raw roll into 6 × 550")
	b.Until(`document.querySelector('#order-4').lastElementChild.innerText === '6'`)
	b.Until(`!document.querySelector('#verdict')`)
	look(b, "lacking")
	press(b, "Plan around what is cut", "Not accepted yet")
	press(b, "Accept this plan", "Revision 3, in force")
	look(b, "replanned")

	for _, button := range []string{"Undo", "Redo", "Go back to revision 1"} {
		press(b, button)
		if rolls := v.state("morning").Record.Rolls(); rolls != 3 {
			t.Errorf("after %s the record holds %d raw rolls", button, rolls)
		}
		b.Until(`document.querySelector('#order-0').lastElementChild.innerText === '4'`)
	}
}

func TestADraftSaysWhenANewerRevisionHasCome(t *testing.T) {
	v, b := openMorning(t)
	v.StartWorker()
	press(b, "Accept this plan", "Revision 1, in force")
	press(b, "Lock pattern 2", "Draft")
	v.tick("morning", 1, 1, 6)
	changes := strings.NewReplacer(`1650, "min": 12, "max": 24`, `1650, "min": 4, "max": 4`, `"id": "E"`, `"id": "rush"`)
	fewer, err := trim.Decode([]byte(changes.Replace(morning)))
	webtest.Must(t, err)
	_, err = v.Submit(t.Context(), fewer, false)
	webtest.Must(t, err)
	b.See("Revision 2 is newer than this draft", "leaves out orders of revision 2: rush.", "Accept all the same")
	look(b, "overtaken")
	press(b, "Show revision 2", "Revision 2, in force", "Changed to allow for what is cut")
	look(b, "raised")
	press(b, "Go back to revision 1", "leaves out orders of revision 2: rush.")
	b.Until(onScreen("#dropped"))
}

func TestASavingIsAButton(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	v.follow(v.plan("strip", "Order,Width,Rolls\nA,1230,4\nB,990,6\n"))
	b := v.Browser(webtest.Token)
	b.Open(web.BatchURL("strip"))
	b.See("Proved optimal", "Keeping strips of 770 mm or more as remnants", "with 0.429 % trim in place of 22.429 %")
	b.Until(`!document.querySelector('.notice.optimal')`)
	look(b, "saving")
	press(b, "Plan with this change", "Remedy: keeping strips", "back into store")
	b.Until(`document.querySelector('.notice.optimal')`)
	look(b, "saved")
}
