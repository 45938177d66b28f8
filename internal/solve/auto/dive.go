package auto

import (
	"cmp"
	"math"
	"slices"
)

// style says how a dive chooses.
type style struct {
	rigour
	detours int     // times to take a move other than the best (Harvey and Ginsberg 1995)
	noise   float64 // in ranking the moves
	haste   float64 // share of the relaxation's columns to fix in one move
}

// move is the columns to fix in one step, each with its run set to the rolls to cut.
type move []column

// dive fixes columns of a solved node one move after another, and solves what
// remains again after each.
func (s *searcher) dive(n *node, g *goal, how style) {
	g.harvest(n)
	if n.state != solved || n.bound >= g.cutoff || s.past(g.until) {
		return
	}
	if (n.depth == 0 && !n.rollsPriceItAll()) || (n.rolls.lo == 0 && n.cramped()) {
		if children := n.splitRolls(); children != nil {
			s.diveEither(children, g, how)
			return
		}
	}
	hopeless := 4 // moves that fail before the node is given up
	below := how
	if n.steered {
		hopeless, how.detours = 2, 0
	}
	for _, m := range s.moves(n, g, how) {
		child := n.apply(m)
		switch {
		case child == nil:
		case s.relax(child, g.cutoff, how.rigour) && child.state == solved:
			s.dive(child, g, below)
			how.detours--
			below.detours--
		default:
			hopeless--
		}
		if hopeless == 0 || how.detours < 0 || n.bound >= g.cutoff || s.past(g.until) {
			return
		}
	}
}

// diveEither relaxes nodes and dives into the most promising, and into the others as detours.
func (s *searcher) diveEither(nodes []*node, g *goal, how style) {
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return !s.relax(n, g.cutoff, how.rigour) || n.state != solved })
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.outlook, b.outlook) })
	for _, n := range nodes {
		if how.detours >= 0 {
			s.dive(n, g, how)
		}
		how.detours--
	}
}

// apply returns the child in which a move is made, as far as its columns fit, or nil.
func (n *node) apply(m move) *node {
	child := n.child()
	for _, c := range m {
		if rolls := min(int(c.run), child.longest(&c)); rolls >= n.minRun && child.settings.hi > 0 {
			child.fix(&c, rolls)
		}
	}
	if child.fixed == n.fixed {
		return nil
	}
	return child
}

// moves returns the ways on from a solved node, the most promising first.
func (s *searcher) moves(n *node, g *goal, how style) []move {
	var ranked []column // value holds the merit
	var bulk move
	for _, c := range n.columns {
		if c.value < wholeTolerance {
			continue
		}
		if n.wholeRuns {
			ranked = s.rankRuns(ranked, n, c, how)
			continue
		}
		// One roll of each is left open, which gives the last moves their room.
		if c.run = int32(c.value+wholeTolerance) - 1; c.run > 0 {
			bulk = append(bulk, c)
		}
		c.run, c.value = 1, min(c.value, 1)+how.noise*s.random.Float64()
		ranked = append(ranked, c)
	}
	ranked = slices.DeleteFunc(ranked, func(c column) bool {
		return int(c.run) == g.banned.Rolls && slices.Equal(c.cuts, g.banned.Setting)
	})
	slices.SortStableFunc(ranked, func(a, b column) int { return cmp.Compare(b.value, a.value) })
	var moves []move
	if len(bulk) > 0 {
		moves = append(moves, bulk)
	}
	if live := n.live(); live > manyItems || (n.wholeRuns && live > steerableItems) {
		how.haste = 0.4 // one relaxation for each setting would take too long
	}
	for count := int(how.haste * min(n.settings.value, float64(len(ranked)))); count > 1; count /= 3 {
		moves = append(moves, ranked[:count])
	}
	for k := range ranked {
		moves = append(moves, ranked[k:k+1])
	}
	return moves
}

// rankRuns adds the runs worth trying for a column of the relaxation: its own,
// and the rolls that the relaxation in fact cuts of it. Long runs that finish
// items come first.
func (s *searcher) rankRuns(ranked []column, n *node, c column, how style) []column {
	// Cutting a roll more than the relaxation does loses about this share of its cost.
	const overshootLoss = 0.0005
	longest := n.longest(&c)
	own, used := min(int(c.run), longest), min(max(n.minRun, int(math.Round(c.value*float64(c.run)))), longest)
	merit := min(c.value, 1) * math.Pow(float64(c.run), 0.3) * math.Exp(how.noise*s.random.NormFloat64())
	for _, cut := range c.cuts {
		if need := n.items[cut.Item].need; need > 0 && own*int(cut.Count) >= need {
			merit *= 1.5
		}
	}
	c.run, c.value = int32(own), merit
	if used == own {
		return append(ranked, c)
	}
	short := c
	short.run = int32(used)
	if float64(own-used)*n.rollUnit*overshootLoss > n.grain {
		c.value /= 2
	} else {
		short.value /= 2
	}
	return append(ranked, c, short)
}

// styleFor draws a way of diving. No one way is best on all batches, and a mix
// does as well as the best.
func (s *searcher) styleFor(m *model) style {
	if !m.wholeRuns {
		return style{rigour: rigour{tolerance: m.rollUnit / 200}, detours: 1, noise: 0.2, haste: 0.15}
	}
	how := style{rigour: rigour{tolerance: max(m.grain, m.rollUnit/20) / 20, listLimit: 1000}, detours: 2, noise: 0.3}
	finishing := 0.5
	if m.rigid {
		how.listLimit, how.detours, finishing = 300, 1, 0.25
	}
	how.finishing = m.grain > 0 && s.random.Float64() < finishing
	if m.rollUnit > 0 {
		how.strain = 5 * m.grain * s.random.Float64()
	}
	return how
}
