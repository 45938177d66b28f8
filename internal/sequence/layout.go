package sequence

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// layout is where a setting's knives stand. Another edge trim shifts them all,
// and a remnant adds one, so a setting may end with other knives than it began with.
type layout struct {
	kerf   trim.Width
	widths []trim.Width // piece by piece, from the left; none if trim.Knives gives no positions
	parts  []*part      // in cutting order; none if a line's first setting is not cut and lies on no known stock

	// Set by place:
	first, last []trim.Width // the knives of the first part and of the last
	within      int          // knives kept from one part to the next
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
	l.parts = append(l.parts[:0], other.parts...)
}

func (l *layout) place() {
	if len(l.parts) == 0 {
		return
	}
	l.first = l.knives(l.first[:0], l.parts[0].frame)
	l.last = append(l.last[:0], l.first...)
	l.within = 0
	for _, p := range l.parts[1:] {
		l.spare = l.knives(l.spare[:0], p.frame)
		l.within += shared(l.last, l.spare)
		l.last, l.spare = l.spare, l.last
	}
}

// knives is trim.Knives without its look-ups and allocations.
func (l *layout) knives(knives []trim.Width, f frame) []trim.Width {
	if len(l.widths) == 0 {
		return knives
	}
	left := f.edge
	if left > 0 {
		knives = append(knives, left)
	}
	for _, width := range l.widths {
		knives = append(knives, left+width)
		left += width + l.kerf
	}
	if f.remnant > 0 {
		knives = append(knives, left+f.remnant)
	}
	return knives
}

// leaves returns the knives as the next layout finds them. A current setting
// stands as it would on the stock that is cut first.
func (l *layout) leaves(next *layout) []trim.Width {
	if len(l.parts) == 0 {
		l.last = l.knives(l.last[:0], frame{edge: next.parts[0].edge})
	}
	return l.last
}

// turn cuts the parts in the opposite order.
func (l *layout) turn() {
	slices.Reverse(l.parts)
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
	stands := func(own []trim.Width, in *part, other []trim.Width) bool {
		knife := piece
		if in.edge > 0 {
			knife++
		}
		_, found := slices.BinarySearch(other, own[knife])
		return found
	}
	return stands(l.first, l.parts[0], previous.leaves(l)) || next != nil && stands(l.last, l.parts[len(l.parts)-1], next.first)
}

// link counts the knives kept from one layout to the next, which is nil at the
// end. Where nothing is known of the knives, the first setting is free and keeps all.
func link(from, to *layout) int {
	switch {
	case to == nil:
		return 0
	case len(from.parts) == 0 && len(from.widths) == 0:
		return len(to.first)
	}
	return shared(from.leaves(to), to.first)
}

// shared counts the positions that two ascending lists have in common.
func shared(a, b []trim.Width) int {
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
