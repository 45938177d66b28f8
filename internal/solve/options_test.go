package solve_test

import (
	"flag"
	"fmt"
	"time"

	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// The defaults keep these tests quick. The flags turn them into a longer hunt:
//
//	go test ./internal/solve -run Property -thorough -rounds 20 -first-seed 1000
//	go test ./internal/solve -run LargeRandom -seeds 500 -first-seed 1000
var (
	rounds    = flag.Int("rounds", 1, "multiply the number of small random batches by this")
	seeds     = flag.Int("seeds", 20, "the number of large random batches")
	work      = flag.Int64("work", 40, "the work for one solve of a large batch, in about milliseconds")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random batch")
	thorough  = flag.Bool("thorough", false, "run whole samples, give ties their full work, and the assignment method its slowest cases")
	patience  = flag.Duration("patience", time.Minute, "how long to wait for one proof, and to shrink a failure")
)

// briefTies returns the usual tuning, but with little work for ties. On a small batch
// they would take several times as long as the proof, and they come after it and
// cannot change the profit or the bound. They still run, so their plans are checked.
func briefTies() *auto.Params {
	params := auto.DefaultParams()
	if !*thorough {
		const brief = effort.Millisecond / 5
		params.Ties.TrimWork = brief
		params.Ties.RareTrimWork = brief
		params.Ties.MaxSettingsWork = brief
		params.Ties.MaxLongWork = brief
	}
	return params
}

// forProfit are the options of a test of profits and bounds. They also leave out
// the reasons for no plan, which take many more solves.
func forProfit() solve.Options {
	return solve.Options{TimeLimit: *patience, Unexplained: true, Params: briefTies()}
}

// forTies are the options of a test of ties, with the tuning that Deckle runs with.
func forTies() solve.Options { return solve.Options{TimeLimit: *patience, Unexplained: true} }

// limitedByWork returns options under which a solve ends alike on any machine.
func limitedByWork(milliseconds int64) solve.Options {
	params := briefTies()
	params.WorkLimit = milliseconds * effort.Millisecond
	params.Alternatives.RoundWork = params.WorkLimit / int64(params.Alternatives.Rounds)
	return solve.Options{Unexplained: true, Params: params}
}

// shrunk describes the simplest batch like b that still fails a check, and how it fails.
func shrunk(b *trim.Batch, fault error, check func(*trim.Batch) error) string {
	deadline := time.Now().Add(max(*patience, 20*time.Second))
	b = solvetest.Shrink(b, func(b *trim.Batch) bool {
		if time.Now().After(deadline) {
			return false
		}
		err := check(b)
		if err != nil {
			fault = err
		}
		return err != nil
	})
	return fmt.Sprintf("shrunk: %v\n%s", fault, b.Canonical())
}
