package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/method"
)

// greedy fills one setting after another as fully as it can, the widest pieces
// first. It needs no LP, and may leave pieces that make up no setting.
func (s *searcher) greedy(root *node) method.Solution {
	const effort = 30_000
	n := root.child()
	var runs method.Solution
	var packer knapsack.Solver
	for n.settings.hi > 0 && s.ctx.Err() == nil && n.shortfall() > 0 {
		var found []knapsack.Found
		var sample []int32
		for _, beyondNeed := range []bool{false, true} {
			if len(found) == 0 {
				sample = n.sample(beyondNeed)
				found, _ = packer.Best(n.filling(sample, beyondNeed), math.Inf(-1), 1, effort)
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
	return runs.Merged()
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

// filling states the search for the next setting, in units of size.
func (n *node) filling(sample []int32, beyondNeed bool) *knapsack.Problem {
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
			piece.Value = size * (1 + 0.001*size/high)
			if !n.wholeRuns {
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
