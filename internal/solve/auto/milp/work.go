package milp

import "github.com/deckle/deckle/internal/highs"

// These estimate HiGHS's time, in roughly nanoseconds, from counts that are the same in every run.
// They were fitted to all three kinds of programme, and are mostly right within a factor of two.
const (
	setupWork          = 300_000
	setupEntryWork     = 3000 // loading and presolve, for each entry of the matrix
	callEntryWork      = 120  // for each entry at each call of the callback, which comes with each round of cuts and each node
	iterationWork      = 55_000
	iterationEntryWork = 10
)

// workOf returns the work of a run so far.
func workOf(entries int, calls int64, progress highs.Progress) int64 {
	return setupWork + int64(entries)*(setupEntryWork+calls*callEntryWork) + progress.Iterations*(iterationWork+iterationEntryWork*int64(entries))
}
