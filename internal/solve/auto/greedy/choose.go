package greedy

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// laneLimit says how many lanes of an item a run may have.
type laneLimit int

const (
	withinNeed laneLimit = iota // no more than it takes to meet the item's need
	withinRoom                  // as many as the item's maximum allows
)

// bestRun returns the best run on the families that take the first item in need, which is the widest. The run has no
// rolls if there is none.
func (p *pass) bestRun(limit laneLimit) method.Run {
	var best method.Run
	first := int32(slices.IndexFunc(p.sub.Demands, func(demand model.Demand) bool { return demand.Need > 0 }))
	if first < 0 {
		return best
	}
	bestGain := math.Inf(-1)
	tried := 0
	for k := 0; k < len(p.sub.Families) && tried < p.params.MaxFamilies; k++ {
		family := &p.sub.Families[k]
		sources := p.sourcesFor(family, first)
		if len(sources) == 0 {
			continue
		}
		tried++
		for _, rolls := range p.runLengths(first, sources[0]) {
			c := candidate{family: family, sources: sources, rolls: rolls, limit: limit}
			if run, gain := p.fill(&c); run.Rolls > 0 && gain > bestGain {
				best = run
				bestGain = gain
			}
		}
	}
	return best
}

// sourcesFor returns the sources of a family to try for an item, all with the same yields. On a uniform cluster these
// are the cheapest for each deckle. On any other it is the one source whose lane comes nearest to the item's need.
func (p *pass) sourcesFor(family *model.Family, item int32) []int32 {
	sub := p.sub
	cluster := &sub.Clusters[family.Cluster]
	takesItem := slices.ContainsFunc(family.Lanes, func(lane model.FamilyLane) bool { return lane.Item == item })
	if !takesItem || !p.maySetUp(cluster.Machine) {
		return nil
	}
	drawback := func(source int32) float64 {
		if cluster.Uniform {
			return sub.Problem.Sources[source].Cost
		}
		return math.Abs(float64(sub.Demands[item].Need - sub.Yield(item, source)))
	}
	minRun := sub.Problem.Machines[cluster.Machine].MinRun
	var sources []int32
	for _, group := range family.Groups {
		place := 0 // in sources, for which this group competes
		if cluster.Uniform {
			place = len(sources)
		}
		for _, source := range sub.Groups[group].Sources {
			if sub.Available(source) < minRun {
				continue
			}
			if place == len(sources) {
				sources = append(sources, source)
			} else if drawback(source) < drawback(sources[place]) {
				sources[place] = source
			}
		}
	}
	return sources
}

// maySetUp reports whether the limits on settings allow a machine another.
func (p *pass) maySetUp(machine int32) bool {
	sub := p.sub
	return !sub.CountsSettings || min(sub.Settings[machine].Hi, sub.Settings[sub.AllSettings()].Hi) > 0
}

// runLengths returns the lengths to try on a source: the shortest allowed, and in a finishing pass first those that
// meet an item's need with one lane and with two.
func (p *pass) runLengths(item, source int32) []int {
	machine := p.sub.MachineOf(source)
	shortest := p.sub.Problem.Machines[machine].MinRun
	if !p.finishing {
		return []int{shortest}
	}
	lanes := min(p.lanesNeeded(item, source), p.sub.Available(source))
	withOneLane := max(shortest, p.sub.WholeRun(machine, lanes))
	withTwoLanes := max(shortest, p.sub.WholeRun(machine, lanes/2))
	return slices.Compact([]int{withOneLane, withTwoLanes, shortest})
}

// lanesNeeded returns the lanes, counted over all rolls of a source, that meet an item's need.
func (p *pass) lanesNeeded(item, source int32) int {
	return method.CeilDiv(p.sub.Demands[item].Need, p.sub.Yield(item, source))
}
