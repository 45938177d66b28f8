package method

import (
	"cmp"
	"slices"
)

// Lane is Count lanes of one item.
type Lane struct{ Item, Count int32 }

// Lanes is what lies across one raw roll, by rising item, without zero counts.
// Written in the items that lead their widths, it is a setting.
type Lanes []Lane

// Compare orders lanes; it is 0 for equal ones.
func (l Lanes) Compare(other Lanes) int {
	return slices.CompareFunc(l, other, func(a, b Lane) int {
		return cmp.Or(cmp.Compare(a.Item, b.Item), cmp.Compare(b.Count, a.Count))
	})
}

// Count returns the lanes of one item.
func (l Lanes) Count(item int32) int32 {
	for _, lane := range l {
		if lane.Item == item {
			return lane.Count
		}
	}
	return 0
}

// Plus adds lanes of an item, in place; count may be negative.
func (l Lanes) Plus(item, count int32) Lanes {
	at, found := slices.BinarySearchFunc(l, item, func(lane Lane, item int32) int { return int(lane.Item - item) })
	if !found {
		return slices.Insert(l, at, Lane{item, count})
	}
	l[at].Count += count
	if l[at].Count == 0 {
		return slices.Delete(l, at, at+1)
	}
	return l
}

// Run cuts Rolls raw rolls of one source into the same lanes.
type Run struct {
	Setting, Lanes  Lanes
	Machine, Source int32
	Rolls           int
}

// SameSetting reports whether there is no change between two runs.
func (r *Run) SameSetting(other *Run) bool {
	return r.Machine == other.Machine && slices.Equal(r.Setting, other.Setting)
}

// Solution is a plan in terms of items, without the locked patterns. Its runs
// may come in any order and may repeat: equal settings are cut together.
type Solution []Run

// Merged returns the solution with equal runs joined, and a machine's equal settings side by side.
func (s Solution) Merged() Solution {
	sorted := slices.Clone(s)
	slices.SortFunc(sorted, func(a, b Run) int {
		if order := cmp.Or(cmp.Compare(a.Machine, b.Machine), a.Setting.Compare(b.Setting)); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Source, b.Source), a.Lanes.Compare(b.Lanes))
	})
	merged := sorted[:0]
	for _, run := range sorted {
		switch last := len(merged) - 1; {
		case run.Rolls == 0:
		case last >= 0 && merged[last].Source == run.Source && slices.Equal(merged[last].Lanes, run.Lanes):
			merged[last].Rolls += run.Rolls
		default:
			merged = append(merged, run)
		}
	}
	return merged
}

// BySetting groups merged runs by their machine and setting.
func (s Solution) BySetting() []Solution {
	var groups []Solution
	for from := 0; from < len(s); {
		to := from + 1
		for to < len(s) && s[to].SameSetting(&s[from]) {
			to++
		}
		groups = append(groups, s[from:to:to])
		from = to
	}
	return groups
}

// Rolls returns the raw rolls of all runs.
func (s Solution) Rolls() int {
	rolls := 0
	for _, run := range s {
		rolls += run.Rolls
	}
	return rolls
}
