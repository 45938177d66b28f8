package store

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

func lanes(order string, count int) trim.Piece { return trim.Piece{Order: order, Count: count} }

// storeCoils stores 15 t of steel on two machines. The heavy coil gives 9 t to
// A and 1 t of trim; the light one 2.5 t to B, a remnant of 2 t and 0.5 t of trim.
func storeCoils(t *testing.T, s *Store, id, manual string) *Result {
	t.Helper()
	return storePlan(t, s, fmt.Sprintf(`{"id": %q, "date": "2026-03-02", "currency": "EUR", "labels": {"line": "steel"},
		"stock": [{"id": "heavy", "width": 1000, "weight_kg": 10000, "cost_per_kg": 1},
			{"id": "light", "width": 1000, "weight_kg": 5000, "cost_per_kg": 1}],
		"machines": [{"id": "north", "roll_cost": 30}, {"id": "south", "roll_cost": 20}],
		"remnant": {"min_width": 300, "worth": 0.5},
		"orders": [{"id": "A", "width": 300, "measure": "kg", "min": 8000, "max": 9500, "price": 2, "discount": 0.5, "customer": "Acme"},
			{"id": "B", "width": 250, "measure": "kg", "min": 3000, "least": 1000, "shortfall_cost": 0.1, "price": 3, "group": "oiled"}],
		"locked": [{"machine": "north", "stock": "heavy", "rolls": 1, "pieces": [{"order": "A", "count": 3}]}],
		"manual": %s}`, id, manual),
		trim.Pattern{Machine: "north", Stock: "heavy", Rolls: 1, Pieces: []trim.Piece{lanes("A", 3)}, Locked: true},
		trim.Pattern{Machine: "south", Stock: "light", Rolls: 1, Pieces: []trim.Piece{lanes("B", 2)}, Remnant: 400e6})
}

func TestWeightsMachinesAndShortfallReachTheViews(t *testing.T) {
	s := migrated(t)
	stored := storeCoils(t, s, "coils", `{"trim_percent": 20}`)
	// 17,500 + 7,500 of revenue and 1,000 for the remnant, less 15,000 for steel, 50 for slitting and 50 for 500 kg short.
	expectRows(t, s, `
		SELECT profit, revenue, machine_cost, shortfall_cost, remnant_value, material, trim, material_unit, material_amount,
		       trim_amount, remnant_amount, material_kg, trim_kg, remnant_kg, trim_percent, round(trim_with_remnants_percent, 3)
		FROM deckle.results`, "10900|25000|50|50|1000|2000|200|kg|15000|1500|2000|15000|1500|2000|10|23.333")
	expectRows(t, s, `SELECT machine, locked, remnant, trim, material_kg, trim_kg FROM deckle.patterns ORDER BY position`,
		"north|t||100|10000|1000", "south|f|400|100|5000|500")
	expectRows(t, s, `
		SELECT order_id, customer, order_group, measure, quantity, amount, quantity_kg, surplus, shortfall, shortfall_amount,
		       least_amount, shortfall_cost::float, revenue::float
		FROM deckle.order_fulfilment ORDER BY 1`, "A|Acme||kg|3|9000|9000|1000|0|0|8000||17500", "B||oiled|kg|2|2500|2500|0|500|500|1000|50|7500")
	expectRows(t, s, `SELECT machine, rolls, material_amount, trim_percent::float, trim_with_remnants_percent::float
		FROM deckle.trim_by_machine ORDER BY 1`,
		"north|1|10000|10|10", "south|1|5000|10|50")

	got, err := s.Result(t.Context(), "coils", 0)
	mustNot(t, err)
	if diff := cmp.Diff(stored, got); diff != "" {
		t.Errorf("(-stored +read):\n%s", diff)
	}
}

func TestRemnantsNeverFlatter(t *testing.T) {
	const byHand = `{"patterns": [{"machine": "south", "stock": "light", "rolls": 1, "pieces": [{"order": "B", "count": %d}], "remnant": %d}]}`
	for manual, want := range map[string]string{ // Deckle trims 10 %, or 23.333 % with its remnant
		`{"trim_percent": 20}`:      "20.000|20.000|-3.333",
		fmt.Sprintf(byHand, 2, 0):   "23.333|23.333|0.000", // the same cuts, with the strip thrown away
		fmt.Sprintf(byHand, 2, 400): "10.000|23.333|0.000",
		fmt.Sprintf(byHand, 1, 750): "6.667|31.667|-3.333", // nor do the planner's own
	} {
		s := migrated(t)
		stored := storeCoils(t, s, "coils", manual)
		expectRows(t, s, `
			SELECT round(manual_trim_percent, 3), round(manual_trim_with_remnants_percent, 3), round(points_saved, 3)
			FROM deckle.trim_comparison WHERE manual_fault IS NULL`, want)
		saved := want[strings.LastIndexByte(want, '|')+1:]
		expectRows(t, s, `
			SELECT round(trim_percent, 3), round(trim_with_remnants_percent, 3), round(points_saved, 3), round(saved_kg / 150, 3)
			FROM deckle.trim_by_month`, "10.000|23.333|"+saved+"|"+saved)
		study, err := s.Study(t.Context(), Scope{}, Month)
		mustNot(t, err)
		figure, err := s.ManualFigure(t.Context(), stored)
		mustNot(t, err)
		for _, points := range []float64{
			*study.Total().PointsSaved(), study.Total().KgSaved() / 150, figure.PointsSaved(stored.Batch, stored.Plan),
		} {
			if got := fmt.Sprintf("%.3f", points+1e-9); got != saved {
				t.Errorf("against %s, Go gives %s points, and the views %s", manual, got, saved)
			}
		}
	}
}

func TestUnitsOfMaterialAreNeverAddedUp(t *testing.T) {
	s := migrated(t)
	store := func(id, date, stock, order string, byHand, pieces int) {
		storePlan(t, s, fmt.Sprintf(`{"id": %q, "date": %q, "labels": {"kind": %q}, "manual": {"trim_percent": %d},
			"stock": [{"id": "s", "width": 1000 %s}], "orders": [{"id": "a", "width": 100, "min": 1, "max": 99 %s}]}`,
			id, date, id[:1], byHand, stock, order), cutInto(1, pieces, "a"))
	}
	store("k1", "2026-01-05", `, "weight_kg": 9000`, "", 12, 9)                 // 10 % of 9 t
	store("k2", "2026-01-06", `, "weight_kg": 1000`, "", 52, 5)                 // 50 % of 1 t
	store("w", "2026-01-07", "", "", 30, 8)                                     // 20 % of a width
	store("a", "2026-01-08", `, "length_m": 1000`, `, "length_m": 300`, 16, 10) // no trim, but 10 % of ends
	store("k3", "2026-02-01", `, "weight_kg": 30000`, "", 2, 10)

	expectRows(t, s, `
		SELECT material_unit, sum(material_amount), sum(trim_amount), sum(saved_amount)
		FROM deckle.trim_by_material WHERE date < '2026-02-01' GROUP BY 1 ORDER BY 1`, "kg|10000|1400|200", "m2|1000|100|60", "mm|1000|200|100")
	// January weighs its two coils' 14 % twice, and the others' 20 % and 10 % once each.
	expectRows(t, s, `
		SELECT trim_percent::float, manual_trim_percent::float, points_saved::float, weighed_batches, saved_kg, saved_m2
		FROM deckle.trim_by_month ORDER BY month`, "14.5|19.5|5|2|200|60", "0|2|2|1|600|")

	percents := func(step Step) (lines []string) {
		study, err := s.Study(t.Context(), Scope{}, step)
		mustNot(t, err)
		for _, p := range append(study.Periods, study.Total()) {
			lines = append(lines, fmt.Sprintf("%s %.4g %.4g", p.Name, *p.TrimPercent(), *p.PointsSaved()))
		}
		return lines
	}
	// All three coils trim 3.5 %, whichever way they are grouped.
	if diff := cmp.Diff([]string{" 14.5 5", " 0 2", " 8.1 4.4"}, percents(Month)) +
		cmp.Diff([]string{"a 10 6", "k 3.5 2", "w 20 10", " 8.1 4.4"}, percents("label:kind")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// storeAlternatives stores a plan of two settings, with one alternative.
func storeAlternatives(t *testing.T, s *Store) *trim.Plan {
	t.Helper()
	batch, err := trim.Decode([]byte(`{"id": "choice", "alternatives": 1, "stock": [{"id": "s", "width": 100}],
		"orders": [{"id": "a", "width": 25, "min": 7, "max": 9}, {"id": "b", "width": 75, "min": 0, "max": 1}]}`))
	mustNot(t, err)
	plan, err := trim.Price(batch, []trim.Pattern{cutInto(1, 4, "a"), cutInto(1, 3, "a")})
	mustNot(t, err)
	other, err := trim.Price(batch, []trim.Pattern{cutInto(3, 3, "a")})
	mustNot(t, err)
	plan.Alternatives = []trim.Plan{*other}
	mustSave(t, s, mustClaim(t, s, Message{BatchID: "choice", Batch: batch, Published: epoch}), plan)
	return plan
}

func TestAlternativesAreStoredWholeAndCountedNowhere(t *testing.T) {
	s := migrated(t)
	plan := storeAlternatives(t, s)
	expectRows(t, s, `SELECT position, changes, rolls, trim_percent, changes_saved, profit_lost FROM deckle.alternatives`, "1|0|3|25|1|100")
	expectRows(t, s, `SELECT sum(rolls) FROM deckle.patterns`, "2")
	got, err := s.Result(t.Context(), "choice", 0)
	mustNot(t, err)
	if diff := cmp.Diff(plan, got.Plan); diff != "" {
		t.Errorf("(-stored +read):\n%s", diff)
	}
}
