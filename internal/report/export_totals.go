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
		optional: []string{"material", "material_unit", "trim_kg", "machine_cost", "shortfall_cost", "remnant_value", "alternative"},
	}
	for _, r := range results {
		p := r.Plan
		row := []field{textField(p.BatchID), textField(string(p.Status)), textField(strings.Join(r.reasons(), " "))}
		if r.hasPlan() {
			var byHand *float64
			if r.Manual != nil {
				byHand = r.Manual.TrimPercent
			}
			row = append(row, intField(p.Rolls), intField(p.Changes), intField(p.KnifeMoves), floatField(&p.TrimPercent),
				floatField(byHand), textField(r.Batch.Currency), exactField(p.Revenue), exactField(p.StockCost),
				exactField(p.ChangeoverCost), exactField(p.DisposalCost), exactField(p.Profit), optionalField(p.Bound), floatField(p.Gap),
				exactField(totalUse(r.Batch, p.Patterns).Material), textField(materialUnit(r.Batch)), optionalField(p.TrimKg),
				optionalField(p.MachineCost), optionalField(p.ShortfallCost), optionalField(p.RemnantValue),
				nonzeroField(whole(r.Chosen)))
		}
		t.add(append(row, make([]field, len(t.header)+len(t.optional)-len(row))...)...)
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
			t.add(textField(r.Plan.BatchID), textField(l.ID), intField(l.plan.Rolls), intField(l.plan.Changes), intField(l.plan.KnifeMoves),
				floatField(&l.plan.TrimPercent), optionalField(l.load()), textField(clock(start)), textField(clock(finish)))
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
			short, late := troubles(p)
			t.add(textField(r.Plan.BatchID), intField(k), intField(p.Changes), intField(p.Rolls), floatField(&p.TrimPercent),
				exactField(p.Profit), intField(short), intField(late))
		}
	}
	return t
}
