package lp

import (
	"context"
	"math"
	"slices"
)

const (
	// primalTolerance is how far a variable may lie outside its bounds.
	primalTolerance = 1e-9
	// relativePrimalTolerance, times the largest right-hand side, takes its place where
	// that is more. Floating point cannot meet a large right-hand side more closely.
	relativePrimalTolerance = 1e-13
	// dualTolerance is the size of a reduced cost that counts as zero.
	dualTolerance = 1e-11
	// driftTolerance is the residual at which the inverse is rebuilt.
	driftTolerance = 1e-7
	// maxAttempts is how often Solve runs the simplex method before it gives up. Each attempt
	// after the first starts from a corrected solution or a rebuilt inverse.
	maxAttempts = 6
)

// The values of Dense.direction: the way in which a variable can move off its bound.
const (
	atLower   = 1
	atUpper   = -1
	immovable = 0 // basic, or fixed by its bounds
)

// none stands in place of a variable or a position in the basis.
const none = -1

// Dense is a Solver for LPs of up to a few hundred rows: the revised simplex
// method, primal and dual, on an explicit inverse of the basis. A search solves
// such LPs by the hundred thousand, each in less time than HiGHS takes to set
// one up; BenchmarkSolvers measures both.
//
// Row i has a slack variable i, with Ax + s = 0, so that all bounds lie on
// variables. The caller's column j is variable rows+j.
type Dense struct {
	rows int

	// The matrix, by compressed columns: variable j has entries[start[j]:start[j+1]].
	start   []int32
	entries []entry

	// By variable.
	cost         []float64
	lower, upper []float64
	value        []float64
	reducedCost  []float64
	devexWeight  []float64
	pivotRow     []float64 // the row of B⁻¹A in a dual pivot
	direction    []float64 // atLower, atUpper or immovable
	position     []int32   // in the basis, or none

	// By row, or by position in the basis.
	basis       []int32
	inverse     []float64 // B⁻¹, column by column
	stride      int       // from one column of the inverse to the next
	dual        []float64
	pivotColumn []float64 // B⁻¹ times the entering variable's column
	inverseRow  []float64 // the leaving variable's row of B⁻¹
	rowWeight   []float64 // the Devex weights of the dual simplex

	// The basis that factorise aims at.
	wantTight []bool  // by row
	wantBasic []int32 // variables

	started   bool    // there is a basis
	tolerance float64 // of primal feasibility
	work      int64
}

type entry struct {
	row   int32
	value float64
}

// Reset implements Solver.
func (d *Dense) Reset() {
	d.rows = 0
	d.started = false
	d.tolerance = primalTolerance
	d.start = append(d.start[:0], 0)
	d.entries = d.entries[:0]
	d.cost = d.cost[:0]
	d.lower = d.lower[:0]
	d.upper = d.upper[:0]
	d.value = d.value[:0]
	d.reducedCost = d.reducedCost[:0]
	d.direction = d.direction[:0]
	d.position = d.position[:0]
	d.wantTight = d.wantTight[:0]
	d.wantBasic = d.wantBasic[:0]
}

// AddRow implements Solver.
func (d *Dense) AddRow(lower, upper float64, tight bool) int32 {
	row := int32(d.rows)
	d.rows++
	d.entries = append(d.entries, entry{row: row, value: 1})
	d.addVariable(0, -upper, -lower)
	d.wantTight = append(d.wantTight, tight || lower == upper)
	if lower > 0 {
		d.tolerance = max(d.tolerance, relativePrimalTolerance*lower)
	}
	return row
}

// AddColumn implements Solver.
func (d *Dense) AddColumn(cost, upper float64, rows []int32, values []float64, basic bool) int {
	for k, row := range rows {
		d.entries = append(d.entries, entry{row: row, value: values[k]})
	}
	j := d.addVariable(cost, 0, upper)
	if basic && !d.started {
		d.wantBasic = append(d.wantBasic, int32(j))
	}
	return j - d.rows
}

// addVariable adds a nonbasic variable, whose entries have just been appended.
func (d *Dense) addVariable(cost, lower, upper float64) int {
	j := len(d.cost)
	d.start = append(d.start, int32(len(d.entries)))
	d.cost = append(d.cost, cost)
	d.lower = append(d.lower, lower)
	d.upper = append(d.upper, upper)
	d.value = append(d.value, 0)
	d.reducedCost = append(d.reducedCost, 0)
	d.direction = append(d.direction, immovable)
	d.position = append(d.position, none)
	d.makeNonbasic(j, math.IsInf(lower, -1))
	return j
}

// makeNonbasic puts a variable on one of its bounds.
func (d *Dense) makeNonbasic(j int, toUpper bool) {
	d.position[j] = none
	switch {
	case d.lower[j] == d.upper[j]:
		d.direction[j] = immovable
		d.value[j] = d.lower[j]
	case toUpper:
		d.direction[j] = atUpper
		d.value[j] = d.upper[j]
	default:
		d.direction[j] = atLower
		d.value[j] = d.lower[j]
	}
}

// Solve implements Solver. The dual simplex makes the basis feasible, and the primal
// simplex makes it optimal. The result counts only if it stands after refinement.
func (d *Dense) Solve(ctx context.Context) (int64, error) {
	d.work = 0
	d.devexWeight = zeros(d.devexWeight, len(d.cost))
	d.pivotRow = zeros(d.pivotRow, len(d.cost))
	if d.started {
		d.reprice()
	} else {
		d.warmStart()
	}
	for range maxAttempts {
		feasible := true
		if d.chooseLeaving() != none {
			feasible = d.dualSimplex(ctx)
			d.refineDuals()
		}
		optimal := feasible && d.primalSimplex(ctx)
		if err := ctx.Err(); err != nil {
			return d.work, err
		}
		if !optimal || d.refine() > driftTolerance {
			d.refactorise()
		} else if d.chooseLeaving() == none && d.chooseEntering() == none {
			return d.work, nil
		}
	}
	return d.work, ErrStalled
}

// warmStart builds the first basis from the hints. Each nonbasic variable with two
// bounds goes to the one at which it is dual feasible.
func (d *Dense) warmStart() {
	d.started = true
	d.factorise()
	d.refineDuals()
	for j, reducedCost := range d.reducedCost {
		if d.direction[j] != immovable && !math.IsInf(d.upper[j]-d.lower[j], 0) {
			d.makeNonbasic(j, reducedCost < 0)
		}
	}
	d.refineValues()
}

// Objective implements Solver.
func (d *Dense) Objective() float64 {
	sum := 0.0
	for j, cost := range d.cost {
		sum += cost * d.value[j]
	}
	return sum
}

// Value implements Solver.
func (d *Dense) Value(column int) float64 { return d.value[d.rows+column] }

// Basic implements Solver.
func (d *Dense) Basic(column int) bool { return d.position[d.rows+column] != none }

// Tight implements Solver.
func (d *Dense) Tight(row int32) bool { return d.position[row] == none }

// Dual implements Solver.
func (d *Dense) Dual(row int32) float64 {
	if !d.Tight(row) {
		return 0
	}
	return d.dual[row]
}

// zeros returns n zeros, in the old slice's memory if they fit.
func zeros[T float64 | int32](old []T, n int) []T {
	s := slices.Grow(old[:0], n)[:n]
	clear(s)
	return s
}
