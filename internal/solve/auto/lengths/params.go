package lengths

import "github.com/deckle/deckle/internal/solve/auto/effort"

// Params tune the search over run lengths. None of them bears on whether a proof holds.
type Params struct {
	// MaxNeed is the largest quantity, and the longest min_run, for which a load takes only microseconds.
	MaxNeed int

	// MaxFirstSettings is the most settings of a first plan. With more, the other heuristics are seldom short of them.
	MaxFirstSettings int
	// StridePower skews the draw of a level toward the most rolls under the cutoff, as most tries come near the optimum.
	StridePower float64
	// MovesPerRun is the moves that the local search tries for each run beyond the first.
	MovesPerRun int

	// MaxVectors is the most that a proof takes on, which is a few seconds of work.
	MaxVectors float64
	// FirstProofWork limits HiGHS on one vector. It settles nearly all in far less.
	FirstProofWork int64
	// ProofWorkGrowth multiplies that for each new try, so that the failed ones are a small part of the work.
	ProofWorkGrowth int64

	Load LoadParams
}

// LoadParams tune the subgradient method that works out a load.
type LoadParams struct {
	// FirstPower of a run's length is its first weight. At 1 the load is that of the material, and at 0 that of
	// one lane for each item. The truth lies between, as long runs fit quantities less closely.
	FirstPower float64
	// Iterations is enough to come within about a hundredth of the best bound.
	Iterations int
	// FirstStep is the largest change in the logarithm of a weight. StepDecay multiplies it at each iteration.
	FirstStep float64
	StepDecay float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MaxNeed:          2000,
		MaxFirstSettings: 30,
		StridePower:      4,
		MovesPerRun:      30,
		MaxVectors:       500_000,
		FirstProofWork:   50 * effort.Millisecond,
		ProofWorkGrowth:  4,
		Load:             LoadParams{FirstPower: 0.8, Iterations: 12, FirstStep: 0.4, StepDecay: 0.8},
	}
}
