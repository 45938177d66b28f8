package solvetest

import (
	"fmt"
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestOracleAgreesWithKnownValues(t *testing.T) {
	for _, file := range []string{
		"paper/example-1.json", "field/dear-wide-stock.json", "field/exact-fit-in-decimals.json",
		"field/one-setting-serves.json", "field/same-width-two-orders.json",
	} {
		c := Cases(t, file)[0]
		if got := Optimum(c.Batch); got == nil || !got.Equal(*c.Best) {
			t.Errorf("%s: got %v, want %v", file, got, c.Best)
		}
	}
}

func TestOracleHeedsEachRule(t *testing.T) {
	// Without a rule, the best is 6+4, 6+4 and 4+4.
	const batch = `{"stock": [{"width": 10}], "orders": [{"width": 6, "min": 2}, {"width": 4, "min": 4}]`
	for rule, want := range map[string]string{
		``:                              "-30",
		`, "change_cost": 7`:            "-37",
		`, "trim_cost": 0.5`:            "-31",
		`, "kerf": 0.000001`:            "-40",
		`, "max_widths_per_pattern": 1`: "-40",
		`, "min_run": 2`:                "-40",
		`, "min_run": 3`:                "none",
		`, "max_settings": 1`:           "none",
		`, "narrow": {"below": 6, "max_per_pattern": 1}`: "-40",
		`, "narrow": {"below": 4, "max_per_pattern": 1}`: "-30",
	} {
		got := "none"
		if optimum := Optimum(Batch(t, batch+rule+"}")); optimum != nil {
			got = optimum.String()
		}
		if got != want {
			t.Errorf("with %q: got %s, want %s", rule, got, want)
		}
	}
}

func TestRandomBatchesAreValid(t *testing.T) {
	for _, size := range []Size{Small, Long, Mixed, Dense, Books, Shifts, Everything} {
		for seed := range uint64(300) {
			if b := Random(size, seed); b.Validate() != nil {
				t.Fatalf("%s: %v", b.ID, b.Validate())
			}
		}
	}
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	b := Shrink(Random(Long, 1), func(b *trim.Batch) bool { return len(b.Orders) >= 2 })
	if len(b.Orders) != 2 || len(b.Stock) != 1 || b.Orders[0].Max != 0 {
		t.Errorf("got %s", b.Canonical())
	}
}

// A generator that drifted to dull batches would leave the properties passing and empty.
func TestRandomBatchesReachTheCornerCases(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(300) {
		b := Random(Small, seed)
		optimum := Optimum(b)
		matters := func(drop func(*trim.Batch)) bool {
			without := *b
			drop(&without)
			return fmt.Sprint(optimum) != fmt.Sprint(Optimum(&without))
		}
		for corner, reached := range map[string]bool{
			"no plan":        optimum == nil,
			"a loss":         optimum != nil && optimum.Sign() < 0,
			"a profit":       optimum != nil && optimum.Sign() > 0,
			"the empty plan": optimum != nil && optimum.IsZero(),
			"equal widths":   len(b.Orders) > 1 && b.Orders[0].Width == b.Orders[1].Width,
			"kerf":           matters(func(b *trim.Batch) { b.Kerf = 0 }),
			"change_cost":    matters(func(b *trim.Batch) { b.ChangeCost = trim.Decimal{} }),
			"trim_cost":      matters(func(b *trim.Batch) { b.TrimCost = trim.Decimal{} }),
			"max_widths":     matters(func(b *trim.Batch) { b.MaxWidthsPerPattern = 0 }),
			"narrow":         matters(func(b *trim.Batch) { b.Narrow = nil }),
			"min_run":        matters(func(b *trim.Batch) { b.MinRun = 0 }),
			"max_settings":   matters(func(b *trim.Batch) { b.MaxSettings = 0 }),
		} {
			batches := seen[corner]
			if reached {
				batches++
			}
			seen[corner] = batches
		}
	}
	for corner, batches := range seen {
		if batches < 3 {
			t.Errorf("only %d batches show %s", batches, corner)
		}
	}
}
