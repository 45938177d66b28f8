package auto

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// dropWork is the work of pricing a solution without one of its settings, for each of its runs and each item.
const dropWork = 100

// withinLimits returns a solution of the whole that keeps the limits which its components have each had to themselves.
// It drops the settings that earn least for each roll. It reports false if the orders cannot do without enough of them.
func (t *thread) withinLimits(joined method.Solution) (method.Solution, bool) {
	if t.keepsLimits(joined) {
		return joined, true
	}
	settings := joined.Merged().BySetting()
	t.solver.Meter.Spend(dropWork * len(settings) * (len(joined) + len(t.whole.Items)))
	cost := t.whole.After(slices.Concat(settings...)).FinalCost()
	lossPerRoll := make([]float64, len(settings))
	order := make([]int, len(settings))
	for k, runs := range settings {
		order[k] = k
		lossPerRoll[k] = (t.after(settings, k).FinalCost() - cost) / float64(runs.Rolls())
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lossPerRoll[a], lossPerRoll[b]) })
	for _, k := range order {
		rest := t.after(settings, k)
		if rest.UnmetSize() > 0 {
			continue
		}
		settings[k] = nil
		if rest.WithinLimits() {
			return slices.Concat(settings...), true
		}
	}
	return nil, false
}

// keepsLimits reports whether the components' solutions together pass no limit of the whole.
func (t *thread) keepsLimits(joined method.Solution) bool {
	return t.whole == nil || t.whole.After(joined.Merged()).WithinLimits()
}

// after returns what remains of the whole once all settings but one are cut.
func (t *thread) after(settings []method.Solution, but int) *model.Subproblem {
	return t.whole.After(slices.Concat(slices.Concat(settings[:but]...), slices.Concat(settings[but+1:]...)))
}
