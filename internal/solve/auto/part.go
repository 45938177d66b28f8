package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// part is what remains of a problem beside some runs that are kept, as a
// problem of its own with only the items that it may cut.
type part struct {
	root  *node
	kept  method.Solution
	items []int32 // their numbers in the whole
}

// newPart returns the part beside the kept runs. It has the items that are in
// need or in the freed runs, and each other that has room with the given chance.
func (s *searcher) newPart(whole *node, kept, freed method.Solution, chance float64) *part {
	rest, _ := whole.after(kept)
	s.work += int64(1000 + 30*len(whole.items) + 40*len(kept))
	involved := make([]bool, len(rest.items))
	for _, run := range freed {
		for _, cut := range run.Setting {
			involved[cut.Item] = true
		}
	}
	if len(kept) > 0 {
		const mostOptional = 25
		chance = min(chance, mostOptional/float64(rest.live()))
	}
	m := *whole.model
	m.items = nil
	p := &part{kept: kept, root: &node{
		model: &m, stocks: rest.stocks, rolls: rest.rolls, settings: rest.settings, cost: rest.cost, bound: math.Inf(-1),
	}}
	for i, want := range rest.items {
		if want.need > 0 || involved[i] || (want.room > 0 && s.random.Float64() < chance) {
			p.items = append(p.items, int32(i))
			m.items, p.root.items = append(m.items, whole.model.items[i]), append(p.root.items, want)
		}
	}
	prices := p.root.blankPrices()
	for k, i := range p.items {
		prices.item[k] = whole.prices.item[i]
	}
	copy(prices.stock, whole.prices.stock)
	copy(prices.totals, whole.prices.totals)
	prices.excess = whole.prices.excess
	p.root.prices = prices
	for _, run := range freed {
		run.Setting = p.inward(run.Setting)
		p.root.columns = append(p.root.columns, p.root.columnOf(run))
	}
	return p
}

// inward renumbers a setting of the whole for the part.
func (p *part) inward(cuts method.Setting) method.Setting {
	cuts = slices.Clone(cuts)
	for k, cut := range cuts {
		at, _ := slices.BinarySearch(p.items, cut.Item)
		cuts[k].Item = int32(at)
	}
	return cuts
}

// outward joins runs of the part to the kept ones.
func (p *part) outward(runs method.Solution) method.Solution {
	all := slices.Clone(p.kept)
	for _, run := range runs {
		run.Setting = slices.Clone(run.Setting)
		for k, cut := range run.Setting {
			run.Setting[k].Item = p.items[cut.Item]
		}
		all = append(all, run)
	}
	return all.Merged()
}

// bySetting groups merged runs by their setting.
func bySetting(runs method.Solution) []method.Solution {
	var groups []method.Solution
	for from := 0; from < len(runs); {
		to := from + 1
		for to < len(runs) && slices.Equal(runs[to].Setting, runs[from].Setting) {
			to++
		}
		groups, from = append(groups, runs[from:to:to]), to
	}
	return groups
}

// loosen frees count settings of a solution, or where settings are free count
// rolls, and returns the runs kept and the runs freed. To degrees drawn afresh
// each time, it favours runs that share items with those freed, that are short
// and so easy to absorb, and that lose much against the root's prices.
func (s *searcher) loosen(whole *node, runs method.Solution, count int) (kept, freed method.Solution) {
	m := whole.model
	groups := bySetting(slices.Clone(runs))
	s.work += int64(15 * min(count, len(groups)) * len(groups))
	shared, taken := make([]bool, len(m.items)), make([]bool, len(groups))
	kinship, brevity, blame := 4*s.random.Float64(), s.random.Float64(), s.random.Float64()
	base, weights := make([]float64, len(groups)), make([]float64, len(groups))
	for k, group := range groups {
		base[k] = 1
		if m.wholeRuns {
			c := column{cuts: group[0].Setting, stock: int32(group[0].Stock), run: int32(group[0].Rolls)}
			loss := max(0, whole.reducedCost(whole.prices, &c)) / max(m.setup, m.rollUnit/20, m.step)
			base[k] = math.Pow(float64(group[0].Rolls), -brevity) * math.Pow(0.3+loss, blame)
		}
	}
	for range min(count, len(groups)) {
		total := 0.0
		for k, group := range groups {
			if !taken[k] {
				common := 0.0
				for _, cut := range group[0].Setting {
					if shared[cut.Item] {
						common++
					}
				}
				total += base[k] * (1 + kinship*common*common)
			}
			weights[k] = total
		}
		k, _ := slices.BinarySearch(weights, total*(1-s.random.Float64()))
		taken[k] = true
		for _, cut := range groups[k][0].Setting {
			shared[cut.Item] = true
		}
	}
	for k, group := range groups {
		for _, run := range group {
			loose := run
			if !m.wholeRuns {
				loose.Rolls = min(run.Rolls, 1+s.random.IntN(1+2*count/len(groups)))
			}
			if taken[k] {
				freed, run.Rolls = append(freed, loose), run.Rolls-loose.Rolls
			}
			if run.Rolls > 0 {
				kept = append(kept, run)
			}
		}
	}
	return kept, freed
}
