package manual

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

func decoded(t *testing.T, document string) *trim.Batch {
	t.Helper()
	b, err := trim.Decode([]byte(document))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// row is a pattern as a file gives it, where a number may be a width or an id.
func row(stock string, rolls int, pieces string) trim.Pattern {
	p := trim.Pattern{Stock: stock, Rolls: rolls}
	for token := range strings.FieldsSeq(pieces) {
		width, _ := parseWidth(token)
		p.Pieces = append(p.Pieces, trim.Piece{Order: token, Width: width, Count: 1})
	}
	return p
}

func outcome(f *Figure) string {
	text := "no trim"
	if f.TrimPercent != nil {
		text = fmt.Sprintf("trim %.4g", *f.TrimPercent)
	}
	if f.Comparable() {
		return fmt.Sprintf("%s, profit %s", text, f.Plan.Profit)
	}
	return text + ": " + f.Fault
}

func TestRecordsAreMatchedAndPriced(t *testing.T) {
	b := decoded(t, `{"unit": "cm", "change_cost": 7,
		"stock": [{"id": "wide", "width": 120, "cost": 70}, {"id": "dear", "width": 100, "cost": 60},
			{"id": "cheap", "width": 100, "cost": 50, "available": 2}],
		"orders": [{"id": "1", "width": 30, "min": 3, "max": 9, "price": 40, "discount": 20},
			{"id": "B", "width": 30, "min": 1, "max": 2, "price": 35}, {"id": "3", "width": 45, "min": 0, "max": 9, "price": 10}]}`)
	for _, c := range []struct {
		name, unit string
		patterns   []trim.Pattern
		want       string
	}{
		{"firm quantities, then the best surplus", "", []trim.Pattern{row("cheap", 2, "30 30 30")}, "trim 10, profit 110"},
		{"the cheapest stock of a width", "", []trim.Pattern{row("100", 2, "30 30")}, "trim 40, profit 55"},
		{"dearer stock once that runs out", "", []trim.Pattern{row("100", 2, "30 30"), row("100", 1, "45 45")}, "trim 30, profit 8"},
		{"the narrowest stock that fits", "", []trim.Pattern{row("", 1, "30 30 30 30")}, "trim 0, profit 85"},
		{"another unit", "mm", []trim.Pattern{row("1000", 2, "300 300")}, "trim 40, profit 55"},
		{"numbered orders", "", []trim.Pattern{row("wide", 1, "1 1 1 B")}, "trim 0, profit 85"},
		{"names beside widths", "", []trim.Pattern{row("wide", 1, "30 B 30 30")}, "trim 0, profit 85"},
		{"an order missed", "", []trim.Pattern{row("cheap", 1, "30 30 30")}, `trim 10: order "B" gets 0 of the 1 rolls it needs`},
		{"too many", "", []trim.Pattern{row("wide", 3, "30 30 30 30")}, `trim 0: order "1" gets 10, but takes at most 9`},
		{"a width not ordered", "", []trim.Pattern{row("cheap", 2, "30 30 35")}, "trim 5: pattern 1 cuts 35 cm, which no order asks for"},
		{"a stock not listed", "", []trim.Pattern{row("80", 2, "30 30")},
			"trim 25: pattern 1 is cut from stock 80, which the batch does not have"},
		{"an unknown name", "", []trim.Pattern{row("cheap", 2, "30 X")}, `no trim: pattern 1 names order "X", which the batch does not have`},
		{"overfull", "", []trim.Pattern{row("cheap", 1, "30 30 30 30")}, `no trim: pattern 1 uses 120 cm, but stock "cheap" allows at most 100`},
		{"absurd counts", "", slices.Repeat([]trim.Pattern{{Rolls: 1e9, Pieces: []trim.Piece{{Width: 45e6, Count: 1e9}}}}, 20),
			"no trim: it cuts more pieces than any batch may order"},
		{"no rolls", "", []trim.Pattern{row("cheap", 0, "30")}, "no trim: pattern 1 cuts 0 rolls; it must cut at least 1"},
	} {
		if got := outcome(Record{Unit: c.unit, Manual: trim.Manual{Patterns: c.patterns}}.Figure(b)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestAFaultNamesThePatternAsWritten(t *testing.T) {
	b := decoded(t, `{"stock": [{"width": 100, "min_used": 50}],
		"orders": [{"id": "A", "width": 30, "min": 3}, {"id": "B", "width": 30, "min": 4}]}`)
	record := Record{Manual: trim.Manual{Patterns: []trim.Pattern{row("", 3, "30 30"), row("", 1, "30")}}}
	if fault := record.Figure(b).Fault; !strings.HasPrefix(fault, "pattern 2 uses 30") {
		t.Errorf("fault: %s", fault)
	}
}

// A valid plan that is written down as bare widths must stay valid, and must not earn less.
func TestWidthsAloneDoThePlannerJustice(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		b := decoded(t, `{"stock": [{"id": "s", "width": 1000}], "orders": [{"width": 1, "min": 0}], "change_cost": 3}`)
		b.Orders = make([]trim.Order, 2+r.IntN(5))
		b.Manual = &trim.Manual{}
		for i := range b.Orders {
			b.Orders[i] = trim.Order{
				ID: fmt.Sprint("o", i), Width: trim.Width(1+r.IntN(2)) * 10e6,
				Price: trim.NewDecimal(10+r.Int64N(20), 0), Discount: trim.NewDecimal(r.Int64N(10), 0),
			}
		}
		var bare []trim.Pattern
		for range 1 + r.IntN(4) {
			named := trim.Pattern{Stock: "s", Rolls: 1 + r.IntN(9)}
			widths := named
			for range 1 + r.IntN(4) {
				o := &b.Orders[r.IntN(len(b.Orders))]
				count := 1 + r.IntN(3)
				o.Max += count*named.Rolls + r.IntN(3)
				o.Min += r.IntN(count*named.Rolls + 1)
				named.Pieces = append(named.Pieces, trim.Piece{Order: o.ID, Count: count})
				widths.Pieces = append(widths.Pieces, trim.Piece{Width: o.Width, Count: count})
			}
			b.Manual.Patterns = append(b.Manual.Patterns, named)
			bare = append(bare, widths)
		}
		want := Of(b)
		got := Record{Manual: trim.Manual{Patterns: bare}}.Figure(b)
		if !want.Comparable() || !got.Comparable() || *got.TrimPercent != *want.TrimPercent ||
			got.Plan.Changes != want.Plan.Changes || got.Plan.Profit.Cmp(want.Plan.Profit) < 0 {
			t.Fatalf("seed %d: by width, %s; by name, %s", seed, outcome(got), outcome(want))
		}
	}
}

func TestParseScope(t *testing.T) {
	for _, c := range []struct{ from, to, labels, want string }{
		{"2025", "2025", "", "{2025-01-01 2025-12-31 map[]}"},
		{"", "2024-02", "a=b=c a=b=c d=", "{ 2024-02-29 map[a:b=c d:]}"},
		{"2026-06-30", "2026-06", "", "{2026-06-30 2026-06-30 map[]}"},
		{"2026-07", "2026-06-30", "", "is after"},
		{"03/04/2026", "", "", "--from \"03/04/2026\" is not a day"},
		{"", "2026-02-30", "", "--to \"2026-02-30\" is not a day"},
		{"", "", "PM2", "key=value"},
		{"", "", "a=1 a=2", "no batch can have both"},
	} {
		scope, err := ParseScope(c.from, c.to, strings.Fields(c.labels))
		if got := fmt.Sprint(scope, err); !strings.Contains(got, c.want) {
			t.Errorf("ParseScope(%q, %q, %q) = %s, want %s", c.from, c.to, c.labels, got, c.want)
		}
	}
}

func TestAFrontEndWordsTheOptionsInAnError(t *testing.T) {
	capitals := func(term message.Term) (string, bool) {
		option, is := term.(message.Option)
		return strings.ToUpper(option.Name), is
	}
	_, backwards := ParseScope("2026", "2025", nil)
	_, badLabel := ParseScope("", "", []string{"--from "})
	_, badStep := ParseStep("hour")
	for want, err := range map[string]error{"FROM 2026 is after TO 2025": backwards, `LABEL "--from ":`: badLabel, `BY "hour":`: badStep} {
		if got := message.Of(err).In(capitals); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestParsePercent(t *testing.T) {
	for text, want := range map[string]string{"5.5": "5.5", "5,5 %": "5.5", "0": "0", "101": "", "-1": "", "NaN": "", "": ""} {
		if got, err := ParsePercent(text); (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("ParsePercent(%q) = %s, %v", text, got, err)
		}
	}
}
