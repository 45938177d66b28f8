// Package heuristictest serves the tests of the heuristics. It gives them random problems, and judges their solutions
// by trim.Check, which shares no code with them.
package heuristictest

import (
	"iter"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// Problems yields the problems of count seeded random batches, which take the sizes in turn. With no sizes it takes
// all that the oracle can solve. It leaves out the problems that are infeasible at first sight.
func Problems(count int, sizes ...solvetest.Size) iter.Seq[*method.Problem] {
	if len(sizes) == 0 {
		sizes = []solvetest.Size{
			solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense,
			solvetest.Books, solvetest.Shifts, solvetest.Everything,
		}
	}
	return func(yield func(*method.Problem) bool) {
		for seed := range count {
			p := method.New(solvetest.Random(sizes[seed%len(sizes)], uint64(seed)))
			if !p.Infeasible && !yield(p) {
				return
			}
		}
	}
}

// Case returns the problem of one file in examples/cases, such as "mill/daily-1.json".
func Case(t testing.TB, name string) *method.Problem {
	t.Helper()
	return method.New(solvetest.Cases(t, name)[0].Batch)
}

// Plan returns the plan of a complete solution. It ends the test if that breaks a rule.
func Plan(t testing.TB, p *method.Problem, runs method.Solution) *trim.Plan {
	t.Helper()
	return check(t, p.Batch, p.Patterns(runs))
}

// CheckPartial ends the test if some runs break any rule but the least quantities of the orders.
func CheckPartial(t testing.TB, p *method.Problem, runs method.Solution) {
	t.Helper()
	lenient := *p.Batch
	lenient.Orders = slices.Clone(lenient.Orders)
	for k := range lenient.Orders {
		lenient.Orders[k].Min = 0
		lenient.Orders[k].Least = 0
		lenient.Orders[k].ShortfallCost = nil
	}
	check(t, &lenient, p.Patterns(runs))
}

func check(t testing.TB, b *trim.Batch, patterns []trim.Pattern) *trim.Plan {
	t.Helper()
	plan, err := trim.Price(b, patterns)
	if err == nil {
		err = trim.Check(b, plan)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", b.ID, err, b.Canonical())
	}
	return plan
}

// Repeats reports whether a solution has a run with the setting and the length of a tabu run.
// A tabu of no rolls stands for its setting at any length.
func Repeats(solution method.Solution, tabu method.Run) bool {
	return slices.ContainsFunc(solution, func(run method.Run) bool {
		return run.SameSetting(&tabu) && (tabu.Rolls == 0 || run.Rolls == tabu.Rolls)
	})
}
