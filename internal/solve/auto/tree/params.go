package tree

// Params are the tuning of this package.
type Params struct {
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{}
}
