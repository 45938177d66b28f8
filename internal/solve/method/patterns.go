package method

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// allotment is the lanes that remain to be cut for one order.
type allotment struct{ order, lanes int }

// allot divides each item's lanes among its orders: the firm quantities first,
// then the surplus to whoever pays most. A shortfall or an excess falls on some
// order, where the check finds it.
func (p *Problem) allot(s Solution) [][]allotment {
	made := make([]int, len(p.Items))
	for _, run := range s {
		for _, lane := range run.Lanes {
			made[lane.Item] += int(lane.Count) * run.Rolls
		}
	}
	surplus := make([]int, len(p.Batch.Orders))
	allotments := make([][]allotment, len(p.Items))
	for i, item := range p.Items {
		if len(item.Orders) == 1 { // only here can a lane be more than one unit
			allotments[i] = []allotment{{item.Orders[0].Order, made[i]}}
			continue
		}
		left := max(0, made[i]-item.Min)
		for _, tier := range item.Tiers {
			taken := min(left, tier.Count)
			surplus[tier.Order] = surplus[tier.Order] + taken
			left = left - taken
		}
		surplus[item.Orders[0].Order] += left
		for _, share := range item.Orders {
			if lanes := share.Min + surplus[share.Order]; lanes > 0 {
				allotments[i] = append(allotments[i], allotment{share.Order, lanes})
			}
		}
	}
	return allotments
}

// Patterns returns a solution as a plan's patterns. On each machine the locked
// ones come first, and then the setting that is on the knives.
func (p *Problem) Patterns(s Solution) []trim.Pattern {
	s = s.Merged()
	allotments := p.allot(s)
	patterns := []trim.Pattern{}
	for m, machine := range p.Machines {
		patterns = append(patterns, p.lockedOn(&p.slitters[m])...)
		for _, mounted := range []bool{true, false} {
			for _, run := range s {
				if int(run.Machine) == m && slices.Equal(run.Setting, machine.Mounted) == mounted {
					patterns = p.appendRun(patterns, run, allotments)
				}
			}
		}
	}
	return patterns
}

// appendRun names the order of every lane of a run. The run is split where an
// order ends and another of the same item takes over.
func (p *Problem) appendRun(patterns []trim.Pattern, run Run, allotments [][]allotment) []trim.Pattern {
	source := &p.Sources[run.Source]
	for left := run.Rolls; left > 0; {
		pattern := trim.Pattern{Stock: p.Batch.Stock[source.Stock].ID, Machine: p.slitters[run.Machine].ID, Rolls: left}
		size := int64(0)
		for _, lane := range run.Lanes {
			pattern.Rolls = min(pattern.Rolls, max(1, allotments[lane.Item][0].lanes/int(lane.Count)))
			size += int64(lane.Count) * p.Items[lane.Item].Size
		}
		if source.remnant != nil {
			pattern.Remnant = source.remnant.beside(size)
		}
		for _, lane := range run.Lanes {
			for count := int(lane.Count); count > 0; {
				next := &allotments[lane.Item][0]
				order := &p.Batch.Orders[next.order]
				taken := min(count, next.lanes)
				pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: taken})
				count -= taken
				next.lanes -= taken * pattern.Rolls
				if next.lanes == 0 {
					allotments[lane.Item] = allotments[lane.Item][1:]
				}
			}
		}
		patterns = append(patterns, pattern)
		left = left - pattern.Rolls
	}
	return patterns
}

// SolutionOf restates patterns that have passed the check.
func (p *Problem) SolutionOf(patterns []trim.Pattern) Solution {
	items := map[string]int32{}
	for i, item := range p.Items {
		for _, share := range item.Orders {
			items[p.Batch.Orders[share.Order].ID] = int32(i)
		}
	}
	var s Solution
	for _, pattern := range patterns {
		if pattern.Locked {
			continue
		}
		run := Run{Rolls: pattern.Rolls}
		for _, piece := range pattern.Pieces {
			run.Lanes = run.Lanes.Plus(items[piece.Order], int32(piece.Count))
		}
		run.Setting = p.settingOf(run.Lanes)
		for k := range p.Sources {
			source := &p.Sources[k]
			if p.Batch.Stock[source.Stock].ID == pattern.Stock && p.slitters[source.Machine].ID == pattern.Machine &&
				source.KeepsRemnant() == (pattern.Remnant > 0) &&
				!slices.ContainsFunc(run.Lanes, func(lane Lane) bool { return p.Items[lane.Item].Yield(source) == 0 }) {
				run.Machine = source.Machine
				run.Source = int32(k)
				s = append(s, run)
				break
			}
		}
	}
	return s
}
