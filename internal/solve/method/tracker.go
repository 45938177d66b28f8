package method

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"sync"
	"time"

	"github.com/deckle/deckle/trim"
)

// Tracker keeps the best plan and the best bound of one solve. A plan gets in
// only by passing the exact check, and a bound only tightens. It is safe for
// concurrent use.
type Tracker struct {
	problem *Problem
	report  func(*trim.Plan)
	start   time.Time
	parent  *Tracker // of a limited one

	mu         sync.Mutex
	checked          // the best
	front      front // nil unless the batch asks for alternatives
	bound      *trim.Decimal
	infeasible bool
	relaxed    *float64
	nodes      int64
	size       *trim.Size
}

// NewTracker returns a tracker that calls report, if not nil, with each better
// plan or bound, one call at a time.
func NewTracker(p *Problem, report func(*trim.Plan)) *Tracker {
	t := &Tracker{problem: p, report: report, start: time.Now()}
	if p.Batch.Alternatives > 0 {
		t.front = front{}
	}
	return t
}

// Compare orders plans from the worse to the better: by profit, then by less
// trim, then by fewer changes.
func Compare(a, b *trim.Plan) int {
	return cmp.Or(a.Profit.Cmp(b.Profit), cmp.Compare(b.TrimPercent, a.TrimPercent), cmp.Compare(b.Changes, a.Changes))
}

// Offer keeps a solution that is better than the best. The error says which rule it breaks.
func (t *Tracker) Offer(s Solution) error {
	plan, err := trim.Price(t.problem.Batch, t.problem.Patterns(s))
	if err == nil {
		err = trim.Check(t.problem.Batch, plan)
	}
	if err != nil {
		return fmt.Errorf("the solver's plan fails the check: %w", err)
	}
	return t.keep(checked{plan, s.Merged()})
}

func (t *Tracker) keep(c checked) error {
	if t.parent != nil {
		if err := t.parent.keep(c); err != nil {
			return err
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.infeasible || (t.bound != nil && c.plan.Profit.Sub(*t.bound).Float64() > Precision) {
		return fmt.Errorf("the solver's plan of profit %s contradicts its own bound", c.plan.Profit)
	}
	news := t.front != nil && t.front.keep(c)
	if t.plan == nil || Compare(c.plan, t.plan) > 0 {
		t.checked = c
		news = true
	}
	if t.bound != nil && c.plan.Profit.Cmp(*t.bound) > 0 {
		t.bound = &c.plan.Profit
	}
	if news {
		t.announce()
	}
	return nil
}

// Tighten records that no plan better than the best one costs less than the
// given amount, which must already allow for rounding error. It is rounded
// up to the problem's step.
func (t *Tracker) Tighten(cost float64) {
	if math.IsInf(cost, 0) || math.IsNaN(cost) {
		return
	}
	bound := t.problem.Firm
	if step := t.problem.Step; step.Sign() > 0 {
		steps := -cost / step.Float64()
		// The nudge covers the error of the division itself.
		whole, _ := big.NewFloat(math.Floor(steps + 1e-15*math.Abs(steps))).Int(nil)
		bound = bound.Add(decimalOf(whole, 0).Mul(step))
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lower(bound)
}

// Exhausted records that the search is complete: the best plan is optimal, or
// there is none.
func (t *Tracker) Exhausted() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.plan != nil {
		t.lower(t.plan.Profit)
	} else if !t.infeasible {
		t.infeasible = true
		t.announce()
	}
}

func (t *Tracker) lower(bound trim.Decimal) {
	if t.plan != nil && bound.Cmp(t.plan.Profit) < 0 {
		bound = t.plan.Profit
	}
	if t.bound == nil || bound.Cmp(*t.bound) < 0 {
		t.bound = &bound
		t.announce()
	}
}

// SetRelaxed records the cost of the method's LP relaxation.
func (t *Tracker) SetRelaxed(cost float64) {
	profit := math.Round((t.problem.Firm.Float64()-cost)*1e6)/1e6 + 0 // + 0 turns −0 into 0
	t.mu.Lock()
	defer t.mu.Unlock()
	t.relaxed = &profit
}

// SetSize records the size of the method's model.
func (t *Tracker) SetSize(size trim.Size) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.size = &size
}

// AddNodes counts branch-and-bound nodes.
func (t *Tracker) AddNodes(n int64) {
	if t.parent != nil {
		t.parent.AddNodes(n)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.nodes += n
}

// Best returns the best solution, which must not be changed, and its cost.
func (t *Tracker) Best() (s Solution, cost float64, found bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.plan == nil {
		return nil, math.Inf(1), false
	}
	return t.solution, t.problem.Firm.Sub(t.plan.Profit).Float64(), true
}

// Done reports whether there is a proof, or a plan within the batch's gap limit.
func (t *Tracker) Done() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.plan == nil || t.bound == nil {
		return t.infeasible
	}
	if limit := t.problem.Batch.GapLimit; limit > 0 {
		plan := *t.plan
		plan.SetBound(*t.bound)
		return *plan.Gap <= limit
	}
	return t.bound.Equal(t.plan.Profit)
}

// Result returns the state of the solve as a plan.
func (t *Tracker) Result() *trim.Plan {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.snapshot()
}

func (t *Tracker) announce() {
	if t.report != nil {
		t.report(t.snapshot())
	}
}

func (t *Tracker) snapshot() *trim.Plan {
	var plan trim.Plan
	switch {
	case t.plan != nil:
		plan = *t.plan
		if t.bound != nil {
			plan.SetBound(*t.bound)
		}
		if t.front != nil {
			plan.Alternatives = t.alternatives()
		}
	case t.infeasible:
		plan.Status = trim.Infeasible
		plan.Reason = "No plan meets all the orders and rules."
	default:
		plan.Status = trim.Unknown
		plan.Bound = t.bound
		plan.Reason = "The search stopped before it found a plan or proved that there is none. Allow it more time."
	}
	plan.BatchID = t.problem.Batch.ID
	plan.Method = t.problem.Batch.Method
	plan.RelaxedProfit = t.relaxed
	plan.Nodes = t.nodes
	plan.Model = t.size
	plan.Seconds = time.Since(t.start).Seconds()
	return &plan
}
