package planner_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const twoOrders = `{"id": %q, "stock": [{"id": "jumbo", "width": 2000}],
	"orders": [{"id": "A", "width": 900, "min": 2, "max": 20}, {"id": "B", "width": 600, "min": 3, "max": 20}]}`

// One batch goes through its actions' own routes, and another through the verbs of an earlier release's page.
func TestEachVerbOfAnEarlierPageDoesWhatItsActionDoes(t *testing.T) {
	v := newVisitor(t)
	for _, id := range []string{"routes", "verbs"} {
		v.lay(fmt.Sprintf(twoOrders, id), run(2, 2, "A"), run(1, 3, "B"))
	}
	giveRemedy := func(id string) {
		step := v.state(id).Step
		remedies := []store.Remedy{{Change: "one"}, {Change: "another", Batch: step.Batch}}
		outcome := store.StepOutcome{Plan: &trim.Plan{Status: trim.Infeasible}, Remedies: remedies}
		webtest.Must(t, v.Dispatch.Store.FinishStep(t.Context(), step.ID, outcome))
	}
	for _, c := range []struct{ verb, action, number, fields, title string }{
		{verb: "accept", action: "accept"},
		{"take 0", "take", "alternative 0", "", "Took the best plan"},
		{"new", "pattern/add", "", "order B", "Added a pattern"},
		{"set", "pattern/change", "", "pattern 2 rolls 3", "Changed pattern 3"},
		{"add", "piece/add", "", "pattern 2 order A", "Added a piece of A to pattern 3"},
		{"more 1", "piece/repeat", "piece 1", "pattern 2", "Added a piece of A to pattern 3"},
		{"fewer 1", "piece/remove", "piece 1", "pattern 2", "Removed a piece of A from pattern 3"},
		{"earlier", "pattern/earlier", "", "pattern 2", "Moved pattern 3 earlier"},
		{"later", "pattern/later", "", "pattern 1", "Moved pattern 2 later"},
		{"lock", "pattern/lock", "", "pattern 1", "Locked pattern 2"},
		{"unlock", "pattern/unlock", "", "pattern 0", "Unlocked pattern 1"},
		{"cut", "pattern/cut", "", "pattern 2 cut 2", "Unlocked pattern 1"}, // a tick is no step
		{"uncut", "pattern/not-cut", "", "pattern 2", "Unlocked pattern 1"},
		{"delete", "pattern/delete", "", "pattern 2", "Deleted pattern 3"},
		{"undo", "undo", "", "", "Unlocked pattern 1"},
		{"restore 1", "restore", "revision 1", "", "Went back to revision 1"},
		{"solve", "plan-again", "", "", "Planned again"},
		{"stop", "stop", "", "", "Planned again"},
		{"longer", "search-longer", "", "", "Searched for longer"},
		{"stop", "stop", "", "", "Searched for longer"},
		{"remedies", "find-remedies", "", "", "Looked for remedies"},
		{"remedy 1", "apply-remedy", "remedy 1", "", "Remedy: another"},
	} {
		if c.action == "apply-remedy" {
			giveRemedy("routes")
			giveRemedy("verbs")
		}
		byRoute := v.follow(v.try("routes", c.action, strings.Fields(c.fields+" "+c.number)...))
		byVerb := v.follow(v.post("/batch"+v.query("verbs"), append(strings.Fields(c.fields), "do", c.verb)...))
		if byVerb != strings.Replace(byRoute, "routes", "verbs", 1) {
			t.Errorf("%q leads to %s, and its action to %s", c.verb, byVerb, byRoute)
		}
		for _, id := range []string{"routes", "verbs"} {
			if state := v.state(id); state.Step.Title != c.title || state.Current != 1 {
				t.Fatalf("%s: after %q the step is %q, and revision %d is in force", id, c.verb, state.Step.Title, state.Current)
			}
		}
	}
	for _, id := range []string{"routes", "verbs"} {
		if record := v.state(id).Record; len(record) != 2 || record[0].Pattern.Rolls != 2 || record.Rolls() != 0 {
			t.Errorf("%s: the record is %+v", id, record)
		}
	}
	v.want(v.post("/batch"+v.query("verbs"), "do", "dance"), http.StatusBadRequest, "cannot be done")
	v.want(v.post("/batch?id=verbs", "pattern", "0"), http.StatusConflict, "Reload this page")
}

func TestEachVerbOfAnEarlierDraftPageStillWorks(t *testing.T) {
	v := newVisitor(t)
	draft := v.follow(v.post("/drafts", "example", "orders.csv"))
	v.follow(v.upload(draft, "stock-list", "coils.csv", "Stock,Width\nc1,4000\n"))
	for _, c := range []struct{ verb, fields, gone, shown string }{
		{verb: "read", fields: "set-decimal point set-stock 4200", shown: "Forget the corrections"},
		{verb: "forget", gone: "Forget the corrections"},
		{verb: "drop-stock", gone: "coils.csv"},
		{verb: "drop-machine-file", gone: "machine.yaml"},
		{verb: "save-machine", fields: "machine-name Betty", shown: "Saved machine"},
		{verb: "delete-machine", gone: "Saved machine"},
	} {
		before := v.page(draft)
		after := v.page(v.follow(v.post(draft, append(strings.Fields(c.fields), "do", c.verb)...)))
		if c.gone != "" && (!strings.Contains(before, c.gone) || strings.Contains(after, c.gone)) {
			t.Errorf("%q does not take away %q", c.verb, c.gone)
		}
		if c.shown != "" && (strings.Contains(before, c.shown) || !strings.Contains(after, c.shown)) {
			t.Errorf("%q does not bring %q", c.verb, c.shown)
		}
	}
	if next := v.follow(v.post(draft, "do", "plan", "name", "monday")); next != "/batch?id=monday" {
		t.Errorf("planning leads to %s", next)
	}
}

// An earlier release's script sends a button's name and value to the form's address, whatever the button's own is.
func TestAnEarlierScriptIsToldToReloadADraftAndLosesNothing(t *testing.T) {
	v := newVisitor(t)
	draft := v.follow(v.post("/drafts", "example", "orders.csv"))
	v.follow(v.upload(draft+"/check", "stock-list", "coils.csv", "Stock,Width\nc1,4000\n"))
	v.follow(v.post(draft+"/save-machine", "machine-name", "Betty", "set-decimal", "point"))
	buttons := regexp.MustCompile(`formaction="[^"]*"(?: name="([^"]*)")?`).FindAllStringSubmatch(v.page(draft), -1)
	if len(buttons) == 0 {
		t.Fatal("no button has an address of its own")
	}
	for _, button := range buttons {
		v.want(v.post(draft+"/check", button[1], "", "name", "typed meanwhile"), http.StatusConflict, "Reload this page")
	}
	v.want(v.Send(http.MethodGet, draft, ""), http.StatusOK, "typed meanwhile")
}
