// Package columntest serves the tests of column generation. It makes small random subproblems,
// lists all their columns by brute force, and solves the full LP over them with HiGHS.
// It shares no code with packages pricing and master.
package columntest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"sync"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

var sizes = []solvetest.Size{
	solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense, solvetest.Books, solvetest.Shifts, solvetest.Everything,
}

func randomBatch(seed uint64) *trim.Batch {
	return solvetest.Random(sizes[seed%uint64(len(sizes))], seed)
}

// Instance is a subproblem whose relaxation can be written out in full.
type Instance struct {
	Name string
	// Subproblem has been tightened under Cutoff, which excludes no solution.
	Subproblem *model.Subproblem
	Cutoff     float64
	// Columns are all that it has.
	Columns []model.Column
	// Random is for the test's own draws.
	Random *rand.Rand
}

// Instances yields those that the first seeds give. Most have had some random branching
// decisions, which may have left no solution. None has an approximate model.
func Instances(seeds uint64) iter.Seq[*Instance] {
	return func(yield func(*Instance) bool) {
		for seed := range seeds {
			if in := newInstance(seed); in != nil && !yield(in) {
				return
			}
		}
	}
}

func newInstance(seed uint64) *Instance {
	problem := method.New(randomBatch(seed))
	if problem.Infeasible {
		return nil
	}
	p := model.New(problem, model.DefaultParams())
	in := &Instance{
		Name:       fmt.Sprintf("seed %d (%s)", seed, problem.Batch.ID),
		Subproblem: p,
		Cutoff:     p.CostCeiling(),
		Random:     rand.New(rand.NewPCG(seed, 1)),
	}
	if p.Approximate || !in.Refresh() {
		return nil
	}
	for _, decide := range decisions {
		if in.Random.IntN(2) == 0 {
			continue
		}
		before := *in
		in.Subproblem = in.Subproblem.Clone()
		decide(in)
		if !in.Refresh() {
			*in = before
		}
	}
	return in
}

// Refresh tightens the subproblem and lists its columns again, after a decision. It
// reports false if that leaves no solution, no new column, or too many for a quick test.
func (in *Instance) Refresh() bool {
	const maxColumns = 2000
	if !in.Subproblem.Tighten(in.Cutoff) {
		return false
	}
	in.Columns = Columns(in.Subproblem)
	return len(in.Columns) > 0 && in.Columns[0].Open == nil && len(in.Columns) <= maxColumns
}

// NewColumns returns the columns that are not of an open setting.
func (in *Instance) NewColumns() []model.Column {
	count := 0
	for count < len(in.Columns) && in.Columns[count].Open == nil {
		count++
	}
	return in.Columns[:count]
}

// Solved is a whole problem with its optimum, which the oracle has found.
type Solved struct {
	Name    string
	Problem *method.Problem
	Cost    float64
	// Random is for the test's own draws.
	Random *rand.Rand
}

// SolvedProblems yields those of the first seeds that have a plan. They include approximate models.
func SolvedProblems(seeds uint64) iter.Seq[*Solved] {
	return func(yield func(*Solved) bool) {
		for seed := range seeds {
			b := randomBatch(seed)
			profit := optimumOf(seed, b)
			if profit == nil {
				continue
			}
			problem := method.New(b)
			solved := &Solved{
				Name:    fmt.Sprintf("seed %d (%s)", seed, b.ID),
				Problem: problem,
				Cost:    problem.FirmProfit.Sub(*profit).Float64(),
				Random:  rand.New(rand.NewPCG(seed, 2)),
			}
			if !yield(solved) {
				return
			}
		}
	}
}

// optima has the oracle's answers by seed, which would otherwise take most of each test's time.
var optima sync.Map

func optimumOf(seed uint64, b *trim.Batch) *trim.Decimal {
	if known, ok := optima.Load(seed); ok {
		return known.(*trim.Decimal)
	}
	profit := solvetest.Optimum(b)
	optima.Store(seed, profit)
	return profit
}

// Runs returns an optimal solution, merged. It reports false where the oracle would take seconds
// to trace one: if orders of one width have many pieces to share.
func (s *Solved) Runs() (method.Solution, bool) {
	const maxSharedPieces = 8
	b := s.Problem.Batch
	piecesByWidth := map[trim.Width]int{}
	for _, order := range b.Orders {
		others, shared := piecesByWidth[order.Width]
		if shared && others+order.Max > maxSharedPieces {
			return nil, false
		}
		piecesByWidth[order.Width] += order.Max
	}
	return s.Problem.SolutionOf(solvetest.Best(b).Patterns).Merged(), true
}

// Root returns a new root, and a random cutoff above the optimum. Most are so close
// to it that pruning or fixing a little too much loses the optimum.
func (s *Solved) Root() (root *model.Subproblem, cutoff float64) {
	root = model.New(s.Problem, model.DefaultParams())
	margins := []float64{0, 0, 0.05, 1}
	return root, s.Cost + 2*method.Precision + margins[s.Random.IntN(len(margins))]*root.CostScale()
}
