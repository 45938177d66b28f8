package milp

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// slot is a run of a given length on one source, whose lanes are variables:
//
//	size      least·copies ≤ Σ size·lanes ≤ most·copies
//	resource  least·copies ≤ Σ use·lanes  ≤ most·copies
//
// With more than one copy the lanes are those of all copies together. That is a relaxation, as they may not
// divide into settings that fit.
type slot struct {
	source int32
	length int
	copies int // the variable
	lanes  []slotLanes
}

// slotLanes is the variable for the lanes of one item in a slot.
type slotLanes struct {
	item     int32
	variable int
	most     int // in one copy
}

func newSlotProgramme(p *model.Subproblem) *Programme {
	g := newProgramme(p)
	g.highs.Prefer("presolve", "off") // it would merge the rows from which the best cuts come
	return g
}

// ForLengths returns the programme that cuts what remains of a subproblem from one source, in new runs of exactly these lengths.
func ForLengths(p *model.Subproblem, source int32, lengths []int) *Programme {
	g := newSlotProgramme(p)
	g.constant = p.Cost + float64(len(lengths))*p.Problem.Machines[p.MachineOf(source)].ChangeCost
	var slots []slot
	for _, length := range lengths {
		slots = append(slots, g.addSlot(source, length, model.Range{Lo: 1, Hi: 1}))
	}
	g.addSharedRows()
	g.decode = func(values []float64) (method.Solution, bool) { return g.runsOfSlots(slots, values) }
	return g
}

// ByCoils returns a relaxation of a root that has a slot for each source, with a copy for each of its rolls. It leaves
// out the rules on runs and settings, and all changes but one, which it charges if any of the marked items is cut.
// Where each source is a single coil and changes are free, that is the whole problem.
//
// Column generation meets an order with a mixture of settings. Here each order's lanes are whole numbers, coil by coil,
// so HiGHS can see that no coils add up to its quantity.
func ByCoils(root *model.Subproblem, needsChange []bool) *Programme {
	g := newSlotProgramme(root)
	var slots []slot
	for _, cluster := range root.Clusters {
		for _, source := range cluster.Sources {
			rolls := model.Range{Hi: min(root.Available(source), root.Fillable)}
			slots = append(slots, g.addSlot(source, 1, rolls))
		}
	}
	g.addFirstChange(g.addSharedRows(), needsChange)
	g.decode = func(values []float64) (method.Solution, bool) { return g.runsOfSlots(slots, values) }
	return g
}

// addFirstChange charges the cheapest change that a first setting can need, if any of the marked items is cut.
func (g *Programme) addFirstChange(surpluses [][]tier, needsChange []bool) {
	if len(g.p.Clusters) == 0 { // nothing can be cut
		return
	}
	cost := math.Inf(1)
	for _, cluster := range g.p.Clusters {
		machine := &g.p.Problem.Machines[cluster.Machine]
		if machine.FirstFree || machine.OnKnives != nil || machine.ChangeCost == 0 {
			return
		}
		cost = min(cost, machine.ChangeCost)
	}
	for i, demand := range g.p.Demands {
		if needsChange[i] && demand.Need > 0 {
			g.constant += cost
			return
		}
	}
	change := g.addInteger(cost, model.Range{Hi: 1})
	for i, tiers := range surpluses {
		for _, t := range tiers {
			if needsChange[i] {
				g.atMost(0, times(1, t.variable), term{coefficient: -t.lanes, variable: change})
			}
		}
	}
}

// addSlot adds the variables and the rows of a slot.
func (g *Programme) addSlot(k int32, length int, copies model.Range) slot {
	source := &g.p.Problem.Sources[k]
	s := slot{source: k, length: length, copies: g.addInteger(float64(length)*source.Cost, copies)}
	g.draw(k, length, s.copies)
	var sizes []term
	for i := range g.p.Items {
		item := &g.p.Items[i]
		units := length * item.Yield(source)
		if units == 0 {
			continue
		}
		room := g.p.Demands[i].Room / units
		most := min(room, int(source.Deckle.MaxSize/item.Size))
		if most == 0 {
			continue
		}
		variable := g.addInteger(float64(length)*item.Cost(source), model.Range{Hi: min(room, most*copies.Hi)})
		s.lanes = append(s.lanes, slotLanes{item: int32(i), variable: variable, most: most})
		g.outputs[i] = append(g.outputs[i], times(units, variable))
		sizes = append(sizes, times(item.Size, variable))
	}
	g.addRangeRows(&s, sizes, source.Deckle.MinSize, source.Deckle.MaxSize)
	for r := range method.Resources {
		least := source.Deckle.Least[r]
		most := source.Deckle.Most[r]
		if least > 0 || most != method.Unlimited {
			g.addRangeRows(&s, g.usesOf(&s, r), int64(least), int64(most))
		}
	}
	if copies.Lo == 0 {
		g.linkLanes(&s)
	}
	return s
}

// addRangeRows keeps a sum over a slot's lanes within a range for each copy.
func (g *Programme) addRangeRows(s *slot, sum []term, least, most int64) {
	if most != method.Unlimited {
		g.atMost(0, with(sum, times(-most, s.copies))...)
	}
	if least > 0 {
		g.atLeast(0, with(sum, times(-least, s.copies))...)
	}
}

// linkLanes keeps a fraction of a copy from holding all the lanes of a small order. For others the row on the size does that.
func (g *Programme) linkLanes(s *slot) {
	maxSize := g.p.Problem.Sources[s.source].Deckle.MaxSize
	for _, lanes := range s.lanes {
		if int64(lanes.most) < maxSize/g.p.Items[lanes.item].Size {
			g.atMost(0, times(1, lanes.variable), times(-lanes.most, s.copies))
		}
	}
}

// usesOf returns what a slot's lanes use of a resource.
func (g *Programme) usesOf(s *slot, resource int) (uses []term) {
	machine := g.p.MachineOf(s.source)
	holders := map[int32]int{} // by width: the variable for the copies that hold it
	for _, lanes := range s.lanes {
		item := &g.p.Items[lanes.item]
		use := item.Uses[machine][resource]
		if !method.Resources[resource].PerWidth {
			uses = append(uses, times(use, lanes.variable))
			continue
		}
		if _, known := holders[item.Lead]; !known {
			holders[item.Lead] = g.addInteger(0, model.Range{Hi: g.p.Fillable})
			uses = append(uses, times(use, holders[item.Lead]))
		}
		g.atMost(0, times(1, lanes.variable), times(-lanes.most, holders[item.Lead]))
	}
	return uses
}

// runsOfSlots returns the runs in some slots. It reports false if a slot's lanes do not divide evenly among its copies.
func (g *Programme) runsOfSlots(slots []slot, values []float64) (runs method.Solution, valid bool) {
	for _, s := range slots {
		copies := whole(values, s.copies)
		if copies == 0 {
			continue
		}
		var lanes method.Lanes
		for _, l := range s.lanes {
			count := whole(values, l.variable)
			if count%copies != 0 {
				return nil, false
			}
			if count > 0 {
				lanes = append(lanes, method.Lane{Item: l.item, Count: int32(count / copies)})
			}
		}
		run, fits := g.runOf(s.source, lanes, copies*s.length)
		if !fits {
			return nil, false
		}
		runs = append(runs, run)
	}
	return runs, true
}
