package auto

import "github.com/deckle/deckle/internal/solve/method"

// offer is the best column of an entry in a pass over the list.
type offer struct {
	entry, run int32
	cost       float64
}

// priceList adds to the master, for each item, a column that undercuts the
// prices. It looks at the whole list, and so bounds the excess, only when the
// entries that looked good before yield nothing.
func (s *searcher) priceList(n *node, p *prices) {
	if len(s.shortlist) < len(n.list)/2 {
		if s.scan(n, s.shortlist, p, -s.undercut(), nil); s.addOffers(s.shortlist) {
			return
		}
	}
	s.shortlist = s.shortlist[:0]
	least := s.scan(n, n.list, p, -s.undercut(), &s.shortlist)
	p.excess = max(0, -least) * float64(n.settings.hi)
	s.addOffers(n.list)
}

// seedFromList starts the master with the parent's columns that are still
// listed, and with those that look best at its prices.
func (s *searcher) seedFromList(n *node) {
	s.scan(n, n.list, n.prices, n.setup/5+s.undercut(), nil)
	for _, c := range n.columns {
		if run := n.listedRun(&c); run > 0 && n.stocks[c.stock].hi > 0 {
			c.run = run
			s.master.add(c)
		}
	}
	s.work += int64(len(n.columns) * len(n.list) / 2)
	s.addOffers(n.list)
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
// and returns the least reduced cost if that is lower still. It notes the
// entries that come near, if asked.
func (s *searcher) scan(n *node, list []entry, p *prices, below float64, nearly *[]entry) float64 {
	for _, c := range n.classes.all {
		n.priceClass(p, c)
	}
	s.offers = s.offers[:0]
	for range n.items {
		s.offers = append(s.offers, offer{entry: -1, cost: below})
	}
	s.work += int64(18 * len(list))
	least, setting := max(0, below), n.settingPrice(p)
	near := least + n.setup/10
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
		if cost += once; cost < near && nearly != nil {
			*nearly = append(*nearly, *e)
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
func (s *searcher) addOffers(list []entry) bool {
	before := len(s.master.columns)
	for _, o := range s.offers {
		if o.entry >= 0 {
			e := &list[o.entry]
			s.master.add(column{cuts: e.cuts, class: e.class, stock: e.class.stock, run: o.run})
		}
	}
	return len(s.master.columns) > before
}
