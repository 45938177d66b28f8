package report

import (
	"io"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/manual"
)

// StudyCSV writes a row for each period of the comparison.
func StudyCSV(w io.Writer, data *manual.Study) error { return newStudy(data).periodTable().writeCSV(w) }

// StudyXLSX writes a workbook with a sheet for each table of the comparison.
func StudyXLSX(w io.Writer, data *manual.Study) error {
	s := newStudy(data)
	units := s.comparisonTable("Measures", "material_unit", s.Units, func(p manual.Period) string { return p.Name })
	return writeWorkbook(w, s.periodTable(), units, s.machineTable(), s.profitTable(),
		outlierTable("Worst trim", s.WorstTrim), outlierTable("Widest gaps", s.WidestGaps), s.noteTable())
}

func (s study) periodTable() *table {
	heading := s.heading()
	if looksLikeFormula(heading) { // a header is written as it is
		heading = "label:" + heading
	}
	return s.comparisonTable("Comparison", heading, s.Periods, s.name)
}

// comparisonTable has its last three columns only where the study has remnants or areas.
func (s study) comparisonTable(title, heading string, parts []manual.Period, name func(manual.Period) string) *table {
	t := &table{name: title, header: []string{
		heading, "batches", "trim_percent", "manual_trim_percent", "points_saved", "baseline_batches",
		"material_mm", "saved_mm", "accumulated_saved_mm", "weighed_batches", "saved_kg", "accumulated_saved_kg",
		"planned_batches", "planned_trim_percent",
	}}
	if s.total.PlannedRemnantMM > 0 || slices.ContainsFunc(s.Units, func(p manual.Period) bool { return p.Name == "m2" }) {
		t.header = append(t.header, "trim_with_remnants_percent", "planned_trim_with_remnants_percent", "saved_m2")
	}
	var mm, kg float64
	weighed := 0
	for _, p := range parts {
		mm += p.SavedMM()
		kg += p.KgSaved()
		weighed += p.Weighed
		row := []cell{
			textCell(name(p)), intCell(p.Compared),
			floatCell(p.TrimPercent()), floatCell(p.ManualTrimPercent()), floatCell(p.PointsSaved()), intCell(p.OnBaseline),
			floatCell(totalOver(p.Compared, p.MaterialMM)), floatCell(totalOver(p.Compared, p.SavedMM())), floatCell(&mm),
			intCell(p.Weighed), floatCell(totalOver(p.Weighed, p.KgSaved())), floatCell(totalOver(weighed, kg)),
			intCell(p.Planned), floatCell(p.PlannedTrimPercent()),
			floatCell(p.WithRemnantsPercent()), floatCell(p.PlannedWithRemnantsPercent()), floatCell(onlyIf(p.SavedM2 != 0, &p.SavedM2)),
		}
		t.add(row[:len(t.header)]...)
	}
	return t
}

func (s study) machineTable() *table {
	t := &table{name: "Machines", header: []string{
		"machine", "batches", "rolls", "material_unit", "material", "trim", "remnants", "trim_percent", "trim_with_remnants_percent",
	}}
	for _, m := range s.Machines {
		t.add(textCell(m.Machine), intCell(m.Batches), intCell(m.Rolls), textCell(m.Unit), floatCell(&m.Material),
			floatCell(&m.Trim), floatCell(&m.Remnant), floatCell(m.TrimPercent()), floatCell(m.WithRemnantsPercent()))
	}
	return t
}

func (s study) profitTable() *table {
	t := &table{name: "Profit", header: []string{"currency", "unit", "batches", "profit", "manual_profit", "profit_gain"}}
	for _, p := range s.Profits {
		t.add(textCell(p.Currency), textCell(p.Unit), intCell(p.Batches),
			exactCell(p.Profit), exactCell(p.Manual), exactCell(p.Profit.Sub(p.Manual)))
	}
	return t
}

func outlierTable(title string, list []manual.Outlier) *table {
	t := &table{name: title, header: []string{"batch", "date", "trim_percent", "manual_trim_percent", "gap", "seconds"}}
	for _, o := range list {
		t.add(textCell(o.BatchID), textCell(o.Date.Format(time.DateOnly)), floatCell(&o.TrimPercent),
			floatCell(o.ManualTrimPercent), floatCell(o.Gap), floatCell(&o.Seconds))
	}
	return t
}

func (s study) noteTable() *table {
	t := &table{name: "Notes", header: []string{studyTitle}}
	for _, lines := range [][]string{scopeWords(s.Scope), {s.finding().String()}, s.caveats()} {
		for _, line := range lines {
			t.add(textCell(line))
		}
	}
	return t
}
