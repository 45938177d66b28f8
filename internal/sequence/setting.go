package sequence

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// setting is all the patterns that cut the same widths. They stay together, as
// parting them would cost a change.
type setting struct {
	patterns map[trim.Width][]trim.Pattern // by their stock's edge trim
	counts   map[trim.Width]int            // pieces on a roll, by width
	rolls    int
	yields   []yield

	layout
	draft layout // a change that is being tried
}

// gather groups priced patterns by setting, in the order and with the layout
// in which each setting first appears.
func gather(b *trim.Batch, patterns []trim.Pattern) line {
	edges := make(map[string]trim.Width, len(b.Stock))
	for _, stock := range b.Stock {
		edges[stock.ID] = stock.EdgeTrim
	}
	var settings line
	known := map[string]*setting{}
	for _, pattern := range patterns {
		counts := map[trim.Width]int{}
		for _, piece := range pattern.Pieces {
			counts[piece.Width] += piece.Count
		}
		key := keyOf(counts)
		s := known[key]
		if s == nil {
			s = &setting{patterns: map[trim.Width][]trim.Pattern{}, counts: counts, layout: layoutOf(b, pattern)}
			known[key], settings = s, append(settings, s)
		}
		edge := edges[pattern.Stock]
		if s.patterns[edge] == nil {
			s.edges = append(s.edges, edge)
		}
		s.patterns[edge] = append(s.patterns[edge], pattern)
		s.rolls += pattern.Rolls
	}
	for _, s := range settings {
		s.place()
	}
	return settings
}

func keyOf(counts map[trim.Width]int) string {
	var key []byte
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(width)), int64(counts[width]))
	}
	return string(key)
}

// line is settings in cutting order.
type line []*setting

func (l line) clone() line {
	copies := make(line, len(l))
	for i, s := range l {
		copies[i] = &setting{patterns: s.patterns, counts: s.counts, rolls: s.rolls, yields: s.yields}
		copies[i].copyFrom(&s.layout)
		copies[i].place()
	}
	return copies
}

// at returns the layout in a position, or nil beyond either end.
func (l line) at(i int) *layout {
	if i < 0 || i >= len(l) {
		return nil
	}
	return &l[i].layout
}

// kept counts the knives that need no move. All orders and layouts set the same
// number of knives, so the most kept is the fewest moved. Unlike moves, the
// knives kept between two settings are the same in both directions.
func (l line) kept() int { return l.keptAround(0, len(l)) }

// keptAround counts the knives kept in positions from to to-1, and on leaving them.
func (l line) keptAround(from, to int) int {
	kept := link(l.at(to-1), l.at(to))
	for i := from; i < to; i++ {
		kept += link(l.at(i-1), l.at(i)) + l[i].within
	}
	return kept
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
	for _, s := range l {
		slices.SortFunc(s.widths, commonFirst)
		s.place()
	}
	slices.SortStableFunc(l, func(a, b *setting) int {
		return cmp.Or(cmp.Compare(a.edges[0], b.edges[0]), slices.CompareFunc(a.widths, b.widths, commonFirst))
	})
}

// tidy lays the pieces from wide to narrow wherever that moves no kept knife,
// which undoes the shuffling that the search leaves behind.
func (l line) tidy() {
	for i, s := range l {
		s.draft.copyFrom(&s.layout)
		from := 0
		for j := range s.widths {
			if j == len(s.widths)-1 || s.keepsKnifeAfter(j, l.at(i-1), l.at(i+1)) {
				slices.SortFunc(s.draft.widths[from:j+1], func(a, b trim.Width) int { return cmp.Compare(b, a) })
				from = j + 1
			}
		}
		if l.tryDrafts(i, i+1) < 0 { // only between a setting's own edge trims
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
