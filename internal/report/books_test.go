package report

import (
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/trim"
)

func TestGoldenBooks(t *testing.T) {
	books := []Result{coils(t), shift(t)}
	for name, render := range map[string]func(io.Writer) error{
		"coils.txt":    func(w io.Writer) error { return Text(w, books[0], Style{}) },
		"shift.txt":    func(w io.Writer) error { return Text(w, books[1], Style{}) },
		"choice.txt":   func(w io.Writer) error { return Text(w, chosen(t, withAlternatives(t, 4, 1, 0), 2), Style{}) },
		"books.csv":    func(w io.Writer) error { return CSV(w, books) },
		"remnants.csv": func(w io.Writer) error { return StockList(w, books) },
	} {
		expectGolden(t, name, rendered(t, render))
	}
}

func TestWithoutPricesMaterialAndTrimLead(t *testing.T) {
	for more, want := range map[string]string{
		``: "Material 3000 mm, trim 4 % (120 mm), 3 rolls, 0 changes\n" +
			"Proved optimal: no plan uses less material.",
		`, "trim_cost": 0.5, "currency": "EUR"`: "3 rolls, 0 changes, cost 3060 EUR\n" +
			"Proved optimal: no plan costs less.",
		`, "manual": {"patterns": [{"rolls": 6, "pieces": [{"order": "A", "count": 1}]}]}`: "and uses 6000 mm. Deckle's uses 3000 mm less.",
	} {
		r := unpriced(t, more)
		text := textOf(t, r, Style{})
		page := rendered(t, func(w io.Writer) error { return HTML(w, []Result{r}) })
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
		if all := text + page; strings.Contains(strings.ToLower(all), "profit") || strings.Contains(all, "-30") {
			t.Errorf("%s shows a profit:\n%s", more, text)
		}
	}
}

func TestTheGapIsCountedInChanges(t *testing.T) {
	for _, c := range []struct {
		result Result
		room   int64
		want   string
	}{
		{coils(t), 450, "That is the cost of 2.5 knife changes, at 180 EUR each."},
		{coils(t), 180, "That is the cost of 1 knife change, at 180 EUR each."},
		{coils(t), 2, "That is less than a tenth of what one knife change costs."},
		{shift(t), 120, "That is the cost of 2 knife changes, at 60 EUR each."},
		{unpriced(t, ""), 1000, "the best uses at most 1000 mm less (a gap of 33.333 %)."},
	} {
		c.result.Plan.SetBound(c.result.Plan.Profit.Add(trim.NewDecimal(c.room, 0)))
		if got := c.result.verdict(); !strings.HasSuffix(got, c.want) {
			t.Errorf("%q does not end on %q", got, c.want)
		}
	}
}

func TestChoose(t *testing.T) {
	r := withAlternatives(t, 4, 2, 1)
	if again := chosen(t, chosen(t, r, 2), 0); again.Plan != r.Plan || chosen(t, r, 2).Plan.Changes != 1 {
		t.Error("the wrong plan is chosen")
	}
	if _, err := r.Choose(3); err == nil || !strings.Contains(err.Error(), "has 2 alternatives") {
		t.Errorf("choosing the third of two gives %v", err)
	}
	if none := chosen(t, infeasible(), 1); none.Plan.Status != trim.Infeasible {
		t.Errorf("no plan became %s", none.Plan.Status)
	}
	if text := textOf(t, withAlternatives(t, 1), Style{}); !strings.Contains(text, "No alternative") {
		t.Errorf("the lack of alternatives goes unsaid:\n%s", text)
	}
}

func TestARunEndsOnTheBatchesWithoutAPlan(t *testing.T) {
	text := rendered(t, func(w io.Writer) error { return Overview(w, []Result{infeasible(), shift(t)}, Style{}) })
	if !strings.HasSuffix(text, "No plan for 1 of 2 batches: short.\n") || !strings.Contains(text, "proved optimal") {
		t.Errorf("the overview is:\n%s", text)
	}
}

func TestWorkbookOfRealBooks(t *testing.T) {
	results := []Result{coils(t), shift(t), withAlternatives(t, 3, 1)}
	book, err := excelize.OpenReader(strings.NewReader(rendered(t, func(w io.Writer) error { return XLSX(w, results) })))
	must(t, err)
	defer book.Close()
	for _, c := range []struct {
		sheet string
		row   int
		want  map[string]string
	}{
		{"Cutting list", 2, map[string]string{"stock": "H-533", "weight_kg": "8150", "remnant": "412"}},
		{"Cutting list", 3, map[string]string{"machine": "winder", "locked": "yes", "length_m": "9100", "end": "2026-06-01 22:50"}},
		{"Orders", 2, map[string]string{"customer": "Tube mill", "measure": "kg", "min": "6000", "amount": "5398.56", "shortfall": "601.44"}},
		{"Summary", 1, map[string]string{"material": "19990", "material_unit": "kg", "shortfall_cost": "230.072"}},
		{"Machines", 2, map[string]string{"machine": "rewinder", "load_minutes": "90", "finish": "2026-06-02 00:30"}},
		{"Alternatives", 2, map[string]string{"alternative": "1", "changes": "1"}},
		{"Remnants", 1, map[string]string{"Width (mm)": "412", "Weight (kg)": "2686.24"}},
	} {
		rows, err := book.GetRows(c.sheet)
		must(t, err)
		got := map[string]string{}
		for i, value := range rows[c.row] {
			if _, wanted := c.want[rows[0][i]]; wanted {
				got[rows[0][i]] = value
			}
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s, row %d (-want +got):\n%s", c.sheet, c.row, diff)
		}
	}
}

func TestEachMachinesListAgreesWithThePlan(t *testing.T) {
	r := shift(t)
	r.Batch.Machines[1].CurrentSetting = []trim.Width{800e6, 500e6}
	r = planned(t, r.Batch, 0, r.Plan.Patterns...)
	moves := 0
	changes := 0
	for _, page := range newSheet(r).Pages {
		for run := range page.Work.Left.Runs {
			moves += run.Moves
			if run.Change {
				changes++
			}
		}
	}
	if moves != r.Plan.KnifeMoves || changes != r.Plan.Changes {
		t.Errorf("the pages mark %d moves and %d changes; the plan has %d and %d", moves, changes, r.Plan.KnifeMoves, r.Plan.Changes)
	}
	if _, finish := r.cuttingLists()[0].times(); !finish.Equal(r.Plan.Production[3].Finish) {
		t.Errorf("the winder ends at %s, but its last order at %s", finish, r.Plan.Production[3].Finish)
	}
}
