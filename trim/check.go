package trim

import (
	"fmt"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
)

// Check reports, in a planner's words, each rule of the batch that a plan breaks
// and each figure that it states wrongly, in its alternatives too. It is exact. It
// cannot tell whether a bound is true, only whether it agrees with the plan. The
// batch must be valid. For a plan that can be priced, the error is a *PlanError.
func Check(b *Batch, p *Plan) error {
	if !p.Status.HasPlan() {
		return checkNoPlan(p)
	}
	c := checker{index: newIndex(b)}
	if err := c.plan(p); err != nil {
		return err
	}
	c.alternatives(p)
	return c.err()
}

func checkNoPlan(p *Plan) error {
	switch {
	case !slices.Contains([]Status{Infeasible, Unknown, Rejected, Failed}, p.Status):
		return fmt.Errorf("%s is not a status", quoted(string(p.Status)))
	case len(p.Patterns) > 0 || len(p.Alternatives) > 0:
		return fmt.Errorf("the status is %s, but there are patterns", p.Status)
	}
	return nil
}

type checker struct {
	*index
	breaches []finding.Breach
}

// plan checks all of a plan but its alternatives. It fails on one that has no price.
func (c *checker) plan(p *Plan) error {
	runs, err := c.runs(p.Patterns)
	if err != nil {
		return err
	}
	for i := range runs {
		c.pattern(&runs[i], i+1)
	}
	priced, made := c.price(runs)
	c.floors(made)
	c.breaches = append(c.breaches, c.excesses(runs, made)...)
	for m := range c.machines {
		c.locked(runs, m)
		c.settings(runs, m)
	}
	c.figures(p, priced)
	c.details(p, priced)
	c.bound(p, priced.Profit)
	return nil
}

func (c *checker) alternatives(p *Plan) {
	if len(p.Alternatives) > c.batch.Alternatives {
		c.fail("there are %d alternatives, but the batch asks for %d", len(p.Alternatives), c.batch.Alternatives)
	}
	changes := p.Changes
	for i := range p.Alternatives {
		other := &p.Alternatives[i]
		own := checker{index: c.index}
		switch {
		case !other.Status.HasPlan() || len(other.Alternatives) > 0:
			own.fail("it must be one plan, with no alternatives of its own")
		case other.Changes >= changes:
			own.fail("it has %d changes, and must have fewer than the %d before it", other.Changes, changes)
		case other.Profit.Cmp(p.Profit) > 0:
			own.fail("it earns more than the plan")
		}
		if err := own.plan(other); err != nil {
			c.fail("alternative %d: %w", i+1, err)
		} else if len(own.breaches) > 0 {
			c.fail("alternative %d: %w", i+1, own.summary())
		}
		changes = other.Changes
	}
}

func (c *checker) fail(format string, args ...any) {
	c.breaches = append(c.breaches, finding.Breach{Cause: message.New(format, args...)})
}

// failAt is fail for one pattern, which is the format's first argument.
func (c *checker) failAt(number int, limits []finding.Limit, format string, args ...any) {
	cause := message.New(format, slices.Concat([]any{message.Pattern(number)}, args)...)
	c.breaches = append(c.breaches, finding.Breach{Pattern: number, Cause: cause, Limits: limits})
}

// summary puts the causes so far in one sentence.
func (c *checker) summary() message.Message {
	causes := make([]message.Message, len(c.breaches))
	for i, breach := range c.breaches {
		causes[i] = breach.Cause
	}
	return finding.List(causes)
}

func (c *checker) err() error {
	if len(c.breaches) == 0 {
		return nil
	}
	return newPlanError(c.breaches)
}

func (c *checker) figures(stated, priced *Plan) {
	for _, figure := range []struct {
		name, label    string
		stated, priced *Decimal
	}{
		{"profit", "Profit", &stated.Profit, &priced.Profit},
		{"revenue", "Revenue", &stated.Revenue, &priced.Revenue},
		{"stock_cost", "Cost of stock", &stated.StockCost, &priced.StockCost},
		{"changeover_cost", "Cost of changes", &stated.ChangeoverCost, &priced.ChangeoverCost},
		{"disposal_cost", "Cost of disposal", &stated.DisposalCost, &priced.DisposalCost},
		{"machine_cost", "Cost of slitting", stated.MachineCost, priced.MachineCost},
		{"shortfall_cost", "Cost of short delivery", stated.ShortfallCost, priced.ShortfallCost},
		{"remnant_value", "Worth of remnants", stated.RemnantValue, priced.RemnantValue},
		{"trim", "Trim", &stated.Trim, &priced.Trim},
		{"trim_kg", "Weight of trim", stated.TrimKg, priced.TrimKg},
		{"rolls", "Raw rolls", new(whole(stated.Rolls)), new(whole(priced.Rolls))},
		{"changes", "Changes", new(whole(stated.Changes)), new(whole(priced.Changes))},
		{"knife_moves", "Knife moves", new(whole(stated.KnifeMoves)), new(whole(priced.KnifeMoves))},
	} {
		if !sameDecimal(figure.stated, figure.priced) {
			name := &field.Field{Name: figure.name, Label: figure.label}
			c.fail("%s is given as %s, but is %s", name, orAbsent(figure.stated), orAbsent(figure.priced))
		}
	}
	if !near(stated.TrimPercent, priced.TrimPercent) {
		name := &field.Field{Name: "trim_percent", Label: "Share of trim"}
		c.fail("%s is given as %v, but is %v", name, stated.TrimPercent, priced.TrimPercent)
	}
}

func sameDecimal(a, b *Decimal) bool { return a == b || a != nil && b != nil && a.Equal(*b) }

func orAbsent(d *Decimal) string {
	if d == nil {
		return "absent"
	}
	return d.String()
}

// near compares the two ratios of a plan, which no decimal holds exactly.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }

func (c *checker) details(stated, priced *Plan) {
	for i, pattern := range stated.Patterns {
		want := priced.Patterns[i]
		if pattern.Trim != want.Trim || !slices.Equal(pattern.Pieces, want.Pieces) || !slices.Equal(pattern.Knives, want.Knives) {
			c.fail("%s states its widths, trim or knives wrongly", message.Pattern(i+1))
		}
		if pattern.Machine != want.Machine || !pattern.LengthM.Equal(want.LengthM) {
			c.fail("%s states its machine or length wrongly", message.Pattern(i+1))
		}
	}
	if len(stated.Production) != len(priced.Production) {
		c.fail("production lists %d orders, but the batch has %d", len(stated.Production), len(priced.Production))
		return
	}
	for i, want := range priced.Production {
		if !stated.Production[i].equal(want) {
			c.fail("the production of %s is stated wrongly", message.Order(want.Order))
		}
	}
}

func (p Production) equal(q Production) bool {
	sameRolls := p.Order == q.Order && p.Quantity == q.Quantity && p.Surplus == q.Surplus
	sameTimes := p.Finish.Equal(q.Finish) && sameDecimal(p.LateMinutes, q.LateMinutes)
	return sameRolls && sameTimes && sameDecimal(p.Amount, q.Amount) && sameDecimal(p.Shortfall, q.Shortfall)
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
