package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deckle/deckle/trim"
)

// verdict says in a planner's words what is known about the plan's quality,
// or why there is no plan. It guesses at no cause where the plan has a reason of
// its own, such as a planner's edit, since that is shown next.
func (r Result) verdict() string {
	switch p := r.Plan; {
	case r.Chosen > 0:
		return fmt.Sprintf("Alternative %d: it has %s fewer than the best plan found, and %s.",
			r.Chosen, counted(r.best.Changes-p.Changes, "change"), r.goal().against(p.Profit.Sub(r.best.Profit)))
	case p.Status == trim.Optimal:
		return "Proved optimal: no plan " + r.goal().better + "."
	case p.Status == trim.Feasible && p.Bound == nil && p.Reason != "":
		return "A valid plan, not proved the best."
	case p.Status == trim.Feasible && (p.Bound == nil || p.Gap == nil):
		return "A valid plan, not proved the best: the search stopped before it could tell how much more is possible."
	case p.Status == trim.Feasible:
		room := p.Bound.Sub(p.Profit)
		opening := "A valid plan, not proved the best"
		if r.hasSmallGap() {
			opening = "A good plan"
		}
		return fmt.Sprintf("%s: the best %s (a gap of %s).%s", opening, r.goal().atMost(room), gapPercent(*p.Gap), r.inChanges(room))
	case p.Status == trim.Infeasible:
		return "Infeasible: no plan can meet these orders."
	case p.Status == trim.Unknown && p.Reason != "":
		return "No plan."
	case p.Status == trim.Unknown:
		return "No plan was found in the time allowed. One may still exist: try a longer time limit."
	case p.Status == trim.Rejected:
		return "Rejected: the batch cannot be solved as it stands."
	default:
		return "Failed: the solver gave up on this batch."
	}
}

const (
	// smallGap is how far a plan may be from the best without a warning. A mill's prices are seldom known more closely.
	smallGap = 0.01
	// A gap up to modestGap is small too, if it is worth no more than fewChanges knife changes.
	// A search finds it hard to rule out the last of those, and a planner would not wait for it.
	modestGap  = 0.05
	fewChanges = 2
)

func (r Result) hasSmallGap() bool {
	p := r.Plan
	if p.Gap == nil || p.Bound == nil {
		return false
	}
	isFewChanges := p.Bound.Sub(p.Profit).Cmp(ChangePrice(r.Batch).Times(fewChanges)) <= 0
	return *p.Gap <= smallGap || *p.Gap <= modestGap && isFewChanges
}

// tone is the status in whose colour the verdict is shown.
func (r Result) tone() trim.Status {
	switch {
	case r.Chosen > 0:
		return trim.Feasible
	case r.Plan.Status == trim.Feasible && r.hasSmallGap():
		return trim.Optimal
	}
	return r.Plan.Status
}

// proof is the verdict in a few words.
func (r Result) proof() string {
	switch p := r.Plan; {
	case r.Chosen > 0:
		return fmt.Sprint("alternative ", r.Chosen)
	case p.Status == trim.Optimal:
		return "proved optimal"
	case p.Status == trim.Unknown:
		return "no plan in time"
	case !p.Status.HasPlan():
		return plain(string(p.Status))
	case p.Gap != nil:
		return "gap " + gapPercent(*p.Gap)
	default:
		return "not proved the best"
	}
}

// gapPercent never rounds an open gap down to nothing.
func gapPercent(gap float64) string {
	const smallestShown = 1e-5 // 0.001 %
	if gap > 0 && gap < smallestShown {
		return "under 0.001 %"
	}
	return percent(100 * gap)
}

// ChangePrice returns the price by which a gap is counted in knife changes. Of several
// it takes the lowest, so the count is never too small. It is 0 where changes are free.
func ChangePrice(b *trim.Batch) (price trim.Decimal) {
	if b == nil {
		return price
	}
	for _, m := range b.Slitters() {
		if m.ChangeCost.Sign() > 0 && (price.IsZero() || m.ChangeCost.Cmp(price) < 0) {
			price = *m.ChangeCost
		}
	}
	return price
}

// inChanges counts the room above a plan in knife changes, which a planner can
// judge better than a percentage. It is empty where changes are free.
func (r Result) inChanges(room trim.Decimal) string {
	price := ChangePrice(r.Batch)
	if price.IsZero() {
		return ""
	}
	changes := room.Div(price, 1)
	count := changes.String() + " knife changes"
	switch {
	case changes.IsZero():
		return " That is less than a tenth of what one knife change costs."
	case changes.Equal(whole(1)):
		count = "1 knife change"
	}
	return fmt.Sprintf(" That is the cost of %s, at %s each.", count, money(price, r.currency()))
}

// reasons is the plan's reason, line by line.
func (r Result) reasons() []string { return safeLines(r.solved().Reason) }

// plainReasons is reasons for a page, which shows no JSON names.
func (r Result) plainReasons() []string {
	return safeLines(cmp.Or(r.solved().PlainReason, r.solved().Reason))
}

func safeLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		lines = append(lines, plain(strings.TrimRight(line, "\r\n")))
	}
	return lines
}

// solver describes the search, for those who tune it.
func (r Result) solver() string {
	p := r.solved()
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
