// Package lp solves the restricted master problems of column generation:
//
//	minimise c·x  subject to  lower ≤ Ax ≤ upper,  0 ≤ x ≤ u
//
// The caller keeps them feasible and bounded, and scaled near 1. It trusts no
// answer as a proof: it derives its bounds afresh from the duals, so an error
// here costs time and nothing else.
package lp

import (
	"context"
	"errors"
)

// ErrStalled says that a solve ended without an optimum.
var ErrStalled = errors.New("the simplex method stalled")

// Solver holds one LP, to which columns are added between solves.
type Solver interface {
	// Reset empties the LP.
	Reset()
	// AddRow adds a row and returns its index. All rows come before any column.
	// For a warm start, tight hints that the row binds at the optimum.
	AddRow(lower, upper float64, tight bool) int32
	// AddColumn adds a variable and returns its index. For a warm start, basic
	// hints that it is in the optimal basis.
	AddColumn(cost, upper float64, rows []int32, values []float64, basic bool) int
	// Solve finds the optimum, from the last basis if there is one. It returns
	// the work that it did, in roughly nanoseconds but the same on every run.
	Solve(ctx context.Context) (work int64, err error)

	// Objective returns c·x at the optimum.
	Objective() float64
	// Value returns a variable's value at the optimum.
	Value(column int) float64
	// Basic reports whether a variable is in the optimal basis.
	Basic(column int) bool
	// Dual returns a row's dual value y, so that the reduced costs are c − yA.
	Dual(row int32) float64
	// Tight reports whether a row's slack is out of the optimal basis.
	Tight(row int32) bool
}
