package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Cut is a row on the parts in which one item is made. Each new run that has the item
// makes one part, and the parts' entries must add up to Least at least.
type Cut struct {
	*Entries // nil if the row is vacant
	Least    float64
}

// Entries is the part of a Cut that does not change.
type Entries struct {
	Item int32
	// ByUnits has the entry of each size of part; a larger part counts as the last. They
	// rise from 0 in a cut that covers, and fall from 0 in one that packs.
	ByUnits []float64
	Implied bool // a cutting plane, which may be dropped
}

// Of returns the entry of a part.
func (e *Entries) Of(units int) float64 { return e.ByUnits[min(units, len(e.ByUnits)-1)] }

// Uniform reports whether every line is, so that the length of a run says what its lanes yield.
func (m *Model) Uniform() bool {
	return !slices.ContainsFunc(m.Clusters, func(line Cluster) bool { return !line.Uniform })
}

// SoleOfWidth reports whether an item of an even model can have cuts: no other has its width.
func (m *Model) SoleOfWidth(item int32) bool { return len(m.Items[item].SameWidth) == 1 }

// OutputOf returns the units that a column with a run makes of an item that has parts.
func (m *Model) OutputOf(c *Column, lane method.Lane) int {
	return int(m.RollsOf(c)) * int(lane.Count) * m.Yield(lane.Item, c.Source)
}

// CutsOf returns the cuts on an item, by their places in Cuts.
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

// countParts takes the parts of a run that has been decided off the cuts.
func (p *Subproblem) countParts(run method.Run) {
	for _, lane := range run.Lanes {
		for _, k := range p.CutsOf(lane.Item) {
			p.Cuts[k].Least -= p.Cuts[k].Of(run.Rolls * int(lane.Count) * p.Yield(lane.Item, run.Source))
		}
	}
}

// countOpenParts is countParts for a setting whose length is still open. Each part gets the
// entry that asks least of the others.
func (p *Subproblem) countOpenParts(setting method.Lanes) {
	for _, lane := range setting {
		for _, k := range p.CutsOf(lane.Item) {
			p.Cuts[k].Least -= max(0, p.Cuts[k].Of(Endless))
		}
	}
}
