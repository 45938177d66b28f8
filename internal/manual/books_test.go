package manual

import (
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestRecordsFollowTheRulesOfOrderBooks(t *testing.T) {
	const (
		coils = `"stock": [{"id": "x", "width": 100, "weight_kg": 1000, "available": 1},
			{"id": "y", "width": 100, "weight_kg": 2000, "available": 1}]`
		reel  = `"stock": [{"id": "s", "width": 100}]`
		shift = `{` + reel + `, "orders": [{"id": "a", "width": 30, "min": 9}],
			"locked": [{"rolls": 1, "pieces": [{"order": "a", "count": 3}]}]}`
	)
	for name, c := range map[string]struct {
		batch    string
		patterns []trim.Pattern
		want     string
	}{
		"lanes are shared out by weight": {
			`{` + coils + `, "orders": [{"width": 30, "measure": "kg", "min": 800, "max": 900},
				{"width": 30, "measure": "kg", "min": 1700, "max": 1800}]}`,
			[]trim.Pattern{row("x", 1, "30 30 30"), row("y", 1, "30 30 30")}, "trim 10, profit -3000",
		},
		"a pattern gets a coil that its orders take": {
			`{` + coils + `, "orders": [{"width": 45, "min": 2, "stock": ["y"]}]}`,
			[]trim.Pattern{row("", 1, "45 45")}, "trim 10, profit -2000",
		},
		"a set holds one length": {
			`{` + reel + `, "orders": [{"width": 40, "min": 1, "length_m": 1000}, {"width": 40, "min": 1, "length_m": 3000},
				{"width": 60, "min": 1, "length_m": 3000}, {"width": 50, "min": 1, "length_m": 1000}]}`,
			[]trim.Pattern{row("s", 1, "40 60"), row("s", 1, "40 50")}, "trim 2.5, profit -400",
		},
		"a pattern holds one group": {
			`{` + reel + `, "orders": [{"width": 40, "min": 1, "group": "in"}, {"width": 40, "min": 2, "group": "out"},
				{"width": 60, "min": 1, "group": "out"}, {"width": 40, "min": 1, "group": "in"}]}`,
			[]trim.Pattern{row("s", 1, "60 40"), row("s", 1, "40 40"), row("s", 1, "40")}, "trim 26.67, profit -300",
		},
		"a stray in a set is as long as the set": {
			`{` + reel + `, "orders": [{"id": "a", "width": 40, "min": 1, "length_m": 1000}]}`,
			[]trim.Pattern{row("s", 1, "40 55")}, "trim 5: pattern 1 cuts 55 mm, which no order asks for",
		},
		"what is short is paid for": {
			`{` + reel + `, "orders": [{"id": "a", "width": 30, "min": 5, "shortfall_cost": 7}]}`,
			[]trim.Pattern{row("s", 1, "30 30 30")}, "trim 10, profit -114",
		},
		"the cheapest machine with room cuts it": {
			`{` + reel + `, "machines": [{"id": "dear", "roll_cost": 5}, {"id": "cheap", "roll_cost": 1, "max_rolls": 1}],
				"orders": [{"id": "a", "width": 30, "min": 5}]}`,
			[]trim.Pattern{row("s", 1, "30 30 30"), row("s", 1, "30 30")}, "trim 25, profit -206",
		},
		"the locked rolls may be listed":   {shift, []trim.Pattern{row("s", 3, "30 30 30")}, "trim 10, profit -300"},
		"the locked rolls may be left out": {shift, []trim.Pattern{row("s", 3, "30 30")}, "trim 32.5, profit -400"},
	} {
		if got := outcome(Record{Manual: trim.Manual{Patterns: c.patterns}}.Figure(decoded(t, c.batch))); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
