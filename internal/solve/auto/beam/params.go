package beam

// Params tune the beam search. An amount "in settings" is a multiple of what one setting is worth.
type Params struct {
	// MinSettingWorth is the least that a setting is taken to be worth, as a share of the model's cost scale.
	// It keeps the estimate interested in settings that cost nothing.
	MinSettingWorth float64
	// RollStepWeight is the extra weight of the rolls' cost rounded up to a step, where a step is worth a setting or
	// more. With it a state may use up what is left of a roll, but is slow to start another.
	RollStepWeight float64

	Duals       DualParams
	SettingCost SettingCostParams
	Weights     WeightParams
	Candidates  CandidateParams
	Knapsack    KnapsackParams
	Core        CoreParams
}

// DualParams say when the LP relaxation is solved, and which of its dual vectors are kept.
type DualParams struct {
	// PoolSize is the most dual vectors kept from one search to the next. Each one slows the evaluation of every state.
	PoolSize int
	// MinImprovement is by how many settings a new vector must raise the best state's bound to be worth that.
	MinImprovement float64
	// MaxPerLevel is the most relaxations solved to correct the order of one level.
	MaxPerLevel int
	// RebuildAbove is the rise in a level's best estimate, in settings, above which the level is built again.
	// Its runs were then chosen at prices that were far out.
	RebuildAbove float64
	// WorkShare is the share of the searches' work that may go to relaxations.
	WorkShare float64
	// InitialWork, times the square of the number of items, is the work that they may take before earning any.
	// The first search needs them most, as its pool is empty.
	InitialWork int64
	// MaxRows is the most items and stocks for which relaxations are quick enough. A larger model has one dual
	// vector, which prices each item at its material.
	MaxRows int
	// FreeRollCharge, in settings, is the relaxation's cost for a roll that costs nothing but is limited in number.
	// Without it all prices would be 0, and the first runs would use up all the trim that the limit allows.
	FreeRollCharge float64
}

// SettingCostParams are the coefficients of an item's setting cost when all Weights are zero. They were fitted to
// batches of 14 to 38 widths. The costs are for an item of the mean size, in units of one lane's share of a setting:
// the worth of a setting times the mean size over the deckle.
type SettingCostParams struct {
	// Unfinished is the cost of being short of the target at all, as the item then needs a place in some setting.
	Unfinished float64
	// UnfinishedExponent is the power of the item's relative size by which that grows. Wide lanes leave less room for others.
	UnfinishedExponent float64
	// PerDigit is the cost of each binary digit to which the item's quantity must come out right.
	PerDigit float64
	// PerDigitExponent is the power of the item's relative size by which that grows.
	PerDigitExponent float64
	// WindowLoss, in settings, is the loss within which a quantity is as good as the target. A wider window needs fewer digits.
	WindowLoss float64
	// Linear is the linear term for a remainder as large as the reference, which is the mean material left of an item.
	Linear float64
	// LinearSlope is added to Linear for each mean size by which the item is wider than the mean, so that wide lanes
	// are not left to the end.
	LinearSlope float64
	// Quadratic is the quadratic term for the same remainder. A few large remainders combine worse than many small ones.
	Quadratic float64
	// InitialShare is the weight of the first level in the reference, which is a geometric mean with the current level.
	// It is small, so that these two terms keep their force as the remainders shrink.
	InitialShare float64
}

// WeightParams say how Weights vary between searches.
type WeightParams struct {
	// ScaleDeviation is the standard deviation by which Perturbed moves Scale. It is the larger of the two, as the
	// best scale differs between batches by a factor of fifty.
	ScaleDeviation float64
	// Deviation is the standard deviation by which Perturbed moves each other weight.
	Deviation float64
	// SizeDamping multiplies SizeExponent and SizeSlope, so that these move less than the weights that are logarithms.
	SizeDamping float64
	// HeavierStep is what Heavier adds to Scale.
	HeavierStep float64
	// MaxScale is where Heavier stops, so that the roll bound keeps some say in the estimate.
	MaxScale float64
}

// CandidateParams say which candidate runs are tried for a state, and how many children each should give.
type CandidateParams struct {
	// MinChildren is the fewest children asked of a candidate run.
	MinChildren int
	// FruitfulPerState is the number of a state's candidates that are expected to give children. Each is asked for
	// more than MinChildren if these would not fill the beam.
	FruitfulPerState int
	// MaxMaterial limits a run of one source, as a multiple of the material left to cut. It is above 1 because wide
	// lanes leave much trim.
	MaxMaterial float64
	// AllLengthsUpTo is the number of possible run lengths up to which all are tried. Beyond it, only the lengths
	// that finish some item are.
	AllLengthsUpTo int
	// FinishingLanes is the most lanes of an item for which the length that finishes it is tried.
	FinishingLanes int
	// MaxFinishingLengths is the size of the random sample of those lengths that is tried when there are more.
	MaxFinishingLengths int
	// MixedPerChild is the number of random runs over several sources that a state tries for each child asked of a
	// candidate. Their subsets are too many to list.
	MixedPerChild int
	// MixedIncrements is about the most increments in which such a run grows to all the material left, so that a
	// large order book does not add its rolls one by one.
	MixedIncrements int
}

// KnapsackParams tune the Lagrangian relaxation of the knapsack that chooses a candidate's lanes.
type KnapsackParams struct {
	// EndCounts is the number of an item's lane counts that are tried at each end of their range. It only matters
	// for very narrow lanes, where a few fill a gap and the most finish the item.
	EndCounts int
	// MaxIterations limits the search for the multiplier. Any multiplier gives a valid bound.
	MaxIterations int
	// Tolerance, in settings, is how near the bound must be to the best one possible.
	Tolerance float64
	// FirstStep is the multiplier's first move, in settings for the whole deckle. It is small because the search
	// starts from the multiplier of a similar candidate.
	FirstStep float64
	// StepGrowth multiplies the move until the best multiplier is bracketed.
	StepGrowth float64
}

// CoreParams tune the search for settings around the knapsack's Lagrangian solution.
type CoreParams struct {
	// StepsPerChild limits the search, in steps for each child asked of the candidate. To try one change is one step.
	StepsPerChild int
	// MaxChildrenFactor ends a pass once it has this many times the children asked for. A pass meets them in no
	// order of merit, so it needs some to spare.
	MaxChildrenFactor int
	// MaxChanges is the most items whose count of lanes may differ from the Lagrangian solution.
	MaxChanges int
	// FirstLoss, in settings, is the loss against the bound that the first pass allows.
	FirstLoss float64
	// LossGrowth multiplies the loss allowed from one pass to the next.
	LossGrowth float64
	// TypicalLossShare starts the first pass at this share of the loss that recent candidates needed, if that is
	// more than FirstLoss. With few lanes on a roll the bound is weak, and the early passes would find nothing.
	TypicalLossShare float64
	// TypicalLossSmoothing is the weight of the latest candidate in that moving average.
	TypicalLossSmoothing float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		MinSettingWorth: 0.001,
		RollStepWeight:  2,
		Duals: DualParams{
			PoolSize:       64,
			MinImprovement: 0.05,
			MaxPerLevel:    4,
			RebuildAbove:   1,
			WorkShare:      0.3,
			InitialWork:    15_000,
			MaxRows:        150,
			FreeRollCharge: 100,
		},
		SettingCost: SettingCostParams{
			Unfinished:         0.95,
			UnfinishedExponent: 1.1,
			PerDigit:           0.17,
			PerDigitExponent:   0.9,
			WindowLoss:         0.2,
			Linear:             0.28,
			LinearSlope:        0.15,
			Quadratic:          0.25,
			InitialShare:       0.1,
		},
		Weights: WeightParams{
			ScaleDeviation: 0.8,
			Deviation:      0.4,
			SizeDamping:    0.6,
			HeavierStep:    0.25,
			MaxScale:       3,
		},
		Candidates: CandidateParams{
			MinChildren:         2,
			FruitfulPerState:    8,
			MaxMaterial:         2,
			AllLengthsUpTo:      80,
			FinishingLanes:      8,
			MaxFinishingLengths: 320,
			MixedPerChild:       100,
			MixedIncrements:     100,
		},
		Knapsack: KnapsackParams{
			EndCounts:     40,
			MaxIterations: 30,
			Tolerance:     0.01,
			FirstStep:     0.2,
			StepGrowth:    4,
		},
		Core: CoreParams{
			StepsPerChild:        500,
			MaxChildrenFactor:    2,
			MaxChanges:           10,
			FirstLoss:            0.1,
			LossGrowth:           2,
			TypicalLossShare:     0.25,
			TypicalLossSmoothing: 0.1,
		},
	}
}
