package sequence

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// timetable works out the lateness on one machine, by running through settings
// as it would. Times are those of book.since.
type timetable struct {
	begin, perRoll, perChange float64
	pools                     []*pool        // that have demands
	poolOf                    map[string]int // by order
	size                      int            // about what one run through the line costs

	rolls, changes int // so far
}

// yield is the amount that one raw roll gives to a pool.
type yield struct {
	pool   int
	amount int64
}

// newTimetable queues what is due from machine own, and divides the parts of
// its line by what they give to that.
func (k *book) newTimetable(m *slitter, l line, own int, clocks []clock) *timetable {
	c := clocks[own]
	t := &timetable{begin: c.unlocked, perRoll: c.perRoll, perChange: c.perChange, poolOf: map[string]int{}}
	if len(c.free) == 0 {
		return t
	}
	if len(m.onKnives().Pieces) == 0 {
		t.begin -= t.perChange // the first setting is free
	}
	for _, p := range k.pools(m) {
		for _, member := range p.members {
			if d, binds := k.demandOn(own, clocks, member.Order); binds {
				p.queue(d)
			}
		}
		if len(p.waiting) > 0 {
			for _, member := range p.members {
				t.poolOf[member.ID] = len(t.pools)
			}
			p.addUp()
			t.pools = append(t.pools, p)
			t.size = t.size + len(p.waiting)
		}
	}
	for _, s := range l {
		s.parts = t.divide(k, s.parts)
		s.place()
	}
	return t
}

// divide splits parts until all raw rolls of each have the same yields.
func (t *timetable) divide(k *book, parts []*part) (divided []*part) {
	for _, whole := range parts {
		if len(whole.patterns) == 0 {
			divided = append(divided, whole)
		}
		known := map[string]*part{}
		for _, pattern := range whole.patterns {
			yields, key := t.yields(k, pattern)
			if known[key] == nil {
				known[key] = &part{frame: whole.frame, yields: yields}
				divided = append(divided, known[key])
				t.size = t.size + 1 + len(yields)
			}
			known[key].add(pattern)
		}
	}
	return divided
}

// yields also returns a key that is equal for equal yields.
func (t *timetable) yields(k *book, pattern trim.Pattern) (yields []yield, key string) {
	amounts := map[int]int64{}
	for _, piece := range pattern.Pieces {
		if i, due := t.poolOf[piece.Order]; due {
			amounts[i] += k.lane(pattern.Stock, piece.Order).amount * int64(piece.Count)
		}
	}
	var bytes []byte
	for _, i := range slices.Sorted(maps.Keys(amounts)) {
		yields = append(yields, yield{i, amounts[i]})
		bytes = binary.AppendVarint(binary.AppendVarint(bytes, int64(i)), amounts[i])
	}
	return yields, string(bytes)
}

// supplies deals out the pools that several orders share, and returns each under its orders' ids.
func (t *timetable) supplies() map[string]*supply {
	supplies := map[string]*supply{}
	for _, p := range t.pools {
		if len(p.members) > 1 {
			dealt := p.deal()
			for _, member := range p.members {
				supplies[member.ID] = dealt
			}
		}
	}
	return supplies
}

// idle reports whether nothing is due.
func (t *timetable) idle() bool { return len(t.pools) == 0 }

func (t *timetable) reset() {
	t.rolls = 0
	t.changes = 0
	for _, p := range t.pools {
		p.made = 0
	}
}

// pass counts a setting as cut, or with a sign of -1 takes that back.
func (t *timetable) pass(s *setting, sign int) {
	t.changes += sign
	t.passParts(s.parts, sign)
}

func (t *timetable) passParts(parts []*part, sign int) {
	for _, p := range parts {
		t.rolls += sign * p.rolls
		for _, y := range p.yields {
			t.pools[y.pool].made += int64(sign*p.rolls) * y.amount
		}
	}
}

// lateIn returns the lateness of the orders that s would finish if it came next.
func (t *timetable) lateIn(s *setting) (late float64) {
	for i, p := range s.parts {
		if i > 0 {
			t.passParts(s.parts[i-1:i], 1)
		}
		late += t.lateInPart(p)
	}
	if len(s.parts) > 1 {
		t.passParts(s.parts[:len(s.parts)-1], -1)
	}
	return late
}

func (t *timetable) lateInPart(p *part) (late float64) {
	for _, y := range p.yields {
		pool := t.pools[y.pool]
		for _, d := range pool.open() {
			missing := d.doneAt - pool.made
			if missing > y.amount*int64(p.rolls) {
				break
			}
			rolls := int64(t.rolls) + ceilDiv(missing, y.amount)
			late += max(t.begin+float64(rolls)*t.perRoll+float64(t.changes)*t.perChange-d.due, 0)
		}
	}
	return late
}

// late returns the total lateness of a line.
func (t *timetable) late(l line) (late float64) {
	t.reset()
	for _, s := range l {
		late += t.lateIn(s)
		t.pass(s, 1)
	}
	return late
}

func (t *timetable) score(l line) score { return score{t.late(l), l.kept()} }
