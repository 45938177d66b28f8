package lns

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// mostKinship is the most weight of the widths that a run shares with those freed.
	mostKinship = 4
	// A run's loss against the root's prices counts in changes, or in lossPerRoll of a roll,
	// on top of baseLoss.
	lossPerRoll, baseLoss = 0.05, 0.3
	// weighWork is the work of weighing one setting once.
	weighWork = 15
)

// division is a solution taken apart.
type division struct{ kept, freed method.Solution }

// destroy frees count settings of a solution, or rolls from as many. To degrees drawn
// afresh each time, it favours settings that share widths with those freed, that are
// short and so easy to absorb, and that lose much against the root's prices.
func (s *Search) destroy(runs method.Solution, count int) division {
	groups := runs.BySetting()
	s.Spend(weighWork * min(count, len(groups)) * len(groups))
	shared, taken := make([]bool, len(s.Root.Items)), make([]bool, len(groups))
	kinship, base, weights := mostKinship*s.Random.Float64(), s.weigh(groups), make([]float64, len(groups))
	for range min(count, len(groups)) {
		total := 0.0
		for k, group := range groups {
			if !taken[k] {
				common := 0.0
				for _, lane := range group[0].Setting {
					if shared[lane.Item] {
						common++
					}
				}
				total += base[k] * (1 + kinship*common*common)
			}
			weights[k] = total
		}
		k, _ := slices.BinarySearch(weights, total*(1-s.Random.Float64()))
		taken[k] = true
		for _, lane := range groups[k][0].Setting {
			shared[lane.Item] = true
		}
	}
	var cut division
	for k, group := range groups {
		for _, run := range group {
			loose := run
			if !s.WholeRuns {
				loose.Rolls = min(run.Rolls, 1+s.Random.IntN(1+2*count/len(groups)))
			}
			if taken[k] {
				cut.freed, run.Rolls = append(cut.freed, loose), run.Rolls-loose.Rolls
			}
			if run.Rolls > 0 {
				cut.kept = append(cut.kept, run)
			}
		}
	}
	return cut
}

func (s *Search) weigh(groups []method.Solution) []float64 {
	root, weights := s.Root, slices.Repeat([]float64{1}, len(groups))
	brevity, blame := s.Random.Float64(), s.Random.Float64()
	for k := 0; s.WholeRuns && k < len(groups); k++ {
		loss := 0.0
		for j, run := range groups[k] {
			c := model.Column{Lanes: run.Lanes, Source: run.Source}
			if loss += float64(run.Rolls) * root.Prices.ReducedCost(root.Subproblem, &c); j == 0 {
				loss += root.Prices.Setting(root.Subproblem, run.Machine)
			}
		}
		loss = max(0, loss) / max(root.ChangeCost, lossPerRoll*root.RollWorth, root.Step)
		weights[k] = math.Pow(float64(groups[k].Rolls()), -brevity) * math.Pow(baseLoss+loss, blame)
	}
	return weights
}
