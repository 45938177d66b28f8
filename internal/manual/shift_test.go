package manual

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/deckle/deckle/trim"
)

func lanes(rolls int, order string, count int) trim.Pattern {
	return trim.Pattern{Stock: "s", Rolls: rolls, Pieces: []trim.Piece{{Order: order, Count: count}}}
}

func priced(t *testing.T, b *trim.Batch, patterns ...trim.Pattern) *trim.Plan {
	t.Helper()
	plan, err := trim.Price(b, patterns)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestRollsThatAreCutLeaveAWholeManualPlanAsItIs(t *testing.T) {
	example, err := os.ReadFile("../../examples/manual.json")
	if err != nil {
		t.Fatal(err)
	}
	b := decoded(t, string(example))
	want := outcome(Of(b))
	byHand := b.Manual.Patterns
	ours := []trim.Pattern{byHand[2], byHand[1], byHand[0]}
	for _, room := range []int{0, 100} { // with which rolls that count twice break no rule
		for i := range b.Orders {
			b.Orders[i].Max += room
		}
		for _, marked := range []bool{false, true} { // a release before the record only locked them
			b.Locked = nil
			for _, pattern := range ours {
				for range pattern.Rolls {
					b.Locked = append(b.Locked, trim.Pattern{Stock: pattern.Stock, Rolls: 1, Pieces: pattern.Pieces, Locked: true, Cut: marked})
					if figure := Of(b); outcome(figure) != want || figure.Plan.Rolls != 11 {
						t.Errorf("after %d rolls, with room for %d: %s on %d rolls", len(b.Locked), room, outcome(figure), figure.Plan.Rolls)
					}
				}
			}
		}
	}
}

func TestAManualPlanIsReadBesideLockedRollsAsTheOrdersSuggest(t *testing.T) {
	const (
		cut    = `{"rolls": 2, "cut": true, "pieces": [{"order": "a", "count": 3}]}`
		filler = `{"rolls": 1, "pieces": [{"order": "f", "count": 4}]}`
		rush   = `, {"id": "rush", "width": 45, "min": 2}`
	)
	for name, c := range map[string]struct {
		locked, orders string
		byHand         []trim.Pattern
		rolls          int
		valid          bool
	}{
		"whole":                          {locked: cut, byHand: []trim.Pattern{lanes(6, "a", 2)}, rolls: 6, valid: true},
		"only the rest":                  {locked: cut, byHand: []trim.Pattern{lanes(3, "a", 2)}, rolls: 5, valid: true},
		"the cut rolls, then the rest":   {locked: cut, byHand: []trim.Pattern{lanes(2, "a", 3), lanes(3, "a", 2)}, rolls: 5, valid: true},
		"whole, before a rush order":     {locked: cut, orders: rush, byHand: []trim.Pattern{lanes(6, "a", 2)}, rolls: 6},
		"whole, but for what is fixed":   {locked: cut + "," + filler, byHand: []trim.Pattern{lanes(6, "a", 2)}, rolls: 7, valid: true},
		"the rest, after both":           {locked: cut + "," + filler, byHand: []trim.Pattern{lanes(3, "a", 2)}, rolls: 6, valid: true},
		"after a filler that is not cut": {locked: filler, byHand: []trim.Pattern{lanes(6, "a", 2)}, rolls: 7, valid: true},
	} {
		b := decoded(t, fmt.Sprintf(`{"stock": [{"id": "s", "width": 100}], "locked": [%s],
			"orders": [{"id": "a", "width": 30, "min": 12, "max": 20}, {"id": "f", "width": 25, "min": 0, "max": 4} %s]}`, c.locked, c.orders))
		figure := Record{Manual: trim.Manual{Patterns: c.byHand}}.Figure(b)
		if figure.Plan.Rolls != c.rolls || figure.Comparable() != c.valid {
			t.Errorf("%s: %s on %d rolls, want %d", name, outcome(figure), figure.Plan.Rolls, c.rolls)
		}
	}
}

func TestWhatIsShortIsMadeUpOnRollsOfItsOwn(t *testing.T) {
	const short = `"shortfall_cost": 1`
	for name, c := range map[string]struct {
		stock, a, b string
		want        float64 // the plan cuts 4 a and 4 b from 4 rolls, with no trim
	}{
		"the last piece takes a whole roll": {a: `"min": 5`, b: `"min": 4`, want: 60.0 / 5},
		"two orders share one":              {a: `"min": 5`, b: `"min": 5`, want: 0},
		"two groups do not":                 {a: `"min": 5, "group": "x"`, b: `"min": 5, "group": "y"`, want: 100.0 / 6},
		"nor do too few knives":             {stock: `, "max_pieces": 1`, a: `"min": 5`, b: `"min": 5`, want: 100.0 / 6},
		"a few kilograms open no coil":      {stock: `, "weight_kg": 1000`, a: `"measure": "kg", "min": 1650`, b: `"min": 4`, want: 0},
		"most of a lane does":               {stock: `, "weight_kg": 1000`, a: `"measure": "kg", "min": 1900`, b: `"min": 4`, want: 12},
		"less than half saves nothing":      {a: `"min": 9`, b: `"min": 4`, want: allPoints},
	} {
		b := decoded(t, fmt.Sprintf(`{"stock": [{"id": "s", "width": 100 %s}],
			"orders": [{"id": "a", "width": 40, %s, %s}, {"id": "b", "width": 60, %s, %[3]s}]}`, c.stock, c.a, short, c.b))
		plan := priced(t, b, trim.Pattern{Stock: "s", Rolls: 4, Pieces: []trim.Piece{{Order: "a", Count: 1}, {Order: "b", Count: 1}}})
		if got := ShortPoints(b, plan, nil); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: %v points, want %v", name, got, c.want)
		}
	}
}

// The planner cuts each order by itself, as many to a roll as fit. Deckle's plan is the same with some rolls of one order dropped.
func TestDroppingRollsFromThePlannersOwnPlanSavesNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(21, 1))
	for range 300 {
		b := &trim.Batch{Stock: []trim.Stock{{ID: "s", Width: 1000e6}}}
		var byHand []trim.Pattern
		for i := range 2 + r.IntN(4) {
			width := 60 + r.IntN(700)
			pattern := lanes(1+r.IntN(12), fmt.Sprint(i), 1000/width)
			amount := pattern.Rolls * (1000 / width)
			b.Orders = append(b.Orders, trim.Order{
				ID: fmt.Sprint(i), Width: trim.Width(width) * 1e6, Min: amount, Max: amount, ShortfallCost: new(trim.Decimal),
			})
			byHand = append(byHand, pattern)
		}
		b.Manual = &trim.Manual{Patterns: byHand}
		if err := b.Complete(); err != nil {
			t.Fatal(err)
		}
		ours := append([]trim.Pattern{}, byHand[1:]...)
		if kept := r.IntN(byHand[0].Rolls); kept > 0 {
			ours = append(ours, lanes(kept, "0", byHand[0].Pieces[0].Count))
		}
		if saved := Of(b).PointsSaved(b, priced(t, b, ours...)); saved > 1e-9 {
			t.Fatalf("%v points saved by %v on %s", saved, ours, b.Canonical())
		}
	}
}
