package explain_test

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// jsonName matches a name with an underscore, a position in a path, and the names of one word that remedies have.
var jsonName = regexp.MustCompile(`[a-z]_[a-z]|[a-z]\[\d+\]|\((min|max|least|available) `)

func bruteForce(_ context.Context, b *trim.Batch) (*trim.Plan, error) {
	if best := solvetest.Best(b); best != nil {
		return trim.Price(b, best.Patterns)
	}
	return &trim.Plan{Status: trim.Infeasible}, nil
}

func TestReasonsOfOrderBooks(t *testing.T) {
	const (
		roll    = `"stock": [{"id": "S", "width": 100}], `
		full    = `"stock": [{"id": "S", "width": 100, "min_used": 90}], `
		two     = `"stock": [{"id": "S", "width": 100, "available": 1}, {"id": "T", "width": 50}], `
		coil    = `"stock": [{"id": "C", "width": 100, "weight_kg": 1000, "available": 1}], `
		threeAs = `"orders": [{"id": "A", "width": 60, "min": 3}]`
	)
	for _, c := range []struct{ batch, cause, change string }{
		{
			coil + `"orders": [{"id": "A", "width": 30, "measure": "kg", "min": 400, "max": 550}]`,
			"Order A (30 mm) cannot get from 400 to 550 kg in whole lanes: a lane gives 300 kg.", "50 more kg of A (max 600 instead of 550)",
		}, {
			coil + `"orders": [{"id": "A", "width": 30, "measure": "kg", "min": 1100}]`,
			"The stock runs short by at least 100 kg: the orders add up to 1100 kg, and the rolls available weigh 1000.",
			"delivering A short by 200 kg (a shortfall_cost, with least 900)",
		}, {
			coil + `"orders": [{"id": "A", "width": 30, "measure": "kg", "min": 1100, "shortfall_cost": 1, "least": 950}]`,
			"Stock C runs short by 1 roll: it has 1 available.", "50 fewer kg of A (least 900 instead of 950)",
		}, {
			`"stock": [{"width": 100, "length_m": 500}], "orders": [{"id": "A", "width": 30, "length_m": 600, "min": 1}, {"width": 30, "min": 1}]`,
			"Order A (30 mm × 600 m) is longer than every raw roll that is wide enough.", "leaving out A",
		}, {
			full + `"orders": [{"id": "A", "width": 60, "length_m": 500, "min": 1},
			{"id": "B", "width": 35, "length_m": 700, "measure": "m", "min": 700, "max": 700}]`,
			"The lengths block: the stock is made to length, so only orders of one length share a set.",
			"using 55 mm less of stock S (min_used 35 instead of 90)",
		}, {
			full + `"orders": [{"id": "A", "width": 60, "group": "76", "min": 1}, {"id": "B", "width": 35, "group": "152", "min": 1}]`,
			"The groups block: a pattern holds only one, and the orders cannot be cut with A in group 76.", "letting A go with any group (no group)",
		}, {
			two + `"orders": [{"id": "A", "width": 60, "min": 1, "stock": ["T"]}]`,
			"Order A (60 mm) fits none of the stocks that it may be cut from.", "cutting A from any stock (no stock list)",
		}, {
			two + `"machines": [{"id": "M", "stock": ["T"]}, {"id": "N"}], "orders": [{"id": "A", "width": 60, "min": 1, "machines": ["M"]}]`,
			"Order A (60 mm) has no machine: none that may cut it takes a stock that it can be cut from.",
			"letting machine M take any stock (no stock list)",
		}, {
			roll + `"machines": [{"id": "M", "max_rolls": 2}, {"id": "N"}], "orders": [{"id": "A", "width": 60, "min": 3, "machines": ["M"]}]`,
			"An order's list of machines blocks: the orders cannot be cut with A only on machine M.",
			"one more raw roll on machine M (max_rolls 3 instead of 2)",
		}, {
			roll + `"min_pieces": 2, ` + threeAs,
			"The rule min_pieces blocks: the orders cannot be cut with at least 2 pieces in a pattern.",
			"one fewer piece in a pattern (min_pieces 1 instead of 2)",
		}, {
			roll + `"run_multiple": 2, ` + threeAs,
			"The rule run_multiple blocks: the orders cannot be cut in multiples of 2 rolls.", "one more roll of A (max 4 instead of 3)",
		}, {
			roll + `"min_run": 5, "machines": [{"id": "M"}, {"id": "N", "min_run": 4}], ` + threeAs,
			"The rule min_run blocks: the orders cannot be cut in runs of at least 4 rolls on machine N.",
			"one fewer roll in the shortest run on machine N (min_run 3 instead of 4)",
		}, {
			full + `"orders": [{"id": "A", "width": 45, "min": 2}], "locked": [{"rolls": 1, "pieces": [{"order": "A"}]}]`,
			"The locked patterns block: what is left of the orders cannot be cut after locked[0].",
			"unlocking a pattern that is not yet cut (locked[0], 1 roll of stock S)",
		},
	} {
		b := solvetest.Batch(t, "{"+c.batch+"}")
		before := string(b.Canonical())
		got := explain.Explain(ample(t), b, bruteForce)
		hasCause := slices.ContainsFunc(got.Causes, func(cause message.Message) bool { return cause.String() == c.cause })
		if !hasCause || !strings.Contains(got.String(), ": "+c.change+".") || string(b.Canonical()) != before {
			t.Errorf("%s\n got %s\nwant %s\n and %s", c.batch, got, c.cause, c.change)
		}
		for _, remedy := range got.Remedies {
			if remedy.Batch.Validate() != nil || solvetest.Optimum(remedy.Batch) == nil {
				t.Errorf("%s has no plan after %s", c.batch, remedy.Change)
			}
		}
	}
}

func TestEachOrderBookWithoutAPlanGetsACauseAndRemediesThatWork(t *testing.T) {
	var changes strings.Builder
	for _, b := range slices.Concat(infeasible(solvetest.Books, 40), infeasible(solvetest.Shifts, 40), infeasible(solvetest.Everything, 40)) {
		decided := true
		got := explain.Explain(ample(t), b, func(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
			plan, err := briefly(ctx, b)
			decided = decided && err == nil && plan.Status != trim.Unknown
			return plan, err
		})
		if decided && (len(got.Remedies) == 0 && canDeliver(b) || strings.HasPrefix(got.Causes[0].String(), "No plan meets")) {
			t.Errorf("%s lacks a cause or a change:\n%s", b.Canonical(), got)
		}
		var told trim.Plan
		explain.Tell(&told, got.Message())
		if plain := cmp.Or(told.PlainReason, told.Reason); told.Reason != got.String() || jsonName.MatchString(plain) {
			t.Errorf("the reason is:\n%s\nand a planner is told:\n%s", told.Reason, plain)
		}
		for _, remedy := range got.Remedies {
			changes.WriteString(remedy.Change.String())
			if err := remedy.Batch.Validate(); err != nil || solvetest.Optimum(remedy.Batch) == nil {
				t.Errorf("%s has no plan after %s: %v", b.Canonical(), remedy.Change, err)
			}
		}
	}
	for _, words := range []string{
		"kg of", "shortfall_cost", "(least",
		"min_pieces", "run_multiple", "max_rolls", "no stock list", "unlocking",
	} {
		if !strings.Contains(changes.String(), words) {
			t.Errorf("no remedy has the words %q", words)
		}
	}
}

func TestNoRemedyUnlocksWhatIsCut(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 100, "min_used": 90}], "orders": [{"id": "A", "width": 45, "min": 2}],
		"locked": [{"rolls": 1, "cut": true, "pieces": [{"order": "A"}]}]}`)
	remedies := explain.Explain(ample(t), b, firstPlan).Remedies
	if len(remedies) == 0 {
		t.Error("there is no remedy")
	}
	for _, remedy := range remedies {
		if locked := remedy.Batch.Locked; len(locked) != 1 || !locked[0].Cut {
			t.Errorf("%s leaves %+v locked", remedy.Change, locked)
		}
	}
}

func TestShortDeliveryStillCutsWhatItCan(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 100, "available": 2}],
		"orders": [`+strings.Repeat(`{"width": 60, "min": 1},`, 6)+`{"width": 70, "min": 1}]}`)
	remedies := explain.Explain(ample(t), b, firstPlan).Remedies
	short := remedies[len(remedies)-1]
	plan, err := bruteForce(t.Context(), short.Batch)
	if err != nil || short.Change.String() != "delivering short (a shortfall_cost on every order, and no least)" || plan.Rolls != 2 {
		t.Errorf("%s gave %+v, %v", short.Change, plan, err)
	}
}
