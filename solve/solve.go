// Package solve gives a Go program a plan for a batch, without NATS or Postgres.
//
// It needs the HiGHS library, which Install fetches once. HiGHS can overrun a
// time limit and can abort its process, so each solve runs in a child that can be
// killed. The child is a copy of the running program, which this package's init
// function takes over: main never runs in it, but other packages' init functions may.
package solve

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/isolate"
	engine "github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

func init() { isolate.RunIfChild() }

// defaultTimeLimit is also that of the command and the worker.
const defaultTimeLimit = 10 * time.Second

// Options say how a batch is solved. The zero value suits most programs.
type Options struct {
	// TimeLimit is the wall time of the solve. By default it is the batch's
	// own, or else 10 seconds.
	TimeLimit time.Duration
	// Threads is the number of cores to use. The default is 1.
	Threads int
	// Progress, if not nil, is called as the plan or the bound improves, one
	// call at a time. Such a plan is not yet in cutting order, and may be
	// only a bound: see Status.HasPlan. It must return quickly.
	Progress func(*trim.Plan)
	// HiGHSLibrary is the path of the library. By default it is the value of
	// DECKLE_HIGHS_LIBRARY, or else it is looked for beside the program, in the
	// user's cache and on the system.
	HiGHSLibrary string
	// InProcess solves without a child, for a program that cannot start a copy
	// of itself, such as a plugin. The time limit may then be overrun, and a
	// crash in HiGHS ends the program.
	InProcess bool
}

// Batch returns the best plan that it finds. The plan has passed trim.Check, and
// is in cutting order. Having no plan is no error: Status and Reason tell of it.
//
// Batch returns within about a second of the time limit or of ctx's end, with the
// best plan so far. It is safe for concurrent use, and does not change b.
//
// The error is a *trim.BatchError if the batch is invalid, or its method refuses
// it. If the solver crashes, the error comes with the last checked plan, if any.
// A plan that fails the check during the search is dropped, with a warning in slog's
// default log, and the search goes on.
func Batch(ctx context.Context, b *trim.Batch, options Options) (*trim.Plan, error) {
	if options.TimeLimit < 0 || options.Threads < 0 {
		return nil, errors.New("a solve's time limit and threads must not be negative")
	}
	if err := b.Validate(); err != nil {
		return nil, err
	}
	library, err := findHiGHS(options.HiGHSLibrary)
	if err != nil {
		return nil, err
	}
	own := time.Duration(b.TimeLimitSeconds * float64(time.Second))
	limits := engine.Options{TimeLimit: cmp.Or(options.TimeLimit, own, defaultTimeLimit), Threads: max(options.Threads, 1)}
	if options.InProcess {
		if err := highs.Load(library); err != nil {
			return nil, err
		}
		return engine.Solve(ctx, b, limits, options.Progress)
	}
	solver := isolate.New(isolate.Config{Library: library})
	defer solver.Close()
	return solver.Solve(ctx, b, limits, options.Progress)
}
