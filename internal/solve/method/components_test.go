package method_test

import (
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

func TestWhatSharesNoRollIsSearchedApart(t *testing.T) {
	const (
		a     = `{"width": 30, "min": 5, "group": "a"}`
		b     = `{"width": 40, "min": 5, "group": "b"}`
		twin  = `{"width": 30, "min": 5, "group": "b"}`
		stock = `{"stock": [{"width": 100}], `

		optional = `{"width": 30, "min": 5, "shortfall_cost": 1, "group": "a"}, {"width": 40, "min": 0, "max": 5, "group": "b"}`
		coils    = `{"stock": [{"id": "x", "width": 100, "available": 9}, {"id": "y", "width": 100, "available": 9}], "change_cost": 1, `
		onCoils  = `"orders": [{"width": 30, "min": 5, "stock": ["x"]}, {"width": 30, "min": 5, "stock": ["y"]}]}`
		machines = `"machines": [{"id": "p", "stock": ["x"], "max_settings": 2}, {"id": "q", "stock": ["y"], "max_settings": 2}], `
	)
	for batch, want := range map[string]int{
		stock + `"change_cost": 1, "orders": [` + a + `,` + b + `]}`:                   2,
		stock + `"orders": [` + a + `,` + twin + `]}`:                                  2,
		stock + `"change_cost": 1, "orders": [` + a + `,` + twin + `]}`:                1, // they can share a setting
		stock + `"max_settings": 2, "orders": [` + a + `,` + b + `]}`:                  1,
		stock + `"orders": [` + a + `,` + b + `, {"width": 9, "min": 0, "max": 3}]}`:   1, // a filler goes with both
		`{"stock": [{"width": 100, "available": 9}], "orders": [` + a + `,` + b + `]}`: 1,

		stock + `"change_cost": 1, "orders": [` + optional + `]}`: 2,
		coils + onCoils: 2,
		coils + `"machines": [{"id": "p", "max_rolls": 8, "max_settings": 2}], ` + onCoils: 2,
		coils + machines + onCoils:         2,
		coils + `"min_run": 2, ` + onCoils: 1, // one run may need the coils of both
	} {
		if got := len(method.New(solvetest.Batch(t, batch)).Divide().Components); got != want {
			t.Errorf("%s: %d components, want %d", batch, got, want)
		}
	}
}
