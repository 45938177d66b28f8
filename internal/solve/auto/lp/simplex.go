package lp

import "context"

// This file has what the primal and the dual simplex share. Both choose their pivots by
// Devex weights and by a two-pass ratio test (Harris 1973).

const (
	// pivotTolerance is the smallest entry to pivot on.
	pivotTolerance = 1e-7
	// maxDevexWeight keeps the weights from overflowing.
	maxDevexWeight = 1e8
	// basePivots is the number of pivots that any LP may take before the method counts as stalled.
	basePivots = 1000
	// pivotsPerRow adds to that. A sound solve takes a few for each row.
	pivotsPerRow = 50
	// pollEvery is the number of pivots between looks at the context, which take a lock.
	pollEvery = 64
)

func (d *Dense) pivotLimit() int { return basePivots + pivotsPerRow*d.rows }

// cancelled looks at the context on every pollEvery-th pivot.
func cancelled(ctx context.Context, pivots int) bool {
	return pivots%pollEvery == pollEvery-1 && ctx.Err() != nil
}

// jitter returns a pseudo-random number from 1 to 2 that depends on n alone.
func jitter(n int) float64 {
	const (
		multiplier   = 2654435761 // Knuth's multiplicative hash: about 2³² over the golden ratio
		fractionBits = 24
	)
	return 1 + float64(uint32(n)*multiplier>>(32-fractionBits))/(1<<fractionBits)
}

// move changes the entering variable, whose pivot column is loaded, and the basic variables with it.
func (d *Dense) move(entering int, by float64) {
	d.value[entering] += by
	for i, j := range d.basis {
		d.value[j] -= by * d.pivotColumn[i]
	}
}
