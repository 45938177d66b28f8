package trim

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Check reports, in a planner's words, each rule of the batch that a plan breaks
// and each figure that it states wrongly. It is exact. It cannot tell whether a
// bound is true, only whether it agrees with the plan. The batch must be valid.
func Check(b *Batch, p *Plan) error {
	if !p.Status.HasPlan() {
		return checkNoPlan(p)
	}
	priced, err := Price(b, p.Patterns)
	if err != nil {
		return err
	}
	var c checker
	x := newIndex(b)
	for i, pattern := range priced.Patterns {
		c.pattern(b, b.Stock[x.stock[pattern.Stock]], pattern, i+1)
	}
	c.quantities(b, priced)
	c.settings(b, priced)
	c.figures(p, priced)
	c.details(p, priced)
	c.bound(p, priced.Profit)
	return c.err()
}

func checkNoPlan(p *Plan) error {
	switch {
	case !slices.Contains([]Status{Infeasible, Unknown, Rejected, Failed}, p.Status):
		return fmt.Errorf("%s is not a status", quoted(string(p.Status)))
	case len(p.Patterns) > 0:
		return fmt.Errorf("the status is %s, but there are patterns", p.Status)
	}
	return nil
}

type checker struct{ breaches []string }

func (c *checker) fail(format string, args ...any) {
	c.breaches = append(c.breaches, fmt.Sprintf(format, args...))
}

func (c *checker) err() error {
	const shown = 10
	if len(c.breaches) == 0 {
		return nil
	}
	if more := len(c.breaches) - shown; more > 0 {
		c.breaches = append(c.breaches[:shown], fmt.Sprintf("and %d more", more))
	}
	return errors.New(strings.Join(c.breaches, "; "))
}

func (c *checker) pattern(b *Batch, stock Stock, pattern Pattern, number int) {
	widths := settingOf(pattern)
	pieces, narrow := 0, 0
	for _, piece := range widths {
		pieces += piece.Count
		if b.Narrow != nil && piece.Width < b.Narrow.Below {
			narrow += piece.Count
		}
	}
	used := stock.Width - pattern.Trim + b.Kerf*Width(pieces-1)
	if used > stock.MaxUsed {
		c.fail("pattern %d uses %s %s, but stock %s allows at most %s", number, used, b.Unit, quoted(stock.ID), stock.MaxUsed)
	}
	if used < stock.MinUsed {
		c.fail("pattern %d uses %s %s, but stock %s needs at least %s", number, used, b.Unit, quoted(stock.ID), stock.MinUsed)
	}
	if exceeds(pieces, stock.MaxPieces) {
		c.fail("pattern %d has %d pieces, but stock %s allows at most %d", number, pieces, quoted(stock.ID), stock.MaxPieces)
	}
	if exceeds(len(widths), b.MaxWidthsPerPattern) {
		c.fail("pattern %d has %d different widths, but at most %d are allowed", number, len(widths), b.MaxWidthsPerPattern)
	}
	if b.Narrow != nil && narrow > b.Narrow.MaxPerPattern {
		c.fail("pattern %d has %d pieces narrower than %s, but at most %d are allowed", number, narrow, b.Narrow.Below, b.Narrow.MaxPerPattern)
	}
}

func exceeds(count, limit int) bool { return limit > 0 && count > limit }

func (c *checker) quantities(b *Batch, plan *Plan) {
	for i, order := range b.Orders {
		switch made := plan.Production[i].Quantity; {
		case made < order.Min:
			c.fail("order %s gets %d of the %d rolls it needs", quoted(order.ID), made, order.Min)
		case made > order.Max:
			c.fail("order %s gets %d, but takes at most %d", quoted(order.ID), made, order.Max)
		}
	}
	drawn := map[string]int{}
	for _, pattern := range plan.Patterns {
		drawn[pattern.Stock] += pattern.Rolls
	}
	for _, stock := range b.Stock {
		if stock.Available != nil && drawn[stock.ID] > *stock.Available {
			c.fail("stock %s has %d available, but the plan cuts %d", quoted(stock.ID), *stock.Available, drawn[stock.ID])
		}
	}
}

func (c *checker) settings(b *Batch, plan *Plan) {
	if b.MinRun <= 1 && b.MaxSettings == 0 {
		return
	}
	keys, runs := make([]string, len(plan.Patterns)), map[string]int{}
	for i, pattern := range plan.Patterns {
		keys[i] = settingOf(pattern).key()
		runs[keys[i]] += pattern.Rolls
	}
	if exceeds(len(runs), b.MaxSettings) {
		c.fail("the plan has %d settings, but at most %d are allowed", len(runs), b.MaxSettings)
	}
	for i, key := range keys {
		if run, first := runs[key]; first && run < b.MinRun {
			c.fail("the setting of pattern %d has a run of %d, but the shortest allowed is %d", i+1, run, b.MinRun)
		}
		delete(runs, key)
	}
}

func (c *checker) figures(stated, priced *Plan) {
	for _, figure := range []struct {
		name           string
		stated, priced Decimal
	}{
		{"profit", stated.Profit, priced.Profit},
		{"revenue", stated.Revenue, priced.Revenue},
		{"stock_cost", stated.StockCost, priced.StockCost},
		{"changeover_cost", stated.ChangeoverCost, priced.ChangeoverCost},
		{"disposal_cost", stated.DisposalCost, priced.DisposalCost},
		{"trim", stated.Trim, priced.Trim},
		{"rolls", whole(stated.Rolls), whole(priced.Rolls)},
		{"changes", whole(stated.Changes), whole(priced.Changes)},
		{"knife_moves", whole(stated.KnifeMoves), whole(priced.KnifeMoves)},
	} {
		if !figure.stated.Equal(figure.priced) {
			c.fail("%s is given as %s, but is %s", figure.name, figure.stated, figure.priced)
		}
	}
	if !near(stated.TrimPercent, priced.TrimPercent) {
		c.fail("trim_percent is given as %v, but is %v", stated.TrimPercent, priced.TrimPercent)
	}
}

// near compares the two ratios of a plan, which no decimal holds exactly.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }

func (c *checker) details(stated, priced *Plan) {
	for i, pattern := range stated.Patterns {
		want := priced.Patterns[i]
		if pattern.Trim != want.Trim || !slices.Equal(pattern.Pieces, want.Pieces) || !slices.Equal(pattern.Knives, want.Knives) {
			c.fail("pattern %d states its widths, trim or knives wrongly", i+1)
		}
	}
	if len(stated.Production) != len(priced.Production) {
		c.fail("production lists %d orders, but the batch has %d", len(stated.Production), len(priced.Production))
		return
	}
	for i, want := range priced.Production {
		if !stated.Production[i].equal(want) {
			c.fail("the production of order %s is stated wrongly", quoted(want.Order))
		}
	}
}

func (p Production) equal(q Production) bool {
	if (p.LateMinutes == nil) != (q.LateMinutes == nil) || p.LateMinutes != nil && !p.LateMinutes.Equal(*q.LateMinutes) {
		return false
	}
	return p.Order == q.Order && p.Quantity == q.Quantity && p.Surplus == q.Surplus && p.Finish.Equal(q.Finish)
}

func (c *checker) bound(p *Plan, profit Decimal) {
	switch {
	case p.Status == Optimal && (p.Bound == nil || p.Bound.Cmp(profit) > 0):
		c.fail("the plan is called optimal, but its bound is not closed")
	case p.Bound == nil && p.Gap != nil:
		c.fail("there is a gap, but no bound")
	case p.Bound == nil:
	case p.Bound.Cmp(profit) < 0:
		c.fail("the bound, %s, is below the plan's own profit, %s", p.Bound, profit)
	case p.Gap == nil || !near(*p.Gap, relativeGap(profit, *p.Bound)):
		c.fail("the gap does not follow from the bound and the profit")
	}
}
