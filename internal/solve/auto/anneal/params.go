package anneal

// Params tune simulated annealing.
type Params struct {
	// StageMoves is the number of moves between two updates of the temperature and the penalty weights.
	StageMoves int
	// MaxKicks is the most patterns that are forced onto another deckle before the first move. The number is drawn
	// from 0 up, so that some runs start from the solution as it is.
	MaxKicks int

	Temperature TemperatureParams
	Penalty     PenaltyParams
	Moves       MoveParams
}

// TemperatureParams describe the geometric cooling schedule.
type TemperatureParams struct {
	// Initial is the first temperature, as a share of the mean cost of a roll in the starting solution.
	Initial float64
	// OptionalInitial replaces it as far as the solution's lanes could be left uncut. A firm quantity can only be traded
	// for another by crossing a penalty, which takes heat. An optional one needs none, and heat only undoes good fits.
	OptionalInitial float64
	// FinalRatio is the last temperature over the first.
	FinalRatio float64
	// Spread scales each run's schedule by a random factor between e^−Spread and e^Spread, as the best temperature
	// differs from batch to batch.
	Spread float64
	// MinPatternCharge is the least that a pattern is charged beyond its change, as a multiple of the temperature.
	// Without a charge, chance alone would give each roll a pattern of its own.
	MinPatternCharge float64
	// MaxPatternCharge is the most. Each run draws its multiple from between the two.
	MaxPatternCharge float64
}

// PenaltyParams say how the weights on violations adapt. A weight multiplies the cost of the material that is out of range.
type PenaltyParams struct {
	// Initial is the weight with which each item and each pattern starts.
	Initial float64
	// Min is the least weight. It must be above 1, or leaving an order short would be cheaper than cutting it.
	Min float64
	// Max is the greatest weight, so that a violation that cannot be mended does not freeze everything else.
	Max float64
	// Increase multiplies a weight after each stage that ends with its constraint violated.
	Increase float64
	// Decrease multiplies it after any other stage, so that the search goes on crossing infeasible ground.
	Decrease float64
	// FinalShare is the share of the stages that make up the final phase, whose aim is to end feasible.
	FinalShare float64
	// FinalIncrease replaces Increase in the final phase.
	FinalIncrease float64
	// FinalMin is the value to which Min rises, geometrically, over the final phase.
	FinalMin float64
}

// MoveParams say how often each kind of move is tried. The tables in lanes.go and rolls.go divide the kinds further.
type MoveParams struct {
	// RollPercent is the percentage of moves that change rolls. Such a move changes what every lane makes, so it is
	// dearer to evaluate and more seldom accepted than one that changes lanes.
	RollPercent int
	// ExchangePercent is the percentage of the other moves that exchange lanes between two patterns.
	ExchangePercent int
	// LargeStepOneIn says how seldom a move of rolls takes a random number of them, and not the fewest allowed.
	// Long runs would otherwise change too slowly.
	LargeStepOneIn int
	// EarlyRejection, as a multiple of the temperature, is how far a move's penalty on size alone may exceed what is
	// acceptable before the rest is not even evaluated. The rest seldom makes up for so much.
	EarlyRejection float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		StageMoves: 1000,
		MaxKicks:   2,
		Temperature: TemperatureParams{
			Initial:          0.035,
			OptionalInitial:  0.007,
			FinalRatio:       0.2,
			Spread:           0.6,
			MinPatternCharge: 2,
			MaxPatternCharge: 7,
		},
		Penalty: PenaltyParams{
			Initial:       2,
			Min:           1.3,
			Max:           1000,
			Increase:      1.005,
			Decrease:      0.998,
			FinalShare:    0.3,
			FinalIncrease: 1.03,
			FinalMin:      100,
		},
		Moves: MoveParams{
			RollPercent:     15,
			ExchangePercent: 35,
			LargeStepOneIn:  4,
			EarlyRejection:  15,
		},
	}
}
