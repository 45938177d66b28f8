package report

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Parts are the parts of a cutting sheet, for a page that arranges them itself
// with the templates of Templates.
type Parts struct {
	sheet
	Lists []PartList
}

// PartList is the cutting list of one machine. The template "legend" explains its marks.
type PartList struct {
	*drawnList
	Machine  string
	Patterns []PartRun
}

// PartRun is one pattern, for the templates "run-heading" and "run-drawing".
type PartRun struct {
	drawnRun
	Index int // in the plan
}

// NewParts takes a plan that is priced, and may break rules. cut says how many of
// each machine's first patterns are cut, and faults what is wrong with each order.
func NewParts(r Result, cut map[string]int, faults map[string]string) Parts {
	parts := Parts{sheet: newSheet(r)}
	if !r.hasPlan() {
		return parts
	}
	indices := map[string][]int{}
	for i, p := range r.Plan.Patterns {
		indices[p.Machine] = append(indices[p.Machine], i)
	}
	for _, list := range r.cuttingLists() {
		drawn := PartList{drawnList: r.drawList(list, list.machine.ID), Machine: list.machine.ID}
		for run := range drawn.Runs {
			run.Done = run.Number <= cut[list.machine.ID]
			drawn.Patterns = append(drawn.Patterns, PartRun{run, indices[list.machine.ID][run.Number-1]})
		}
		parts.Lists = append(parts.Lists, drawn)
	}
	if len(faults) > 0 {
		broken := newGrid("Order", "Broken rule")
		for i, order := range r.Batch.Orders {
			broken.add("", faults[order.ID])
			broken.Rows[i].Alert = faults[order.ID] != ""
		}
		parts.Orders = parts.Orders.join(broken)
	}
	return parts
}

// Comparison sets a plan beside its alternatives, for the templates "plot" and "grid".
type Comparison struct {
	Table *grid // a row for the best plan, and then for each alternative
	Plots []*plot
	Shown int // the row, or -1
}

// Compare marks the choice for which isShown holds. It is nil without alternatives.
func Compare(b *trim.Batch, best *trim.Plan, isShown func(*trim.Plan) bool) *Comparison {
	r := Result{Batch: b, Plan: best}
	if r.choices() == nil {
		return nil
	}
	r.Chosen = slices.IndexFunc(r.choices(), isShown)
	plots := r.tradeOffs()
	shown := r.Chosen
	r.Chosen = -1 // the page marks the row itself
	return &Comparison{r.alternatives(), plots, shown}
}
