package auto

import (
	"cmp"
	"math"
	"slices"
)

// style says how a dive chooses.
type style struct {
	rigour
	look    int     // moves to weigh by their relaxation before taking one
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
	if n.state != solved || n.bound >= g.cutoff || s.exhausted(g) {
		return
	}
	if n.fixed == nil && n.depth < tune.splitDepth {
		if children := n.splitRolls(false); children != nil {
			s.diveEach(s.openOf(children, g, how), g, how)
			return
		}
	}
	const hopeless = 6 // moves that fail in a row
	moves := s.moves(n, g, how)
	for failed := 0; len(moves) > 0 && how.detours >= 0 && failed < hopeless && n.bound < g.cutoff && !s.exhausted(g); {
		var children []*node
		for ; len(moves) > 0 && len(children) < how.look; moves = moves[1:] {
			if child := n.apply(moves[0]); child != nil {
				children = append(children, child)
			}
		}
		open := s.openOf(children, g, how)
		failed += len(children) - len(open)
		s.diveEach(open, g, how)
		how.detours -= len(open)
	}
}

// openOf relaxes nodes and returns those worth going into, best first.
func (s *searcher) openOf(nodes []*node, g *goal, how style) []*node {
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return !s.relax(n, g.cutoff, how.rigour) || n.state != solved })
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.bound, b.bound) })
	return nodes
}

func (s *searcher) diveEach(nodes []*node, g *goal, how style) {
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
	for count := int(how.haste * min(n.settings.value, float64(len(ranked)))); count > 1; count /= 3 {
		moves = append(moves, ranked[:count])
	}
	for k := range ranked {
		moves = append(moves, ranked[k:k+1])
	}
	return moves
}

// rankRuns adds the runs worth trying for a column of the relaxation: its own,
// and the rolls that the relaxation in fact cuts of it.
func (s *searcher) rankRuns(ranked []column, n *node, c column, how style) []column {
	share, own := min(c.value, 1), min(int(c.run), n.longest(&c))
	used := min(max(n.minRun, int(math.Round(c.value*float64(c.run)))), n.longest(&c))
	weight := math.Pow(float64(c.run), tune.du) * math.Exp(how.noise*s.random.NormFloat64())
	// Cutting beyond the relaxation costs trim; stopping short leaves items open.
	overshoot := float64(own-used) * n.rollUnit * tune.over
	c.run, c.value = int32(own), share*weight
	if used == own {
		return append(ranked, c)
	}
	short := c
	short.run = int32(used)
	if overshoot > n.setup {
		c.value /= 2
	} else {
		short.value /= 2
	}
	return append(ranked, c, short)
}
