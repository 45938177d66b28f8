package lp

import (
	"context"
	"math"
	"slices"
)

const (
	// dualTolerance is the reduced cost below which a column counts as priced out.
	dualTolerance = 1e-11
	// pivotTolerance is the smallest entry to pivot on.
	pivotTolerance = 1e-7
	// driftTolerance is the residual at which the inverse is rebuilt.
	driftTolerance = 1e-7
)

// Dense is a Solver for LPs of up to a few hundred rows: the revised simplex
// method, primal and dual, on an explicit inverse of the basis. A search solves
// such LPs by the hundred thousand, each in less time than HiGHS takes to set
// one up; BenchmarkSolvers measures both.
//
// Row i has a slack variable i, with Ax + s = 0, so that all bounds lie on
// variables. The caller's column j is variable rows+j.
type Dense struct {
	rows int

	// By variable.
	start        []int32 // of its entries; one more than the variables
	entries      []entry
	cost         []float64
	lower, upper []float64
	value        []float64
	reduced      []float64
	weight       []float64 // Devex
	along        []float64 // the pivot row
	side         []float64 // +1 at the lower bound, −1 at the upper, 0 if basic or fixed
	position     []int32   // in the basis, or −1

	// By row or basis position.
	tight     []bool
	basis     []int32
	inverse   []float64 // column by column, stride apart
	stride    int
	dual      []float64
	column    []float64 // the pivot column
	row       []float64 // one row of the inverse
	rowWeight []float64

	hinted    []int32
	started   bool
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
	d.tolerance = 1e-9
	d.start = append(d.start[:0], 0)
	d.entries = d.entries[:0]
	d.cost = d.cost[:0]
	d.lower = d.lower[:0]
	d.upper = d.upper[:0]
	d.value = d.value[:0]
	d.reduced = d.reduced[:0]
	d.side = d.side[:0]
	d.position = d.position[:0]
	d.tight = d.tight[:0]
	d.hinted = d.hinted[:0]
}

// AddRow implements Solver.
func (d *Dense) AddRow(lower, upper float64, tight bool) int32 {
	row := int32(d.rows)
	d.rows++
	d.entries = append(d.entries, entry{row, 1})
	d.addVariable(0, -upper, -lower)
	d.tight = append(d.tight, tight || lower == upper)
	if lower > 0 {
		d.tolerance = max(d.tolerance, 1e-13*lower)
	}
	return row
}

// AddColumn implements Solver.
func (d *Dense) AddColumn(cost, upper float64, rows []int32, values []float64, basic bool) int {
	for k, row := range rows {
		d.entries = append(d.entries, entry{row, values[k]})
	}
	j := d.addVariable(cost, 0, upper)
	if basic && !d.started {
		d.hinted = append(d.hinted, int32(j))
	}
	return j - d.rows
}

func (d *Dense) addVariable(cost, lower, upper float64) int {
	j := len(d.cost)
	d.start = append(d.start, int32(len(d.entries)))
	d.cost = append(d.cost, cost)
	d.lower = append(d.lower, lower)
	d.upper = append(d.upper, upper)
	d.value = append(d.value, 0)
	d.reduced = append(d.reduced, 0)
	d.side = append(d.side, 0)
	d.position = append(d.position, -1)
	d.rest(j, math.IsInf(lower, -1))
	return j
}

// rest puts a variable that is not basic on one of its bounds.
func (d *Dense) rest(j int, atUpper bool) {
	d.position[j] = -1
	switch {
	case d.lower[j] == d.upper[j]:
		d.side[j] = 0
		d.value[j] = d.lower[j]
	case atUpper:
		d.side[j] = -1
		d.value[j] = d.upper[j]
	default:
		d.side[j] = 1
		d.value[j] = d.lower[j]
	}
}

// Solve implements Solver.
func (d *Dense) Solve(ctx context.Context) (int64, error) {
	d.work = 0
	d.weight = resize(d.weight, len(d.cost))
	d.along = resize(d.along, len(d.cost))
	if !d.started {
		d.started = true
		d.factor(d.hinted)
		d.refineDuals()
		for j, reduced := range d.reduced {
			if d.side[j] != 0 && !math.IsInf(d.upper[j]-d.lower[j], 0) {
				d.rest(j, reduced < 0)
			}
		}
		d.refineValues()
	} else {
		d.reprice()
	}
	const attempts = 6
	for range attempts {
		sound := true
		if d.worstRow() >= 0 {
			sound = d.dualSimplex(ctx)
			d.refineDuals()
		}
		sound = sound && d.primalSimplex(ctx)
		if err := ctx.Err(); err != nil {
			return d.work, err
		}
		if !sound || max(d.refineValues(), d.refineDuals()) > driftTolerance {
			d.refactor()
		} else if d.worstRow() < 0 && d.bestColumn() < 0 {
			return d.work, nil
		}
	}
	return d.work, ErrStalled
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
func (d *Dense) Basic(column int) bool { return d.position[d.rows+column] >= 0 }

// Tight implements Solver.
func (d *Dense) Tight(row int32) bool { return d.position[row] < 0 }

// Dual implements Solver.
func (d *Dense) Dual(row int32) float64 {
	if !d.Tight(row) {
		return 0
	}
	return d.dual[row]
}

// resize returns a zeroed slice of length n, in the old one's memory if it fits.
func resize[T float64 | int32](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
