package method

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// This file translates between a solution, which speaks of items and sources, and
// a plan's patterns, which speak of orders, stocks and machines.

// Patterns returns a solution as a plan's patterns. On each machine the locked
// ones come first, and then the setting that is on the knives.
func (p *Problem) Patterns(s Solution) []trim.Pattern {
	s = s.Merged()
	queues := p.allot(s)
	patterns := []trim.Pattern{}
	for m, machine := range p.Machines {
		patterns = append(patterns, p.lockedOn(m)...)
		for _, mounted := range []bool{true, false} {
			for _, run := range s {
				if int(run.Machine) == m && slices.Equal(run.Setting, machine.OnKnives) == mounted {
					patterns = p.appendRun(patterns, run, queues)
				}
			}
		}
	}
	return patterns
}

// allotment is the lanes that remain to be cut for one order.
type allotment struct {
	order int
	lanes int
}

// allot divides each item's lanes among its orders, and returns a queue of those for
// each item. The firm quantities come first, and the surplus goes to whoever pays
// most. A shortfall or an excess falls on some order, where the check finds it.
func (p *Problem) allot(s Solution) [][]allotment {
	lanesCut := make([]int, len(p.Items))
	for _, run := range s {
		for _, lane := range run.Lanes {
			lanesCut[lane.Item] += int(lane.Count) * run.Rolls
		}
	}
	surplus := make([]int, len(p.Batch.Orders))
	queues := make([][]allotment, len(p.Items))
	for i, item := range p.Items {
		if len(item.Orders) == 1 { // only here can a lane be more than one unit
			queues[i] = []allotment{{order: item.Orders[0].Order, lanes: lanesCut[i]}}
			continue
		}
		left := max(0, lanesCut[i]-item.Min)
		for _, tier := range item.Tiers {
			taken := min(left, tier.Count)
			surplus[tier.Order] += taken
			left -= taken
		}
		surplus[item.Orders[0].Order] += left
		for _, share := range item.Orders {
			if lanes := share.Min + surplus[share.Order]; lanes > 0 {
				queues[i] = append(queues[i], allotment{order: share.Order, lanes: lanes})
			}
		}
	}
	return queues
}

// appendRun names the order of every lane of a run, and takes those lanes off the
// queues. The run is split where an order ends and another of the same item takes over.
func (p *Problem) appendRun(patterns []trim.Pattern, run Run, queues [][]allotment) []trim.Pattern {
	source := &p.Sources[run.Source]
	for left := run.Rolls; left > 0; {
		pattern := trim.Pattern{Stock: p.Batch.Stock[source.Stock].ID, Machine: p.slitters[run.Machine].ID, Rolls: left}
		size := int64(0)
		for _, lane := range run.Lanes {
			rollsForOrder := queues[lane.Item][0].lanes / int(lane.Count)
			pattern.Rolls = min(pattern.Rolls, max(1, rollsForOrder))
			size += int64(lane.Count) * p.Items[lane.Item].Size
		}
		if source.remnant != nil {
			pattern.Remnant = source.remnant.widthBeside(size)
		}
		for _, lane := range run.Lanes {
			queues[lane.Item] = p.addPieces(&pattern, int(lane.Count), queues[lane.Item])
		}
		patterns = append(patterns, pattern)
		left -= pattern.Rolls
	}
	return patterns
}

// addPieces gives count lanes across a pattern to the first orders of a queue, and returns what is left of it.
func (p *Problem) addPieces(pattern *trim.Pattern, count int, queue []allotment) []allotment {
	for count > 0 {
		next := &queue[0]
		order := &p.Batch.Orders[next.order]
		taken := min(count, next.lanes)
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: taken})
		count -= taken
		next.lanes -= taken * pattern.Rolls
		if next.lanes == 0 {
			queue = queue[1:]
		}
	}
	return queue
}

// SolutionOf restates patterns that have passed the check.
func (p *Problem) SolutionOf(patterns []trim.Pattern) Solution {
	itemOfOrder := map[string]int32{}
	for i, item := range p.Items {
		for _, share := range item.Orders {
			itemOfOrder[p.Batch.Orders[share.Order].ID] = int32(i)
		}
	}
	var s Solution
	for _, pattern := range patterns {
		if pattern.Locked {
			continue
		}
		var lanes Lanes
		for _, piece := range pattern.Pieces {
			lanes = lanes.Plus(itemOfOrder[piece.Order], int32(piece.Count))
		}
		if k := p.sourceOf(&pattern, lanes); k >= 0 {
			s = append(s, Run{Setting: p.settingOf(lanes), Lanes: lanes, Machine: p.Sources[k].Machine, Source: k, Rolls: pattern.Rolls})
		}
	}
	return s
}

// sourceOf returns the first source that can cut a pattern with these lanes, or −1.
func (p *Problem) sourceOf(pattern *trim.Pattern, lanes Lanes) int32 {
	for k := range p.Sources {
		source := &p.Sources[k]
		sameMount := p.Batch.Stock[source.Stock].ID == pattern.Stock && p.slitters[source.Machine].ID == pattern.Machine
		sameRemnant := source.KeepsRemnant() == (pattern.Remnant > 0)
		isBarred := func(lane Lane) bool { return p.Items[lane.Item].Yield(source) == 0 }
		if sameMount && sameRemnant && !slices.ContainsFunc(lanes, isBarred) {
			return int32(k)
		}
	}
	return -1
}
