package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// OnCounts is the branching for when settings count but there are too many runs to list. It adds
// rounding cuts, and branches on the number of runs that are long or that make much of one item.
// That needs no pool, and unlike a branch on one run it moves the bound on both sides.
type OnCounts struct{}

// Branch implements Branching.
func (OnCounts) Branch(s *master.Solver, params *Params, n *master.Node, cutoff float64) []*master.Node {
	b := newBrancher(s, params, n, cutoff)
	if b.p.Step >= b.p.SettingWorth {
		// Rounding the bound to a step already counts the settings.
		return firstOf(b.splitRolls, b.separateRoundings, b.splitCount, b.splitSettings)
	}
	if b.cutsGoFirst() {
		if children := b.separateRoundings(); children != nil {
			return children
		}
	}
	return firstOf(b.splitSettings, b.separateRoundings, b.splitRolls, b.splitCount)
}

// cutsGoFirst reports whether more cuts may gain as much as rounding up the number of settings.
func (b *brancher) cutsGoFirst() bool {
	n := b.node
	if n.CutRounds == 0 {
		return true
	}
	settings := n.LP.Activity.Settings[b.p.AllSettings()]
	gainOfBranch := (math.Ceil(settings) - settings) * b.p.SettingWorth
	gainOfLastRound := n.LP.Objective - n.ObjectiveBeforeCuts
	return b.params.Counts.CutRoundsAhead*gainOfLastRound > gainOfBranch
}

// count is the number of runs that make at least threshold units of an item or, if
// the item is model.Any, that have at least that length.
type count struct {
	item      int32
	threshold int
	value     float64 // in the relaxation
	merit     float64
}

// splitCount branches on the most promising count.
func (b *brancher) splitCount() []*master.Node {
	if !b.p.Uniform() {
		return nil // iterative deepening gains more there
	}
	counts := b.fractionalCounts()
	if len(counts) == 0 {
		return nil
	}
	best := slices.MaxFunc(counts, func(c, d count) int { return cmp.Compare(c.merit, d.merit) })
	var children []*master.Node
	if best.item == model.Any {
		children = b.node.Split(best.value, func(p *model.Subproblem) *model.Range { return p.RunsFrom(best.threshold) })
	} else {
		children = b.splitOutputCount(best)
	}
	for _, child := range children {
		child.ObjectiveBeforeCuts = math.Inf(-1) // so that it gets a round of cuts
	}
	return children
}

// splitOutputCount branches on a count of one item's outputs. Each side is a row in the form of a
// cut, whose entry is 0 below the threshold: −count ≥ −⌊value⌋, or count ≥ ⌈value⌉.
func (b *brancher) splitOutputCount(c count) []*master.Node {
	side := func(entry, least float64) *master.Node {
		entries := &model.Entries{Item: c.item, ByUnits: append(make([]float64, c.threshold), entry)}
		return b.node.Child(func(p *model.Subproblem) { p.AddCuts(model.Cut{Entries: entries, Least: least}) })
	}
	return []*master.Node{side(-1, -math.Floor(c.value)), side(1, math.Ceil(c.value))}
}

// fractionalCounts returns the counts that are worth a branch.
func (b *brancher) fractionalCounts() []count {
	var lengths []output
	for _, c := range b.node.LP.Columns {
		if c.Run > 0 && c.Value > zeroValue {
			lengths = append(lengths, output{units: c.Run, value: c.Value})
		}
	}
	counts := b.appendCounts(nil, model.Any, lengths, 1)
	for i, outputs := range b.outputsByItem() {
		item := &b.p.Items[i]
		if item.MostYield <= b.params.MaxYield {
			weight := b.params.Counts.OutputWeight * float64(item.Size) / float64(b.p.MaxSize) / float64(item.MostYield)
			counts = b.appendCounts(counts, int32(i), outputs, weight)
		}
	}
	return counts
}

// appendCounts appends the fractional counts of some outputs, with a threshold halfway between
// each two sizes that occur. The weight makes their units comparable to run lengths.
func (b *brancher) appendCounts(counts []count, item int32, outputs []output, weight float64) []count {
	slices.SortFunc(outputs, func(x, y output) int { return y.units - x.units })
	runs := 0.0 // with this output or a larger one
	for k, o := range outputs {
		runs += o.value
		nextSmaller := 0
		if k+1 < len(outputs) {
			nextSmaller = outputs[k+1].units
		}
		fraction := model.Fraction(runs)
		if o.units > nextSmaller && fraction > b.params.Counts.MinFraction {
			counts = append(counts, count{
				item:      item,
				threshold: (o.units + nextSmaller + 1) / 2,
				value:     runs,
				merit:     weight * fraction * float64(o.units),
			})
		}
	}
	return counts
}
