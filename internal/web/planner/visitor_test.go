package planner_test

import (
	"fmt"
	"html"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/planner"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

var actionQuery = regexp.MustCompile(`formaction="/batch/[a-z/-]+(\?[^"]*)"`)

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

// upload sends a form with one file.
func (v visitor) upload(path, field, name, content string) webtest.Reply {
	v.t.Helper()
	var body strings.Builder
	form := multipart.NewWriter(&body)
	file, err := form.CreateFormFile(field, name)
	webtest.Must(v.t, err)
	fmt.Fprint(file, content)
	webtest.Must(v.t, form.Close())
	return v.Send(http.MethodPost, path, body.String(), "Content-Type", form.FormDataContentType())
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

// draft pastes rows, and returns the draft's address.
func (v visitor) draft(rows string) string {
	v.t.Helper()
	return v.follow(v.post("/drafts", "rows", rows))
}

func (v visitor) plan(id, rows string) webtest.Reply {
	v.t.Helper()
	return v.post(v.draft(rows)+"/plan", "name", id, "set-stock", "2000")
}

// query returns that of the buttons on a batch's page as it is now.
func (v visitor) query(id string) string {
	v.t.Helper()
	return actionQuery.FindStringSubmatch(v.page(web.BatchURL(id)))[1]
}

func (v visitor) try(id, action string, pairs ...string) webtest.Reply {
	v.t.Helper()
	return v.post("/batch/"+action+v.query(id), pairs...)
}

func (v visitor) do(id, action string, pairs ...string) {
	v.t.Helper()
	v.follow(v.try(id, action, pairs...))
}

// lay puts a plan on the desk without a search. It may break rules.
func (v visitor) lay(batch string, patterns ...trim.Pattern) {
	v.t.Helper()
	b, err := trim.Decode([]byte(batch))
	webtest.Must(v.t, err)
	step := &store.DeskStep{StepSetup: store.StepSetup{Batch: b}}
	step.Plan, err = trim.Price(b, patterns)
	webtest.Must(v.t, err)
	webtest.Must(v.t, v.Dispatch.Store.PushStep(v.t.Context(), 0, step))
}

func (v visitor) desk() desk.Service {
	return desk.Service{Store: v.Dispatch.Store, Queue: v.Dispatch.Queue, Log: v.Log}
}

func (v visitor) state(id string) *desk.State {
	v.t.Helper()
	state, err := v.desk().Open(v.t.Context(), id)
	webtest.Must(v.t, err)
	return state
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

// run returns a pattern on stock "jumbo" with so many pieces of one order.
func run(rolls, pieces int, order string) trim.Pattern {
	return trim.Pattern{Stock: "jumbo", Rolls: rolls, Pieces: []trim.Piece{{Order: order, Count: pieces}}}
}
