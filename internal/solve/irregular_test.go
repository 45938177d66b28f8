package solve_test

import (
	"testing"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/auto/effort"
)

// Each is a kind of book on which the greedy fails, as 'make bench-relations' showed.
func TestIrregularBooksGetAFairPlanAtOnce(t *testing.T) {
	for name, c := range map[string]struct {
		seed  uint64
		least float64 // profit
	}{
		"exact quantities under a min_run":     {seed: 8, least: -800_000},
		"optional orders under a max_settings": {seed: 43, least: 0},
	} {
		params := auto.DefaultParams()
		params.WorkLimit = 60 * effort.Millisecond
		plan := solveWith(t, books.NewWorks(c.seed).Book(0), params)
		if !plan.Status.HasPlan() || plan.Profit.Float64() < c.least {
			t.Errorf("%s: the status is %s, with a profit of %s", name, plan.Status, plan.Profit)
		}
	}
}
