package milp

import "github.com/deckle/deckle/internal/highs"

// These estimate HiGHS's time, in roughly nanoseconds, from counts that are the same in every run. They were fitted to
// all three kinds of programme, and are mostly right within a factor of two. An entry is one of the matrix.
const (
	setupWork      = 300_000
	setupEntryWork = 2000
	// HiGHS reports its progress at each round of cuts, and then at each node.
	rootEntryWork = 900
	nodeEntryWork = 120

	iterationWork      = 55_000 // with the cuts and the propagation that go with it
	iterationEntryWork = 10
)

const (
	// presolveEntryWork is what presolve can take on a pool. It makes no report, so it is neither counted nor stopped.
	presolveEntryWork = 100_000
	// toleratedPresolveWork is what it may take even in a shorter turn.
	toleratedPresolveWork = 800_000_000
)

// hasTimeToPresolve reports whether a turn of some work can afford the presolve of a programme.
func hasTimeToPresolve(entries int, work int64) bool {
	return presolveEntryWork*int64(entries) <= max(work, toleratedPresolveWork)
}

// workCounter follows the work of one run.
type workCounter struct {
	entries int64
	reports int64 // the work of those so far
}

func (c *workCounter) setup() int64 { return setupWork + setupEntryWork*c.entries }

// after counts one report, and returns the work so far.
func (c *workCounter) after(progress highs.Progress) int64 {
	if progress.Nodes == 0 {
		c.reports += rootEntryWork * c.entries
	} else {
		c.reports += nodeEntryWork * c.entries
	}
	return c.setup() + c.reports + progress.Iterations*(iterationWork+iterationEntryWork*c.entries)
}
