package web_test

import (
	"encoding/json"
	"fmt"
	"sync"
	"testing"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

const shiftCuts = "/api/batches/shift/cuts"

// shiftOf is a batch with these orders, of which A takes a raw roll for two.
func shiftOf(orders, extra string) string {
	return fmt.Sprintf(`{"id": "shift", %s "stock": [{"id": "jumbo", "width": 2000}], "orders": [%s]}`, extra, orders)
}

func planShift(t *testing.T, rig *webtest.Rig, batch string) (plan trim.Plan) {
	t.Helper()
	reply := expect(t, rig.Send("POST", "/api/batches?wait=2m", batch, "Content-Type", "application/json"), 200, `"status":"optimal"`)
	webtest.Must(t, json.Unmarshal([]byte(reply.Body), &plan))
	return plan
}

// callCuts gets each answer that is described, from a batch with a plan and one without.
func (d *described) callCuts(planned, unplanned string) {
	const one = `{"key": "w2-8841", "revision": 1, "pattern": 1, "rolls": 1}`
	d.call("POST", planned, one, 201, `"entry":1`)
	d.call("POST", planned, one, 200, `"entry":1`)
	d.call("POST", planned, `{"pattern": 1, "rolls": 1000}`, 409, "left to cut")
	d.call("GET", planned, "", 200, `"entries"`)
	d.call("POST", unplanned, one, 404, "No plan")
	d.call("GET", unplanned, "", 404, "No plan")
}

func TestCutsOverHTTP(t *testing.T) {
	rig := webtest.Start(t)
	rig.StartWorker()
	operator := webtest.As(rig.AddPerson("night-shift", people.Operator))
	post := func(body string, status int, texts ...string) {
		t.Helper()
		expect(t, rig.Send("POST", shiftCuts, body, append(operator, "Content-Type", "application/json")...), status, texts...)
	}
	post(`{"pattern": 1}`, 404, "No plan is in force")
	planShift(t, rig, shiftOf(`{"id": "A", "width": 1000, "min": 10}`, ""))

	const three = `{"key": "w2-8841", "revision": 1, "pattern": 1, "rolls": 3}`
	post(three, 201, `"left":2`, `"cut_by":"night-shift"`)
	post(three, 200, `"entry":1`, `"left":2`)
	post(`{"key": "next", "revision": 1, "pattern": 1, "rolls": 3}`, 409, "only 2 raw rolls left")
	post(`{"pattern": 1, "rolls": 4, "undo": true}`, 409, "only 3 raw rolls recorded")
	post(`{"pattern": 2}`, 404, "no pattern 2")
	post(`{"pattern": 1, "revision": 99999999999}`, 404, "revision 99999999999")
	for _, bad := range []string{`{"pattern": 1, "rols": 1}`, `{"pattern": 1, "rolls": 0}`, `{"pattern": 1, "rolls": 1.5}`, `{}`, `[`} {
		post(bad, 400)
	}
	post(`{"pattern": 1, "rolls": 1, "undo": true}`, 201, `"rolls":-1`, `"left":3`)
	expect(t, rig.Send("GET", shiftCuts, "", operator...), 200, `"rolls":5,"left":3`, `"key":"w2-8841"`)
	viewer := webtest.As(rig.AddPerson("analyst", people.Viewer))
	expect(t, rig.Send("POST", shiftCuts, three, append(viewer, "Content-Type", "application/json")...), 403)

	// Order intake drops A, but still lists its rolls as locked.
	locked := `"locked": [{"rolls": 2, "pieces": [{"order": "A", "count": 2}]}],`
	plan := planShift(t, rig, shiftOf(`{"id": "R", "width": 500, "min": 4}`, locked))
	if first := plan.Patterns[0]; plan.Rolls != 3 || !first.Cut || first.Rolls != 2 || len(plan.Notes) != 1 {
		t.Errorf("the plan is %+v, with the notes %q", plan.Patterns, plan.Notes)
	}
	post(`{"revision": 1, "pattern": 1, "rolls": 1}`, 201, `"revision_in_force":2`, `"needs_planning":true`)
}

func TestRacingTicksRecordNoMoreThanIsLeft(t *testing.T) {
	rig := webtest.Start(t)
	rig.StartWorker()
	planShift(t, rig, shiftOf(`{"id": "A", "width": 1000, "min": 10}`, ""))
	var mu sync.Mutex
	statuses := map[int]int{}
	var senders sync.WaitGroup
	for i := range 16 {
		senders.Go(func() {
			body := fmt.Sprintf(`{"key": "k%d", "revision": 1, "pattern": 1, "rolls": 1}`, i/2)
			status := rig.Send("POST", shiftCuts, body, "Content-Type", "application/json").Status
			mu.Lock()
			defer mu.Unlock()
			statuses[status]++
		})
	}
	senders.Wait()
	if statuses[201] != 5 || statuses[200] != 5 || statuses[409] != 6 {
		t.Errorf("eight keys, each sent twice, for five rolls gave %v", statuses)
	}
}
