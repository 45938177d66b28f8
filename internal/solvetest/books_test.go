package solvetest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/field"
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
		if o := newOracle(c.Batch); c.Proven && o.states(o.counters(0)) <= mostStates {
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

// A field that the generator never draws, or that the oracle ignores, would go untested.
func TestEachFieldMattersInSomeRandomBooks(t *testing.T) {
	const (
		batches = 250
		enough  = 3 // batches whose optimum a field changes
	)
	fields := slices.Concat(drawnRules(), field.Table{
		field.Group, field.OrderStock, field.OrderMachines, field.Least, field.ShortfallCost,
		field.CurrentSetting, field.Locked, field.Remnant,
	})
	matters := map[*field.Field]int{}
	planned := 0
	for seed := range uint64(batches) {
		b := Random(Everything, seed)
		optimum := Optimum(b)
		if optimum != nil {
			planned++
		}
		for _, f := range fields {
			if matters[f] == enough {
				continue
			}
			if without := Without(b, f); without != nil && fmt.Sprint(optimum) != fmt.Sprint(Optimum(without)) {
				matters[f]++
			}
		}
	}
	for _, f := range fields {
		if matters[f] < enough {
			t.Errorf("%s matters in only %d batches", f.Name, matters[f])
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
