package tree

import "github.com/deckle/deckle/internal/solve/auto/effort"

// Params tune branch and price. They affect the size of the tree. None may be negative, and no
// divisor 0. With any such values it loses no solution.
// "In settings" means as a multiple of the model's SettingWorth.
type Params struct {
	// MaxMemory is the estimated size of the open nodes, in bytes, beyond which the tree
	// goes depth first, so that it grows no further.
	MaxMemory int
	// Overtime is the work by which one relaxation may overrun its goal's limit. It doubles
	// with each that is interrupted even so, which lets a slow node finish in the end.
	Overtime int64
	// RetryShare is the share of a parked node's gap by which the cutoff must fall before
	// parked nodes are tried again. Their pools shrink only with the gap.
	RetryShare float64

	// MaxStocks is the most stocks whose totals are branched on first when settings count. With
	// more, one stock can stand in for another, and such a branch gains little.
	MaxStocks int
	// MaxYield is the most units in a lane for which an item's quantity and outputs are branched
	// on. With finer units, rounding to a whole one hardly moves the bound.
	MaxYield int
	// NarrowGap is the gap, as a share of a roll's worth, below which whole quantities
	// decide the proof. They are then branched on without a trial.
	NarrowGap float64
	// RunValuePower weighs a run's value in choosing one to branch on. Its merit is the value to this
	// power, times the square of its rolls: few settings can run long, so long runs are soon used up.
	RunValuePower float64

	Pool       PoolParams
	Strong     StrongParams
	Pairs      PairParams
	Counts     CountParams
	SubsetRows SubsetRowParams
	Rounding   RoundingParams
	Deepening  DeepeningParams
}

// PoolParams limit the pools on which OnRuns branches.
type PoolParams struct {
	// MaxSettings is the most settings that it enumerates. Every node below passes over them.
	MaxSettings int
	// SmallSettings is that limit under SmallPoolsOnly, where the search should end in seconds.
	SmallSettings int
	// SmallRuns also limits the runs of a small pool, as each may take a branch of its own.
	SmallRuns int
	// RunsCounted is the most run lengths of one setting that count toward SmallRuns. Fixing
	// soon narrows a long range.
	RunsCounted int
}

// StrongParams govern strong branching on quantities. A child whose bound closes a share g of the
// gap is reckoned to need exp(−Steepness·g) of its parent's search.
type StrongParams struct {
	// Candidates is the number of quantities that are tried at one node, at up to two relaxations each.
	Candidates int
	// Steepness is the rate in that estimate.
	Steepness float64
	// GoodEnough is the estimate for both children together at which no more candidates are tried.
	GoodEnough float64
	// MaxPause is the most nodes that are skipped after trials that found nothing. The pause
	// doubles with each failure, so trials cost little where they do not pay.
	MaxPause int
	// PauseKeptPercent is how much of the pause remains after a success.
	PauseKeptPercent int
}

// PairParams choose the pair of lanes to branch on. If a pair takes a share w of the deckle, and
// its rolls are f from a whole number, its merit is TieBreak·w + w^WidthPower·f·(1−f).
type PairParams struct {
	// WidthPower favours wide pairs, which leave the fewest ways to fill a roll.
	WidthPower float64
	// TieBreak gives a pair on a whole number of rolls a little merit, for when there is no other.
	TieBreak float64
}

// CountParams govern OnCounts. A count's merit is its distance from a whole number times its size.
type CountParams struct {
	// MinFraction is the distance from a whole number that a count needs. The branch to the
	// nearer side would otherwise change almost nothing.
	MinFraction float64
	// OutputWeight is the size of an output that fills the deckle, relative to a run of the same length.
	OutputWeight float64
	// CutRoundsAhead puts cuts before the branch on the number of settings, while this many more
	// rounds like the last could gain as much. That branch rounds the number up at once, but
	// leaves a relaxation in which settings are free and cuts gain little.
	CutRoundsAhead float64
}

// SubsetRowParams limit the subset-row cuts, each of which slows the pricing.
type SubsetRowParams struct {
	// MinViolation is the rolls by which a cut must be violated to be worth a row.
	MinViolation float64
	// MaxRounds is the most rounds of separation at the root. Each level of the tree allows one more.
	MaxRounds int
	// MaxRows is the most subset rows with which the root gets another round. Each level allows
	// one more, as a branch adds one.
	MaxRows int
	// PerRound is the most cuts that one round adds.
	PerRound int
	// PerItem is the most cuts of one round that share an item. Similar cuts add little to each other.
	PerItem int
}

// RoundingParams limit the mixed-integer rounding cuts.
type RoundingParams struct {
	// MinViolation is the amount by which a cut must be violated to be worth a row.
	MinViolation float64
	// MinGain is what a round at the root must gain, in settings, for another to follow. It grows
	// with the square of the level, as deep in the tree a branch gains more in the same time.
	MinGain float64
	// MaxLanes is the largest need or room, in lanes, that is rounded. Every shorter run must then
	// be priced. A lane counts here for at most Params.MaxYield units.
	MaxLanes int
	// MaxQuotient is the most times that a divisor goes into the need or room. Smaller divisors
	// give cuts that differ little from the row itself.
	MaxQuotient int
	// Divisors is about the most divisors that are tried for one row, evenly spaced.
	Divisors int
}

// DeepeningParams govern iterative deepening. A step is the distance, in settings, from a
// node's bound to the cutoff of its next iteration.
type DeepeningParams struct {
	// FirstStep is a node's first step, short enough that its pool is usually small.
	FirstStep float64
	// MaxPoolSettings is the most settings that one iteration enumerates.
	MaxPoolSettings int
	// Shrink divides a step that has too many.
	Shrink float64
	// MinStep is the step below which the node is parked, as it would gain too little for its work.
	MinStep float64
	// WorkGrowth is the aim for the ratio of an iteration's work to that of the one before. Each
	// repeats the one before, so the work must grow quickly for the repeats to be a small part.
	WorkGrowth float64
	// Adjustment is the factor by which the step grows or shrinks toward that aim.
	Adjustment float64
	// LastStepStretch is how many times longer a step may be if that closes the gap, and so saves an iteration.
	LastStepStretch float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MaxMemory:     60 << 20,
		Overtime:      500 * effort.Millisecond,
		RetryShare:    0.1,
		MaxStocks:     8,
		MaxYield:      16,
		NarrowGap:     0.15,
		RunValuePower: 0.7,
		Pool: PoolParams{
			MaxSettings:   150_000,
			SmallSettings: 3000,
			SmallRuns:     6000,
			RunsCounted:   50,
		},
		Strong: StrongParams{
			Candidates:       4,
			Steepness:        20,
			GoodEnough:       0.2,
			MaxPause:         64,
			PauseKeptPercent: 67,
		},
		Pairs: PairParams{
			WidthPower: 10,
			TieBreak:   1e-9,
		},
		Counts: CountParams{
			MinFraction:    0.01,
			OutputWeight:   3,
			CutRoundsAhead: 3,
		},
		SubsetRows: SubsetRowParams{
			MinViolation: 0.1,
			MaxRounds:    10,
			MaxRows:      80,
			PerRound:     20,
			PerItem:      2,
		},
		Rounding: RoundingParams{
			MinViolation: 0.05,
			MinGain:      0.001,
			MaxLanes:     400,
			MaxQuotient:  20,
			Divisors:     400,
		},
		Deepening: DeepeningParams{
			FirstStep:       0.2,
			MaxPoolSettings: 60_000,
			Shrink:          4,
			MinStep:         0.03,
			WorkGrowth:      3,
			Adjustment:      1.4,
			LastStepStretch: 2,
		},
	}
}
