package manual

import (
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/trim"
)

func withRemnant(pattern trim.Pattern, width trim.Width) trim.Pattern {
	pattern.Remnant = width * 1e6
	return pattern
}

// In each case the cheapest stock or machine would break a rule, and another breaks none.
func TestOpenStockAndMachinesAreChosenByEveryRule(t *testing.T) {
	const (
		reel   = `"stock": [{"id": "s", "width": 100}], `
		orders = `"orders": [{"id": "a", "width": 30, "min": 0, "max": 99}, {"id": "b", "width": 20, "min": 0, "max": 99}]`
	)
	cheapWith := func(rule string) string {
		return reel + orders + `, "machines": [{"id": "cheap", ` + rule + `}, {"id": "dear", "roll_cost": 5}]`
	}
	twoStocks := func(cheap, dear string) string {
		return orders + `, "stock": [{"id": "x", "width": 100, "cost": 1` + cheap + `}, {"id": "y", "width": 100, "cost": 2` + dear + `}]`
	}
	pair := row("", 1, "30 20")
	for name, c := range map[string]struct {
		batch    string
		patterns []trim.Pattern
		want     string
	}{
		"a remnant takes a knife": {
			cheapWith(`"max_pieces": 2`) + `, "remnant": {"min_width": 30, "worth": 0.5}`,
			[]trim.Pattern{withRemnant(pair, 50), pair}, "s/cheap s/dear",
		},
		"too few pieces":     {cheapWith(`"min_pieces": 3`), []trim.Pattern{pair}, "s/dear"},
		"too many widths":    {cheapWith(`"max_widths_per_pattern": 1`), []trim.Pattern{pair}, "s/dear"},
		"too narrow a piece": {cheapWith(`"narrow": {"below": 25, "max_per_pattern": 0}`), []trim.Pattern{pair}, "s/dear"},
		"too short a run":    {cheapWith(`"min_run": 3`), []trim.Pattern{pair, row("", 3, "30"), pair}, "s/cheap s/dear s/dear"},
		"an odd run":         {cheapWith(`"run_multiple": 2`), []trim.Pattern{pair, row("", 2, "30")}, "s/cheap s/dear"},
		"too many settings":  {cheapWith(`"max_settings": 1`), []trim.Pattern{pair, row("", 1, "30")}, "s/cheap s/dear"},
		"locked rolls fill a machine": {
			cheapWith(`"max_rolls": 1`) + `, "locked": [{"machine": "cheap", "rolls": 1, "pieces": [{"order": "a", "count": 3}]}]`,
			[]trim.Pattern{pair}, "s/cheap s/dear",
		},
		"orders of one width on machines of their own": {
			reel + `"machines": [{"id": "m"}, {"id": "n"}], "orders": [
				{"width": 30, "min": 1, "max": 2, "machines": ["m"]}, {"width": 30, "min": 2, "machines": ["n"]}]`,
			[]trim.Pattern{row("", 2, "30 30")}, "s/m s/n",
		},
		"a stock with too few knives": {twoStocks(`, "max_pieces": 1`, ""), []trim.Pattern{pair}, "y/"},
		"a stock that no machine takes": {
			twoStocks("", "") + `, "machines": [{"id": "m", "stock": ["y"]}]`, []trim.Pattern{pair}, "y/m",
		},
		"an order needs the heavier coil": {
			`"stock": [{"id": "x", "width": 100, "weight_kg": 1000}, {"id": "y", "width": 100, "weight_kg": 2000}],
				"orders": [{"width": 50, "measure": "kg", "min": 2000}]`,
			[]trim.Pattern{row("", 1, "50 50")}, "y/",
		},
		"two short runs, after many that are long enough": {
			cheapWith(`"min_run": 2`),
			append(slices.Repeat([]trim.Pattern{row("", 1, "20")}, 30), pair, row("", 1, "30")),
			strings.Repeat("s/cheap ", 30) + "s/dear s/dear",
		},
		"a later pattern names the last roll": {
			twoStocks(`, "available": 1`, ""), []trim.Pattern{pair, row("x", 1, "30")}, "y/ x/",
		},
		"a later pattern needs the last roll": {
			twoStocks(`, "available": 1`, `, "max_used": 60`), []trim.Pattern{pair, row("", 1, "30 30 30")}, "y/ x/",
		},
	} {
		figure := Record{Manual: trim.Manual{Patterns: c.patterns}}.Figure(decoded(t, "{"+c.batch+"}"))
		if !figure.Comparable() {
			t.Errorf("%s: %s", name, outcome(figure))
		} else if got := places(figure.Plan); got != c.want {
			t.Errorf("%s: cut on %s, want %s", name, got, c.want)
		}
	}
}

func places(plan *trim.Plan) string {
	var all []string
	for _, pattern := range plan.Patterns {
		all = append(all, pattern.Stock+"/"+pattern.Machine)
	}
	return strings.Join(all, " ")
}

func TestAListedPatternThatIsLockedKeepsItsMachineThoughItBreaksARule(t *testing.T) {
	b := decoded(t, `{"stock": [{"id": "s", "width": 100}], "orders": [{"id": "a", "width": 30, "min": 1, "max": 9}],
		"machines": [{"id": "cheap", "min_pieces": 2}, {"id": "dear", "roll_cost": 5}],
		"locked": [{"machine": "cheap", "rolls": 1, "pieces": [{"order": "a", "count": 1}]}]}`)
	figure := Record{Manual: trim.Manual{Patterns: []trim.Pattern{row("", 1, "30")}}}.Figure(b)
	if !figure.Comparable() || places(figure.Plan) != "s/cheap" {
		t.Errorf("%s, in %+v", outcome(figure), figure.Plan)
	}
}

func TestAPlanThatNoChoiceMendsIsFlagged(t *testing.T) {
	b := decoded(t, `{"stock": [{"id": "s", "width": 100}], "orders": [{"id": "a", "width": 30, "min": 0, "max": 9999}],
		"min_pieces": 2, "machines": [{"id": "dear", "roll_cost": 5}, {"id": "cheap"}]}`)
	patterns := append(slices.Repeat([]trim.Pattern{row("", 1, "30 30")}, 19), row("", 1, "30"))
	const want = `trim 41.5: pattern 20 has 1 pieces, but at least 2 are needed on machine "cheap"`
	if got := outcome(Record{Manual: trim.Manual{Patterns: patterns}}.Figure(b)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
