// Package bench runs solvers on the same cases, one solve at a time, and
// compares them with each other and with the best known profits.
package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

// Entrant is one solver in one configuration.
type Entrant struct {
	Name string
	// Solve returns a checked plan. A *trim.BatchError declines the case, and an
	// *isolate.Failure fails it; any other error ends the benchmark.
	Solve func(ctx context.Context, b *trim.Batch, limit time.Duration) (Measurement, error)
}

// Measurement is one solve. Its times leave out the start of the solver's process.
type Measurement struct {
	Plan       *trim.Plan
	FirstPlan  time.Duration // 0 if there was none
	Time       time.Duration
	PeakMemory int64 // bytes; 0 if not known
}

// Deckle enters one of Deckle's methods. Each solve has a new child process, so
// that none inherits another's memory.
func Deckle(config isolate.Config, method trim.Method, threads int) Entrant {
	name := string(method)
	if threads > 1 {
		name = fmt.Sprintf("%s-x%d", method, threads)
	}
	return Entrant{name, func(ctx context.Context, b *trim.Batch, limit time.Duration) (Measurement, error) {
		solver := isolate.New(config)
		defer solver.Close()
		var m Measurement
		if _, err := solver.Ready(ctx); err != nil {
			return m, err
		}
		batch := *b
		start := time.Now()
		batch.Method = method
		notePlan := func(plan *trim.Plan) {
			if m.FirstPlan == 0 && plan != nil && plan.Status.HasPlan() {
				m.FirstPlan = time.Since(start)
			}
		}
		outcome, err := solver.Measure(ctx, &batch, solve.Options{TimeLimit: limit, Threads: threads}, notePlan)
		notePlan(outcome.Plan)
		m.Plan = outcome.Plan
		m.Time = time.Since(start)
		m.PeakMemory = outcome.PeakMemory
		return m, err
	}}
}

// Benchmark is one run of every entrant on every case.
type Benchmark struct {
	Cases     []cases.Case
	Entrants  []Entrant
	TimeLimit time.Duration
	PlanDir   string // if not empty, takes each plan as ENTRANT/SET/CASE.json
}

// Run prints a row for each solve as it ends, then a summary. If ctx ends first,
// the summary and the results cover the cases that every entrant finished.
func (b Benchmark) Run(ctx context.Context, out io.Writer) (Results, error) {
	table := newTable(out, b)
	var all Results
	for _, c := range b.Cases {
		results, err := b.runCase(ctx, c, table)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return all, err
		}
		all = append(all, results...)
	}
	return all, all.summarise(out)
}

func (b Benchmark) runCase(ctx context.Context, c cases.Case, table *table) (Results, error) {
	var results Results
	for _, entrant := range b.Entrants {
		measurement, err := entrant.Solve(ctx, c.Batch, b.TimeLimit)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r := Result{c, entrant.Name, measurement}
		r.Plan, err = planOf(c.Batch, measurement.Plan, err)
		if err != nil {
			return nil, err
		}
		if err := r.savePlan(b.PlanDir); err != nil {
			return nil, err
		}
		table.print(r)
		results = append(results, r)
	}
	return results, nil
}

// planOf turns an error that concerns only this case into its result.
func planOf(b *trim.Batch, plan *trim.Plan, err error) (*trim.Plan, error) {
	if _, refused := errors.AsType[*trim.BatchError](err); refused {
		return &trim.Plan{BatchID: b.ID, Status: trim.Rejected, Reason: err.Error()}, nil
	}
	if _, failed := errors.AsType[*isolate.Failure](err); failed {
		return &trim.Plan{BatchID: b.ID, Status: trim.Failed, Reason: err.Error()}, nil
	}
	return plan, err
}
