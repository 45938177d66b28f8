package sequence

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// layout is where a setting's knives stand. Another edge trim shifts them all,
// so a setting on several stocks may end with other knives than it began with.
type layout struct {
	kerf   trim.Width
	widths []trim.Width // piece by piece, from the left; none if trim.Knives gives no positions
	edges  []trim.Width // the edge trims of the setting's stocks, in cutting order

	// Set by place:
	first, last []trim.Width // the knives on the first edge trim and on the last
	within      int          // knives kept from one edge trim to the next
	spare       []trim.Width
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

// copyFrom takes another's choices. The caller must place them.
func (l *layout) copyFrom(other *layout) {
	l.kerf = other.kerf
	l.widths = append(l.widths[:0], other.widths...)
	l.edges = append(l.edges[:0], other.edges...)
}

func (l *layout) place() {
	l.first = l.knives(l.first[:0], l.edges[0])
	l.last, l.within = append(l.last[:0], l.first...), 0
	for _, edge := range l.edges[1:] {
		l.spare = l.knives(l.spare[:0], edge)
		l.within += shared(l.last, l.spare)
		l.last, l.spare = l.spare, l.last
	}
}

// knives is trim.Knives without its look-ups and allocations.
func (l *layout) knives(knives []trim.Width, left trim.Width) []trim.Width {
	if left > 0 && len(l.widths) > 0 {
		knives = append(knives, left)
	}
	for _, width := range l.widths {
		knives = append(knives, left+width)
		left += width + l.kerf
	}
	return knives
}

// turn cuts the edge trims in the opposite order.
func (l *layout) turn() {
	slices.Reverse(l.edges)
	l.first, l.last = l.last, l.first
}

// follow lays pieces from the left as the leader does, for as long as it can.
func (l *layout) follow(leader *layout) {
	for i, width := range leader.widths {
		j := slices.Index(l.widths[i:], width)
		if j < 0 {
			return
		}
		move(l.widths, i+j, i)
	}
}

// keepsKnifeAfter reports whether a neighbour uses the knife at the right of a piece.
func (l *layout) keepsKnifeAfter(piece int, previous, next *layout) bool {
	fromEnd := len(l.widths) - piece
	stands := func(own, other []trim.Width) bool {
		_, found := slices.BinarySearch(other, own[len(own)-fromEnd])
		return found
	}
	return previous != nil && stands(l.first, previous.last) || next != nil && stands(l.last, next.first)
}

// link counts the knives kept from one layout to the next. Either may be nil,
// for the ends of the plan: the first setting is free, so it keeps all.
func link(from, to *layout) int {
	switch {
	case to == nil:
		return 0
	case from == nil:
		return len(to.first)
	}
	return shared(from.last, to.first)
}

// shared counts the positions that two ascending lists have in common.
func shared(a, b []trim.Width) int {
	count, j := 0, 0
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
