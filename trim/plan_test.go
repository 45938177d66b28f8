package trim_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deckle/deckle/trim"
)

// cut writes a pattern with a letter for each piece.
func cut(stock string, rolls int, orders string) trim.Pattern {
	pattern := trim.Pattern{Stock: stock, Rolls: rolls}
	for _, order := range orders {
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: string(order), Count: 1})
	}
	return pattern
}

func price(t testing.TB, b *trim.Batch, patterns ...trim.Pattern) *trim.Plan {
	t.Helper()
	plan, err := trim.Price(b, patterns)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func marshal(t testing.TB, plan *trim.Plan) string {
	t.Helper()
	data, err := json.Marshal(plan)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func throughJSON(t testing.TB, plan *trim.Plan) *trim.Plan {
	t.Helper()
	var again trim.Plan
	if err := json.Unmarshal([]byte(marshal(t, plan)), &again); err != nil {
		t.Fatal(err)
	}
	return &again
}

// In twoStocks, orders A and C have one width.
const twoStocks = `{"id": "b", "kerf": 1, "change_cost": 7, "trim_cost": 0.5,
	"stock": [{"id": "S", "width": 100, "edge_trim": 2, "cost": 50}, {"id": "T", "width": 120, "edge_trim": 2, "cost": 55}],
	"orders": [
		{"id": "A", "width": 40, "min": 3, "max": 4, "price": 30, "discount": 4, "due": "2026-06-01T06:15:00+02:00"},
		{"id": "B", "width": 25, "min": 4, "max": 9, "price": 20, "discount": 2, "due": "2026-06-01T05:00:00Z"},
		{"id": "C", "width": 40, "min": 0, "max": 2, "price": 10}],
	"schedule": {"start": "2026-06-01T06:00:00+02:00", "minutes_per_roll": 10, "minutes_per_change": 2.5}}`

func sequenced(t testing.TB) (*trim.Batch, *trim.Plan) {
	t.Helper()
	batch := decode(t, twoStocks)
	patterns := []trim.Pattern{cut("S", 2, "AB"), cut("T", 1, "CB"), cut("S", 2, "ABB")}
	for i := range patterns {
		patterns[i].Knives = trim.Knives(batch, patterns[i])
	}
	return batch, price(t, batch, patterns...)
}

func TestPrice(t *testing.T) {
	batch, plan := sequenced(t)
	// Revenue is 4×30−4 + 7×20−3×2 + 10, stock 4×50 + 55, and trim 2×35 + 55 + 2×10.
	got := fmt.Sprint(plan.Revenue, plan.StockCost, plan.ChangeoverCost, plan.DisposalCost,
		plan.Profit, plan.Trim, plan.Rolls, plan.Changes, plan.KnifeMoves)
	if want := "260 255 7 72.5 -74.5 145 5 1 1"; got != want || plan.TrimPercent != 100*145.0/520 {
		t.Errorf("got %s and %v %%, want %s", got, plan.TrimPercent, want)
	}
	if got := fmt.Sprint(plan.Patterns[2].Knives); got != "[2 42 68 94]" {
		t.Errorf("knives at %s", got)
	}
	var made []string
	for _, p := range plan.Production {
		made = append(made, fmt.Sprint(p.Order, " ", p.Quantity, p.Surplus, " ", p.Finish.Format("15:04:05Z07"), " ", p.LateMinutes))
	}
	// A and B are complete after the fourth roll, which follows one change.
	if diff := cmp.Diff([]string{"A 4 1 06:42:30+02 27.5", "B 7 3 06:42:30+02 0", "C 1 1 00:00:00Z 0"}, made); diff != "" {
		t.Error(diff)
	}
	if err := trim.Check(batch, throughJSON(t, plan)); err != nil {
		t.Error(err)
	}
}

func TestArithmeticIsExact(t *testing.T) {
	batch := decode(t, `{"stock": [{"width": 0.300001, "max_used": 0.3, "cost": 0}],
		"orders": [{"id": "A", "width": 0.1, "min": 3}], "trim_cost": 0.000001}`)
	plan := throughJSON(t, price(t, batch, cut("1", 1, "AAA")))
	if err := trim.Check(batch, plan); err != nil || plan.Profit.String() != "-0.000000000001" {
		t.Errorf("profit %s, %v", plan.Profit, err)
	}
}

func TestTheLargestBatchDoesNotOverflow(t *testing.T) {
	batch := decode(t, `{"stock": [{"width": 1e9, "cost": 1e12}], "orders": [{"id": "A", "width": 1, "min": 1e7}], "trim_cost": 1e12,
		"schedule": {"start": "2026-06-01T06:00:00Z", "minutes_per_roll": 1e6}}`)
	plan := throughJSON(t, price(t, batch, cut("1", trim.MaxPieces, "A")))
	loss := "-1" + strings.Repeat("0", 28)
	if err := trim.Check(batch, plan); err != nil || plan.Profit.String() != loss || plan.Production[0].Finish.Year() != 9999 {
		t.Errorf("profit %s, finish %s, %v", plan.Profit, plan.Production[0].Finish.Format(time.DateOnly), err)
	}
	crowded := trim.Pattern{Stock: "1", Rolls: 1, Pieces: []trim.Piece{{Order: "A", Count: trim.MaxPieces}}}
	if knives := trim.Knives(batch, crowded); knives != nil {
		t.Errorf("%d knives", len(knives))
	}
}

func TestPriceRefusesWhatHasNoPrice(t *testing.T) {
	batch := decode(t, `{"stock": [{"id": "S", "width": 10}], "orders": [{"id": "A", "width": 1e9, "min": 1}]}`)
	times := func(count int) trim.Pattern {
		return trim.Pattern{Stock: "S", Rolls: 1, Pieces: []trim.Piece{{Order: "A", Count: count}}}
	}
	for want, pattern := range map[string]trim.Pattern{
		`names stock "X"`: cut("X", 1, "A"), `names order "Z"`: cut("S", 1, "Z"),
		"cuts 0 rolls": cut("S", 0, "A"), "has no pieces": cut("S", 1, ""),
		"has -1 pieces": times(-1), "over the limit": cut("S", trim.MaxPieces, "AA"), "far wider": times(1e6),
	} {
		if _, err := trim.Price(batch, []trim.Pattern{pattern}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckNamesEachBrokenRule(t *testing.T) {
	for want, tighten := range map[string]func(*trim.Batch){
		`pattern 3 uses 92 mm, but stock "S" allows at most 91.999999`: func(b *trim.Batch) { b.Stock[0].MaxUsed = 92e6 - 1 },
		`pattern 1 uses 66 mm, but stock "S" needs at least 66.000001`: func(b *trim.Batch) { b.Stock[0].MinUsed = 66e6 + 1 },
		"pattern 3 has 3 pieces": func(b *trim.Batch) { b.Stock[0].MaxPieces = 2 },
		"has 2 different widths": func(b *trim.Batch) { b.MaxWidthsPerPattern = 1 },
		"pattern 3 has 2 pieces narrower than 40": func(b *trim.Batch) {
			b.Narrow = &trim.Narrow{Below: 40e6, MaxPerPattern: 1}
		},
		`stock "T" has 0 available`:                                              func(b *trim.Batch) { b.Stock[1].Available = new(0) },
		`order "A" gets 4 of the 5 rolls`:                                        func(b *trim.Batch) { b.Orders[0].Min = 5 },
		`order "B" gets 7, but takes at most 6`:                                  func(b *trim.Batch) { b.Orders[1].Max = 6 },
		"the plan has 2 settings":                                                func(b *trim.Batch) { b.MaxSettings = 1 },
		"the setting of pattern 3 has a run of 2, but the shortest allowed is 3": func(b *trim.Batch) { b.MinRun = 3 },
	} {
		batch, plan := sequenced(t)
		tighten(batch)
		err := trim.Check(batch, price(t, batch, plan.Patterns...))
		wantPlain(t, err)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	batch, plan := sequenced(t)
	batch.Stock[0].MinUsed = 66e6
	batch.Stock[0].MaxUsed = 92e6
	batch.Stock[0].MaxPieces = 3
	batch.Stock[0].Available = new(4)
	batch.MaxWidthsPerPattern = 2
	batch.MaxSettings = 2
	batch.MinRun = 2
	batch.Narrow = &trim.Narrow{Below: 25e6}
	if err := trim.Check(batch, plan); err != nil {
		t.Errorf("a plan at the edge of every rule: %v", err)
	}
}

func TestCheckFindsEachWrongClaim(t *testing.T) {
	hair := trim.NewDecimal(1, 12)
	for want, falsify := range map[string]func(*trim.Plan){
		"profit is given":      func(p *trim.Plan) { p.Profit = p.Profit.Add(hair) },
		"revenue is given":     func(p *trim.Plan) { p.Revenue = hair },
		"changes is given":     func(p *trim.Plan) { p.Changes++ },
		"trim_percent":         func(p *trim.Plan) { p.TrimPercent += 1e-6 },
		"knife_moves is given": func(p *trim.Plan) { p.KnifeMoves++ },
		"pattern 1 states":     func(p *trim.Plan) { p.Patterns[0].Knives[1]++ },
		"pattern 2 states":     func(p *trim.Plan) { p.Patterns[1].Pieces[0].Width++ },
		`order "A" is stated`:  func(p *trim.Plan) { p.Production[0].LateMinutes = &hair },
		"production lists 0":   func(p *trim.Plan) { p.Production = nil },
		"is not closed":        func(p *trim.Plan) { p.SetBound(p.Profit.Add(hair)); p.Status = trim.Optimal },
		"is below the plan's":  func(p *trim.Plan) { p.SetBound(p.Profit.Sub(hair)) },
		"gap does not follow":  func(p *trim.Plan) { p.SetBound(hair); p.Gap = new(0.0) },
		"there are patterns":   func(p *trim.Plan) { p.Status = trim.Infeasible },
		"is not a status":      func(p *trim.Plan) { p.Status = "" },
	} {
		batch, plan := sequenced(t)
		falsify(plan)
		err := trim.Check(batch, plan)
		wantPlain(t, err)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSetBound(t *testing.T) {
	for _, c := range []struct {
		profit, bound int64
		gap           float64
		status        trim.Status
	}{{90, 100, 0.1, trim.Feasible}, {-100, -75, 0.25, trim.Feasible}, {-10, 10, 2, trim.Feasible}, {0, 0, 0, trim.Optimal}} {
		plan := trim.Plan{Status: trim.Optimal, Profit: trim.NewDecimal(c.profit, 0)}
		plan.SetBound(trim.NewDecimal(c.bound, 0))
		if *plan.Gap != c.gap || plan.Status != c.status {
			t.Errorf("%+v gave %v, %s", c, *plan.Gap, plan.Status)
		}
	}
}

func TestJSONOfNoPlanAndOfTheEmptyPlan(t *testing.T) {
	none := &trim.Plan{Status: trim.Unknown}
	none.SetBound(trim.NewDecimal(5, 0))
	empty := price(t, decode(t, batchWith("", "", `, "min": 0`)))
	for plan, parts := range map[*trim.Plan][]string{
		none:  {`"status":"unknown"`, `"profit":null`, `"rolls":null`, `"trim_percent":null`, `"bound":5`, `"gap":null`, `"patterns":[]`},
		empty: {`"status":"feasible"`, `"profit":0`, `"trim_percent":0`, `"bound":null`, `"patterns":[]`},
	} {
		text := marshal(t, throughJSON(t, plan))
		for _, part := range parts {
			if !strings.Contains(text, part) {
				t.Errorf("%s lacks %s", text, part)
			}
		}
	}
}

// Price works on runs of rolls. Cutting them one at a time must come to the same.
func TestRunsPriceAsSingleRolls(t *testing.T) {
	batch := decode(t, twoStocks)
	pattern := rapid.Custom(func(t *rapid.T) trim.Pattern {
		stock := rapid.StringMatching("[ST]").Draw(t, "stock")
		rolls := rapid.IntRange(1, 5).Draw(t, "rolls")
		return cut(stock, rolls, rapid.StringMatching("[ABC]{1,4}").Draw(t, "pieces"))
	})
	for seed := range 300 {
		runs := rapid.SliceOfN(pattern, 0, 5).Example(seed)
		var singles []trim.Pattern
		for _, run := range runs {
			singles = append(singles, slices.Repeat([]trim.Pattern{{Stock: run.Stock, Rolls: 1, Pieces: run.Pieces}}, run.Rolls)...)
		}
		whole := price(t, batch, runs...)
		single := price(t, batch, singles...)
		whole.Patterns = nil
		single.Patterns = nil
		if diff := cmp.Diff(single, whole); diff != "" {
			t.Fatalf("%v: %s", runs, diff)
		}
	}
}
