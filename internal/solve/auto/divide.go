package auto

import "math"

// divide returns nodes that together hold a solved node's solutions, the most
// promising last, or nil if it knows no way.
func (s *searcher) divide(n *node, cutoff float64, totalsOnly bool) []*node {
	switch {
	case n.state != solved:
		return nil
	case totalsOnly:
		if children := n.splitSettings(); children != nil {
			return children
		}
		return n.splitDraws()
	case n.wholeRuns:
		return s.divideRuns(n, cutoff)
	}
	if children := n.splitDraws(); children != nil {
		return children
	}
	if items := n.fractionalQuantities(); items != nil {
		return n.splitQuantity(items[0])
	}
	if s.separate(n) {
		return []*node{n}
	}
	if children := n.splitPair(); children != nil {
		return children
	}
	return n.splitStock()
}

// divideRuns branches on the totals and then on whole runs, the longest first.
func (s *searcher) divideRuns(n *node, cutoff float64) []*node {
	const listLimit = 150_000
	if children := n.splitDraws(); children != nil {
		return children
	}
	if n.fixed == nil {
		if children := n.splitSettings(); children != nil {
			return children
		}
	}
	if children := s.worthwhileQuantity(n, cutoff); children != nil {
		return children
	}
	if n.listed {
		return n.splitColumn()
	}
	if s.enumerate(n, cutoff-n.lagrangian(n.prices), listLimit); n.listed {
		n.state = fresh
		return []*node{n}
	}
	return nil
}

// worthwhileQuantity branches on a quantity if that promises a smaller search.
// It does when the gap is narrow beside the worth of a piece. Otherwise it tries
// a few, reckoning that a search shrinks exponentially as its gap closes; after
// trials that fail it waits ever longer.
func (s *searcher) worthwhileQuantity(n *node, cutoff float64) []*node {
	const narrow, steepness, trials, plenty, longestWait = 0.15, 20, 4, 0.2, 64
	items, gap := n.fractionalQuantities(), cutoff-n.bound
	switch {
	case len(items) == 0:
		return nil
	case n.fixed == nil && gap < narrow*n.rollUnit:
		return n.splitQuantity(items[0])
	case n.fixed != nil && s.waited < s.wait:
		s.waited++
		return nil
	}
	var best []*node
	smallest := 1.0
	for _, i := range items[:min(len(items), trials)] {
		children, size := n.splitQuantity(i), 0.0
		for _, child := range children {
			if size < smallest && s.relax(child, cutoff, rigour{exact: true}) {
				size += math.Exp(-steepness * (child.bound - n.bound) / gap)
			}
		}
		if size < smallest {
			best, smallest = children, size
		}
		if smallest < plenty {
			break
		}
	}
	if s.waited = 0; best == nil {
		s.wait = min(longestWait, 2*s.wait+1)
	} else {
		s.wait = s.wait * 2 / 3
	}
	return best
}
