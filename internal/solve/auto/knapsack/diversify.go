package knapsack

import (
	"cmp"
	"math"
	"slices"
)

// diversify adds settings to the best one, up to about want. Each comes from a short search
// that begins with another first choice, and items that have been used often are barred.
// It returns the steps that it took.
func (s *search) diversify(params *DiversityParams, floor float64, want int, effort int64) (spent int64) {
	if len(s.found) == 0 || want < 2 {
		return 0
	}
	stepsEach := min(max(effort/params.EffortPerStep, params.MinSteps), params.MaxSteps)
	timesUsed := make([]int32, len(s.problem.Items))
	for root := range s.roots {
		clear(timesUsed)
		clear(s.status)
		starts := s.firstChoices(&root, floor)
		quota := len(s.found) + max(1, want/len(s.problem.Stocks))
		for _, start := range starts[:min(len(starts), params.StartsPerSetting*want)] {
			if len(s.found) >= quota {
				break
			}
			if s.status[s.table.layers[start.layer].index] != available {
				continue
			}
			s.floor = floor
			s.stepsLeft = stepsEach
			s.firstDescent = true
			s.descend(&root, start)
			spent += stepsEach - s.stepsLeft
			s.barOverused(params, timesUsed)
			s.keepIncumbent()
		}
	}
	return spent
}

// firstChoices returns the choices at a root that may beat the floor, the highest bound first.
func (s *search) firstChoices(root *state, floor float64) []choice {
	s.floor = floor
	s.stepsLeft = math.MaxInt32
	s.pushChoices(root)
	choices := slices.Clone(s.choices)
	s.choices = s.choices[:0]
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.bound, a.bound) })
	return choices
}

// barOverused counts the items of the incumbent, and bars those that have had their share of settings.
func (s *search) barOverused(params *DiversityParams, timesUsed []int32) {
	allowed := params.ItemRepeats + len(s.incumbent)/params.ItemsPerExtraRepeat
	for _, lane := range s.incumbent {
		timesUsed[lane.Item]++
		if int(timesUsed[lane.Item]) >= allowed {
			s.status[lane.Item] = barred
		}
	}
}
