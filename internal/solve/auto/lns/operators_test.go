package lns

import "testing"

// turns counts each operator's steps, where all take the same work and only the lucky one improves.
func turns(all *operatorStats, weights operatorWeights, lucky operator, steps int) [operatorCount]int {
	var taken [operatorCount]int
	for range steps {
		next := all.next(weights)
		taken[next]++
		all.record(&DefaultParams().Operators, next, 1/weights[next], next == lucky)
	}
	return taken
}

const nobody = operatorCount

func TestOperatorsShareTheWorkByTheirWeights(t *testing.T) {
	got := turns(&operatorStats{}, operatorWeights{diveOperator: 0.25, refillOperator: 1}, nobody, 1000)
	if want := [operatorCount]int{diveOperator: 200, refillOperator: 800}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnOperatorThatImprovesGetsMostWorkButNotAll(t *testing.T) {
	got := turns(&operatorStats{}, operatorWeights{1, 1, 1}, annealOperator, 1000)
	if got[annealOperator] < 600 || got[diveOperator] < 100 || got[refillOperator] < 100 {
		t.Errorf("got %v", got)
	}
}

func TestAnOperatorThatBeginsToApplyHasNothingToCatchUpOn(t *testing.T) {
	var all operatorStats
	turns(&all, operatorWeights{diveOperator: 1}, nobody, 1000)
	got := turns(&all, operatorWeights{diveOperator: 1, refillOperator: 1}, nobody, 100)
	if got[diveOperator] < 49 {
		t.Errorf("got %v", got)
	}
}
