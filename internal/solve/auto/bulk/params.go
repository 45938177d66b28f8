package bulk

import (
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/trim"
)

// Params tune the passes. A drawback or a loss is a share of the price of some rolls.
type Params struct {
	// Sources is how many of the most promising stocks a run chooses from. Among so many coils, one fits any need well.
	Sources int
	// RentPriority ranks a source higher by this share of its rent, up to MaxRentPriority. A rent is lost if its rolls are left over.
	RentPriority    float64
	MaxRentPriority float64
	// RankNoise shuffles the sources that still tie, so that all machines get work, and their free settings are used.
	RankNoise float64
	// PartnerDrawback is how much worse than a run's first source another may be. It is under what a change would cost.
	PartnerDrawback float64

	// Tries are the runs that are drawn up and filled for a lead. The dearer ones come only after poor results.
	Tries []Try
	// FirstHaste multiplies their losses in the first pass, as any plan is better than none.
	FirstHaste float64

	// Knapsack tunes the solver that fills each run.
	Knapsack *knapsack.Params
	// KnapsackWork is the work that one knapsack may take. A nearly full setting is good enough, and comes early.
	KnapsackWork int64
	// SampleSize is the most items in one knapsack, which is choice enough to fill a deckle.
	SampleSize int
	// MaxLanes is the most of one item on a roll, as each count is valued by itself.
	MaxLanes int
	// Fillers is how many of those are kept for items that are finished, but have room.
	Fillers int
	// AppealTolerance is the difference in appeal below which a sample draws at random, so that samples vary.
	AppealTolerance float64
	// LeadBonus, in the price of a run, outweighs anything that the lead keeps out of it.
	LeadBonus float64

	// LeastSettingWorth, in rolls, favours long runs where changes are free. They make a pass quicker.
	LeastSettingWorth float64
	// LimitedSettingWorth replaces it on a machine whose settings are limited.
	LimitedSettingWorth float64
	// FinishingWorth is what finishing an item saves, in its share of the width of a setting.
	FinishingWorth float64
	// UnevenLoss is the share of the spread of an item's yields by which its last lane is expected to miss.
	UnevenLoss float64
	// RareYields is the share of that spread, at either end, that too few stocks give to count on.
	RareYields float64
	// Samples is the number of amounts at which a lumpy item's loss is worked out.
	Samples int
	// StrandedRolls is the loss for leaving an item with a need that no usual roll can meet.
	StrandedRolls float64
	// LeastPrice is the share of a usual price that a lane is worth, however cheap its rolls are.
	LeastPrice float64

	// WideUrgency is the urgency that an item as wide as a roll starts with. It only breaks ties.
	WideUrgency float64
	// Correction is the share of an item's loss beyond the mean by which a pass raises its urgency.
	Correction float64
}

// Try is one way to make a run.
type Try struct {
	// Above is the loss that the best run so far must have. It rises from one try to the next.
	Above float64
	// Lanes is the number that finish the lead on the run. With 0 the run is the shortest allowed.
	Lanes int
	// Deckles is the number of other stocks that its knapsack may choose in place of its own.
	Deckles int
	// Others starts it from none of the sources that have been tried.
	Others bool
	// Remnant starts it from a source that keeps one, which takes lanes that are too few for min_used.
	Remnant bool
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		Sources:         48,
		RentPriority:    0.1,
		MaxRentPriority: 0.02,
		RankNoise:       0.0002,
		PartnerDrawback: 0.02,
		Tries: []Try{
			{Lanes: 1},
			{Lanes: 2, Above: 0.0005},
			{Lanes: 3, Above: 0.001},
			{Lanes: 0, Above: 0.002},
			{Lanes: 1, Above: 0.004, Deckles: 24},
			{Lanes: 2, Above: 0.008, Deckles: 24},
			{Lanes: 1, Above: 0.015, Deckles: 24, Others: true},
			{Lanes: 2, Above: 0.02, Deckles: 24, Others: true},
			{Lanes: 0, Above: 0.03, Deckles: 24, Others: true},
			{Lanes: 1, Above: 0.05, Remnant: true},
			{Lanes: 0, Above: 0.05, Remnant: true},
			{Lanes: 1, Above: 0.1, Deckles: trim.MaxStockItems},
			{Lanes: 0, Above: 0.2, Deckles: trim.MaxStockItems},
		},
		FirstHaste:          5,
		Knapsack:            knapsack.DefaultParams(),
		KnapsackWork:        30_000,
		SampleSize:          48,
		MaxLanes:            500,
		Fillers:             6,
		AppealTolerance:     0.0005,
		LeadBonus:           2,
		LeastSettingWorth:   0.002,
		LimitedSettingWorth: 1,
		FinishingWorth:      0.7,
		UnevenLoss:          0.02,
		RareYields:          0.15,
		Samples:             64,
		StrandedRolls:       1,
		LeastPrice:          0.01,
		WideUrgency:         0.004,
		Correction:          0.03,
	}
}
