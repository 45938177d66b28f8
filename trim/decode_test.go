package trim_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	utf16 "golang.org/x/text/encoding/unicode"

	"github.com/deckle/deckle/trim"
)

// everyField is a valid batch that uses each field of the paper's problem; shift has the others.
const everyField = `{
	"$schema": "batch.schema.json", "id": "all", "unit": "cm", "currency": "EUR", "date": "2026-06-01", "labels": {"mill": "north"},
	"stock": [{"id": "S", "width": 100, "edge_trim": 1, "min_used": 50, "max_used": 97, "max_pieces": 4, "cost": 80.5, "available": 9}],
	"orders": [
		{"id": "A", "width": 30, "min": 4, "max": 6, "price": 40, "discount": 5, "due": "2026-06-01T06:15:00+02:00"},
		{"id": "B", "width": 25, "min_kg": 101, "max_kg": 399}
	],
	"change_cost": 2, "trim_cost": 0.1, "kerf": 0.5,
	"max_widths_per_pattern": 2, "narrow": {"below": 26, "max_per_pattern": 2}, "min_run": 2, "max_settings": 3,
	"time_limit_seconds": 1.5, "gap_limit": 0.01, "method": "assignment",
	"manual": {"patterns": [{"stock": "S", "rolls": 2, "pieces": [{"order": "A", "width": 30, "count": 2}],
		"trim": 40, "knives": [1, 31, 61.5]}]},
	"web": {"length_m": 5000, "grammage_gsm": 80},
	"schedule": {"start": "2026-06-01T06:00:00+02:00", "minutes_per_roll": 10, "minutes_per_change": 2.5}
}`

func decode(t testing.TB, text string) *trim.Batch {
	t.Helper()
	batch, err := trim.Decode([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return batch
}

// batchWith returns a small batch with more fields at the top, in its stock and in its order.
func batchWith(top, stock, order string) string {
	return fmt.Sprintf(`{"stock": [{"width": 100%s}], "orders": [{"width": 30%s}]%s}`, stock, order, top)
}

func TestDefaults(t *testing.T) {
	want := &trim.Batch{
		Unit: "mm", Method: trim.Auto,
		Stock:  []trim.Stock{{ID: "1", Width: 100e6, EdgeTrim: 2e6, MaxUsed: 96e6, Cost: trim.NewDecimal(100, 0)}},
		Orders: []trim.Order{{ID: "1", Width: 30e6, Min: 3, Max: 3}},
	}
	if diff := cmp.Diff(want, decode(t, batchWith("", `, "edge_trim": 2`, `, "min": 3`))); diff != "" {
		t.Error(diff)
	}
}

func TestWeightsBecomeWholeRolls(t *testing.T) {
	batch := decode(t, everyField)
	each, known := batch.Kilograms(batch.Orders[1].Width.Decimal())
	if order := batch.Orders[1]; !known || each.String() != "100" || order.Min != 2 || order.Max != 3 {
		t.Errorf("101 to 399 kg in rolls of %s kg gave %d to %d", each, order.Min, order.Max)
	}
	if got := (&trim.Batch{Unit: "in"}).Millimetres(trim.NewDecimal(15375, 3)).String(); got != "390.525" {
		t.Errorf("15.375 in gave %s mm", got)
	}
}

func TestEqualContentGivesEqualBytes(t *testing.T) {
	plain := batchWith(`, "labels": {"a": "1", "b": "2"}`, "", `, "min": 3`)
	spellings := []string{
		"\uFEFF" + plain,
		`{"labels": {"b": 2, "a": "1"}, "unit": "MM", "min_run": 1, "kerf": 0, "web": null, "method": "auto",
		  "orders": [{"id": 1, "min": "3", "max": 3.0, "width": 30.0000001}], "stock": [{"width": 1e2, "cost": " 100.00 "}]}`,
	}
	for _, order := range []utf16.Endianness{utf16.LittleEndian, utf16.BigEndian} {
		for _, mark := range []utf16.BOMPolicy{utf16.UseBOM, utf16.IgnoreBOM} {
			wide, err := utf16.UTF16(order, mark).NewEncoder().String(plain)
			if err != nil {
				t.Fatal(err)
			}
			spellings = append(spellings, wide)
		}
	}
	want := decode(t, plain).Canonical()
	for _, spelling := range spellings {
		if got := decode(t, spelling).Canonical(); !bytes.Equal(got, want) {
			t.Errorf("%q\n got %s\nwant %s", spelling, got, want)
		}
	}
	none := decode(t, batchWith(`, "labels": {"a": "1", "b": "2"}`, `, "available": 0`, `, "min": 3`))
	if bytes.Equal(none.Canonical(), want) {
		t.Error("no rolls available and no limit gave the same bytes")
	}
}

func TestAllFaultsComeTogether(t *testing.T) {
	_, err := trim.Decode([]byte(`{"stock": [{"width": "wide", "max_peices": 9}], "kerf": -1,
		"orders": [{"width": 5, "min": 2, "max": 1}, {"id": "1", "min": 1.5}, 7]}`))
	want := &trim.BatchError{Faults: []trim.Fault{
		{Path: "stock[0].width", Value: `"wide"`, Cause: "must be a number"},
		{Path: "stock[0].max_peices", Value: "9", Cause: `unknown field; did you mean "max_pieces"?`},
		{Path: "orders[1].width", Cause: "is required"},
		{Path: "orders[1].min", Value: "1.5", Cause: "must be a whole number"},
		{Path: "orders[2]", Value: "7", Cause: "must be an object, in { }"},
		{Path: "orders[0].max", Value: "1", Cause: "must not be below min, 2"},
		{Path: "orders[1].id", Value: `"1"`, Cause: "is also the id of orders[0]"},
		{Path: "kerf", Value: "-1", Cause: "must not be negative"},
	}}
	got, _ := errors.AsType[*trim.BatchError](err)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEachFaultIsNamed(t *testing.T) {
	top := func(fields string) string { return batchWith(", "+fields, "", `, "min": 1`) }
	stock := func(fields string) string { return batchWith("", ", "+fields, `, "min": 1`) }
	order := func(fields string) string { return batchWith("", "", ", "+fields) }
	weighed := func(fields string) string {
		return batchWith(`, "web": {"length_m": 1000, "grammage_gsm": 100}`, "", ", "+fields)
	}
	many := func(item string, n int) string { return strings.Repeat(item+",", n-1) + item }
	for _, c := range []struct{ batch, want string }{
		{"", "the batch is empty"},
		{"[1]", "one JSON object"},
		{"{\n\"id\": 'x'}", "line 2, column 7: not valid JSON"},
		{top(`"id": "x"`) + "{}", "after top-level value"},
		{"\x89PNG\r\n\x1a\n\x00", "binary data"},
		{top("\"id\": \"M\xfcller\""), "not UTF-8"},
		{strings.Repeat("[", 1<<20), "nested too deeply"},
		{top(`"labels": {"a": ` + strings.Repeat("[", 5000) + strings.Repeat("]", 5000) + "}"), "must be text"},
		{strings.Repeat(" ", trim.MaxFileBytes+1), "the limit is 20 MiB"},
		{top(`"id": "a\u0000"`), `id = "a\x00": must not hold a NUL`},
		{top(`"kerf": 1, "kerf": 2`), "kerf = 2: is given twice"},
		{top(`"kerf": 1e999`), "kerf = 1e999: is out of range"},
		{top(`"kerf": 1e-999999999`), "is out of range"},
		{top(`"kerf": 1e99999999999999999999`), "is out of range"},
		{top(`"kerf": ` + strings.Repeat("9", 1<<20)), "is out of range"},
		{top(`"kerf": 1000000001`), "over the limit of 1,000,000,000"},
		{top(`"kerf": "1,250"`), "decimal point"},
		{top(`"kerf": "NaN"`), "must be a number"},
		{top(`"change_cost": 1e13`), "over the limit of 1,000,000,000,000"},
		{top(`"time_limit": 5`), `did you mean "time_limit_seconds"?`},
		{top(`"changeCost": 5`), `did you mean "change_cost"?`},
		{top(`"colour": 5`), "the fields here are id, unit"},
		{top(`"\u001b[2J": 5`), `\x1b[2J = 5: unknown field`},
		{top(`"time_limit_seconds": 0`), "must be above 0"},
		{top(`"gap_limit": 5`), "0.01 is 1 %"},
		{top(`"unit": "ft"`), "must be mm, cm, m or in"},
		{top(`"method": "fast"`), "must be auto or assignment"},
		{top(`"date": "2026-02-30"`), "must be a day"},
		{top(`"narrow": {"below": 5}`), "narrow.max_per_pattern: is required"},
		{top(`"manual": {}`), "either patterns or trim_percent"},
		{top(`"manual": {"trim_percent": 101}`), "manual.trim_percent = 101"},
		{top(`"schedule": {"start": "2026-06-01 06:00", "minutes_per_roll": 1}`), "RFC 3339"},
		{stock(`"max_pieces": 0`), "leave it out for no limit"},
		{stock(`"edge_trim": 50`), "leaves nothing"},
		{stock(`"edge_trim": 5, "max_used": 91`), "max_used = 91: must not be above the width less its edge trim, 90"},
		{stock(`"min_used": 101`), "must not be above max_used, 100"},
		{order(`"min": -1`), "orders[0].min = -1: must not be negative"},
		{order(`"min": 1, "qty": 1`), `did you mean "min"?`},
		{order(`"min": 1, "due": "2026-06-01T06:00:00Z"`), `needs "schedule"`},
		{order(`"min": 1, "max": 10000001`), "10 million pieces"},
		{order(`"min_kg": 5`), `needs "web"`},
		{weighed(`"min": 1, "min_kg": 5`), "give only one"},
		{weighed(`"min_kg": 4, "max_kg": 5`), "allows 1 whole rolls of 3 kg, but the minimum takes 2"},
		{weighed(`"min_kg": 1e300`), "over the limit"},
		{`{"stock": [], "orders": [{"width": 1, "min": 1}]}`, "stock: needs at least one"},
		{`{"stock": [{"width": 1}], "orders": [{"width": 1e-7, "min": 1}]}`, "orders[0].width = 0: must be above 0"},
		{`{"stock": [{"width": 1}], "orders": [` + many("{}", trim.MaxOrders+1) + `]}`, "over the limit of 2,000 orders"},
		{`{"orders": [{"width": 1, "min": 1}], "stock": [` + many("{}", trim.MaxStockItems+1) + `]}`, "over the limit of 1,000 stocks"},
	} {
		_, err := trim.Decode([]byte(c.batch))
		wantPlain(t, err)
		if faulty, is := errors.AsType[*trim.BatchError](err); !is || len(faulty.Faults) != 1 || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.120q\n got %v\nwant one fault with %q", c.batch, err, c.want)
		}
	}
}

func TestWhatOnlyASolverOrAComparisonCanJudgeIsKept(t *testing.T) {
	batch := decode(t, `{"stock": [{"width": 10}], "orders": [{"id": "A", "width": 30, "min": 1}],
		"manual": {"patterns": [{"rolls": 2, "pieces": [{"order": "A"}, {"order": "gone", "count": 3}]}]}}`)
	want := []trim.Pattern{{Stock: "1", Rolls: 2, Pieces: []trim.Piece{{Order: "A", Width: 30e6, Count: 1}, {Order: "gone", Count: 3}}}}
	if diff := cmp.Diff(want, batch.Manual.Patterns); diff != "" {
		t.Error(diff)
	}
}

func TestValidateJudgesABatchBuiltInCode(t *testing.T) {
	batch := decode(t, everyField)
	batch.GapLimit = math.NaN()
	batch.Orders[0].ID = ""
	batch.Stock[0].Width = math.MaxInt64
	faulty, _ := errors.AsType[*trim.BatchError](batch.Validate())
	if faulty == nil || len(faulty.Faults) != 3 {
		t.Errorf("want three faults, got %v", faulty)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(everyField))
	f.Add([]byte(shift))
	f.Add([]byte(batchWith(`, "manual": {"trim_percent": "4.5"}`, "", `, "min": 1e2`)))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		batch, err := trim.Decode(data)
		if err != nil {
			faulty, is := errors.AsType[*trim.BatchError](err)
			if !is || len(faulty.Faults) == 0 || strings.ContainsFunc(err.Error(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
				t.Fatalf("not a printable BatchError: %q", err)
			}
			return
		}
		if diff := cmp.Diff(string(batch.Canonical()), string(decode(t, string(batch.Canonical())).Canonical())); diff != "" {
			t.Fatal(diff)
		}
		patterns := batch.Locked
		if batch.Manual != nil {
			patterns = batch.Manual.Patterns
		}
		if plan, err := trim.Price(batch, patterns); err == nil {
			before := trim.Check(batch, plan)
			after := trim.Check(batch, throughJSON(t, plan))
			if fmt.Sprint(before) != fmt.Sprint(after) {
				t.Fatalf("checked as %v, but after JSON as %v", before, after)
			}
		}
	})
}
