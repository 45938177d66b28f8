package auto

import (
	"context"
	"math/rand/v2"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/lp"
)

// searcher holds the working memory of one thread.
type searcher struct {
	ctx    context.Context // it lives within one call of Solve
	random *rand.Rand

	master  master
	dense   lp.Dense
	sparse  lp.HiGHS
	packer  knapsack.Solver
	packing knapsack.Problem

	// Scratch for passes over a list.
	offers          []offer
	kept, shortlist []entry
	held            []bool

	unlistable   [40]int // by the number of items: how often listing has failed of late
	wait, waited int     // nodes between trials of branching on a quantity

	// work counts effort in roughly nanoseconds. All choices go by it and not by
	// the clock, so that a solve can be repeated.
	work  int64
	nodes int64
}

// millisecond is roughly that much work.
const millisecond = 1_000_000

func newSearcher(ctx context.Context, seed uint64) *searcher {
	return &searcher{ctx: ctx, random: rand.New(rand.NewPCG(seed, 0))}
}

func (s *searcher) close() { s.sparse.Close() }

func (s *searcher) spent() int64 { return s.work + s.packer.Work }

// past reports whether the work has passed a mark, or the search must end.
func (s *searcher) past(until int64) bool { return s.spent() > until || s.ctx.Err() != nil }
