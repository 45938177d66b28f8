package dive

// Params tune the dives.
type Params struct {
	// MaxFailedMoves is the number of moves whose relaxation may fail before their node is given up. After a few
	// failures the fault most likely lies higher up.
	MaxFailedMoves int
	// LargeBatchShare replaces Strategy.BatchShare while a node has so many items that one relaxation for each column
	// would take too long.
	LargeBatchShare float64
	// BatchShrink divides the number of columns in a move that fixes several, to give the move that is tried next.
	// It must be at least 2.
	BatchShrink int

	ByRolls RollParams
	ByRuns  RunParams
}

// RollParams tune ByRolls.
type RollParams struct {
	// ManyItems is the number of items above which one relaxation takes seconds, and LargeBatchShare applies.
	ManyItems int
	// Tolerance, as a share of a roll's worth, is how near to its optimum a relaxation is solved. It only guides the dive.
	Tolerance float64
	// Discrepancies is Strategy.Discrepancies. Each one multiplies the work by about the depth of the dive.
	Discrepancies int
	// Noise is the range of the uniform random number that is added to a column's value, so that dives differ.
	Noise float64
	// BatchShare is Strategy.BatchShare. Fixing several columns at once saves relaxations at the top of a dive,
	// where there is still room to make up for a poor choice.
	BatchShare float64
}

// RunParams tune ByRuns.
type RunParams struct {
	// ManyItems is the number of items above which LargeBatchShare applies. It is lower than by rolls, as
	// these relaxations are slower.
	ManyItems int
	// Tolerance, as a share of a setting's worth, is how near to its optimum a relaxation is solved.
	Tolerance float64
	// MinSettingWorth, as a share of a roll's worth, is the least that a setting is worth for that purpose.
	// Otherwise nearly free changes would call for exact relaxations.
	MinSettingWorth float64
	// RangedDemand is the breadth of a dive where some quantity has a range.
	RangedDemand Breadth
	// ExactDemand is the breadth where all quantities are exact, which leaves less to gain from a wide search.
	ExactDemand Breadth
	// Noise is the standard deviation of the logarithm of a random factor on a column's score, so that dives differ.
	Noise float64
	// CloseChance is the probability of Strategy.CloseSettings. Neither choice is best on all batches, and a mix does as
	// well as the better one.
	CloseChance float64
	// LengthExponent is the power of a run's length by which its score grows. Long runs go first, as short ones can
	// make up what they leave.
	LengthExponent float64
	// FinishingBonus multiplies a run's score for each item that it finishes, which then needs no further setting.
	FinishingBonus float64
	// ExcessRollLoss is about the share of a roll's worth that is lost when a run has one roll more than the
	// relaxation cuts of it. It is weighed against the further setting that the shorter run may need.
	ExcessRollLoss float64
	// SecondChoice multiplies the score of the less promising of a run's two lengths.
	SecondChoice float64
}

// Breadth says how widely a dive by runs searches.
type Breadth struct {
	// PoolLimit is the most settings that a node may enumerate, after which pricing is a pass over them.
	PoolLimit int
	// Discrepancies is Strategy.Discrepancies.
	Discrepancies int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MaxFailedMoves:  4,
		LargeBatchShare: 0.4,
		BatchShrink:     3,
		ByRolls: RollParams{
			ManyItems:     250,
			Tolerance:     0.005,
			Discrepancies: 1,
			Noise:         0.2,
			BatchShare:    0.15,
		},
		ByRuns: RunParams{
			ManyItems:       80,
			Tolerance:       0.05,
			MinSettingWorth: 0.05,
			RangedDemand:    Breadth{PoolLimit: 1000, Discrepancies: 2},
			ExactDemand:     Breadth{PoolLimit: 300, Discrepancies: 1},
			Noise:           0.3,
			CloseChance:     0.7,
			LengthExponent:  0.3,
			FinishingBonus:  1.5,
			ExcessRollLoss:  0.0005,
			SecondChoice:    0.5,
		},
	}
}
