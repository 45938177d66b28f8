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
	s.work += int64(60 * len(found))
	if !all {
		return
	}
	n.list, n.listed, n.shared = make([]entry, 0, len(found)), true, false
	for _, f := range found {
		// A setting comes once for each stock; its cheapest stands for them all.
		class := n.classOf(f.Setting)
		if n.priceClass(n.prices, class); int(class.stock) == f.Stock {
			n.list = append(n.list, entry{f.Setting, class, int32(n.minRun), unlimited})
		}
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
	s.work += int64(8 * len(list))
	kept := s.kept[:0]
	s.uses = append(s.uses[:0], make([]int, len(n.items))...)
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
		if last {
			lo = max(lo, n.lastRun(e.cuts, needy))
		}
		if lo > hi {
			continue
		}
		if lo, hi = n.affordable(p, &e, lo, hi, gap); lo > hi {
			continue
		}
		kept = append(kept, entry{e.cuts, e.class, int32(lo), int32(hi)})
		for _, cut := range e.cuts {
			s.uses[cut.Item] += hi - lo + 1
		}
	}
	s.kept = kept
	s.work += int64(25 * len(kept))
	for i, want := range n.items {
		if want.need > 0 && s.uses[i] == 0 {
			return false
		}
		n.items[i].uses = s.uses[i]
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
	if min(perRoll*float64(lo), perRoll*float64(hi)) > gap {
		lo = max(lo, earliest) // only finishing an item can pay
	}
	gap += bonus
	switch {
	case lo > hi || min(perRoll*float64(lo), perRoll*float64(hi)) > gap:
		return 1, 0
	case perRoll*float64(hi) > gap:
		hi = int(gap/perRoll + slack)
	case perRoll*float64(lo) > gap:
		lo = int(math.Ceil(gap/perRoll - slack))
	}
	return lo, hi
}

// priceList sets the excess of p, and adds to the master the best column that
// undercuts it for each item.
func (s *searcher) priceList(n *node, p *prices) {
	least := s.scan(n, p, -s.undercut())
	p.excess = max(0, -least) * float64(n.settings.hi)
	s.addOffers(n)
}

// seedFromList starts the master with the parent's columns that are still
// listed, and with those that look best at its prices.
func (s *searcher) seedFromList(n *node) {
	s.scan(n, n.prices, math.Inf(1))
	for _, c := range n.columns {
		if run := n.listedRun(&c); run > 0 && n.stocks[c.stock].hi > 0 {
			c.run = run
			s.master.add(c)
		}
	}
	s.work += int64(len(n.columns) * len(n.list) / 2)
	s.addOffers(n)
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

// scan finds for each item a listed column of low reduced cost, below the given
// one, and returns the least reduced cost of all.
func (s *searcher) scan(n *node, p *prices, below float64) float64 {
	for _, c := range n.classes.all {
		n.priceClass(p, c)
	}
	s.offers = s.offers[:0]
	for range n.items {
		s.offers = append(s.offers, offer{entry: -1, cost: below})
	}
	s.work += int64(14 * len(n.list))
	least, setting := math.Inf(1), n.settingPrice(p)
	for k := range n.list {
		e := &n.list[k]
		perRoll, once, bonus := e.class.price, setting, 0.0
		for _, cut := range e.cuts {
			perRoll -= float64(cut.Count) * p.item[cut.Item]
			half := p.finish[cut.Item] / 2
			once -= half
			if int(e.hi)*int(cut.Count) >= n.items[cut.Item].need {
				bonus += half
			}
		}
		run, cost := e.hi, once-bonus+perRoll*float64(e.hi)
		if perRoll > 0 && e.lo < e.hi {
			if floor := once - bonus + perRoll*float64(e.lo); floor >= below && floor >= least {
				continue
			}
			run, cost = n.bestRun(p, e, perRoll)
			cost += once
		}
		if cost < least {
			least = cost
		}
		if cost < below {
			if slot := &s.offers[e.cuts[k%len(e.cuts)].Item]; cost < slot.cost {
				*slot = offer{int32(k), run, cost}
			}
		}
	}
	return least
}

// bestRun weighs the shortest run of an entry that loses on every roll against
// those that just finish an item.
func (n *node) bestRun(p *prices, e *entry, perRoll float64) (int32, float64) {
	costOf := func(run int) float64 {
		cost := perRoll * float64(run)
		for _, cut := range e.cuts {
			if run*int(cut.Count) >= n.items[cut.Item].need {
				cost -= p.finish[cut.Item] / 2
			}
		}
		return cost
	}
	best, least := int(e.lo), costOf(int(e.lo))
	for _, cut := range e.cuts {
		if p.finish[cut.Item] == 0 {
			continue
		}
		if run := ceilDiv(n.items[cut.Item].need, int(cut.Count)); int(e.lo) < run && run <= int(e.hi) {
			if cost := costOf(run); cost < least {
				best, least = run, cost
			}
		}
	}
	return int32(best), least
}

func (s *searcher) addOffers(n *node) {
	for _, o := range s.offers {
		if o.entry >= 0 {
			e := &n.list[o.entry]
			s.master.add(column{cuts: e.cuts, class: e.class, stock: e.class.stock, run: o.run})
		}
	}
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
