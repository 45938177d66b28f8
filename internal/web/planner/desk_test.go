package planner_test

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/planner"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const rows = "Order,Width,Rolls,Max\nA,900,6,9\nB,600,4,8\n"

var formAction = regexp.MustCompile(`formaction="/batch/[a-z/-]+\?([^"]*)"`)

// visitor uses the pages as a browser without scripts does.
type visitor struct {
	*webtest.Rig
	t testing.TB
}

func newVisitor(t testing.TB) visitor { return visitor{webtest.Start(t, planner.Mount), t} }

// post sends pairs of name and value.
func (v visitor) post(path string, pairs ...string) webtest.Reply {
	form := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		form.Add(pairs[i], pairs[i+1])
	}
	return v.Send(http.MethodPost, path, form.Encode())
}

// follow returns where a form leads.
func (v visitor) follow(reply webtest.Reply) string {
	v.t.Helper()
	if reply.Status != http.StatusSeeOther {
		v.t.Fatalf("status %d: %s", reply.Status, reply.Body)
	}
	return reply.Header.Get("Location")
}

func (v visitor) page(path string) string {
	return html.UnescapeString(v.Send(http.MethodGet, path, "").Body)
}

func (v visitor) await(id, text string) {
	v.t.Helper()
	webtest.Eventually(v.t, text, func() bool { return strings.Contains(v.page(web.BatchURL(id)), text) })
}

func (v visitor) plan(id, rows string, more ...string) webtest.Reply {
	v.t.Helper()
	return v.post(v.follow(v.post("/drafts", "rows", rows)), append([]string{"name", id, "set-stock", "2000", "do", "plan"}, more...)...)
}

func (v visitor) action(id string) string {
	v.t.Helper()
	return "/batch?" + formAction.FindStringSubmatch(v.page(web.BatchURL(id)))[1]
}

func (v visitor) do(id, verb string, pairs ...string) {
	v.t.Helper()
	v.follow(v.post(v.action(id), append(pairs, "do", verb)...))
}

func (v visitor) stored(id string) *store.Result {
	v.t.Helper()
	result, err := v.Dispatch.Store.Result(v.t.Context(), id, 0)
	webtest.Must(v.t, err)
	return result
}

func (v visitor) want(reply webtest.Reply, status int, text string) {
	v.t.Helper()
	if reply.Status != status || !strings.Contains(html.UnescapeString(reply.Body), text) {
		v.t.Errorf("got %d %.2000s\nwant %d %q", reply.Status, reply.Body, status, text)
	}
}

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
	v.do(id, "lock", "pattern", "0")
	counted(0)
	v.want(v.Send(http.MethodGet, "/batch/sheet?id="+url.QueryEscape(id), ""), http.StatusOK, "draft=not accepted")
	v.do(id, "accept")
	counted(1)
	v.do(id, "delete", "pattern", "1")
	v.want(v.post(v.action(id), "do", "accept"), http.StatusBadRequest, "breaks a rule")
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

	stale := v.action("q")
	v.do("q", "set", "pattern", "0", "rolls", "3")
	v.want(v.post(stale, "do", "delete", "pattern", "0"), http.StatusConflict, "changed elsewhere")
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

func TestNewOrdersKeepWhatIsCut(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	v.follow(v.plan("shift", "Order,Width,Rolls\nA,900,10\n"))
	v.await("shift", "Not accepted yet")
	v.do("shift", "cut", "pattern", "0", "cut", "1")
	v.do("shift", "cut", "pattern", "1", "cut", "2")
	v.want(v.plan("shift", "Order,Width,Rolls\nrush,150,4\n"), http.StatusBadRequest, `order "A" has gone`)
	v.follow(v.plan("shift", "Order,Width,Rolls\nA,900,10\nrush,150,4\n"))
	v.await("shift", "Not accepted yet")
	v.await("shift", `lock">cut<`)
	v.do("shift", "accept")
	if locked := v.stored("shift").Batch.Locked; len(locked) != 1 || locked[0].Rolls != 3 {
		t.Errorf("locked: %+v", locked)
	}
}

func TestASolveCanEndWithoutAWorkerOrAQueue(t *testing.T) {
	v := newVisitor(t)
	v.follow(v.plan("alone", rows))
	v.do("alone", "stop")
	v.await("alone", "stopped before it had a plan")
	v.NATS.Stop()
	webtest.Eventually(t, "the loss of the queue", func() bool { return v.Dispatch.Queue.Connected() != nil })
	v.do("alone", "solve")
	v.await("alone", "did not take it")
}

func TestBadEditsChangeNothing(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	v.follow(v.plan("p", "Order,Width,Rolls\nA,1500,4\n"))
	v.await("p", "Not accepted yet")
	action := v.action("p")
	for _, bad := range [][]string{
		{"do", "set", "pattern", "0", "rolls", "0"},
		{"do", "set", "pattern", "0", "rolls", "99999999999999999999"},
		{"do", "set", "pattern", "0", "rolls", "1", "stock", "none"},
		{"do", "set", "pattern", "0", "rolls", "1", "remnant", "wide"},
		{"do", "cut", "pattern", "0", "cut", "5"},
		{"do", "fewer 0", "pattern", "0"},
		{"do", "more 7", "pattern", "0"},
		{"do", "later", "pattern", "0"},
		{"do", "lock", "pattern", "-1"},
		{"do", "new", "order", "Z"},
		{"do", "take 9"}, {"do", "remedy 0"}, {"do", "undo"}, {"do", "dance"},
	} {
		if reply := v.post(action, bad...); reply.Status != http.StatusBadRequest || v.action("p") != action {
			t.Fatalf("%q: %d %s", bad, reply.Status, reply.Body)
		}
	}
	v.do("p", "more 0", "pattern", "0")
	v.want(v.post(v.action("p"), "do", "lock", "pattern", "0"), http.StatusBadRequest, "cannot be locked")
	v.do("p", "undo")
	v.do("p", "new", "order", "A")
	v.do("p", "earlier", "pattern", "1")
	v.await("p", "gets 5, but takes at most 4")
}

func TestTheMenusReadAFileWithoutHeaders(t *testing.T) {
	v := newVisitor(t)
	draft := v.follow(v.post("/drafts", "rows", "900\t6\n600\t4\n450\t2\n"))
	for i, meaning := range []string{"width", "min"} {
		entries := regexp.MustCompile(`value="(column `+meaning+`=[^"]*)"`).FindAllStringSubmatch(v.page(draft), -1)
		if len(entries) == 0 {
			t.Fatalf("no menu offers %s:\n%s", meaning, v.page(draft))
		}
		v.follow(v.post(draft, "choose", entries[min(i, len(entries)-1)][1], "set-stock", "2000"))
	}
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusOK, "Ready to plan: 3 orders")
}

func TestNotesNameFieldsAndNoFlags(t *testing.T) {
	v := newVisitor(t)
	flag := regexp.MustCompile(`.{0,60} --[a-z].{0,30}`)
	for _, rows := range []string{
		"\x00\x01\x02", "just words", "Width\n900\n", "Width,Kg\n900,500\n", "Width,Metres\n900,500\n",
		"Width;Rolls\n1.250;4\n", "Width,Rolls,Due,Price\n900,4,03/04/2026,5\n", "Width,Rolls,Machine\n900,4,north\n800,2,south\n", `{"orders": 5}`,
	} {
		draft := v.follow(v.post("/drafts", "rows", rows))
		v.follow(v.post(draft, "set-stock", "2000"))
		page := v.page(draft)
		if !strings.Contains(page, `class="notes"`) || flag.MatchString(page) {
			t.Errorf("%q has no notes, or shows a flag: %s", rows, flag.FindString(page))
		}
	}
}

func TestSavedMachinesAndSplitBatches(t *testing.T) {
	v := newVisitor(t)
	v.follow(v.post(v.follow(v.post("/drafts", "rows", rows)), "set-stock", "2345", "machine-name", "Old Betty", "do", "save-machine"))
	draft := v.follow(v.post("/drafts", "rows", "Width,Qty,Grade\n900,4,kraft\n600,3,liner\n"))
	v.follow(v.post(draft, "machine", "Old Betty", "set-stock", "", "set-group-by", "Grade"))
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusOK, `value="2345"`)
	v.follow(v.post(draft, "do", "plan"))
	if start := v.page("/"); strings.Count(start, "Planned the orders") != 2 {
		t.Errorf("the start page does not list both batches:\n%s", start)
	}
	v.follow(v.post(draft, "do", "delete-machine"))
	v.want(v.post(draft, "machine", "Old Betty"), http.StatusBadRequest, "no longer saved")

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
