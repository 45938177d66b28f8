package lp

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
)

// This file keeps the inverse of the basis, and the primal and dual solutions that follow from it.

const (
	// vectorWidth is the numbers that package vec handles at once. Columns are padded to a multiple of it.
	vectorWidth = 4
	// factorPivotTolerance is the smallest pivot in building an inverse. A variable
	// without a larger one depends on those before it, and stays nonbasic.
	factorPivotTolerance = 1e-5
	// looseRowPreference scales down the pivots in rows whose slack should stay basic,
	// so that they are the last resort.
	looseRowPreference = 1e-6
	// dropTolerance is the size of an entry of the inverse, or of a residual, that counts as zero.
	dropTolerance = 1e-14
)

func (d *Dense) entriesOf(j int) []entry { return d.entries[d.start[j]:d.start[j+1]] }

func (d *Dense) inverseColumn(row int) []float64 {
	return d.inverse[row*d.stride : (row+1)*d.stride]
}

// dot returns the product of variable j's column with a vector over the rows.
func (d *Dense) dot(j int, byRow []float64) float64 {
	sum := 0.0
	for _, e := range d.entriesOf(j) {
		sum += e.value * byRow[e.row]
	}
	return sum
}

// factorise builds the inverse by Gauss–Jordan elimination. It starts from the slack
// basis, and pivots in as many of the wanted variables as are independent.
func (d *Dense) factorise() {
	d.useSlackBasis()
	for _, j := range d.wantBasic {
		d.loadPivotColumn(int(j))
		if slack := d.slackToReplace(); slack != none {
			nearerUpper := d.upper[slack]-d.value[slack] < d.value[slack]-d.lower[slack]
			d.loadInverseRow(slack)
			d.exchange(slack, int(j), nearerUpper)
		}
	}
}

// useSlackBasis makes the slacks basic, so that the inverse is the identity.
func (d *Dense) useSlackBasis() {
	rows := d.rows
	d.stride = (rows + vectorWidth - 1) &^ (vectorWidth - 1)
	d.inverse = zeros(d.inverse, rows*d.stride)
	d.basis = zeros(d.basis, rows)
	d.dual = zeros(d.dual, rows)
	d.inverseRow = zeros(d.inverseRow, rows)
	d.pivotColumn = zeros(d.pivotColumn, d.stride)
	d.rowWeight = zeros(d.rowWeight, rows)
	for i := range rows {
		d.inverse[i*d.stride+i] = 1
		d.rowWeight[i] = 1
		d.basis[i] = int32(i)
		d.position[i] = int32(i)
		d.direction[i] = immovable
	}
}

// slackToReplace returns the basic slack with the largest pivot in the loaded column, or
// none. It prefers the slacks of rows that should be tight.
func (d *Dense) slackToReplace() int {
	best := none
	largest := 0.0
	for i, basic := range d.basis {
		size := math.Abs(d.pivotColumn[i])
		if int(basic) >= d.rows || size < factorPivotTolerance {
			continue
		}
		if !d.wantTight[i] {
			size *= looseRowPreference
		}
		if size > largest {
			best = i
			largest = size
		}
	}
	return best
}

// refactorise rebuilds the inverse of the present basis, free of the error that updates have gathered.
func (d *Dense) refactorise() {
	d.wantBasic = d.wantBasic[:0]
	for i, j := range d.basis {
		d.wantTight[i] = d.position[i] == none
		if int(j) >= d.rows {
			d.wantBasic = append(d.wantBasic, j)
		}
	}
	for _, j := range d.wantBasic {
		d.makeNonbasic(int(j), false)
	}
	d.factorise()
	d.refine()
}

// loadPivotColumn sets pivotColumn to B⁻¹ times variable j's column (FTRAN).
func (d *Dense) loadPivotColumn(j int) {
	clear(d.pivotColumn)
	for _, e := range d.entriesOf(j) {
		vec.AddScaled(d.pivotColumn, d.inverseColumn(int(e.row)), e.value)
	}
}

// loadInverseRow sets inverseRow to the row of B⁻¹ for a position in the basis (BTRAN).
func (d *Dense) loadInverseRow(position int) {
	for i := range d.inverseRow {
		d.inverseRow[i] = d.inverse[i*d.stride+position]
	}
}

// exchange puts a variable at a position in the basis, moves the variable there to one of
// its bounds, and updates the inverse. pivotColumn and inverseRow must be loaded.
func (d *Dense) exchange(position, entering int, leavesToUpper bool) {
	d.makeNonbasic(int(d.basis[position]), leavesToUpper)
	d.basis[position] = int32(entering)
	d.position[entering] = int32(position)
	d.direction[entering] = immovable
	reciprocal := 1 / d.pivotColumn[position]
	for i, value := range d.inverseRow {
		column := d.inverseColumn(i)
		if math.Abs(value) < dropTolerance {
			column[position] = 0
			continue
		}
		vec.AddScaled(column, d.pivotColumn, -value*reciprocal)
		column[position] = value * reciprocal
	}
	d.chargeExchange()
}

// refine makes one step of iterative refinement on both solutions, and returns the larger residual.
func (d *Dense) refine() float64 {
	primalResidual := d.refineValues()
	dualResidual := d.refineDuals()
	return max(primalResidual, dualResidual)
}

// refineValues corrects the basic variables so that the rows hold. It returns the
// largest residual that it found, relative to the largest value.
func (d *Dense) refineValues() float64 {
	residual := d.inverseRow // both are free between pivots
	correction := d.pivotColumn
	clear(residual)
	largestValue := 1.0
	for j, value := range d.value {
		if value != 0 {
			largestValue = max(largestValue, math.Abs(value))
			for _, e := range d.entriesOf(j) {
				residual[e.row] -= e.value * value
			}
		}
	}
	clear(correction)
	largestResidual := 0.0
	for i, r := range residual {
		if r != 0 {
			largestResidual = max(largestResidual, math.Abs(r))
			vec.AddScaled(correction, d.inverseColumn(i), r)
		}
	}
	for i, j := range d.basis {
		d.value[j] += correction[i]
	}
	return largestResidual / largestValue
}

// refineDuals corrects the duals so that the basic variables have a reduced cost of
// zero, and reprices. It returns the largest residual that it found.
func (d *Dense) refineDuals() float64 {
	residual := d.inverseRow // it is free between pivots
	largestResidual := 0.0
	for i, j := range d.basis {
		residual[i] = d.cost[j] - d.dot(int(j), d.dual)
		largestResidual = max(largestResidual, math.Abs(residual[i]))
	}
	if largestResidual > dropTolerance {
		for i := range d.dual {
			correction := 0.0
			column := d.inverseColumn(i)[:len(residual)]
			for k, r := range residual {
				correction += r * column[k]
			}
			d.dual[i] += correction
		}
		d.chargeDualCorrection()
	}
	d.reprice()
	return largestResidual
}

// reprice computes all reduced costs from the duals.
func (d *Dense) reprice() {
	for j, cost := range d.cost {
		d.reducedCost[j] = cost - d.dot(j, d.dual)
	}
	d.chargeRepricing()
}
