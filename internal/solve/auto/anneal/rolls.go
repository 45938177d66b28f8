package anneal

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// shift gives the first or second slot of a move more rolls of a source, or fewer.
type shift struct {
	side   int
	source int32
	rolls  int
}

// A move of rolls takes from the first slot's own source, from the second's, or from any.
const (
	own    = 0
	theirs = 1
	fresh  = 2
)

// rollMove is a kind of move, whose shifts are of one lot and name their sources in that way.
type rollMove struct {
	weight int
	shifts []shift
	split  bool // the second slot is a new copy of the first
}

var rollKinds = func() (kinds []rollMove) {
	for _, kind := range []rollMove{
		{weight: 2, shifts: []shift{{0, own, -1}}},
		{weight: 1, shifts: []shift{{0, own, 1}}},
		{weight: 1, shifts: []shift{{0, fresh, 1}}},
		{weight: 6, shifts: []shift{{0, fresh, 1}, {0, own, -1}}},
		{weight: 3, shifts: []shift{{1, own, 1}, {0, own, -1}}},
		{weight: 2, shifts: []shift{{1, fresh, 1}, {0, own, -1}}},
		{weight: 1, shifts: []shift{{1, theirs, 1}, {0, own, -1}}},
		{weight: 2, shifts: []shift{{1, own, 1}, {0, theirs, 1}, {0, own, -1}, {1, theirs, -1}}},
		{weight: 2, shifts: []shift{{1, own, 1}, {0, own, -1}}, split: true},
	} { // each adds before it takes, so that no slot is empty on the way
		kinds = append(kinds, slices.Repeat([]rollMove{kind}, kind.weight)...)
	}
	return kinds
}()

// largeLots is how seldom a move shifts more rolls than it must.
const largeLots = 4

// moveRolls changes the rolls of one slot, or of two.
func (a *annealer) moveRolls(threshold float64) bool {
	k := a.slots[a.intN(len(a.slots))]
	l := a.slots[a.intN(len(a.slots))]
	kind := &rollKinds[a.intN(len(rollKinds))]
	taken := k.portions[a.intN(len(k.portions))]
	lot := a.root.Problem.Machines[k.machine].RunMultiple
	sources := [...]int32{own: taken.source, theirs: l.portions[a.intN(len(l.portions))].source, fresh: a.usable[a.intN(len(a.usable))]}
	if a.intN(largeLots) == 0 {
		lot *= 1 + a.intN(max(1, taken.rolls/lot))
	}
	if kind.split {
		l = &a.twin
		a.twin = slot{machine: k.machine, lanes: k.lanes, size: k.size, weight: k.weight}
	}
	if k == l && kind.shifts[0].side == 1 {
		return false
	}
	var buffer [4]shift
	sides := [2]*slot{k, l}
	shifts := buffer[:len(kind.shifts)]
	for j, sh := range kind.shifts {
		shifts[j] = shift{sh.side, sources[sh.source], lot * sh.rolls}
	}
	return a.shiftRolls(sides, shifts, threshold)
}

// reseat moves a slot to rolls of another deckle, whatever that costs. No small move
// does that, as the lanes would have to change with all the rolls.
func (a *annealer) reseat() {
	k := a.slots[a.intN(len(a.slots))]
	group := &a.root.Groups[a.intN(len(a.root.Groups))]
	for _, old := range slices.Clone(k.portions) {
		for range min(old.rolls, len(group.Sources)) {
			first := a.intN(len(group.Sources))
			for j := range group.Sources {
				source := group.Sources[(first+j)%len(group.Sources)]
				if a.shiftRolls([2]*slot{k, k}, []shift{{0, source, 1}, {0, old.source, -1}}, math.Inf(1)) {
					break
				}
			}
		}
	}
}

// shiftRolls makes some shifts if they are allowed, and the energy rises by no more than the threshold.
func (a *annealer) shiftRolls(sides [2]*slot, shifts []shift, threshold float64) bool {
	k := sides[0]
	l := sides[1]
	for _, sh := range shifts {
		from := &a.sources[sh.source]
		if from.Machine != sides[sh.side].machine || (sh.rolls > 0 && !a.drawable(shifts, from)) {
			return false
		}
	}
	rise, possible := a.weighShifts(sides, shifts)
	rise += a.demandRise()
	if !possible || rise > threshold {
		return false
	}
	if !a.takes(k.machine, a.portions[0], k.lanes) || (l != k && !a.takes(l.machine, a.portions[1], l.lanes)) {
		return false
	}
	if l == &a.twin {
		sides[1] = a.addSlot(k.machine, slices.Clone(k.lanes))
	}
	for _, sh := range shifts {
		a.addRolls(sides[sh.side], sh.source, sh.rolls)
	}
	a.commit()
	return true
}

// drawable reports whether the totals of a source allow some shifts.
func (a *annealer) drawable(shifts []shift, from *method.Source) bool {
	for _, total := range from.Totals {
		most := a.root.Rolls[total].Hi
		drawn := a.drawn[total]
		for j := 0; j < len(shifts) && most != method.Unlimited; j++ {
			if slices.Contains(a.sources[shifts[j].source].Totals, total) {
				drawn += shifts[j].rolls
			}
		}
		if drawn > most {
			return false
		}
	}
	return true
}

// weighShifts notes some shifts on the demands, and returns what else they add to the
// energy, and whether the machines allow them. It leaves the slots' new portions in the annealer.
func (a *annealer) weighShifts(sides [2]*slot, shifts []shift) (rise float64, possible bool) {
	possible = true
	for side, k := range sides {
		portions := a.portions[side][:0]
		rolls := k.rolls
		moved := false
		portions = append(portions, k.portions...)
		for _, sh := range shifts {
			if sh.side != side {
				continue
			}
			from := &a.sources[sh.source]
			yields := a.yields[sh.source]
			portions = plus(portions, sh.source, sh.rolls)
			rolls = rolls + sh.rolls
			moved = true
			rise += float64(sh.rolls) * (from.Cost + from.SizeCost*float64(k.size))
			for _, i := range k.lanes {
				a.note(i, sh.rolls*yields[i])
				if a.root.Items[i].Costs != nil {
					rise += float64(sh.rolls) * a.root.Items[i].Costs[from.Mount]
				}
			}
		}
		a.portions[side] = portions
		if !moved {
			continue
		}
		var after slot
		after.low, after.high, after.perSize = a.span(portions)
		rise += k.weight * (after.misfit(k.size) - k.misfit(k.size))
		more := min(rolls, 1) - min(k.rolls, 1)
		if more != 0 {
			rise += a.changeCost(k.machine, more) - a.changeCost(k.machine, 0) + float64(more)*a.slotCost
		}
		possible = possible && (a.root.WholeRun(k.machine, rolls) == rolls) && len(a.slots)+more > 0 && (more <= 0 || a.mayAddSlot(k.machine))
	}
	return rise, possible
}

func (a *annealer) mayAddSlot(machine int32) bool {
	counts := a.root.Settings
	return len(a.slots) < a.mostSlots && (counts == nil || (a.setups[machine] < counts[machine].Hi && len(a.slots) < counts[len(counts)-1].Hi))
}
