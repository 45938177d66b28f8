package store

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// awkward has an order that fills its rolls, and one that wastes 40 % of them and may end short.
// A raw roll weighs a tonne and costs 500.
func awkward(id, more string) string {
	return fmt.Sprintf(`{"id": %q, "date": "2026-01-05", "currency": "EUR",
		"stock": [{"id": "s", "width": 1000, "weight_kg": 1000, "cost": 500}],
		"orders": [{"id": "easy", "width": 500, "min": 20}, {"id": "awkward", "width": 600, "min": 10, "shortfall_cost": 0}] %s}`, id, more)
}

func awkwardByHand(rolls int) string {
	return fmt.Sprintf(`, "manual": {"patterns": [{"stock": "s", "rolls": 20, "pieces": [{"order": "easy", "count": 1}]},
		{"stock": "s", "rolls": %d, "pieces": [{"order": "awkward", "count": 1}]}]}`, rolls)
}

func storeAwkward(t *testing.T, s *Store, id, more string, rolls int) *Result {
	t.Helper()
	patterns := []trim.Pattern{cutInto(10, 2, "easy")}
	if rolls > 0 {
		patterns = append(patterns, cutInto(rolls, 1, "awkward"))
	}
	return storePlan(t, s, awkward(id, more), patterns...)
}

func mustStudy(t *testing.T, s *Store) *Study {
	t.Helper()
	study, err := s.Study(t.Context(), Scope{}, Month)
	mustNot(t, err)
	return study
}

func TestWhatIsNotDeliveredIsNoSaving(t *testing.T) {
	s := migrated(t)
	percent := func(n int) string { return fmt.Sprintf(`, "manual": {"trim_percent": %d}`, n) }
	// With all 10 awkward rolls the plan trims 20 %, with 6 of them 15 %, and with none 0 %.
	for name, c := range map[string]struct {
		manual       string
		rolls        int
		saved, short float64
	}{
		"wholly short":                 {manual: percent(20), short: 20},
		"wholly short, far ahead":      {manual: percent(35), short: 35},
		"partly short":                 {manual: percent(20), rolls: 6, short: 5},
		"partly short, and better too": {manual: percent(24), rolls: 6, saved: 4, short: 5},
		"short, and worse":             {manual: percent(12), rolls: 6, saved: -3},
		"against a baseline of 18":     {rolls: 6, short: 3},
		"against full patterns":        {manual: awkwardByHand(10), rolls: 6, saved: 140.0/3 - 20, short: 5},
		"against patterns as short":    {manual: awkwardByHand(6), rolls: 6, saved: 620.0/13 - 15},
		"nothing short":                {manual: percent(24), rolls: 10, saved: 4},
	} {
		mustNot(t, s.SetBaseline(t.Context(), Scope{}, trim.NewDecimal(18, 0)))
		// A batch that repeats the one before would get that one's plan.
		stored := storeAwkward(t, s, "awkward", c.manual+fmt.Sprintf(`, "labels": {"case": %q}`, name), c.rolls)
		tonnes := float64(10 + c.rolls)
		points := fmt.Sprintf("%.3f", c.saved)
		kg := fmt.Sprintf("%.1f", c.saved*tonnes*10)
		money := fmt.Sprintf("%.2f", c.saved*tonnes*5)
		expectRows(t, s, `SELECT round(points_saved, 3), round(points_short, 3), round(saved_money, 2) FROM deckle.trim_comparison`,
			fmt.Sprintf("%s|%.3f|%s", points, c.short, money))
		expectRows(t, s, `SELECT round(points_saved, 3), round(saved_kg, 1) FROM deckle.trim_by_month`, points+"|"+kg)
		expectRows(t, s, `SELECT round(saved_money, 2) FROM deckle.savings_by_month`, money)

		total := mustStudy(t, s).Total()
		figure, err := s.ManualFigure(t.Context(), stored)
		mustNot(t, err)
		want := []float64{c.saved, c.saved, c.saved, c.saved, c.short, 0}
		got := []float64{
			*total.PointsSaved(), total.KgSaved() / tonnes / 10, total.SavedMoney / tonnes / 5,
			figure.PointsSaved(stored.Batch, stored.Plan), *total.PointsShort(), total.KeptBeyondMM,
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestShortPlansOfOneDayAreJudgedOneByOne(t *testing.T) {
	s := migrated(t)
	mustNot(t, s.SetBaseline(t.Context(), Scope{}, trim.NewDecimal(18, 0)))
	storeAwkward(t, s, "none", "", 0)
	storeAwkward(t, s, "some", "", 6)
	storeAwkward(t, s, "all", "", 10) // 2 points worse, on 20 t
	expectRows(t, s, `SELECT batches, saved_kg FROM deckle.trim_by_month`, "3|-400")
	short := mustStudy(t, s).Short
	if got := fmt.Sprint(short.Plans, short.Orders, short.Unassessed, short.Worst[0].BatchID, short.Worst[1].Short); got != "2 2 0none4" {
		t.Errorf("the study has the shortage %+v", short)
	}
}

func TestAnImportExcusesWhatThePlannerLeftShortToo(t *testing.T) {
	s := migrated(t)
	storeAwkward(t, s, "awkward", "", 0)
	byHand := trim.Manual{Patterns: []trim.Pattern{cutInto(20, 1, "easy")}}
	_, err := s.ImportManual(t.Context(), []Record{{BatchID: "awkward", Manual: byHand}})
	mustNot(t, err)
	expectRows(t, s, `SELECT points_saved::float, points_short::float FROM deckle.trim_comparison`, "50|0")
}

func TestRepricingMendsTheRowsOfAnEarlierRelease(t *testing.T) {
	s := released(t, "d991115", "UTF8")
	const steel = `FROM deckle.trim_comparison WHERE batch_id = 'steel'`
	// As if its short order had got nothing. The documents, which repricing reads, stay as they are.
	textRows(t, s, `UPDATE deckle.revision_order SET amount = 0 WHERE amount < min`)
	mustMigrate(t, s)
	expectRows(t, s, `SELECT points_saved = 0, points_short > 0 `+steel, "t|t")
	expectRows(t, s, `SELECT batch_id, accepted_by FROM deckle.results WHERE accepted_at IS NOT NULL ORDER BY 1`, "edited|", "shift|")

	textRows(t, s, `UPDATE deckle.revision SET short_points = NULL`)
	if unassessed := mustStudy(t, s).Short.Unassessed; unassessed != 1 {
		t.Errorf("%d plans are not assessed, want 1", unassessed)
	}
	_, err := s.Reprice(t.Context())
	mustNot(t, err)
	expectRows(t, s, `SELECT DISTINCT assessed FROM deckle.short_orders`, "t")
	expectRows(t, s, `SELECT round(points_saved, 3), round(saved_money) `+steel, "1.904|615")
}

func TestMoneyIsSavedOnlyWhereRawRollsHaveAPrice(t *testing.T) {
	s := migrated(t)
	for id, c := range map[string]struct{ stock, currency string }{
		"euros":        {`, "cost": 50`, "EUR"},
		"by weight":    {`, "weight_kg": 300, "cost_per_kg": 1`, "EUR"},
		"dollars":      {`, "cost": 70`, "USD"},
		"only a width": {"", "EUR"},
		"only a coil":  {`, "weight_kg": 300`, "EUR"},
	} {
		storePlan(t, s, fmt.Sprintf(`{"id": %q, "currency": %q, "manual": {"trim_percent": 20},
			"stock": [{"id": "s", "width": 100 %s}], "orders": [{"id": "a", "width": 30, "min": 6}]}`,
			id, c.currency, c.stock), cutInto(2, 3, "a"))
	}
	expectRows(t, s, `SELECT currency, batches, stock_cost, saved_money FROM deckle.savings_by_month ORDER BY 1`,
		"EUR|2|700|70", "USD|1|140|14")
	want := []Saving{{Currency: "EUR", Batches: 2, StockCost: 700, Saved: 70}, {Currency: "USD", Batches: 1, StockCost: 140, Saved: 14}}
	if diff := cmp.Diff(want, mustStudy(t, s).Savings); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAShiftCountsOnce(t *testing.T) {
	s := migrated(t)
	price := 40
	publish := func(id, date, continues string) {
		price++ // makes it a new revision
		labels := `"machine": "PM2"`
		if continues != "" {
			labels += fmt.Sprintf(`, "continues": %q`, continues)
		}
		storePlan(t, s, sixOf30(id, price, fmt.Sprintf(`, "date": %q, "labels": {%s}`, date, labels)), cutInto(2, 3, "a"))
	}
	expectCounted := func(ids ...string) {
		t.Helper()
		for _, view := range []string{"trim_comparison", "trim_by_machine", "order_fulfilment"} {
			expectRows(t, s, `SELECT batch_id FROM deckle.`+view+` ORDER BY 1`, ids...)
		}
		study := mustStudy(t, s)
		got := []int{study.Total().Planned, study.Total().Compared, study.Machines[0].Batches, len(study.WorstTrim)}
		if diff := cmp.Diff([]int{len(ids), len(ids), len(ids), len(ids)}, got); diff != "" {
			t.Errorf("plans, compared, on the machine, outliers (-want +got):\n%s", diff)
		}
	}
	const (
		monday  = "2026-06-01"
		tuesday = "2026-06-02"
	)
	importFirst := func(percent int64) {
		_, err := s.ImportManual(t.Context(), []Record{{BatchID: "first", Manual: trim.Manual{TrimPercent: new(trim.NewDecimal(percent, 0))}}})
		mustNot(t, err)
	}
	importFirst(15) // which serves the whole shift
	publish("first", monday, "")
	publish("second", monday, "first")
	expectCounted("second")
	publish("beside", monday, "first")
	expectCounted("beside")
	publish("past midnight", tuesday, "beside")
	expectRows(t, s, `SELECT DISTINCT batch_id FROM deckle.continuations ORDER BY 1`, "beside", "first", "second")
	expectCounted("past midnight")

	importFirst(16)
	expectRows(t, s, `SELECT manual_trim_percent::float FROM deckle.trim_comparison`, "16")
	mustNot(t, s.Withdraw(t.Context(), "past midnight", nil))
	expectCounted("beside")
	publish("second", monday, "") // sent again by a program that knows of no other batch
	expectCounted("second")
	publish("first", monday, "")
	expectCounted("first")
	publish("another day", "2026-06-08", "first") // from a file that has the same id each day
	expectCounted("another day")
	publish("the day after", "2026-06-09", "first")
	expectCounted("another day", "the day after")
}

func mustRecord(t *testing.T, s *Store, tick cuts.Tick) {
	t.Helper()
	_, err := s.RecordCut(t.Context(), tick)
	mustNot(t, err)
}

func TestAcceptancesAndCutsHaveANameAndATime(t *testing.T) {
	s := migrated(t)
	stored := storeAwkward(t, s, "shift", "", 10)
	step := &DeskStep{}
	step.Batch = stored.Batch
	step.Plan = stored.Plan
	step.By = "Früh-planner"
	mustNot(t, s.PushStep(t.Context(), 0, step))
	_, err := s.AcceptStep(t.Context(), step, stored.Revision, Versions{})
	mustNot(t, err)
	mustRecord(t, s, cuts.Tick{BatchID: "shift", Pattern: 2, Rolls: 3, By: "night-shift"})
	mustRecord(t, s, cuts.Tick{BatchID: "shift", Pattern: 2, Rolls: 1, Undo: true, By: "night-shift"})

	expectRows(t, s, `SELECT accepted_by, accepted_at = solved_at FROM deckle.revisions ORDER BY revision`, "|", "Früh-planner|t")
	expectRows(t, s, `SELECT accepted_by, accepted_at = solved_at FROM deckle.results`, "Früh-planner|t")
	events, err := s.Timeline(t.Context(), "shift")
	mustNot(t, err)
	var got []string
	for _, e := range events {
		got = append(got, fmt.Sprintf("%s|%s|%d|%d|%v", e.By, e.Action, e.Revision, e.Rolls, *e.TrimPercent))
	}
	want := []string{"|solved|1|20|20", "Früh-planner|accepted|2|20|20", "night-shift|cut|2|3|40", "night-shift|taken back|2|-1|40"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestTheLastBatchOfAShiftHasTheCutsOfAllBeforeIt(t *testing.T) {
	s := migrated(t)
	continues := ""
	for _, b := range []struct{ id, date string }{
		{"evening", "2026-06-01"}, {"rush", "2026-06-01"}, {"late", "2026-06-01"}, {"past midnight", "2026-06-02"},
	} {
		storePlan(t, s, sixOf30(b.id, 40, fmt.Sprintf(`, "date": %q %s`, b.date, continues)), cutInto(6, 1, "a"))
		mustRecord(t, s, cuts.Tick{BatchID: b.id, Pattern: 1, Rolls: 1})
		continues = fmt.Sprintf(`, "labels": {"continues": %q}`, b.id)
	}
	expectRows(t, s, `SELECT batch_id, rolls FROM deckle.trim_as_cut`, "past midnight|4")
}

func TestSlittersOfOneIDStayApartInDifferentHalls(t *testing.T) {
	s := migrated(t)
	pattern := cutInto(2, 3, "a")
	pattern.Machine = "Slitter 1"
	for _, hall := range []string{"Hall 1", "Hall 2", "Slitter 1"} {
		storePlan(t, s, sixOf30(hall, 40, fmt.Sprintf(`, "machines": [{"id": "Slitter 1"}], "labels": {"machine": %q}`, hall)), pattern)
	}
	mustRecord(t, s, cuts.Tick{BatchID: "Hall 2", Pattern: 1})
	var got []string
	for _, m := range mustStudy(t, s).Machines {
		got = append(got, fmt.Sprintf("%s: %d cut", m.Machine, m.Cut.Rolls))
	}
	if diff := cmp.Diff([]string{"Hall 1, Slitter 1: 0 cut", "Hall 2, Slitter 1: 2 cut", "Slitter 1: 0 cut"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestTrimAsCutStandsBesideTrimAsPlanned(t *testing.T) {
	s := migrated(t)
	const labels = `, "labels": {"machine": "Winder 2"%s}`
	storeAwkward(t, s, "shift", fmt.Sprintf(labels, ""), 10)
	storeAwkward(t, s, "not begun", fmt.Sprintf(labels, ""), 5)
	storeCoils(t, s, "coils", `{"trim_percent": 20}`)
	mustRecord(t, s, cuts.Tick{BatchID: "shift", Pattern: 1, Rolls: 4, By: "night-shift"})
	mustRecord(t, s, cuts.Tick{BatchID: "shift", Pattern: 2, Rolls: 2})
	mustRecord(t, s, cuts.Tick{BatchID: "shift", Pattern: 2, Rolls: 1, Undo: true})
	mustRecord(t, s, cuts.Tick{BatchID: "coils", Pattern: 2})
	const asCut = `SELECT batch_id, machine_name, planned_rolls, rolls, planned_trim_percent::float, trim_percent::float,
		trim_with_remnants_percent::float, trim_amount FROM deckle.trim_as_cut ORDER BY 1`
	const coils = "coils|south|1|1|10|10|50|500"
	expectRows(t, s, asCut, coils, "shift|Winder 2|20|5|20|8|8|400")

	study := mustStudy(t, s)
	describe := func(c AsCut) string {
		return fmt.Sprintf("%d of %d: %.4g as planned, %.4g as cut", c.Rolls, c.PlannedRolls, *c.PlannedTrimPercent(), *c.TrimPercent())
	}
	got := []string{describe(study.Periods[0].Cut), describe(study.Total().Cut)}
	for _, m := range study.Machines {
		if m.Cut.Rolls > 0 {
			got = append(got, m.Machine+" "+describe(m.Cut))
		}
	}
	want := []string{
		"5 of 20: 20 as planned, 8 as cut", "6 of 21: 18 as planned, 9 as cut",
		"Winder 2 5 of 20: 20 as planned, 8 as cut", "south 1 of 1: 10 as planned, 10 as cut",
	}
	if diff := cmp.Diff(want, got, cmpopts.SortSlices(func(a, b string) bool { return a < b })); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}

	// A mark of an earlier release has only its widths.
	textRows(t, s, `UPDATE deckle.cut SET material_unit = NULL, material_amount = NULL, trim_amount = NULL WHERE batch_id = 'shift'`)
	expectRows(t, s, asCut, coils, "shift|Winder 2|20|5|20|8|8|400")

	storeAwkward(t, s, "the rest", fmt.Sprintf(labels, `, "continues": "shift"`), 6)
	mustRecord(t, s, cuts.Tick{BatchID: "the rest", Pattern: 1, Rolls: 3})
	expectRows(t, s, asCut, coils, "the rest|Winder 2|16|8|15|5|5|400")
}
