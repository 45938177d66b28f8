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
	Barred  MachineSet // the machines that cannot cut it
	// Yields are the units that one lane gives, by stock. A yield of 0 bars the lane.
	Yields []int
	// Costs are what one lane adds to a roll's cost, by stock. It is nil
	// where the cost goes with the units, as the tiers then account for it.
	Costs []float64
}

// MachineSet has one bit for each machine.
type MachineSet uint64

// This fails to compile if a batch may have more machines than a set has bits.
const _ MachineSet = 1 << (trim.MaxMachines - 1)

// Has reports whether a machine is in the set.
func (set MachineSet) Has(machine int32) bool { return set&(1<<uint(machine)) != 0 }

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
	if it.Barred.Has(s.Machine) || !it.Classes.Admits(&s.Classes) {
		return 0
	}
	return it.Yields[s.Stock]
}

// Cost returns what a lane adds to the cost of a roll of a source.
func (it *Item) Cost(s *Source) float64 {
	cost := s.SizeCost * float64(it.Size)
	if it.Costs != nil {
		cost += it.Costs[s.Stock]
	}
	return cost
}

// hasUnitYields reports whether every lane yields one unit.
func (it *Item) hasUnitYields() bool { return slices.Max(it.Yields) == 1 }
