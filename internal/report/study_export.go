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
		outlierTable("Worst trim", s.WorstTrim), outlierTable("Widest gaps", s.WidestGaps), s.noteTable(), s.savingTable(), s.shortTable())
}

func (s study) periodTable() *table {
	heading := s.heading()
	if looksLikeFormula(heading) { // a header is written as it is
		heading = "label:" + heading
	}
	return s.comparisonTable("Comparison", heading, s.Periods, s.name)
}

// columnGroup is some columns that an export has only where the study has something to put in them.
type columnGroup struct {
	header []string
	cells  func(manual.Period) []cell
}

func (s study) optionalColumns() []columnGroup {
	var groups []columnGroup
	if s.total.PlannedRemnantMM > 0 || slices.ContainsFunc(s.Units, func(p manual.Period) bool { return p.Name == "m2" }) {
		groups = append(groups, columnGroup{
			header: []string{"trim_with_remnants_percent", "planned_trim_with_remnants_percent", "saved_m2"},
			cells: func(p manual.Period) []cell {
				area := onlyIf(p.SavedM2 != 0, &p.SavedM2)
				return []cell{floatCell(p.WithRemnantsPercent()), floatCell(p.PlannedWithRemnantsPercent()), floatCell(area)}
			},
		})
	}
	if s.Short.Orders > 0 {
		groups = append(groups, columnGroup{
			header: []string{"points_short"},
			cells:  func(p manual.Period) []cell { return []cell{floatCell(p.PointsShort())} },
		})
	}
	if len(s.Savings) == 1 {
		groups = append(groups, columnGroup{
			header: []string{"priced_batches", "saved_money", "currency"},
			cells: func(p manual.Period) []cell {
				return []cell{intCell(p.Priced), floatCell(s.savedMoney(p)), textCell(s.Savings[0].Currency)}
			},
		})
	}
	if s.total.Cut.Rolls > 0 {
		groups = append(groups, columnGroup{header: asCutHeader, cells: func(p manual.Period) []cell { return asCutExport(p.Cut) }})
	}
	return groups
}

var asCutHeader = []string{"rolls_as_planned", "rolls_as_cut", "trim_as_planned_percent", "trim_as_cut_percent"}

func asCutExport(c manual.AsCut) []cell {
	return []cell{intCell(c.PlannedRolls), intCell(c.Rolls), floatCell(c.PlannedTrimPercent()), floatCell(c.TrimPercent())}
}

func (s study) comparisonTable(title, heading string, parts []manual.Period, name func(manual.Period) string) *table {
	t := &table{name: title, header: []string{
		heading, "batches", "trim_percent", "manual_trim_percent", "points_saved", "baseline_batches",
		"material_mm", "saved_mm", "accumulated_saved_mm", "weighed_batches", "saved_kg", "accumulated_saved_kg",
		"planned_batches", "planned_trim_percent",
	}}
	optional := s.optionalColumns()
	for _, group := range optional {
		t.header = append(t.header, group.header...)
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
		}
		for _, group := range optional {
			row = append(row, group.cells(p)...)
		}
		t.add(row...)
	}
	return t
}

func (s study) machineTable() *table {
	t := &table{name: "Machines", header: []string{
		"machine", "batches", "rolls", "material_unit", "material", "trim", "remnants", "trim_percent", "trim_with_remnants_percent",
	}}
	if s.total.Cut.Rolls > 0 {
		t.header = append(t.header, asCutHeader...)
	}
	for _, m := range s.Machines {
		row := []cell{
			textCell(m.Machine), intCell(m.Batches), intCell(m.Rolls), textCell(m.Unit), floatCell(&m.Material),
			floatCell(&m.Trim), floatCell(&m.Remnant), floatCell(m.TrimPercent()), floatCell(m.WithRemnantsPercent()),
		}
		t.add(append(row, asCutExport(m.Cut)...)[:len(t.header)]...)
	}
	return t
}

func (s study) savingTable() *table {
	t := &table{name: "Money saved", header: []string{"currency", "batches", "stock_cost", "saved_money"}}
	for _, saving := range s.Savings {
		t.add(textCell(saving.Currency), intCell(saving.Batches), floatCell(&saving.StockCost), floatCell(&saving.Saved))
	}
	return t
}

func (s study) shortTable() *table {
	t := &table{name: "Short orders", header: []string{"batch", "date", "order", "customer", "measure", "ordered", "short"}}
	for _, o := range s.Short.Worst {
		t.add(textCell(o.BatchID), textCell(o.Date.Format(time.DateOnly)), textCell(o.OrderID), textCell(o.Customer),
			textCell(o.Measure), floatCell(&o.Ordered), floatCell(&o.Short))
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
	for _, lines := range [][]string{scopeWords(s.Scope), {s.finding().String()}, s.shiftFindings(), s.caveats(onCommandLine)} {
		for _, line := range lines {
			t.add(textCell(line))
		}
	}
	return t
}
