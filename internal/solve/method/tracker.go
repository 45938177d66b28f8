package method

import (
	"cmp"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/deckle/deckle/trim"
)

// Tracker keeps the incumbent and the best bound of one solve. A plan gets in
// only by passing the exact check, and a bound only tightens. It is safe for
// concurrent use.
//
// A plan that fails the check is dropped and reported, and the solve goes on. The
// search may have pruned against that plan, so after a drop by Submit the tracker takes no
// bound and no proof. The bound that it has stays valid, since a search never
// claims more than the cost of its own incumbent, and a later plan may still meet it.
type Tracker struct {
	// OnDropped is told why each plan or bound was dropped, up to maxDropReports
	// times, from any goroutine. Set it before the first plan. Nil means LogDropped(nil).
	OnDropped func(error)

	problem   *Problem
	onImprove func(*trim.Plan)
	start     time.Time
	parent    *Tracker // set in a tracker that Limited or Core returned
	// sourcesInParent has the parent's index of each source of a core.
	sourcesInParent []int32

	mu            sync.Mutex
	best          checked       // its plan is nil until there is one
	front         front         // nil unless the batch asks for alternatives
	bound         *trim.Decimal // on the profit; nil until there is one
	infeasible    bool          // it is proved that there is no plan
	distrusted    bool          // a drop has put the pruning in doubt, so further proofs are ignored
	dropReports   int
	relaxedProfit *float64
	nodes         int64
	modelSize     *trim.Size
}

// checked is a solution that has passed the check, with its plan.
type checked struct {
	plan     *trim.Plan
	solution Solution
}

// NewTracker returns a tracker that calls onImprove, if not nil, with each better
// plan or bound, one call at a time.
func NewTracker(p *Problem, onImprove func(*trim.Plan)) *Tracker {
	t := &Tracker{problem: p, onImprove: onImprove, start: time.Now()}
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

// Submit checks a solution, and keeps it if it is better than the best. It reports
// false if the solution fails the check and is dropped; the search should then forget it.
func (t *Tracker) Submit(s Solution) (valid bool) { return t.submit(s, t.drop) }

// SubmitApproximate is Submit for a MILP solver, whose solutions hold only within its tolerances
// and whose bounds hold whatever its incumbent. A drop is reported, but later bounds still count.
func (t *Tracker) SubmitApproximate(s Solution) (valid bool) { return t.submit(s, t.reportDrop) }

func (t *Tracker) submit(s Solution, drop func(error)) (valid bool) {
	plan, err := trim.Price(t.problem.Batch, t.problem.Patterns(s))
	if err == nil {
		err = trim.Check(t.problem.Batch, plan)
	}
	if err != nil {
		drop(fmt.Errorf("the solver's plan fails the check: %w", err))
		return false
	}
	t.keep(checked{plan: plan, solution: s.Merged()})
	return true
}

// keep records a checked plan, here and in the parent.
func (t *Tracker) keep(c checked) {
	if t.parent != nil {
		t.parent.keep(t.forParent(c))
	}
	if refuted := t.record(c); refuted {
		t.drop(fmt.Errorf("the solver's plan of profit %s contradicts its own bound, which is withdrawn", c.plan.Profit))
	}
}

// record stores a plan if it is news. It reports whether the plan refutes the
// bound or the proof of infeasibility, which are then withdrawn.
func (t *Tracker) record(c checked) (refuted bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	farAboveBound := t.bound != nil && c.plan.Profit.Sub(*t.bound).Float64() > Precision
	refuted = t.infeasible || farAboveBound
	if refuted {
		t.infeasible = false
		t.bound = nil
		t.distrusted = true
	}
	news := t.front != nil && t.front.keep(c)
	if t.best.plan == nil || Compare(c.plan, t.best.plan) > 0 {
		t.best = c
		news = true
	}
	if t.bound != nil && c.plan.Profit.Cmp(*t.bound) > 0 {
		t.bound = &c.plan.Profit // the bound missed by less than Precision
	}
	if news {
		t.announce()
	}
	return refuted
}

// Best returns the best solution, which must not be changed, and its cost.
func (t *Tracker) Best() (s Solution, cost float64, found bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.best.plan == nil {
		return nil, math.Inf(1), false
	}
	return t.best.solution, t.problem.FirmProfit.Sub(t.best.plan.Profit).Float64(), true
}

// SetRelaxed records the cost of the method's LP relaxation.
func (t *Tracker) SetRelaxed(cost float64) {
	const millionths = 1e6 // money has six places
	profit := math.Round((t.problem.FirmProfit.Float64()-cost)*millionths) / millionths
	if profit == 0 {
		profit = 0 // never −0
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.relaxedProfit = &profit
}

// SetSize records the size of the method's model.
func (t *Tracker) SetSize(size trim.Size) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.modelSize = &size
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

// Result returns the state of the solve as a plan.
func (t *Tracker) Result() *trim.Plan {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.snapshot()
}

// announce reports the state of the solve. The caller holds the lock.
func (t *Tracker) announce() {
	if t.onImprove != nil {
		t.onImprove(t.snapshot())
	}
}

// snapshot is Result for a caller that holds the lock.
func (t *Tracker) snapshot() *trim.Plan {
	var plan trim.Plan
	switch {
	case t.best.plan != nil:
		plan = t.withBound(t.best.plan)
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
	plan.RelaxedProfit = t.relaxedProfit
	plan.Nodes = t.nodes
	plan.Model = t.modelSize
	plan.Seconds = time.Since(t.start).Seconds()
	return &plan
}
