package highs

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// Status says how a run ended.
type Status int

// The statuses. Optimal and Infeasible are HiGHS's claims of proof.
const (
	Undecided Status = iota // numerical trouble, or an error
	Optimal
	Infeasible
	Unbounded
	Stopped // by the context or a limit; see HasSolution
)

func (s Status) String() string {
	return [...]string{"undecided", "optimal", "infeasible", "unbounded", "stopped"}[s]
}

// HiGHS's model statuses.
const (
	modelEmpty                 = 6
	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelObjectiveBound        = 11
	modelObjectiveTarget       = 12
	modelTimeLimit             = 13
	modelIterationLimit        = 14
	modelSolutionLimit         = 16
	modelInterrupt             = 17
)

// noTimeLimit is for a run without a deadline: thirty years, in seconds.
const noTimeLimit = 1e9

// Run solves the model until ctx's deadline or its cancellation. HiGHS looks at
// neither during presolve and sub-MIPs, so Run can return late.
//
// A model must have a column, and its objective must be bounded for Infeasible
// to hold: presolve does not always tell the two apart.
func (m *Model) Run(ctx context.Context) (Status, error) {
	seconds := noTimeLimit
	if deadline, ok := ctx.Deadline(); ok {
		seconds = max(0, time.Until(deadline).Seconds())
	}
	if ctx.Err() != nil {
		seconds = 0 // the run still happens, so that no earlier result is mistaken for its own
	}
	m.SetFloat("time_limit", seconds)
	m.edit("reset its clocks", m.lib.zeroAllClocks) // an LP's limit counts all runs together
	m.listen(ctx)
	if m.err != nil {
		return Undecided, m.err
	}
	failed := m.call(m.lib.run) == statusError
	code := m.call(m.lib.modelStatus)
	if failed || code == modelEmpty {
		return Undecided, fmt.Errorf("HiGHS failed with model status %d", code)
	}
	return statusOf(code), nil
}

func statusOf(code int32) Status {
	switch code {
	case modelOptimal:
		return Optimal
	case modelInfeasible, modelUnboundedOrInfeasible:
		return Infeasible
	case modelUnbounded:
		return Unbounded
	case modelObjectiveBound, modelObjectiveTarget, modelTimeLimit, modelIterationLimit, modelSolutionLimit, modelInterrupt:
		return Stopped
	}
	return Undecided
}

// HasSolution reports whether the last run left a feasible solution.
func (m *Model) HasSolution() bool {
	const feasible = 2
	m.frame.int32 = 0
	m.call(m.lib.intInfo, m.frame.text(0, "primal_solution_status"), pointer(&m.frame.int32))
	return m.frame.int32 == feasible
}

// Objective returns the value of the last solution.
func (m *Model) Objective() float64 { return m.floatInfo("objective_function_value", -Inf) }

// Bound returns the value that the last MIP run proved no solution exceeds; it may be Inf.
func (m *Model) Bound() float64 { return m.floatInfo("mip_dual_bound", Inf) }

// Nodes returns the branch-and-bound nodes of the last run.
func (m *Model) Nodes() int64 {
	m.frame.int64 = 0
	m.call(m.lib.int64Info, m.frame.text(0, "mip_node_count"), pointer(&m.frame.int64))
	return max(0, m.frame.int64)
}

func (m *Model) floatInfo(name string, unknown float64) float64 {
	if m.call(m.lib.doubleInfo, m.frame.text(0, name), pointer(&m.frame.float64)) != 0 {
		return unknown
	}
	return m.frame.float64
}

// Values returns the last solution, one value a column, reusing buffer.
func (m *Model) Values(buffer []float64) []float64 { return m.solution(0, buffer, m.columns) }

// Duals returns, for each row of the last LP, what the objective gains when
// its binding bound rises by one, reusing buffer.
func (m *Model) Duals(buffer []float64) []float64 { return m.solution(3, buffer, m.rows) }

// solution fetches one of the four arrays of Highs_getSolution.
func (m *Model) solution(part int, buffer []float64, size int) []float64 {
	buffer = slices.Grow(buffer[:0], size)[:size]
	var parts [4]arg
	parts[part] = array(buffer)
	m.call(m.lib.solution, parts[:]...)
	return buffer
}
