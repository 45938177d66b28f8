// Package lp solves the master problems of column generation:
//
//	minimise c·x  subject to  lower ≤ Ax ≤ upper,  0 ≤ x ≤ u
//
// The caller keeps them feasible and bounded, and scaled near 1. It trusts no
// answer as a proof: bounds are derived from the duals afresh, so an error
// here costs time and nothing else.
package lp

import (
	"context"
	"errors"
)

// ErrStalled says that a solve ended without an optimum.
var ErrStalled = errors.New("the simplex method stalled")

// Solver holds one LP to which columns are added between solves.
type Solver interface {
	// Reset empties the LP.
	Reset()
	// AddRow adds a row, before any column. Tight hints that it binds at the optimum.
	AddRow(lower, upper float64, tight bool) int32
	// AddColumn adds a variable. Basic hints that it is in the optimal basis.
	AddColumn(cost, upper float64, rows []int32, values []float64, basic bool) int
	// Solve finds the optimum, from the last basis if there is one, and returns
	// the work it did, in roughly nanoseconds but the same on every run.
	Solve(ctx context.Context) (work int64, err error)
	Objective() float64
	Value(column int) float64
	Basic(column int) bool
	Dual(row int32) float64
	Tight(row int32) bool
}
