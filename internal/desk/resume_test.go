package desk_test

import (
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/trim"
)

func TestResumingFromGivenPlansNeedsNoServers(t *testing.T) {
	earlier := priced(t, twoOrders(""), cut(4, "AB"))
	b := decode(t, twoOrders(""))
	from := desk.Resumption{Plans: []*trim.Plan{earlier.Plan}, Cut: replan.Cut{Each: 3}}
	_, err := desk.Service{}.Resume(t.Context(), []*trim.Batch{b}, from)
	if err != nil || len(b.Locked) != 1 || b.Locked[0].Rolls != 3 {
		t.Errorf("locked %+v: %v", b.Locked, err)
	}
	from.Cut.Each = 5
	_, err = desk.Service{}.Resume(t.Context(), []*trim.Batch{decode(t, twoOrders(""))}, from)
	wantRefusal(t, err, desk.CannotFollow)
}

func TestResumingGoesOnFromThePlanThatWasLastInForce(t *testing.T) {
	r := newRig(t)
	named := func(id string) *trim.Batch { return decode(t, twoOrders(`"id": "`+id+`",`)) }
	first := priced(t, twoOrders(`"id": "monday",`), cut(4, "AB"))
	r.revise(first.Batch, first.Plan)
	r.revise(decode(t, twoOrders(`"id": "monday", "kerf": 1,`)), &trim.Plan{BatchID: "monday", Status: trim.Unknown})
	r.revise(named("never"), &trim.Plan{BatchID: "never", Status: trim.Unknown})
	two := replan.Cut{Each: 2}

	batches := []*trim.Batch{named("monday"), named("rush")}
	resumed, err := r.Resume(t.Context(), batches, desk.Resumption{Cut: two})
	must(t, err)
	if len(resumed.From) != 1 || resumed.From[0].Revision != 1 || !slices.Equal(resumed.New, []string{"rush"}) {
		t.Errorf("resumed %+v", resumed)
	}
	if len(batches[0].Locked) != 1 || len(batches[1].Locked) != 0 {
		t.Errorf("locked %+v and %+v", batches[0].Locked, batches[1].Locked)
	}

	renamed := named("tuesday")
	_, err = r.Resume(t.Context(), []*trim.Batch{renamed}, desk.Resumption{BatchID: "monday", Cut: two})
	if err != nil || len(renamed.Locked) != 1 {
		t.Errorf("after another batch, locked %+v: %v", renamed.Locked, err)
	}
	_, err = r.Resume(t.Context(), []*trim.Batch{named("never"), named("rush")}, desk.Resumption{Cut: two})
	wantRefusal(t, err, desk.NoEarlierPlan)
}
