package store

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// job is a batch of one order, simple enough to total without trim or SQL.
// Deckle cuts as many pieces from a roll as fit; the planner cuts one fewer.
type job struct {
	id, date, machine, unit, currency string
	stock, width, lots                int64
	web, infeasible                   bool
	byHand                            string // "percent", "patterns", "short patterns" or ""
	tenths                            int64  // of a percent
}

func randomJob(r *rand.Rand, id string) job {
	pick := func(options ...string) string { return options[r.IntN(len(options))] }
	return job{
		id: id, date: pick("2025-11-30", "2025-12-01", "2025-12-31", "2026-01-01", "2026-01-17"),
		machine: pick("PM1", "PM2"), unit: pick("mm", "cm", "in"), currency: pick("EUR", "USD"),
		stock: 200 + r.Int64N(400), width: 20 + r.Int64N(40), lots: 1 + r.Int64N(30),
		web: r.IntN(2) == 0, infeasible: r.IntN(10) == 0,
		byHand: pick("percent", "patterns", "short patterns", "", ""), tenths: 30 + r.Int64N(60),
	}
}

func (j job) fit() int64   { return j.stock / j.width }
func (j job) rolls() int64 { return j.lots * (j.fit() - 1) }

func (j job) store(t *testing.T, s *Store) {
	t.Helper()
	more := ""
	if j.web {
		more = `, "web": {"length_m": 5000, "grammage_gsm": 80}`
	}
	const patterns = `, "manual": {"patterns": [{"stock": "s", "rolls": %d, "pieces": [{"order": "a", "count": %d}]}]}`
	switch j.byHand {
	case "percent":
		more += fmt.Sprintf(`, "manual": {"trim_percent": %d.%d}`, j.tenths/10, j.tenths%10)
	case "patterns":
		more += fmt.Sprintf(patterns, j.lots*j.fit(), j.fit()-1)
	case "short patterns":
		more += fmt.Sprintf(patterns, 1, j.fit()-1)
	}
	document := fmt.Sprintf(`{"id": %q, "date": %q, "labels": {"machine": %q}, "unit": %q, "currency": %q,
		"stock": [{"id": "s", "width": %d, "cost": 70}], "orders": [{"id": "a", "width": %d, "min": %d, "price": 31}] %s}`,
		j.id, j.date, j.machine, j.unit, j.currency, j.stock, j.width, j.rolls()*j.fit(), more)
	if j.infeasible {
		storePlan(t, s, document)
	} else {
		storePlan(t, s, document, cutInto(int(j.rolls()), int(j.fit()), "a"))
	}
}

// manualShare is the planner's trim as a fraction, or nil. Only PM2 has a
// baseline: 5.5 % in 2025.
func (j job) manualShare() *big.Rat {
	switch {
	case j.byHand == "percent":
		return big.NewRat(j.tenths, 1000)
	case j.byHand != "":
		return big.NewRat(j.stock-(j.fit()-1)*j.width, j.stock)
	case j.machine == "PM2" && j.date < "2026":
		return big.NewRat(55, 1000)
	}
	return nil
}

type tally struct {
	planned, compared, onBaseline, weighed int
	material, ours, theirs, savedKg        big.Rat
}

func (m *tally) add(j job) {
	m.planned++
	share := j.manualShare()
	if share == nil {
		return
	}
	m.compared++
	if j.byHand == "" {
		m.onBaseline++
	}
	tenthsOfMM := map[string]int64{"mm": 10, "cm": 100, "in": 254}[j.unit]
	material := big.NewRat(j.rolls()*j.stock*tenthsOfMM, 10)
	ours := big.NewRat(j.rolls()*(j.stock%j.width)*tenthsOfMM, 10)
	theirs := new(big.Rat).Mul(material, share)
	m.material.Add(&m.material, material)
	m.ours.Add(&m.ours, ours)
	m.theirs.Add(&m.theirs, theirs)
	if j.web {
		m.weighed++
		saved := new(big.Rat).Sub(theirs, ours)
		m.savedKg.Add(&m.savedKg, saved.Mul(saved, big.NewRat(4, 10))) // 1 mm × 5000 m × 80 g/m² = 0.4 kg
	}
}

func (m *tally) percent(part *big.Rat) *big.Rat {
	share := new(big.Rat).Quo(part, &m.material)
	return share.Mul(share, big.NewRat(100, 1))
}

// fillMill stores random jobs, a third of them revisions of others, and returns the current ones with a plan.
func fillMill(t *testing.T, s *Store) []job {
	t.Helper()
	scope := manual.Scope{From: "2025-01-01", To: "2025-12-31", Labels: map[string]string{"machine": "PM2"}}
	mustNot(t, s.SetBaseline(t.Context(), scope, trim.NewDecimal(55, 1)))
	r := rand.New(rand.NewPCG(6, 1))
	current := map[string]job{}
	for i := range 150 {
		j := randomJob(r, fmt.Sprint("job-", i%100))
		j.store(t, s)
		current[j.id] = j
	}
	return slices.DeleteFunc(slices.Collect(maps.Values(current)), func(j job) bool { return j.infeasible })
}

func TestViewsAgreeWithIndependentTotals(t *testing.T) {
	s := migrated(t)
	months := map[string]*tally{"2025-11": {}, "2025-12": {}, "2026-01": {}}
	gains := map[string]int64{}
	var selected tally
	var pieces int64
	for _, j := range fillMill(t, s) {
		months[j.date[:7]].add(j)
		pieces += j.rolls() * j.fit()
		if j.byHand == "patterns" {
			gains[j.date[:7]+"-01|"+j.currency] += 70 * j.lots // the planner cuts one more roll for each lot
		}
		if j.machine == "PM2" && j.date >= "2025-12-01" && j.date <= "2026-01-01" {
			selected.add(j)
		}
	}

	var want, wantFromRows []string
	for _, month := range slices.Sorted(maps.Keys(months)) {
		m := months[month]
		figures := fmt.Sprintf("%s-01|%d|%s|%s|%s|%s", month, m.compared,
			m.percent(&m.ours).FloatString(6), m.percent(&m.theirs).FloatString(6),
			m.percent(new(big.Rat).Sub(&m.theirs, &m.ours)).FloatString(6), m.savedKg.FloatString(2))
		wantFromRows = append(wantFromRows, figures)
		want = append(want, fmt.Sprintf("%s|%d|%d|%d", figures, m.onBaseline, m.weighed, m.planned))
	}
	expectRows(t, s, `
		SELECT month, batches, round(trim_percent, 6), round(manual_trim_percent, 6), round(points_saved, 6),
		       round(saved_kg, 2), baseline_batches, weighed_batches, planned_batches
		FROM deckle.trim_by_month ORDER BY month`, want...)
	expectRows(t, s, `
		SELECT date_trunc('month', date)::date, count(*), round(100 * sum(trim_mm) / sum(material_mm), 6),
		       round(100 * sum(manual_trim_mm) / sum(material_mm), 6), round(sum(points_saved * material_mm) / sum(material_mm), 6),
		       round(sum(manual_trim_kg - trim_kg), 2)
		FROM deckle.trim_comparison GROUP BY 1 ORDER BY 1`, wantFromRows...)

	want = nil
	for _, key := range slices.Sorted(maps.Keys(gains)) {
		want = append(want, fmt.Sprintf("%s|%d", key, gains[key]))
	}
	expectRows(t, s, `SELECT month, currency, profit_gain FROM deckle.profit_by_month ORDER BY 1, 2`, want...)
	expectRows(t, s, `SELECT count(*), sum(quantity) FROM deckle.order_fulfilment`, fmt.Sprintf("100|%d", pieces))
	expectRows(t, s, `SELECT DISTINCT status, shortfall = min, shortfall = 0 FROM deckle.order_fulfilment ORDER BY 1`,
		"feasible|f|t", "infeasible|t|f")
	expectRows(t, s, `SELECT count(*), count(*) FILTER (WHERE is_current) FROM deckle.revisions`, "150|100")

	scope := manual.Scope{From: "2025-12-01", To: "2026-01-01", Labels: map[string]string{"machine": "PM2"}}
	study, err := s.Study(t.Context(), scope, manual.Day)
	mustNot(t, err)
	total := study.Total()
	ours, _ := selected.percent(&selected.ours).Float64()
	theirs, _ := selected.percent(&selected.theirs).Float64()
	kg, _ := selected.savedKg.Float64()
	if diff := cmp.Diff(
		[]float64{3, float64(selected.planned), float64(selected.compared), ours, theirs, kg},
		[]float64{
			float64(len(study.Periods)), float64(total.Planned), float64(total.Compared),
			*total.TrimPercent(), *total.ManualTrimPercent(), total.KgSaved(),
		},
		cmpopts.EquateApprox(1e-8, 0)); diff != "" {
		t.Errorf("periods, plans, compared, trim, manual trim, kg (-want +got):\n%s", diff)
	}
	descending := func(a, b manual.Outlier) int { return big.NewFloat(b.TrimPercent).Cmp(big.NewFloat(a.TrimPercent)) }
	if worst := study.WorstTrim; len(worst) != 10 || !slices.IsSortedFunc(worst, descending) || !strings.HasPrefix(worst[0].BatchID, "job-") {
		t.Errorf("worst trim: %+v", worst)
	}
}
