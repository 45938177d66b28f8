package greedy

import "github.com/deckle/deckle/internal/solve/auto/knapsack"

// Params tune the greedy heuristic.
type Params struct {
	// Knapsack tunes the solver that chooses each setting.
	Knapsack *knapsack.Params
	// KnapsackWork is the work that one knapsack may take. A nearly full setting is good enough, and comes early.
	KnapsackWork int64
	// SampleSize is the most items in one knapsack. That is choice enough to fill a deckle, and keeps a batch of
	// thousands of widths quick.
	SampleSize int
	// MaxFamilies is the most families of sources that are tried for one run, as each needs knapsacks of its own.
	MaxFamilies int

	// MinSettingWorth is the least that a setting is worth where settings count, as a share of a roll. It favours
	// long runs even when changes are cheap or only limited.
	MinSettingWorth float64
	// WideBonus raises a lane's value by this share, times the lane's share of the deckle. It only breaks ties, in
	// favour of wide lanes, which are harder to place later.
	WideBonus float64
	// BalanceBonus, as a share of a roll, is what a balanced pass adds to the value of each lane, or takes from it, to
	// steer toward more and narrower lanes or fewer and wider ones.
	BalanceBonus float64

	// FinishingAbove is the number of items above which, where settings count, runs are chosen to finish several items
	// at once. With fewer, too few items need the same run length.
	FinishingAbove int
	// FinishingWorth is about the share of a setting that is saved by finishing an item.
	FinishingWorth float64
	// FinishingShare is the share of a sample that is reserved for items that the run would finish. The others fill the gaps.
	FinishingShare float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		Knapsack:        knapsack.DefaultParams(),
		KnapsackWork:    30_000,
		SampleSize:      64,
		MaxFamilies:     8,
		MinSettingWorth: 0.05,
		WideBonus:       0.001,
		BalanceBonus:    0.01,
		FinishingAbove:  100,
		FinishingWorth:  0.5,
		FinishingShare:  0.7,
	}
}
