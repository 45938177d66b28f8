package fluid

import (
	"cmp"
	"slices"
)

// level is the rolls of a pool that have one weight. A stock between two levels counts partly in each, so the
// price of a lane is a piecewise linear function of its weight. Where a pool has one level it is proportional.
type level struct {
	weight float64

	sizeRow  int32
	knifeRow int32

	// The LP's prices of a unit of size and of a knife.
	sizePrice  float64
	knifePrice float64
}

// leastLevelStep is the least ratio between two levels. Nearer ones would only make the LP ill-conditioned.
const leastLevelStep = 1.01

// setLevels gives a pool up to so many levels: its lightest stock, its heaviest, and even shares of the stocks between.
func (n *network) setLevels(pool *pool, most int) {
	var weights []float64
	for sources := range n.byStock(pool) {
		weights = append(weights, n.weights[n.problem.Sources[sources[0]].Stock])
	}
	slices.Sort(weights)
	pool.levels = []level{{weight: weights[0]}}
	for k := 1; k < most; k++ {
		if weight := weights[k*(len(weights)-1)/(most-1)]; weight >= leastLevelStep*pool.levels[len(pool.levels)-1].weight {
			pool.levels = append(pool.levels, level{weight: weight})
		}
	}
}

// portion is the part of a roll that counts at one level.
type portion struct {
	level *level
	rolls float64
}

// portions returns what a roll of some weight counts as. The second may be none.
func (p *pool) portions(weight float64) [2]portion {
	k, _ := slices.BinarySearchFunc(p.levels, weight, func(l level, weight float64) int { return cmp.Compare(l.weight, weight) })
	if k == 0 || k == len(p.levels) {
		nearest := &p.levels[min(k, len(p.levels)-1)]
		return [2]portion{{nearest, weight / nearest.weight}, {nearest, 0}}
	}
	below := &p.levels[k-1]
	above := &p.levels[k]
	share := (weight - below.weight) / (above.weight - below.weight)
	return [2]portion{{below, 1 - share}, {above, share}}
}

// pricesAt returns the LP's prices of a unit of size and of a knife, on a roll of some weight.
func (p *pool) pricesAt(weight float64) (size, knife float64) {
	for _, part := range p.portions(weight) {
		size += part.rolls * part.level.sizePrice
		knife += part.rolls * part.level.knifePrice
	}
	return size, knife
}
