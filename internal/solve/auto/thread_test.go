package auto

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// twoComponents returns a problem whose two orders share nothing. Its optimum cuts two lanes on each of six rolls.
func twoComponents(t *testing.T) *method.Problem {
	t.Helper()
	solvetest.LoadHiGHS(t)
	return method.New(solvetest.Batch(t, `{"stock": [{"width": 100, "cost": 10}],
		"orders": [{"width": 50, "min": 4, "group": "a"}, {"width": 45, "min": 8, "group": "b"}]}`))
}

// oneRun returns a solution of a component that has one item and one source.
func oneRun(lanes int32, rolls int) method.Solution {
	pattern := method.Lanes{{Item: 0, Count: lanes}}
	return method.Solution{{Setting: pattern, Lanes: pattern, Rolls: rolls}}
}

func TestTheOptimumIsSubmittedWhenEachThreadHasFoundOneComponentOfIt(t *testing.T) {
	p := twoComponents(t)
	tracker := method.NewTracker(p, nil)
	leader := newThread(t.Context(), p, p.Divide(), tracker, DefaultParams(), 0)
	defer leader.finish()
	helper := newThread(t.Context(), p, p.Divide(), tracker, DefaultParams(), 1)
	defer helper.finish()

	// Both submit at the same moment, so neither has seen the other's plan. The tracker keeps the helper's.
	leader.searches[0].lns.Adopt(oneRun(2, 2))
	leader.searches[1].lns.Adopt(oneRun(1, 8))
	helper.searches[0].lns.Adopt(oneRun(1, 4))
	helper.searches[1].lns.Adopt(oneRun(2, 4))
	leader.submit()
	helper.submit()

	leader.solveRoots()
	if plan := tracker.Result(); plan.Status != trim.Optimal || plan.Rolls != 6 {
		t.Errorf("%s with %d rolls, want optimal with 6", plan.Status, plan.Rolls)
	}
}

func TestAComponentWithoutASolutionComesFirstButNotForEver(t *testing.T) {
	p := twoComponents(t)
	params := DefaultParams()
	leader := newThread(t.Context(), p, p.Divide(), method.NewTracker(p, nil), params, 0)
	defer leader.finish()
	solved := leader.searches[0]
	solved.lns.Adopt(oneRun(1, 4))
	unsolved := leader.searches[1]

	unsolved.lnsWork = params.Turns.MaxWork
	if leader.nextSearch() != unsolved {
		t.Error("the component without a solution has lost its turn at once")
	}
	unsolved.lnsWork = 1000 * params.Turns.MaxWork
	if leader.nextSearch() != solved {
		t.Error("the component with a solution never gets a turn")
	}
}

func TestTheSearchGoesOnAfterAPlanFailsTheCheck(t *testing.T) {
	solvetest.LoadHiGHS(t)
	// Two rolls of 40 + 30 + 30 are best. The greedy starts with 40 + 40 on the narrow stock.
	b := solvetest.Batch(t, `{"stock": [{"width": 100, "cost": 10}, {"width": 80, "cost": 7}],
		"orders": [{"width": 40, "min": 2}, {"width": 30, "min": 4}]}`)
	p := method.New(b)
	b.Stock[1].Available = new(0) // only the check knows that it has run out
	dropped := 0
	tracker := method.NewTracker(p, nil)
	tracker.OnDropped = func(error) { dropped++ }
	optimise(t.Context(), p, tracker, Options{Params: DefaultParams()})
	plan := tracker.Result()
	if dropped == 0 || plan.Profit.String() != "-20" || plan.Status != trim.Feasible {
		t.Errorf("%s at %s after %d dropped plans, want -20 without a proof", plan.Status, plan.Profit, dropped)
	}
}

func TestASearchWhoseOptimumFailsTheCheckEndsWithoutATimeLimit(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Batch(t, `{"stock": [{"width": 100, "cost": 10}, {"width": 80, "cost": 7}],
		"orders": [{"width": 40, "min": 2}]}`)
	p := method.New(b)
	b.Stock[1].Available = new(0) // only the check knows that the better stock has run out
	tracker := method.NewTracker(p, nil)
	tracker.OnDropped = func(error) {}
	params := DefaultParams()
	params.MaxDrops = 20
	ctx, stop := context.WithTimeout(t.Context(), time.Minute) // only so that a failure ends
	defer stop()

	optimise(ctx, p, tracker, Options{Params: params})
	if ctx.Err() != nil {
		t.Error("the search did not end by itself")
	}
	if status := tracker.Result().Status; status == trim.Optimal || status == trim.Infeasible {
		t.Errorf("the search claims that it is %s", status)
	}
}

// twoMaterials returns a thread for two materials with a width in common. The second is best left uncut.
func twoMaterials(t *testing.T) *thread {
	t.Helper()
	solvetest.LoadHiGHS(t)
	p := method.New(solvetest.Batch(t, `{"change_cost": 5,
		"stock": [{"id": "a", "width": 100, "cost": 10, "available": 4}, {"id": "b", "width": 100, "cost": 10, "available": 4}],
		"orders": [{"width": 50, "min": 4, "stock": ["a"]}, {"width": 50, "min": 2, "stock": ["b"], "shortfall_cost": 1}]}`))
	leader := newThread(t.Context(), p, p.Divide(), method.NewTracker(p, nil), DefaultParams(), 0)
	t.Cleanup(leader.finish)
	return leader
}

func TestAPlanThatIsHeldBackIsSubmittedBeforeItsProof(t *testing.T) {
	leader := twoMaterials(t)
	first := leader.searches[0]
	first.lns.Adopt(oneRun(1, 4))
	leader.searches[1].lns.Adopt(nil) // the material bound alone proves this
	leader.submit()

	first.lns.Adopt(oneRun(2, 2))
	first.bound = math.Inf(1)
	leader.exchange()
	if plan := leader.tracker.Result(); plan.Status != trim.Optimal || plan.Rolls != 2 {
		t.Errorf("%s with %d rolls, want optimal with 2", plan.Status, plan.Rolls)
	}
}

func TestASolvedComponentWaitsOnlyForTheRelaxationByCoils(t *testing.T) {
	s := twoMaterials(t).searches[1]
	s.addProvers()
	s.addProver(func(*master.Goal) sequel { return later }, &s.params.Provers.Pool, 0)
	s.lns.Adopt(oneRun(2, 1))
	s.bound = math.Inf(1)
	if s.finished() {
		t.Error("it has not looked at what a shared setting could save")
	}
	s.provers[0].take = func(*master.Goal) sequel { return noMore }
	s.step()
	if !s.finished() {
		t.Error("it waits for a prover that can tell it nothing")
	}
}
