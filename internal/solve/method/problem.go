// Package method is what the solving methods share: a batch restated as items
// and sources in whole numbers, the form of their answers, and the Tracker that
// checks and keeps the best of them.
//
// Locked patterns and the firm quantities are settled beforehand, so that
//
//	profit = Firm − cost
//	cost   = Σ rolls' Source.CostOf + Σ ChangeCost·changes − Σ surplus units' Tier.Value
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

// AllRolls is the total that counts every raw roll.
const AllRolls = 0

// Problem is a batch as the methods see it.
type Problem struct {
	Batch *trim.Batch
	// Items begins with one item of each width, the widest first. Those lead
	// their widths, and settings are written in them.
	Items    []Item
	Sources  []Source
	Machines []Machine
	// Totals are the most raw rolls: in all, on each machine if there are several,
	// from each stock, and from single sources. Stocks says which are the stocks'.
	Totals     []int
	Stocks     []int32
	MaxChanges int // beyond those among the locked patterns

	// Infeasible says that some order or stock is out of range whatever is cut.
	Infeasible bool
	// Firm is the part of the profit that no plan can change.
	Firm trim.Decimal
	// Step divides every plan's cost. It is 0 when all plans cost nothing.
	// RollStep is what it would be if changes were free.
	Step, RollStep trim.Decimal

	slitters []trim.Machine
	grid     trim.Width // the unit of sizes
}

// Machine is the rules of one slitter that span several raw rolls.
type Machine struct {
	ChangeCost  float64
	MinRun      int // a multiple of RunMultiple
	RunMultiple int
	MaxSettings int
	Totals      []int32 // that count its rolls

	// FirstFree says that its first setting costs nothing. If not, only Mounted
	// is free, which is nil when the setting on the knives cannot be cut again.
	FirstFree bool
	Mounted   Lanes
}

// New restates a valid batch.
func New(b *trim.Batch) *Problem {
	p := &Problem{Batch: b, MaxChanges: Unlimited, slitters: b.Slitters()}
	r := newRestater(p)
	r.addTotals()
	r.addItems()
	r.addSources()
	r.addMachines()
	p.RollStep = commonStep(r.amounts)
	for _, m := range p.slitters {
		r.amounts = append(r.amounts, *m.ChangeCost)
	}
	p.Step = commonStep(r.amounts)
	return p
}

// CountsSettings reports whether a cost or a rule depends on which rolls share a setting.
func (p *Problem) CountsSettings() bool {
	return p.LimitsSettings() || slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.ChangeCost > 0 || m.MinRun > 1 })
}

// LimitsSettings reports whether a rule limits their number.
func (p *Problem) LimitsSettings() bool {
	return p.MaxChanges != Unlimited || slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.MaxSettings != Unlimited })
}

// restater holds what New needs on its way.
type restater struct {
	*Problem
	rolls   *rawRolls
	locked  *trim.Plan     // the locked patterns by themselves
	amounts []trim.Decimal // every cost is a sum of multiples of these
}

func newRestater(p *Problem) *restater {
	r := &restater{Problem: p, rolls: newRawRolls(p.Batch)}
	var err error
	r.locked, err = trim.Price(p.Batch, p.lockedOn(nil))
	if err != nil {
		panic("method: the locked patterns of a valid batch cannot be priced: " + err.Error())
	}
	p.Firm = r.locked.Profit
	return r
}

// lockedOn returns the locked patterns of one machine, or with nil of all.
func (p *Problem) lockedOn(machine *trim.Machine) []trim.Pattern {
	var patterns []trim.Pattern
	for _, m := range p.slitters {
		for _, pattern := range p.Batch.Locked {
			if pattern.Machine == m.ID && (machine == nil || machine.ID == m.ID) {
				pattern.Locked = true
				patterns = append(patterns, pattern)
			}
		}
	}
	return patterns
}

// addTotals sets the limits on raw rolls, less those that are locked.
func (r *restater) addTotals() {
	add := func(most *int, counts func(trim.Pattern) bool) int32 {
		left := Unlimited
		if most != nil {
			left = min(*most, Unlimited-1)
			for _, pattern := range r.Batch.Locked {
				if counts(pattern) {
					left -= pattern.Rolls
				}
			}
		}
		r.Infeasible = r.Infeasible || left < 0
		r.Totals = append(r.Totals, max(0, left))
		return int32(len(r.Totals) - 1)
	}
	var shared []int32
	if len(r.slitters) > 1 {
		shared = []int32{add(nil, nil)}
	}
	for _, m := range r.slitters {
		own := add(m.MaxRolls, func(pattern trim.Pattern) bool { return pattern.Machine == m.ID })
		r.Machines = append(r.Machines, Machine{Totals: append(slices.Clone(shared), own)})
	}
	for _, s := range r.Batch.Stock {
		r.Stocks = append(r.Stocks, add(s.Available, func(pattern trim.Pattern) bool { return pattern.Stock == s.ID }))
	}
}

func (r *restater) addMachines() {
	for k, m := range r.slitters {
		machine := &r.Machines[k]
		machine.ChangeCost = m.ChangeCost.Float64()
		machine.MaxSettings = limit(m.MaxSettings)
		machine.RunMultiple = max(1, m.RunMultiple)
		machine.MinRun = CeilDiv(max(1, m.MinRun), machine.RunMultiple) * machine.RunMultiple

		mounted := map[trim.Width]int32{}
		for _, width := range m.CurrentSetting {
			mounted[width]++
		}
		for _, pattern := range r.locked.Patterns {
			if pattern.Machine == m.ID {
				clear(mounted)
				for _, piece := range pattern.Pieces {
					mounted[piece.Width] += int32(piece.Count)
				}
			}
		}
		machine.FirstFree = len(mounted) == 0
		for i, item := range r.Items {
			if count := mounted[item.Width]; count > 0 && int(item.Lead) == i {
				machine.Mounted = append(machine.Mounted, Lane{item.Lead, count})
			}
		}
		if len(machine.Mounted) < len(mounted) {
			machine.Mounted = nil
		}
	}
}
