package desk_test

import (
	"errors"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func (r rig) wantInForce(id string, revision, rolls int) {
	r.t.Helper()
	stored, err := r.Store.Result(r.t.Context(), id, 0)
	must(r.t, err)
	if stored.Revision != revision || stored.Plan.Rolls != rolls {
		r.t.Errorf("revision %d is in force with %d rolls, want %d with %d", stored.Revision, stored.Plan.Rolls, revision, rolls)
	}
}

func TestOnlyAValidPlanIsAccepted(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(threePatterns(t))
	if _, err := r.Store.Result(ctx, id, 0); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a try is a revision: %v", err)
	}
	wantRefusal(t, r.Undo(ctx, r.seen(id)), desk.NotPossible)
	for range 2 {
		must(t, r.Accept(ctx, r.seen(id)))
		r.wantInForce(id, 1, 6)
	}

	broken := r.edit(id, desk.DeletePattern{Pattern: 0})
	wantRefusal(t, broken.CheckPrintable(), desk.BreaksRule)
	err := r.Accept(ctx, broken.Version())
	wantRefusal(t, err, desk.BreaksRule)
	if faulty, _ := errors.AsType[*trim.PlanError](err); faulty == nil || faulty.Breaches[0].Order != "A" {
		t.Errorf("the refusal does not hold the breach: %v", err)
	}
	r.wantInForce(id, 1, 6)
}

func TestAnAcceptanceDoesNotSetAsideABatchInTheQueue(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(threePatterns(t))
	rush := decode(t, `{"stock": [{"width": 1000}], "orders": [{"id": "rush", "width": 500, "min": 4}]}`)
	rush.ID = id
	_, err := r.Queue.Publish(ctx, rush, false)
	must(t, err)
	wantRefusal(t, r.Accept(ctx, r.seen(id)), desk.NewerComing)

	r.startWorker()
	eventually(t, "the rush order", func() bool { return r.open(id).Current == 1 })
	r.wantInForce(id, 1, 2)
	must(t, r.Accept(ctx, r.seen(id))) // the planner has seen it, and decides
	r.wantInForce(id, 2, 6)
}

func TestARevisionFromTheQueueCanBeEditedAndGoneBackTo(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	const id = "q"
	first := priced(t, twoOrders(`"id": "q",`), cut(4, "AB"))
	r.revise(first.Batch, first.Plan)
	if state := r.open(id); !state.IsAccepted() || state.CanUndo() {
		t.Errorf("the revision opens as %+v", state)
	}

	must(t, r.Accept(ctx, r.edit(id, desk.ChangePattern{Rolls: 5}, desk.Lock{}).Version()))
	r.wantInForce(id, 2, 5)
	for range 2 {
		must(t, r.Undo(ctx, r.seen(id)))
	}
	r.wantInForce(id, 2, 5)
	must(t, r.Accept(ctx, r.seen(id)))
	r.wantInForce(id, 3, 4)

	must(t, r.Restore(ctx, r.seen(id), 2))
	r.wantInForce(id, 3, 4)
	must(t, r.Accept(ctx, r.seen(id)))
	r.wantInForce(id, 4, 5)
	if err := r.Restore(ctx, r.seen(id), 9); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("going back to no revision: %v", err)
	}

	newer := priced(t, twoOrders(`"id": "q", "kerf": 1,`), cut(6, "AB"))
	r.revise(newer.Batch, newer.Plan)
	if state := r.open(id); state.Current != 5 || spell(state) != "6×AB" {
		t.Errorf("after a newer batch, the desk has %s and revision %d", spell(state), state.Current)
	}
}
