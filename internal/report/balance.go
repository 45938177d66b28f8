package report

import (
	"strconv"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// Balance sets what a plan makes of each order against what is ordered, in few enough columns to stand beside the patterns.
type Balance struct {
	Rows   []BalanceRow
	HasCut bool
}

// BalanceRow is one order. Its amounts are in the order's measure.
type BalanceRow struct {
	trim.Order
	Index                 int // in the batch
	Colour                string
	Ordered, Planned, Cut string
	Outside               string // "2 short" or "3 over"; empty within what is ordered
	Alert                 bool   // it ends short, or breaks a rule
}

func (r Result) balance(marks Marks) *Balance {
	patterns := r.cutPatterns(marks.Tally)
	cutPart, _ := trim.Price(r.Batch, patterns) // each can be priced, so it cannot fail
	cut := linesOf(r.Batch, cutPart)
	mixed := hasMeasures(r.Batch)
	balance := &Balance{HasCut: len(patterns) > 0}
	for i, o := range r.orderLines() {
		ordered := strconv.Itoa(o.order.Min)
		if o.order.Max > o.order.Min {
			ordered += "–" + strconv.Itoa(o.order.Max)
		}
		balance.Rows = append(balance.Rows, BalanceRow{
			Order:   o.order,
			Index:   i,
			Colour:  orderColour(i),
			Ordered: ordered + o.unit(whole(o.order.Max), mixed),
			Planned: o.made().Round(0).String(),
			Cut:     cut[i].made().Round(0).String(),
			Outside: o.outsideItsRange(),
			Alert:   o.short() || marks.BrokenOrders[o.order.ID],
		})
	}
	return balance
}

// cutPatterns returns what has been cut, be it in the plan or not, but for rolls of what the batch no longer has.
func (r Result) cutPatterns(tally cuts.Tally) (patterns []trim.Pattern) {
	for i, rolls := range tally.Cut {
		pattern := r.Plan.Patterns[i]
		pattern.Rolls = rolls
		if rolls > 0 {
			patterns = append(patterns, pattern)
		}
	}
	for _, entry := range tally.Lacking {
		if _, err := trim.Price(r.Batch, []trim.Pattern{entry.Pattern}); err == nil {
			patterns = append(patterns, entry.Pattern)
		}
	}
	return patterns
}

func (o orderLine) outsideItsRange() string {
	if over := o.made().Sub(whole(o.order.Max)); over.Sign() > 0 {
		return tenths(over) + " over"
	}
	if under := whole(o.order.Min).Sub(o.made()); under.Sign() > 0 {
		return tenths(under) + " short"
	}
	return ""
}
