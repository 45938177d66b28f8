package tree

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// This file branches on the rolls of open settings, and on what is cut from single sources.

// withOpenSetting returns the child in which a column's setting is open.
func withOpenSetting(n *master.Node, c *model.Column) *master.Node {
	return n.Child(func(p *model.Subproblem) { p.OpenSetting(p.MachineOf(c.Source), c.Setting) })
}

// splitOpenRun branches on the rolls of an open setting, if its machine does not allow a run of that
// length. The setting on the knives, which is optional, is first branched on whether it runs at all.
func (b *brancher) splitOpenRun() []*master.Node {
	for k := range b.p.Opens {
		open := &b.p.Opens[k]
		rolls := b.node.LP.Activity.Open[k]
		if open.Unsourced() || (open.Optional && rolls < model.WholeTolerance) {
			continue
		}
		below := b.p.RunBelow(open, int(rolls+model.WholeTolerance))
		above := b.p.RunAbove(open, int(math.Ceil(rolls-model.WholeTolerance)))
		if open.Optional {
			below = 0
			above = b.p.RunAbove(open, 1)
		}
		if below < above {
			down := b.node.Child(func(p *model.Subproblem) { p.Opens[k].Rolls.Hi = min(open.Rolls.Hi, below) })
			up := b.node.Child(func(p *model.Subproblem) { p.Require(&p.Opens[k], above) })
			return []*master.Node{down, up}
		}
	}
	return nil
}

// splitOpenBySource branches on the rolls of one source in an open setting, or else on an item's lanes there.
func (b *brancher) splitOpenBySource() []*master.Node {
	return b.splitTally(b.p.Tallies(b.node.LP.Columns))
}

// splitLanesOnSource branches on the lanes of an item on one source, in a cluster that has a family
// for each source. Yields differ there, so this does what rounding the item's quantity does elsewhere.
func (b *brancher) splitLanesOnSource() []*master.Node {
	p := b.p
	var tallies []model.Tally
	for k := range b.node.LP.Columns {
		c := &b.node.LP.Columns[k]
		if c.Value <= 0 || !p.Clusters[p.ClusterOf(c.Source)].FamilyPerSource {
			continue
		}
		for _, lane := range c.Lanes {
			lanes := c.Value * p.RollsOf(c) * float64(lane.Count)
			tallies = model.AddTally(tallies, model.Tally{Open: model.Any, Source: c.Source, Item: lane.Item, Value: lanes})
		}
	}
	return b.splitTally(tallies)
}

// splitTally branches on the best of some tallies, by a source bound.
func (b *brancher) splitTally(tallies []model.Tally) []*master.Node {
	var best model.Tally
	bestMerit := 0.0
	for _, tally := range tallies {
		if merit := b.tallyMerit(tally); merit > bestMerit {
			best = tally
			bestMerit = merit
		}
	}
	return b.node.Split(best.Value, func(p *model.Subproblem) *model.Range { return sourceBoundOf(p, best) })
}

// tallyMerit is 0 for a whole tally. Fractional rolls come before any lanes. Lanes count
// for more as one of them is a larger part of the surplus that their item allows.
func (b *brancher) tallyMerit(tally model.Tally) float64 {
	fraction := model.Fraction(tally.Value)
	if fraction == 0 {
		return 0
	}
	if tally.Item == model.Any {
		return 1 + fraction
	}
	demand := b.p.Demands[tally.Item]
	yield := float64(b.p.Yield(tally.Item, tally.Source))
	return fraction * (yield / (yield + float64(demand.Room-demand.Need)))
}

// sourceBoundOf returns the range of the source bound that limits a tally. It adds one if there is none.
func sourceBoundOf(p *model.Subproblem, tally model.Tally) *model.Range {
	at := slices.IndexFunc(p.SourceBounds, func(bound model.SourceBound) bool {
		return bound.Open == tally.Open && bound.Source == tally.Source && bound.Item == tally.Item
	})
	if at >= 0 {
		return &p.SourceBounds[at].Range
	}
	most := p.MostRolls + p.UnsourcedRolls + 1
	if tally.Item != model.Any {
		most = p.Demands[tally.Item].Room / p.Yield(tally.Item, tally.Source)
	}
	bound := model.SourceBound{Open: tally.Open, Source: tally.Source, Item: tally.Item}
	bound.Hi = max(most, int(tally.Value)+1) // the upper child must exist, even if only to be proved empty
	p.SourceBounds = append(p.SourceBounds, bound)
	return &p.SourceBounds[len(p.SourceBounds)-1].Range
}
