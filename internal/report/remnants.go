package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// remnant is the strips of one kind that a plan keeps. Its figures are those of one strip.
type remnant struct {
	from                     trim.Stock
	width                    trim.Width
	group                    string
	lengthM, weightKg, worth trim.Decimal
	strips                   int
}

func (r Result) remnants() []remnant {
	if r.Batch.Remnant == nil {
		return nil
	}
	type kind struct {
		stock, length, group string
		width                trim.Width
	}
	var kept []remnant
	places := map[kind]int{}
	for _, run := range layOut(r.Batch, r.Plan.Patterns) {
		if run.Remnant == 0 {
			continue
		}
		key := kind{run.Stock, run.LengthM.String(), run.group, run.Remnant}
		if _, known := places[key]; !known {
			strip := remnant{width: run.Remnant, group: run.group, lengthM: run.LengthM, worth: run.use.RemnantValue}
			strip.from = r.Batch.Stock[slices.IndexFunc(r.Batch.Stock, func(s trim.Stock) bool { return s.ID == run.Stock })]
			if r.Batch.Material() != trim.ByWidth {
				strip.weightKg = run.use.KeptKg.Round(3)
			}
			places[key] = len(kept)
			kept = append(kept, strip)
		}
		kept[places[key]].strips += run.Rolls
	}
	return kept
}

// remnantGrid lists what goes back into store, or is nil.
func (r Result) remnantGrid() *grid {
	kept := r.remnants()
	if len(kept) == 0 {
		return nil
	}
	sized := func(value trim.Decimal, unit trim.Measure) string {
		if value.IsZero() {
			return ""
		}
		return measured(value, unit)
	}
	g := newGrid("Remnant of", "Group", ">Width", ">Length", ">Weight", ">Strips", ">Worth of each")
	for _, strip := range kept {
		g.add(plain(strip.from.ID), brief(strip.group), strip.width.String(),
			sized(strip.lengthM, trim.InMetres), sized(strip.weightKg, trim.InKilograms),
			strconv.Itoa(strip.strips), amount(strip.worth))
	}
	return g.compact()
}

// StockList writes the remnants of the plans as CSV, in the form in which Deckle
// reads stock. A strip costs what it was credited with, so no money is made by
// keeping it. It inherits its raw roll's edge trim and limit on pieces, which
// are the slitter's, and its batch's labels, which say what material it is.
func StockList(w io.Writer, results []Result) error { return stockTable(results).writeCSV(w) }

func stockTable(results []Result) *table {
	results = withPlans(results)
	unit := commonUnit(results)
	labels := labelNames(results)
	t := &table{
		name:     "Remnants",
		header:   []string{"ID", "Width (" + unit + ")", "Available", "Cost"},
		optional: append([]string{"Length (m)", "Weight (kg)", "Edge trim (" + unit + ")", "Max pieces", "Group"}, labels...),
	}
	taken := map[string]int{}
	for _, r := range results {
		inUnit := func(width trim.Width) trim.Decimal {
			if r.Batch.Unit == unit {
				return width.Decimal()
			}
			return r.Batch.Millimetres(width.Decimal())
		}
		for _, strip := range r.remnants() {
			id := fmt.Sprintf("%s/%s/%s", r.Plan.BatchID, strip.from.ID, strip.width)
			taken[id]++
			if taken[id] > 1 {
				id += fmt.Sprintf(" (%d)", taken[id])
			}
			edge := strip.from.EdgeTrim
			if 2*edge >= strip.width {
				edge = 0
			}
			row := []cell{
				textCell(id), exactCell(inUnit(strip.width)), intCell(strip.strips), exactCell(strip.worth), nonzeroCell(strip.lengthM),
				nonzeroCell(strip.weightKg), nonzeroCell(inUnit(edge)), nonzeroCell(whole(strip.from.MaxPieces)), textCell(strip.group),
			}
			for _, name := range labels {
				row = append(row, textCell(r.Batch.Labels[name]))
			}
			t.add(row...)
		}
	}
	return t
}

// commonUnit is the unit of all the batches, or millimetres if they differ.
func commonUnit(results []Result) string {
	if len(results) == 0 || slices.ContainsFunc(results, func(r Result) bool { return r.Batch.Unit != results[0].Batch.Unit }) {
		return "mm"
	}
	return results[0].Batch.Unit
}

func labelNames(results []Result) []string {
	names := map[string]string{}
	for _, r := range results {
		maps.Copy(names, r.Batch.Labels)
	}
	delete(names, machineLabel) // where a strip was cut does not bind where it goes
	return slices.Sorted(maps.Keys(names))
}
