package lp

import (
	"context"
	"fmt"

	"github.com/deckle/deckle/internal/highs"
)

const (
	// primalStrategy is HiGHS's number for the primal simplex, which suits column
	// generation: new columns leave the basis primal feasible.
	primalStrategy = 4
	// dualStrategy is its number for the dual simplex.
	dualStrategy = 1
	// noScaling turns HiGHS's scaling off, as the caller has scaled the LP.
	noScaling = 0
	// highsDualTolerance is tighter than HiGHS's default, so that pricing can tell small gains from error.
	highsDualTolerance = 1e-9
)

// HiGHS is a Solver on HiGHS's sparse simplex. It ignores hints. Close it after use.
// A highs.Model maximises, so costs, duals and the objective change sign here.
type HiGHS struct {
	model         *highs.Model
	values, duals []float64
}

// Close frees the model.
func (h *HiGHS) Close() {
	if h.model != nil {
		h.model.Close()
		h.model = nil
	}
}

// Reset implements Solver.
func (h *HiGHS) Reset() {
	h.Close()
	h.model = highs.New()
	h.model.SetString("presolve", "off")
	h.model.SetInt("simplex_strategy", primalStrategy)
	h.model.SetInt("simplex_scale_strategy", noScaling)
	h.model.SetFloat("dual_feasibility_tolerance", highsDualTolerance)
}

// UseDualSimplex chooses between the dual simplex and the primal, which Reset goes back to.
// The dual is quicker on a large LP that has no basis yet.
func (h *HiGHS) UseDualSimplex(dual bool) {
	strategy := primalStrategy
	if dual {
		strategy = dualStrategy
	}
	h.model.SetInt("simplex_strategy", strategy)
}

// AddRow implements Solver.
func (h *HiGHS) AddRow(lower, upper float64, _ bool) int32 {
	return int32(h.model.AddRow(lower, upper, nil, nil))
}

// AddColumn implements Solver.
func (h *HiGHS) AddColumn(cost, upper float64, rows []int32, values []float64, _ bool) int {
	return h.model.AddColumn(-cost, 0, upper, rows, values)
}

// Solve implements Solver.
func (h *HiGHS) Solve(ctx context.Context) (int64, error) {
	work := highsWork(int64(h.model.Rows()), int64(h.model.Columns()))
	status, err := h.model.Run(ctx)
	switch {
	case err != nil:
		return work, err
	case status != highs.Optimal:
		return work, fmt.Errorf("%w: HiGHS ended %s", ErrStalled, status)
	}
	h.values = h.model.Values(h.values)
	h.duals = h.model.Duals(h.duals)
	return work, nil
}

// Objective implements Solver.
func (h *HiGHS) Objective() float64 { return -h.model.Objective() }

// Value implements Solver.
func (h *HiGHS) Value(column int) float64 { return h.values[column] }

// Basic implements Solver; it misses columns that are basic at zero.
func (h *HiGHS) Basic(column int) bool { return h.values[column] > 0 }

// Dual implements Solver.
func (h *HiGHS) Dual(row int32) float64 { return -h.duals[row] }

// Tight implements Solver; it misses rows that bind at no price.
func (h *HiGHS) Tight(row int32) bool { return h.duals[row] != 0 }
