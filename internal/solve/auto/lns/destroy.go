package lns

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// weighWork is the work of weighing one setting once.
const weighWork = 15

// partition is a solution divided into the runs that a step keeps and those that it solves again.
type partition struct {
	kept  method.Solution
	freed method.Solution
}

// destroy frees count settings of a solution. By runs it frees them whole, as only that can save a change.
// By rolls it frees a few rolls of each, and more if the solution has fewer settings than count.
func (s *Search) destroy(solution method.Solution, count int) partition {
	var result partition
	settings := solution.BySetting()
	for k, chosen := range s.chooseSettings(settings, min(count, len(settings))) {
		for _, run := range settings[k] {
			if chosen {
				freed := run
				if !s.problem.CountsSettings {
					mostRolls := 1 + 2*count/len(settings) // twice the even share, as the draw takes half on average
					freed.Rolls = min(run.Rolls, 1+s.meter.Random.IntN(mostRolls))
				}
				result.freed = append(result.freed, freed)
				run.Rolls -= freed.Rolls
			}
			if run.Rolls > 0 {
				result.kept = append(result.kept, run)
			}
		}
	}
	return result
}

// chooseSettings marks count settings by roulette-wheel selection, as in related removal (Shaw 1998).
// A setting is related to those chosen if it shares widths with them, or runs as long as the first.
func (s *Search) chooseSettings(settings []method.Solution, count int) []bool {
	s.meter.Spend(weighWork * count * len(settings))
	widthWeight := s.params.Destroy.MaxSharedWidthWeight * s.meter.Random.Float64()
	lengthWeight := s.params.Destroy.MaxLengthWeight * s.meter.Random.Float64()
	base := s.baseWeights(settings)

	chosen := make([]bool, len(settings))
	chosenWidths := make([]bool, len(s.problem.Items))
	cumulative := make([]float64, len(settings))
	firstRolls := 0
	weightOf := func(k int) float64 {
		shared := float64(sharedWidths(settings[k][0].Setting, chosenWidths))
		if shared > 0 || firstRolls == 0 || !s.problem.CountsSettings {
			return base[k] * (1 + widthWeight*shared*shared)
		}
		rolls := settings[k].Rolls()
		difference := math.Abs(float64(rolls - firstRolls))
		return base[k] / (1 + lengthWeight*difference/float64(min(rolls, firstRolls)))
	}
	for range count {
		total := 0.0
		for k := range settings {
			if !chosen[k] {
				total += weightOf(k)
			}
			cumulative[k] = total
		}
		// The draw is above 0, so it cannot land on a chosen setting at the start.
		k, _ := slices.BinarySearch(cumulative, total*(1-s.meter.Random.Float64()))
		chosen[k] = true
		if firstRolls == 0 {
			firstRolls = settings[k].Rolls()
		}
		for _, lane := range settings[k][0].Setting {
			chosenWidths[lane.Item] = true
		}
	}
	return chosen
}

func sharedWidths(setting method.Lanes, widths []bool) int {
	count := 0
	for _, lane := range setting {
		if widths[lane.Item] {
			count++
		}
	}
	return count
}

// baseWeights favours, by runs, the settings with few rolls, which others can absorb,
// and those with a high reduced cost. How much it favours each is drawn afresh.
func (s *Search) baseWeights(settings []method.Solution) []float64 {
	params := &s.params.Destroy
	weights := slices.Repeat([]float64{1}, len(settings))
	rollsPower := -s.meter.Random.Float64()
	costPower := s.meter.Random.Float64()
	if !s.problem.CountsSettings {
		return weights
	}
	change := max(s.problem.ChangeCost, params.MinChangeCost*s.problem.RollWorth, s.problem.Step)
	for k, runs := range settings {
		cost := params.BaseReducedCost + max(0, s.reducedCost(runs))/change
		weights[k] = math.Pow(float64(runs.Rolls()), rollsPower) * math.Pow(cost, costPower)
	}
	return weights
}

// reducedCost prices the runs of one setting, and its change, at the root's prices.
func (s *Search) reducedCost(runs method.Solution) float64 {
	prices := s.Root.Prices
	cost := prices.Setting(s.problem, runs[0].Machine)
	for _, run := range runs {
		oneRoll := model.Column{Lanes: run.Lanes, Source: run.Source}
		cost += float64(run.Rolls) * prices.ReducedCost(s.problem, &oneRoll)
	}
	return cost
}

// anyOf draws one of some runs.
func (s *Search) anyOf(runs method.Solution) method.Run { return runs[s.meter.Random.IntN(len(runs))] }
