package pricing

import (
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// screeningWork is the work of bounding the reduced cost of one entry.
	screeningWork = 18
	// bestRunWork is the further work of finding its best run.
	bestRunWork = 30
	// runLengthWork is the work of trying one length under cuts.
	runLengthWork = 5
)

// candidate is the best column of an entry.
type candidate struct {
	entry       *entry // nil if there is none
	run         int
	source      int32
	reducedCost float64
}

// SeedFromPool starts a relaxation. It offers the best columns of a pool whose reduced cost is
// below a threshold, at most one for each width. FixByReducedCost must have fitted the pool to the subproblem.
func (pr *Pricer) SeedFromPool(p *model.Subproblem, prices *Prices, pool *Pool, threshold float64, offer Offer) {
	pr.scan(p, prices, pool.entries, threshold, nil)
	pr.offerCandidates(p, prices, offer)
	pr.shortlist = pr.shortlist[:0]
}

// PriceFromPool is SeedFromPool for the later rounds of that relaxation. It is partial pricing: it
// first tries the entries that came close in the last full pass. Only if they yield nothing
// does it pass over the whole pool, and set the excess of the prices.
func (pr *Pricer) PriceFromPool(p *model.Subproblem, prices *Prices, pool *Pool, threshold float64, offer Offer) {
	if len(pr.shortlist) < len(pool.entries)/pr.params.Pool.MinShortlistSaving {
		pr.scan(p, prices, pr.shortlist, threshold, nil)
		if pr.offerCandidates(p, prices, offer) {
			return
		}
	}
	pr.shortlist = pr.shortlist[:0]
	least := pr.scan(p, prices, pool.entries, threshold, &pr.shortlist)
	prices.Excess = max(0, -least) * float64(maxSettings(p))
	pr.offerCandidates(p, prices, offer)
}

// scan fills pr.candidates with columns whose reduced cost is below the threshold. It returns
// the least reduced cost, but no more than max(0, threshold). If shortlist is not nil, it
// appends the entries that come close to that.
func (pr *Pricer) scan(p *model.Subproblem, prices *Prices, entries []entry, threshold float64, shortlist *[]entry) float64 {
	pr.loadClasses(p, prices)
	pr.candidates = pr.candidates[:0]
	for range p.Items {
		pr.candidates = append(pr.candidates, candidate{reducedCost: threshold})
	}
	pr.meter.Spend(screeningWork * len(entries))
	least := max(0, threshold)
	closeEnough := least + pr.params.Pool.ShortlistCost*p.ChangeCost
	for k := range entries {
		e := &entries[k]
		class := &pr.classes[e.class]
		unitCost, source := class.unitCost(e.setting)
		fixedCost := class.settingPrice - prices.ofRunCounts(p, e.minRun)
		if class.rewards != nil {
			pr.meter.Spend(runLengthWork * (e.maxRun - e.minRun))
		} else {
			// Credit the run with finishing all its widths. That gives a quick lower bound, and bestRun corrects it.
			for _, lane := range e.setting {
				fixedCost -= prices.Row.Finish[lane.Item]
			}
			if fixedCost+min(unitCost*float64(e.minRun), unitCost*float64(e.maxRun)) >= closeEnough {
				continue
			}
		}
		pr.meter.Spend(bestRunWork)
		run, runCost := class.bestRun(prices, e, unitCost)
		reducedCost := runCost + fixedCost
		if reducedCost < closeEnough && shortlist != nil {
			*shortlist = append(*shortlist, *e)
		}

		// Each entry competes for the place of one of its widths, which spreads the columns over the rows.
		width := e.setting[uint32(k)%uint32(len(e.setting))].Item
		rival := &pr.candidates[width]
		if p.Approximate && reducedCost < max(rival.reducedCost, least) {
			source, unitCost = pr.cheapestSource(p, prices, e.setting, p.Classes[e.class].Sources)
			run, runCost = class.bestRun(prices, e, unitCost)
			reducedCost = runCost + fixedCost
		}
		least = min(least, reducedCost)
		if reducedCost < rival.reducedCost {
			*rival = candidate{entry: e, run: run, source: source, reducedCost: reducedCost}
		}
	}
	return least
}

// bestRun returns an entry's best run, and what that adds to the fixed cost in scan.
// If each unit of run gains, that is the longest. If each loses, it can also be the shortest,
// or one that just finishes a width.
func (class *pricedClass) bestRun(prices *Prices, e *entry, unitCost float64) (best int, least float64) {
	if class.rewards != nil {
		return class.rewards.bestRun(e, unitCost)
	}
	needs := class.demand.Need
	costOf := func(run int) float64 {
		cost := unitCost * float64(run)
		for _, lane := range e.setting {
			if run*int(lane.Count) < needs[lane.Item] {
				cost += prices.finishingStep(lane.Item)
			}
		}
		return cost
	}
	best = e.maxRun
	least = costOf(best)
	if unitCost <= 0 || e.minRun == e.maxRun {
		return best, least
	}
	if cost := costOf(e.minRun); cost < least {
		best = e.minRun
		least = cost
	}
	for _, lane := range e.setting {
		need := needs[lane.Item]
		count := int(lane.Count)
		finishesBetweenEnds := e.minRun*count < need && need <= (e.maxRun-1)*count
		if finishesBetweenEnds && prices.Row.Finish[lane.Item] > 0 {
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
func (pr *Pricer) offerCandidates(p *model.Subproblem, prices *Prices, offer Offer) (offered bool) {
	for _, c := range pr.candidates {
		if c.entry != nil {
			offer(newColumn(p, prices, c.entry.setting, c.source, c.run))
			offered = true
		}
	}
	return offered
}
