package method

import (
	"math"
	"math/big"

	"github.com/deckle/deckle/trim"
)

// divisionError is more than the relative error of one floating-point division.
const divisionError = 1e-15

// Tighten records that no plan better than the best one costs less than the given
// amount, which must already allow for rounding error. The amount is rounded up to
// a multiple of the problem's Step. After a drop by Submit it is ignored.
func (t *Tracker) Tighten(cost float64) {
	if math.IsInf(cost, 0) || math.IsNaN(cost) {
		return
	}
	bound := t.problem.profitBound(cost)
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.distrusted {
		t.lowerBoundTo(bound)
	}
}

// profitBound turns a lower bound on the cost into an exact upper bound on the profit:
//
//	FirmProfit + Step × ⌊−cost / Step⌋
func (p *Problem) profitBound(cost float64) trim.Decimal {
	if p.Step.Sign() <= 0 {
		return p.FirmProfit
	}
	steps := -cost / p.Step.Float64()
	wholeSteps, _ := big.NewFloat(math.Floor(steps + divisionError*math.Abs(steps))).Int(nil)
	return p.FirmProfit.Add(decimalOf(wholeSteps, 0).Mul(p.Step))
}

// Exhausted records that the search is complete: the best plan is optimal, or there
// is none. After a drop by Submit it is ignored, so a complete search must not wait for Done.
func (t *Tracker) Exhausted() {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case t.distrusted:
	case t.best.plan != nil:
		t.lowerBoundTo(t.best.plan.Profit)
	case !t.infeasible:
		t.infeasible = true
		t.announce()
	}
}

// lowerBoundTo takes a better bound on the profit, but none below the best plan. The caller holds the lock.
func (t *Tracker) lowerBoundTo(bound trim.Decimal) {
	if t.best.plan != nil && bound.Cmp(t.best.plan.Profit) < 0 {
		bound = t.best.plan.Profit
	}
	if t.bound == nil || bound.Cmp(*t.bound) < 0 {
		t.bound = &bound
		t.announce()
	}
}

// Done reports whether there is a proof, or a plan within the batch's gap limit.
func (t *Tracker) Done() bool {
	if t.sourcesInParent != nil { // a core's own bound says nothing of the batch
		return t.parent.Done()
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.best.plan == nil || t.bound == nil {
		return t.infeasible
	}
	if limit := t.problem.Batch.GapLimit; limit > 0 {
		return *t.withBound(t.best.plan).Gap <= limit
	}
	return t.bound.Equal(t.best.plan.Profit)
}

// withBound returns a copy of a plan with the bound, gap and status that it has now. The caller holds the lock.
func (t *Tracker) withBound(plan *trim.Plan) trim.Plan {
	bounded := *plan
	if t.bound != nil {
		bounded.SetBound(*t.bound)
	}
	return bounded
}
