package manual

import (
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// mendingEffort is how many patterns mend may check in all. It allows a shift of
// twenty patterns fifty trials, and keeps an import of many broken plans quick.
const mendingEffort = 1000

// mend looks for other stock and machines with which a plan passes the check.
// Choosing pattern by pattern cannot see the rules that span several, such as a
// machine's shortest run, or that a later pattern needs the last raw roll of a stock.
//
// It is a descent: it keeps each change that leaves the checker fewer breaches.
// It returns the completed plan if it gets to none.
func (c *chooser) mend(plan []written) (patterns []trim.Pattern, valid bool) {
	changes := c.changes(plan, mendingEffort/max(len(plan), 1))
	if len(changes) == 0 {
		return nil, false
	}
	fewest, priced := c.countBreaches(c.complete(plan))
	if !priced {
		return nil, false
	}
	inVain := 0 // trials since the last gain
	for trial := 0; trial*len(plan) < mendingEffort && inVain < len(changes); trial++ {
		changed := changes[trial%len(changes)].applyTo(plan)
		patterns = c.complete(changed)
		count, priced := c.countBreaches(patterns)
		switch {
		case !priced || count >= fewest:
			inVain++
		case count == 0:
			return patterns, true
		default:
			plan = changed
			fewest = count
			inVain = 0
		}
	}
	return nil, false
}

func (c *chooser) countBreaches(patterns []trim.Pattern) (count int, priced bool) {
	plan, err := trim.Price(c.batch, patterns)
	if err != nil {
		return 0, false
	}
	return len(finding.Breaches(trim.Check(c.batch, plan))), true
}

// change settles the stock or the machine of some patterns.
type change struct {
	patterns       []int
	stock, machine string // one of them is empty
}

func (c change) applyTo(plan []written) []written {
	plan = slices.Clone(plan)
	for _, i := range c.patterns {
		if c.stock != "" {
			plan[i].pattern.Stock = c.stock
		} else {
			plan[i].pattern.Machine = c.machine
		}
	}
	return plan
}

// changes lists the changes that a planner's patterns leave room for, and stops
// soon after it has enough.
func (c *chooser) changes(plan []written, enough int) (changes []change) {
	for _, group := range c.machineGroups(plan) {
		for _, machine := range c.machines {
			changes = append(changes, change{patterns: group, machine: machine.ID})
		}
	}
	for i, w := range plan {
		if len(w.stock) < 2 || len(changes) >= enough {
			continue
		}
		for _, stock := range w.stock {
			if c.canCut(w.pattern, stock) {
				changes = append(changes, change{patterns: []int{i}, stock: stock.ID})
			}
		}
	}
	return changes
}

// machineGroups lists the patterns that may move to another machine together: all
// those of one setting, since they make one run, and then each by itself.
func (c *chooser) machineGroups(plan []written) [][]int {
	if len(c.machines) == 1 {
		return nil
	}
	var runs, singles [][]int
	runOf := map[rules.Setting]int{}
	for i, w := range plan {
		if w.pattern.Machine != "" {
			continue
		}
		setting := rules.SettingOf(w.pattern)
		if _, known := runOf[setting]; !known {
			runOf[setting] = len(runs)
			runs = append(runs, nil)
		}
		runs[runOf[setting]] = append(runs[runOf[setting]], i)
		singles = append(singles, []int{i})
	}
	runs = slices.DeleteFunc(runs, func(run []int) bool { return len(run) == 1 })
	return append(runs, singles...)
}
