package method_test

import (
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// Solutions of the batch in method_test.go, whose firm profit is 50.
var (
	earns16 = rolls(2, 4)
	earns32 = rolls(3, 3)
	tooWide = rolls(4, 2)
	tooFew  = rolls(3, 2)
	tooMany = rolls(3, 4)
)

// watched is a tracker with all that it has reported.
type watched struct {
	tracker *method.Tracker
	reports []string
	drops   []error
}

func watch(t *testing.T, batch string) *watched {
	t.Helper()
	w := &watched{}
	w.tracker = method.NewTracker(method.New(solvetest.Batch(t, batch)), func(plan *trim.Plan) {
		w.reports = append(w.reports, summary(plan))
	})
	w.tracker.OnDropped = func(err error) { w.drops = append(w.drops, err) }
	return w
}

// summary gives a plan's status, profit and bound.
func summary(plan *trim.Plan) string {
	text := string(plan.Status) + " " + plan.Profit.String()
	if plan.Bound != nil {
		text += " " + plan.Bound.String()
	}
	return text
}

func (w *watched) wantReports(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(w.reports, ", "); got != want {
		t.Errorf("reported %q, want %q", got, want)
	}
}

func TestTheTrackerKeepsBetterPlansAndFallingBounds(t *testing.T) {
	w := watch(t, batch)
	w.tracker.Tighten(14.1) // rounds up to a step of 2
	w.tracker.Tighten(0)
	for _, valid := range []method.Solution{earns16, earns32, earns16} {
		if !w.tracker.Submit(valid) {
			t.Fatal(w.drops)
		}
	}
	if w.tracker.Done() {
		t.Error("done with the gap open")
	}
	w.tracker.Exhausted()
	w.wantReports(t, "unknown 0 34, feasible 16 34, feasible 32 34, optimal 32 32")
	if !w.tracker.Done() {
		t.Error("not done with a proof")
	}
}

func TestAPlanThatFailsTheCheckIsDroppedAndReported(t *testing.T) {
	w := watch(t, batch)
	for _, broken := range []method.Solution{tooWide, tooFew, tooMany} {
		if w.tracker.Submit(broken) {
			t.Errorf("%v was let in", broken)
		}
	}
	if len(w.drops) != 3 {
		t.Errorf("reported %v, want three drops", w.drops)
	}
	w.tracker.Submit(earns16)
	w.wantReports(t, "feasible 16")
}

func TestNoProofRestsOnADroppedPlan(t *testing.T) {
	w := watch(t, batch)
	w.tracker.Tighten(18)
	w.tracker.Submit(tooWide)
	w.tracker.Exhausted() // would say infeasible
	w.tracker.Submit(earns16)
	w.tracker.Tighten(34) // either would say optimal at 16
	w.tracker.Exhausted()
	if w.tracker.Done() {
		t.Error("done on the word of a search that pruned against a dropped plan")
	}
	w.tracker.Submit(earns32) // meets the bound from before the drop
	w.wantReports(t, "unknown 0 32, feasible 16 32, optimal 32 32")
}

func TestAPlanThatRefutesAProofWithdrawsIt(t *testing.T) {
	for name, prove := range map[string]func(*method.Tracker){
		"a bound":       func(tracker *method.Tracker) { tracker.Tighten(30) },
		"infeasibility": (*method.Tracker).Exhausted,
	} {
		w := watch(t, batch)
		prove(w.tracker)
		w.tracker.Submit(earns32)
		w.tracker.Exhausted()
		if got := summary(w.tracker.Result()); got != "feasible 32" || len(w.drops) != 1 {
			t.Errorf("%s: got %s after %v, want the plan without a bound, and one report", name, got, w.drops)
		}
	}
}

func TestTheSameBadPlanDoesNotFloodTheLog(t *testing.T) {
	w := watch(t, batch)
	for range 100 {
		w.tracker.Submit(tooWide)
	}
	if len(w.drops) != 10 {
		t.Errorf("%d reports, want 10", len(w.drops))
	}
}

func TestADropAmongTheAlternativesLeavesTheMainProofAlone(t *testing.T) {
	w := watch(t, strings.Replace(batch, "{", `{"alternatives": 1, `, 1))
	w.tracker.Submit(earns32)
	_, limited := w.tracker.Limited(0)
	limited.Submit(tooWide)
	limited.Exhausted()
	w.tracker.Exhausted()
	if limited.Done() || !w.tracker.Done() || len(w.drops) != 1 {
		t.Errorf("limited done: %t, main done: %t, drops: %v", limited.Done(), w.tracker.Done(), w.drops)
	}
}

func TestADropThatNobodyExpectsFailsTheTest(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the drop went unnoticed")
		}
	}()
	method.NewTracker(method.New(solvetest.Batch(t, batch)), nil).Submit(tooWide)
}
