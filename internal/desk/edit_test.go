package desk_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// twoOrders returns a batch. rules is more of its fields.
func twoOrders(rules string) string {
	return fmt.Sprintf(`{%s "stock": [{"id": "jumbo", "width": 2000}, {"id": "narrow", "width": 1900}],
		"remnant": {"min_width": 100, "worth": 0.01},
		"orders": [{"id": "A", "width": 900, "min": 4, "max": 12}, {"id": "B", "width": 600, "min": 3, "max": 12}]}`, rules)
}

func threePatterns(t *testing.T) store.DeskStep {
	t.Helper()
	return priced(t, twoOrders(""), cut(3, "AA"), cut(2, "BBB"), cut(1, "AB"))
}

func TestEachEditMakesOneStep(t *testing.T) {
	rig := newRig(t)
	lockLast := desk.Lock{Pattern: 2}
	for title, c := range map[string]struct {
		before []desk.Edit
		edit   desk.Edit
		want   string
		index  int
	}{
		"Added a pattern":                     {nil, desk.AddPattern{Order: "B"}, "3×AA, 2×BBB, 1×AB, 1×B", 3},
		"Changed pattern 2":                   {nil, desk.ChangePattern{Pattern: 1, Rolls: 7}, "3×AA, 7×BBB, 1×AB", 1},
		"Deleted pattern 1":                   {nil, desk.DeletePattern{Pattern: 0}, "2×BBB, 1×AB", desk.NoPattern},
		"Moved pattern 3 earlier":             {nil, desk.MovePattern{Pattern: 2}, "3×AA, 1×AB, 2×BBB", 1},
		"Moved pattern 1 later":               {nil, desk.MovePattern{Pattern: 0, Later: true}, "2×BBB, 3×AA, 1×AB", 1},
		"Added a piece of B to pattern 1":     {nil, desk.AddPiece{Pattern: 0, Order: "B"}, "3×AAB, 2×BBB, 1×AB", 0},
		"Added a piece of A to pattern 3":     {nil, desk.AddPiece{Pattern: 2, Order: "A"}, "3×AA, 2×BBB, 1×AAB", 2},
		"Added a piece of B to pattern 3":     {nil, desk.RepeatPiece{Pattern: 2, Piece: 1}, "3×AA, 2×BBB, 1×ABB", 2},
		"Removed a piece of A from pattern 3": {nil, desk.RemovePiece{Pattern: 2, Piece: 0}, "3×AA, 2×BBB, 1×B", 2},
		"Locked pattern 3":                    {nil, lockLast, "1×AB locked, 3×AA, 2×BBB", 0},
		"Unlocked pattern 1":                  {[]desk.Edit{lockLast}, desk.Unlock{Pattern: 0}, "1×AB, 3×AA, 2×BBB", 0},
	} {
		t.Run(title, func(t *testing.T) {
			r := rig.in(t)
			id := r.lay(threePatterns(t))
			before := r.edit(id, c.before...)
			index, err := r.Edit(t.Context(), before.Version(), c.edit)
			must(t, err)
			if after := r.open(id); spell(after) != c.want || after.Step.Title != title || index != c.index {
				t.Errorf("%q gave %s and pattern %d, want %s and %d", after.Step.Title, spell(after), index, c.want, c.index)
			}
			must(t, r.Undo(t.Context(), r.seen(id)))
			if undone := r.open(id); spell(undone) != spell(before) {
				t.Errorf("undoing gave %s, want %s", spell(undone), spell(before))
			}
		})
	}
}

func TestAChangeSetsWhatIsGivenAndMayBeNone(t *testing.T) {
	r := newRig(t)
	id := r.lay(threePatterns(t))
	if idle := r.edit(id, desk.ChangePattern{Pattern: 0, Rolls: 3, Stock: "jumbo"}); len(idle.Steps) != 1 {
		t.Errorf("a change of nothing left %d steps", len(idle.Steps))
	}
	remnant := r.open(id).Step.Batch.Remnant.MinWidth
	state := r.edit(id, desk.ChangePattern{Pattern: 0, Rolls: 3, Stock: "narrow", Remnant: &remnant}, desk.ChangePattern{Pattern: 0, Rolls: 2})
	if got := state.Step.Plan.Patterns[0]; got.Stock != "narrow" || got.Remnant != remnant || got.Rolls != 2 {
		t.Errorf("the pattern is %+v", got)
	}
}

func TestAnEditLeavesCutRollsAsTheyWereCut(t *testing.T) {
	rig := newRig(t)
	for want, edit := range map[string]desk.Edit{
		"5×AA (2 cut), 2×BBB, 1×AB":               desk.ChangePattern{Pattern: 0, Rolls: 5},
		"2×AA locked (2 cut), 3×AA, 2×BBB, 1×AB":  desk.ChangePattern{Pattern: 0, Rolls: 5, Stock: "narrow"},
		"2×AA locked (2 cut), 1×A, 2×BBB, 1×AB":   desk.RemovePiece{Pattern: 0},
		"2×AA locked (2 cut), 1×AAB, 2×BBB, 1×AB": desk.AddPiece{Pattern: 0, Order: "B"},
		"2×AA locked (2 cut), 2×BBB, 1×AB":        desk.DeletePattern{Pattern: 0},
	} {
		t.Run(want, func(t *testing.T) {
			r := rig.in(t)
			id := r.lay(threePatterns(t))
			must(t, r.Cut(t.Context(), r.seen(id), 0, 2, false, ""))
			_, err := r.Edit(t.Context(), r.seen(id), desk.ChangePattern{Pattern: 0, Rolls: 1})
			wantRefusal(t, err, desk.BadRolls)
			if state := r.edit(id, edit); spell(state) != want || !state.Tally.Agrees() {
				t.Errorf("got %s, with %+v", spell(state), state.Tally)
			}
		})
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	r := newRig(t)
	done := cut(1, "AA")
	done.Locked = true
	done.Cut = true
	id := r.lay(priced(t, twoOrders(""), done, cut(1, "AB"), cut(2, "B"), cut(1, "AAB")))
	seen := r.edit(id, desk.Lock{Pattern: 1}).Version()
	const isCut = 0
	const isLocked = 1
	const isFree = 2
	const isOverfull = 3
	for kind, edits := range map[message.Kind][]desk.Edit{
		desk.NotPossible: {
			desk.Lock{Pattern: -1}, desk.DeletePattern{Pattern: 4}, desk.RepeatPiece{Pattern: isFree, Piece: 1},
			desk.RemovePiece{Pattern: isFree, Piece: -1},
		},
		desk.PatternLocked: {
			desk.Unlock{Pattern: isCut}, desk.DeletePattern{Pattern: isLocked}, desk.ChangePattern{Pattern: isLocked, Rolls: 2},
			desk.MovePattern{Pattern: isLocked, Later: true}, desk.AddPiece{Pattern: isCut, Order: "A"},
			desk.RepeatPiece{Pattern: isLocked}, desk.RemovePiece{Pattern: isLocked},
		},
		desk.BadRolls: {
			desk.ChangePattern{Pattern: isFree}, desk.ChangePattern{Pattern: isFree, Rolls: 1 << 30},
		},
		desk.NoSuchOrder:      {desk.AddPattern{Order: "Z"}, desk.AddPiece{Pattern: isFree}},
		desk.OrderFitsNowhere: {desk.AddPattern{Order: "A", Machine: "none"}},
		desk.CannotMove:       {desk.MovePattern{Pattern: isFree}, desk.MovePattern{Pattern: isOverfull, Later: true}},
		desk.LastPiece:        {desk.RemovePiece{Pattern: isFree}},
		desk.CannotLock:       {desk.Lock{Pattern: isOverfull}},
		desk.CannotPrice: {
			desk.ChangePattern{Pattern: isFree, Rolls: 1, Stock: "none"}, desk.ChangePattern{Pattern: isFree, Rolls: 1, Machine: "none"},
			desk.ChangePattern{Pattern: isFree, Rolls: 1, Remnant: new(trim.Width(-1))},
		},
	} {
		for _, edit := range edits {
			_, err := r.Edit(t.Context(), seen, edit)
			wantRefusal(t, err, kind)
			if r.seen(id) != seen {
				t.Fatalf("%#v made a step", edit)
			}
		}
	}
}

func TestEveryOperationRefusesAVersionThatIsOutOfDate(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	id := r.lay(threePatterns(t))
	stale := r.seen(id)
	current := r.edit(id, desk.Lock{Pattern: 0}).Version()
	_, edited := r.Edit(ctx, stale, desk.DeletePattern{Pattern: 1})
	for i, err := range []error{
		edited, r.Undo(ctx, stale), r.Accept(ctx, stale), r.Stop(ctx, stale), r.PlanAgain(ctx, stale), r.SearchLonger(ctx, stale),
		r.FindRemedies(ctx, stale), r.ApplyRemedy(ctx, stale, 0), r.Restore(ctx, stale, 1), r.TakeAlternative(ctx, stale, 0),
	} {
		if !errors.Is(err, store.ErrOvertaken) {
			t.Errorf("operation %d: %v", i, err)
		}
	}
	if r.seen(id) != current {
		t.Error("one of them made a step")
	}
	if err := r.Undo(ctx, desk.Version{BatchID: "unknown"}); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("an unknown batch: %v", err)
	}
}

func TestANewPatternStartsWhereItsOrderMayBeCut(t *testing.T) {
	const batch = `{
		"stock": [
			{"id": "jumbo", "width": 2000, "length_m": 1000},
			{"id": "long", "width": 2000, "length_m": 6000},
			{"id": "wide", "width": 3000, "length_m": 1000}],
		"machines": [
			{"id": "north", "stock": ["jumbo", "long"], "narrow": {"below": 200, "max_per_pattern": 0}},
			{"id": "south"}],
		"orders": [
			{"id": "A", "width": 900, "min": 0, "max": 9},
			{"id": "only south", "width": 900, "min": 0, "max": 9, "machines": ["south"]},
			{"id": "only wide", "width": 900, "min": 0, "max": 9, "stock": ["wide"]},
			{"id": "broad", "width": 2500, "min": 0, "max": 9},
			{"id": "slim", "width": 100, "min": 0, "max": 9},
			{"id": "lengthy", "width": 900, "min": 0, "max": 9, "length_m": 3000},
			{"id": "too broad", "width": 3500, "min": 0, "max": 9}]}`
	rig := newRig(t)
	for add, want := range map[desk.AddPattern]string{
		{Order: "A"}:                            "jumbo on north",
		{Order: "A", Machine: "south"}:          "jumbo on south",
		{Order: "only south"}:                   "jumbo on south",
		{Order: "only wide"}:                    "wide on south",
		{Order: "broad"}:                        "wide on south",
		{Order: "slim"}:                         "jumbo on south",
		{Order: "lengthy"}:                      "long on north",
		{Order: "only south", Machine: "north"}: "",
		{Order: "broad", Machine: "north"}:      "",
		{Order: "too broad"}:                    "",
	} {
		t.Run(fmt.Sprint(add), func(t *testing.T) {
			r := rig.in(t)
			id := r.lay(priced(t, batch))
			_, err := r.Edit(t.Context(), r.seen(id), add)
			if want == "" {
				wantRefusal(t, err, desk.OrderFitsNowhere)
				return
			}
			must(t, err)
			step := r.open(id).Step
			if got := step.Plan.Patterns[0].Stock + " on " + step.Plan.Patterns[0].Machine; got != want {
				t.Errorf("it starts from %s, want %s", got, want)
			}
			must(t, trim.Check(step.Batch, step.Plan))
		})
	}
}

func TestAnEditKeepsTheBoundOnlyWhereItHolds(t *testing.T) {
	const locksOne = `"locked": [{"stock": "jumbo", "rolls": 2, "pieces": [{"order": "A", "count": 2}]}],`
	rig := newRig(t)
	for name, c := range map[string]struct {
		rules string
		edits []desk.Edit
		holds bool
	}{
		"another valid plan":             {"", []desk.Edit{desk.ChangePattern{Pattern: 1, Rolls: 3}}, true},
		"a plan that breaks a rule":      {"", []desk.Edit{desk.DeletePattern{Pattern: 1}}, false},
		"a broken plan that is mended":   {"", []desk.Edit{desk.RepeatPiece{Pattern: 1}, desk.RemovePiece{Pattern: 1}}, true},
		"a lock that only narrows":       {`"min_pieces": 2,`, []desk.Edit{desk.Lock{Pattern: 1}}, true},
		"a lock that lifts a rule":       {`"min_pieces": 2,`, []desk.Edit{desk.AddPattern{Order: "A"}, desk.Lock{Pattern: 2}}, false},
		"a lock under a shortest run":    {`"min_run": 2,`, []desk.Edit{desk.Lock{Pattern: 1}}, false},
		"a lock under a run's multiple":  {`"run_multiple": 2,`, []desk.Edit{desk.Lock{Pattern: 1}}, false},
		"a lock under a cap on settings": {`"max_settings": 2,`, []desk.Edit{desk.Lock{Pattern: 1}}, false},
		"an unlock":                      {locksOne, []desk.Edit{desk.Unlock{Pattern: 0}}, false},
		"an edit beside a lock":          {locksOne, []desk.Edit{desk.ChangePattern{Pattern: 1, Rolls: 3}}, true},
	} {
		t.Run(name, func(t *testing.T) {
			r := rig.in(t)
			first := cut(2, "AA")
			first.Locked = c.rules == locksOne
			solved := priced(t, twoOrders(c.rules), first, cut(2, "BBB"))
			plan := r.edit(r.lay(solved), c.edits...).Step.Plan
			if holds := plan.Bound != nil; holds != c.holds || holds && !plan.Bound.Equal(*solved.Plan.Bound) {
				t.Errorf("the bound is %v, and was %v", plan.Bound, solved.Plan.Bound)
			}
			if !c.holds && plan.Status == trim.Optimal {
				t.Error("it is called optimal")
			}
		})
	}
}
