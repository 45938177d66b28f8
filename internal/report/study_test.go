package report

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/manual"
)

// mixedStudy has a month of coils that keep remnants, and one of plain widths.
func mixedStudy(step manual.Step) *manual.Study {
	months := monthsOf(2).Periods
	coils := manual.Period{
		Start: months[0].Start, Name: "=steel", Planned: 1, PlannedMaterialMM: 1000, PlannedTrimMM: 20, PlannedRemnantMM: 100,
		Compared: 1, MaterialMM: 1000, TrimMM: 20, RemnantMM: 100, ManualTrimMM: 50, KeptBeyondMM: 100,
		Weighed: 1, TrimKg: 200, ManualTrimKg: 500, KeptBeyondKg: 1000, Sized: 1,
	}
	widths := manual.Period{
		Start: months[1].Start, Planned: 1, PlannedMaterialMM: 1000, PlannedTrimMM: 10,
		Compared: 1, MaterialMM: 1000, TrimMM: 10, ManualTrimMM: 40,
	}
	s := &manual.Study{Step: step, Periods: []manual.Period{coils, widths}, Units: []manual.Period{coils, widths}}
	s.Units[0].Name = "kg"
	s.Units[1].Name = "mm"
	s.Machines = []manual.MachineTrim{{Machine: "=north", Unit: "kg", Batches: 1, Rolls: 1, Material: 10_000, Trim: 200, Remnant: 1000}}
	return s
}

func TestAStudyShowsTrimWithAndWithoutRemnants(t *testing.T) {
	s := mixedStudy(manual.Month)
	text := strings.Join(strings.Fields(rendered(t, func(w io.Writer) error { return StudyText(w, s, Style{}) })), " ")
	for _, want := range []string{
		"2026-01 1 2.000 % 12.000 % 5.000 % -7.000 -700 kg", // and no width
		"width 1 1.000 % 1.000 % 4.000 % 3.000 0.03 m",
		"=north 1 1 10000 kg 2.000 % 12.000 %",
		"Deckle trims 1.5 % (6.5 % with remnants) against 4.5 % by hand: 2 points more",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
	page := rendered(t, func(w io.Writer) error { return StudyHTML(w, s) })
	if !strings.Contains(page, "with remnants 12 %</title>") || strings.Contains(page, "of raw roll width") {
		t.Errorf("the page lacks the remnants, or gives a weight's saving as a width:\n%s", page)
	}
}

func TestAStudyByLabelInEachForm(t *testing.T) {
	s := mixedStudy("label:=grade")
	page := rendered(t, func(w io.Writer) error { return StudyHTML(w, s) })
	if strings.Contains(page, "over time") || !strings.Contains(page, "By =grade") {
		t.Errorf("the page is not by label:\n%s", page)
	}
	rows := strings.Split(rendered(t, func(w io.Writer) error { return StudyCSV(w, s) }), "\n")
	for i, want := range []string{"label:=grade,batches,", "'=steel,1,2,5,-7,", "(none),1,1,4,3,"} {
		if !strings.HasPrefix(rows[i], want) {
			t.Errorf("row %d is %s", i, rows[i])
		}
	}
	book, err := excelize.OpenReader(bytes.NewBufferString(rendered(t, func(w io.Writer) error { return StudyXLSX(w, s) })))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	machines, err := book.GetRows("Machines")
	want := []string{"=north", "1", "1", "kg", "10000", "200", "1000", "2", "12"}
	if err != nil || len(machines) != 2 || !slices.Equal(machines[1], want) {
		t.Errorf("the workbook has the machines %q, %v", machines, err)
	}
}
