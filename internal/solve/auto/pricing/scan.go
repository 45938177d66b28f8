package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// The work of a first look at an entry, and of a close one.
	glanceWork = 18
	closeWork  = 30
	lengthWork = 5
	// shortlisted is the reduced cost, in changes, below which an entry is looked at again first.
	shortlisted = 0.1
)

// scratch serves the passes over a pool.
type scratch struct {
	classes         []pricedClass
	options         []option
	candidates      []candidate
	kept, shortlist []entry
	held            []bool
}

// pricedClass is a class at the loaded tariff.
type pricedClass struct {
	options []option // one for each family that has a roll to give
	setting float64  // the price of one more
	longest int      // run that its sources allow
	line    *model.Cluster
	view    *model.WidthDemand
	rewards rewards // nil unless a cut has a price
}

type option struct {
	roll   float64
	lane   []float64
	source int32
}

// candidate is the best column of an entry.
type candidate struct {
	entry  *entry
	run    int
	source int32
	cost   float64
}

func (pr *Pricer) loadClasses(p *model.Subproblem, prices *Prices) {
	pr.load(p, prices)
	s := &pr.scratch
	s.classes = s.classes[:0]
	s.options = s.options[:0]
	for _, class := range p.Classes {
		line := &p.Clusters[class.Cluster]
		first := len(s.options)
		for _, g := range class.Groups {
			own := option{pr.tariff.roll[g], pr.tariff.lane[p.Groups[g].Family], pr.tariff.source[g]}
			at := slices.IndexFunc(s.options[first:], func(o option) bool { return &o.lane[0] == &own.lane[0] })
			switch {
			case own.source < 0:
			case at < 0:
				s.options = append(s.options, own)
			case own.roll < s.options[first+at].roll:
				s.options[first+at] = own
			}
		}
		units := 0.0
		for _, source := range class.Sources {
			units += float64(p.Supply(source)) / p.RollsPerUnit[source]
		}
		view := &p.WidthDemands[class.Cluster]
		longest := int(min(float64(view.MaxRun), units*(1+negligible)))
		priced := pricedClass{s.options[first:], prices.Setting(p, line.Machine), longest, line, view, nil}
		if len(pr.tariff.rewards) > 0 {
			priced.rewards = pr.tariff.rewards[class.Cluster]
		}
		s.classes = append(s.classes, priced)
		pr.meter.Spend(5 * len(class.Sources))
	}
}

// cost returns a lower bound on the reduced cost of one unit of a setting's run,
// and the source that has it. It is exact unless the model is blurred.
func (class *pricedClass) cost(setting method.Lanes) (float64, int32) {
	least := math.Inf(1)
	source := int32(-1)
	for k := range class.options {
		o := &class.options[k]
		cost := o.roll
		for _, lane := range setting {
			cost -= float64(lane.Count) * o.lane[lane.Item]
		}
		if cost < least {
			least = cost
			source = o.source
		}
	}
	return least, source
}

// Seed offers the columns of a pool whose reduced cost is below the given one, at
// most one for each width. It starts a new relaxation.
func (pr *Pricer) Seed(p *model.Subproblem, prices *Prices, pool *Pool, below float64, offer Offer) {
	pr.scan(p, prices, pool.entries, below, nil)
	pr.offerCandidates(p, prices, offer)
	pr.scratch.shortlist = pr.scratch.shortlist[:0]
}

// PriceFromPool is Seed for a later round. It looks at the whole pool, and so bounds the
// excess, only when the entries that looked good before yield nothing.
func (pr *Pricer) PriceFromPool(p *model.Subproblem, prices *Prices, pool *Pool, below float64, offer Offer) {
	s := &pr.scratch
	if len(s.shortlist) < len(pool.entries)/2 {
		pr.scan(p, prices, s.shortlist, below, nil)
		if pr.offerCandidates(p, prices, offer) {
			return
		}
	}
	s.shortlist = s.shortlist[:0]
	least := pr.scan(p, prices, pool.entries, below, &s.shortlist)
	prices.Excess = max(0, -least) * float64(p.Settings[p.AllSettings()].Hi)
	pr.offerCandidates(p, prices, offer)
}

// scan finds for each width a candidate of low reduced cost, below the given one,
// and returns the least reduced cost if that is lower still. It notes the entries
// that come near, if asked.
func (pr *Pricer) scan(p *model.Subproblem, prices *Prices, entries []entry, below float64, nearly *[]entry) float64 {
	pr.loadClasses(p, prices)
	s := &pr.scratch
	s.candidates = s.candidates[:0]
	for range p.Items {
		s.candidates = append(s.candidates, candidate{cost: below})
	}
	pr.meter.Spend(glanceWork * len(entries))
	least := max(0, below)
	near := least + shortlisted*p.ChangeCost
	for k := range entries {
		e := &entries[k]
		class := &s.classes[e.class]
		perUnit, source := class.cost(e.setting)
		once := class.setting - prices.ofLength(p, e.lo)
		if class.rewards != nil {
			pr.meter.Spend(lengthWork * (e.hi - e.lo))
		} else {
			for _, lane := range e.setting {
				once -= prices.Finish[lane.Item]
			}
			if once+min(perUnit*float64(e.lo), perUnit*float64(e.hi)) >= near {
				continue // even if it finished all its widths
			}
		}
		pr.meter.Spend(closeWork)
		run, cost := class.bestRun(prices, e, perUnit)
		if cost+once < near && nearly != nil {
			*nearly = append(*nearly, *e)
		}
		slot := &s.candidates[e.setting[uint32(k)%uint32(len(e.setting))].Item]
		if p.Approximate && cost+once < max(slot.cost, least) {
			source, perUnit = pr.cheapest(p, prices, e.setting, p.Classes[e.class].Sources)
			run, cost = class.bestRun(prices, e, perUnit)
		}
		least = min(least, cost+once)
		if cost+once < slot.cost {
			*slot = candidate{e, run, source, cost + once}
		}
	}
	return least
}

// bestRun returns an entry's best run, with what its length and the widths that
// it leaves unfinished add to the reduced cost. If each unit loses, that is the
// shortest run or one that just finishes a width.
func (class *pricedClass) bestRun(prices *Prices, e *entry, perUnit float64) (int, float64) {
	if class.rewards != nil {
		return class.rewards.bestRun(e, perUnit)
	}
	needs := class.view.Need
	costOf := func(run int) float64 {
		cost := perUnit * float64(run)
		for _, lane := range e.setting {
			if run*int(lane.Count) < needs[lane.Item] {
				cost += prices.Finish[lane.Item] / 2
			}
		}
		return cost
	}
	best := e.hi
	least := costOf(e.hi)
	if perUnit <= 0 || e.lo == e.hi {
		return best, least
	}
	if cost := costOf(e.lo); cost < least {
		best = e.lo
		least = cost
	}
	for _, lane := range e.setting {
		need := needs[lane.Item]
		count := int(lane.Count)
		if e.lo*count < need && need <= (e.hi-1)*count && prices.Finish[lane.Item] > 0 {
			run := method.CeilDiv(need, count)
			if cost := costOf(run); cost < least {
				best = run
				least = cost
			}
		}
	}
	return best, least
}

// offerCandidates offers what scan has found, and reports whether there was any.
func (pr *Pricer) offerCandidates(p *model.Subproblem, prices *Prices, offer Offer) bool {
	found := false
	for _, c := range pr.scratch.candidates {
		if c.entry != nil {
			offer(model.Column{Setting: c.entry.setting, Lanes: lanesFor(p, prices, c.entry.setting, c.source, nil), Source: c.source, Run: c.run})
			found = true
		}
	}
	return found
}
