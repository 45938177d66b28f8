package greedy

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// One setting gets settingWork, draws on sampledItems, and tries sampledFamilies.
	settingWork     = 30_000
	sampledItems    = 64
	sampledFamilies = 8
	// In rolls: what a setting is worth at least, and what the widest lane gains over others of the same size in all.
	leastSetting = 0.05
	wideBonus    = 0.001
	// To finish an item saves about finishingWorth of a setting. Up to finishingShare
	// of a sample are items that the run would finish.
	finishingWorth = 0.5
	finishingShare = 0.7
)

// next returns the best run from the families that take the first item in need.
func (f *filler) next(beyondNeed bool) method.Run {
	first := int32(slices.IndexFunc(f.Demands, func(want model.Demand) bool { return want.Need > 0 }))
	var best method.Run
	most := math.Inf(-1)
	tried := 0
	for k := 0; k < len(f.Families) && tried < sampledFamilies && first >= 0; k++ {
		family := &f.Families[k]
		if !slices.ContainsFunc(family.Lanes, func(lane model.FamilyLane) bool { return lane.Item == first }) {
			continue
		}
		sources := f.drawOn(family, first)
		if len(sources) == 0 {
			continue
		}
		tried++
		for _, rolls := range f.runLengths(first, sources[0]) {
			sample := f.sample(family, sources[0], rolls, beyondNeed)
			found, gain := f.packer.Best(f.state(sources, sample, rolls, beyondNeed), math.Inf(-1), 1, settingWork)
			if f.finishing {
				gain -= f.settingWorth() / float64(rolls)
			}
			if len(found) > 0 && gain > most {
				if run := f.runOf(found[0].Setting, sample, sources[found[0].Stock]); run.Rolls > 0 {
					best = run
					most = gain
				}
			}
		}
	}
	return best
}

// settingWorth is in units of size.
func (f *filler) settingWorth() float64 {
	if !f.CountsSettings {
		return 0
	}
	return float64(f.MaxSize) * max(leastSetting, f.ChangeCost/f.CostScale())
}

// runLengths returns those to try: the ones that meet an item's need with one lane or two, and the shortest.
func (f *filler) runLengths(item, source int32) []int {
	machine := f.MachineOf(source)
	shortest := f.Problem.Machines[machine].MinRun
	if !f.finishing {
		return []int{shortest}
	}
	lanes := min(f.lanesNeeded(item, source), f.Available(source))
	return slices.Compact([]int{max(shortest, f.WholeRun(machine, lanes)), max(shortest, f.WholeRun(machine, lanes/2)), shortest})
}

func (f *filler) lanesNeeded(item, source int32) int {
	return method.CeilDiv(f.Demands[item].Need, f.Yield(item, source))
}

// drawOn returns sources of a family that all yield the same: the cheapest of each
// group, or on an uneven line the one whose lane comes nearest to an item's need.
func (f *filler) drawOn(family *model.Family, item int32) []int32 {
	line := &f.Clusters[family.Cluster]
	if f.CountsSettings && min(f.Settings[line.Machine].Hi, f.Settings[f.AllSettings()].Hi) <= 0 {
		return nil
	}
	misfit := func(source int32) float64 {
		if line.Uniform {
			return f.Problem.Sources[source].Cost
		}
		return math.Abs(float64(f.Demands[item].Need - f.Yield(item, source)))
	}
	var sources []int32
	for _, g := range family.Groups {
		first := len(sources)
		if !line.Uniform {
			first = 0
		}
		for _, source := range f.Groups[g].Sources {
			switch {
			case f.Available(source) < f.Problem.Machines[line.Machine].MinRun:
			case len(sources) == first:
				sources = append(sources, source)
			case misfit(source) < misfit(sources[first]):
				sources[first] = source
			}
		}
	}
	return sources
}

// sample picks the items that a run may draw on: the widest in need, and an even
// spread of those that it would finish and of the rest.
func (f *filler) sample(family *model.Family, source int32, rolls int, beyondNeed bool) []int32 {
	var finished, others []int32
	for _, lane := range family.Lanes {
		switch lanes := f.lanesNeeded(lane.Item, source); {
		case f.finishing && lanes > 0 && lanes%rolls == 0:
			finished = append(finished, lane.Item)
		case lanes >= rolls || (beyondNeed && f.Demands[lane.Item].Room > 0):
			others = append(others, lane.Item)
		}
	}
	finished = spread(finished, max(int(math.Round(finishingShare*sampledItems)), sampledItems-len(others)))
	sample := slices.Concat(finished, spread(others, sampledItems-len(finished)))
	slices.Sort(sample)
	return sample
}

// spread thins out some items evenly, in place, and keeps the first.
func spread(items []int32, most int) []int32 {
	if len(items) <= most {
		return items
	}
	for k := range most {
		items[k] = items[k*(len(items)-1)/max(1, most-1)]
	}
	return items[:most]
}

// state writes the search for a setting that runs for so many rolls, or unless finishing for more, in units of size.
func (f *filler) state(sources, sample []int32, rolls int, beyondNeed bool) *knapsack.Problem {
	machine := f.MachineOf(sources[0])
	high := float64(f.MaxSize)
	k := &knapsack.Problem{MinRun: rolls, MaxRun: method.Unlimited, Setup: f.settingWorth()}
	per := 1
	if f.finishing {
		k = &knapsack.Problem{MinRun: 1, MaxRun: 1}
		per = rolls
	}
	widest := f.lean == 0 // is favoured, as it fits least well later
	for _, i := range sample {
		it := &f.Items[i]
		needed := f.lanesNeeded(i, sources[0])
		size := float64(f.Items[i].Size)
		lane := knapsack.Item{Size: it.Size, Uses: it.Uses[machine], Room: f.Demands[i].Room / f.Yield(i, sources[0]) / per}
		if !beyondNeed {
			lane.Room = min(lane.Room, needed/per)
		}
		if needed > 0 {
			lane.Value = size*(1+wideBonus*size/high) + f.lean*high
			for count := 1; f.finishing && count <= lane.Room && int64(count)*it.Size <= f.MaxSize; count++ {
				extra := 0.0
				if count*rolls >= needed {
					extra = finishingWorth * f.settingWorth() / float64(rolls)
				}
				if widest {
					extra += size
				}
				lane.Extra = append(lane.Extra, extra)
			}
			if widest && !f.CountsSettings {
				lane.Value += size
			}
			widest = false
		}
		k.Items = append(k.Items, lane)
	}
	for _, source := range sources {
		s := &f.Problem.Sources[source]
		price := float64(s.Deckle.MaxSize)
		if f.LeastCostPerSize > 0 && f.UnitYields && !s.KeepsRemnant() {
			price = s.Cost / f.LeastCostPerSize
		}
		k.Stocks = append(k.Stocks, knapsack.Stock{Deckle: s.Deckle, Price: price})
	}
	return k
}

// runOf returns the longest run of some sampled lanes that overshoots no need by much.
func (f *filler) runOf(lanes method.Lanes, sample []int32, source int32) method.Run {
	machine := f.MachineOf(source)
	rolls := method.Unlimited
	for k, lane := range lanes {
		lanes[k].Item = sample[lane.Item]
		if need := f.Demands[lanes[k].Item].Need; need > 0 {
			rolls = min(rolls, max(f.Problem.Machines[machine].MinRun, need/(int(lane.Count)*f.Yield(lanes[k].Item, source))))
		}
	}
	if rolls == method.Unlimited {
		return method.Run{} // it serves no need
	}
	c := model.Column{Setting: f.SettingOf(lanes), Lanes: lanes, Source: source}
	return f.RunOf(&c, f.WholeRun(machine, f.RunLimit(lanes, source, min(rolls, f.Available(source)))))
}
