package lp

import (
	"context"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
)

// safePivot is a size above which all pivots are equally good when ties are broken at random.
const safePivot = 0.01

// primalSimplex goes from a feasible basis to an optimal one, and reports whether it got there.
func (d *Dense) primalSimplex(ctx context.Context) bool {
	for j := range d.devexWeight {
		d.devexWeight[j] = 1
	}
	degenerate := 0 // pivots in a row that made no progress
	for pivots := range d.pivotLimit() {
		if cancelled(ctx, pivots) {
			return false
		}
		entering := d.chooseEntering()
		if entering == none {
			return true
		}
		d.loadPivotColumn(entering)
		direction := d.direction[entering]
		// More degenerate pivots than rows suggest a cycle.
		tieSeed := max(0, degenerate-d.rows)
		position, step := d.primalRatioTest(direction, d.upper[entering]-d.lower[entering], tieSeed)
		if math.IsInf(step, 1) {
			return false
		}
		degenerate++
		if step > d.tolerance {
			degenerate = 0
		}
		d.move(entering, direction*step)
		if position == none {
			d.makeNonbasic(entering, direction > 0) // a bound flip
			continue
		}
		d.loadInverseRow(position)
		d.updateDuals(position, entering)
		d.exchange(position, entering, direction*d.pivotColumn[position] < 0)
	}
	return false
}

// chooseEntering returns the variable that improves the objective most steeply, or none.
func (d *Dense) chooseEntering() int {
	best := none
	steepest := 0.0
	direction := d.direction[:len(d.reducedCost)]
	weight := d.devexWeight[:len(d.reducedCost)]
	for j, cost := range d.reducedCost {
		if cost*direction[j] < -dualTolerance && cost*cost >= steepest*weight[j] {
			best = j
			steepest = cost * cost / max(weight[j], 1)
		}
	}
	return best
}

// primalRatioTest returns how far the entering variable can move, and the position in the
// basis that stops it, or none if its own range does. Among the rows that block within the
// tolerance it takes the largest pivot. A tieSeed above 0 makes that choice pseudo-random.
func (d *Dense) primalRatioTest(direction, ownRange float64, tieSeed int) (position int, step float64) {
	maxStep := d.maxPrimalStep(direction, ownRange)
	if maxStep == ownRange {
		return none, ownRange
	}
	position = none
	bestMerit := 0.0
	for i, j := range d.basis {
		rate := direction * d.pivotColumn[i]
		size := math.Abs(rate)
		room := d.value[j] - d.lower[j]
		if rate < 0 {
			room = d.upper[j] - d.value[j]
		}
		if size <= pivotTolerance || room > maxStep*size {
			continue
		}
		merit := size
		if tieSeed > 0 {
			merit = min(size, safePivot) * jitter(tieSeed*d.rows+i)
		}
		if merit > bestMerit {
			position = i
			bestMerit = merit
			step = max(0, room) / size
		}
	}
	return position, step
}

// maxPrimalStep is the first pass of the ratio test: the longest step after which no
// basic variable is out of its bounds by more than half the tolerance.
func (d *Dense) maxPrimalStep(direction, ownRange float64) float64 {
	maxStep := ownRange
	for i, j := range d.basis {
		rate := direction * d.pivotColumn[i]
		room := d.value[j] - d.lower[j]
		if rate < 0 {
			rate = -rate
			room = d.upper[j] - d.value[j]
		}
		room = math.Abs(room) + d.tolerance/2
		if room < maxStep*rate && rate > pivotTolerance {
			maxStep = room / rate
		}
	}
	return maxStep
}

// updateDuals renews the duals, the reduced costs and the Devex weights for a primal pivot.
func (d *Dense) updateDuals(position, entering int) {
	pivot := d.pivotColumn[position]
	step := d.reducedCost[entering] / pivot
	reference := min(d.devexWeight[entering], maxDevexWeight) / (pivot * pivot)
	for j, direction := range d.direction {
		if direction == immovable {
			continue
		}
		alpha := d.dot(j, d.inverseRow)
		d.reducedCost[j] -= step * alpha
		if weight := alpha * alpha * reference; weight > d.devexWeight[j] {
			d.devexWeight[j] = weight
		}
	}
	vec.AddScaled(d.dual, d.inverseRow, step)
	leaving := d.basis[position]
	d.reducedCost[entering] = 0
	d.reducedCost[leaving] = -step
	d.devexWeight[leaving] = max(1, reference)
	d.chargePivot(primalVariableWork)
}
