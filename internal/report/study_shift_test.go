package report

import (
	"bytes"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

func TestTheThreeTilesAddUpAsShown(t *testing.T) {
	numbers := regexp.MustCompile(`[0-9.]+`)
	number := func(text string) trim.Decimal {
		value, err := trim.ParseDecimal(text)
		must(t, err)
		return value
	}
	r := rand.New(rand.NewPCG(3, 21))
	for range 500 {
		p := manual.Period{Planned: 1, Compared: 1, MaterialMM: 1000, TrimMM: 90 * r.Float64(), ManualTrimMM: 200 * r.Float64()}
		p.KeptBeyondMM = float64(r.IntN(2)) * 30 * r.Float64()
		p.ShortMM = float64(r.IntN(2)) * 30 * r.Float64()
		tiles := newStudy(&manual.Study{Periods: []manual.Period{p}}).sumTiles()
		ours := number(tiles[1].Value)
		if !number(tiles[0].Value).Sub(ours).Equal(number(tiles[2].Value)) {
			t.Fatalf("the tiles do not add up: %v", tiles)
		}
		var parts trim.Decimal
		for _, part := range numbers.FindAllString(tiles[1].Note, -1) {
			parts = parts.Add(number(part))
		}
		if p.KeptBeyondMM+p.ShortMM > 0.01 && !parts.Equal(ours) {
			t.Fatalf("the parts do not add up: %v", tiles[1])
		}
	}
}

// shiftStudy has one plan, which leaves an order short and is cut in part.
func shiftStudy() *manual.Study {
	day := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	cut := manual.AsCut{PlannedRolls: 16, Rolls: 5, PlannedMaterialMM: 16_000, PlannedTrimMM: 2400, MaterialMM: 5000, TrimMM: 400}
	return &manual.Study{
		Step: manual.Month, Continued: 1,
		Periods: []manual.Period{{
			Start: day, Planned: 1, PlannedMaterialMM: 16_000, PlannedTrimMM: 2400, Compared: 1,
			MaterialMM: 16_000, TrimMM: 2400, ManualTrimMM: 3840, ShortMM: 800, Priced: 1, SavedMoney: 320, Cut: cut,
		}},
		Machines: []manual.MachineTrim{{Machine: "Winder 2", Unit: "mm", Batches: 1, Rolls: 16, Material: 16_000, Trim: 2400, Cut: cut}},
		Savings:  []manual.Saving{{Currency: "EUR", Batches: 1, StockCost: 8000, Saved: 320}},
		Short: manual.Shortage{Plans: 1, Orders: 1, Unassessed: 1, Worst: []manual.ShortOrder{
			{BatchID: "monday", Date: day, OrderID: "=awkward", Measure: "rolls", Ordered: 10, Short: 4},
		}},
	}
}

func TestAStudyGivesShortOrdersMoneyAndCutsInEachForm(t *testing.T) {
	s := shiftStudy()
	markup := regexp.MustCompile(`(<[^>]*>|\s)+`)
	expect := func(form, text string, wanted ...string) {
		text = markup.ReplaceAllString(text, " ")
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("the %s lacks %q:\n%s", form, want, text)
			}
		}
	}
	for form, write := range map[string]func(io.Writer) error{
		"text": func(w io.Writer) error { return StudyText(w, s, Style{}) },
		"page": func(w io.Writer) error { return StudyHTML(w, s) },
	} {
		expect(form, rendered(t, write),
			"trims 15 % (counted as 20 % for the orders left short) against 24 % by hand: 4 points less",
			"2026-01 1 15.000 % 20.000 % 24.000 % 4.000 0.64 m 0.64 m 320 EUR", "320.00 EUR", "Trim as cut so far",
			"Trim as cut Month Rolls cut As planned As cut 2026-01 5 of 16 15.000 % 8.000 %",
			"Winder 2 1 16 16.00 m wide 15.000 % 5 of 16 15.000 % 8.000 %",
			"monday 2026-01-01 =awkward 10 rolls 4 rolls", "1 plan whose shift another batch took over", "deckle history reprice")
	}
	expect("CSV", rendered(t, func(w io.Writer) error { return StudyCSV(w, s) }),
		",points_short,priced_batches,saved_money,currency,rolls_as_planned,rolls_as_cut,trim_as_planned_percent,trim_as_cut_percent",
		",5,1,320,EUR,16,5,15,8")
	book, err := excelize.OpenReader(bytes.NewBufferString(rendered(t, func(w io.Writer) error { return StudyXLSX(w, s) })))
	must(t, err)
	defer book.Close()
	firstRows := map[string]string{"Machines": "16 5 15 8", "Money saved": "EUR 1 8000 320", "Short orders": "=awkward rolls 10 4"}
	for sheet, want := range firstRows {
		rows, err := book.GetRows(sheet)
		must(t, err)
		expect(sheet, strings.Join(rows[1], " "), want)
	}
}

func TestCurrenciesAreNeverAddedUp(t *testing.T) {
	s := shiftStudy()
	s.Savings = append(s.Savings, manual.Saving{Currency: "USD", Batches: 1, StockCost: 100, Saved: 7})
	s.Periods[0].SavedMoney += 7
	text := rendered(t, func(w io.Writer) error { return StudyText(w, s, Style{}) })
	text += rendered(t, func(w io.Writer) error { return StudyCSV(w, s) })
	if strings.Contains(text, "327") || !strings.Contains(text, "7.00 USD") {
		t.Errorf("the report adds currencies up, or lacks one:\n%s", text)
	}
}
