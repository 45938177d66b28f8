package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/method"
)

// greedy fills one setting after another as fully as it can. It needs no LP,
// and may leave pieces that make up no setting.
func (s *searcher) greedy(root *node) method.Solution {
	runs, left := s.fill(root, false)
	if left > 0 {
		if other, otherLeft := s.fill(root, true); otherLeft < left {
			return other
		}
	}
	return runs
}

// fill places the widest pieces first, which wastes least; or else evenly, so
// that the narrow ones are not left with nothing to make up a roll. It returns
// the runs and the shortfall.
func (s *searcher) fill(root *node, evenly bool) (method.Solution, float64) {
	const effort = 30_000
	n := root.child()
	mean := n.meanSize()
	var runs method.Solution
	var packer knapsack.Solver
	for n.settings.hi > 0 && s.ctx.Err() == nil && n.shortfall() > 0 {
		var found []knapsack.Found
		var sample []int32
		lean := 0.0
		if evenly {
			lean = math.Copysign(0.01, mean-n.meanSize())
		}
		for _, beyondNeed := range []bool{false, true} {
			if len(found) == 0 {
				sample = n.sample(beyondNeed)
				found, _ = packer.Best(n.filling(sample, beyondNeed, lean), math.Inf(-1), 1, effort)
			}
		}
		if len(found) == 0 {
			break
		}
		run := method.Run{Setting: found[0].Setting, Stock: found[0].Stock, Rolls: unlimited}
		for k, cut := range run.Setting {
			run.Setting[k].Item = sample[cut.Item]
			if need := n.items[sample[cut.Item]].need; need > 0 {
				run.Rolls = min(run.Rolls, max(n.minRun, need/int(cut.Count)))
			}
		}
		if run.Rolls == unlimited {
			break // it serves no need
		}
		run.Rolls = n.runLimit(run.Setting, min(run.Rolls, n.stocks[run.Stock].hi))
		n.cut(run)
		n.settings.spend(1)
		runs = append(runs, run)
	}
	s.work += packer.Work
	return runs.Merged(), n.shortfall()
}

// meanSize returns the mean size of the pieces in need.
func (n *node) meanSize() float64 {
	pieces := 0
	for _, want := range n.items {
		pieces += want.need
	}
	return n.shortfall() / float64(max(1, pieces))
}

// sample picks the items that the next setting may draw on: the widest in need,
// and an even spread of the rest.
func (n *node) sample(beyondNeed bool) []int32 {
	const most = 64
	var open []int32
	for i, want := range n.items {
		if want.need > 0 || (beyondNeed && want.room > 0) {
			open = append(open, int32(i))
		}
	}
	if len(open) <= most {
		return open
	}
	for k := range most {
		open[k] = open[k*(len(open)-1)/(most-1)]
	}
	return slices.Clip(open[:most])
}

// filling states the search for the next setting, in units of size. Each piece
// is worth lean rolls more; if that is 0, the widest is favoured instead.
func (n *node) filling(sample []int32, beyondNeed bool, lean float64) *knapsack.Problem {
	k := &knapsack.Problem{MaxWidths: n.maxWidths, MaxNarrow: n.maxNarrow, MinRun: n.minRun, MaxRun: unlimited}
	high := float64(n.high)
	if n.wholeRuns {
		k.Setup = high * max(0.05, n.setup/n.unit())
	}
	bonus := high
	for _, i := range sample {
		it, want := n.model.items[i], n.items[i]
		piece := knapsack.Item{Size: it.size, Pieces: 1, Narrow: it.narrow, Room: want.need}
		if beyondNeed {
			piece.Room = want.room
		}
		if size := float64(it.size); want.need > 0 {
			piece.Value = size*(1+0.001*size/high) + lean*high
			if !n.wholeRuns && lean == 0 {
				piece.Value, bonus = piece.Value+bonus*size/high, 0
			}
		}
		k.Items = append(k.Items, piece)
	}
	for t, stock := range n.model.stocks {
		price := float64(stock.High)
		if n.perSize > 0 {
			price = stock.Cost / n.perSize
		}
		if n.stocks[t].hi < n.minRun {
			price = math.Inf(1)
		}
		k.Stocks = append(k.Stocks, knapsack.Stock{Low: stock.Low, High: stock.High, MaxPieces: stock.MaxPieces, Price: price})
	}
	return k
}
