package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Cut is a row on how one item is divided among runs. A run's output is the units
// that it makes of the item, and the row is
//
//	Σ over new runs Entries.Of(output) ≥ Least
//
// The tree adds these as mixed-integer rounding cuts, and to branch on outputs.
type Cut struct {
	*Entries // embedded, as it is the left-hand side; nil if the row is vacant
	Least    float64
}

// Entries are the coefficients of a Cut, which no decision changes.
type Entries struct {
	Item int32
	// ByUnits has the coefficient of each output; a larger output has the last. They
	// rise from 0 in a covering cut, and fall from 0 in a packing cut.
	ByUnits []float64
	IsCut   bool // a cutting plane, which may be dropped
}

// Of returns the coefficient of a run that makes these units.
func (e *Entries) Of(units int) float64 { return e.ByUnits[min(units, len(e.ByUnits)-1)] }

// Uniform reports whether every cluster is uniform, so that the length of a run says what its lanes yield.
func (m *Model) Uniform() bool {
	return !slices.ContainsFunc(m.Clusters, func(c Cluster) bool { return !c.Uniform })
}

// SoleOfWidth reports whether no other item has this one's width. Only such items of a uniform model can have cuts.
func (m *Model) SoleOfWidth(item int32) bool { return len(m.Items[item].SameWidth) == 1 }

// OutputOf returns the units that a column with a run makes of an item that can have cuts.
func (m *Model) OutputOf(c *Column, lane method.Lane) int {
	return int(m.RollsOf(c)) * int(lane.Count) * m.Yield(lane.Item, c.Source)
}

// CutsOf returns the indices in Cuts of those on an item.
func (p *Subproblem) CutsOf(item int32) []int32 {
	if p.cutsOf == nil {
		return nil
	}
	return p.cutsOf[item]
}

// AddCuts puts some cuts in vacant rows, or else in new ones.
func (p *Subproblem) AddCuts(cuts ...Cut) {
	for k := 0; k < len(p.Cuts) && len(cuts) > 0; k++ {
		if p.Cuts[k].Entries == nil {
			p.Cuts[k] = cuts[0]
			cuts = cuts[1:]
		}
	}
	p.Cuts = append(p.Cuts, cuts...)
	p.cutsOf = make([][]int32, len(p.Items))
	for k, cut := range p.Cuts {
		if cut.Entries != nil {
			p.cutsOf[cut.Item] = append(p.cutsOf[cut.Item], int32(k))
		}
	}
}

// countOutputs moves a run that has been decided to the right-hand sides of the cuts.
func (p *Subproblem) countOutputs(run method.Run) {
	for _, lane := range run.Lanes {
		for _, k := range p.CutsOf(lane.Item) {
			p.Cuts[k].Least -= p.Cuts[k].Of(run.Rolls * int(lane.Count) * p.Yield(lane.Item, run.Source))
		}
	}
}

// countOpenOutputs is countOutputs for a setting whose length is still open. It takes
// each cut's greatest coefficient, so the cut holds whatever that length will be.
func (p *Subproblem) countOpenOutputs(setting method.Lanes) {
	for _, lane := range setting {
		for _, k := range p.CutsOf(lane.Item) {
			p.Cuts[k].Least -= max(0, p.Cuts[k].Of(Endless))
		}
	}
}
