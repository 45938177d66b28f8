package trim

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
)

// This file holds the rules on a plan as a whole: its totals, its runs and its locked patterns.

// excesses lists each order, stock and machine whose limit the runs pass. More runs cannot mend these.
func (x *index) excesses(runs []run, made []output) (breaches []finding.Breach) {
	for i, out := range made {
		if order := &x.batch.Orders[i]; out.amount.Cmp(whole(order.Max)) > 0 {
			breaches = append(breaches, finding.Breach{
				Order:  order.ID,
				Cause:  message.New("%s gets %s, but takes at most %d", message.Order(order.ID), inMeasure(out.amount, order.Measure), order.Max),
				Limits: beyond(x.orderPlace(i).At(field.Max), out.amount.value.Ceil().IntPart()),
			})
		}
	}
	drawn := make([]int, len(x.batch.Stock))
	slit := make([]int, len(x.machines))
	for i := range runs {
		drawn[runs[i].stock] += runs[i].Rolls
		slit[runs[i].machine] += runs[i].Rolls
	}
	for i, rolls := range drawn {
		if stock := &x.batch.Stock[i]; stock.Available != nil && rolls > *stock.Available {
			breaches = append(breaches, finding.Breach{
				Cause:  message.New("stock %s has %d available, but the plan cuts %d", quoted(stock.ID), *stock.Available, rolls),
				Limits: beyond(x.stockPlace(i).At(field.Available), rolls),
			})
		}
	}
	for i, rolls := range slit {
		if m := &x.machines[i]; m.MaxRolls != nil && rolls > *m.MaxRolls {
			breaches = append(breaches, finding.Breach{
				Cause:  message.New("machine %s takes at most %d raw rolls, but the plan gives it %d", quoted(m.ID), *m.MaxRolls, rolls),
				Limits: beyond(x.machinePlace(i).At(field.MaxRolls), rolls),
			})
		}
	}
	return breaches
}

func inMeasure(amount Decimal, measure Measure) string {
	if measure == InRolls {
		return amount.String()
	}
	return amount.String() + " " + string(measure)
}

func (c *checker) floors(made []output) {
	for i, out := range made {
		order := &c.batch.Orders[i]
		if out.amount.Cmp(whole(order.Floor())) >= 0 {
			continue
		}
		floor := field.Min
		if order.ShortfallCost != nil {
			floor = field.Least
		}
		unit := cmp.Or(string(order.Measure), "rolls")
		c.breaches = append(c.breaches, finding.Breach{
			Order:  order.ID,
			Cause:  message.New("%s gets %s of the %d %s it needs", message.Order(order.ID), out.amount, order.Floor(), unit),
			Limits: beyond(c.orderPlace(i).At(floor), out.amount.value.IntPart()),
		})
	}
}

// locked checks that a machine begins with the batch's locked patterns, and marks no others.
func (c *checker) locked(runs []run, m int) {
	machine := &c.machines[m]
	var due []Pattern
	for _, pattern := range c.batch.Locked {
		if pattern.Machine == machine.ID || len(c.machines) == 1 {
			due = append(due, pattern)
		}
	}
	for i := range runs {
		switch r := &runs[i]; {
		case r.machine != m:
		case len(due) == 0 && r.Locked:
			c.failAt(i+1, nil, "%s is marked as locked, but the batch does not lock it")
		case len(due) == 0 && r.Cut:
			c.failAt(i+1, nil, "%s is marked as cut, but the batch does not lock it")
		case len(due) == 0:
		case !r.Locked || r.Cut != due[0].Cut || !sameCut(r.Pattern, due[0]):
			c.failAt(i+1, nil, "%s is not the locked pattern that comes next%s, as given and marked", machine.on())
			return
		default:
			due = due[1:]
		}
	}
	if len(due) > 0 {
		c.fail("the plan lacks %d of the locked patterns%s", len(due), machine.on())
	}
}

// sameCut reports whether two patterns cut the same rolls into the same lanes, however those are grouped.
func sameCut(a, b Pattern) bool {
	sameLanes := func(p, q Piece) bool { return p.Order == q.Order && p.Count == q.Count }
	sameRolls := a.Stock == b.Stock && a.Rolls == b.Rolls
	return sameRolls && a.Remnant == b.Remnant && slices.EqualFunc(joined(a.Pieces), joined(b.Pieces), sameLanes)
}

// joined returns the pieces with neighbours of one order as one.
func joined(pieces []Piece) []Piece {
	out := make([]Piece, 0, len(pieces))
	for _, piece := range pieces {
		if last := len(out) - 1; last >= 0 && out[last].Order == piece.Order {
			out[last].Count += piece.Count
		} else {
			out = append(out, piece)
		}
	}
	return out
}

func (c *checker) settings(runs []run, m int) {
	machine := &c.machines[m]
	if machine.MinRun <= 1 && machine.RunMultiple <= 1 && machine.MaxSettings == 0 {
		return
	}
	var firsts []int // the first pattern of each setting
	rolls := map[string]int{}
	for i := range runs {
		if r := &runs[i]; r.machine == m && !r.Locked {
			key := r.setting.key()
			if rolls[key] == 0 {
				firsts = append(firsts, i)
			}
			rolls[key] += r.Rolls
		}
	}
	if settings := len(firsts); exceeds(settings, machine.MaxSettings) {
		c.breaches = append(c.breaches, finding.Breach{
			Cause:  message.New("the plan has %d settings%s, but at most %d are allowed", settings, machine.on(), machine.MaxSettings),
			Limits: beyond(c.rulePlace(m, field.MaxSettings), settings),
		})
	}
	for _, i := range firsts {
		c.runLength(m, i+1, rolls[runs[i].setting.key()])
	}
}

// runLength checks the raw rolls of the setting that a pattern is the first to have.
// A run that breaks both rules is one breach of two limits.
func (c *checker) runLength(m, number, length int) {
	machine := &c.machines[m]
	var multiple []finding.Limit
	if length%max(machine.RunMultiple, 1) != 0 {
		multiple = against(c.rulePlace(m, field.RunMultiple))
	}
	switch {
	case length < machine.MinRun:
		c.failAt(number, append(beyond(c.rulePlace(m, field.MinRun), length), multiple...),
			"the setting of %s has a run of %d, but the shortest allowed is %d", length, machine.MinRun)
	case multiple != nil:
		c.failAt(number, multiple, "the setting of %s has a run of %d, which is no multiple of %d", length, machine.RunMultiple)
	}
}
