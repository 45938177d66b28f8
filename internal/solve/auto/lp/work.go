package lp

// This file estimates the time of each operation, in roughly nanoseconds. Searches go by
// these estimates and not by the clock, so that they can be repeated.

// highsWork is the work of one solve by HiGHS: its setup, and about one pivot for each
// row, each of which passes over all variables.
func highsWork(rows, columns int64) int64 {
	const (
		setupWork = 200_000
		// variableWork is that of one variable in one pivot.
		variableWork = 20
		// rowsPerExtraWork adds to it as the factors of a larger basis fill in.
		rowsPerExtraWork = 50
	)
	return setupWork + rows*(variableWork+rows/rowsPerExtraWork)*(rows+columns)
}

// chargeExchange counts an update of the inverse.
func (d *Dense) chargeExchange() {
	const (
		setupWork    = 80
		rowWork      = 12
		cellsPerWork = 8 // the loop is vectorised
	)
	d.work += int64(d.rows*(d.rows/cellsPerWork+rowWork) + setupWork)
}

// chargeDualCorrection counts a product of a vector with the inverse.
func (d *Dense) chargeDualCorrection() {
	const cellsPerWork = 2
	d.work += int64(d.rows * d.rows / cellsPerWork)
}

// chargeRepricing counts the computation of all reduced costs.
func (d *Dense) chargeRepricing() {
	const (
		entryWork    = 2
		variableWork = 6
	)
	d.work += int64(entryWork*len(d.entries) + variableWork*len(d.cost))
}

// The work of a pivot, beside the update of the inverse and one unit for each entry of the matrix.
const (
	primalVariableWork = 8
	dualVariableWork   = 12 // its ratio test passes over the variables twice
	pivotRowWork       = 20
)

// chargePivot counts a pivot that takes the given work for each variable.
func (d *Dense) chargePivot(variableWork int) {
	d.work += int64(len(d.entries) + variableWork*len(d.cost) + pivotRowWork*d.rows)
}
