package report

import (
	"fmt"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// Choose returns the result with alternative k, counted from 1, as its plan. A k
// of 0 is the best plan, and a result without a plan stays as it is.
func (r Result) Choose(k int) (Result, error) {
	best := r.solved()
	switch n := len(best.Alternatives); {
	case k == 0 || !best.Status.HasPlan():
		r.Plan = best
		r.Chosen = 0
		r.best = nil
	case k < 0 || k > n:
		return r, fmt.Errorf("batch %q has %s, so there is no number %d", best.BatchID, counted(n, "alternative"), k)
	default:
		r.Plan = &best.Alternatives[k-1]
		r.Chosen = k
		r.best = best
	}
	return r, nil
}

// choices lists the best plan and then its alternatives, or nothing if it has none.
func (r Result) choices() []*trim.Plan {
	best := r.solved()
	if len(best.Alternatives) == 0 {
		return nil
	}
	plans := []*trim.Plan{best}
	for i := range best.Alternatives {
		plans = append(plans, &best.Alternatives[i])
	}
	return plans
}

// alternatives is the table to choose from, or nil.
func (r Result) alternatives() *grid {
	plans := r.choices()
	goal := r.goal()
	if plans == nil {
		return nil
	}
	var values []trim.Decimal // each plan's figure, and then its difference from the best's
	for _, p := range plans {
		values = append(values, goal.figure(p.Profit), goal.figure(p.Profit.Sub(plans[0].Profit)))
	}
	figures := amounts(values...)
	g := newGrid("Alternative", ">Changes", ">Rolls", ">Trim", ">"+goal.title, ">Difference", ">Short orders", ">Late orders", "")
	for k, p := range plans {
		name := strconv.Itoa(k)
		difference := figures[2*k+1]
		mark := ""
		if k == 0 {
			name = "0 (best)"
			difference = ""
		} else if values[2*k+1].Sign() > 0 {
			difference = "+" + difference
		}
		if k == r.Chosen {
			mark = "← shown"
		}
		short, late := countShortAndLate(p)
		g.add(name, strconv.Itoa(p.Changes), strconv.Itoa(p.Rolls), percent(p.TrimPercent), figures[2*k], difference,
			unlessZero(short), unlessZero(late), mark)
	}
	return g.compact()
}

// countShortAndLate counts a plan's short and late orders.
func countShortAndLate(p *trim.Plan) (short, late int) {
	for _, made := range p.Production {
		line := orderLine{production: made}
		if line.short() {
			short++
		}
		if line.late() {
			late++
		}
	}
	return short, late
}

// alternativesNote says how to take an alternative, or why there is none to take.
func (r Result) alternativesNote() string {
	switch {
	case r.Chosen > 0 || r.Batch.Alternatives == 0 && len(r.Plan.Alternatives) == 0:
		return ""
	case len(r.Plan.Alternatives) == 0:
		return "No alternative: no plan with fewer changes was found."
	default:
		return "Add --choose K to print or export alternative K."
	}
}

// tradeOffs charts trim, and profit or what stands for it, against changes.
func (r Result) tradeOffs() []*plot {
	plans := r.choices()
	goal := r.goal()
	if plans == nil {
		return nil
	}
	var trims, figures []point
	for k, p := range plans {
		at := point{x: p.Changes, y: p.TrimPercent, name: strconv.Itoa(k), marked: k == r.Chosen}
		trims = append(trims, at)
		at.y = goal.figure(p.Profit).Float64()
		figures = append(figures, at)
	}
	title := goal.title
	if goal.unit != "" {
		title += ", " + brief(goal.unit)
	}
	return []*plot{newPlot("Trim, %", "changes", trims), newPlot(title, "changes", figures)}
}
