package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// mostKinship is the most weight of the widths that a run shares with those freed, and
	// mostLikeness that of a length unlike the first one's: runs of one length can trade lanes.
	mostKinship  = 4
	mostLikeness = 20
	// A run's loss against the root's prices counts in changes, or in lossPerRoll of a roll,
	// on top of baseLoss.
	lossPerRoll = 0.05
	baseLoss    = 0.3
	// weighWork is the work of weighing one setting once.
	weighWork = 15
)

// division is a solution taken apart.
type division struct{ kept, freed method.Solution }

// destroy frees count settings of a solution, or rolls from as many.
func (s *Search) destroy(runs method.Solution, count int) (cut division) {
	groups := runs.BySetting()
	for k, taken := range s.choose(groups, min(count, len(groups))) {
		for _, run := range groups[k] {
			if loose := run; taken {
				if !s.Neighbourhood.WholeRuns {
					loose.Rolls = min(run.Rolls, 1+s.Solver.Meter.Random.IntN(1+2*count/len(groups)))
				}
				cut.freed = append(cut.freed, loose)
				run.Rolls = run.Rolls - loose.Rolls
			}
			if run.Rolls > 0 {
				cut.kept = append(cut.kept, run)
			}
		}
	}
	return cut
}

// choose marks count settings. To degrees drawn afresh each time, it
// favours those that share widths with the ones before or are as long as the first, that
// are short and so easy to absorb, and that lose much against the root's prices.
func (s *Search) choose(groups []method.Solution, count int) []bool {
	s.Solver.Meter.Spend(weighWork * count * len(groups))
	taken := make([]bool, len(groups))
	widths := make([]bool, len(s.Root.Subproblem.Items))
	kinship := mostKinship * s.Solver.Meter.Random.Float64()
	likeness := mostLikeness * s.Solver.Meter.Random.Float64()
	base := s.weigh(groups)
	sums := make([]float64, len(groups))
	first := 0
	for range count {
		total := 0.0
		for k, group := range groups {
			shared := float64(common(group[0].Setting, widths))
			rolls := group.Rolls()
			switch {
			case taken[k]:
			case shared == 0 && first > 0 && s.Neighbourhood.WholeRuns:
				total += base[k] / (1 + likeness*math.Abs(float64(rolls-first))/float64(min(rolls, first)))
			default:
				total += base[k] * (1 + kinship*shared*shared)
			}
			sums[k] = total
		}
		k, _ := slices.BinarySearch(sums, total*(1-s.Solver.Meter.Random.Float64()))
		taken[k] = true
		first = cmp.Or(first, groups[k].Rolls())
		for _, lane := range groups[k][0].Setting {
			widths[lane.Item] = true
		}
	}
	return taken
}

func common(setting method.Lanes, widths []bool) int {
	count := 0
	for _, lane := range setting {
		if widths[lane.Item] {
			count++
		}
	}
	return count
}

func (s *Search) weigh(groups []method.Solution) []float64 {
	root := s.Root
	weights := slices.Repeat([]float64{1}, len(groups))
	brevity := s.Solver.Meter.Random.Float64()
	blame := s.Solver.Meter.Random.Float64()
	for k := 0; s.Neighbourhood.WholeRuns && k < len(groups); k++ {
		loss := 0.0
		for j, run := range groups[k] {
			c := model.Column{Lanes: run.Lanes, Source: run.Source}
			loss += float64(run.Rolls) * root.Prices.ReducedCost(root.Subproblem, &c)
			if j == 0 {
				loss += root.Prices.Setting(root.Subproblem, run.Machine)
			}
		}
		loss = max(0, loss) / max(root.Subproblem.ChangeCost, lossPerRoll*root.Subproblem.RollWorth, root.Subproblem.Step)
		weights[k] = math.Pow(float64(groups[k].Rolls()), -brevity) * math.Pow(baseLoss+loss, blame)
	}
	return weights
}
