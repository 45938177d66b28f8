package faults

import (
	"encoding/json"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func (r *rig) plan(args ...string) *trim.Plan {
	r.t.Helper()
	plan := new(trim.Plan)
	must(r.t, json.Unmarshal([]byte(r.run(append(args, "--json")...).expectExit(0).stdout.String()), plan))
	return plan
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestOrderBooksReachTheViewsAndASheet(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	for _, id := range []string{"steel", "paper-mill"} {
		sheet := filepath.Join(t.TempDir(), "sheet.html")
		b := solvetest.Batch(t, readText(t, "../../examples/"+id+".json"))
		b.GapLimit = 0.1 // any plan will do, and a proof takes seconds
		plan := r.plan("submit", "--wait", "--time-limit=20s", "--quiet", tempFile(t, string(b.Canonical())))
		must(t, trim.Check(b, plan))
		if !plan.Status.HasPlan() || plan.TrimKg == nil {
			t.Fatalf("%s is %s, with %v kg of trim", id, plan.Status, plan.TrimKg)
		}

		own := " WHERE batch_id = '" + id + "'"
		r.awaitRows(fmt.Sprintf(`SELECT profit = %s, round(trim_kg, 3) = %s, material_unit,
				abs(100 * trim_kg / material_kg - trim_percent) < 1e-6
			FROM deckle.results`+own, plan.Profit, plan.TrimKg), "true true kg true")
		r.awaitRows(`SELECT sum(rolls), abs(sum(trim_kg) - `+plan.TrimKg.String()+`) < 0.001 FROM deckle.patterns`+own,
			fmt.Sprint(plan.Rolls, " true"))
		r.awaitRows(`SELECT sum(revenue) = `+plan.Revenue.String()+` FROM deckle.order_fulfilment`+own, "true")
		for i, order := range b.Orders {
			made := plan.Production[i]
			r.awaitRows(fmt.Sprintf(`SELECT customer, quantity, amount = %s, shortfall_amount = %s
				FROM deckle.order_fulfilment%s AND order_id = '%s'`,
				made.Amount, made.Shortfall, own, order.ID), strings.TrimSpace(fmt.Sprint(order.Customer, " ", made.Quantity, " true true")))
		}
		r.awaitRows(`SELECT manual_trim_percent = `+b.Manual.TrimPercent.String()+` FROM deckle.trim_comparison`+own, "true")

		r.run("show", id, "--html", sheet).expectExit(0)
		page := html.UnescapeString(readText(t, sheet))
		for _, want := range []string{plan.Patterns[0].Stock, b.Orders[0].Customer, " kg", "By hand"} {
			if !strings.Contains(page, want) {
				t.Errorf("the sheet of %s lacks %q", id, want)
			}
		}
	}
	r.awaitRows(`SELECT sum(weighed_batches) FROM deckle.trim_by_month`, "2")
	expectText(t, &r.run("report").expectExit(0).stdout, "Weight saved")
}

// shift is a batch for two machines, with more orders if any are given.
func shift(id, more string) string {
	return `{"id": "` + id + `", "stock": [{"width": 100}], "machines": [{"id": "north", "max_rolls": 4}, {"id": "south", "roll_cost": 1}],
		"orders": [{"id": "a", "width": 45, "min": 8}, {"id": "b", "width": 30, "min": 9}` + more + `]}`
}

func TestPlanningAgainFromAStoredPlan(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker().awaitReady()
	rush := tempFile(t, shift("b", `, {"id": "rush", "width": 10, "min": 3}`))
	expectText(t, &r.run("submit", "--cut=2", rush).expectExit(2).stderr, `no plan is stored for batch "b"`)
	first := r.plan("submit", "--wait", tempFile(t, shift("b", "")))
	slip := tempFile(t, shift("b", `, {"width": 999, "min": 1}`))
	r.run("submit", "--wait", slip).expectExit(3) // which leaves the first plan in force

	const locked = `SELECT machine, sum(rolls) FROM deckle.patterns WHERE locked AND batch_id = '%s' GROUP BY 1 ORDER BY 1`
	again := r.plan("submit", "--wait", "--cut=2", rush)
	r.awaitRows(fmt.Sprintf(locked, "b"), "north 2", "south 2")
	if !slices.Equal(again.Patterns[0].Pieces, first.Patterns[0].Pieces) || again.Production[2].Quantity != 3 {
		t.Errorf("%+v does not follow %+v", again, first)
	}
	r.plan("submit", "--wait", "--cut=north=3", "--after=b", "--id=other", rush)
	r.awaitRows(fmt.Sprintf(locked, "other"), "north 3")
	filed := tempFile(t, r.run("show", "b", "--json").expectExit(0).stdout.String())
	r.plan("submit", "--wait", "--cut=1", "--after", filed, "--id=filed", rush)
	r.awaitRows(fmt.Sprintf(locked, "filed"), "north 1", "south 1")

	gone := tempFile(t, strings.NewReplacer(`"id": "a"`, `"id": "x"`, `"id": "b", "width"`, `"id": "y", "width"`).Replace(shift("b", "")))
	expectText(t, &r.run("submit", "--cut=2", gone).expectExit(2).stderr, "has gone")
	expectText(t, &r.run("submit", "--after=b", rush).expectExit(2).stderr, "--after needs --cut")
	expectText(t, &r.run("report").expectExit(0).stdout, "Trim by machine")
}

func TestAlternativesComeBackAndCanBeChosen(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	results := r.listen()
	data := `{"id": "b", "stock": [{"width": 100}],
		"orders": [{"width": 50, "min": 2, "max": 9}, {"width": 25, "min": 4, "max": 9}, {"width": 20, "min": 5, "max": 9}]}`
	plan := r.plan("submit", "--wait", "--alternatives=2", tempFile(t, data))
	if heard := r.hear(results).Plan; len(plan.Alternatives) == 0 || len(heard.Alternatives) != len(plan.Alternatives) {
		t.Fatalf("printed %d alternatives, and announced %d", len(plan.Alternatives), len(heard.Alternatives))
	}
	r.awaitRows(`SELECT changes FROM deckle.alternatives WHERE position = 1`, fmt.Sprint(plan.Alternatives[0].Changes))
	chosen := r.plan("show", "b", "--choose=1")
	must(t, trim.Check(solvetest.Batch(t, data), chosen))
	if chosen.Changes != plan.Alternatives[0].Changes {
		t.Errorf("chose a plan of %d changes", chosen.Changes)
	}
	r.run("show", "b", "--choose=9").expectExit(2)
	r.run("submit", "--alternatives=11", tempFile(t, data)).expectExit(2)
}
