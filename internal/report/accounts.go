package report

import (
	"fmt"
	"strings"

	"github.com/deckle/deckle/trim"
)

// headline sums the plan up in a line. Without prices, material and trim lead.
func (r Result) headline() string {
	p := r.Plan
	goal := r.goal()
	use := totalUse(r.Batch, r.Plan.Patterns)
	work := workDone(p)
	loss := fmt.Sprintf("trim %s (%s)", percent(p.TrimPercent), lossAmount(r.Batch, use))
	if !use.Kept.IsZero() {
		loss += ", remnants " + materialAmount(r.Batch, use.Kept)
	}
	facts := []string{work, loss}
	if !goal.priced() {
		facts = []string{"Material " + materialAmount(r.Batch, use.Material), loss, work}
	}
	if !goal.isMaterial() {
		facts = append(facts, strings.ToLower(goal.title)+" "+goal.format(goal.figure(p.Profit)))
	}
	return strings.Join(facts, ", ")
}

func workDone(p *trim.Plan) string {
	work := counted(p.Rolls, "roll") + ", " + counted(p.Changes, "change")
	if p.KnifeMoves > 0 {
		work += ", " + counted(p.KnifeMoves, "knife move")
	}
	return work
}

// term is one line of the accounts. Its value is nil where the batch has no such thing.
type term struct {
	title string
	sign  int // in the profit
	value *trim.Decimal
}

func termsOf(p *trim.Plan) []term {
	return []term{
		{"Revenue", 1, &p.Revenue},
		{"Remnants kept", 1, p.RemnantValue},
		{"Raw rolls", -1, &p.StockCost},
		{"Slitting", -1, p.MachineCost},
		{"Knife changes", -1, &p.ChangeoverCost},
		{"Trim disposal", -1, &p.DisposalCost},
		{"Short delivery", -1, p.ShortfallCost},
	}
}

// accounts breaks the profit or cost down, with the manual plan's beside it if
// that is fair. It is nil where the batch knows no money.
func (r Result) accounts() *grid {
	goal := r.goal()
	plans := []*trim.Plan{r.Plan}
	if goal.isMaterial() {
		return nil
	}
	g := newGrid(plain(r.currency()), ">Deckle")
	g.Totalled = true
	if r.Manual != nil && r.Manual.Comparable() {
		plans = append(plans, r.Manual.Plan)
		g.Headings = append(g.Headings, heading{"By hand", true})
	}
	var values []trim.Decimal
	for i, ours := range termsOf(r.Plan) {
		isNoRevenue := ours.value == &r.Plan.Revenue && !goal.priced() && ours.value.IsZero()
		if ours.value == nil || isNoRevenue {
			continue
		}
		g.add(ours.title)
		for _, p := range plans {
			values = append(values, goal.figure(orZero(termsOf(p)[i].value).Times(ours.sign)))
		}
	}
	g.add(goal.title)
	for _, p := range plans {
		values = append(values, goal.figure(p.Profit))
	}
	for i, text := range amounts(values...) {
		row := &g.Rows[i/len(plans)]
		row.Cells = append(row.Cells, text)
	}
	return g
}

func orZero(value *trim.Decimal) trim.Decimal {
	if value == nil {
		return trim.Decimal{}
	}
	return *value
}
