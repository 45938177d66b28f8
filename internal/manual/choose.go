package manual

import (
	"cmp"
	"math"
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
}

// lockedKey tells a locked pattern by its widths, which is all that a planner may have written.
type lockedKey struct {
	stock, machine string
	setting        rules.Setting
}

func newChooser(b *trim.Batch) *chooser {
	c := &chooser{batch: b, machines: b.Slitters(), locked: map[lockedKey]bool{}}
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
			pattern.Stock = leastOpposed(w.stock, func(stock trim.Stock) int {
				return c.objectionsToStock(pattern, stock, drawn[stock.ID])
			}).ID
			drawn[pattern.Stock] += pattern.Rolls
		}
		patterns[i] = pattern
	}
	return patterns
}

// impossible outweighs any number of broken rules. A pattern that cannot be cut has no trim to compare.
const impossible = math.MaxInt

// objectionsToStock counts what speaks against a stock, on the machine that suits it best.
func (c *chooser) objectionsToStock(pattern trim.Pattern, stock trim.Stock, drawn int) int {
	if !c.canCut(pattern, stock) {
		return impossible
	}
	objections := math.MaxInt
	for _, machine := range c.machinesFor(pattern) {
		objections = min(objections, c.breaches(pattern, stock, machine))
	}
	if exceeds(drawn+pattern.Rolls, stock.Available) {
		objections++
	}
	return objections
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
	if c.locked[lockedKey{stock.ID, machine.ID, rules.SettingOf(pattern)}] {
		return 0
	}
	breaches, err := rules.Breaches(c.batch, pattern, stock, machine)
	if err != nil {
		return 1 // pricing the whole plan will say why
	}
	return len(breaches)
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
