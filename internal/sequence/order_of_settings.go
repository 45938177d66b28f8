package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// sequence is a machine's settings in cutting order. The first is the one on the
// knives, which costs no change only there. It keeps its place and its layout, and may
// have nothing to cut.
type sequence []*setting

// free returns the settings whose order and layout are to be chosen.
func (seq sequence) free() sequence { return seq[1:] }

func (seq sequence) clone() sequence {
	copies := make(sequence, len(seq))
	for i, s := range seq {
		copies[i] = &setting{counts: s.counts}
		copies[i].layout.copyFrom(&s.layout)
		copies[i].layout.placeKnives()
	}
	return copies
}

// at returns the layout in a position, or nil beyond the end.
func (seq sequence) at(i int) *layout {
	if i >= len(seq) {
		return nil
	}
	return &seq[i].layout
}

// knivesKept counts the knives that need no move. All orders and layouts set the same
// number of knives, so the most kept is the fewest moved. Unlike moves, the
// knives kept between two settings are the same in both directions.
func (seq sequence) knivesKept() int { return seq.at(0).keptWithin + seq.keptAround(1, len(seq)) }

// keptAround counts the knives kept in positions from to to-1, and on leaving them.
func (seq sequence) keptAround(from, to int) int {
	kept := keptBetween(seq.at(to-1), seq.at(to))
	for i := from; i < to; i++ {
		kept += keptBetween(seq.at(i-1), seq.at(i)) + seq.at(i).keptWithin
	}
	return kept
}

// reverse cuts the settings, and the subruns of each, in the opposite order.
func (seq sequence) reverse() {
	slices.Reverse(seq)
	for _, s := range seq {
		s.layout.reverse()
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

func widestFirst(a, b trim.Width) int { return cmp.Compare(b, a) }

// sortByCommonWidths is a quick start: it lays the widths that most settings
// have on the left, and brings settings that begin alike together.
func (seq sequence) sortByCommonWidths() {
	settingsWith := map[trim.Width]int{}
	for _, s := range seq {
		for width := range s.counts {
			settingsWith[width]++
		}
	}
	commonFirst := func(a, b trim.Width) int {
		return cmp.Or(cmp.Compare(settingsWith[b], settingsWith[a]), widestFirst(a, b))
	}
	for _, s := range seq.free() {
		slices.SortFunc(s.layout.widths, commonFirst)
		slices.SortStableFunc(s.layout.subruns, func(a, b *subrun) int { return a.margins.compare(b.margins) })
		s.layout.placeKnives()
	}
	slices.SortStableFunc(seq.free(), func(a, b *setting) int {
		byEdge := cmp.Compare(a.layout.subruns[0].margins.edge, b.layout.subruns[0].margins.edge)
		return cmp.Or(byEdge, slices.CompareFunc(a.layout.widths, b.layout.widths, commonFirst))
	})
}

// tidy lays the pieces from wide to narrow wherever that moves no kept knife,
// which undoes the shuffling that the search leaves behind.
func (seq sequence) tidy() {
	for i := 1; i < len(seq); i++ {
		trial := seq[i].startTrial()
		from := 0
		for j := range trial.widths {
			if j == len(trial.widths)-1 || seq.at(i).keepsKnifeAfter(j, seq.at(i-1), seq.at(i+1)) {
				slices.SortFunc(trial.widths[from:j+1], widestFirst)
				from = j + 1
			}
		}
		if seq.applyTrials(i, i+1) < 0 { // only between a setting's own subruns
			seq.swapTrials(i, i+1)
		}
	}
}

// applyTrials puts the trials of positions from to to-1 in force, and returns the
// gain in knives kept. swapTrials takes them back.
func (seq sequence) applyTrials(from, to int) int {
	before := seq.keptAround(from, to)
	for _, s := range seq[from:to] {
		s.trial.placeKnives()
	}
	seq.swapTrials(from, to)
	return seq.keptAround(from, to) - before
}

func (seq sequence) swapTrials(from, to int) {
	for _, s := range seq[from:to] {
		s.layout, s.trial = s.trial, s.layout
	}
}
