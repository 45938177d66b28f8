package knapsack

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// arenaLanes is the number of lanes that are allocated at once for the settings found.
const arenaLanes = 256

// consider takes the setting of a state, if it beats the floor and meets its stock's lower
// limits. An enumeration lists it. Otherwise it becomes the incumbent and raises the floor.
func (s *search) consider(at *state) {
	deckle := &s.problem.Stocks[s.stock].Deckle
	gain := at.value - at.setupShare
	if gain <= s.floor || deckle.MaxSize-at.space < deckle.MinSize {
		return
	}
	for r, least := range deckle.Least {
		if deckle.Most[r]-at.left[r] < least {
			return
		}
	}
	if s.enumerating {
		s.found = append(s.found, Found{Setting: s.settingOf(s.path), Stock: s.stock})
		return
	}
	if s.problem.Exact != nil {
		gain += s.exactCorrection()
	}
	if gain > s.floor {
		s.floor = gain
		s.incumbent = append(s.incumbent[:0], s.path...)
		s.incumbentStock = s.stock
	}
}

// exactCorrection returns what Problem.Exact adds to the gain of the current path: 0 or less.
func (s *search) exactCorrection() float64 {
	p := s.problem
	s.stepsLeft -= exactSteps
	correction := p.Exact(s.path, s.stock) + p.Stocks[s.stock].Price
	for _, lane := range s.path {
		correction -= float64(lane.Count) * p.Items[lane.Item].Value
	}
	s.corrections++
	if s.corrections > s.params.MaxCorrections && !math.IsInf(correction, -1) {
		return 0
	}
	return correction
}

// keepIncumbent moves the incumbent to the settings found, unless it repeats the first of them.
func (s *search) keepIncumbent() {
	if len(s.incumbent) == 0 {
		return
	}
	found := Found{Setting: s.settingOf(s.incumbent), Stock: s.incumbentStock}
	s.incumbent = s.incumbent[:0]
	repeat := len(s.found) > 0 && s.found[0].Stock == found.Stock && slices.Equal(s.found[0].Setting, found.Setting)
	if !repeat {
		s.found = append(s.found, found)
	}
}

// settingOf returns a sorted copy of a path, which the caller may keep.
func (s *search) settingOf(path []method.Lane) method.Lanes {
	if cap(s.arena)-len(s.arena) < len(path) {
		s.arena = make([]method.Lane, 0, max(arenaLanes, len(path)))
	}
	start := len(s.arena)
	s.arena = append(s.arena, path...)
	setting := slices.Clip(s.arena[start:])
	slices.SortFunc(setting, func(a, b method.Lane) int { return int(a.Item - b.Item) })
	return setting
}
