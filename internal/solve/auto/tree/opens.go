package tree

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// splitOpenRun branches on the rolls of an open setting, where its machine does not allow their number.
func splitOpenRun(n *master.Node) []*master.Node {
	for k := range n.Subproblem.Opens {
		open := &n.Subproblem.Opens[k]
		rolls := n.LP.Activity.Open[k]
		if open.Unsourced() || (open.Optional && rolls < model.WholeTolerance) {
			continue
		}
		below := n.Subproblem.RunBelow(open, int(rolls+model.WholeTolerance))
		above := n.Subproblem.RunAbove(open, int(math.Ceil(rolls-model.WholeTolerance)))
		if open.Optional {
			below = 0
			above = n.Subproblem.RunAbove(open, 1)
		}
		if below < above {
			return []*master.Node{
				n.Child(func(p *model.Subproblem) { p.Opens[k].Rolls.Hi = min(open.Rolls.Hi, below) }),
				n.Child(func(p *model.Subproblem) { p.Require(&p.Opens[k], above) }),
			}
		}
	}
	return nil
}

// splitDraw branches on the rolls of a source in an open setting, or else on an item's lanes there.
func splitDraw(n *master.Node) []*master.Node {
	return splitTally(n, n.Subproblem.Tallies(n.LP.Columns))
}

// splitLanes branches on the lanes of an item on one source of an uneven line. That
// is what rounding its quantity does elsewhere.
func splitLanes(n *master.Node) []*master.Node {
	var tallies []model.Tally
	for k := range n.LP.Columns {
		if c := &n.LP.Columns[k]; c.Value > 0 && n.Subproblem.Clusters[n.Subproblem.ClusterOf(c.Source)].FamilyPerSource {
			for _, lane := range c.Lanes {
				tallies = model.Add(tallies, model.Tally{Open: model.Any, Source: c.Source, Item: lane.Item, Value: c.Value * n.Subproblem.RollsOf(c) * float64(lane.Count)})
			}
		}
	}
	return splitTally(n, tallies)
}

func splitTally(n *master.Node, tallies []model.Tally) []*master.Node {
	var best model.Tally
	score := 0.0
	for _, t := range tallies {
		merit := model.Fraction(t.Value)
		if t.Item != model.Any { // rolls come first, and then the lanes that are most of their item's leeway
			want := n.Subproblem.Demands[t.Item]
			yield := float64(n.Subproblem.Yield(t.Item, t.Source))
			merit *= yield / (yield + float64(want.Room-want.Need))
		} else if merit > 0 {
			merit++
		}
		if merit > score {
			best = t
			score = merit
		}
	}
	return n.Split(best.Value, func(p *model.Subproblem) *model.Range {
		at := slices.IndexFunc(p.SourceBounds, func(d model.SourceBound) bool {
			return d.Open == best.Open && d.Source == best.Source && d.Item == best.Item
		})
		if at < 0 {
			most := p.MostRolls + p.UnsourcedRolls + 1
			if best.Item != model.Any {
				most = p.Demands[best.Item].Room / p.Yield(best.Item, best.Source)
			}
			at = len(p.SourceBounds)
			p.SourceBounds = append(p.SourceBounds, model.SourceBound{Open: best.Open, Source: best.Source, Item: best.Item})
			p.SourceBounds[at].Hi = max(most, int(best.Value)+1) // so that the side above can be proved empty
		}
		return &p.SourceBounds[at].Range
	})
}

// opened returns the child in which a column's setting is open.
func opened(n *master.Node, c *model.Column) *master.Node {
	return n.Child(func(p *model.Subproblem) { p.OpenSetting(p.MachineOf(c.Source), c.Setting) })
}
