package solve_test

import (
	"slices"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// provesOptima solves each case whose value is proven. Any other value may still
// improve, so no test asks a solve to reach it.
func provesOptima(t *testing.T, method trim.Method, all []cases.Case) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	all = slices.DeleteFunc(all, func(c cases.Case) bool { return !c.Proven })
	if len(all) == 0 {
		t.Fatal("no case has a proven value")
	}
	for _, c := range all {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			c.Batch.Method = method
			options := forProfit()
			options.TimeLimit = 8 * time.Minute
			if err := proves(options)(t.Context(), c.Batch, c.Best); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAutoProvesThePaperValues(t *testing.T) {
	provesOptima(t, trim.Auto, solvetest.Cases(t, "paper"))
}

func TestAutoProvesTheFieldValues(t *testing.T) {
	provesOptima(t, trim.Auto, solvetest.Cases(t, "field"))
}

func TestAutoProvesTheBooks(t *testing.T) { provesOptima(t, trim.Auto, solvetest.Cases(t, "books")) }

// These have few settings or mixed rules. Each needs one of HiGHS's programmes to be proved within this work.
func TestAutoSettlesTheStubbornBatchesWithLittleWork(t *testing.T) {
	solvetest.LoadHiGHS(t)
	for _, name := range []string{"mixed-5231", "narrow-5033", "tight-5010"} {
		c := solvetest.Cases(t, "stubborn/"+name+".json")[0]
		plan, err := solveStrictly(t.Context(), c.Batch, limitedByWork(1500), nil)
		if err != nil || plan.Status != trim.Optimal || plan.Profit.Cmp(*c.Best) < 0 {
			t.Errorf("%s: %s at %s, want optimal at %s; %v", name, plan.Status, plan.Profit, c.Best, err)
		}
	}
}

func TestAssignmentProvesThePaperValues(t *testing.T) {
	paper := solvetest.Cases(t, "paper")
	switch {
	case solvetest.Race:
		paper = solvetest.Cases(t, "paper/example-2.json") // the rest is time inside HiGHS, where the detector sees nothing
	case !*thorough:
		// These take HiGHS many seconds, and have no kind of row that the other cases lack.
		slowest := []string{"example-4", "example-5-x20", "example-5-x10-two-stocks"}
		paper = slices.DeleteFunc(paper, func(c cases.Case) bool { return slices.Contains(slowest, c.Name) })
	}
	provesOptima(t, trim.Assignment, paper)
}
