package desk_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// withAlternative returns a valid plan with one change, and an alternative with none. Neither is in cutting order.
func withAlternative(t *testing.T) store.DeskStep {
	t.Helper()
	batch := twoOrders(`"alternatives": 1,`)
	step := priced(t, batch, cut(2, "AA"), cut(1, "BBB"))
	step.Plan.Alternatives = []trim.Plan{*priced(t, batch, cut(4, "AB")).Plan}
	must(t, trim.Check(step.Batch, step.Plan))
	return step
}

func TestStoppingASearchThatNoWorkerHasFinishesItsPlan(t *testing.T) {
	r := newRig(t)
	step := withAlternative(t)
	step.Solving = true
	id := r.lay(step)
	must(t, r.Stop(t.Context(), r.seen(id)))
	want, err := solve.Finish(step.Batch, step.Plan)
	must(t, err)
	got := r.open(id).Step
	if diff := cmp.Diff(want, got.Plan); diff != "" || got.Solving {
		t.Errorf("solving: %v; the plan is not as a worker leaves it:\n%s", got.Solving, diff)
	}
	must(t, r.TakeAlternative(t.Context(), r.seen(id), 1))
	if taken := r.open(id); spell(taken) != "4×AB" && spell(taken) != "4×BA" || len(taken.Step.Plan.Patterns[0].Knives) == 0 {
		t.Errorf("the alternative is %+v, want it with its knives", taken.Step.Plan.Patterns)
	}
}

func TestStoppingDropsAPlanThatFailsTheCheck(t *testing.T) {
	r := newRig(t)
	step := priced(t, twoOrders(""), cut(1, "AA"))
	step.Solving = true
	id := r.lay(step)
	must(t, r.Stop(t.Context(), r.seen(id)))
	if state := r.open(id); state.HasPlan() || state.Step.Solving {
		t.Errorf("the step is %+v", state.Step)
	}
}

func TestStoppingLeavesAnAttendedSearchToItsWorker(t *testing.T) {
	r := newRig(t)
	step := withAlternative(t)
	step.Solving = true
	id := r.lay(step)
	_, err := r.Store.StartStep(t.Context(), r.open(id).Step.ID)
	must(t, err)
	must(t, r.Stop(t.Context(), r.seen(id)))
	if got := r.open(id).Step; !got.Solving || !got.Stopping {
		t.Errorf("solving: %v, stopping: %v", got.Solving, got.Stopping)
	}
	_, err = r.Edit(t.Context(), r.seen(id), desk.Lock{})
	wantRefusal(t, err, desk.NotPossible)
	wantRefusal(t, r.Accept(t.Context(), r.seen(id)), desk.NotPossible)
	wantRefusal(t, r.PlanAgain(t.Context(), r.seen(id)), desk.NotPossible)
	wantRefusal(t, r.open(id).CheckPrintable(), desk.Unfinished)
}

func TestASearchCanEndWithoutAWorkerOrAQueue(t *testing.T) {
	r := newRig(t)
	id := r.lay(threePatterns(t))
	must(t, r.SearchLonger(t.Context(), r.seen(id)))
	must(t, r.Stop(t.Context(), r.seen(id)))
	if step := r.open(id).Step; step.Solving || step.Plan.Status != trim.Unknown || step.Batch.TimeLimitSeconds != 120 {
		t.Errorf("after %v s, the plan is %+v", step.Batch.TimeLimitSeconds, step.Plan)
	}
	r.nats.Stop()
	eventually(t, "the loss of the queue", func() bool { return r.Queue.Connected() != nil })
	must(t, r.PlanAgain(t.Context(), r.seen(id)))
	if step := r.open(id).Step; step.Solving || step.Plan.Status != trim.Failed {
		t.Errorf("without a queue, the plan is %+v", step.Plan)
	}
}

func TestAlternativesCanBeTakenUntilSomethingIsLocked(t *testing.T) {
	r := newRig(t)
	id := r.lay(withAlternative(t))
	r.edit(id, desk.DeletePattern{Pattern: 0})
	for alternative, want := range []string{"2×AA, 1×BBB", "4×AB"} {
		must(t, r.TakeAlternative(t.Context(), r.seen(id), alternative))
		if got := spell(r.open(id)); got != want {
			t.Errorf("alternative %d is %s, want %s", alternative, got, want)
		}
	}
	wantRefusal(t, r.TakeAlternative(t.Context(), r.seen(id), 2), desk.NotPossible)
	wantRefusal(t, r.TakeAlternative(t.Context(), r.edit(id, desk.Lock{}).Version(), 0), desk.NotPossible)
}

func TestPlanningTheRestKeepsWhatIsCutOrLocked(t *testing.T) {
	r := newRig(t)
	r.startWorker()
	id := r.lay(threePatterns(t))
	r.edit(id, desk.Lock{Pattern: 2})
	must(t, r.PlanAgain(t.Context(), r.tick(id, 1, 1).Version()))
	state := r.solved(id)
	if got := spell(state); !strings.HasPrefix(got, "1×AA cut, 1×AB locked, ") || state.Step.Plan.Status != trim.Optimal {
		t.Errorf("the plan is %s: %s", state.Step.Plan.Status, got)
	}
}

func TestARemedyGivesAPlan(t *testing.T) {
	r := newRig(t)
	r.startWorker()
	b := decode(t, `{"id": "short", "stock": [{"width": 800, "available": 1}], "orders": [{"width": 500, "min": 4}]}`)
	r.revise(b, &trim.Plan{BatchID: b.ID, Status: trim.Infeasible})
	wantRefusal(t, r.ApplyRemedy(t.Context(), r.seen(b.ID), 0), desk.NotPossible)
	must(t, r.FindRemedies(t.Context(), r.seen(b.ID)))
	must(t, r.ApplyRemedy(t.Context(), r.solved(b.ID).Version(), 0))
	if state := r.solved(b.ID); !state.HasPlan() {
		t.Errorf("%s gave %+v", state.Step.Title, state.Step.Plan)
	}
}
