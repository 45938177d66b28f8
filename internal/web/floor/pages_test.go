package floor_test

import (
	"encoding/json"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

const mondaysScreen = "/floor/machine?id=monday"

var (
	formPattern  = regexp.MustCompile(`(?s)<form method="post" action="(/floor[^"]*)">(.*?)<button[^>]*>([^<]*)`)
	fieldPattern = regexp.MustCompile(`name="(\w+)" value="([^"]*)"`)
)

// form is a button of a page as it once was.
type form struct{ action, body string }

func (m mill) get(path string) string {
	m.t.Helper()
	reply := m.Send(http.MethodGet, path, "", webtest.As(m.operator)...)
	if reply.Status != http.StatusOK {
		m.t.Fatalf("%s: status %d: %s", path, reply.Status, reply.Body)
	}
	return reply.Body
}

func (m mill) button(path, name string) form {
	m.t.Helper()
	page := m.get(path)
	for _, match := range formPattern.FindAllStringSubmatch(page, -1) {
		if match[3] != name {
			continue
		}
		values := url.Values{}
		for _, field := range fieldPattern.FindAllStringSubmatch(match[2], -1) {
			values.Set(field[1], html.UnescapeString(field[2]))
		}
		return form{html.UnescapeString(match[1]), values.Encode()}
	}
	m.t.Fatalf("there is no button %q in:\n%s", name, page)
	return form{}
}

func (m mill) post(f form, status int) {
	m.t.Helper()
	if reply := m.Send(http.MethodPost, f.action, f.body, webtest.As(m.operator)...); reply.Status != status {
		m.t.Errorf("%v: status %d, want %d: %s", f, reply.Status, status, reply.Body)
	}
}

func (m mill) expectMade(id string, want map[string]int) {
	m.t.Helper()
	if diff := cmp.Diff(want, m.made(id)); diff != "" {
		m.t.Errorf("the record (-want +got):\n%s", diff)
	}
}

func (m mill) expectPage(path string, says ...string) {
	m.t.Helper()
	page := html.UnescapeString(m.get(path))
	for _, words := range says {
		if !strings.Contains(page, words) {
			m.t.Errorf("%s does not say %q", path, words)
		}
	}
}

func TestAFormMeansItsOwnRollsOnce(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("monday", 1, monday(""))
	one := m.button(mondaysScreen, "1 roll is cut")
	all := m.button(mondaysScreen, "All 8 are cut")
	var tablets sync.WaitGroup
	for range 4 {
		tablets.Go(func() { m.post(one, http.StatusSeeOther) })
	}
	tablets.Wait()
	m.post(all, http.StatusSeeOther)
	m.expectMade("monday", map[string]int{"A": 2})

	rest := m.button(mondaysScreen, "All 7 are cut")
	m.post(rest, http.StatusSeeOther)
	m.post(rest, http.StatusSeeOther) // the list has moved on
	m.expectMade("monday", map[string]int{"A": 16})

	undo := m.button(mondaysScreen, "Take back 1 roll")
	m.post(undo, http.StatusSeeOther)
	m.post(undo, http.StatusSeeOther)
	m.expectMade("monday", map[string]int{"A": 14})

	for body, status := range map[string]int{
		"key=k&plan=1&position=1&rolls=2":  http.StatusConflict,
		"key=k&plan=1&position=9&rolls=1":  http.StatusBadRequest,
		"key=k&plan=1&position=2":          http.StatusBadRequest,
		"key=k&position=2&rolls=1":         http.StatusBadRequest,
		"key=k&plan=1&position=2&rolls=-1": http.StatusBadRequest,
		"key=k&plan=7&position=2&rolls=1":  http.StatusNotFound,
	} {
		m.post(form{one.action, body}, status)
	}
	last := m.button(mondaysScreen, "1 roll is cut")
	m.operator = m.AddPerson("sales", people.Viewer)
	m.post(last, http.StatusForbidden)
	if formPattern.MatchString(m.get(mondaysScreen)) {
		t.Error("a viewer is offered a tap")
	}
	m.expectMade("monday", map[string]int{"A": 14})
}

func TestTheFloorGetsThePlanInForceAndNoMoney(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("monday", 1, monday(""))
	m.post(m.button(mondaysScreen, "1 roll is cut"), http.StatusSeeOther)
	inForce := m.get(mondaysScreen) + m.get("/floor/sheet?id=monday") + m.get("/floor/labels?id=monday")
	planners := desk.Service{Store: m.Dispatch.Store, Queue: m.Dispatch.Queue, Log: m.Log}
	state, err := planners.Open(t.Context(), "monday")
	webtest.Must(t, err)
	_, err = planners.Edit(t.Context(), state.Version(), desk.DeletePattern{Pattern: 1})
	webtest.Must(t, err)
	if m.get(mondaysScreen)+m.get("/floor/sheet?id=monday")+m.get("/floor/labels?id=monday") != inForce {
		t.Error("the planner's draft has reached the floor")
	}

	m.plan("monday", 2, monday(`, {"id": "WIDE", "width": 1900, "min": 1, "price": 4177, "stock": []}`))
	m.expectPage(mondaysScreen+"&revision=1", "have no plan yet", "revision 1", "7 rolls to cut")
	m.expectPage("/floor/sheet?id=monday", "Winder 2", "<b>7 rolls</b>", "Already cut")
	m.expectPage("/floor/labels?id=monday", "28 labels", "Sack works")
	m.expectPage("/floor/labels?id=monday&revision=1&pattern=1&skip=14", "Labels 15 to 16 of 16")
	m.expectPage("/floor", "Winder 2", "11 raw rolls to cut")
	money := regexp.MustCompile(`EUR|(?i:profit|price|cost)|\b(7319|4177|3181|2393)\b`)
	for _, path := range []string{"/floor", mondaysScreen, "/floor/sheet?id=monday", "/floor/labels?id=monday"} {
		if found := money.FindString(m.get(path)); found != "" {
			t.Errorf("%s says %q", path, found)
		}
	}
	for path, status := range map[string]int{
		"/floor/sheet?id=tuesday":            http.StatusNotFound,
		"/floor/labels?id=monday&revision=2": http.StatusConflict,
		"/floor/labels?id=monday&skip=some":  http.StatusBadRequest,
	} {
		if reply := m.Send(http.MethodGet, path, ""); reply.Status != status {
			t.Errorf("%s: status %d, want %d", path, reply.Status, status)
		}
	}
}

func TestEachMachineHasItsOwnScreen(t *testing.T) {
	const id = "../<b>Ø &?"
	quoted, err := json.Marshal(id)
	webtest.Must(t, err)
	m := newMill(t)
	m.StartWorker()
	m.plan(id, 1, `{"id": `+string(quoted)+`, "stock": [{"id": "s", "width": 1000}],
		"machines": [{"id": "north"}, {"id": "south/2"}, {"id": "idle"}],
		"orders": [{"id": "N", "width": 500, "min": 4, "machines": ["north"]}, {"id": "S", "width": 330, "min": 9, "machines": ["south/2"]}]}`)
	north := web.Address("/floor/machine", "id", id, "machine", "north")
	south := web.Address("/floor/machine", "id", id, "machine", "south/2")
	m.expectPage(web.Address("/floor", "id", id), north, south)
	if page := m.get("/floor?name=north"); strings.Contains(page, "machine=south") || strings.Contains(page, "<b>Ø") {
		t.Errorf("north's list has another machine's work, or an id as markup:\n%s", page)
	}
	m.post(m.button(south, "All 3 are cut"), http.StatusSeeOther)
	m.expectMade(id, map[string]int{"S": 9})
	m.expectPage(south, "All is cut", "3 of 3")
	m.expectPage(north, "2 rolls to cut", "0 of 2")
	m.expectPage(web.Address("/floor/machine", "id", id, "machine", "idle"), "no work for this machine")
	m.expectPage(web.Address("/floor/labels", "id", id, "machine", "north"), "4 labels")
	m.expectPage(web.Address("/floor/labels", "id", id, "machine", "south/2"), "No roll is left")
}

func TestPagesOfLabelsJoinUpWhileRollsAreCut(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("tape", 1, `{"id": "tape", "stock": [{"width": 1000}], "orders": [{"id": "T", "width": 100, "min": 1410}]}`)
	next := regexp.MustCompile(`href="([^"]*)">The next labels`).FindStringSubmatch(m.get("/floor/labels?id=tape"))
	if next == nil {
		t.Fatal("the first page links to no other")
	}
	m.post(m.button("/floor/machine?id=tape", "1 roll is cut"), http.StatusSeeOther)
	m.expectPage(html.UnescapeString(next[1]), "Labels 1401 to 1410 of 1410", "roll 141, lane 1<")
}
