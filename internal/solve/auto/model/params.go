package model

// Params are the tuning of a model. None of them bears on which solutions are
// allowed, or on whether a bound is valid.
type Params struct {
	// FewSources is the most sources of a cluster that is not uniform for each to be
	// a family by itself. Each is then priced by its own knapsack, which lets the tree
	// branch on an item's lanes on one source. With more, that pricing is too slow.
	FewSources int
	// MaxSourcesApart is the most sources of such a cluster for which those that take different
	// numbers of a small item's lanes are priced apart. Beyond it, one round of pricing would take too long.
	MaxSourcesApart int
	// FewLanes is the number below which one lane more or less decides how well an order is met.
	FewLanes int
	// SmallShare is the share of the items that must have room for fewer, for them to shape the problem.
	SmallShare float64

	// Where a rule limits the settings, one is valuable even if a change is free.
	// SettingWorthInRolls is the least that it is then taken to be worth, as a share of a roll.
	SettingWorthInRolls float64
	// SettingWorthInMaterial is another such floor, as a share of the material that
	// an average setting must cut. It is the higher one where runs are long.
	SettingWorthInMaterial float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		FewSources:             8,
		MaxSourcesApart:        100,
		FewLanes:               4,
		SmallShare:             0.2,
		SettingWorthInRolls:    0.25,
		SettingWorthInMaterial: 0.005,
	}
}
