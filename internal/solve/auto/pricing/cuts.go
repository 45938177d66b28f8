package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
	"github.com/deckle/deckle/internal/solve/method"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// Cuts make a lane's worth rise and fall with the run length in no simple way, so
// every length is priced, from a table.

// mostRunLengths is the most for which that is quick enough.
const mostRunLengths = 2000

// FewRunLengths reports whether a tightened subproblem has so few that cuts can be priced.
func FewRunLengths(p *model.Subproblem) bool {
	for l := range p.WidthDemands {
		if longestRun(&p.WidthDemands[l]) > mostRunLengths {
			return false
		}
	}
	return true
}

func longestRun(view *model.WidthDemand) int {
	longest := 0
	for _, room := range view.Room {
		longest = max(longest, room)
	}
	return min(longest, view.MaxRun)
}

// rewards is what the finishing rows and the cuts pay a run of one line: by width, and by
// its lanes times its length.
type rewards [][]float64

// loadRewards fills the tariff's rewards, if some cut has a price.
func (pr *Pricer) loadRewards(p *model.Subproblem, prices *Prices) {
	t := &pr.tariff
	t.rewards = t.rewards[:0]
	if !prices.HasCutPrice() {
		return
	}
	t.paid = t.paid[:0]
	for l := range p.Clusters {
		view := &p.WidthDemands[l]
		own := make(rewards, len(p.Items))
		longest := longestRun(view)
		for w, room := range view.Room {
			from := len(t.paid)
			t.paid = append(t.paid, make([]float64, 1+min(room, longest*int(p.MaxSize/p.Items[w].Size)))...)
			own[w] = t.paid[from:]
			for made := range own[w] {
				own[w][made] = prices.Finish[w]
				if made < view.Need[w] {
					own[w][made] /= 2
				}
			}
			for _, k := range p.CutsOf(int32(w)) {
				if price := prices.Cut[k]; price > 0 {
					reward(own[w], &p.Cuts[k], int(p.Clusters[l].Most[w]), price)
					pr.meter.Spend(10 + len(own[w])/2)
				}
			}
			pr.meter.Spend(10 + len(own[w]))
		}
		t.rewards = append(t.rewards, own)
	}
}

// reward adds what a cut pays to the rewards of a width whose lanes have some yield.
func reward(rewards []float64, cut *model.Cut, yield int, price float64) {
	done := 0
	if yield == 1 {
		done = min(len(rewards), len(cut.ByUnits))
		vec.AddScaled(rewards[:done], cut.ByUnits, price)
	}
	for made := done; made < len(rewards); made++ {
		rewards[made] += price * cut.Of(made*yield)
	}
}

// cost returns the reduced cost of a run of a setting, without that of the setting itself.
func (r rewards) cost(setting method.Lanes, perUnit float64, run int) float64 {
	cost := perUnit * float64(run)
	for _, lane := range setting {
		cost -= r[lane.Item][run*int(lane.Count)]
	}
	return cost
}

// bestRun returns an entry's run of least cost, and that cost.
func (r rewards) bestRun(e *entry, perUnit float64) (best int, least float64) {
	least = math.Inf(1)
	for run := e.lo; run <= e.hi; run++ {
		if cost := r.cost(e.setting, perUnit, run); cost < least {
			best = run
			least = cost
		}
	}
	return best, least
}

// affordable narrows the runs of a setting to those whose cost is below gap.
func (r rewards) affordable(setting method.Lanes, perUnit float64, lo, hi int, gap float64) (int, int) {
	for lo <= hi && r.cost(setting, perUnit, lo) > gap {
		lo++
	}
	for lo < hi && r.cost(setting, perUnit, hi) > gap {
		hi--
	}
	return lo, hi
}
