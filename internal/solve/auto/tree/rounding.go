package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// This file separates mixed-integer rounding cuts (Marchand and Wolsey 2001). The outputs of
// the runs that have an item must add up to at least its need, and to at most its room. A
// relaxation meets that on average only: it may take three halves of a run that makes two thirds
// of the need. Rounding those two rows cuts off most such mixtures.

// roundOutputWork is the work of rounding one output.
const roundOutputWork = 12

// output is the units that a column makes of an item, and the column's value in a relaxation.
type output struct {
	units int
	value float64
}

// outputsByItem returns the outputs in the node's relaxation, for the items that can have cuts.
func (b *brancher) outputsByItem() [][]output {
	p := b.p
	outputs := make([][]output, len(p.Items))
	if !p.Uniform() || !b.solver.Pricer.AffordsCuts(p) {
		return outputs
	}
	for k := range b.node.LP.Columns {
		c := &b.node.LP.Columns[k]
		if c.Run == 0 || c.Value <= zeroValue {
			continue
		}
		for _, lane := range c.Lanes {
			if p.SoleOfWidth(lane.Item) {
				outputs[lane.Item] = append(outputs[lane.Item], output{units: p.OutputOf(c, lane), value: c.Value})
			}
		}
	}
	return outputs
}

// separateRoundings returns the node with violated cuts in place of those that no longer
// bind. It does not try if the last round gained too little.
func (b *brancher) separateRoundings() []*master.Node {
	n := b.node
	level := 1 + n.Depth
	minGain := b.params.Rounding.MinGain * float64(level*level) * b.p.SettingWorth
	if n.CutRounds > 0 && n.LP.Objective < n.ObjectiveBeforeCuts+minGain {
		return nil
	}
	violated := b.violatedRoundings()
	if len(violated) == 0 {
		return nil
	}
	child := b.withCuts(func(p *model.Subproblem) {
		for k, cut := range p.Cuts {
			if cut.Entries != nil && cut.IsCut && !n.CutBinds(k) {
				p.Cuts[k] = model.Cut{}
			}
		}
		p.AddCuts(violated...)
	})
	child.CutRounds++
	child.ObjectiveBeforeCuts = n.LP.Objective
	return []*master.Node{child}
}

// violatedRoundings returns the most violated cut of each item's need, and of its room.
func (b *brancher) violatedRoundings() []model.Cut {
	params := &b.params.Rounding
	var violated []model.Cut
	for i, outputs := range b.outputsByItem() {
		if len(outputs) == 0 {
			continue
		}
		maxUnits := params.MaxLanes * min(b.p.Items[i].LeastYield, b.params.MaxYield)
		try := func(row outputRow) {
			if row.rhs > maxUnits {
				return
			}
			if r, found := row.mostViolated(b.solver.Meter, params, outputs); found {
				violated = append(violated, r.cut(int32(i)))
			}
		}
		if b.p.NeedsSetting[i] { // otherwise an open setting can meet some of the need
			try(outputRow{covering: true, rhs: b.p.Demands[i].Need})
		}
		try(outputRow{rhs: b.p.Demands[i].Room})
	}
	return violated
}

// outputRow is Σ output·x ≥ rhs if it is covering, and otherwise Σ output·x ≤ rhs.
type outputRow struct {
	covering bool
	rhs      int
}

// mostViolated returns the rounding of a row that some outputs violate most, if they violate any by enough.
func (row outputRow) mostViolated(meter *effort.Meter, params *RoundingParams, outputs []output) (best rounding, found bool) {
	largest := halves * row.rhs
	smallest := max(halves, largest/params.MaxQuotient)
	spacing := 1 + largest/params.Divisors
	maxViolation := params.MinViolation
	for divisor := largest; divisor >= smallest; divisor -= spacing {
		r := rounding{row: row, divisor: divisor}
		violation := r.entry(row.rhs)
		for _, o := range outputs {
			violation -= o.value * r.entry(o.units)
		}
		meter.Spend(roundOutputWork * len(outputs))
		if violation > maxViolation {
			best = r
			found = true
			maxViolation = violation
		}
	}
	return best, found
}

// halves is the number of steps into which a divisor divides a unit. A divisor such as 2½ gives
// cuts that no whole one does.
const halves = 2

// rounding is the mixed-integer rounding of a row after division by divisor/halves.
type rounding struct {
	row     outputRow
	divisor int
}

// entry returns the cut's coefficient for an output. With a the output and b the right-hand
// side, both divided, and f(·) the fractional part, it is
//
//	covering row:  ⌊a⌋ + min(f(a), f(b)) / f(b)              where f(b) is 1 if b is whole
//	packing row:   −⌊a⌋ − max(0, f(a) − f(b)) / (1 − f(b))
//
// The sign makes both cuts read Σ entry·x ≥ entry(rhs).
func (r rounding) entry(units int) float64 {
	scaled := halves * min(units, r.row.rhs)
	whole := float64(scaled / r.divisor)
	remainder := scaled % r.divisor
	if r.row.covering {
		rhsRemainder := (halves*r.row.rhs-1)%r.divisor + 1
		return whole + float64(min(remainder, rhsRemainder))/float64(rhsRemainder)
	}
	rhsRemainder := halves * r.row.rhs % r.divisor
	return -whole - float64(max(0, remainder-rhsRemainder))/float64(r.divisor-rhsRemainder)
}

// cut tabulates the rounding as a cut on an item.
func (r rounding) cut(item int32) model.Cut {
	entries := make([]float64, r.row.rhs+1)
	for units := range entries {
		entries[units] = r.entry(units)
	}
	return model.Cut{Entries: &model.Entries{Item: item, ByUnits: entries, IsCut: true}, Least: entries[r.row.rhs]}
}
