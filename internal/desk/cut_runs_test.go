package desk_test

import (
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestPlanningTheRestFinishesARunWhoseRestIsTooShort(t *testing.T) {
	r := newRig(t)
	r.startWorker()
	const threes = `{"min_run": 3, "stock": [{"id": "jumbo", "width": 2000}], "orders": [{"id": "A", "width": 1900, "min": 3}]}`
	id := r.lay(priced(t, threes, cut(3, "A")))
	must(t, r.Accept(t.Context(), r.seen(id)))
	must(t, r.PlanAgain(t.Context(), r.tick(id, 0, 2).Version()))
	state := r.solved(id)
	if !state.HasPlan() {
		t.Fatalf("there is no plan: %s", state.Step.Plan.Reason)
	}
	must(t, trim.Check(state.Step.Batch, state.Step.Plan))
	must(t, r.Accept(t.Context(), state.Version()))
	r.wantOnTop(id, "2×A cut, 1×A locked")
}
