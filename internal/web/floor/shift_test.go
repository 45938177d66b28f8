package floor_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

// operator cuts what the tablet shows, and counts the product rolls that come off the machine, apart from any record.
type operator struct {
	*webtest.Browser
	rawRolls int
	made     map[string]int
}

type lane struct {
	Order string
	Count int
}

// slit runs raw rolls through the set that the screen shows as the next.
func (o *operator) slit(rolls int) {
	rested(o.Browser)
	lanes := webtest.Eval[[]lane](o.Browser, `[...document.querySelectorAll('.lanes li')].map(lane =>
		({Order: lane.querySelector('bdi').innerText, Count: parseInt(lane.querySelector('b').innerText)}))`)
	for _, l := range lanes {
		o.made[l.Order] += rolls * l.Count
	}
	o.rawRolls += rolls
}

// recorded waits until the screen counts as the operator does.
func (o *operator) recorded() {
	o.Until(`parseInt(document.querySelector('.count b').innerText) === ` + strconv.Itoa(o.rawRolls))
}

func (o *operator) cutOne() {
	o.slit(1)
	doubleTap(o.Browser, "one")
	o.recorded()
}

func (o *operator) cutTheRest() {
	for !strings.Contains(o.Text(), "All is cut") {
		left := webtest.Eval[int](o.Browser, `parseInt(document.querySelector('.next h2').innerText)`)
		o.slit(left)
		if left == 1 {
			o.Press("1 roll is cut")
		} else {
			o.Press("All " + strconv.Itoa(left) + " are cut")
		}
		o.recorded()
	}
}

// A planner, an operator and order intake work on one batch at once, and workers die under them.
func TestAWholeShift(t *testing.T) {
	m := newMill(t)
	nextSolve := gateSolves(t)
	killWorker := m.StartWorker()
	desk := m.Browser(m.AddPerson("planner", people.Planner))
	o := &operator{Browser: m.tablet(), made: map[string]int{}}

	t.Log("Order intake sends the morning's orders, and the operator starts on them.")
	m.publish(monday(""))
	nextSolve()()
	o.Open(mondaysScreen)
	o.See("8 rolls to cut")
	desk.Open(web.BatchURL("monday"))
	o.cutOne()
	o.cutOne()
	desk.See("2 raw rolls cut, 10 to go")

	t.Log("A rush order comes. A roll is cut while it is being solved, and the worker is killed.")
	m.publish(monday(rush))
	nextSolve()
	o.cutOne()
	killWorker()
	killWorker = m.StartWorker()

	t.Log("The next worker puts the rush order beside each A that is left, so its plan lacks the roll that is cut meanwhile.")
	release := nextSolve()
	o.cutOne()
	release()
	release = nextSolve()
	if marker, err := m.Dispatch.Store.CutMarker(t.Context(), "monday"); err != nil || marker.Revision != 1 {
		t.Fatalf("revision %d is in force, and lacks a roll (%v)", marker.Revision, err)
	}
	release()
	o.See("The plan has changed")
	tap(o.Browser, "Work to the new plan")
	o.Until(`document.getElementById('one')`)
	desk.See("Revision 2, in force", "RUSH")

	t.Log("The planner plans the rest. The operator cuts on, out of turn, and this worker is killed too.")
	desk.Press("Plan the rest")
	nextSolve()
	choose(o.Browser, "3 × 660")
	o.cutOne()
	killWorker()
	m.StartWorker()
	nextSolve()()
	desk.See("Not accepted yet")
	o.Open(mondaysScreen)
	o.See("revision 2")

	t.Log("The planner accepts while a roll of another set is on the machine. It is ticked against the older revision.")
	choose(o.Browser, "4 × 490")
	o.slit(1)
	desk.Press("Accept this plan")
	desk.See("Revision 3, in force")
	o.See("The plan has changed")
	tap(o.Browser, "1 roll of the old set is cut")
	o.recorded()
	desk.See("Cut to an older revision", "night-shift")
	tap(o.Browser, "Work to the new plan")
	o.Until(`document.getElementById('one')`)

	o.cutTheRest()
	ordered := map[string]int{"A": 16, "B": 6, "C": 8, "RUSH": 5}
	if diff := cmp.Diff(ordered, o.made); diff != "" {
		t.Errorf("what came off the machine (-ordered +made):\n%s", diff)
	}
	m.expectMade("monday", ordered)
	desk.See("13 raw rolls cut")

	t.Log("Order intake sends the orders once more, and nothing is cut again.")
	m.publish(strings.Replace(monday(rush), `"change_cost": 10`, `"change_cost": 11`, 1))
	nextSolve()()
	o.See("revision 4", "13 of 13", "All is cut")
}
