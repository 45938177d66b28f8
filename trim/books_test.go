package trim_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

func book(stock, orders, more string) string {
	return fmt.Sprintf(`{"stock": [%s], "orders": [%s]%s}`, stock, orders, more)
}

func TestEachTradeHasItsLanesAndMaterial(t *testing.T) {
	const web = `, "web": {"grammage_gsm": 80}`
	// Material; raw length, weight and cost; a lane's rolls, metres and kilograms; the default max.
	for want, text := range map[string]string{
		"width 0 0 900 1 0 0 5": book(`{"width": 900}`, `{"width": 300, "min": 5}`, ""),
		"kg 0 1000 500 1 0 333.333 1034": book(`{"width": 900, "weight_kg": 1000, "cost_per_kg": 0.5}`,
			`{"width": 300, "min": 700, "measure": "kg"}`, ""),
		"m2 500.5 0 450.45 1 500.5 0 1201": book(`{"width": 900, "length_m": 500.5}`, `{"width": 300, "min": 700, "measure": "m"}`, ""),
		"kg 1000 72 72 3 900 21.6 7":       book(`{"width": 900, "length_m": 1000}`, `{"width": 300, "min": 5, "length_m": 300}`, web),
		"kg 333.33 23.999 23.999 1 333.33 7.999 108": book(`{"width": 900}`,
			`{"width": 300, "min": 100, "measure": "kg", "length_m": 333.33}`, web),
		"m2 100 0 22.86 0 0 0 5": book(`{"width": 9, "length_m": 100}`,
			`{"width": 3, "min": 5, "length_m": 101}`, `, "unit": "in"`),
		"kg 0 1000000000 1 1 0 999999999.999 0": book(`{"width": 1e9, "weight_kg": 1e9, "cost": 1}`,
			`{"width": 999999999.999999, "min": 0, "measure": "kg"}`, ""),
	} {
		b := decode(t, text)
		raw := b.RawRoll(b.Stock[0], b.Orders[0])
		lane := b.Lane(b.Stock[0], b.Orders[0])
		got := fmt.Sprintln(b.Material(), raw.LengthM, raw.WeightKg, raw.Cost, lane.Rolls, lane.Metres, lane.Kilograms, b.Orders[0].Max)
		if got != want+"\n" {
			t.Errorf("%s\n got %swant %s", text, got, want)
		}
		if diff := cmp.Diff(b, decode(t, string(b.Canonical()))); diff != "" {
			t.Error(diff)
		}
	}
}

func TestWholeRollsByWeightTakeTheirOwnLength(t *testing.T) {
	const web = `, "web": {"length_m": 1000, "grammage_gsm": 100}`
	for text, want := range map[string]int{
		book(`{"width": 900}`, `{"width": 100, "min_kg": 100}`, web):                  10,
		book(`{"width": 900}`, `{"width": 100, "min_kg": 100, "length_m": 500}`, web): 20,
		book(`{"width": 900, "length_m": 250}`, `{"width": 100, "min_kg": 100}`, web): 40,
	} {
		if got := decode(t, text).Orders[0].Min; got != want {
			t.Errorf("%s: got %d rolls, want %d", text, got, want)
		}
	}
}

func TestSpellingsOfAShiftGiveEqualBytes(t *testing.T) {
	const stock = `{"id": "S", "width": 100}, {"id": "T", "width": 90}`
	plain := book(stock, `{"id": "A", "width": 30, "min": 4, "stock": ["S", "T"]}`,
		`, "min_run": 2, "machines": [{}], "locked": [{"stock": "S", "rolls": 1, "pieces": [{"order": "A"}]}]`)
	wordy := book(stock, `{"id": "A", "width": 30, "min": 4, "stock": ["T", "S", "T"], "measure": "Rolls", "group": "", "least": 0}`,
		`, "min_run": 2, "min_pieces": 1, "run_multiple": 1, "alternatives": 0,
			"machines": [{"id": 1, "min_run": 2, "change_cost": 0, "roll_cost": 0}],
		"locked": [{"stock": "S", "machine": "1", "locked": true, "rolls": 1, "trim": 70, "knives": [30],
			"pieces": [{"order": "A", "width": 30, "count": 1}]}]`)
	want := decode(t, plain).Canonical()
	got := decode(t, wordy).Canonical()
	if !bytes.Equal(got, want) {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	if own := decode(t, strings.Replace(plain, "[{}]", `[{"min_run": 0}]`, 1)).Slitters()[0]; own.MinRun != 1 {
		t.Errorf("a machine that lifts the batch's min_run has %d", own.MinRun)
	}
}

func TestCompleteFillsInWhatDecodeDoes(t *testing.T) {
	const (
		stock = `{"width": 900, "edge_trim": 5, "weight_kg": 1000}`
		more  = `, "locked": [{"rolls": 1, "pieces": [{"order": "1"}]}]`
	)
	b, err := trim.DecodeMachine([]byte(`{"stock": [` + stock + `]` + more + `}`))
	if err != nil {
		t.Fatal(err)
	}
	b.Orders = []trim.Order{{Width: 300e6, Min: 700, Max: -1, Measure: trim.InKilograms}}
	if err := b.Complete(); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(decode(t, book(stock, `{"width": 300, "min": 700, "measure": "kg"}`, more)), b); diff != "" {
		t.Error(diff)
	}
}

func TestEachFaultOfAnOrderBookIsNamed(t *testing.T) {
	const (
		plain = `{"id": "S", "width": 100, "available": 3}`
		coil  = `{"id": "C", "width": 100, "weight_kg": 900}`
		one   = `{"id": "A", "width": 30, "min": 4}`
	)
	on := func(stock, fields string) string { return book(stock, `{"width": 30, "min": 4, `+fields+`}`, "") }
	top := func(fields string) string { return book(plain, one, ", "+fields) }
	locked := func(rolls int, pieces, more string) string {
		return top(fmt.Sprintf(`"locked": [{"rolls": %d, "pieces": [%s]}]%s`, rolls, pieces, more))
	}
	for _, c := range []struct{ batch, want string }{
		{on(coil, `"measure": "m"`), `orders[0].measure = "m": needs "length_m" on stock[0] ("C")`},
		{on(coil, `"length_m": 5`), `orders[0].length_m = 5: needs "length_m" on stock[0] ("C"), which is known only by weight`},
		{on(plain, `"measure": "kg"`), `needs "weight_kg" on stock[0] ("S")`},
		{on(plain, `"measure": "t"`), "must be rolls, m or kg"},
		{on(plain, `"length_m": 0`), "orders[0].length_m = 0: must be above 0"},
		{on(plain, `"length": 9`), `or "length_m", along it`},
		{on(plain, `"least": 1`), `needs "shortfall_cost"`},
		{on(plain, `"least": 5, "shortfall_cost": 0`), "must not be above min, 4"},
		{on(plain, `"max": -1`), "must not be negative"},
		{on(plain, `"stock": ["X"]`), `orders[0].stock: names stock "X"`},
		{on(plain, `"stock": []`), "leave it out for any"},
		{on(plain, `"machines": ["M"]`), `names machine "M"`},
		{on(`{"width": 100, "weight_kg": 0.001}`, `"measure": "kg"`), "gives less than 0.001 kg"},
		{on(`{"width": 100, "length_m": 1e9}`, `"length_m": 0.5, "max": 5`), "is over the limit of 1,000,000,000 rolls"},
		{on(`{"width": 100, "length_m": 2}`, `"measure": "m", "max": 20000002`), "10,000,001 lanes"},
		{book(plain, one+`, {"width": 20, "min": 1, "length_m": 9}`, ""),
			`orders[0].length_m: is required: stock[0] ("S") is made to length, and orders[1] has a length`},
		{book(plain+","+coil, one, `, "web": {"grammage_gsm": 80}`), "stock[0].length_m: is required, or weight_kg, as stock[1] has a size"},
		{book(coil+`, {"width": 90, "length_m": 5}`, one, ""), "stock[0].length_m: is required: stock[1] has no weight_kg"},
		{book(`{"width": 100, "cost_per_kg": 1}`, one, ""), `stock[0].cost_per_kg = 1: needs "weight_kg"`},
		{book(`{"width": 100, "weight_kg": 9, "cost": 1, "cost_per_kg": 1}`, one, ""), "give only one"},
		{book(`{"width": 1e9, "length_m": 1e9}`, one, `, "unit": "m", "web": {"grammage_gsm": 1e12}`), "as the web gives it is over the limit"},
		{book(`{"width": 100, "max_knives": 6}`, one, ""), "6 knives cut 5 pieces"},
		{book(coil, `{"width": 30, "min_kg": 5}`, `, "web": {"length_m": 9, "grammage_gsm": 80}`), `give "min" with "measure": "kg"`},
		{top(`"machines": [{"id": "M"}, {"id": "M"}]`), "is also the id of machines[0]"},
		{top(`"machines": [{"stock": "X"}]`), `machines[0].stock: names stock "X"`},
		{top(`"machines": [{"min_pieces": 3, "max_pieces": 2}]`), "must not be above max_pieces, 2"},
		{top(`"machines": [{"current_setting": [30, 0]}]`), "machines[0].current_setting[1] = 0: must be above 0"},
		{top(`"machines": [` + strings.Repeat("{},", trim.MaxMachines) + `{}]`), "over the limit of 50 machines"},
		{top(`"current_setting": []`), "leave it out"},
		{top(`"run_multiple": 0`), "must be at least 1"},
		{top(`"remnant": {"min_width": 5, "worth": 70}`), "0.7 is 70 %"},
		{top(`"alternatives": 11`), "over the limit of 10"},
		{book(plain, `{"width": 30, "min": 1, "due": "2026-06-01T06:00:00Z"}`, `, "machines": [{"id": "M"}]`), `needs "schedule" on machine "M"`},
		{locked(1, `{"order": "gone"}`, ""), `locked[0].pieces[0].order = "gone": is not among the batch's orders`},
		{locked(0, `{"order": "A"}`, ""), "locked[0].rolls = 0: must be above 0"},
		{locked(1, `{"order": "A"}`, `, "machines": [{}, {}]`), "locked[0].machine: is required"},
		{locked(1, `{"order": "A", "count": 4}`, ""), `locked[0]: uses 120 mm, but stock "S" allows at most 100`},
		{locked(2, `{"order": "A", "count": 3}`, ""), `locked: with these patterns alone, order "A" gets 6, but takes at most 4`},
		{locked(4, `{"order": "A"}`, ""), `stock "S" has 3 available`},
		{locked(2, `{"order": "A"}`, `, "machines": [{"max_rolls": 1}]`), `machine "1" takes at most 1 raw rolls`},
	} {
		_, err := trim.Decode([]byte(c.batch))
		wantPlain(t, err)
		if faulty, is := errors.AsType[*trim.BatchError](err); !is || len(faulty.Faults) != 1 || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200s\n got %v\nwant one fault with %q", c.batch, err, c.want)
		}
	}
}

func TestACountOfFaultsThatStopsSaysSo(t *testing.T) {
	_, err := trim.Decode([]byte(book(`{"width": 1}`, `{"width": 1, "min": 1}`, `, "locked": [`+strings.Repeat("{},", 15_000)+`{}]`)))
	if heading, _, _ := strings.Cut(err.Error(), "\n"); heading != "at least 20000 faults (the count stops there):" {
		t.Error(heading)
	}
}

// BenchmarkDecode reads the largest book, and the same orders on one coil.
func BenchmarkDecode(b *testing.B) {
	var stock, orders []string
	for i := range trim.MaxOrders {
		stock = append(stock, fmt.Sprintf(`{"width": 1500, "length_m": %d, "available": 1}`, 3000+i))
		orders = append(orders, fmt.Sprintf(`{"width": %d, "length_m": %d, "measure": "kg", "min": 900}`, 50+i/2, 100+i))
	}
	for _, coils := range []int{1, trim.MaxStockItems} {
		text := book(strings.Join(stock[:coils], ","), strings.Join(orders, ","), `, "web": {"grammage_gsm": 900}`)
		b.Run(fmt.Sprint(coils, "-coils"), func(b *testing.B) {
			for b.Loop() {
				decode(b, text)
			}
		})
	}
}

// Sizes are held in integers, so each mix of extremes must be refused, or else priced without a fault.
func TestExtremeNumbersAreRefusedOrPriced(t *testing.T) {
	extremes := []string{"-1", "0", "0.000001", "0.001", "1", "999999.999999", "1e9", "1e12", "1e30", "null"}
	number := regexp.MustCompile(`: \d[\d.]*`)
	random := rand.New(rand.NewPCG(1, 2))
	priced := 0
	for range 800 {
		text := number.ReplaceAllStringFunc(shift, func(given string) string {
			if random.IntN(20) > 0 {
				return given
			}
			return ": " + extremes[random.IntN(len(extremes))]
		})
		b, err := trim.Decode([]byte(text))
		if err != nil {
			continue
		}
		if again := decode(t, string(b.Canonical())); !bytes.Equal(again.Canonical(), b.Canonical()) {
			t.Fatalf("%s changes when it is read again", b.Canonical())
		}
		plan := price(t, b, b.Locked...)
		priced++
		if plan.TrimPercent < 0 || plan.TrimPercent > 100 || plan.StockCost.Sign() < 0 || plan.Production[0].Amount.Sign() <= 0 {
			t.Fatalf("%s gave %s", text, marshal(t, plan))
		}
	}
	if priced < 80 {
		t.Errorf("only %d batches were valid", priced)
	}
}
