package dive

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// One setting gets greedyWork, draws on sampledItems, and tries sampledFamilies.
	greedyWork, sampledItems, sampledFamilies = 30_000, 64, 8
	// All in rolls: what a setting is worth at least, what a lane gains by leaning
	// toward the mean width, and what the widest gains over others of the same size in all.
	greedySetting, lean, wideBonus = 0.05, 0.01, 0.001
)

// Greedy fills one setting after another as fully as it can. It may leave lanes
// that make up no setting.
func Greedy(meter *effort.Meter, p *model.Subproblem) method.Solution {
	runs, left := fill(meter, p, false)
	if left > 0 {
		if other, otherLeft := fill(meter, p, true); otherLeft < left {
			return other
		}
	}
	return runs
}

type filler struct {
	*model.Subproblem
	packer knapsack.Solver
	lean   float64
}

// fill places the widest lanes first, which wastes least; or else evenly, so that
// the narrow ones are not left with nothing to make up a roll. It returns the runs
// and the shortfall.
func fill(meter *effort.Meter, p *model.Subproblem, evenly bool) (method.Solution, float64) {
	f := filler{Subproblem: p.Clone()}
	mean := f.meanSize()
	var runs method.Solution
	for !meter.Stopped() && f.Shortfall() > 0 {
		if evenly {
			f.lean = math.Copysign(lean, mean-f.meanSize())
		}
		run := f.next(false)
		if run.Rolls == 0 {
			run = f.next(true)
		}
		if run.Rolls == 0 {
			break
		}
		if f.Cut(run); f.CountsSettings {
			f.Pay(run.Machine)
		}
		runs = append(runs, run)
	}
	meter.Work += f.packer.Work
	return runs.Merged(), f.Shortfall()
}

// meanSize returns the mean size of the lanes in need.
func (f *filler) meanSize() float64 {
	lanes := 0.0
	for i, want := range f.Demands {
		lanes += float64(want.Need) / float64(f.Items[i].MostYield)
	}
	return f.Shortfall() / max(1, lanes)
}

// next returns the best run from the families that take the first item in need.
func (f *filler) next(beyondNeed bool) method.Run {
	first := int32(slices.IndexFunc(f.Demands, func(want model.Demand) bool { return want.Need > 0 }))
	var best method.Run
	most, tried := math.Inf(-1), 0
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
		sample := f.sample(family, beyondNeed)
		found, gain := f.packer.Best(f.state(sources, sample, beyondNeed), math.Inf(-1), 1, greedyWork)
		if len(found) > 0 && gain > most {
			if run := f.runOf(found[0].Setting, sample, sources[found[0].Stock]); run.Rolls > 0 {
				best, most = run, gain
			}
		}
	}
	return best
}

// drawOn returns sources of a family that all yield the same: the cheapest of each
// group, or on an uneven line the one whose lane comes nearest to an item's need.
func (f *filler) drawOn(family *model.Family, item int32) []int32 {
	line := &f.Lines[family.Line]
	if f.CountsSettings && min(f.Settings[line.Machine].Hi, f.Settings[f.AllSettings()].Hi) <= 0 {
		return nil
	}
	misfit := func(source int32) float64 {
		if line.Even {
			return f.Problem.Sources[source].Cost
		}
		return math.Abs(float64(f.Demands[item].Need - f.Yield(item, source)))
	}
	var sources []int32
	for _, g := range family.Groups {
		first := len(sources)
		if !line.Even {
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

// sample picks the items that the next setting may draw on: the widest in need,
// and an even spread of the rest.
func (f *filler) sample(family *model.Family, beyondNeed bool) []int32 {
	var open []int32
	for _, lane := range family.Lanes {
		if want := f.Demands[lane.Item]; want.Need > 0 || (beyondNeed && want.Room > 0) {
			open = append(open, lane.Item)
		}
	}
	if len(open) <= sampledItems {
		return open
	}
	for k := range sampledItems {
		open[k] = open[k*(len(open)-1)/(sampledItems-1)]
	}
	return open[:sampledItems]
}

// state writes the search for the next setting, in units of size.
func (f *filler) state(sources, sample []int32, beyondNeed bool) *knapsack.Problem {
	machine, high := f.MachineOf(sources[0]), float64(f.High)
	k := &knapsack.Problem{MinRun: f.Problem.Machines[machine].MinRun, MaxRun: method.Unlimited}
	bonus := high // for the widest, which fits least well later
	if f.CountsSettings {
		k.Setup, bonus = high*max(greedySetting, f.ChangeCost/f.Money()), 0
	}
	for _, i := range sample {
		it, want, yield := &f.Items[i], f.Demands[i], f.Yield(i, sources[0])
		lane := knapsack.Item{Size: it.Size, Uses: it.Uses[machine], Room: want.Room / yield}
		if !beyondNeed {
			lane.Room = min(lane.Room, method.CeilDiv(want.Need, yield))
		}
		if size := float64(it.Size); want.Need > 0 {
			if lane.Value = size*(1+wideBonus*size/high) + f.lean*high; f.lean == 0 {
				lane.Value, bonus = lane.Value+bonus*size/high, 0
			}
		}
		k.Items = append(k.Items, lane)
	}
	for _, source := range sources {
		s := &f.Problem.Sources[source]
		price := float64(s.High)
		if f.PerSize > 0 && f.Unit && !s.KeepsRemnant() {
			price = s.Cost / f.PerSize
		}
		k.Stocks = append(k.Stocks, knapsack.Stock{Deckle: s.Deckle, Price: price})
	}
	return k
}

// runOf returns the longest run of some sampled lanes that overshoots no need by much.
func (f *filler) runOf(lanes method.Lanes, sample []int32, source int32) method.Run {
	machine, rolls := f.MachineOf(source), method.Unlimited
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
