package desk_test

import (
	"context"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/trim"
)

func as(t *testing.T, name string) context.Context {
	return people.With(t.Context(), people.Person{Name: name})
}

// tick records rolls of the pattern with this index in the plan on top.
func (r rig) tick(id string, pattern, rolls int) *desk.State {
	r.t.Helper()
	must(r.t, r.Cut(r.t.Context(), r.seen(id), pattern, rolls, false, ""))
	return r.open(id)
}

func (r rig) wantOnTop(id, want string) {
	r.t.Helper()
	if got := spell(r.open(id)); got != want {
		r.t.Errorf("the plan on top is %s, want %s", got, want)
	}
}

func TestATickIsNoStepAndOutlastsUndo(t *testing.T) {
	r := newRig(t)
	id := r.lay(threePatterns(t))
	seen := r.edit(id, desk.MovePattern{Pattern: 1}).Version()
	for range 2 {
		must(t, r.Cut(as(t, "night-shift"), seen, 0, 1, false, "tap"))
	}
	must(t, r.Undo(t.Context(), seen))
	r.wantOnTop(id, "3×AA, 2×BBB (1 cut), 1×AB")
	if record := r.open(id).Record; len(record) != 1 || record[0].By != "night-shift" {
		t.Errorf("the record is %+v", record)
	}
	must(t, r.Cut(t.Context(), r.seen(id), 1, 0, true, ""))
	r.wantOnTop(id, "3×AA, 2×BBB, 1×AB")
}

func TestATickThatCannotBeTrueIsRefused(t *testing.T) {
	r := newRig(t)
	id := r.lay(priced(t, twoOrders(""), cut(2, "AB"), cut(1, "AAB")))
	seen := r.tick(id, 0, 1).Version()
	wantRefusal(t, r.Cut(t.Context(), seen, 0, 2, false, ""), desk.BadRolls)
	wantRefusal(t, r.Cut(t.Context(), seen, 0, 0, false, ""), desk.BadRolls)
	wantRefusal(t, r.Cut(t.Context(), seen, 1, 0, true, ""), desk.BadRolls)
	wantRefusal(t, r.Cut(t.Context(), seen, 1, 1, false, ""), desk.CannotLock)
	wantRefusal(t, r.Cut(t.Context(), seen, 2, 1, false, ""), desk.NotPossible)
	r.wantOnTop(id, "2×AB (1 cut), 1×AAB")
}

func TestGoingBackKeepsWhatHasBeenCutSince(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(priced(t, twoOrders(""), cut(4, "AB")))
	must(t, r.Accept(ctx, r.seen(id)))
	must(t, r.Accept(ctx, r.edit(id, desk.ChangePattern{Rolls: 5}).Version()))
	must(t, r.Restore(ctx, r.tick(id, 0, 3).Version(), 1))
	r.wantOnTop(id, "4×AB (3 cut)")
	must(t, r.Accept(ctx, r.seen(id)))
	r.wantOnTop(id, "3×AB cut, 1×AB")
	inForce := r.open(id).InForce
	must(t, trim.Check(inForce.Batch, inForce.Plan))
	if inForce.Revision != 3 || !inForce.Plan.Patterns[0].Cut || inForce.Left(0) != 0 || inForce.Left(1) != 1 {
		t.Errorf("in force is %+v", inForce)
	}

	must(t, r.Cut(ctx, r.seen(id), 0, 1, true, ""))
	must(t, r.Accept(ctx, r.edit(id, desk.ChangePattern{Pattern: 1, Rolls: 2}).Version()))
	r.wantOnTop(id, "2×AB cut, 1×AB, 2×AB")
}

func TestAPlanThatLacksARollIsPlannedAgainAndNotAccepted(t *testing.T) {
	r := newRig(t)
	r.startWorker()
	ctx := t.Context()
	id := r.lay(priced(t, twoOrders(""), cut(3, "AA"), cut(2, "BBB"), cut(1, "AB")))
	must(t, r.Accept(ctx, r.seen(id)))
	seen := r.edit(id, desk.DeletePattern{Pattern: 0}, desk.ChangePattern{Pattern: 1, Rolls: 5}).Version()
	onTheFloor := cuts.Tick{BatchID: id, Pattern: 1, Rolls: 1}
	_, err := r.Store.RecordCut(ctx, onTheFloor)
	must(t, err)
	if lacking := r.open(id).Tally.Lacking; len(lacking) != 1 {
		t.Errorf("the planner is told of %+v", lacking)
	}
	wantRefusal(t, r.Accept(ctx, seen), desk.PlannedAgain)
	r.wantInForce(id, 1, 6)

	seen = r.solved(id).Version()
	_, err = r.Store.RecordCut(ctx, onTheFloor) // the operator goes on with the run
	must(t, err)
	must(t, r.Accept(ctx, seen))
	if state := r.open(id); state.Current != 2 || !strings.HasPrefix(spell(state), "2×AA cut, 1×AA locked") {
		t.Errorf("revision %d is %s", state.Current, spell(state))
	}
}

func TestPlanningAroundARollKeepsItsRunGoing(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(priced(t, twoOrders(""), cut(3, "AA"), cut(2, "BBB"), cut(1, "AB")))
	must(t, r.Accept(ctx, r.seen(id)))
	seen := r.edit(id, desk.DeletePattern{Pattern: 0}).Version()
	_, err := r.Store.RecordCut(ctx, cuts.Tick{BatchID: id, Pattern: 1, Rolls: 1})
	must(t, err)
	must(t, r.PlanAgain(ctx, seen))
	if locked := r.open(id).Step.Batch.Locked; len(locked) != 2 || !locked[0].Cut || locked[1].Cut || locked[1].Rolls != 2 {
		t.Errorf("the search starts from %+v", locked)
	}
}

func TestNewOrdersStartFromWhatIsCut(t *testing.T) {
	r := newRig(t)
	r.startWorker()
	plan := func(rows string) *desk.State {
		update := choosing("stock 2000")
		update.Name = "shift"
		_, err := r.PlanDraft(t.Context(), r.update(r.draft("Order,Width,Rolls\n"+rows), update), desk.PlanOptions{})
		must(t, err)
		return r.solved("shift")
	}
	plan("A,900,10\n")
	r.tick("shift", 0, 3)
	if got := spell(plan("A,900,10\nR,150,4\n")); !strings.HasPrefix(got, "3×AA cut, ") || !strings.Contains(got, "R") {
		t.Errorf("with a rush order, the plan is %s", got)
	}
	state := plan("R,150,4\n")
	if spell(state) != "3×AA cut, 1×RRRR" || len(state.Step.Notes) != 1 || !strings.Contains(state.Step.Notes[0], `"A"`) {
		t.Errorf("without the first order, the plan is %s, and the notes are %q", spell(state), state.Step.Notes)
	}
}
