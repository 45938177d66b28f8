package planner_test

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

var (
	markup = regexp.MustCompile(`(?s)<style.*?</style>|<[^>]*>`)
	// jargon is a flag, a name with an underscore, a path, or a bare name that only JSON has.
	jargon = regexp.MustCompile(`--[a-z]|[a-z]_[a-z]|[a-z]\[\d*\]|[a-z]{3}\.[a-z]{3}|\b(min|max|id)\b|"(remnant|machines)"`)
)

// wantPlain checks that a page or a refusal says some things, and all in a planner's words.
func (v visitor) wantPlain(page string, says ...string) {
	v.t.Helper()
	text := markup.ReplaceAllString(page, "\n")
	for line := range strings.Lines(text) {
		if jargon.MatchString(line) {
			v.t.Errorf("a planner is shown %q", line)
		}
	}
	for _, want := range says {
		if !strings.Contains(text, want) {
			v.t.Errorf("want %q in:\n%s", want, strings.Join(strings.Fields(text), " "))
		}
	}
}

func TestBreachesAndRefusalsAreInAPlannersWords(t *testing.T) {
	v := newVisitor(t)
	withRemnant := run(1, 1, "A")
	withRemnant.Remnant = 100e6
	patterns := []trim.Pattern{run(3, 3, "A"), withRemnant, run(1, 1, "pattern 3")}
	for i, machine := range []string{"north", "south", "south"} {
		patterns[i].Machine = machine
	}
	v.lay(`{"id": "b", "min_pieces": 2, "min_run": 2, "max_settings": 1,
		"stock": [{"id": "jumbo", "width": 2000, "min_used": 1500, "available": 2}],
		"machines": [{"id": "north", "max_rolls": 1, "max_pieces": 2}, {"id": "south"}],
		"orders": [{"id": "A", "width": 900, "min": 2}, {"id": "pattern 3", "width": 600, "min": 3, "machines": ["north"]}]}`, patterns...)
	page := v.page(web.BatchURL("b"))
	v.wantPlain(page, "Pattern 1 on north uses 2700 mm", "This pattern keeps a remnant",
		`This pattern holds order "pattern 3", which may not be cut on machine "south".`, "rules broken")

	for _, c := range []struct{ action, fields, says string }{
		{"accept", "", "cannot be accepted: pattern 1 uses"},
		{"pattern/lock", "pattern 0", "uses 2700 mm"},
		{"pattern/cut", "pattern 1 cut 1", "keeps a remnant"},
		{"pattern/change", "pattern 0 rolls 1 stock none", "does not have"},
	} {
		reply := v.try("b", c.action, strings.Fields(c.fields)...)
		v.want(reply, http.StatusBadRequest, "")
		v.wantPlain(reply.Body, c.says)
	}
	v.wantPlain(v.page("/batch/sheet?id=b"), "cannot be printed")
}

func TestWhatIsChangedForCutRollsIsInAPlannersWords(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	onStock := run(3, 2, "A")
	onStock.Stock = "2000"
	for id, rows := range map[string]string{"gone": "rush,150,4", "fewer": "A,900,3"} {
		v.lay(fmt.Sprintf(`{"id": %q, "stock": [{"id": "2000", "width": 2000}], "orders": [{"id": "A", "width": 900, "min": 6}]}`, id), onStock)
		v.do(id, "pattern/cut", "pattern", "0", "cut", "2")
		v.follow(v.plan(id, "Order,Width,Rolls\n"+rows))
		v.await(id, "Not accepted yet")
		v.wantPlain(v.page(web.BatchURL(id)), "Changed to allow for what is cut", `rder "A"`)
	}
}

func TestABatchWithNoPlanIsExplainedInAPlannersWords(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	conn, err := nats.Connect(v.NATS.URL)
	webtest.Must(t, err)
	defer conn.Close()
	const orders = `"orders": [{"id": "A", "width": 900, "min": 2}, {"id": "B", "width": 600, "min": 3}]`
	for _, c := range []struct{ id, fields, says string }{
		{"rules", `"stock": [{"width": 2000}], "min_pieces": 3`, "Fewest pieces across"},
		{"coils", `"stock": [{"width": 2000, "available": 1}]`, "Infeasible"},
		{"unread", `"stock": [{"width": 2000, "edge_trim": -1}], "min_run": -2`, "Shortest run"},
		{"refused", `"stock": [{"width": 2000}], "method": "assignment", "run_multiple": 2`, "method"},
	} {
		_, err := conn.Request("deckle.batches", fmt.Appendf(nil, `{"id": %q, %s, %s}`, c.id, c.fields, orders), webtest.Patience)
		webtest.Must(t, err)
		v.await(c.id, "in force")
		v.wantPlain(v.page(web.BatchURL(c.id)), c.says)
		v.wantPlain(v.page("/batch/sheet?revision=1&id="+url.QueryEscape(c.id)), c.says)
		if v.stored(c.id).Plan.Status == trim.Infeasible {
			v.do(c.id, "find-remedies")
			v.await(c.id, "What would give a plan")
			v.wantPlain(v.page(web.BatchURL(c.id)), c.says)
			v.do(c.id, "apply-remedy", "remedy", "0")
			v.await(c.id, "Not accepted yet")
			v.wantPlain(v.page(web.BatchURL(c.id)), "Remedy: ")
		}
	}
	_, err = conn.Request("deckle.batches", []byte(`{"stock": [{"width": 2000}], `+orders+`}`), webtest.Patience)
	webtest.Must(t, err)
	webtest.Eventually(t, "a batch without a name", func() bool { return strings.Contains(v.page("/batches"), "is required on the queue") })
	v.wantPlain(v.page("/batches"), "Shortest run")
	v.wantPlain(v.page("/"), "Remedy: ")
}
