package method

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Item is a demand: an order, or several that can stand in for each other lane by
// lane. It counts in its own unit, the largest that divides what its lanes yield.
// For an order of plain rolls, a unit is one roll.
type Item struct {
	Width  trim.Width
	Size   int64  // width plus kerf, on the problem's grid
	Lead   int32  // the first item of this width
	Min    int    // units that must be made, beyond those that the locked patterns make
	Max    int    // units that may be made
	Tiers  []Tier // the Max − Min surplus units, most valuable first
	Orders []Share

	Uses    []Uses // of one lane, by machine
	Classes Classes
	// Yields are the units that one lane gives, by Source.Mount. A yield of 0 bars the lane.
	Yields []int
	// Costs are what one lane adds to a roll's cost, by Source.Mount. It is nil
	// where the cost goes with the units, as the tiers then account for it.
	Costs []float64
}

// Share is the units of an item that one order must get.
type Share struct {
	Order int // into Batch.Orders
	Min   int
}

// Tier is surplus units of one value: a segment of an item's piecewise linear revenue.
type Tier struct {
	Order int // into Batch.Orders
	Count int
	Value float64 // of one unit
}

// Worth returns what a surplus earns, if it fills the tiers in their order.
func Worth(tiers []Tier, surplus int) float64 {
	worth := 0.0
	for k := 0; surplus > 0 && k < len(tiers); k++ {
		worth += float64(min(surplus, tiers[k].Count)) * tiers[k].Value
		surplus -= tiers[k].Count
	}
	return worth
}

// Yield returns the units that a lane gives on a source, or 0 if it may not lie there.
func (it *Item) Yield(s *Source) int {
	if !it.Classes.Admits(&s.Classes) {
		return 0
	}
	return it.Yields[s.Mount]
}

// Cost returns what a lane adds to the cost of a roll of a source.
func (it *Item) Cost(s *Source) float64 {
	cost := s.SizeCost * float64(it.Size)
	if it.Costs != nil {
		cost += it.Costs[s.Mount]
	}
	return cost
}

// hasUnitYields reports whether every lane yields one unit.
func (it *Item) hasUnitYields() bool { return slices.Max(it.Yields) == 1 }
