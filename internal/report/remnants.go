package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/trim"
)

// remnantKind is what strips share that can stand in for each other.
type remnantKind struct {
	stock, length, group string
	width                trim.Width
}

func (r run) remnantKind() remnantKind {
	return remnantKind{r.Stock, r.LengthM.String(), r.group, r.Remnant}
}

// remnant is the strips of one kind that a plan keeps. Its figures are those of one strip.
type remnant struct {
	remnantKind
	id                       string // in the stock list, and on its label
	from                     trim.Stock
	lengthM, weightKg, worth trim.Decimal
	strips                   int
}

// takenIDs counts how often each id has been asked for.
type takenIDs map[string]int

func (t takenIDs) unique(id string) string {
	t[id]++
	if t[id] > 1 {
		return fmt.Sprintf("%s (%d)", id, t[id])
	}
	return id
}

func (r Result) remnants() []remnant {
	if r.Batch.Remnant == nil {
		return nil
	}
	var kept []remnant
	places := map[remnantKind]int{}
	taken := takenIDs{}
	for _, run := range layOut(r.Batch, r.Plan.Patterns) {
		if run.Remnant == 0 {
			continue
		}
		key := run.remnantKind()
		if _, known := places[key]; !known {
			strip := remnant{remnantKind: key, lengthM: run.LengthM, worth: run.use.RemnantValue}
			strip.id = taken.unique(fmt.Sprintf("%s/%s/%s", r.Plan.BatchID, run.Stock, run.Remnant))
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
	g := newGrid("Remnant of", "Group", ">Width", ">Length", ">Weight", ">Strips", ">Worth of each")
	for _, strip := range kept {
		g.add(plain(strip.from.ID), brief(strip.group), strip.width.String(),
			sizeIn(strip.lengthM, trim.InMetres), sizeIn(strip.weightKg, trim.InKilograms),
			strconv.Itoa(strip.strips), amount(strip.worth))
	}
	return g.compact()
}

// sizeIn is empty for a size that is not known.
func sizeIn(value trim.Decimal, unit trim.Measure) string {
	if value.IsZero() {
		return ""
	}
	return measured(value, unit)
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
	taken := takenIDs{}
	for _, r := range results {
		inUnit := func(width trim.Width) trim.Decimal {
			if r.Batch.Unit == unit {
				return width.Decimal()
			}
			return r.Batch.Millimetres(width.Decimal())
		}
		for _, strip := range r.remnants() {
			id := taken.unique(strip.id) // two batches may have one id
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
		maps.Copy(names, replan.Unlinked(r.Batch.Labels))
	}
	delete(names, machineLabel) // where a strip was cut does not bind where it goes
	return slices.Sorted(maps.Keys(names))
}
