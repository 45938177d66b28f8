package milp

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// absoluteError is ten times HiGHS's tolerance on its objective.
	absoluteError = 1e-5
	// relativeError covers the rounding of a large sum.
	relativeError = 1e-10
)

// tuning turns off what costs HiGHS most on small programmes. Its sub-MIPs also never ask whether to stop.
var tuning = [...][2]string{
	{"mip_heuristic_run_feasibility_jump", "false"},
	{"mip_heuristic_run_rins", "false"},
	{"mip_heuristic_run_rens", "false"},
	{"mip_heuristic_run_root_reduced_cost", "false"},
	{"mip_heuristic_effort", "0"},
	{"mip_allow_cut_separation_at_nodes", "false"},
	{"mip_allow_restart", "false"},
	{"mip_detect_symmetry", "false"},
	{"mip_pscost_minreliable", "2"},
}

// Result is what HiGHS has found under a cutoff.
type Result struct {
	// Found says that Runs is a merged solution of the subproblem, whose Cost is less than the cutoff.
	Found bool
	Runs  method.Solution
	Cost  float64
	// Bound is a cost that no solution of the programme undercuts. It is +Inf if none is under the cutoff, or none beats Runs.
	Bound float64
	// Finished says that HiGHS has come to an end or failed, so that more work would give no more.
	Finished bool
}

// Solve runs HiGHS for about the given work, and frees the programme. It returns as soon as the meter's context ends,
// with what there is by then, even if HiGHS goes on: that does not look at the time in every phase.
func (g *Programme) Solve(meter *effort.Meter, cutoff float64, work int64) Result {
	// The limit lies halfway to the incumbent, so that HiGHS's tolerances cannot cut off a better solution.
	limit := cutoff + g.p.Step/2
	r := g.start(meter.Ctx, (limit-g.constant)*g.scale, work)
	select {
	case <-r.ended:
	case <-meter.Ctx.Done():
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	meter.Work += r.work
	meter.Nodes += r.nodes

	result := Result{Finished: r.finished, Cost: math.Inf(1)}
	if r.values != nil {
		result.Runs, result.Cost = g.solution(r.values)
		result.Found = result.Cost < cutoff
	}
	bound := min(limit, g.constant+r.bound/g.scale)
	if math.IsInf(bound, -1) {
		result.Bound = bound
		return result
	}
	margin := absoluteError/g.scale + relativeError*math.Abs(bound)
	result.Bound = bound - margin
	// A step that is too fine for HiGHS still leaves a proof, to within the precision.
	precise := margin <= max(g.p.Step, method.Precision)/2
	// A better solution lies half a step under the limit, so a bound that only just passes that shows nothing.
	attained := min(limit, result.Cost)-bound <= max(g.p.Step/4, g.p.Tolerance)
	if r.finished && precise && attained {
		result.Bound = math.Inf(1)
	}
	return result
}

// solution returns the runs that some values stand for, and their cost. That is +Inf if they are no solution.
func (g *Programme) solution(values []float64) (method.Solution, float64) {
	runs, valid := g.decode(values)
	if !valid {
		return nil, math.Inf(1)
	}
	runs = runs.Merged()
	rest := g.p.After(runs)
	if !rest.WithinLimits() || rest.UnmetSize() > 0 {
		return nil, math.Inf(1)
	}
	return runs, rest.FinalCost()
}

// run is HiGHS at work on a goroutine of its own. Its figures are in HiGHS's objective.
type run struct {
	ended chan struct{}

	mu       sync.Mutex
	values   []float64 // of the best solution; nil if there is none
	bound    float64
	finished bool
	work     int64
	nodes    int64
}

// start hands the programme to HiGHS, which looks for solutions under a limit.
func (g *Programme) start(ctx context.Context, limit float64, work int64) *run {
	m := g.highs

	g.addInteger(0, model.Range{}) // HiGHS refuses a model without variables, and gives no bound for one without integers
	m.SetInteger(g.integers...)
	for _, option := range tuning {
		m.Prefer(option[0], option[1])
	}
	if !hasTimeToPresolve(g.entries, work) {
		m.Prefer("presolve", "off")
	}
	m.SetFloat("objective_bound", limit)

	r := &run{ended: make(chan struct{}), bound: math.Inf(-1)}
	ctx, stop := context.WithCancel(ctx)
	m.OnSolution(func(values []float64) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.values = slices.Clone(values)
	})
	counter := workCounter{entries: int64(g.entries)}
	r.work = counter.setup()
	m.OnProgress(func(progress highs.Progress) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.bound = max(r.bound, progress.Bound)
		r.nodes = progress.Nodes
		r.work = counter.after(progress)
		if r.work > work {
			stop()
		}
	})
	go func() {
		defer close(r.ended)
		defer m.Close()
		defer stop()
		status, err := g.runHiGHS(ctx)
		if err != nil {
			status = highs.Undecided
		}
		r.conclude(m, status)
	}()
	return r
}

// conclude records how HiGHS has ended.
func (r *run) conclude(m *highs.Model, status highs.Status) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = status != highs.Stopped
	switch status {
	case highs.Stopped:
	case highs.Infeasible:
		r.bound = math.Inf(1)
	case highs.Optimal:
		r.bound = m.Bound()
		r.values = m.Values(nil)
	default: // it has failed, so nothing that it has claimed counts
		r.bound = math.Inf(-1)
	}
}
