package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// line is a machine's settings in cutting order. The first is the one on the
// knives, which is free only there. It keeps its place and its layout, and may
// have nothing to cut.
type line []*setting

// free returns the settings whose order and layout are to be chosen.
func (l line) free() line { return l[1:] }

func (l line) clone() line {
	copies := make(line, len(l))
	for i, s := range l {
		copies[i] = &setting{counts: s.counts}
		copies[i].copyFrom(&s.layout)
		copies[i].place()
	}
	return copies
}

// at returns the layout in a position, or nil beyond the end.
func (l line) at(i int) *layout {
	if i >= len(l) {
		return nil
	}
	return &l[i].layout
}

// kept counts the knives that need no move. All orders and layouts set the same
// number of knives, so the most kept is the fewest moved. Unlike moves, the
// knives kept between two settings are the same in both directions.
func (l line) kept() int { return l[0].within + l.keptAround(1, len(l)) }

// keptAround counts the knives kept in positions from to to-1, and on leaving them.
func (l line) keptAround(from, to int) int {
	kept := link(l.at(to-1), l.at(to))
	for i := from; i < to; i++ {
		kept += link(l.at(i-1), l.at(i)) + l[i].within
	}
	return kept
}

// turn cuts the settings, and the parts of each, in the opposite order.
func (l line) turn() {
	slices.Reverse(l)
	for _, s := range l {
		s.turn()
	}
}

// move takes the item in one position to another.
func move[T any](items []T, from, to int) {
	item := items[from]
	if from < to {
		copy(items[from:to], items[from+1:])
	} else {
		copy(items[to+1:from+1], items[to:])
	}
	items[to] = item
}

// sortByCommonWidths is a quick start: it lays the widths that most settings
// have on the left, and brings settings that begin alike together.
func (l line) sortByCommonWidths() {
	users := map[trim.Width]int{}
	for _, s := range l {
		for width := range s.counts {
			users[width]++
		}
	}
	commonFirst := func(a, b trim.Width) int { return cmp.Or(cmp.Compare(users[b], users[a]), cmp.Compare(b, a)) }
	for _, s := range l.free() {
		slices.SortFunc(s.widths, commonFirst)
		slices.SortStableFunc(s.parts, func(a, b *part) int { return a.compare(b.frame) })
		s.place()
	}
	slices.SortStableFunc(l.free(), func(a, b *setting) int {
		return cmp.Or(cmp.Compare(a.parts[0].edge, b.parts[0].edge), slices.CompareFunc(a.widths, b.widths, commonFirst))
	})
}

// tidy lays the pieces from wide to narrow wherever that moves no kept knife,
// which undoes the shuffling that the search leaves behind.
func (l line) tidy() {
	for i := 1; i < len(l); i++ {
		s := l[i]
		s.draft.copyFrom(&s.layout)
		from := 0
		for j := range s.widths {
			if j == len(s.widths)-1 || s.keepsKnifeAfter(j, l.at(i-1), l.at(i+1)) {
				slices.SortFunc(s.draft.widths[from:j+1], func(a, b trim.Width) int { return cmp.Compare(b, a) })
				from = j + 1
			}
		}
		if l.tryDrafts(i, i+1) < 0 { // only between a setting's own parts
			l.swapDrafts(i, i+1)
		}
	}
}

// tryDrafts puts the drafts of positions from to to-1 in force, and returns the
// gain in knives kept. swapDrafts takes them back.
func (l line) tryDrafts(from, to int) int {
	before := l.keptAround(from, to)
	for _, s := range l[from:to] {
		s.draft.place()
	}
	l.swapDrafts(from, to)
	return l.keptAround(from, to) - before
}

func (l line) swapDrafts(from, to int) {
	for _, s := range l[from:to] {
		s.layout, s.draft = s.draft, s.layout
	}
}
