package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// entry stands for the columns of one setting with runs from lo to hi.
type entry struct {
	cuts   method.Setting
	class  *class
	lo, hi int32
	unused float64 // of the widest stock
}

// enumerate lists the settings that have a column of reduced cost below gap, if
// there are no more than limit. No other can be in a solution under the cutoff.
func (s *searcher) enumerate(n *node, gap float64, limit int) {
	if math.IsInf(gap, 1) {
		return
	}
	found, all := s.packer.All(s.pack(n, n.prices, gap), -1e-12*n.unit(), limit, 20_000+400*int64(limit))
	s.work += int64(150 * len(found))
	if !all {
		return
	}
	n.list, n.listed, n.shared = make([]entry, 0, len(found)), true, false
	for _, f := range found {
		// A setting comes once for each stock; its cheapest stands for them all.
		class := n.classOf(f.Setting)
		if n.priceClass(n.prices, class); int(class.stock) == f.Stock {
			n.list = append(n.list, entry{f.Setting, class, int32(n.minRun), unlimited, float64(n.high - n.sizeOf(f.Setting))})
		}
	}
}

// tryListing enumerates, but seldom where that has mostly failed for as many items.
func (s *searcher) tryListing(n *node, gap float64, limit int) {
	const hopeless, retry = 12, 16
	live := n.live()
	if live >= len(s.unlistable) || (s.unlistable[live] == hopeless && s.random.IntN(retry) > 0) {
		return
	}
	if s.enumerate(n, gap, limit); n.listed {
		s.unlistable[live] = max(0, s.unlistable[live]-4)
	} else {
		s.unlistable[live] = min(hopeless, s.unlistable[live]+1)
	}
}

func (n *node) priceClass(p *prices, c *class) {
	c.price, c.rolls = math.Inf(1), min(n.available(c), n.mostRolls)
	for _, t := range c.stocks {
		if price := n.rollPrice(p, int(t)); price < c.price && n.stocks[t].hi > 0 {
			c.price, c.stock = price, t
		}
	}
}

// sift shortens the list to the columns that fit what remains and whose reduced
// cost is below gap. It reports whether every item in need still has one.
func (s *searcher) sift(n *node, gap float64) bool {
	p, list := n.prices, n.list
	for _, c := range n.classes.all {
		n.priceClass(p, c)
	}
	s.work += int64(15 * len(list))
	kept := s.kept[:0]
	s.held = append(s.held[:0], make([]bool, len(n.items))...)
	needy, last := 0, n.settings.hi == 1
	for _, want := range n.items {
		needy += min(want.need, 1)
	}
	if n.settings.hi == 0 {
		list = nil
	}
	gap -= n.settingPrice(p)
next:
	for _, e := range list {
		lo, hi := int(e.lo), min(int(e.hi), e.class.rolls)
		if last && len(e.cuts) < needy {
			continue
		}
		for _, cut := range e.cuts {
			if room := n.items[cut.Item].room; hi*int(cut.Count) > room {
				if lo*int(cut.Count) > room {
					continue next
				}
				hi = room / int(cut.Count)
			}
		}
		if e.unused*float64(hi) > n.waste {
			hi = int(n.waste / e.unused)
		}
		if last {
			lo = max(lo, n.lastRun(e.cuts, needy))
		}
		if lo > hi {
			continue
		}
		if lo, hi = n.affordable(p, &e, lo, hi, gap); lo > hi {
			continue
		}
		e.lo, e.hi = int32(lo), int32(hi)
		kept = append(kept, e)
		for _, cut := range e.cuts {
			s.held[cut.Item] = true
		}
	}
	s.kept = kept
	s.work += int64(40 * len(kept))
	for i, want := range n.items {
		if want.need > 0 && !s.held[i] {
			return false
		}
	}
	if n.shared {
		n.list, n.shared = nil, false
	}
	n.list = append(n.list[:0], kept...)
	return true
}

// lastRun returns the shortest run with which a setting meets all the needs.
func (n *node) lastRun(cuts method.Setting, needy int) int {
	run := n.rolls.lo
	for _, cut := range cuts {
		if need := n.items[cut.Item].need; need > 0 {
			run, needy = max(run, ceilDiv(need, int(cut.Count))), needy-1
		}
	}
	if needy > 0 {
		return unlimited
	}
	return run
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// affordable narrows the runs of an entry to those whose reduced cost, without
// the setting's own price, may be below gap.
func (n *node) affordable(p *prices, e *entry, lo, hi int, gap float64) (int, int) {
	const slack = 1e-6 // of a roll, against rounding
	perRoll, bonus, earliest := e.class.price, 0.0, unlimited
	for _, cut := range e.cuts {
		perRoll -= float64(cut.Count) * p.item[cut.Item]
		if half := p.finish[cut.Item] / 2; half > 0 {
			gap += half
			if need := n.items[cut.Item].need; hi*int(cut.Count) >= need {
				bonus, earliest = bonus+half, min(earliest, ceilDiv(need, int(cut.Count)))
			}
		}
	}
	if perRoll*float64(lo) > gap && perRoll*float64(hi) > gap {
		lo = max(lo, earliest) // only finishing an item can pay
	}
	gap += bonus
	switch {
	case lo > hi || (perRoll*float64(lo) > gap && perRoll*float64(hi) > gap):
		return 1, 0
	case perRoll*float64(hi) > gap:
		hi = int(gap/perRoll + slack)
	case perRoll*float64(lo) > gap:
		lo = int(math.Ceil(gap/perRoll - slack))
	}
	return lo, hi
}

// exclude takes the runs from lo to hi of one setting off the list.
func (n *node) exclude(cuts method.Setting, lo, hi int32) {
	if n.shared {
		n.list, n.shared = slices.Clone(n.list), false
	}
	for k := range n.list {
		e := n.list[k]
		if e.cuts[0] != cuts[0] || e.hi < lo || e.lo > hi || !slices.Equal(e.cuts, cuts) {
			continue
		}
		n.list[k].hi = lo - 1 // the next sift drops it if it is empty
		if e.hi > hi {
			e.lo = hi + 1
			n.list = append(n.list, e)
		}
	}
}
