package lp

import (
	"context"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
)

const (
	// costPerturbation is the size of the random shift of the reduced costs, which breaks ties.
	costPerturbation = 1e-7
	// dualRatioTolerance is how far the ratio test lets a reduced cost take the wrong
	// sign, for the sake of a larger pivot.
	dualRatioTolerance = 1e-9
)

// dualSimplex goes from any basis to a feasible one, and reports whether it got there. It
// first shifts the reduced costs to the right sign and a little beyond, so the duals
// must be refined afterwards.
func (d *Dense) dualSimplex(ctx context.Context) bool {
	for j, direction := range d.direction {
		d.reducedCost[j] = direction * (max(0, direction*d.reducedCost[j]) + costPerturbation*jitter(j))
	}
	for i := range d.rowWeight {
		d.rowWeight[i] = 1
	}
	for pivots := range d.pivotLimit() {
		if cancelled(ctx, pivots) {
			return false
		}
		position := d.chooseLeaving()
		if position == none {
			return true
		}
		if !d.dualPivot(position) {
			return false
		}
	}
	return false
}

// chooseLeaving returns the position in the basis that is most steeply out of its bounds, or none.
func (d *Dense) chooseLeaving() int {
	best := none
	steepest := 0.0
	for i, j := range d.basis {
		violation := d.lower[j] - d.value[j]
		if violation <= d.tolerance {
			violation = d.value[j] - d.upper[j]
		}
		if violation > d.tolerance && violation*violation > steepest*d.rowWeight[i] {
			best = i
			steepest = violation * violation / d.rowWeight[i]
		}
	}
	return best
}

// dualPivot moves the variable at a position in the basis to the bound that it violates.
// It reports false if no variable can enter in its place.
func (d *Dense) dualPivot(position int) bool {
	leaving := d.basis[position]
	bound := d.lower[leaving]
	violationSign := -1.0
	if d.value[leaving] > d.upper[leaving] {
		bound = d.upper[leaving]
		violationSign = 1
	}
	d.loadInverseRow(position)
	entering := d.dualRatioTest(violationSign)
	if entering == none {
		return false
	}
	d.loadPivotColumn(entering)
	pivot := d.pivotColumn[position]

	direction := d.direction[entering]
	step := direction * max(0, direction*d.reducedCost[entering]) / pivot
	vec.AddScaled(d.reducedCost, d.pivotRow, -step)
	d.reducedCost[entering] = 0
	d.reducedCost[leaving] = -step

	reference := min(d.rowWeight[position], maxDevexWeight) / (pivot * pivot)
	for i, alpha := range d.pivotColumn[:d.rows] {
		if weight := alpha * alpha * reference; weight > d.rowWeight[i] {
			d.rowWeight[i] = weight
		}
	}
	d.rowWeight[position] = max(1, reference)

	d.move(entering, (d.value[leaving]-bound)/pivot)
	d.exchange(position, entering, violationSign > 0)
	return true
}

// dualRatioTest fills pivotRow from the loaded row of the inverse, and returns the entering
// variable, or none. Among those that block within the tolerance it takes the largest pivot.
func (d *Dense) dualRatioTest(violationSign float64) int {
	maxStep := math.Inf(1)
	for j, direction := range d.direction {
		if direction == immovable {
			d.pivotRow[j] = 0
			continue
		}
		d.pivotRow[j] = d.dot(j, d.inverseRow)
		rate := d.pivotRow[j] * direction * violationSign
		room := math.Abs(d.reducedCost[j]) + dualRatioTolerance
		if room < maxStep*rate && rate > pivotTolerance {
			maxStep = room / rate
		}
	}
	entering := none
	largest := pivotTolerance
	for j, alpha := range d.pivotRow {
		rate := alpha * d.direction[j] * violationSign
		if math.Abs(d.reducedCost[j]) <= maxStep*rate && rate > largest {
			entering = j
			largest = rate
		}
	}
	d.chargePivot(dualVariableWork)
	return entering
}
