package report

import (
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// Parts are the parts of a cutting sheet, for a page that arranges them itself
// with the templates of Templates.
type Parts struct {
	sheet
	Lists   []PartList
	Balance *Balance
}

// PartList is the cutting list of one machine. The template "legend" explains its marks.
type PartList struct {
	*drawnList
	Machine  string
	Patterns []PartRun
}

// PartRun is one pattern, for the templates "run-length" and "run-drawing".
type PartRun struct {
	drawnRun
	Index    int        // in the plan
	CutRolls int        // of its Rolls
	Overhang trim.Width // by which it is too wide for its raw roll
}

// Left is the raw rolls that are still to cut.
func (p PartRun) Left() int { return p.Rolls - p.CutRolls }

// SpeaksForItself reports whether the bar says all that the list of its pieces would, but for the customers.
func (p PartRun) SpeaksForItself() bool {
	hasMoreToSay := func(b block) bool { return b.lane.Rolls > 1 || b.order.Measure != trim.InRolls || p.Late[b.Order] }
	return p.Drawing.NamesAll && p.EndLoss == "" && !slices.ContainsFunc(p.Blocks, hasMoreToSay)
}

// Marks are what a page knows of a plan beyond its result.
type Marks struct {
	Tally        cuts.Tally
	Broken       bool            // the plan breaks a rule
	BrokenOrders map[string]bool // by id
}

// NewParts takes a plan that is priced, and may break rules. Its patterns keep their order, cut or not.
func NewParts(r Result, marks Marks) Parts {
	parts := Parts{sheet: newSheet(r)}
	parts.Status = r.tone()
	if !r.hasPlan() {
		return parts
	}
	cut := make([]int, len(r.Plan.Patterns))
	copy(cut, marks.Tally.Cut)
	indices := map[string][]int{}
	for i, p := range r.Plan.Patterns {
		indices[p.Machine] = append(indices[p.Machine], i)
	}
	isOverfull := false
	for _, list := range r.cuttingLists() {
		drawn := PartList{drawnList: r.drawList(list, list.machine.ID), Machine: list.machine.ID}
		for run := range drawn.Runs {
			i := indices[list.machine.ID][run.Number-1]
			overhang := list.runs[run.Number-1].overhang()
			isOverfull = isOverfull || overhang > 0
			drawn.Patterns = append(drawn.Patterns, PartRun{drawnRun: run, Index: i, CutRolls: cut[i], Overhang: overhang})
		}
		parts.Lists = append(parts.Lists, drawn)
	}
	parts.Balance = r.balance(marks)
	parts.Times = r.orderTimes()
	if marks.Broken {
		parts.withhold(profitTitle)
		parts.Accounts = nil
	}
	if isOverfull {
		parts.withhold(trimTitle)
	}
	return parts
}

// withhold blanks a figure that a plan which cannot be cut would flatter.
func (p *Parts) withhold(title string) {
	if i := slices.IndexFunc(p.Tiles, func(t tile) bool { return t.Title == title }); i >= 0 {
		p.Tiles[i] = tile{Title: title, Value: "–", Note: "once the plan is mended"}
	}
}

// orderTimes is nil without a schedule.
func (r Result) orderTimes() *grid {
	times := newGrid("Order", ">Due", ">Finish", ">Late")
	for i, o := range r.orderLines() {
		times.Rows = append(times.Rows, o.timesRow(i))
	}
	if len(times.compact().Headings) == 1 {
		return nil
	}
	return times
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
