package report

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func decoded(t *testing.T, document string) *trim.Batch {
	t.Helper()
	b, err := trim.Decode([]byte(document))
	must(t, err)
	return b
}

// planned prices patterns, with knives, and proves a bound this far above their profit.
func planned(t *testing.T, b *trim.Batch, slack int64, patterns ...trim.Pattern) Result {
	t.Helper()
	for i := range patterns {
		patterns[i].Knives = trim.Knives(b, patterns[i])
	}
	p, err := trim.Price(b, patterns)
	must(t, err)
	p.SetBound(p.Profit.Add(trim.NewDecimal(slack, 0)))
	return NewResult(b, p)
}

// pattern cuts one piece for each order named.
func pattern(stock string, rolls int, orders ...string) trim.Pattern {
	p := trim.Pattern{Stock: stock, Rolls: rolls}
	for _, order := range orders {
		if last := len(p.Pieces) - 1; last >= 0 && p.Pieces[last].Order == order {
			p.Pieces[last].Count++
		} else {
			p.Pieces = append(p.Pieces, trim.Piece{Order: order, Count: 1})
		}
	}
	return p
}

// threePatterns uses every part of the sheet: two stocks, losses, a web, a late order and a manual plan.
func threePatterns(t *testing.T) Result {
	b := decoded(t, `{"id": "pm2-0601", "currency": "EUR", "date": "2026-06-01", "labels": {"machine": "PM2"},
		"stock": [{"id": "wide", "width": 3600, "edge_trim": 10, "cost": 515}, {"id": "3000", "width": 3000, "edge_trim": 10, "cost": 440}],
		"orders": [
			{"id": "A", "width": 1330, "min": 8, "price": 309, "due": "2026-06-01T08:00:00Z"},
			{"id": "B", "width": 900, "min": 4, "max": 6, "price": 211, "discount": 30},
			{"id": "C", "width": 855, "min": 4, "price": 177, "due": "2026-06-01T06:30:00Z"},
			{"id": "D", "width": 500, "min": 4, "price": 143}],
		"kerf": 2, "change_cost": 58.8, "trim_cost": 0.039, "web": {"length_m": 6000, "grammage_gsm": 80},
		"schedule": {"start": "2026-06-01T08:00:00+02:00", "minutes_per_roll": 12, "minutes_per_change": 10},
		"manual": {"patterns": [
			{"stock": "3000", "rolls": 4, "pieces": [{"order": "A", "count": 2}]},
			{"stock": "wide", "rolls": 2, "pieces": [{"order": "B", "count": 2}, {"order": "C", "count": 2}]},
			{"stock": "3000", "rolls": 1, "pieces": [{"order": "D", "count": 4}, {"order": "B", "count": 1}]}]}}`)
	return planned(t, b, 0,
		pattern("wide", 4, "A", "A", "B"), pattern("wide", 1, "C", "C", "C", "C"), pattern("3000", 1, "D", "D", "D", "D", "B"))
}

func sixtyPatterns(t *testing.T) Result {
	r := rand.New(rand.NewPCG(60, 1))
	b := decoded(t, `{"id": "film", "stock": [{"id": "S2450", "width": 2450, "edge_trim": 10}],
		"orders": [{"width": 1, "min": 0}], "manual": {"trim_percent": 4.5}}`)
	b.Orders = nil
	for i := range 45 {
		width := trim.Width(100+r.IntN(900)) * 500_000
		b.Orders = append(b.Orders, trim.Order{
			ID: fmt.Sprint("SO-2026-", 4100+i), Width: width, Min: 20, Max: 900, Price: width.Decimal().Times(2),
		})
	}
	patterns := make([]trim.Pattern, 60)
	for i := range patterns {
		var orders []string
		room := b.Stock[0].MaxUsed
		for range 30 {
			o := b.Orders[r.IntN(len(b.Orders))]
			for n := 1 + r.IntN(4); n > 0 && o.Width <= room; n-- {
				orders = append(orders, o.ID)
				room -= o.Width
			}
		}
		patterns[i] = pattern("S2450", 1+r.IntN(40), orders...)
	}
	return planned(t, b, 12000, patterns...)
}

var hostileNames = []string{
	`<script>document.title = "run"</script>`, `=1+1`, `"><img src=x onerror=alert(1)>`, "\x1b[2Jwipe\r\nline",
	"\u202eredro", strings.Repeat("W", 300), "王子製紙の注文番号その一", "007",
}

// awkward has hostile and long names, and pieces too thin to draw.
func awkward(t *testing.T) Result {
	b := decoded(t, `{"stock": [{"width": 5000}], "orders": [{"width": 1, "min": 0}]}`)
	b.ID = hostileNames[0] + hostileNames[5]
	b.Currency = "</title><b>"
	b.Stock[0].ID = hostileNames[2] + hostileNames[5]
	b.Labels = map[string]string{hostileNames[3]: hostileNames[0]}
	b.Orders = nil
	for i, width := range []trim.Width{900e6, 700e6, 650e6, 600e6, 80e6, 1200e6, 333_333_333, 4e6} {
		b.Orders = append(b.Orders, trim.Order{
			ID: hostileNames[i], Width: width, Max: 5000, Customer: hostileNames[7-i], Group: hostileNames[3] + hostileNames[5],
		})
	}
	stray := trim.Piece{Order: hostileNames[2] + "!", Width: 40e6, Count: 9}
	b.Manual = &trim.Manual{Patterns: []trim.Pattern{{Stock: b.Stock[0].ID, Rolls: 1, Pieces: []trim.Piece{stray}}}}
	b.Machines = []trim.Machine{{ID: hostileNames[0] + hostileNames[3] + hostileNames[5]}}
	stock := b.Stock[0].ID
	return planned(t, b, 5, pattern(stock, 1, hostileNames...),
		trim.Pattern{Stock: stock, Rolls: 2, Pieces: []trim.Piece{{Order: "007", Count: 1200}}},
		trim.Pattern{Stock: stock, Rolls: 2, Pieces: []trim.Piece{{Order: hostileNames[4], Count: 30}, {Order: "007", Count: 40}}})
}

func infeasible() Result {
	return NewResult(nil, &trim.Plan{
		BatchID: "short", Method: trim.Auto, Status: trim.Infeasible,
		Reason: "Stock 1900 runs short.\nTwo more of it make a plan possible.",
	})
}

// monthsOf is a study whose first month has no manual figure and whose second
// has only baselines. The planner wins the fourth, and the sixth is missing.
func monthsOf(months int) *manual.Study {
	scope := manual.Scope{From: "2026-01-01", Labels: map[string]string{"machine": hostileNames[0]}}
	s := &manual.Study{Step: manual.Month, Scope: scope, Open: 1, Flagged: 2}
	for i := range months {
		start := time.Date(2026, time.Month(1+i), 1, 0, 0, 0, 0, time.UTC)
		p := manual.Period{Start: start, Planned: 30, PlannedMaterialMM: 1e6, PlannedTrimMM: 15000}
		if i > 0 {
			p.Compared = 20
			p.Weighed = 20
			p.MaterialMM = 5e5
			p.TrimMM = 5000 + 500*float64(i%5)
			p.ManualTrimMM = 25000
		}
		switch i {
		case 1:
			p.OnBaseline = 20
		case 3:
			p.ManualTrimMM = 4000
		case 5:
			continue
		}
		p.TrimKg = p.TrimMM * 0.4
		p.ManualTrimKg = p.ManualTrimMM * 0.4
		s.Periods = append(s.Periods, p)
	}
	s.Profits = []manual.Profits{
		{Currency: "EUR", Batches: 3, Profit: trim.NewDecimal(91255, 1), Manual: trim.NewDecimal(8800, 0)},
		{Unit: "cm", Batches: 1},
	}
	for i, name := range hostileNames {
		s.WorstTrim = append(s.WorstTrim, manual.Outlier{
			BatchID: name, Date: s.Periods[0].Start, TrimPercent: 9 - float64(i), ManualTrimPercent: new(5.5),
			OnBaseline: i == 1, Gap: new(float64(i%2) / 80), Seconds: 10,
		})
	}
	s.WidestGaps = s.WorstTrim[1:2]
	return s
}
