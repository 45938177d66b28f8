package manual

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// written is a pattern as a planner wrote it. It may leave open its stock, its
// machine, and the orders of pieces that have a width.
type written struct {
	pattern trim.Pattern
	stock   []trim.Stock // that it may mean while pattern.Stock is empty, in the order of preference
}

// chooser fills in what a planner left open, pattern by pattern. It takes the
// choice that favours the planner: the cheapest among those that break the fewest rules.
type chooser struct {
	batch    *trim.Batch
	machines []trim.Machine // the cheapest first
	locked   map[lockedKey]bool
	answers  map[question]int // counts of breaches, as mend asks for the same many times
}

// question is a pattern on a stock and a machine.
type question struct {
	stock, machine, pieces string
	remnant                trim.Width
}

// lockedKey tells a locked pattern by its widths, which is all that a planner may have written.
type lockedKey struct {
	stock, machine string
	setting        rules.Setting
}

func newChooser(b *trim.Batch) *chooser {
	c := &chooser{batch: b, machines: b.Slitters(), locked: map[lockedKey]bool{}, answers: map[question]int{}}
	for _, pattern := range withWidths(b, withLocked(b, nil)) {
		c.locked[lockedKey{pattern.Stock, pattern.Machine, rules.SettingOf(pattern)}] = true
	}
	slices.SortStableFunc(c.machines, func(m, n trim.Machine) int { return m.RollCost.Cmp(n.RollCost) })
	return c
}

// complete returns the plan that a planner's patterns stand for.
func (c *chooser) complete(plan []written) []trim.Pattern {
	return withLocked(c.batch, c.withMachines(allocate(c.batch, c.withStock(plan))))
}

// withStock gives a stock to each pattern that has a choice of them.
func (c *chooser) withStock(plan []written) []trim.Pattern {
	drawn := map[string]int{}
	for _, w := range plan {
		drawn[w.pattern.Stock] += w.pattern.Rolls
	}
	patterns := make([]trim.Pattern, len(plan))
	for i, w := range plan {
		pattern := w.pattern
		if pattern.Stock == "" && len(w.stock) > 0 {
			pattern.Stock = c.chooseStock(pattern, w.stock, drawn).ID
			drawn[pattern.Stock] += pattern.Rolls
		}
		patterns[i] = pattern
	}
	return patterns
}

// shortlistLength is how many stocks the checker is asked about for one pattern. A
// batch may have a thousand coils, and a pattern that breaks a rule on ten of them
// most likely does so on all.
const shortlistLength = 10

// chooseStock asks the checker about the first few stocks that are left and that the pattern fills.
func (c *chooser) chooseStock(pattern trim.Pattern, options []trim.Stock, drawn map[string]int) trim.Stock {
	used := rules.UsedWidth(c.batch, pattern)
	var shortlist []trim.Stock
	for _, stock := range options {
		isLeft := !exceeds(drawn[stock.ID]+pattern.Rolls, stock.Available)
		if isLeft && used >= stock.MinUsed && c.canCut(pattern, stock) {
			shortlist = append(shortlist, stock)
		}
		if len(shortlist) == shortlistLength {
			break
		}
	}
	if len(shortlist) == 0 { // a plan that breaks a rule still has a trim, if it can be cut
		first := slices.IndexFunc(options, func(stock trim.Stock) bool { return c.canCut(pattern, stock) })
		return options[max(first, 0)]
	}
	return leastOpposed(shortlist, func(stock trim.Stock) int {
		breachesOn := func(machine trim.Machine) int { return c.breaches(pattern, stock, machine) }
		return breachesOn(leastOpposed(c.machinesFor(pattern), breachesOn))
	})
}

// canCut reports whether a pattern fits on a stock, and each piece has an order that takes it.
func (c *chooser) canCut(pattern trim.Pattern, stock trim.Stock) bool {
	if rules.UsedWidth(c.batch, pattern) > stock.MaxUsed {
		return false
	}
	for _, piece := range pattern.Pieces {
		ordered := false
		taken := false
		for _, order := range c.batch.Orders {
			if order.ID == piece.Order || piece.Order == "" && order.Width == piece.Width {
				ordered = true
				taken = taken || takes(c.batch, order, stock, pattern.Machine)
			}
		}
		if ordered && !taken {
			return false
		}
	}
	return true
}

// machinesFor returns the machine that a pattern names, or else all.
func (c *chooser) machinesFor(pattern trim.Pattern) []trim.Machine {
	if i := slices.IndexFunc(c.machines, func(m trim.Machine) bool { return m.ID == pattern.Machine }); i >= 0 {
		return c.machines[i : i+1]
	}
	return c.machines
}

// withMachines gives a machine to each pattern that names none.
func (c *chooser) withMachines(given []trim.Pattern) []trim.Pattern {
	load := map[string]int{}
	for _, pattern := range given {
		load[pattern.Machine] += pattern.Rolls
	}
	patterns := slices.Clone(given)
	for i, pattern := range patterns {
		if pattern.Machine != "" {
			continue
		}
		stock := stockOf(c.batch, pattern.Stock)
		chosen := leastOpposed(c.machines, func(machine trim.Machine) int {
			// A broken rule counts double, so that a pattern stays with the machines that can cut it.
			objections := 2 * c.breaches(pattern, stock, machine)
			if exceeds(load[machine.ID]+pattern.Rolls, machine.MaxRolls) {
				objections++
			}
			return objections
		})
		patterns[i].Machine = chosen.ID
		load[chosen.ID] += pattern.Rolls
	}
	return patterns
}

// breaches counts the rules that a pattern breaks by itself. None apply to one that the batch locks.
func (c *chooser) breaches(pattern trim.Pattern, stock trim.Stock, machine trim.Machine) int {
	key := question{stock: stock.ID, machine: machine.ID, pieces: fmt.Sprintf("%#v", pattern.Pieces), remnant: pattern.Remnant}
	count, known := c.answers[key]
	if !known && !c.locked[lockedKey{stock.ID, machine.ID, rules.SettingOf(pattern)}] {
		breaches, err := rules.Breaches(c.batch, pattern, stock, machine)
		count = len(breaches)
		if err != nil {
			count = 1 // pricing the whole plan will say why
		}
		c.answers[key] = count
	}
	return count
}

func exceeds(rolls int, limit *int) bool { return limit != nil && rolls > *limit }

// leastOpposed returns the first of the options that have the fewest objections.
func leastOpposed[T any](options []T, objections func(T) int) T {
	best := options[0]
	if len(options) == 1 {
		return best
	}
	fewest := objections(best)
	for _, option := range options[1:] {
		if fewest == 0 {
			break
		}
		if count := objections(option); count < fewest {
			best = option
			fewest = count
		}
	}
	return best
}

// byPreference returns a batch's stock with the narrowest first, and the cheapest of each width.
func byPreference(stock []trim.Stock) []trim.Stock {
	return slices.SortedStableFunc(slices.Values(stock), func(s, t trim.Stock) int {
		return cmp.Or(cmp.Compare(s.Width, t.Width), s.Cost.Cmp(t.Cost))
	})
}
