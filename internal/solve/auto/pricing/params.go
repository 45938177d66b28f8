package pricing

import "github.com/deckle/deckle/internal/solve/auto/knapsack"

// Params are the tuning of this package.
type Params struct {
	Knapsack *knapsack.Params
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{Knapsack: knapsack.DefaultParams()}
}
