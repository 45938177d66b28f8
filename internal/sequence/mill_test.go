package sequence_test

import (
	"testing"
	"time"

	"github.com/deckle/deckle/internal/sequence"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// BenchmarkMill solves each mill case, and counts the knife moves of its plan
// as the solver leaves it and in cutting order. The time is that of ordering
// all the plans.
func BenchmarkMill(b *testing.B) {
	solvetest.LoadHiGHS(b)
	cases := solvetest.Cases(b, "mill")
	plans := make([]*trim.Plan, len(cases))
	before := 0
	after := 0
	for i, c := range cases {
		plan, err := solve.Solve(b.Context(), c.Batch, solve.Options{TimeLimit: 3 * time.Second, KeepOrder: true}, nil)
		if err != nil || !plan.Status.HasPlan() {
			b.Fatalf("%s has no plan: %v", c.Name, err)
		}
		for j, pattern := range plan.Patterns {
			plan.Patterns[j].Knives = trim.Knives(c.Batch, pattern)
		}
		plans[i], err = trim.Price(c.Batch, plan.Patterns)
		if err != nil {
			b.Fatal(err)
		}
		before += plans[i].KnifeMoves
	}
	for b.Loop() {
		after = 0
		for i, c := range cases {
			plan, err := sequence.Order(b.Context(), c.Batch, plans[i])
			if err != nil {
				b.Fatal(err)
			}
			after += plan.KnifeMoves
		}
	}
	b.ReportMetric(float64(before), "moves-before")
	b.ReportMetric(float64(after), "moves-after")
	b.ReportMetric(100*float64(before-after)/float64(before), "%saved")
}
