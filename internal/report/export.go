package report

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// CSV writes the cutting lists, with a row for each order in each pattern.
func CSV(w io.Writer, results []Result) error { return pieceTable(results).writeCSV(w) }

// XLSX writes a workbook: the cutting lists, their pieces, the orders and a
// summary, and then the machines, alternatives and remnants if there are any.
func XLSX(w io.Writer, results []Result) error {
	tables := []*table{patternTable(results), pieceTable(results), orderTable(results), summaryTable(results)}
	for _, t := range []*table{machineTable(results), alternativeTable(results), stockTable(results)} {
		if len(t.added) > 0 {
			tables = append(tables, t)
		}
	}
	return writeWorkbook(w, tables...)
}

func withPlans(results []Result) []Result {
	return slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return !r.hasPlan() })
}

// rowsOf streams the rows that list makes of each plan, holding those of one at a time.
func rowsOf(results []Result, list func(Result) [][]field) iter.Seq[[]field] {
	return func(yield func([]field) bool) {
		for _, r := range withPlans(results) {
			for _, row := range list(r) {
				if !yield(row) {
					return
				}
			}
		}
	}
}

// runTable has a run's columns, with what it cuts in the middle and the details of that at the end.
func runTable(name string, cuts, details []string) *table {
	return &table{
		name: name,
		header: slices.Concat([]string{"batch", "pattern", "stock", "stock_width", "rolls"}, cuts,
			[]string{"trim", "trim_percent", "unit", "knives", "knives_moved"}),
		optional: append([]string{"machine", "locked", "length_m", "weight_kg", "group", "remnant"}, details...),
	}
}

// runRows returns a function that gives the run's rows, as runTable heads them.
func runRows(r Result, run run) func(cuts, details []field) []field {
	var all, moved []string
	for _, c := range run.Cuts {
		all = append(all, c.At.String())
		if c.Moved {
			moved = append(moved, c.At.String())
		}
	}
	var locked, weight field
	if run.Locked {
		locked = textField("yes")
	}
	if run.sized {
		weight = nonzeroField(run.use.WeightKg)
	}
	before := []field{textField(r.Plan.BatchID), intField(run.Number), textField(run.Stock), exactField(run.Width), intField(run.Rolls)}
	after := []field{
		exactField(run.Trim), floatField(new(run.trimPercent())), textField(r.Batch.Unit),
		textField(strings.Join(all, " ")), textField(strings.Join(moved, " ")),
		textField(run.Machine), locked, nonzeroField(run.LengthM), weight, textField(run.group), nonzeroField(run.Remnant.Decimal()),
	}
	return func(cuts, details []field) []field { return slices.Concat(before, cuts, after, details) }
}

func patternTable(results []Result) *table {
	t := runTable("Cutting list", []string{"pieces"}, []string{"start", "end"})
	t.stream = rowsOf(results, func(r Result) (rows [][]field) {
		zone := zoneOf(r.Batch)
		for _, run := range layOut(r.Batch, r.Plan.Patterns) {
			rows = append(rows, runRows(r, run)([]field{textField(strings.Join(run.pieceList(), " + "))},
				[]field{textField(clock(run.start.In(zone))), textField(clock(run.end.In(zone)))}))
		}
		return rows
	})
	return t
}

// pieceTable also has a row, with no pattern, for an order that ends short with nothing cut.
func pieceTable(results []Result) *table {
	t := runTable("Pieces", []string{"order", "width", "count", "quantity"},
		[]string{"customer", "order_length_m", "amount", "measure", "order_min", "order_made", "order_short"})
	t.stream = rowsOf(results, func(r Result) (rows [][]field) {
		lines := r.orderLines()
		for _, run := range layOut(r.Batch, r.Plan.Patterns) {
			row := runRows(r, run)
			for _, k := range run.Blocks {
				rolls := k.lanes * k.lane.Rolls
				amount := k.lane.Amount.Times(k.lanes)
				if k.order.Measure == trim.InRolls {
					amount = whole(rolls)
				}
				rows = append(rows, row([]field{textField(k.Order), exactField(k.Width), intField(k.Count), intField(rolls)}, lines[k.Index].details(amount)))
			}
		}
		for _, o := range lines {
			if o.short() && o.Quantity == 0 {
				row := make([]field, len(t.header)+len(t.optional))
				details := o.details(trim.Decimal{})
				row[0], row[slices.Index(t.header, "unit")] = textField(r.Plan.BatchID), textField(r.Batch.Unit)
				copy(row[slices.Index(t.header, "order"):], []field{textField(o.ID), exactField(o.Width), intField(0), intField(0)})
				copy(row[len(row)-len(details):], details)
				rows = append(rows, row)
			}
		}
		return rows
	})
	return t
}

// details sets an amount that is cut for the order beside the order's totals.
func (o orderLine) details(amount trim.Decimal) []field {
	details := []field{textField(o.Customer), nonzeroField(o.LengthM), {}, o.measure(), {}, optionalField(o.Amount), optionalField(o.Shortfall)}
	if o.Amount != nil {
		details[2], details[4] = exactField(amount), intField(o.Min)
	}
	return details
}

// measure is empty in a batch that only counts rolls and delivers in full.
func (o orderLine) measure() field {
	switch {
	case o.Amount == nil:
		return field{}
	case o.Measure == trim.InRolls:
		return textField("rolls")
	default:
		return textField(string(o.Measure))
	}
}

func orderTable(results []Result) *table {
	return &table{
		name:     "Orders",
		header:   []string{"batch", "order", "width", "unit", "min", "max", "quantity", "surplus", "due", "finish", "late_minutes"},
		optional: []string{"customer", "group", "length_m", "measure", "amount", "shortfall"},
		stream: rowsOf(results, func(r Result) (rows [][]field) {
			for _, o := range r.orderLines() {
				rows = append(rows, []field{
					textField(r.Plan.BatchID), textField(o.ID), exactField(o.Width), textField(r.Batch.Unit),
					intField(o.Min), intField(o.Max), intField(o.Quantity), intField(o.Surplus),
					textField(clock(o.Due)), textField(clock(o.Finish)), optionalField(o.LateMinutes),
					textField(o.Customer), textField(o.Group), nonzeroField(o.LengthM), o.measure(), optionalField(o.Amount), optionalField(o.Shortfall),
				})
			}
			return rows
		}),
	}
}
