// Package isolate runs solves in child processes that can be killed.
//
// HiGHS can overrun its time limit many times over, and a C++ exception aborts
// the whole process. So a child does the solving and hands over each better plan
// and bound as it goes, and its parent keeps the clock.
package isolate

import (
	"context"
	"errors"
	"sync"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

// Config says how children run.
type Config struct {
	Library     string // the path of HiGHS
	MemoryLimit int64  // resident bytes of one child, enforced on Linux; 0 means none
}

// Failure is a solve that went wrong in a working child: it crashed, passed its
// memory limit, or ended on a plan that fails the check. The batch may be the cause.
type Failure struct{ Cause string }

func (f *Failure) Error() string { return f.Cause }

// Outcome is a solve's result and what it took.
type Outcome struct {
	Plan       *trim.Plan
	PeakMemory int64 // resident bytes of the child; 0 where the system does not tell
}

// Solver keeps its children warm between solves. It is safe for concurrent use,
// and runs one child for each solve in progress.
type Solver struct {
	config Config

	mu     sync.Mutex
	idle   []*process
	closed bool
}

// New returns a solver that has no child yet.
func New(config Config) *Solver { return &Solver{config: config} }

// Ready starts a child, unless one is waiting, and returns its version of HiGHS.
func (s *Solver) Ready(ctx context.Context) (string, error) {
	child, err := s.take()
	if err != nil {
		return "", err
	}
	if err := child.awaitGreeting(ctx); err != nil {
		child.stop()
		return "", err
	}
	version := child.version
	s.release(child)
	return version, nil
}

// Solve is solve.Solve in a child. It returns within a second of the time limit
// or of ctx's cancellation, with the best plan and bound so far. It calls
// onImprove, if not nil, on the caller's goroutine; of reports that come in quick
// succession, only the last. It calls options.OnDropped there too, for the plans
// that the child drops and for those that fail a second check in this process.
//
// A *trim.BatchError refuses the batch. A *Failure comes with the last plan that
// passes the check, if there is one. Any other error, such as a *highs.LibraryError, is a
// fault of the surroundings.
func (s *Solver) Solve(ctx context.Context, b *trim.Batch, options solve.Options, onImprove func(*trim.Plan)) (*trim.Plan, error) {
	outcome, err := s.Measure(ctx, b, options, onImprove)
	return outcome.Plan, err
}

// Measure is Solve, and also gives the peak memory.
func (s *Solver) Measure(ctx context.Context, b *trim.Batch, options solve.Options, onImprove func(*trim.Plan)) (Outcome, error) {
	w := newWatch(b, options, s.config.MemoryLimit, onImprove)
	child, err := s.take()
	if err != nil {
		return Outcome{}, err
	}
	if w.follow(ctx, child) {
		s.release(child)
	}
	return w.outcome(ctx)
}

// Close ends the waiting children. A busy one ends with its solve.
func (s *Solver) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	for _, child := range s.idle {
		child.stop()
	}
	s.idle = nil
}

func (s *Solver) take() (*process, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, errors.New("the solver is closed")
	}
	for len(s.idle) > 0 {
		child := s.idle[len(s.idle)-1]
		s.idle = s.idle[:len(s.idle)-1]
		if !child.hasExited() {
			return child, nil
		}
		child.stop()
	}
	return start(s.config)
}

func (s *Solver) release(child *process) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		child.stop()
		return
	}
	s.idle = append(s.idle, child)
}
