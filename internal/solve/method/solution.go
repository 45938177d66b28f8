package method

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Cut is Count pieces of one item.
type Cut struct{ Item, Count int32 }

// Setting is the pieces on one roll, by rising item, without zero counts.
type Setting []Cut

// Compare orders settings; it is 0 for equal ones.
func (s Setting) Compare(other Setting) int {
	return slices.CompareFunc(s, other, func(a, b Cut) int {
		return cmp.Or(cmp.Compare(a.Item, b.Item), cmp.Compare(b.Count, a.Count))
	})
}

// Run cuts Rolls raw rolls of one stock with one setting.
type Run struct {
	Setting Setting
	Stock   int
	Rolls   int
}

// Solution is a plan in terms of items. Its runs may come in any order and may
// repeat: equal settings are cut together.
type Solution []Run

// Merged returns the solution with equal runs joined and equal settings side by side.
func (s Solution) Merged() Solution {
	sorted := slices.Clone(s)
	slices.SortFunc(sorted, func(a, b Run) int {
		return cmp.Or(a.Setting.Compare(b.Setting), cmp.Compare(a.Stock, b.Stock))
	})
	merged := sorted[:0]
	for _, run := range sorted {
		switch last := len(merged) - 1; {
		case run.Rolls == 0:
		case last >= 0 && merged[last].Stock == run.Stock && slices.Equal(merged[last].Setting, run.Setting):
			merged[last].Rolls += run.Rolls
		default:
			merged = append(merged, run)
		}
	}
	return merged
}

// share is what remains to be cut for one order.
type share struct{ order, pieces int }

// shares divides each item's production among its orders: the firm quantities
// first, then the surplus to whoever pays most. A shortfall or an excess falls
// on some order, where the check finds it.
func (p *Problem) shares(s Solution) [][]share {
	made := make([]int, len(p.Items))
	for _, run := range s {
		for _, cut := range run.Setting {
			made[cut.Item] += int(cut.Count) * run.Rolls
		}
	}
	surplus := make([]int, len(p.Batch.Orders))
	shares := make([][]share, len(p.Items))
	for i, item := range p.Items {
		left := max(0, made[i]-item.Min)
		for _, tier := range item.Tiers {
			surplus[tier.Order] = min(left, tier.Count)
			left -= surplus[tier.Order]
		}
		surplus[item.Orders[0]] += left
		for _, o := range item.Orders {
			if pieces := p.Batch.Orders[o].Min + surplus[o]; pieces > 0 {
				shares[i] = append(shares[i], share{o, pieces})
			}
		}
	}
	return shares
}

// Patterns names the order of every piece. A run is split where an order ends
// and another of the same width takes over.
func (p *Problem) Patterns(s Solution) []trim.Pattern {
	s = s.Merged()
	shares := p.shares(s)
	patterns := []trim.Pattern{}
	for _, run := range s {
		for left := run.Rolls; left > 0; {
			rolls := left
			for _, cut := range run.Setting {
				rolls = min(rolls, max(1, shares[cut.Item][0].pieces/int(cut.Count)))
			}
			pattern := trim.Pattern{Stock: p.Batch.Stock[run.Stock].ID, Rolls: rolls}
			for _, cut := range run.Setting {
				for count := int(cut.Count); count > 0; {
					next := &shares[cut.Item][0]
					order, taken := p.Batch.Orders[next.order], min(count, next.pieces)
					pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: taken})
					count -= taken
					if next.pieces -= taken * rolls; next.pieces == 0 {
						shares[cut.Item] = shares[cut.Item][1:]
					}
				}
			}
			patterns = append(patterns, pattern)
			left -= rolls
		}
	}
	return patterns
}

// SolutionOf restates patterns that have passed the check.
func (p *Problem) SolutionOf(patterns []trim.Pattern) Solution {
	items := map[string]int32{}
	for i, item := range p.Items {
		for _, o := range item.Orders {
			items[p.Batch.Orders[o].ID] = int32(i)
		}
	}
	var s Solution
	for _, pattern := range patterns {
		counts := map[int32]int32{}
		for _, piece := range pattern.Pieces {
			counts[items[piece.Order]] += int32(piece.Count)
		}
		run := Run{Rolls: pattern.Rolls}
		run.Stock = slices.IndexFunc(p.Batch.Stock, func(t trim.Stock) bool { return t.ID == pattern.Stock })
		for item, count := range counts {
			run.Setting = append(run.Setting, Cut{item, count})
		}
		slices.SortFunc(run.Setting, func(a, b Cut) int { return cmp.Compare(a.Item, b.Item) })
		s = append(s, run)
	}
	return s
}
