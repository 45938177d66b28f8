package manual

import (
	"iter"
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// mendingEffort is how many patterns mend may check in all. It allows a shift of
// twenty patterns fifty trials, and keeps an import of many broken plans quick.
const mendingEffort = 1000

// mend looks for other stock and machines if a plan's figure is flagged. It returns a
// figure that is not, or else nil. Choosing pattern by pattern cannot see the rules
// that span several, such as a machine's shortest run, or that a later pattern needs
// the last raw roll of a stock.
//
// It is a descent. It changes only the patterns that have a part in the first breach,
// and keeps the first change that leaves fewer breaches. So it soon gives up on a
// plan whose fault is the planner's own, as most are.
func (c *chooser) mend(given []written, figure *Figure) *Figure {
	plan := given
	trials := mendingEffort / max(len(given), 1)
	for !figure.Comparable() {
		before := figure
		for change := range c.changes(given, c.suspects(given, before)) {
			if trials == 0 {
				return nil
			}
			trials--
			changed := change.applyTo(plan)
			trial := measure(c.batch, c.complete(changed), before.Source)
			if trial.Plan != nil && len(trial.breaches()) < len(before.breaches()) {
				plan = changed
				figure = trial
				break
			}
		}
		if figure == before {
			return nil
		}
	}
	return figure
}

func (f *Figure) breaches() []finding.Breach { return finding.Breaches(f.Cause) }

// suspects lists the patterns that have a part in a figure's first breach. It goes by
// their widths, as completing a plan splits and reorders them.
func (c *chooser) suspects(plan []written, figure *Figure) (suspects []int) {
	breaches := figure.breaches()
	if figure.Plan == nil || len(breaches) == 0 { // it fits no stock, or names what the batch lacks
		return nil
	}
	hasPart := func(trim.Pattern) bool { return true } // in a total of a stock or a machine
	switch first := breaches[0]; {
	case first.Pattern > 0:
		setting := rules.SettingOf(figure.Plan.Patterns[first.Pattern-1])
		hasPart = func(p trim.Pattern) bool { return rules.SettingOf(p) == setting }
	case first.Order != "":
		width := orderWidths(c.batch)[first.Order]
		hasPart = func(p trim.Pattern) bool { return rules.WidthCounts(p)[width] > 0 }
	}
	for i, w := range plan {
		if hasPart(w.pattern) {
			suspects = append(suspects, i)
		}
	}
	return suspects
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

// changes yields the changes that some of a planner's patterns leave room for.
func (c *chooser) changes(plan []written, some []int) iter.Seq[change] {
	return func(yield func(change) bool) {
		for _, group := range c.machineGroups(plan, some) {
			for _, machine := range c.machines {
				if !yield(change{patterns: group, machine: machine.ID}) {
					return
				}
			}
		}
		for _, i := range some {
			w := plan[i]
			for _, stock := range w.stock {
				isChoice := len(w.stock) > 1 && c.canCut(w.pattern, stock)
				if isChoice && !yield(change{patterns: []int{i}, stock: stock.ID}) {
					return
				}
			}
		}
	}
}

// machineGroups lists which of some patterns may move to another machine together: all
// those of one setting, since they make one run, and then each by itself.
func (c *chooser) machineGroups(plan []written, some []int) [][]int {
	if len(c.machines) == 1 {
		return nil
	}
	var runs, singles [][]int
	runOf := map[rules.Setting]int{}
	for _, i := range some {
		pattern := plan[i].pattern
		if pattern.Machine != "" {
			continue
		}
		setting := rules.SettingOf(pattern)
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
