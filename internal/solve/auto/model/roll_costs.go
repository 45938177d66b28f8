package model

import (
	"math"
	"math/big"
)

const (
	// maxCostSteps and maxCostSources keep the table of sums to a millisecond or so. With many sources it has no gaps anyway.
	maxCostSteps   = 1 << 20
	maxCostSources = 50
)

// WholeRollsBound returns a lower bound on the cost of a root's solutions, or −Inf. The material that the needs take is
// rounded up to a sum that whole rolls can cost. That tells where there are few rolls in a few standard weights.
// It holds only where rolls and changes are all the cost.
func (p *Subproblem) WholeRollsBound() float64 {
	step := p.Problem.RollStep.Float64()
	sums := p.sumDemands()
	applies := step > 0 && sums.earnings == 0 && !p.hasLaneCosts && len(p.Problem.Sources) <= maxCostSources
	if !applies || (sums.materialCost+p.RollWorth)/step > maxCostSteps {
		return math.Inf(-1)
	}
	least := int(math.Ceil(sums.materialCost / step * (1 - quotientSlack)))
	attainable := p.sumsOfRollCosts(step, least)
	for sum := least; sum < attainable.BitLen(); sum++ {
		if attainable.Bit(sum) == 1 {
			return float64(sum)*step - p.RoundingError
		}
	}
	return math.Inf(-1) // the stock is short, which others will prove
}

// sumsOfRollCosts has a bit for each number of steps that some rolls cost together. It has all up to the first from least on.
func (p *Subproblem) sumsOfRollCosts(step float64, least int) *big.Int {
	end := least + int(math.Ceil(p.RollWorth/step)) + 1
	mask := new(big.Int).Lsh(big.NewInt(1), uint(end))
	mask.Sub(mask, big.NewInt(1))
	sums := big.NewInt(1)
	for k, source := range p.Problem.Sources {
		cost := int(math.Round(source.Cost / step))
		left := min(p.Available(int32(k)), end/max(1, cost))
		for rolls := 1; left > 0; rolls *= 2 { // lots of 1, 2, 4, … rolls make up every count
			lot := min(rolls, left)
			sums.Or(sums, new(big.Int).Lsh(sums, uint(lot*cost)))
			sums.And(sums, mask)
			left -= lot
		}
	}
	return sums
}
