// Package report shows plans and trim statistics to people: as text for a
// terminal, as HTML for the printer, and as CSV or XLSX for a spreadsheet.
package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// Result is a batch and what came of it.
type Result struct {
	Batch      *trim.Batch // nil if it was rejected unread
	Plan       *trim.Plan
	Manual     *manual.Figure // nil if there is nothing to compare with
	Revision   int            // 0 if it was never stored
	Superseded bool           // by a later revision
}

// NewResult pairs a plan with its batch and the batch's own manual figure.
func NewResult(b *trim.Batch, p *trim.Plan) Result {
	return Result{Batch: b, Plan: p, Manual: manual.Of(b)}
}

func (r Result) hasPlan() bool { return r.Batch != nil && r.Plan.Status.HasPlan() }

func (r Result) name() string {
	if r.Plan.BatchID == "" {
		return "(no id)"
	}
	return plain(r.Plan.BatchID)
}

// particulars lists what identifies the batch, besides its name.
func (r Result) particulars() []string {
	var facts []string
	if r.Revision > 0 {
		facts = append(facts, fmt.Sprintf("revision %d", r.Revision))
	}
	if r.Batch == nil {
		return facts
	}
	if r.Batch.Date != "" {
		facts = append(facts, r.Batch.Date)
	}
	facts = append(facts, labelList(r.Batch.Labels)...)
	return append(facts, counted(len(r.Batch.Orders), "order"), "widths in "+r.Batch.Unit)
}

func labelList(labels map[string]string) []string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(labels)) {
		pairs = append(pairs, plain(key+"="+labels[key]))
	}
	return pairs
}

// verdict says in a planner's words what is known about the plan's quality,
// or why there is no plan.
func (r Result) verdict() string {
	p := r.Plan
	switch p.Status {
	case trim.Optimal:
		return "Proved optimal: no plan earns more."
	case trim.Feasible:
		if p.Bound == nil || p.Gap == nil {
			return "A valid plan, not proved the best: the search stopped before it could tell how much more is possible."
		}
		return fmt.Sprintf("A valid plan, not proved the best: the best earns at most %s more (a gap of %s).",
			money(p.Bound.Sub(p.Profit), r.currency()), gapPercent(*p.Gap))
	case trim.Infeasible:
		return "Infeasible: no plan can meet these orders."
	case trim.Unknown:
		if p.Reason != "" {
			return "No plan."
		}
		return "No plan was found in the time allowed. One may still exist: try a longer time limit."
	case trim.Rejected:
		return "Rejected: the batch cannot be solved as it stands."
	default:
		return "Failed: the solver gave up on this batch."
	}
}

// gapPercent never rounds an open gap down to nothing.
func gapPercent(gap float64) string {
	if gap > 0 && gap < 1e-5 {
		return "under 0.001 %"
	}
	return percent(100 * gap)
}

func (r Result) currency() string {
	if r.Batch == nil {
		return ""
	}
	return r.Batch.Currency
}

// reasons is the plan's reason, line by line.
func (r Result) reasons() []string {
	var lines []string
	for line := range strings.Lines(r.Plan.Reason) {
		lines = append(lines, plain(strings.TrimRight(line, "\r\n")))
	}
	return lines
}

// solver describes the search, for those who tune it.
func (r Result) solver() string {
	p := r.Plan
	if p.Method == "" || p.Status == trim.Rejected || p.Status == trim.Failed {
		return ""
	}
	facts := []string{"Method " + plain(string(p.Method)), rounded(p.Seconds, 3) + " s", counted(int(p.Nodes), "node")}
	if p.Bound != nil && p.Status != trim.Optimal {
		facts = append(facts, "bound "+p.Bound.String())
	}
	if p.RelaxedProfit != nil {
		facts = append(facts, "relaxed profit "+rounded(*p.RelaxedProfit, 3))
	}
	if m := p.Model; m != nil {
		facts = append(facts, fmt.Sprintf("a model of %s and %s (%d integer)",
			counted(m.Rows, "row"), counted(m.Columns, "column"), m.Integers))
	}
	return strings.Join(facts, ", ") + "."
}

// priceNote explains the negative profit of a batch that names no prices.
func (r Result) priceNote() string {
	if slices.ContainsFunc(r.Batch.Orders, func(o trim.Order) bool { return !o.Price.IsZero() }) {
		return ""
	}
	return "The orders have no prices, so the profit is just the cost, negated: the nearer to 0 the better."
}

// trimAmount is the plan's trim as a width and, with a web, as a weight.
func (r Result) trimAmount() string {
	text := r.Plan.Trim.String() + " " + r.Batch.Unit
	if kg, known := r.Batch.Kilograms(r.Plan.Trim); known {
		text += ", " + rounded(kg.Float64(), 1) + " kg"
	}
	return text
}

// accounts breaks the profit down, with the manual plan's beside it if that is fair.
func (r Result) accounts() *grid {
	plans := []*trim.Plan{r.Plan}
	g := newGrid(plain(r.currency()), ">Deckle")
	g.Totalled = true
	if r.Manual != nil && r.Manual.Comparable() {
		plans = append(plans, r.Manual.Plan)
		g.Headings = append(g.Headings, heading{"By hand", true})
	}
	titles := []string{"Revenue", "Raw rolls", "Knife changes", "Trim disposal", "Profit"}
	for _, title := range titles {
		g.add(title)
	}
	var values []trim.Decimal
	for _, p := range plans {
		values = append(values, p.Revenue, p.StockCost.Times(-1), p.ChangeoverCost.Times(-1), p.DisposalCost.Times(-1), p.Profit)
	}
	for i, text := range amounts(values...) {
		row := &g.Rows[i%len(titles)]
		row.Cells = append(row.Cells, text)
	}
	return g
}

// comparison sets the plan against the manual figure, whichever is better.
func (r Result) comparison() []string {
	m := r.Manual
	if m == nil {
		return nil
	}
	var lines []string
	if m.TrimPercent != nil && r.Plan.Rolls > 0 {
		who := "By hand"
		if m.Source == manual.Assumed {
			who = "By hand (a baseline, not this batch's own figure)"
		}
		lines = append(lines, fmt.Sprintf("%s: trim %s. Deckle: %s, %s.",
			who, percent(*m.TrimPercent), percent(r.Plan.TrimPercent), pointsSaved(*m.TrimPercent-r.Plan.TrimPercent)))
	}
	switch {
	case m.Fault != "":
		lines = append(lines, "The manual plan's profit is not compared: "+plain(m.Fault))
	case m.Plan != nil:
		lines = append(lines, fmt.Sprintf("The manual plan takes %s and %s, and earns %s. Deckle's earns %s.",
			counted(m.Plan.Rolls, "roll"), counted(m.Plan.Changes, "change"), money(m.Plan.Profit, r.currency()),
			profitGained(r.Plan.Profit.Sub(m.Plan.Profit), r.currency())))
	}
	return lines
}

func pointsSaved(points float64) string {
	switch text := rounded(points, 3); {
	case text == "0":
		return "the same"
	case points > 0:
		return text + " points less"
	default:
		return text[1:] + " points more"
	}
}

func profitGained(gain trim.Decimal, currency string) string {
	switch gain.Sign() {
	case 0:
		return "the same"
	case 1:
		return money(gain, currency) + " more"
	default:
		return money(gain.Times(-1), currency) + " less"
	}
}
