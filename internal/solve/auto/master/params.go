package master

import "github.com/deckle/deckle/internal/solve/auto/pricing"

// Params are the tuning of this package.
type Params struct {
	Pricing *pricing.Params
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{Pricing: pricing.DefaultParams()}
}
