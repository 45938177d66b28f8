package method_test

import (
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// Two orders share the width 30, and B pays more for its surplus.
const batch = `{"stock": [{"width": 100, "cost": 10}], "change_cost": 4, "orders": [
	{"id": "A", "width": 30, "min": 4, "max": 6, "price": 8, "discount": 6},
	{"id": "B", "width": 30, "min": 3, "max": 5, "price": 6},
	{"id": "C", "width": 10, "min": 0, "max": 0}]}`

func rolls(pieces int32, count int) method.Solution {
	lanes := method.Lanes{{Item: 0, Count: pieces}}
	return method.Solution{{Setting: lanes, Lanes: lanes, Rolls: count}}
}

func TestOrdersOfOneWidthAreMergedAndSharedOutAgain(t *testing.T) {
	b := solvetest.Batch(t, batch)
	p := method.New(b)
	if len(p.Items) != 1 || p.Items[0].Min != 7 || p.Items[0].Max != 11 || p.Step.String() != "2" || p.FirmProfit.String() != "50" {
		t.Fatalf("items %+v, step %s, firm %s", p.Items, p.Step, p.FirmProfit)
	}
	plan, err := trim.Price(b, p.Patterns(rolls(3, 3)))
	if err != nil {
		t.Fatal(err)
	}
	forA := plan.Production[0].Quantity
	forB := plan.Production[1].Quantity
	if forA != 4 || forB != 5 || plan.Changes != 0 {
		t.Errorf("A got %d and B %d, with %d changes; want 4, 5 and 0", forA, forB, plan.Changes)
	}
	if back := p.SolutionOf(plan.Patterns).Merged(); len(back) != 1 || back[0].Rolls != 3 {
		t.Errorf("read back as %v", back)
	}
}
