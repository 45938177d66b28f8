package sequence

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// layout is where a setting's knives stand. Another edge trim shifts them all,
// and a remnant adds one, so a setting may end with other knives than it began with.
type layout struct {
	kerf    trim.Width
	widths  []trim.Width // piece by piece, from the left; none if trim.Knives gives no positions
	subruns []*subrun    // in cutting order; none if a sequence's first setting is not cut and lies on no known stock

	// Set by placeKnives:
	firstKnives []trim.Width // of the first subrun
	lastKnives  []trim.Width // of the last
	keptWithin  int          // knives kept from one subrun to the next
	scratch     []trim.Width
}

func layoutOf(b *trim.Batch, pattern trim.Pattern) layout {
	l := layout{kerf: b.Kerf}
	if trim.Knives(b, pattern) != nil {
		for _, piece := range pattern.Pieces {
			l.widths = append(l.widths, slices.Repeat([]trim.Width{piece.Width}, piece.Count)...)
		}
	}
	return l
}

// copyFrom takes another's choices. The caller must call placeKnives.
func (l *layout) copyFrom(other *layout) {
	l.kerf = other.kerf
	l.widths = append(l.widths[:0], other.widths...)
	l.subruns = append(l.subruns[:0], other.subruns...)
}

func (l *layout) placeKnives() {
	if len(l.subruns) == 0 {
		return
	}
	l.firstKnives = l.appendKnives(l.firstKnives[:0], l.subruns[0].margins)
	l.lastKnives = append(l.lastKnives[:0], l.firstKnives...)
	l.keptWithin = 0
	for _, run := range l.subruns[1:] {
		l.scratch = l.appendKnives(l.scratch[:0], run.margins)
		l.keptWithin += countShared(l.lastKnives, l.scratch)
		l.lastKnives, l.scratch = l.scratch, l.lastKnives
	}
}

// appendKnives is trim.Knives without its look-ups and allocations.
func (l *layout) appendKnives(knives []trim.Width, m margins) []trim.Width {
	if len(l.widths) == 0 {
		return knives
	}
	left := m.edge
	if left > 0 {
		knives = append(knives, left)
	}
	for _, width := range l.widths {
		knives = append(knives, left+width)
		left += width + l.kerf
	}
	if m.remnant > 0 {
		knives = append(knives, left+m.remnant)
	}
	return knives
}

// knivesLeftFor returns the knives as the next layout finds them. A current setting
// stands as it would on the stock that is cut first.
func (l *layout) knivesLeftFor(next *layout) []trim.Width {
	if len(l.subruns) == 0 {
		l.lastKnives = l.appendKnives(l.lastKnives[:0], margins{edge: next.subruns[0].margins.edge})
	}
	return l.lastKnives
}

// reverse cuts the subruns in the opposite order.
func (l *layout) reverse() {
	slices.Reverse(l.subruns)
	l.firstKnives, l.lastKnives = l.lastKnives, l.firstKnives
}

// layLike lays pieces from the left as another layout does, for as long as it can.
func (l *layout) layLike(other *layout) {
	for i, width := range other.widths {
		j := slices.Index(l.widths[i:], width)
		if j < 0 {
			return
		}
		move(l.widths, i+j, i)
	}
}

// keepsKnifeAfter reports whether a neighbour uses the knife at the right of a piece.
func (l *layout) keepsKnifeAfter(piece int, previous, next *layout) bool {
	stands := func(own []trim.Width, run *subrun, neighbours []trim.Width) bool {
		knife := piece
		if run.margins.edge > 0 {
			knife++
		}
		_, found := slices.BinarySearch(neighbours, own[knife])
		return found
	}
	if stands(l.firstKnives, l.subruns[0], previous.knivesLeftFor(l)) {
		return true
	}
	return next != nil && stands(l.lastKnives, l.subruns[len(l.subruns)-1], next.firstKnives)
}

// keptBetween counts the knives kept from one layout to the next, which is nil at the
// end. Where nothing is known of the knives, the first setting is free and keeps all.
func keptBetween(from, to *layout) int {
	switch {
	case to == nil:
		return 0
	case len(from.subruns) == 0 && len(from.widths) == 0:
		return len(to.firstKnives)
	}
	return countShared(from.knivesLeftFor(to), to.firstKnives)
}

// countShared counts the positions that two ascending lists have in common.
func countShared(a, b []trim.Width) int {
	count := 0
	j := 0
	for _, position := range a {
		for j < len(b) && b[j] < position {
			j++
		}
		if j < len(b) && b[j] == position {
			count++
		}
	}
	return count
}
