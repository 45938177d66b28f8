package anneal

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// side is one of the two patterns of a move.
type side int

const (
	firstPattern side = iota
	secondPattern
)

// origin says which source a kind of move means.
type origin int

const (
	sourceOfFirst  origin = iota // one that the first pattern runs on
	sourceOfSecond               // one that the second pattern runs on
	anySource
)

// rollMove is a kind of move that changes rolls. All its steps are of the same number of rolls.
type rollMove struct {
	frequency int
	steps     []rollStep
	split     bool // the second pattern is a new copy of the first
}

// rollStep adds rolls to a pattern or takes them away.
type rollStep struct {
	side   side
	origin origin
	sign   int
}

// maxRollSteps is the most steps in a rollMove.
const maxRollSteps = 4

// rollMoves lists each kind as often as its frequency says. Each adds before it takes, so that no pattern is left
// without rolls on the way, and dropped.
var rollMoves = func() (moves []rollMove) {
	add := func(to side, from origin) rollStep { return rollStep{side: to, origin: from, sign: 1} }
	takeFromFirst := rollStep{side: firstPattern, origin: sourceOfFirst, sign: -1}
	takeFromSecond := rollStep{side: secondPattern, origin: sourceOfSecond, sign: -1}
	for _, move := range []rollMove{
		// Shorten a run, or lengthen it.
		{frequency: 2, steps: []rollStep{takeFromFirst}},
		{frequency: 1, steps: []rollStep{add(firstPattern, sourceOfFirst)}},
		{frequency: 1, steps: []rollStep{add(firstPattern, anySource)}},
		// Replace rolls by others.
		{frequency: 6, steps: []rollStep{add(firstPattern, anySource), takeFromFirst}},
		// Shorten one run and lengthen another.
		{frequency: 3, steps: []rollStep{add(secondPattern, sourceOfFirst), takeFromFirst}},
		{frequency: 2, steps: []rollStep{add(secondPattern, anySource), takeFromFirst}},
		{frequency: 1, steps: []rollStep{add(secondPattern, sourceOfSecond), takeFromFirst}},
		// Swap rolls between two runs.
		{frequency: 2, steps: []rollStep{
			add(secondPattern, sourceOfFirst), add(firstPattern, sourceOfSecond), takeFromFirst, takeFromSecond,
		}},
		// Split a run in two, whose lanes can then go their own ways.
		{frequency: 2, steps: []rollStep{add(secondPattern, sourceOfFirst), takeFromFirst}, split: true},
	} {
		moves = append(moves, slices.Repeat([]rollMove{move}, move.frequency)...)
	}
	return moves
}()

// rollChange is a rollStep with its source and its number of rolls, which is negative if they are taken away.
type rollChange struct {
	side   side
	source int32
	count  int
}

// tryRollMove changes the rolls of one pattern or of two, if that raises the energy by at most maxRise.
func (a *annealer) tryRollMove(maxRise float64) bool {
	first := a.randomPattern()
	second := a.randomPattern()
	move := &rollMoves[a.random.intN(len(rollMoves))]
	ofFirst := first.rolls[a.random.intN(len(first.rolls))]
	ofSecond := second.rolls[a.random.intN(len(second.rolls))]
	sources := [...]int32{
		sourceOfFirst:  ofFirst.source,
		sourceOfSecond: ofSecond.source,
		anySource:      a.usableSources[a.random.intN(len(a.usableSources))],
	}
	count := a.state.sub.Problem.Machines[first.machine].RunMultiple
	if a.random.intN(a.params.Moves.LargeStepOneIn) == 0 {
		count *= 1 + a.random.intN(max(1, ofFirst.count/count))
	}
	if move.split {
		a.splitOff = pattern{machine: first.machine, lanes: first.lanes, size: first.size, weight: first.weight}
		second = &a.splitOff
	}
	if needsTwo := move.steps[0].side == secondPattern; needsTwo && first == second {
		return false
	}
	var buffer [maxRollSteps]rollChange
	changes := buffer[:len(move.steps)]
	for k, step := range move.steps {
		changes[k] = rollChange{side: step.side, source: sources[step.origin], count: step.sign * count}
	}
	return a.tryRollChanges([2]*pattern{first, second}, changes, maxRise)
}

// kick moves a random pattern to rolls of a random deckle, as far as there are any, and whatever that costs. No small
// move does that, as the lanes would have to change together with all the rolls.
func (a *annealer) kick() {
	p := a.randomPattern()
	groups := a.state.sub.Groups
	sources := groups[a.random.intN(len(groups))].Sources
	for _, old := range slices.Clone(p.rolls) {
		for range min(old.count, len(sources)) {
			start := a.random.intN(len(sources))
			for k := range sources {
				replaceOne := []rollChange{
					{side: firstPattern, source: sources[(start+k)%len(sources)], count: 1},
					{side: firstPattern, source: old.source, count: -1},
				}
				if a.tryRollChanges([2]*pattern{p, p}, replaceOne, math.Inf(1)) {
					break
				}
			}
		}
	}
}

// tryRollChanges makes some changes if they keep the hard rules and raise the energy by at most maxRise.
func (a *annealer) tryRollChanges(patterns [2]*pattern, changes []rollChange, maxRise float64) bool {
	s := &a.state
	for _, change := range changes {
		from := &s.sources[change.source]
		if from.Machine != patterns[change.side].machine || (change.count > 0 && !s.hasRollsFor(changes, from)) {
			return false
		}
	}
	rise, allowed := a.evaluateRollChanges(patterns, changes)
	rise += a.quantities.evaluate()
	if !allowed || rise > maxRise {
		return false
	}
	first := patterns[firstPattern]
	second := patterns[secondPattern]
	if !s.keepsHardRules(first.machine, a.newRolls[firstPattern], first.lanes) {
		return false
	}
	if second != first && !s.keepsHardRules(second.machine, a.newRolls[secondPattern], second.lanes) {
		return false
	}

	if second == &a.splitOff {
		patterns[secondPattern] = s.addPattern(first.machine, slices.Clone(first.lanes))
	}
	for _, change := range changes {
		s.addRolls(patterns[change.side], change.source, change.count)
	}
	a.quantities.commit()
	return true
}

// hasRollsFor reports whether some changes stay within the totals that count a source's rolls.
func (s *state) hasRollsFor(changes []rollChange, from *method.Source) bool {
	for _, total := range from.Totals {
		most := s.sub.Rolls[total].Hi
		if most == method.Unlimited {
			continue
		}
		drawn := s.rollsDrawn[total]
		for _, change := range changes {
			if slices.Contains(s.sources[change.source].Totals, total) {
				drawn += change.count
			}
		}
		if drawn > most {
			return false
		}
	}
	return true
}

// evaluateRollChanges notes some changes in a.quantities, and leaves the patterns' new rolls in a.newRolls. It returns
// the rise in energy apart from the items', and whether the machines allow the new runs.
func (a *annealer) evaluateRollChanges(patterns [2]*pattern, changes []rollChange) (rise float64, allowed bool) {
	s := &a.state
	allowed = true
	for k, p := range patterns {
		rolls := a.newRolls[k][:0]
		rolls = append(rolls, p.rolls...)
		length := p.length
		changed := false
		for _, change := range changes {
			if change.side != side(k) {
				continue
			}
			changed = true
			rolls = withRolls(rolls, change.source, change.count)
			length += change.count
			from := &s.sources[change.source]
			yields := s.yields[change.source]
			rise += float64(change.count) * (from.Cost + from.SizeCost*float64(p.size))
			for _, i := range p.lanes {
				a.quantities.add(&s.items[i], change.count*yields[i])
				if costs := s.sub.Items[i].Costs; costs != nil {
					rise += float64(change.count) * costs[from.Stock]
				}
			}
		}
		a.newRolls[k] = rolls
		if !changed {
			continue
		}
		rise += p.weight * (s.sizeRangeOf(rolls).violation(p.size) - p.allowed.violation(p.size))
		gained := min(length, 1) - min(p.length, 1) // 1 if the pattern is new, and −1 if it loses its last roll
		if gained != 0 {
			settings := s.settings[p.machine]
			changeCostRise := s.changeCost(p.machine, settings+gained) - s.changeCost(p.machine, settings)
			rise += changeCostRise + float64(gained)*a.patternCharge
		}
		allowed = allowed && s.sub.WholeRun(p.machine, length) == length && a.allowsPatterns(p.machine, gained)
	}
	return rise, allowed
}

// allowsPatterns reports whether a machine may gain a pattern, or lose one. The state never loses its last.
func (a *annealer) allowsPatterns(machine int32, gained int) bool {
	s := &a.state
	patterns := len(s.patterns)
	if gained <= 0 {
		return patterns+gained > 0
	}
	limits := s.sub.Settings
	withinRules := limits == nil || (s.settings[machine] < limits[machine].Hi && patterns < limits[s.sub.AllSettings()].Hi)
	return withinRules && patterns < a.maxPatterns
}
