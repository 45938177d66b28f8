package floor_test

import (
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

// mondayAs is monday's batch under another id, with a day and further labels.
func mondayAs(id, day, labels string) string {
	return strings.NewReplacer(`"monday"`, `"`+id+`", "date": "`+day+`"`, `"labels": {`, `"labels": {`+labels).Replace(monday(""))
}

// expectInForce checks the list, the screen and the sheet of each batch.
func (m mill) expectInForce(want map[string]bool) {
	m.t.Helper()
	for id, isInForce := range want {
		screen := "/floor/machine?id=" + id
		for fact, got := range map[string]bool{
			"is listed":            strings.Contains(m.get("/floor"), screen),
			"is found":             strings.Contains(m.get("/floor?search="+id), screen),
			"takes taps":           strings.Contains(m.get(screen), "1 roll is cut"),
			"has a sheet to go by": !strings.Contains(m.get("/floor/sheet?id="+id), "Do not cut:"),
		} {
			if got != isInForce {
				m.t.Errorf("%s %s: %t, want %t", id, fact, got, isInForce)
			}
		}
	}
}

func TestOnlyOneBatchOfAShiftIsInForce(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("early", 1, mondayAs("early", "2026-06-01", ""))
	m.plan("late", 1, mondayAs("late", "2026-06-01", `"continues": "early", `))
	m.expectInForce(map[string]bool{"early": false, "late": true})
	m.plan("late", 2, `{"id": "late", "stock": []}`) // its first plan stays in force
	m.expectInForce(map[string]bool{"early": false, "late": true})
	m.plan("late", 3, mondayAs("late", "2026-06-01", `"continues": "early", `))
	m.plan("early", 2, mondayAs("early", "2026-06-01", `"continues": "late", `))
	m.expectInForce(map[string]bool{"early": true, "late": false})
}

func TestAPlanForTheRestStopsItsPredecessor(t *testing.T) {
	const rest = `"rest-of": "today", "rest-after": "0", `
	m := newMill(t)
	m.StartWorker()
	m.plan("today", 1, mondayAs("today", "2026-06-01", ""))
	m.plan("next", 1, mondayAs("next", "2026-06-02", rest))
	m.plan("today", 2, mondayAs("today", "2026-06-01", `"sent": "again", `))
	m.plan("next", 2, `{"id": "next", "stock": []}`) // its first plan stays in force
	m.expectInForce(map[string]bool{"today": false, "next": true})

	m.plan("next", 3, mondayAs("next", "2026-06-02", ""))
	m.expectInForce(map[string]bool{"today": true, "next": true})

	m.plan("next", 4, mondayAs("next", "2026-06-02", rest))
	_, err := m.Dispatch.Withdraw(t.Context(), "next")
	webtest.Must(t, err)
	m.expectInForce(map[string]bool{"today": true})
}

func TestTomorrowsPlanTakesOverOnTheTablet(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("monday", 1, mondayAs("monday", "2026-06-01", ""))
	b := m.tablet()
	b.Open(mondaysScreen)
	tap(b, "1 roll is cut", "1 of 12")
	desk := m.Browser(webtest.Token)
	desk.Open(web.BatchURL("monday"))
	desk.Press("Start tomorrow's plan")
	desk.See("Ready to plan")
	desk.Fill("Name of the plan", "tuesday")
	desk.Press("Plan")
	desk.See("Not accepted yet")
	m.expectInForce(map[string]bool{"monday": true})
	desk.Press("Accept this plan")
	b.See("Do not cut: this work has moved", "You were at 2 × 900 (A)")
	b.Until(`!document.getElementById('one')`)
	look(b, "screen-taken-over")
	if strings.Contains(m.get("/floor/machine?id=tuesday"), "too much") {
		t.Error("tomorrow's plan warns of a roll that it knows")
	}

	const warning = "that batch has had 1 raw roll cut, so this one may make too much"
	tap(b, "1 roll of the old set is cut", "2 of 12")
	tap(b, "Open that batch", "batch tuesday", "0 of 11", warning)
	look(b, "screen-after-take-over")
	m.expectPage("/floor/sheet?id=tuesday", warning)
	desk.See("What is cut of monday has changed")
	desk.Open(web.BatchURL("monday"))
	desk.See("The floor has stopped on this plan, as tuesday has taken over")
	desk.Look("plan-taken-over")

	desk.Press("Start tomorrow's plan")
	desk.See("Ready to plan")
	desk.Fill("Name of the plan", "tuesday")
	desk.Press("Plan")
	desk.See("There is a plan tuesday already")
	desk.Press("Plan")
	desk.See("Not accepted yet")
	desk.Press("Accept this plan")
	b.See("The plan has changed", "0 of 10")
	b.Until(`!document.body.innerText.includes('too much')`)
}
