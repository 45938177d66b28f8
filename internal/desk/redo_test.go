package desk_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/store"
)

func TestRedoPutsBackWhatWasUndoneUntilANewStepIsTaken(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(threePatterns(t))
	wantRefusal(t, r.Redo(ctx, r.seen(id)), desk.NotPossible)
	first := r.edit(id, desk.ChangePattern{Pattern: 0, Rolls: 4})
	second := r.edit(id, desk.DeletePattern{Pattern: 2})
	must(t, r.Undo(ctx, r.seen(id)))
	must(t, r.Undo(ctx, r.seen(id)))
	stale := r.seen(id)
	for _, want := range []*desk.State{first, second} {
		must(t, r.Redo(ctx, r.seen(id)))
		if got := r.open(id); spell(got) != spell(want) || !got.Step.At.Equal(want.Step.At) {
			t.Errorf("redoing gave %s of %v, want %s of %v", spell(got), got.Step.At, spell(want), want.Step.At)
		}
	}

	must(t, r.Undo(ctx, r.seen(id)))
	if err := r.Redo(ctx, stale); !errors.Is(err, store.ErrOvertaken) {
		t.Errorf("redoing from a page that is out of date: %v", err)
	}
	if err := r.Store.PushStep(ctx, stale.Step, first.Step); !errors.Is(err, store.ErrOvertaken) {
		t.Errorf("a step on a stack that has changed: %v", err)
	}
	must(t, r.Redo(ctx, r.seen(id))) // the refused step has forgotten nothing

	must(t, r.Undo(ctx, r.seen(id)))
	r.edit(id, desk.Lock{Pattern: 0})
	wantRefusal(t, r.Redo(ctx, r.seen(id)), desk.NotPossible)
}

func TestASearchThatIsUndoneIsGone(t *testing.T) {
	r := newRig(t)
	id := r.lay(threePatterns(t))
	must(t, r.PlanAgain(t.Context(), r.seen(id)))
	must(t, r.Undo(t.Context(), r.seen(id)))
	wantRefusal(t, r.Redo(t.Context(), r.seen(id)), desk.NotPossible)
}

func TestEachStepAndAcceptanceKeepsItsName(t *testing.T) {
	r := newRig(t)
	id := r.lay(threePatterns(t))
	_, err := r.Edit(as(t, "früh-schicht"), r.seen(id), desk.Lock{Pattern: 0})
	must(t, err)
	must(t, r.Accept(as(t, "night-shift"), r.seen(id)))
	state := r.open(id)
	names := []string{state.Revisions[0].AcceptedBy, state.Steps[0].By, state.Steps[1].By}
	if want := []string{"night-shift", "früh-schicht", ""}; !slices.Equal(names, want) {
		t.Errorf("the names are %q, want %q", names, want)
	}
}
