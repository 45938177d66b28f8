package lns

import (
	"math"
	"slices"
)

// operator is a kind of step. The selection among them is adaptive: each gets a share of the work in proportion to
//
//	weight · (1 + score)^ScorePower
//
// where the score counts its recent improvements.
type operator int

const (
	diveOperator operator = iota
	refillOperator
	annealOperator
	relengthOperator
	operatorCount
)

// operatorWeights has 0 for an operator that does not apply.
type operatorWeights [operatorCount]float64

func (w operatorWeights) anyApplies() bool { return w != operatorWeights{} }

// stats is what one operator, or one size of step, has cost and gained.
type stats struct {
	work  float64
	score float64
}

// operatorStats holds each operator's work divided by its share, so the one with the least is next.
type operatorStats [operatorCount]stats

// next returns the operator that is furthest behind its share. One at least must have a weight.
func (all *operatorStats) next(weights operatorWeights) operator {
	first := slices.IndexFunc(weights[:], func(weight float64) bool { return weight > 0 })
	next := first
	for k, weight := range weights {
		switch {
		case weight == 0:
			all[k].work = all[first].work // or it would have much to catch up on once it applies
		case all[k].work < all[next].work:
			next = k
		}
	}
	return operator(next)
}

// record books one step, whose work is already divided by the operator's weight.
func (all *operatorStats) record(params *OperatorParams, used operator, work float64, improved bool) {
	all[used].work += work / math.Pow(1+all[used].score, params.ScorePower)
	if !improved {
		return
	}
	for k := range all {
		all[k].score *= params.ScoreDecay
	}
	all[used].score++
}

func (s *Search) operatorWeights() operatorWeights {
	var weights operatorWeights
	use := s.params.Use
	if use.Dive {
		weights[diveOperator] = s.params.Operators.DiveWeight
		switch {
		case s.AvoidDives && (s.Best.Found() || s.suitsLengths):
			weights[diveOperator] = s.params.Operators.AvoidedDiveWeight
		case s.problem.ExactDemand:
			weights[diveOperator] = s.params.Operators.ExactDemandDiveWeight
		}
	}
	if use.Beam && s.problem.CountsSettings && !s.SmallStepsOnly && len(s.current.Runs) > 1 {
		weights[refillOperator] = 1
	}
	if use.Anneal && !s.problem.Uniform() && len(s.annealingStart()) > 0 {
		weights[annealOperator] = 1
		if s.AvoidDives && s.Best.Found() && s.work < s.params.Operators.AvoidedDivesAfter {
			weights[diveOperator] = 0
		}
	}
	if use.Lengths {
		weights[relengthOperator] = s.relengthWeight()
	}
	return weights
}

// step applies the next operator once, and reports whether that improved the local best.
func (s *Search) step(weights operatorWeights) bool {
	next := s.operators.next(weights)
	start := s.meter.Work
	before := s.localBest.Cost
	switch next {
	case diveOperator:
		s.diveOrRepair()
	case refillOperator:
		s.refill()
	case annealOperator:
		s.anneal()
	default:
		s.relength()
	}
	improved := s.localBest.Cost < before
	work := float64(1 + s.meter.Work - start) // never 0, or one operator could keep the turn for ever
	s.operators.record(&s.params.Operators, next, work/weights[next], improved)
	return improved
}
