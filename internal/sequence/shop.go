package sequence

import (
	"context"
	"slices"

	"github.com/deckle/deckle/trim"
)

// shop is a plan taken apart by machine.
type shop struct {
	*book
	slitters []*slitter
}

// slitter is one machine and its patterns.
type slitter struct {
	trim.Machine
	locked, free []trim.Pattern
	ordered      bool // free is in cutting order
}

func newShop(b *trim.Batch, priced []trim.Pattern) *shop {
	s := &shop{book: newBook(b)}
	byID := map[string]*slitter{}
	for _, machine := range b.Slitters() {
		byID[machine.ID] = &slitter{Machine: machine}
		s.slitters = append(s.slitters, byID[machine.ID])
	}
	for _, pattern := range priced {
		if m := byID[pattern.Machine]; pattern.Locked {
			m.locked = append(m.locked, pattern)
		} else {
			m.free = append(m.free, pattern)
		}
	}
	return s
}

// order takes the machines one at a time. An order that several of them cut
// ties their clocks together. So in a first round each counts on the machines
// after it to be on time, and if an order is late a second sees them as they are.
func (s *shop) order(ctx context.Context) (*trim.Plan, error) {
	first, err := s.round(ctx)
	if err != nil || len(s.slitters) == 1 || lateMinutes(first).IsZero() {
		return first, err
	}
	second, err := s.round(ctx)
	if err != nil {
		return nil, err
	}
	if later := lateMinutes(second).Cmp(lateMinutes(first)); later < 0 || later == 0 && second.KnifeMoves < first.KnifeMoves {
		return second, nil
	}
	return first, nil
}

func (s *shop) round(ctx context.Context) (*trim.Plan, error) {
	lines := make([]line, len(s.slitters))
	settings := 0
	clocks := make([]clock, len(s.slitters))
	for i, m := range s.slitters {
		lines[i] = s.gather(m)
		clocks[i] = s.clockOf(m)
		settings += len(lines[i])
	}
	var patterns []trim.Pattern
	for i, m := range s.slitters {
		if len(m.free) > 0 {
			times := s.newTimetable(m, lines[i], i, clocks)
			best := arrange(ctx, lines[i], times, effort(len(lines[i]))/effort(settings))
			m.free = s.cut(best, m.onKnives(), times.supplies())
			m.ordered = true
			clocks[i] = s.clockOf(m)
		}
		patterns = slices.Concat(patterns, m.locked, m.free)
	}
	for i := range patterns {
		patterns[i].Knives = trim.Knives(s.batch, patterns[i])
	}
	return trim.Price(s.batch, patterns)
}

func lateMinutes(plan *trim.Plan) (total trim.Decimal) {
	for _, made := range plan.Production {
		if made.LateMinutes != nil {
			total = total.Add(*made.LateMinutes)
		}
	}
	return total
}

// onKnives returns the setting that the first free pattern finds, as a pattern:
// the last locked one, or else the current setting, which has no stock. It has
// no pieces if nothing is known.
func (m *slitter) onKnives() trim.Pattern {
	if len(m.locked) > 0 {
		return m.locked[len(m.locked)-1]
	}
	return m.current()
}

func (m *slitter) current() (pattern trim.Pattern) {
	for _, width := range m.CurrentSetting {
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Width: width, Count: 1})
	}
	return pattern
}
