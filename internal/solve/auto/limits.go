package auto

import (
	"cmp"
	"slices"
	"sort"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// dropWork is the work of choosing the settings to drop from a solution, for each of its runs and each item.
const dropWork = 2000

// withinLimits returns a solution of the whole that keeps the limits which its components have each had to themselves.
// It drops the settings that earn least for each roll. It reports false if the orders cannot do without enough of them.
func (t *thread) withinLimits(joined method.Solution) (method.Solution, bool) {
	if t.keepsLimits(joined) {
		return joined, true
	}
	t.solver.Meter.Spend(dropWork * (len(joined) + len(t.whole.Items)))
	settings := joined.Merged().BySetting()
	spare := spareSettings(t.whole, settings)
	without := func(count int) method.Solution {
		kept := slices.Clone(settings)
		for _, k := range spare[:count] {
			kept[k] = nil
		}
		return slices.Concat(kept...)
	}
	fewest := sort.Search(len(spare)+1, func(count int) bool { return t.whole.Allows(without(count)) })
	if fewest > len(spare) {
		return nil, false
	}
	return without(fewest), true
}

// keepsLimits reports whether the components' solutions together pass no limit of the whole.
func (t *thread) keepsLimits(joined method.Solution) bool {
	return t.whole == nil || t.whole.Allows(joined.Merged())
}

// spareSettings returns the indices of settings that the orders can do without, all at once.
// Those that earn least for each roll come first.
func spareSettings(root *model.Subproblem, settings []method.Solution) (spare []int) {
	b := newBalance(root, slices.Concat(settings...))
	profitPerRoll := make([]float64, len(settings))
	order := make([]int, len(settings))
	for k, runs := range settings {
		order[k] = k
		revenue, _ := b.remove(runs)
		b.add(runs)
		profitPerRoll[k] = (revenue - costOfSetting(root, runs)) / float64(runs.Rolls())
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(profitPerRoll[a], profitPerRoll[b]) })
	for _, k := range order {
		if _, needed := b.remove(settings[k]); needed {
			b.add(settings[k])
		} else {
			spare = append(spare, k)
		}
	}
	return spare
}

// costOfSetting returns what the runs of one setting cost, with the change to it.
func costOfSetting(root *model.Subproblem, runs method.Solution) (cost float64) {
	for _, run := range runs {
		cost += float64(run.Rolls) * root.RollCost(run.Source, run.Lanes)
	}
	if machine := &root.Problem.Machines[runs[0].Machine]; !slices.Equal(machine.OnKnives, runs[0].Setting) {
		cost += machine.ChangeCost
	}
	return cost
}

// balance is the units of each item that some runs make beyond its need.
type balance struct {
	root    *model.Subproblem
	surplus []int
}

func newBalance(root *model.Subproblem, runs method.Solution) *balance {
	b := &balance{root: root}
	for _, demand := range root.Demands {
		b.surplus = append(b.surplus, -demand.Need)
	}
	b.add(runs)
	return b
}

func (b *balance) add(runs method.Solution) {
	for _, run := range runs {
		for _, lane := range run.Lanes {
			b.surplus[lane.Item] += b.units(&run, lane)
		}
	}
}

// remove takes some runs off. It returns what their surplus had earned, and whether an item now lacks some of its need.
func (b *balance) remove(runs method.Solution) (revenue float64, needed bool) {
	for _, run := range runs {
		for _, lane := range run.Lanes {
			tiers := b.root.Items[lane.Item].Tiers
			before := b.surplus[lane.Item]
			after := before - b.units(&run, lane)
			b.surplus[lane.Item] = after
			revenue += method.Worth(tiers, before) - method.Worth(tiers, after)
			needed = needed || after < 0
		}
	}
	return revenue, needed
}

func (b *balance) units(run *method.Run, lane method.Lane) int {
	return run.Rolls * int(lane.Count) * b.root.Yield(lane.Item, run.Source)
}
