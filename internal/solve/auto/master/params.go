package master

import "github.com/deckle/deckle/internal/solve/auto/pricing"

// Params tune column generation. They affect its speed and the strength of its bounds. None may be
// negative, and no divisor 0. Any such values give valid bounds, if Smoothing is at most 1.
// Efforts are in the work units of package effort.
type Params struct {
	// MaxDenseRows is the most items and limited stocks for which the dense simplex is used. It starts
	// from the parent's basis, where HiGHS starts from nothing, but each pivot costs the square of the rows.
	MaxDenseRows int
	// Smoothing is the weight of the best prices so far beside the duals, in the prices at which
	// columns are sought first. It damps the duals' swings and saves most rounds (Wentges 1997).
	// Above 1 it could give a price the wrong sign.
	Smoothing float64
	// TypicalRunShare is the share of all rolls that a run is taken to have. It only scales the LP.
	TypicalRunShare float64

	Artificials ArtificialParams
	Columns     ColumnParams
	Effort      EffortParams
	EarlyStop   EarlyStopParams
	Finishing   FinishingParams
	Enumeration EnumerationParams
	Pricing     *pricing.Params
}

// ArtificialParams set the cost of the artificial variables (the big-M method).
type ArtificialParams struct {
	// Cost is the first cost of an artificial lane, roll or setting, as a multiple of the model's
	// cost scale. It is modest because it also bounds the duals, which steadies them.
	Cost float64
	// Growth multiplies that cost whenever artificial variables stay in the optimum, until
	// they leave or the bound shows that they cannot.
	Growth float64
	// MaxPenalty is the factor on Cost at which the node is given up as stuck. Beyond it the
	// real costs would vanish in the LP's tolerances.
	MaxPenalty float64
}

// ColumnParams govern how many columns the restricted master has.
type ColumnParams struct {
	// BasePerRound is the number of columns that a round of pricing asks for on a small LP.
	BasePerRound int
	// RowsPerExtra asks for one more for this many rows, as a larger basis needs more columns to turn over.
	RowsPerExtra int
	// MaxBase is the number of columns that any master may have before it is purged.
	MaxBase int
	// MaxPerRow adds to that for each row. Every column slows every pivot. It must
	// lie well above KeptPerRow, or each round purges the columns of the one before, and that can cycle.
	MaxPerRow int
	// KeptPerRow is the number of cheapest columns for each row that survive a purge, and that a
	// node hands on to its children, beside the basic ones.
	KeptPerRow int
	// KeptPerRowByDuals is that number for Solver.Duals, whose next subproblem may be quite unlike the last.
	KeptPerRowByDuals int
	// SeedCost is the reduced cost at the parent's prices, in change costs, below which
	// a column of the pool may start in the master. The child's optimum is mostly among those.
	SeedCost float64
}

// EffortParams limit the work of one knapsack. One that is cut short weakens the bound.
type EffortParams struct {
	// Inexact is for a relaxation that only guides a dive.
	Inexact int64
	// InexactPacking is for such a relaxation of plain bin packing, where the last roll may hang on a perfect fit.
	InexactPacking int64
	// Exact is for a relaxation whose bound matters.
	Exact int64
}

// EarlyStopParams say when an inexact relaxation is good enough.
type EarlyStopParams struct {
	// MaxRounds is the number of pricing rounds after which a relaxation by runs ends, if it has a
	// solution under the cutoff. Its bound is weak anyway, and the next step of the dive prices again.
	MaxRounds int
	// LargeRows is the number of rows from which the caller's tolerance grows with their cube.
	// A large LP converges slowly, and is solved again soon.
	LargeRows float64
	// MaxCutoffShare limits the tolerance to this share of the distance from the objective to the
	// cutoff, so that a node near the cutoff is solved well enough to be pruned.
	MaxCutoffShare float64
}

// FinishingParams govern pricing under the finishing rows without a pool, which is slow.
type FinishingParams struct {
	// Samples is the number of samples of run lengths that must fail before all lengths are priced.
	Samples int
	// ItemsPerColumn ends the sampling of a round once it has more than one column for this many items.
	ItemsPerColumn int
	// Margin is the gain, as a share of a setting's worth, that a column needs. It cuts off
	// the long tail of rounds that gain next to nothing.
	Margin float64
	// SampleMarginFactor multiplies the margin in a sample, which is worth its time only for good columns.
	SampleMarginFactor float64
	// MaxBoundLoss lowers the margin where needed. The bound loses the margin once for each setting
	// that a solution can have, and may lose this share of a setting's worth in all.
	MaxBoundLoss float64
}

// EnumerationParams keep Relax from trying in vain for a pool. Failures are counted by the number of items left.
type EnumerationParams struct {
	// ItemLimit is the number of items from which it is not tried, as there are always too many settings.
	ItemLimit int
	// MaxFailures is the count of failures at which it is seldom tried.
	MaxFailures int
	// RetryOneIn is how seldom: the gap narrows as plans improve, so it may succeed again.
	RetryOneIn int
	// SuccessCredit is the number of failures that one success takes back, as a pool saves
	// more than a failure costs.
	SuccessCredit int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MaxDenseRows:    600,
		Smoothing:       0.7,
		TypicalRunShare: 0.25,
		Artificials: ArtificialParams{
			Cost:       8,
			Growth:     40,
			MaxPenalty: 1e9,
		},
		Columns: ColumnParams{
			BasePerRound:      5,
			RowsPerExtra:      4,
			MaxBase:           200,
			MaxPerRow:         6,
			KeptPerRow:        2,
			KeptPerRowByDuals: 4,
			SeedCost:          0.2,
		},
		Effort: EffortParams{
			Inexact:        100_000,
			InexactPacking: 1_000_000,
			Exact:          200_000_000,
		},
		EarlyStop: EarlyStopParams{
			MaxRounds:      6,
			LargeRows:      100,
			MaxCutoffShare: 0.25,
		},
		Finishing: FinishingParams{
			Samples:            4,
			ItemsPerColumn:     4,
			Margin:             0.002,
			SampleMarginFactor: 10,
			MaxBoundLoss:       0.01,
		},
		Enumeration: EnumerationParams{
			ItemLimit:     40,
			MaxFailures:   12,
			RetryOneIn:    16,
			SuccessCredit: 4,
		},
		Pricing: pricing.DefaultParams(),
	}
}
