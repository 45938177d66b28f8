package anneal

import "math"

// generator is a linear congruential generator. A move draws several numbers, and math/rand would take much of its time.
type generator struct {
	seed uint64
}

// intN returns a number from 0 to below n. It uses the high bits, as the low ones have short periods.
func (g *generator) intN(n int) int {
	const (
		multiplier = 6364136223846793005 // Knuth's, for MMIX
		increment  = 1442695040888963407 // likewise
	)
	g.seed = g.seed*multiplier + increment
	return int((g.seed >> 32) * uint64(n) >> 32)
}

// percent returns a number from 0 to 99.
func (g *generator) percent() int { return g.intN(100) }

// exponential returns a number from the exponential distribution of mean 1. A table spares it the logarithm.
func (g *generator) exponential() float64 {
	return exponentialQuantiles[g.intN(len(exponentialQuantiles))]
}

var exponentialQuantiles = func() (quantiles [1024]float64) {
	for k := range quantiles {
		quantiles[k] = -math.Log((float64(k) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()
