package method

import (
	"cmp"
	"slices"
)

// Run cuts Rolls raw rolls of one source into the same lanes.
type Run struct {
	Setting Lanes // by width
	Lanes   Lanes // by item
	Machine int32 // the source's
	Source  int32
	Rolls   int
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
		if run.Rolls == 0 {
			continue
		}
		last := len(merged) - 1
		if last >= 0 && merged[last].Source == run.Source && slices.Equal(merged[last].Lanes, run.Lanes) {
			merged[last].Rolls += run.Rolls
		} else {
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
