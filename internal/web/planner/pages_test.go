package planner_test

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const rows = "Order,Width,Rolls,Max\nA,900,6,9\nB,600,4,8\n"

func TestOnlyAnAcceptedPlanCounts(t *testing.T) {
	v := newVisitor(t)
	webtest.Must(t, v.Dispatch.Store.SetBaseline(t.Context(), store.Scope{}, trim.NewDecimal(20, 0)))
	counted := func(want int) {
		t.Helper()
		list, err := v.Dispatch.List(t.Context(), store.Filter{})
		webtest.Must(t, err)
		if compared := compared(t, v.DatabaseURL); len(list) != want || compared != want {
			t.Fatalf("%d batches are listed and %d compared, want %d", len(list), compared, want)
		}
	}
	const id = `../"a&b" <i>ü`
	v.follow(v.plan(id, rows))
	counted(0) // while it waits
	v.StartWorker()
	v.await(id, "Not accepted yet")
	v.do(id, "pattern/lock", "pattern", "0")
	counted(0)
	v.want(v.Send(http.MethodGet, "/batch/sheet?id="+url.QueryEscape(id), ""), http.StatusOK, "draft=not accepted")
	v.do(id, "accept")
	counted(1)
	v.do(id, "pattern/delete", "pattern", "1")
	v.want(v.try(id, "accept"), http.StatusBadRequest, "breaks a rule")
	v.want(v.Send(http.MethodGet, "/batch/sheet?id="+url.QueryEscape(id), ""), http.StatusConflict, "breaks a rule")
	counted(1)
	if v.stored(id).Revision != 1 {
		t.Error("an edit that was not accepted made a revision")
	}
}

func TestABatchFromTheQueueCanBeEdited(t *testing.T) {
	v := newVisitor(t)
	b, err := trim.Decode([]byte(`{"id": "q", "stock": [{"width": 2000}], "orders": [{"id": "A", "width": 900, "min": 4, "max": 8}]}`))
	webtest.Must(t, err)
	submit := func() *trim.Plan {
		ticket, err := v.Submit(t.Context(), b, false)
		webtest.Must(t, err)
		result, err := v.Await(t.Context(), b, ticket, nil)
		webtest.Must(t, err)
		return result.Plan
	}
	v.want(v.Send(http.MethodGet, web.BatchURL("q"), ""), http.StatusNotFound, "No result")
	_, err = v.Submit(t.Context(), b, false)
	webtest.Must(t, err)
	v.await("q", "waiting in the queue")
	v.StartWorker()
	v.await("q", "Revision 1, in force")

	stale := v.query("q")
	v.do("q", "pattern/change", "pattern", "0", "rolls", "3")
	v.want(v.post("/batch/pattern/delete"+stale, "pattern", "0"), http.StatusConflict, "changed elsewhere")
	v.do("q", "accept")
	if again := submit(); again.Rolls != 3 || v.stored("q").Revision != 2 {
		t.Errorf("the same batch again gave %d rolls in revision %d, not the planner's plan", again.Rolls, v.stored("q").Revision)
	}
	v.do("q", "undo")
	v.await("q", "Revision 2 stays in force")
	v.do("q", "accept")
	if undone := v.stored("q"); undone.Revision != 3 || undone.Plan.Rolls != 2 {
		t.Errorf("after undoing, revision %d has %d rolls", undone.Revision, undone.Plan.Rolls)
	}
	b.Orders[0].Min = 8
	submit()
	v.await("q", "Revision 4, in force")

	_, err = v.Dispatch.Withdraw(t.Context(), "q")
	webtest.Must(t, err)
	v.await("q", "was withdrawn")
}

func TestAFormThatCannotBeReadChangesNothing(t *testing.T) {
	v := newVisitor(t)
	v.lay(fmt.Sprintf(twoOrders, "p"), run(1, 2, "A"), run(1, 3, "B"))
	seen := v.query("p")
	for _, bad := range []struct{ action, fields, says string }{
		{"pattern/change", "pattern 0 rolls many", "whole number"},
		{"pattern/change", "pattern 0 rolls 99999999999999999999", "whole number"},
		{"pattern/change", "pattern 0 rolls 1 remnant wide", "must be a width"},
		{"pattern/cut", "pattern 0", "from 1 to 1"},
		{"pattern/lock", "", "cannot be done"},
		{"piece/remove", "pattern 0", "cannot be done"},
		{"take", "", "cannot be done"},
		{"restore", "revision last", "cannot be done"},
	} {
		v.want(v.try("p", bad.action, strings.Fields(bad.fields)...), http.StatusBadRequest, bad.says)
	}
	v.want(v.post("/batch/accept?id=p&seen=soon"), http.StatusConflict, "changed elsewhere")
	v.want(v.post("/batch/accept?id=q"), http.StatusNotFound, "No result")
	if v.query("p") != seen {
		t.Error("one of them made a step")
	}
}

func TestNoActionIsOpenToAReaderOrAnotherSite(t *testing.T) {
	v := newVisitor(t)
	v.lay(fmt.Sprintf(twoOrders, "p"), run(1, 2, "A"), run(1, 3, "B"))
	seen := v.query("p")
	draft := v.draft(rows)
	buttons := regexp.MustCompile(`action="(/(?:batch|drafts)/[^"]*)"`)
	addresses := []string{"/batch" + seen, draft}
	for _, page := range []string{web.BatchURL("p") + "&edit=0", draft} {
		found := buttons.FindAllStringSubmatch(v.page(page), -1)
		if len(found) == 0 {
			t.Fatalf("%s has no actions", page)
		}
		for _, button := range found {
			addresses = append(addresses, button[1])
		}
	}
	slices.Sort(addresses)
	for _, address := range slices.Compact(addresses) {
		const form = "pattern=0&do=lock"
		v.want(v.Send(http.MethodPost, address, form, "Authorization", "Bearer "+webtest.ReadToken), http.StatusForbidden, "read-only")
		v.want(v.Send(http.MethodPost, address, form, "Sec-Fetch-Site", "cross-site"), http.StatusForbidden, "another site")
		v.Send(http.MethodGet, address, "")
	}
	if v.query("p") != seen {
		t.Error("one of them made a step")
	}
}

func TestTheMenusReadAFileWithoutHeaders(t *testing.T) {
	v := newVisitor(t)
	draft := v.draft("900\t6\n600\t4\n450\t2\n")
	for i, meaning := range []string{"width", "min"} {
		entries := regexp.MustCompile(`value="(column `+meaning+`=[^"]*)"`).FindAllStringSubmatch(v.page(draft), -1)
		if len(entries) == 0 {
			t.Fatalf("no menu offers %s:\n%s", meaning, v.page(draft))
		}
		v.follow(v.post(draft+"/check", "choose", entries[min(i, len(entries)-1)][1], "set-stock", "2000"))
	}
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusOK, "Ready to plan: 3 orders")
}

func TestNotesNameFieldsAndNoFlags(t *testing.T) {
	v := newVisitor(t)
	flag := regexp.MustCompile(`.{0,60} --[a-z].{0,30}`)
	for _, rows := range []string{
		"\x00\x01\x02", "just words", "Width\n900\n", "Width,Kg\n900,500\n", "Width,Metres\n900,500\n",
		"Width;Rolls\n1.250;4\n", "Width,Rolls,Due,Price\n900,4,03/04/2026,5\n",
		"Width,Rolls,Machine\n900,4,north\n800,2,south\n", `{"orders": 5}`,
	} {
		draft := v.draft(rows)
		v.follow(v.post(draft+"/check", "set-stock", "2000"))
		page := v.page(draft)
		if !strings.Contains(page, `class="notes"`) || flag.MatchString(page) {
			t.Errorf("%q has no notes, or shows a flag: %s", rows, flag.FindString(page))
		}
	}
}

func TestSavedMachinesAndSplitBatches(t *testing.T) {
	v := newVisitor(t)
	v.follow(v.post(v.draft(rows)+"/save-machine", "set-stock", "2345", "machine-name", "Old Betty"))
	draft := v.follow(v.post("/drafts", "rows", "Width,Qty,Grade\n900,4,kraft\n600,3,liner\n"))
	v.follow(v.post(draft+"/check", "machine", "Old Betty", "set-stock", "", "set-group-by", "Grade"))
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusOK, `value="2345"`)
	v.follow(v.post(draft + "/plan"))
	if start := v.page("/"); strings.Count(start, "Planned the orders") != 2 {
		t.Errorf("the start page does not list both batches:\n%s", start)
	}
	v.follow(v.post(draft + "/delete-machine"))
	v.want(v.post(draft+"/check", "machine", "Old Betty"), http.StatusBadRequest, "no longer saved")

	webtest.Must(t, v.Dispatch.Store.ClearDesk(t.Context(), 0))
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusNotFound, "no such draft")
	if strings.Contains(v.page("/"), "Planned the orders") {
		t.Error("old steps were not cleared")
	}
}

// compared counts the batches in the comparison with manual practice.
func compared(t *testing.T, databaseURL string) (count int) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), databaseURL)
	webtest.Must(t, err)
	defer conn.Close(t.Context())
	webtest.Must(t, conn.QueryRow(t.Context(), `SELECT count(*) FROM deckle.trim_comparison`).Scan(&count))
	return count
}
