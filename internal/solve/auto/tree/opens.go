package tree

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// splitOpenRun branches on the rolls of an open setting, where its machine does not allow their number.
func splitOpenRun(n *master.Node) []*master.Node {
	for k := range n.Opens {
		open := &n.Opens[k]
		rolls := n.LP.Activity.Open[k]
		if open.Booked() || (open.Optional && rolls < model.WholeTolerance) {
			continue
		}
		below := n.RunBelow(open, int(rolls+model.WholeTolerance))
		above := n.RunAbove(open, int(math.Ceil(rolls-model.WholeTolerance)))
		if open.Optional {
			below = 0
			above = n.RunAbove(open, 1)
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
	return splitTally(n, n.Tallies(n.LP.Columns))
}

// splitLanes branches on the lanes of an item on one source of an uneven line. That
// is what rounding its quantity does elsewhere.
func splitLanes(n *master.Node) []*master.Node {
	var tallies []model.Tally
	for k := range n.LP.Columns {
		if c := &n.LP.Columns[k]; c.Value > 0 && n.Lines[n.LineOf(c.Source)].Single {
			for _, lane := range c.Lanes {
				tallies = model.Add(tallies, model.Tally{Open: model.Any, Source: c.Source, Item: lane.Item, Value: c.Value * n.RollsOf(c) * float64(lane.Count)})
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
			want := n.Demands[t.Item]
			yield := float64(n.Yield(t.Item, t.Source))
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
		at := slices.IndexFunc(p.Draws, func(d model.Draw) bool { return d.Open == best.Open && d.Source == best.Source && d.Item == best.Item })
		if at < 0 {
			most := p.MostRolls + p.Booked + 1
			if best.Item != model.Any {
				most = p.Demands[best.Item].Room / p.Yield(best.Item, best.Source)
			}
			at = len(p.Draws)
			p.Draws = append(p.Draws, model.Draw{Open: best.Open, Source: best.Source, Item: best.Item})
			p.Draws[at].Hi = max(most, int(best.Value)+1) // so that the side above can be proved empty
		}
		return &p.Draws[at].Range
	})
}

// opened returns the child in which a column's setting is open.
func opened(n *master.Node, c *model.Column) *master.Node {
	return n.Child(func(p *model.Subproblem) { p.OpenSetting(p.MachineOf(c.Source), c.Setting) })
}
