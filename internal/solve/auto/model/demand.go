package model

import (
	"iter"

	"github.com/deckle/deckle/internal/solve/method"
)

// Demand is what remains of an item, in its units.
type Demand struct {
	Need int // that must still be made
	Room int // that may still be made, the need included
	sold int // surplus whose value is already in the subproblem's Cost
}

// addDemands gives the root its demands. A covering model has no use for surplus that earns nothing.
func (p *Subproblem) addDemands() {
	p.ExactDemand = true
	for i := range p.Items {
		item := &p.Items[i]
		demand := Demand{Need: item.Min, Room: item.Min}
		for _, tier := range item.Item.Tiers {
			if tier.Value > 0 || !p.Covering {
				item.Tiers = append(item.Tiers, tier)
				demand.Room += tier.Count
				p.ExactDemand = false
			}
		}
		p.Demands = append(p.Demands, demand)
	}
}

// Surplus yields the count and the value of each tier of an item that lies between its need and its room.
func (p *Subproblem) Surplus(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		skip := p.Demands[i].sold
		left := p.Demands[i].Room - p.Demands[i].Need
		for _, tier := range p.Items[i].Tiers {
			count := min(tier.Count-skip, left)
			skip = max(0, skip-tier.Count)
			if count > 0 {
				left -= count
				if !yield(count, tier.Value) {
					return
				}
			}
		}
	}
}

// RaiseNeed decides that at least these units of an item are still made. Any surplus in them is taken off the cost.
func (p *Subproblem) RaiseNeed(i int32, units int) {
	demand := &p.Demands[i]
	surplus := units - demand.Need
	if surplus <= 0 {
		return
	}
	left := surplus
	for count, value := range p.Surplus(int(i)) {
		count = min(count, left)
		p.Cost -= float64(count) * value
		left -= count
	}
	demand.Need = units
	demand.sold += surplus
}

// deliver takes units that have been made off an item's demand.
func (p *Subproblem) deliver(i int32, units int) {
	p.RaiseNeed(i, units)
	p.Demands[i].Need -= units
	p.Demands[i].Room -= units
}

// RunLimit returns the most rolls of a source with these lanes that the items have room for, up to most.
func (p *Subproblem) RunLimit(lanes method.Lanes, source int32, most int) int {
	for _, lane := range lanes {
		most = min(most, p.Demands[lane.Item].Room/(int(lane.Count)*p.Yield(lane.Item, source)))
	}
	return most
}

// hasRoomForRoll reports whether the items have room for one roll with these lanes.
func (p *Subproblem) hasRoomForRoll(lanes method.Lanes, source int32) bool {
	return p.RunLimit(lanes, source, 1) > 0
}

// lacksRoom reports whether the items of a width together cannot take a setting's lanes of it once more.
func (p *Subproblem) lacksRoom(lane method.Lane) bool {
	lanes := 0
	for _, i := range p.Items[lane.Item].SameWidth {
		lanes += p.Demands[i].Room / p.Items[i].LeastYield
	}
	return lanes < int(lane.Count)
}

// UnmetSize returns a lower bound on the total size of the lanes that must still be cut.
// It is 0 when the decisions so far are a solution.
func (p *Subproblem) UnmetSize() float64 {
	size := 0.0
	for i, demand := range p.Demands {
		size += float64(demand.Need) * float64(p.Items[i].Size) / float64(p.Items[i].MostYield)
	}
	for _, open := range p.Opens {
		if !open.Unsourced() && open.Rolls.Lo > 0 {
			size = max(size, float64(open.Rolls.Lo)*float64(p.Size(open.Setting)))
		}
	}
	return size
}

// LiveItems counts the items that may still be cut.
func (p *Subproblem) LiveItems() int {
	count := 0
	for _, demand := range p.Demands {
		if demand.Room > 0 {
			count++
		}
	}
	return count
}
