// Package method is what the solving methods share: a batch restated as items
// and sources in whole numbers, the form of their answers, and the Tracker that
// checks and keeps the best of them.
//
// Locked patterns and the firm quantities are settled beforehand, so that
//
//	profit = FirmProfit − cost
//	cost   = Σ over raw rolls (Source.Cost + Σ over its lanes Item.Cost)
//	       + Σ over machines ChangeCost × changes
//	       − Σ over surplus units Tier.Value
//
// The methods minimise the cost, in floating point. The Tracker alone deals in
// exact money.
package method

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Unlimited stands for a count of rolls, lanes or settings that has no limit.
const Unlimited = math.MaxInt32

// Precision is the most money by which a proof can miss, when the amounts have
// more digits than floating point resolves. Otherwise a proof is exact.
const Precision = 1e-4

// AllRolls is the index of the total that counts every raw roll.
const AllRolls = 0

// Problem is a batch as the methods see it: a cutting-stock problem with several
// sources, ranges on the demands, and a cost for each change of setting.
type Problem struct {
	Batch *trim.Batch
	// Items begins with one item of each width, the widest first. Those are the
	// leads of their widths, and a setting is written in them.
	Items    []Item
	Sources  []Source
	Machines []Machine
	// Totals are upper limits on counts of raw rolls: of all, on each machine if
	// there are several, from each stock, and from single sources.
	Totals []int
	// Stocks has the index in Totals of each of the batch's stocks.
	Stocks []int32
	// MaxChanges limits the changes of all machines, beyond those among the locked patterns.
	MaxChanges int

	// Infeasible says that some order or stock is out of range whatever is cut.
	Infeasible bool
	// FirmProfit is the part of the profit that no plan can change.
	FirmProfit trim.Decimal
	// Step divides every plan's cost. It is 0 when all plans cost nothing.
	Step trim.Decimal
	// RollStep is what Step would be if changes were free.
	RollStep trim.Decimal

	slitters []trim.Machine // the batch's machines, with the rules that they inherit
	grid     trim.Width     // the unit of sizes: the greatest common divisor of width + kerf
}

// Machine is the rules of one slitter that span several raw rolls.
type Machine struct {
	ChangeCost  float64
	MinRun      int // a multiple of RunMultiple
	RunMultiple int
	MaxSettings int
	Totals      []int32 // the indices of the totals that count its rolls

	// FirstFree says that nothing is on the knives, so the first setting costs nothing.
	FirstFree bool
	// OnKnives is the setting on the knives, which may be cut on without a change.
	// It is nil if there is none, or if it has a width that is no longer wanted.
	OnKnives Lanes
}

// CountsSettings reports whether a cost or a rule depends on which rolls share a setting.
func (p *Problem) CountsSettings() bool {
	counts := func(m Machine) bool { return m.ChangeCost > 0 || m.MinRun > 1 }
	return p.LimitsSettings() || slices.ContainsFunc(p.Machines, counts)
}

// LimitsSettings reports whether a rule limits the number of settings.
func (p *Problem) LimitsSettings() bool {
	limits := func(m Machine) bool { return m.MaxSettings != Unlimited }
	return p.MaxChanges != Unlimited || slices.ContainsFunc(p.Machines, limits)
}

// settingOf returns the setting of some lanes.
func (p *Problem) settingOf(lanes Lanes) (setting Lanes) {
	for _, lane := range lanes {
		setting = setting.Plus(p.Items[lane.Item].Lead, lane.Count)
	}
	return setting
}

// lockedOn returns the locked patterns of one machine.
func (p *Problem) lockedOn(machine int) []trim.Pattern {
	var patterns []trim.Pattern
	for _, pattern := range p.Batch.Locked {
		if pattern.Machine == p.slitters[machine].ID {
			pattern.Locked = true
			patterns = append(patterns, pattern)
		}
	}
	return patterns
}

// lockedPlan returns the plan that cuts the locked patterns and no others.
func (p *Problem) lockedPlan() *trim.Plan {
	var patterns []trim.Pattern
	for machine := range p.slitters {
		patterns = append(patterns, p.lockedOn(machine)...)
	}
	plan, err := trim.Price(p.Batch, patterns)
	if err != nil {
		panic("method: the locked patterns of a valid batch cannot be priced: " + err.Error())
	}
	return plan
}
