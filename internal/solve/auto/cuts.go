package auto

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// separate adds violated subset-row cuts to a node, and reports whether it
// found any. Of three pieces that are each wanted once, only one roll can hold
// two or more (Jepsen, Petersen, Spoorendonk and Pisinger 2008).
func (s *searcher) separate(n *node) bool {
	const leastViolation, mostRounds, mostRules, eachRound = 0.1, 10, 80, 20
	if n.rounds >= mostRounds+n.depth || len(n.rules) > mostRules+n.depth {
		return false
	}
	n.rounds++
	// holders[i] are the fractional columns that hold the single piece of item i.
	holders := make([][]int32, len(n.items))
	for k, c := range n.columns {
		for _, cut := range c.cuts {
			if fraction(c.value) > 0 && n.items[cut.Item].room == 1 {
				holders[cut.Item] = append(holders[cut.Item], int32(k))
			}
		}
	}
	type candidate struct {
		items [3]int32
		rolls float64
	}
	var candidates []candidate
	var neighbours []int32
	for centre := range holders {
		neighbours = neighbours[:0]
		for _, k := range holders[centre] {
			for _, cut := range n.columns[k].cuts {
				if int(cut.Item) > centre && holders[cut.Item] != nil {
					neighbours = append(neighbours, cut.Item)
				}
			}
		}
		slices.Sort(neighbours)
		neighbours = slices.Compact(neighbours)
		s.work += int64(20 * len(neighbours) * len(neighbours))
		for a, second := range neighbours {
			for _, third := range neighbours[a+1:] {
				rolls := n.heldTwice(holders[centre], holders[second], holders[third])
				if rolls > 1+leastViolation {
					candidates = append(candidates, candidate{[3]int32{int32(centre), second, third}, rolls})
				}
			}
		}
	}
	if len(candidates) == 0 {
		return false
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.rolls, a.rolls) })
	n.dropSlackCuts()
	rules, times := n.rules, make([]int, len(n.items))
	for _, c := range candidates {
		if len(rules) >= len(n.rules)+eachRound || slices.ContainsFunc(c.items[:], func(i int32) bool { return times[i] >= 2 }) {
			continue
		}
		cut := rule{quorum: 2, most: 1, cut: true}
		for _, i := range c.items {
			cut.members = append(cut.members, method.Cut{Item: i, Count: 1})
			times[i]++
		}
		rules = append(rules, cut)
	}
	n.setRules(rules)
	n.state = fresh
	return true
}

// heldTwice adds up the columns that stand in at least two of three sorted lists.
func (n *node) heldTwice(first, second, third []int32) float64 {
	sum := 0.0
	for _, k := range first {
		if slices.Contains(second, k) || slices.Contains(third, k) {
			sum += n.columns[k].value
		}
	}
	for _, k := range second {
		if slices.Contains(third, k) && !slices.Contains(first, k) {
			sum += n.columns[k].value
		}
	}
	return sum
}

// dropSlackCuts removes the cuts that neither bind nor carry a price.
func (n *node) dropSlackCuts() {
	kept := 0
	for r, rule := range n.rules {
		if !rule.cut || rule.tight || n.prices.rule[r] != 0 {
			n.rules[kept], n.prices.rule[kept] = rule, n.prices.rule[r]
			kept++
		}
	}
	clear(n.prices.rule[kept:])
	n.setRules(n.rules[:kept])
}
