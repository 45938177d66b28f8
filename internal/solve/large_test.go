package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/assignment"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// No oracle can solve these batches. So each is solved in several ways, and every
// plan is held against the checker and against the claims of every other solve.
func TestLargeRandomBatchesKeepEachOthersBounds(t *testing.T) {
	solvetest.LoadHiGHS(t)
	statuses := map[trim.Status]int{}
	for i := range uint64(*seeds) {
		seed := *firstSeed + i
		check := func(b *trim.Batch) error { return crossCheck(t.Context(), attemptsAt(b, seed)) }
		b := solvetest.RandomLarge(seed)
		attempts := attemptsAt(b, seed)
		if err := crossCheck(t.Context(), attempts); err != nil {
			t.Errorf("%s: %v", b.ID, err)
			t.Fatal(shrunk(b, err, check))
		}
		statuses[attempts[0].result.Status]++
	}
	t.Log(statuses)
	if planned := statuses[trim.Optimal] + statuses[trim.Feasible]; planned < *seeds/2 {
		t.Errorf("only %d of %d batches got a plan, so little was compared", planned, *seeds)
	}
}

// attempt is one solve of a batch, or of a variant of it.
type attempt struct {
	name    string
	batch   *trim.Batch
	options solve.Options
	result  *trim.Plan
}

// treeOnly leaves the plans to the tree. The heuristics usually find the best one first, and hide its faults.
func treeOnly(options solve.Options) solve.Options {
	options.Params.LNS.Use = lns.Heuristics{}
	options.Params.Trees.ByRolls.Base = options.Params.Trees.MaxShare
	options.Params.Trees.ByRunsNear.Base = options.Params.Trees.MaxShare
	return options
}

// attemptsAt returns the ways to solve a batch.
func attemptsAt(b *trim.Batch, seed uint64) []*attempt {
	random := rand.New(rand.NewPCG(seed, 0))
	reseeded := limitedByWork(*work)
	reseeded.Params.Seed = 1 + seed
	reordered := shuffled(b, random)
	reordered.Alternatives = random.IntN(4) / 3
	attempts := []*attempt{
		{name: "the usual solve", batch: b, options: limitedByWork(*work)},
		{name: "another seed and order of rows", batch: reordered, options: reseeded},
		{name: "the tree alone", batch: b, options: treeOnly(limitedByWork(*work))},
	}
	if variant, f := withoutOneField(b, random); variant != nil {
		attempts = append(attempts, &attempt{name: "the solve without " + f.Name, batch: variant, options: limitedByWork(*work)})
	}
	if assignment.Refuse(b) == nil {
		// HiGHS counts no work. Its claims must hold wherever the clock stops it.
		byMILP := solvetest.Copy(b)
		byMILP.Method = trim.Assignment
		options := solve.Options{Unexplained: true, TimeLimit: 3 * time.Duration(*work) * time.Millisecond}
		attempts = append(attempts, &attempt{name: "the assignment method", batch: byMILP, options: options})
	}
	return attempts
}

// shuffled returns the batch with its orders and its stock in another order.
func shuffled(b *trim.Batch, random *rand.Rand) *trim.Batch {
	c := solvetest.Copy(b)
	random.Shuffle(len(c.Orders), func(i, j int) { c.Orders[i], c.Orders[j] = c.Orders[j], c.Orders[i] })
	random.Shuffle(len(c.Stock), func(i, j int) { c.Stock[i], c.Stock[j] = c.Stock[j], c.Stock[i] })
	return c
}

// withoutOneField returns the batch less a random one of its fields, or nil. That is
// mostly a looser batch, and often one with another formulation.
func withoutOneField(b *trim.Batch, random *rand.Rand) (*trim.Batch, *field.Field) {
	fields := solvetest.OptionalFields()
	for _, k := range random.Perm(len(fields)) {
		if variant := solvetest.Without(b, fields[k]); variant != nil {
			return variant, fields[k]
		}
	}
	return nil, nil
}

// crossCheck makes the attempts, and holds each one's plans against all their claims.
func crossCheck(ctx context.Context, attempts []*attempt) error {
	for _, a := range attempts {
		if err := a.solve(ctx); err != nil {
			return fmt.Errorf("%s: %w", a.name, err)
		}
	}
	for _, finder := range attempts {
		if !finder.result.Status.HasPlan() {
			continue
		}
		for _, plan := range slices.Concat([]trim.Plan{*finder.result}, finder.result.Alternatives) {
			for _, claimant := range attempts {
				if err := claimant.allows(plan.Patterns); err != nil {
					return fmt.Errorf("%s %w that %s found", claimant.name, err, finder.name)
				}
			}
		}
	}
	return nil
}

func (a *attempt) solve(ctx context.Context) error {
	result, err := solveStrictly(ctx, a.batch, a.options, nil)
	if _, refused := errors.AsType[*trim.BatchError](err); refused && a.batch.Method == trim.Assignment {
		a.result = &trim.Plan{Status: trim.Unknown} // it is too large for that method
		return nil
	}
	a.result = result
	return err
}

// allows says whether some patterns refute the attempt's claims. Only those that are a plan of its own batch can.
func (a *attempt) allows(patterns []trim.Pattern) error {
	plan, err := trim.Price(a.batch, patterns)
	valid := err == nil && trim.Check(a.batch, plan) == nil
	switch {
	case !valid:
	case a.result.Status == trim.Infeasible:
		return fmt.Errorf("says infeasible, despite the plan of profit %s", plan.Profit)
	case a.result.Bound != nil && plan.Profit.Sub(*a.result.Bound).Float64() > method.Precision:
		return fmt.Errorf("has the bound %s, below the profit %s", a.result.Bound, plan.Profit)
	}
	return nil
}

// The tree ties two lanes of different lengths on a jumbo. They must stay off the stock that is made to length.
func TestTiedLanesOfTwoLengthsStayOffAStockMadeToLength(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Cases(t, "stubborn/lengths-tied.json")[0].Batch
	plan, err := solveStrictly(t.Context(), b, treeOnly(limitedByWork(300)), nil)
	if err != nil || !plan.Status.HasPlan() {
		t.Errorf("%+v, %v", plan, err)
	}
}
