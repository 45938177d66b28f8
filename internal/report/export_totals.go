package report

import (
	"strings"
)

func summaryTable(results []Result) *table {
	t := &table{
		name: "Summary",
		header: []string{
			"batch", "status", "reason", "rolls", "changes", "knife_moves", "trim_percent", "manual_trim_percent",
			"currency", "revenue", "stock_cost", "changeover_cost", "disposal_cost", "profit", "bound", "gap",
		},
		optional: []string{"material", "material_unit", "trim_kg", "machine_cost", "shortfall_cost", "remnant_value", "alternative", "machine"},
	}
	for _, r := range results {
		p := r.Plan
		row := []cell{textCell(p.BatchID), textCell(string(p.Status)), textCell(strings.Join(r.reasons(), " "))}
		if r.hasPlan() {
			var byHand *float64
			if r.Manual != nil {
				byHand = r.Manual.TrimPercent
			}
			row = append(row, intCell(p.Rolls), intCell(p.Changes), intCell(p.KnifeMoves), floatCell(&p.TrimPercent),
				floatCell(byHand), textCell(r.Batch.Currency), exactCell(p.Revenue), exactCell(p.StockCost),
				exactCell(p.ChangeoverCost), exactCell(p.DisposalCost), exactCell(p.Profit), optionalCell(p.Bound), floatCell(p.Gap),
				exactCell(totalUse(r.Batch, p.Patterns).Material), textCell(materialUnit(r.Batch)), optionalCell(p.TrimKg),
				optionalCell(p.MachineCost), optionalCell(p.ShortfallCost), optionalCell(p.RemnantValue),
				nonzeroCell(whole(r.Chosen)), textCell(MachineName(r.Batch, "")))
		}
		t.add(append(row, make([]cell, len(t.header)+len(t.optional)-len(row))...)...)
	}
	return t
}

func machineTable(results []Result) *table {
	t := &table{
		name:     "Machines",
		header:   []string{"batch", "machine", "rolls", "changes", "knife_moves", "trim_percent"},
		optional: []string{"load_minutes", "start", "finish"},
	}
	for _, r := range withPlans(results) {
		if len(r.Batch.Machines) == 0 {
			continue
		}
		for _, l := range r.cuttingLists() {
			start, finish := l.times()
			t.add(textCell(r.Plan.BatchID), textCell(l.machine.ID), intCell(l.plan.Rolls), intCell(l.plan.Changes), intCell(l.plan.KnifeMoves),
				floatCell(&l.plan.TrimPercent), optionalCell(l.load()), textCell(dayAndTime(start)), textCell(dayAndTime(finish)))
		}
	}
	return t
}

func alternativeTable(results []Result) *table {
	t := &table{name: "Alternatives", header: []string{
		"batch", "alternative", "changes", "rolls", "trim_percent", "profit", "short_orders", "late_orders",
	}}
	for _, r := range withPlans(results) {
		for k, p := range r.choices() {
			short, late := countShortAndLate(p)
			t.add(textCell(r.Plan.BatchID), intCell(k), intCell(p.Changes), intCell(p.Rolls), floatCell(&p.TrimPercent),
				exactCell(p.Profit), intCell(short), intCell(late))
		}
	}
	return t
}
