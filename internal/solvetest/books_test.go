package solvetest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

// The oracle and package trim each work out lanes, costs and rules for themselves.
func TestTheOraclesPlansPassTheCheckAtItsFigures(t *testing.T) {
	for _, size := range []Size{Small, Books, Shifts, Everything} {
		for seed := range uint64(150) {
			b := Random(size, seed)
			best := Best(b)
			if best == nil {
				continue
			}
			plan, err := trim.Price(b, best.Patterns)
			if err == nil {
				err = trim.Check(b, plan)
			}
			if err != nil || !plan.Profit.Equal(best.Profit) || math.Abs(plan.TrimPercent-best.TrimPercent) > 1e-9 {
				t.Fatalf("%s: the oracle has %+v, and trim %+v, %v", b.Canonical(), best, plan, err)
			}
		}
	}
}

// CP-SAT proved these values. The other books have too many states for the oracle.
func TestOracleAgreesWithTheBooks(t *testing.T) {
	const mostStates = 300_000
	tried := 0
	for _, c := range Cases(t, "books") {
		if o := newOracle(c.Batch); o.states(o.counters(0)) <= mostStates {
			tried++
			if got := Optimum(c.Batch); got == nil || math.Abs(got.Sub(*c.Best).Float64()) > 1e-6 {
				t.Errorf("%s: got %v, want %v", c.Name, got, c.Best)
			}
		}
	}
	if tried < 10 {
		t.Errorf("only %d books were tried", tried)
	}
}

func TestBestTakesTheLeastShareOfTrim(t *testing.T) {
	// Stock is free, so all plans tie. 9 of 10 loses less width, but 98 of 100 a smaller share.
	best := Best(Batch(t, `{"stock": [{"width": 10, "cost": 0}, {"width": 100, "cost": 0}],
		"orders": [{"width": 9, "min": 1}, {"width": 89, "min": 0, "max": 1}]}`))
	if math.Abs(best.TrimPercent-2) > 1e-9 {
		t.Errorf("got %+v", best)
	}
}

func TestRandomBatchesSurviveTheirCanonicalForm(t *testing.T) {
	for seed := range uint64(300) {
		b := Random(Everything, seed)
		again := Batch(t, string(b.Canonical()))
		if b.MinRun == 1 {
			again.MinRun = 1
		}
		if diff := cmp.Diff(b, again); diff != "" {
			t.Fatalf("%s: %s", b.ID, diff)
		}
	}
}

func TestEachFieldMattersInSomeRandomBooks(t *testing.T) {
	everyOrder := func(drop func(*trim.Order)) edit {
		return func(c *trim.Batch) {
			for i := range c.Orders {
				drop(&c.Orders[i])
			}
		}
	}
	drops := map[string]edit{
		"group":    everyOrder(func(o *trim.Order) { o.Group = "" }),
		"stock":    everyOrder(func(o *trim.Order) { reset(&o.Stock) }),
		"machines": everyOrder(func(o *trim.Order) { reset(&o.Machines) }),
		"least":    everyOrder(func(o *trim.Order) { o.Least = 0 }),
		"shortfall_cost": everyOrder(func(o *trim.Order) {
			o.ShortfallCost = nil
			o.Least = 0
		}),
		"min_pieces":      func(c *trim.Batch) { c.MinPieces = 0 },
		"run_multiple":    func(c *trim.Batch) { c.RunMultiple = 0 },
		"current_setting": func(c *trim.Batch) { c.CurrentSetting = nil },
		"locked":          func(c *trim.Batch) { c.Locked = nil },
		"remnant":         func(c *trim.Batch) { c.Remnant = nil },
	}
	seen := map[string]int{}
	planned := 0
	const batches = 250
	for seed := range uint64(batches) {
		b := Random(Everything, seed)
		optimum := Optimum(b)
		if optimum != nil {
			planned++
		}
		for field, drop := range drops {
			without := *b
			without.Orders = slices.Clone(b.Orders)
			drop(&without)
			if seen[field] < 3 && without.Validate() == nil && fmt.Sprint(optimum) != fmt.Sprint(Optimum(&without)) {
				seen[field]++
			}
		}
	}
	for field := range drops {
		if seen[field] < 3 {
			t.Errorf("%s matters in only %d batches", field, seen[field])
		}
	}
	if planned < batches/2 {
		t.Errorf("only %d of %d batches have a plan", planned, batches)
	}
}

func TestShrinkDropsTheFieldsOfOrderBooks(t *testing.T) {
	for seed := range uint64(5) {
		b := Shrink(Random(Everything, seed), func(*trim.Batch) bool { return true })
		if len(b.Orders) != 1 || len(b.Stock) != 1 || len(b.Machines)+len(b.Locked)+len(b.CurrentSetting) > 0 || b.Remnant != nil {
			t.Errorf("got %s", b.Canonical())
		}
	}
}
