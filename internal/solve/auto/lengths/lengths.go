// Package lengths searches the run lengths of a plan that has few settings, all on one source.
//
// Once the lengths are fixed, the lanes are a small linear integer problem, which HiGHS mostly settles in a
// millisecond (milp.ForLengths). A level is all the vectors of lengths with one number of settings and one of rolls.
// The load of a vector (load.go) rules out most of them in microseconds, and says which are promising.
//
// Improve looks for a good vector by local search. Proof goes through all of them.
package lengths

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// quotientSlack keeps a quotient that should be whole from being rounded the wrong way.
const quotientSlack = 1e-9

// Suits reports whether a subproblem's plans can be searched by their run lengths.
func Suits(p *model.Subproblem, params *Params) bool {
	tooLarge := func(d model.Demand) bool { return d.Need > params.MaxNeed }
	tooLong := func(m method.Machine) bool { return m.MinRun > params.MaxNeed }
	tableIsSmall := !slices.ContainsFunc(p.Demands, tooLarge) && !slices.ContainsFunc(p.Problem.Machines, tooLong)
	return p.CountsSettings && p.UnitYields && p.UnmetSize() > 0 && tableIsSmall
}

// level is the plans with some number of new settings and of rolls.
type level struct {
	settings int
	rolls    int
}

// levels are the limits that a subproblem and one of its sources set on the levels.
type levels struct {
	p       *model.Subproblem // tightened
	source  *method.Source
	machine *method.Machine

	fewestRolls  int // that hold the lanes in need
	mostRolls    int
	mostSettings int
	earnings     float64 // the most that the lanes can take off the cost
}

func newLevels(tightened *model.Subproblem, k int32) levels {
	source := &tightened.Problem.Sources[k]
	machine := &tightened.Problem.Machines[source.Machine]
	forNeed := math.Ceil(tightened.UnmetSize() / float64(source.Deckle.MaxSize) * (1 - quotientSlack))
	return levels{
		p:            tightened,
		source:       source,
		machine:      machine,
		fewestRolls:  method.CeilDiv(int(forNeed), machine.RunMultiple) * machine.RunMultiple,
		mostRolls:    min(tightened.MostRolls, tightened.Available(k)),
		mostSettings: min(tightened.Settings[source.Machine].Hi, tightened.Settings[tightened.AllSettings()].Hi),
		earnings:     tightened.MostEarnings(),
	}
}

// cost returns what a level's rolls and changes add up to, with the cost so far.
func (l *levels) cost(at level) float64 {
	return l.p.Cost + float64(at.settings)*l.machine.ChangeCost + float64(at.rolls)*l.source.Cost
}

// rollsFor returns the range of rolls with which some number of settings may cost less than the cutoff.
func (l *levels) rollsFor(settings int, cutoff float64) model.Range {
	budget := cutoff + l.p.RoundingError + l.earnings - l.cost(level{settings: settings})
	most := float64(l.mostRolls)
	switch {
	case budget < 0:
		most = 0
	case l.source.Cost > 0:
		most = min(most, budget/l.source.Cost)
	}
	return model.Range{
		Lo: max(l.fewestRolls, settings*l.machine.MinRun),
		Hi: int(most) - int(most)%l.machine.RunMultiple,
	}
}

// first returns the first vector of a level, in the order of next.
func (l *levels) first(at level) []int {
	lengths := slices.Repeat([]int{l.machine.MinRun}, at.settings)
	lengths[at.settings-1] += at.rolls - at.settings*l.machine.MinRun
	return lengths
}

// next turns some rising lengths into the next with the same sum, in lexical order. It reports false after the last.
func (l *levels) next(lengths []int) bool {
	last := len(lengths) - 1
	tail := lengths[last]
	for from := last - 1; from >= 0; from-- {
		tail += lengths[from]
		longer := lengths[from] + l.machine.RunMultiple
		if longer*(len(lengths)-from) > tail {
			continue
		}
		for k := from; k < last; k++ {
			lengths[k] = longer
		}
		lengths[last] = tail - longer*(last-from)
		return true
	}
	return false
}

// size estimates the vectors of a level. The partitions of n into at most k parts number
// about (n + k(k+1)/4)^(k−1) / (k!·(k−1)!), where k is small beside n.
func (l *levels) size(at level) float64 {
	spare := (at.rolls - at.settings*l.machine.MinRun) / l.machine.RunMultiple
	parts := min(at.settings, spare)
	shifted := float64(spare) + float64(parts*(parts+1))/4
	size := 1.0
	for k := 2; k <= parts; k++ {
		size *= shifted / float64(k*(k-1))
	}
	return max(1, size)
}
