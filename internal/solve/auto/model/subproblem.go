package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Subproblem is what remains of a problem after some decisions. Its lists are the
// rows of its relaxation, with their right-hand sides.
type Subproblem struct {
	*Model // embedded, as a subproblem is a model with other right-hand sides

	Demands  []Demand       // by item
	Rolls    []Range        // by the problem's total: the raw rolls that are still to be cut
	Settings []SettingCount // by machine, and then of all machines if there are several; empty by rolls
	Opens    []Open

	// The rows that branching and cutting planes have added.
	SubsetRows   []SubsetRow
	SourceBounds []SourceBound
	RunCounts    []RunCount
	Cuts         []Cut
	cutsOf       [][]int32 // by item: indices into Cuts

	Cost  float64   // of the decisions so far
	fixed *fixedRun // the last run that was decided

	Implied // embedded, as these are its own limits; Tighten sets them
}

// Range is the whole numbers from Lo to Hi.
type Range struct {
	Lo int
	Hi int // may be method.Unlimited
}

// spend lowers both ends by a count that has been decided.
func (r *Range) spend(n int) {
	r.Lo = max(0, r.Lo-n)
	if r.Hi != unlimited {
		r.Hi -= n
	}
}

// SubsetRow allows at most Most of the rolls that hold Quorum or more of the Members.
// Three members with a quorum of two give a subset-row cut (Jepsen et al. 2008). A
// pair that must both be present gives the branch that keeps two lanes apart.
type SubsetRow struct {
	Members method.Lanes // one is present on a roll that has at least its Count
	Quorum  int
	Most    int
	IsCut   bool // a cutting plane, which may be dropped
}

// Applies reports whether a roll with these lanes counts in the row.
func (r *SubsetRow) Applies(lanes method.Lanes) bool {
	present := 0
	for _, member := range r.Members {
		if lanes.Count(member.Item) >= member.Count {
			present++
		}
	}
	return present >= r.Quorum
}

// Clone returns a copy, to be changed by a decision.
func (p *Subproblem) Clone() *Subproblem {
	c := *p
	c.Demands = slices.Clone(p.Demands)
	c.Rolls = slices.Clone(p.Rolls)
	c.Settings = slices.Clone(p.Settings)
	c.Opens = slices.Clone(p.Opens)
	c.SubsetRows = slices.Clone(p.SubsetRows)
	c.SourceBounds = slices.Clone(p.SourceBounds)
	c.RunCounts = slices.Clone(p.RunCounts)
	c.Cuts = slices.Clone(p.Cuts)
	return &c
}

// Undecided reports whether no roll has been fixed yet.
func (p *Subproblem) Undecided() bool { return p.fixed == nil }

// Available returns the rolls that can still be cut from a source.
func (p *Subproblem) Available(source int32) int {
	return p.rollsLeft(p.Problem.Sources[source].Totals)
}

// Supply is Available, without regard to the limits of the source's machine.
func (p *Subproblem) Supply(source int32) int { return p.rollsLeft(p.Problem.Sources[source].Supply) }

// AvailableIn returns an upper limit on the rolls that can still be cut from all the sources of a class.
func (p *Subproblem) AvailableIn(class *SourceClass) int {
	supply := 0
	for _, source := range class.Sources {
		supply += p.Supply(source)
	}
	machine := &p.Problem.Machines[p.Clusters[class.Cluster].Machine]
	return min(supply, p.rollsLeft(machine.Totals))
}

// rollsLeft returns the rolls that the tightest of some totals still allows.
func (p *Subproblem) rollsLeft(totals []int32) int {
	most := unlimited
	for _, total := range totals {
		most = min(most, p.Rolls[total].Hi)
	}
	return most
}

// WithinLimits reports whether the decisions so far have passed no upper limit.
func (p *Subproblem) WithinLimits() bool {
	switch {
	case !p.settingsWithinLimits():
	case slices.ContainsFunc(p.RunCounts, func(c RunCount) bool { return c.Hi < 0 }):
	case slices.ContainsFunc(p.Rolls, func(r Range) bool { return r.Hi < 0 }):
	case slices.ContainsFunc(p.Demands, func(d Demand) bool { return d.Room < 0 }):
	default:
		return true
	}
	return false
}

// FinalCost returns the cost if nothing more is cut. It leaves out the unsourced rolls.
func (p *Subproblem) FinalCost() float64 {
	cost := p.Cost
	for m, count := range p.Settings {
		if count.MayIdle { // the credit for its first setting has not been used
			cost += p.Problem.Machines[m].ChangeCost
		}
	}
	return cost
}

// CostCeiling returns a cost above that of every solution, so a bound above it proves
// that there is none. It gives each lane a roll and a setting of its own.
func (p *Subproblem) CostCeiling() float64 {
	cost := p.FinalCost() + p.CostScale()
	for i, demand := range p.Demands {
		cost += float64(demand.Room/p.Items[i].LeastYield) * (p.RollWorth + p.ChangeCost)
		for count, value := range p.Surplus(i) {
			cost -= float64(count) * min(0, value)
		}
	}
	return cost
}
