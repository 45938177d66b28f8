package solvetest

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// obeys reports whether a cut with these widths keeps every rule on a pattern that
// eachFill does not. It repeats the checker and the solver on purpose.
func (o *oracle) obeys(c cut, widths []trim.Width) bool {
	stock := &o.batch.Stock[c.stock]
	machine := &o.machines[c.machine]
	pieces := len(widths)
	if c.remnant > 0 {
		pieces++
	}
	used := c.remnant + o.batch.Kerf*trim.Width(pieces-1)
	for _, width := range widths {
		used += width
	}
	switch {
	case len(widths) == 0:
	case used < stock.MinUsed:
	case pieces < machine.MinPieces:
	case exceeds(pieces, stock.MaxPieces):
	case exceeds(pieces, machine.MaxPieces):
	case exceeds(distinct(widths), machine.MaxWidthsPerPattern):
	case machine.Narrow != nil && countBelow(widths, machine.Narrow.Below) > machine.Narrow.MaxPerPattern:
	case o.mixes(c, func(order int) string { return o.batch.Orders[order].Group }):
	case o.mixes(c, func(order int) string { return o.lanes[c.stock][order].setLength }):
	default:
		return true
	}
	return false
}

// exceeds reports whether a count is over a limit, where 0 is no limit.
func exceeds(count, limit int) bool { return limit > 0 && count > limit }

// distinct counts the different ones among sorted widths.
func distinct(widths []trim.Width) int { return len(slices.Compact(slices.Clone(widths))) }

// countBelow counts the sorted widths that are under a limit.
func countBelow(widths []trim.Width, limit trim.Width) int {
	count, _ := slices.BinarySearch(widths, limit)
	return count
}

// mixes reports whether a cut holds orders of two classes. An empty class goes with any.
func (o *oracle) mixes(c cut, classOf func(order int) string) bool {
	seen := ""
	for order, count := range c.counts {
		class := classOf(order)
		if count == 0 || class == "" {
			continue
		}
		if seen != "" && class != seen {
			return true
		}
		seen = class
	}
	return false
}
