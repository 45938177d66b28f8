package greedy

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// candidate is a run whose lanes are still to be chosen.
type candidate struct {
	family  *model.Family
	sources []int32 // to choose from; all have the same yields
	rolls   int     // its length in a finishing pass, and otherwise its least length
	limit   laneLimit
}

// fill chooses a candidate's lanes and source by a knapsack. It returns the run, which has no rolls if there is none,
// and its gain for each roll. All values are in units of size, so that
//
//	gain ≈ the size of the lanes in need − the size that the roll's cost would buy − a setting's worth / rolls
func (p *pass) fill(c *candidate) (method.Run, float64) {
	items := p.sampleItems(c)
	found, gain := p.knapsack.Best(p.knapsackFor(c, items), math.Inf(-1), 1, p.params.KnapsackWork)
	if len(found) == 0 {
		return method.Run{}, 0
	}
	if p.finishing { // this knapsack has no term for the setting, as the length is given
		gain -= p.settingWorth() / float64(c.rolls)
	}
	lanes := found[0].Setting
	for k, lane := range lanes {
		lanes[k].Item = items[lane.Item]
	}
	return p.longestRun(lanes, c.sources[found[0].Stock]), gain
}

// settingWorth returns what a setting is worth, in units of size.
func (p *pass) settingWorth() float64 {
	if !p.sub.CountsSettings {
		return 0
	}
	return float64(p.sub.MaxSize) * max(p.params.MinSettingWorth, p.sub.ChangeCost/p.sub.CostScale())
}

// sampleItems picks the items for a candidate's knapsack, in their order. It spreads them evenly over those that the
// run would finish, and over the others that it could take. The widest of each kind is always among them.
func (p *pass) sampleItems(c *candidate) []int32 {
	var finished, others []int32
	for _, lane := range c.family.Lanes {
		needed := p.lanesNeeded(lane.Item, c.sources[0])
		mayExceedNeed := c.limit == withinRoom && p.sub.Demands[lane.Item].Room > 0
		if p.finishing && needed > 0 && needed%c.rolls == 0 {
			finished = append(finished, lane.Item)
		} else if needed >= c.rolls || mayExceedNeed {
			others = append(others, lane.Item)
		}
	}
	size := p.params.SampleSize
	reserved := int(math.Round(p.params.FinishingShare * float64(size)))
	finished = thinOut(finished, max(reserved, size-len(others)))
	others = thinOut(others, size-len(finished))
	sample := slices.Concat(finished, others)
	slices.Sort(sample)
	return sample
}

// thinOut keeps at most count items, evenly spaced and from the first on. It works in place.
func thinOut(items []int32, count int) []int32 {
	if len(items) <= count {
		return items
	}
	for k := range count {
		items[k] = items[k*(len(items)-1)/max(1, count-1)]
	}
	return items[:count]
}

// knapsackFor states the knapsack for a candidate and some items.
func (p *pass) knapsackFor(c *candidate, items []int32) *knapsack.Problem {
	problem := &knapsack.Problem{MinRun: c.rolls, MaxRun: method.Unlimited, Setup: p.settingWorth()}
	if p.finishing { // the whole run counts as one roll
		problem = &knapsack.Problem{MinRun: 1, MaxRun: 1}
	}
	favourNext := p.laneBonus == 0
	for _, i := range items {
		inNeed := p.sub.Demands[i].Need > 0
		problem.Items = append(problem.Items, p.knapsackItem(c, i, inNeed && favourNext))
		if inNeed {
			favourNext = false
		}
	}
	for _, index := range c.sources {
		source := &p.sub.Problem.Sources[index]
		// A roll is priced at its size, or where sizes and costs compare, at the most size that its cost would buy.
		price := float64(source.Deckle.MaxSize)
		if p.sub.LeastCostPerSize > 0 && p.sub.UnitYields && !source.KeepsRemnant() {
			price = source.Cost / p.sub.LeastCostPerSize
		}
		problem.Stocks = append(problem.Stocks, knapsack.Stock{Deckle: source.Deckle, Price: price})
	}
	return problem
}

// knapsackItem states item i for a candidate's knapsack. A lane that is not in need has no value, and only serves to
// meet a lower limit. The favoured item is the widest in need, which would be hardest to place later. It counts double,
// unless the knapsack has to weigh it against the length of the run.
func (p *pass) knapsackItem(c *candidate, i int32, favoured bool) knapsack.Item {
	sub := p.sub
	it := &sub.Items[i]
	source := c.sources[0]
	needed := p.lanesNeeded(i, source)
	room := sub.Demands[i].Room / sub.Yield(i, source)
	if c.limit == withinNeed {
		room = min(room, needed)
	}
	if p.finishing {
		room /= c.rolls
	}
	lane := knapsack.Item{Size: it.Size, Uses: it.Uses[sub.MachineOf(source)], Room: room}
	if needed == 0 {
		return lane
	}

	size := float64(it.Size)
	deckle := float64(sub.MaxSize)
	lane.Value = size*(1+p.params.WideBonus*size/deckle) + p.laneBonus*deckle
	if favoured && !sub.CountsSettings {
		lane.Value += size
	}
	if !p.finishing {
		return lane
	}
	for count := 1; count <= room && int64(count)*it.Size <= sub.MaxSize; count++ {
		extra := 0.0
		if count*c.rolls >= needed {
			extra = p.params.FinishingWorth * p.settingWorth() / float64(c.rolls)
		}
		if favoured {
			extra += size
		}
		lane.Extra = append(lane.Extra, extra)
	}
	return lane
}

// longestRun returns the longest run of some lanes that exceeds no item's need, unless the machine's shortest run
// does. It has no rolls if the lanes serve no need, or do not have room for that shortest run.
func (p *pass) longestRun(lanes method.Lanes, source int32) method.Run {
	sub := p.sub
	machine := sub.MachineOf(source)
	minRun := sub.Problem.Machines[machine].MinRun
	rolls := method.Unlimited
	for _, lane := range lanes {
		if need := sub.Demands[lane.Item].Need; need > 0 {
			unitsPerRoll := int(lane.Count) * sub.Yield(lane.Item, source)
			rolls = min(rolls, max(minRun, need/unitsPerRoll))
		}
	}
	if rolls == method.Unlimited {
		return method.Run{}
	}
	rolls = min(rolls, sub.Available(source))
	rolls = sub.RunLimit(lanes, source, rolls)
	column := model.Column{Setting: sub.SettingOf(lanes), Lanes: lanes, Source: source}
	return sub.RunOf(&column, sub.WholeRun(machine, rolls))
}
