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

// offer is the best column of an entry in a pass over the list.
type offer struct {
	entry, run int32
	cost       float64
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

// priceList adds to the master, for each item, a column that undercuts the
// prices. It looks at the whole list, and so bounds the excess, only when the
// entries that looked good before yield nothing.
func (s *searcher) priceList(n *node, p *prices) {
	if len(s.shortlist) < len(n.list)/2 {
		if s.scan(n, s.shortlist, p, -s.undercut()); s.addOffers(n, s.shortlist) {
			return
		}
	}
	s.shortlist, s.noting = s.shortlist[:0], true
	least := s.scan(n, n.list, p, -s.undercut())
	s.noting = false
	p.excess = max(0, -least) * float64(n.settings.hi)
	s.addOffers(n, n.list)
}

// seedFromList starts the master with the parent's columns that are still
// listed, and with those that look best at its prices.
func (s *searcher) seedFromList(n *node) {
	s.scan(n, n.list, n.prices, n.setup*tune.a+s.undercut())
	for _, c := range n.columns {
		if run := n.listedRun(&c); run > 0 && n.stocks[c.stock].hi > 0 {
			c.run = run
			s.master.add(c)
		}
	}
	s.work += int64(len(n.columns) * len(n.list) / 2)
	s.addOffers(n, n.list)
	s.shortlist = s.shortlist[:0]
}

// listedRun returns the longest listed run of a column's setting, up to the column's own, or 0.
func (n *node) listedRun(c *column) int32 {
	if n.runLimit(c.cuts, 1) == 0 {
		return 0
	}
	run := int32(0)
	for k := range n.list {
		if e := &n.list[k]; &e.cuts[0] == &c.cuts[0] && e.lo <= c.run {
			run = max(run, min(e.hi, c.run))
		}
	}
	return run
}

// scan finds for each item a column of low reduced cost, below the given one,
// and returns the least reduced cost if that is lower still.
func (s *searcher) scan(n *node, list []entry, p *prices, below float64) float64 {
	for _, c := range n.classes.all {
		n.priceClass(p, c)
	}
	s.offers = s.offers[:0]
	for range n.items {
		s.offers = append(s.offers, offer{entry: -1, cost: below})
	}
	s.work += int64(18 * len(list))
	least, setting := max(0, below), n.settingPrice(p)
	near := least + tune.b*n.setup
	item, finish := p.item, p.finish[:len(p.item)]
	for k := range list {
		e := &list[k]
		perRoll, once := e.class.price, setting
		for _, cut := range e.cuts {
			perRoll -= float64(cut.Count) * item[cut.Item]
			once -= finish[cut.Item]
		}
		run := e.hi
		if perRoll > 0 {
			run = e.lo
		}
		if once+perRoll*float64(run) >= near {
			continue // even if it finished all its items
		}
		s.work += 30
		run, cost := n.bestRun(p, e, perRoll)
		if cost += once; cost < near && s.noting {
			s.shortlist = append(s.shortlist, *e)
		}
		if cost < least {
			least = cost
		}
		if cost < below {
			if slot := &s.offers[e.cuts[uint32(k)%uint32(len(e.cuts))].Item]; cost < slot.cost {
				*slot = offer{int32(k), run, cost}
			}
		}
	}
	return least
}

// bestRun returns an entry's best run, with what its rolls and the items that
// it leaves unfinished add to the reduced cost. If each roll loses, that is the
// shortest run or one that just finishes an item.
func (n *node) bestRun(p *prices, e *entry, perRoll float64) (int32, float64) {
	best := int(e.hi)
	least := n.runCost(p, e.cuts, best, perRoll)
	if perRoll <= 0 || e.lo == e.hi {
		return e.hi, least
	}
	if cost := n.runCost(p, e.cuts, int(e.lo), perRoll); cost < least {
		best, least = int(e.lo), cost
	}
	for _, cut := range e.cuts {
		need, count := n.items[cut.Item].need, int(cut.Count)
		if int(e.lo)*count < need && need <= int(e.hi-1)*count && p.finish[cut.Item] > 0 {
			run := ceilDiv(need, count)
			if cost := n.runCost(p, e.cuts, run, perRoll); cost < least {
				best, least = run, cost
			}
		}
	}
	return int32(best), least
}

func (n *node) runCost(p *prices, cuts method.Setting, run int, perRoll float64) float64 {
	cost := perRoll * float64(run)
	for _, cut := range cuts {
		if run*int(cut.Count) < n.items[cut.Item].need {
			cost += p.finish[cut.Item] / 2
		}
	}
	return cost
}

// addOffers adds the columns that scan found in a list, and reports whether there were any.
func (s *searcher) addOffers(n *node, list []entry) bool {
	before := len(s.master.columns)
	for _, o := range s.offers {
		if o.entry >= 0 {
			e := &list[o.entry]
			s.master.add(column{cuts: e.cuts, class: e.class, stock: e.class.stock, run: o.run})
		}
	}
	return len(s.master.columns) > before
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
