package trim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

// shift uses each field of a real order book. A raw roll weighs 100 kg, so a
// lane weighs a kilogram for each centimetre, and B delivers nine tenths of that.
const shift = `{"id": "shift", "unit": "cm", "kerf": 1, "change_cost": 7, "trim_cost": 0.5, "alternatives": 1,
	"stock": [{"id": "S", "width": 100, "edge_trim": 2, "length_m": 1000, "weight_kg": 100, "cost_per_kg": 0.5}],
	"orders": [
		{"id": "A", "width": 40, "measure": "kg", "min": 150, "max": 300, "price": 1, "discount": 0.25, "due": "2026-06-01T06:15:00Z",
		 "group": "76", "customer": "North", "stock": ["S"], "machines": ["M", "N"], "shortfall_cost": 1, "least": 40},
		{"id": "B", "width": 20, "length_m": 300, "min": 10, "price": 6, "shortfall_cost": 2}],
	"machines": [
		{"id": "M", "stock": ["S"], "roll_cost": 3, "max_rolls": 3, "max_pieces": 3,
		"min_pieces": 2, "run_multiple": 2, "current_setting": [20, 40]},
		{"id": "N", "change_cost": 1, "schedule": {"start": "2026-06-01T06:05:00Z", "minutes_per_roll": 4}}],
	"current_setting": [40, 40], "min_pieces": 1, "run_multiple": 1,
	"locked": [{"stock": "S", "machine": "M", "rolls": 1, "remnant": 30, "pieces": [{"order": "A"}, {"order": "B"}]}],
	"remnant": {"min_width": 30, "worth": 0.7},
	"schedule": {"start": "2026-06-01T06:00:00Z", "minutes_per_roll": 10, "minutes_per_change": 2}}`

func on(machine string, pattern trim.Pattern) trim.Pattern {
	pattern.Machine = machine
	return pattern
}

func shiftPatterns(b *trim.Batch) []trim.Pattern {
	patterns := []trim.Pattern{b.Locked[0], on("M", cut("S", 2, "AA")), on("N", cut("S", 2, "AB"))}
	for i := range patterns {
		patterns[i].Knives = trim.Knives(b, patterns[i])
	}
	return patterns
}

func TestPriceOfAShift(t *testing.T) {
	b := decode(t, shift)
	plan := throughJSON(t, price(t, b, shiftPatterns(b)...))
	if err := trim.Check(b, plan); err != nil {
		t.Error(err)
	}
	// Revenue is 280 − 130×0.25 + 9×6. Trim is 10 + 2×20 + 2×40, and the ends of B lose 3×2 kg more.
	got := fmt.Sprint(plan.Revenue, plan.StockCost, plan.ChangeoverCost, plan.DisposalCost,
		plan.MachineCost, plan.ShortfallCost, plan.RemnantValue,
		plan.Profit, plan.Trim, plan.TrimKg, plan.TrimPercent, plan.Changes, plan.KnifeMoves)
	if want := "301.5 250 8 65 9 2 10.5 -22 130 136 27.2 2 4"; got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	if p := plan.Patterns[0]; fmt.Sprint(p.Knives, p.Locked, p.LengthM) != "[2 42 63 94] true 1000" {
		t.Errorf("got %+v", p)
	}
	// A has 120 kg at 06:13, from both machines. M's second roll ends at 06:22, after a change.
	var made []string
	for _, p := range plan.Production {
		made = append(made, fmt.Sprintln(p.Quantity, p.Amount, p.Surplus, p.Shortfall, p.Finish.Format("15:04"), p.LateMinutes))
	}
	if diff := cmp.Diff([]string{"7 280 130 0 06:22 7\n", "9 9 0 1 00:00 <nil>\n"}, made); diff != "" {
		t.Error(diff)
	}
	each, total, err := trim.Uses(b, plan.Patterns)
	if got := fmt.Sprint(each[0].Lost, each[0].Kept, total.Material, total.Lost, total.KeptKg, err); got != "12 30 500 136 30 <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestAnOrderIsFinishedByWhicheverMachineCompletesIt(t *testing.T) {
	b := decode(t, shift)
	// Lanes of A end on M at 06:10 and, two at a time, at 06:22 and 06:32; on N at 06:09 and 06:13.
	for least, want := range map[int]string{1: "06:09", 40: "06:09", 41: "06:10", 81: "06:13", 200: "06:22", 201: "06:32"} {
		b.Orders[0].Min = least
		if got := price(t, b, shiftPatterns(b)...).Production[0].Finish.Format("15:04"); got != want {
			t.Errorf("%d kg are made at %s, want %s", least, got, want)
		}
	}
}

// The finish is searched for. Listing the end of every raw roll must give the same.
func TestFinishIsWhenTheRollsCutSoFarAreEnough(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		b := decode(t, `{"stock": [{"id": "S", "width": 100}], "orders": [{"id": "A", "width": 10, "min": 1}], "machines": [{}, {}, {}]}`)
		var patterns []trim.Pattern
		var ends []time.Time // of each lane
		for m := range b.Machines {
			clock := time.Unix(int64(60*random.IntN(9)), 0)
			pace := random.IntN(4)
			b.Machines[m].Schedule = &trim.Schedule{Start: clock, MinutesPerRoll: trim.NewDecimal(int64(pace), 0)}
			for range random.IntN(4) {
				p := on(b.Machines[m].ID, cut("S", 1+random.IntN(4), "AAA"[random.IntN(3):]))
				for range p.Rolls {
					clock = clock.Add(time.Duration(pace) * time.Minute)
					ends = append(ends, slices.Repeat([]time.Time{clock}, len(p.Pieces))...)
				}
				patterns = append(patterns, p)
			}
		}
		slices.SortFunc(ends, time.Time.Compare)
		ends = append(ends, time.Time{}) // one lane more is never made
		b.Orders[0].Min = 1 + random.IntN(len(ends))
		got := price(t, b, patterns...).Production[0].Finish
		want := ends[b.Orders[0].Min-1]
		if !got.Equal(want) {
			t.Fatalf("%s with %v: got %v, want %v", b.Canonical(), patterns, got, want)
		}
	}
}

func TestCheckNamesEachBrokenRuleOfAShift(t *testing.T) {
	for want, change := range map[string]func(b *trim.Batch, p []trim.Pattern){
		`pattern 3 mixes the groups "76" and "152"`: func(b *trim.Batch, _ []trim.Pattern) { b.Orders[1].Group = "152" },
		`may not be cut from stock "S"`:             func(b *trim.Batch, _ []trim.Pattern) { b.Orders[1].Stock = trim.Only("T") },
		`may not be cut on machine "N"`:             func(b *trim.Batch, _ []trim.Pattern) { b.Orders[1].Machines = trim.Only("M") },
		"which does not take it":                    func(b *trim.Batch, _ []trim.Pattern) { b.Machines[1].Stock = trim.Only("T") },
		`machine "N" allows at most 1`:              func(b *trim.Batch, _ []trim.Pattern) { b.Machines[1].MaxPieces = 1 },
		`at least 3 are needed on machine "M"`:      func(b *trim.Batch, _ []trim.Pattern) { b.Machines[0].MinPieces = 3 },
		"takes at most 2 raw rolls":                 func(b *trim.Batch, _ []trim.Pattern) { b.Machines[0].MaxRolls = new(2) },
		"longer than stock":                         func(b *trim.Batch, _ []trim.Pattern) { b.Orders[1].LengthM = trim.NewDecimal(1001, 0) },
		"gets 9 of the 10 rolls":                    func(b *trim.Batch, _ []trim.Pattern) { b.Orders[1].Least = 10 },
		"gets 280 kg, but takes at most 279":        func(b *trim.Batch, _ []trim.Pattern) { b.Orders[0].Max = 279 },
		"no multiple of 2":                          func(_ *trim.Batch, p []trim.Pattern) { p[1].Rolls = 1 },
		"the narrowest allowed is 30":               func(_ *trim.Batch, p []trim.Pattern) { p[2].Remnant = 29e6 },
		"pattern 3 uses 97 cm":                      func(_ *trim.Batch, p []trim.Pattern) { p[2].Remnant = 35e6 },
		"the batch does not lock it":                func(_ *trim.Batch, p []trim.Pattern) { p[2].Locked = true },
		"is not the locked pattern":                 func(_ *trim.Batch, p []trim.Pattern) { p[0], p[1] = p[1], p[0] },
		"lacks 1 of the locked": func(_ *trim.Batch, p []trim.Pattern) {
			p[0].Machine = "N"
			p[1].Machine = "N"
		},
		"their lengths differ": func(b *trim.Batch, _ []trim.Pattern) {
			b.Stock[0] = trim.Stock{ID: "S", Width: 100e6, MaxUsed: 100e6}
			b.Orders[0] = trim.Order{ID: "A", Width: 40e6, Max: 9, LengthM: trim.NewDecimal(1, 0)}
		},
	} {
		b := decode(t, shift)
		patterns := shiftPatterns(b)
		change(b, patterns)
		err := trim.Check(b, price(t, b, patterns...))
		wantPlain(t, err)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckCoversAlternatives(t *testing.T) {
	b := decode(t, shift)
	patterns := shiftPatterns(b)
	oneChange := *price(t, b, patterns[0], patterns[2])
	noChange := *price(t, b, patterns[0])
	wrong := noChange
	wrong.ShortfallCost = nil
	for want, alternatives := range map[string][]trim.Plan{
		"<nil>":                {noChange},
		"the batch asks for 1": {oneChange, noChange},
		"must have fewer":      {*price(t, b, patterns...)},
		"alternative 1: shortfall_cost is given as absent": {wrong},
	} {
		plan := price(t, b, patterns...)
		plan.Alternatives = slices.Clone(alternatives)
		if err := trim.Check(b, throughJSON(t, plan)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	worse := price(t, b, patterns[0], on("N", cut("S", 1, "B")))
	worse.Alternatives = []trim.Plan{noChange}
	if err := trim.Check(b, worse); !strings.Contains(fmt.Sprint(err), "earns more than the plan") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPriceAndCheck(b *testing.B) {
	batch := decode(b, shift)
	patterns := shiftPatterns(batch)
	for b.Loop() {
		if err := trim.Check(batch, price(b, batch, patterns...)); err != nil {
			b.Fatal(err)
		}
	}
}
