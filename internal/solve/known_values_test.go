package solve_test

import (
	"testing"
	"time"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func provesKnownValues(t *testing.T, method trim.Method, set string) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	for _, c := range solvetest.Cases(t, set) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			c.Batch.Method = method
			if err := proves(solve.Options{TimeLimit: 8 * time.Minute, Threads: 1})(t.Context(), c.Batch, c.Best); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAutoProvesThePaperValues(t *testing.T) { provesKnownValues(t, trim.Auto, "paper") }

func TestAutoProvesTheFieldValues(t *testing.T) { provesKnownValues(t, trim.Auto, "field") }

func TestAutoProvesTheBooks(t *testing.T) { provesKnownValues(t, trim.Auto, "books") }

func TestAssignmentProvesThePaperValues(t *testing.T) {
	set := "paper"
	if solvetest.Race {
		set = "paper/example-2.json" // the rest is time inside HiGHS, where the detector sees nothing
	}
	provesKnownValues(t, trim.Assignment, set)
}
