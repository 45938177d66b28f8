package pricing

import "github.com/deckle/deckle/internal/solve/auto/knapsack"

// Params tune pricing. They affect its speed and the strength of its bounds. None may be
// negative, and no divisor 0. Any such values give valid bounds.
// Efforts are in the work units of package effort.
type Params struct {
	// MinColumnsPerFamily is the fewest columns that each family's knapsack is asked for,
	// however many families share a round.
	MinColumnsPerFamily int
	// MaxFinishingItems is the most items for which the finishing rows are worth pricing without
	// a pool. That takes a knapsack for each run length, and each item brings several lengths.
	MaxFinishingItems int
	// MaxRunWithCuts is the longest possible run, in units of run, with which cuts are
	// worth pricing. Under cuts every length up to it has to be tried.
	MaxRunWithCuts int

	RunLengths RunLengthParams
	Pool       PoolParams
	Knapsack   *knapsack.Params
}

// RunLengthParams govern pricing by one run length at a time.
type RunLengthParams struct {
	// Columns is the number of columns asked of each run length. It is small because there are many lengths.
	Columns int
	// SampleEffort is the work allowed for one sampled length, where any good column will do.
	SampleEffort int64
	// BoundEffort is the work allowed for one length when all are priced. A knapsack that
	// is cut short weakens the bound.
	BoundEffort int64

	// BaseSamples is the number of lengths in a sample of a small subproblem.
	BaseSamples int
	// ItemsPerExtraSample adds one length for this many items, as a larger LP wants more columns a round.
	ItemsPerExtraSample int
	// MeanExtraLanes is the mean of the exponential distribution from which a sample draws the
	// lanes, beyond the first, with which a length finishes a width. Few lanes of a width are commonest.
	MeanExtraLanes float64
	// DrawsPerSample is the number of draws allowed for each length wanted, as some repeat or are not allowed.
	DrawsPerSample int
}

// PoolParams govern enumerating a pool and pricing from it.
type PoolParams struct {
	// BaseEffort is the work allowed for any enumeration of one knapsack.
	BaseEffort int64
	// EffortPerSetting adds to it for each setting that the pool may have, so that the
	// work lost on a failure is in proportion to the limit.
	EffortPerSetting int64
	// ShortlistCost is the reduced cost, in change costs, below which an entry is shortlisted.
	// Prices move little between rounds, so the next good columns are mostly among those.
	ShortlistCost float64
	// MinShortlistSaving is how many times smaller than the pool the shortlist must be to be
	// tried first. A pass over it that finds nothing is wasted.
	MinShortlistSaving int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MinColumnsPerFamily: 2,
		MaxFinishingItems:   80,
		MaxRunWithCuts:      2000,
		RunLengths: RunLengthParams{
			Columns:             3,
			SampleEffort:        50_000,
			BoundEffort:         500_000,
			BaseSamples:         3,
			ItemsPerExtraSample: 16,
			MeanExtraLanes:      1.5,
			DrawsPerSample:      10,
		},
		Pool: PoolParams{
			BaseEffort:         20_000,
			EffortPerSetting:   400,
			ShortlistCost:      0.1,
			MinShortlistSaving: 2,
		},
		Knapsack: knapsack.DefaultParams(),
	}
}
