package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// This file branches on the number of runs that are long, or that make much of one item.
// That needs no pool, and unlike a branch on one run it moves the bound on both sides.

// partMerit weighs a part that fills the deckle against a run of its length.
const partMerit = 3

// leastFraction is how far from whole a count must be to be worth a branch.
const leastFraction = 0.01

// A branch on the number of settings rounds it up at once, but leaves a relaxation in which settings are
// free and cuts gain little. So cuts go first while roundsAhead more like the last could gain as much.
const roundsAhead = 3

// OnCounts is the branching for when there are too many runs to list.
type OnCounts struct{}

// Branch implements Branching.
func (OnCounts) Branch(s *master.Solver, n *master.Node, _ float64) []*master.Node {
	cut := func(n *master.Node) []*master.Node { return roundParts(s, n) }
	order := []split{splitSettings, cut, splitRolls, splitCount}
	if n.Subproblem.Step >= n.Subproblem.SettingWorth { // rounding the bound then counts the settings
		order = []split{splitRolls, cut, splitCount, splitSettings}
	} else if settings := n.LP.Activity.Settings[n.Subproblem.AllSettings()]; n.CutRounds == 0 ||
		roundsAhead*(n.LP.Objective-n.ObjectiveBeforeCuts) > (math.Ceil(settings)-settings)*n.Subproblem.SettingWorth {
		order = slices.Insert(order, 0, cut)
	}
	return firstOf(n, order...)
}

// count is the runs that make from units or more of an item, or with model.Any that are so long.
type count struct {
	item  int32
	from  int
	value float64 // in the relaxation
	merit float64
}

// fractionalCounts appends the counts of some parts that are not whole.
func fractionalCounts(counts []count, item int32, parts []part, weight float64) []count {
	slices.SortFunc(parts, func(a, b part) int { return b.units - a.units })
	sum := 0.0
	for k, p := range parts {
		shorter := 0
		sum += p.value
		if k+1 < len(parts) {
			shorter = parts[k+1].units
		}
		if f := model.Fraction(sum); p.units > shorter && f > leastFraction {
			counts = append(counts, count{item: item, from: (p.units + shorter + 1) / 2, value: sum, merit: weight * f * float64(p.units)})
		}
	}
	return counts
}

func countsOf(n *master.Node) []count {
	var runs []part
	for _, c := range n.LP.Columns {
		if c.Run > 0 && c.Value > unused {
			runs = append(runs, part{c.Run, c.Value})
		}
	}
	counts := fractionalCounts(nil, model.Any, runs, 1)
	for i, parts := range partsOf(n) {
		it := &n.Subproblem.Items[i]
		parts = slices.DeleteFunc(parts, func(part) bool { return it.MostYield > coarseYield })
		counts = fractionalCounts(counts, int32(i), parts, partMerit*float64(it.Size)/float64(n.Subproblem.MaxSize)/float64(it.MostYield))
	}
	return counts
}

// split rounds a count down and up.
func (c *count) split(n *master.Node) []*master.Node {
	if c.item == model.Any {
		return n.Split(c.value, func(p *model.Subproblem) *model.Range { return p.RunsFrom(c.from) })
	}
	side := func(entry, least float64) *master.Node {
		entries := &model.Entries{Item: c.item, ByUnits: append(make([]float64, c.from), entry)}
		return n.Child(func(p *model.Subproblem) { p.AddCuts(model.Cut{Entries: entries, Least: least}) })
	}
	return []*master.Node{side(-1, -math.Floor(c.value)), side(1, math.Ceil(c.value))}
}

// splitCount returns the children of the most promising count.
func splitCount(n *master.Node) []*master.Node {
	if !n.Subproblem.Uniform() { // on an uneven line, deepening gains more
		return nil
	}
	counts := countsOf(n)
	if counts == nil {
		return nil
	}
	best := slices.MaxFunc(counts, func(a, b count) int { return cmp.Compare(a.merit, b.merit) })
	children := best.split(n)
	for _, child := range children {
		child.ObjectiveBeforeCuts = math.Inf(-1) // it gets a round of cuts
	}
	return children
}
