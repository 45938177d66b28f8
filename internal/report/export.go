package report

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// CSV writes the cutting lists, with a row for each order in each pattern. Rolls that have been cut get rows of their own.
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
func rowsOf(results []Result, list func(Result) [][]cell) iter.Seq[[]cell] {
	return func(yield func([]cell) bool) {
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
		optional: append([]string{"machine", "locked", "cut", "length_m", "weight_kg", "group", "remnant"}, details...),
	}
}

// runRows returns a function that gives the run's rows, as runTable heads them.
func runRows(r Result, run run) func(cuts, details []cell) []cell {
	var all, moved []string
	for _, knife := range run.knives {
		all = append(all, knife.at.String())
		if knife.moved {
			moved = append(moved, knife.at.String())
		}
	}
	var locked, done, weight cell
	if run.Locked {
		locked = textCell("yes")
	}
	if run.Done {
		done = textCell("yes")
	}
	if run.sized {
		weight = nonzeroCell(run.use.WeightKg)
	}
	before := []cell{textCell(r.Plan.BatchID), intCell(run.Number), textCell(run.Stock), exactCell(run.Width), intCell(run.Rolls)}
	after := []cell{
		exactCell(run.Trim), floatCell(new(run.trimPercent())), textCell(r.Batch.Unit),
		textCell(strings.Join(all, " ")), textCell(strings.Join(moved, " ")),
		textCell(run.Machine), locked, done, nonzeroCell(run.LengthM), weight, textCell(run.group), nonzeroCell(run.Remnant.Decimal()),
	}
	return func(cuts, details []cell) []cell { return slices.Concat(before, cuts, after, details) }
}

func patternTable(results []Result) *table {
	t := runTable("Cutting list", []string{"pieces"}, []string{"start", "end"})
	t.stream = rowsOf(results, func(r Result) (rows [][]cell) {
		zone := zoneOf(r.Batch)
		for _, run := range r.runs() {
			pieces := []cell{textCell(strings.Join(run.pieceList(), " + "))}
			times := []cell{textCell(dayAndTime(run.start.In(zone))), textCell(dayAndTime(run.end.In(zone)))}
			rows = append(rows, runRows(r, run)(pieces, times))
		}
		return rows
	})
	return t
}

// pieceTable also has a row, with no pattern, for an order that ends short with nothing cut.
func pieceTable(results []Result) *table {
	t := runTable("Pieces", []string{"order", "width", "count", "quantity"},
		[]string{"customer", "order_length_m", "amount", "measure", "order_min", "order_made", "order_short"})
	t.stream = rowsOf(results, func(r Result) (rows [][]cell) {
		lines := r.orderLines()
		for _, run := range r.runs() {
			row := runRows(r, run)
			for _, b := range run.Blocks {
				rolls := b.lanes * b.lane.Rolls
				amount := b.lane.Amount.Times(b.lanes)
				if b.order.Measure == trim.InRolls {
					amount = whole(rolls)
				}
				cuts := []cell{textCell(b.Order), exactCell(b.Width), intCell(b.Count), intCell(rolls)}
				rows = append(rows, row(cuts, lines[b.Index].details(amount)))
			}
		}
		for _, o := range lines {
			if o.short() && o.production.Quantity == 0 {
				rows = append(rows, uncutRow(t, r, o))
			}
		}
		return rows
	})
	return t
}

// uncutRow is the row of pieceTable for an order that is on no pattern.
func uncutRow(t *table, r Result, o orderLine) []cell {
	row := make([]cell, len(t.header)+len(t.optional))
	from := func(title string) []cell { return row[slices.Index(t.header, title):] }
	from("batch")[0] = textCell(r.Plan.BatchID)
	from("unit")[0] = textCell(r.Batch.Unit)
	copy(from("order"), []cell{textCell(o.order.ID), exactCell(o.order.Width), intCell(0), intCell(0)})
	details := o.details(trim.Decimal{})
	copy(row[len(row)-len(details):], details)
	return row
}

// details sets an amount that is cut for the order beside the order's totals.
func (o orderLine) details(amount trim.Decimal) []cell {
	var cut, ordered cell
	if o.production.Amount != nil {
		cut = exactCell(amount)
		ordered = intCell(o.order.Min)
	}
	return []cell{
		textCell(o.order.Customer), nonzeroCell(o.order.LengthM),
		cut, o.measure(), ordered, optionalCell(o.production.Amount), optionalCell(o.production.Shortfall),
	}
}

// measure is empty in a batch that only counts rolls and delivers in full.
func (o orderLine) measure() cell {
	switch {
	case o.production.Amount == nil:
		return cell{}
	case o.order.Measure == trim.InRolls:
		return textCell("rolls")
	default:
		return textCell(string(o.order.Measure))
	}
}

func orderTable(results []Result) *table {
	return &table{
		name:     "Orders",
		header:   []string{"batch", "order", "width", "unit", "min", "max", "quantity", "surplus", "due", "finish", "late_minutes"},
		optional: []string{"customer", "group", "length_m", "measure", "amount", "shortfall"},
		stream: rowsOf(results, func(r Result) (rows [][]cell) {
			for _, o := range r.orderLines() {
				rows = append(rows, []cell{
					textCell(r.Plan.BatchID), textCell(o.order.ID), exactCell(o.order.Width), textCell(r.Batch.Unit),
					intCell(o.order.Min), intCell(o.order.Max), intCell(o.production.Quantity), intCell(o.production.Surplus),
					textCell(dayAndTime(o.order.Due)), textCell(dayAndTime(o.production.Finish)), optionalCell(o.production.LateMinutes),
					textCell(o.order.Customer), textCell(o.order.Group), nonzeroCell(o.order.LengthM),
					o.measure(), optionalCell(o.production.Amount), optionalCell(o.production.Shortfall),
				})
			}
			return rows
		}),
	}
}
