package report

import (
	"io"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// CSV writes the cutting lists, with a row for each order in each pattern.
func CSV(w io.Writer, results []Result) error { return pieceTable(results).writeCSV(w) }

// XLSX writes a workbook: the cutting lists, their pieces, the orders and a summary.
func XLSX(w io.Writer, results []Result) error {
	return writeWorkbook(w, patternTable(results), pieceTable(results), orderTable(results), summaryTable(results))
}

func withPlans(results []Result) []Result {
	return slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return !r.hasPlan() })
}

// runFields gives a run's row, with what it cuts in the middle.
func runFields(r Result, run run, cuts ...field) []field {
	var all, moved []string
	for _, c := range run.Cuts {
		all = append(all, c.At.String())
		if c.Moved {
			moved = append(moved, c.At.String())
		}
	}
	return slices.Concat(
		[]field{textField(r.Plan.BatchID), intField(run.Number), textField(run.Stock), exactField(run.Width), intField(run.Rolls)},
		cuts,
		[]field{
			exactField(run.Trim), floatField(new(run.trimPercent())), textField(r.Batch.Unit),
			textField(strings.Join(all, " ")), textField(strings.Join(moved, " ")),
		})
}

func runHeader(cuts ...string) []string {
	return slices.Concat([]string{"batch", "pattern", "stock", "stock_width", "rolls"}, cuts,
		[]string{"trim", "trim_percent", "unit", "knives", "knives_moved"})
}

func patternTable(results []Result) *table {
	t := &table{name: "Cutting list", header: runHeader("pieces")}
	for _, r := range withPlans(results) {
		for _, run := range layOut(r.Batch, r.Plan.Patterns) {
			t.add(runFields(r, run, textField(run.pieceList()))...)
		}
	}
	return t
}

func pieceTable(results []Result) *table {
	t := &table{name: "Pieces", header: runHeader("order", "width", "count", "quantity")}
	for _, r := range withPlans(results) {
		for _, run := range layOut(r.Batch, r.Plan.Patterns) {
			for _, k := range run.Blocks {
				t.add(runFields(r, run, textField(k.Order), exactField(k.Width), intField(k.Count), intField(k.Count*run.Rolls))...)
			}
		}
	}
	return t
}

func orderTable(results []Result) *table {
	t := &table{name: "Orders", header: []string{
		"batch", "order", "width", "unit", "min", "max", "quantity", "surplus", "due", "finish", "late_minutes",
	}}
	for _, r := range withPlans(results) {
		for _, o := range r.orderLines() {
			t.add(textField(r.Plan.BatchID), textField(o.ID), exactField(o.Width), textField(r.Batch.Unit),
				intField(o.Min), intField(o.Max), intField(o.Quantity), intField(o.Surplus),
				textField(clock(o.Due)), textField(clock(o.Finish)), optionalField(o.LateMinutes))
		}
	}
	return t
}

func summaryTable(results []Result) *table {
	t := &table{name: "Summary", header: []string{
		"batch", "status", "reason", "rolls", "changes", "knife_moves", "trim_percent", "manual_trim_percent",
		"currency", "revenue", "stock_cost", "changeover_cost", "disposal_cost", "profit", "bound", "gap",
	}}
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
				exactField(p.ChangeoverCost), exactField(p.DisposalCost), exactField(p.Profit), optionalField(p.Bound), floatField(p.Gap))
		}
		t.add(append(row, make([]field, len(t.header)-len(row))...)...)
	}
	return t
}

func optionalField(amount *trim.Decimal) field {
	if amount == nil {
		return field{}
	}
	return exactField(amount)
}
