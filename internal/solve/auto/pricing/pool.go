package pricing

import (
	"iter"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Pool lists every new run that a solution under the cutoff can have. Pricing is
// then a pass over a list, which shrinks with each decision. A pool never changes,
// so subproblems can share one.
type Pool struct{ entries []entry }

// entry stands for the columns of one setting with runs from minRun to maxRun, on any source of
// its class. All of those runs have the same entries in the run-count rows.
type entry struct {
	setting        method.Lanes
	minRun, maxRun int
	class          int32
	waste          float32 // the size that it leaves of the widest deckle, rounded down
}

// Len returns the number of entries; a nil pool has none.
func (pool *Pool) Len() int {
	if pool == nil {
		return 0
	}
	return len(pool.entries)
}

// Settings yields the class and the setting of each entry. A setting may come more than once.
func (pool *Pool) Settings(p *model.Subproblem) iter.Seq2[*model.SourceClass, method.Lanes] {
	return func(yield func(*model.SourceClass, method.Lanes) bool) {
		for _, e := range pool.entries {
			if !yield(p.Classes[e.class], e.setting) {
				return
			}
		}
	}
}

// Without returns the pool without the runs from minRun to maxRun of one setting on a machine.
func (pool *Pool) Without(p *model.Subproblem, machine int32, setting method.Lanes, minRun, maxRun int) *Pool {
	class := p.ClassOf(machine, setting)
	rest := slices.Grow(slices.Clone(pool.entries), 1)
	for k, e := range pool.entries {
		// The first lane rules out most entries quickly.
		sameSetting := e.setting[0] == setting[0] && e.class == class.Index && slices.Equal(e.setting, setting)
		if !sameSetting || e.maxRun < minRun || e.minRun > maxRun {
			continue
		}
		rest[k].maxRun = minRun - 1 // if that leaves no run, FixByReducedCost drops the entry
		if e.maxRun > maxRun {
			e.minRun = maxRun + 1
			rest = append(rest, e)
		}
	}
	return &Pool{entries: rest}
}

// ShortenRun cuts a column's run back to the longest that the pool has of its setting, and reports
// whether there is one. For speed it compares settings by their address. So it finds only
// columns that were priced from this pool, or from one that this was made from.
func (pool *Pool) ShortenRun(c *model.Column) bool {
	run := 0
	for k := range pool.entries {
		if e := &pool.entries[k]; &e.setting[0] == &c.Setting[0] && e.minRun <= c.Run {
			run = max(run, min(e.maxRun, c.Run))
		}
	}
	c.Run = run
	return run > 0
}
