package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// firstPlanWork is the work within which there must be a plan, wherever first fit gives one.
const firstPlanWork = time.Second

// finding is one solve, set against a profit that its batch is known to allow.
type finding struct {
	relation string
	seed     uint64
	batch    *trim.Batch
	plan     *trim.Plan
	known    trim.Decimal
	// loss is what the plan falls short of that, as a share of the larger of the profit and the cost of stock.
	// A profit alone can be near 0. It is +Inf where there is no plan.
	loss float64
}

func newFinding(relation string, seed uint64, b *trim.Batch, plan *trim.Plan, known trim.Decimal) finding {
	f := finding{relation: relation, seed: seed, batch: b, plan: plan, known: known, loss: math.Inf(1)}
	if plan.Status.HasPlan() {
		scale := max(math.Abs(known.Float64()), math.Abs(plan.Profit.Float64()), plan.StockCost.Float64(), method.Precision)
		f.loss = max(0, known.Sub(plan.Profit).Float64()/scale)
	}
	return f
}

// refutesProof reports whether the known profit shows a bound, or a proof that there is no plan, to be wrong.
func (f finding) refutesProof() bool {
	return f.plan.Status == trim.Infeasible || (f.plan.Bound != nil && f.known.Sub(*f.plan.Bound).Float64() > method.Precision)
}

// trial tries every relation on one works.
type trial struct {
	seed     uint64
	work     time.Duration
	findings []finding
	faults   []error // of the solver: it failed, or dropped a plan
}

func (t *trial) run() {
	works := books.NewWorks(t.seed)
	book := works.Book(0)
	if simple := simplePlan(book); simple != nil {
		if plan := t.solve(book, firstPlanWork, true); plan.Status.HasPlan() {
			t.add("first-plan", book, plan, plan.Profit) // any plan will do
		} else {
			t.add("first-plan", book, plan, simple.Profit)
		}
	}
	plan := t.solve(book, t.work, false)
	if plan.Status == trim.Infeasible {
		return
	}
	for _, v := range variants {
		t.tryVariant(v, book, plan)
	}
	if plan.Status.HasPlan() {
		t.tryJoined(book, plan, works.Book(1))
	}
}

func (t *trial) tryVariant(v variant, book *trim.Batch, plan *trim.Plan) {
	changed := v.of(book, t.seed)
	if bytes.Equal(changed.Canonical(), book.Canonical()) || (!v.neutral && !plan.Status.HasPlan()) {
		return
	}
	own := t.solve(changed, t.work, false)
	switch {
	case v.neutral && own.Status.HasPlan() && (!plan.Status.HasPlan() || own.Profit.Cmp(plan.Profit) > 0):
		t.add(v.name, book, plan, own.Profit)
	case plan.Status.HasPlan():
		t.add(v.name, changed, own, plan.Profit)
	}
}

// tryJoined gives two books together the work that they had apart.
func (t *trial) tryJoined(first *trim.Batch, firstPlan *trim.Plan, second *trim.Batch) {
	secondPlan := t.solve(second, t.work, false)
	if secondPlan.Status.HasPlan() {
		both, lostChanges := joined(first, second)
		t.add("two-in-one", both, t.solve(both, 2*t.work, false), firstPlan.Profit.Add(secondPlan.Profit).Sub(lostChanges))
	}
}

func (t *trial) add(relation string, b *trim.Batch, plan *trim.Plan, known trim.Decimal) {
	f := newFinding(relation, t.seed, b, plan, known)
	t.findings = append(t.findings, f)
	if f.refutesProof() {
		t.fail(errors.New(relation + ": a known plan refutes the solver's bound"))
	}
}

func (t *trial) fail(cause error) {
	t.faults = append(t.faults, fmt.Errorf("book %d: %w", t.seed, cause))
}

// solve returns the result of some work, which may end at the first plan.
func (t *trial) solve(b *trim.Batch, work time.Duration, anyPlan bool) *trim.Plan {
	params := auto.DefaultParams()
	params.WorkLimit = work.Milliseconds() * effort.Millisecond
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	options := solve.Options{Params: params, KeepOrder: true, Unexplained: true, OnDropped: t.fail}
	plan, err := solve.Solve(ctx, b, options, func(plan *trim.Plan) {
		if anyPlan && plan.Status.HasPlan() {
			stop()
		}
	})
	if err != nil {
		t.fail(err)
		return &trim.Plan{Status: trim.Failed}
	}
	return plan
}
