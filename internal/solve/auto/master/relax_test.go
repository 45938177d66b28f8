package master

import (
	"flag"
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solvetest"
)

var seeds = flag.Uint64("seeds", 400, "random batches for each test")

// newSolver returns a solver that the caller must close.
func newSolver(t *testing.T, params *Params) *Solver {
	solvetest.LoadHiGHS(t)
	meter := effort.New(t.Context(), 0, 0)
	meter.LimitTo(1000 * effort.Millisecond) // a relaxation that cycles then fails its test
	return NewSolver(meter, params)
}

// nodeOf returns a node with a copy of a subproblem, and no columns.
func nodeOf(p *model.Subproblem) *Node {
	p = p.Clone()
	return NewNode(p, pricing.MaterialPrices(p), nil)
}

// relax relaxes a new node on a new solver.
func relax(t *testing.T, params *Params, p *model.Subproblem, cutoff float64, options Options) (n *Node, promising bool) {
	s := newSolver(t, params)
	defer s.Close()
	n = nodeOf(p)
	return n, s.Relax(n, cutoff, options)
}

// tolerance is the difference between two costs that counts as none.
func tolerance(p *model.Subproblem) float64 { return 1e-5 * p.CostScale() }

// withoutMargin returns parameters under which the finishing rows are priced to the end.
func withoutMargin() *Params {
	params := DefaultParams()
	params.Finishing.Margin = 0
	return params
}

// needsFinishing reports whether a subproblem has rows that only a relaxation with the finishing rows prices.
func needsFinishing(p *model.Subproblem) bool { return len(p.RunCounts) > 0 || len(p.Cuts) > 0 }

func TestAnExactRelaxationEqualsTheFullLPOrProvesItInfeasible(t *testing.T) {
	purging := withoutMargin()
	purging.Columns.MaxBase = 0
	purging.Columns.MaxPerRow = 3
	purging.Columns.KeptPerRow = 1
	cheapArtificials := withoutMargin()
	cheapArtificials.Artificials.Cost = 0.001
	variants := []struct {
		name   string
		params *Params
		highs  bool
	}{
		{"dense", withoutMargin(), false},
		{"HiGHS", withoutMargin(), true},
		{"dense, purged often", purging, false},
		{"dense, with artificial variables that must grow dearer", cheapArtificials, false},
	}
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		finishing := needsFinishing(p) || (p.CountsSettings && in.Random.IntN(2) == 0)
		optimum, _ := columntest.NewRelaxation(p, finishing).Solve(t, in.Columns)
		ceiling, _ := columntest.NewRelaxation(p, finishing).WithMaxRolls().Solve(t, in.Columns)
		for _, v := range variants {
			// No prices are known, so that no surplus is capped and the LP stays as it is.
			s := newSolver(t, v.params)
			n := nodeOf(p)
			n.Prices = pricing.NewPrices(n.Subproblem)
			promising := s.Relax(n, in.Cutoff, Options{Exact: true, Finishing: finishing, HiGHS: v.highs})
			s.Close()

			met.Count("a proof of infeasibility", !promising && math.IsInf(optimum, 1))
			if !promising {
				if ceiling < in.Cutoff {
					t.Fatalf("%s, %s: pruned, but the full LP costs %v", in.Name, v.name, ceiling)
				}
				continue
			}
			if n.State != Solved || math.Abs(n.LP.Objective-optimum) > tolerance(p) {
				t.Fatalf("%s, %s: state %d with objective %v, want %v", in.Name, v.name, n.State, n.LP.Objective, optimum)
			}
			if n.Bound < optimum-tolerance(p) || n.Bound > ceiling+tolerance(p) {
				t.Fatalf("%s, %s: the bound is %v, want from %v to %v", in.Name, v.name, n.Bound, optimum, ceiling)
			}
			requireActivities(t, in.Name, n)
			met.Count("finishing rows", finishing)
			met.Count("a cut", len(p.Cuts) > 0)
			met.Count("a run count", len(p.RunCounts) > 0)
			met.Count("a subset row", len(p.SubsetRows) > 0)
			met.Count("a source bound", len(p.SourceBounds) > 0)
			met.Count("unsourced rolls", p.UnsourcedRolls > 0)
			met.Count("several machines", len(p.Settings) > 1)
		}
	}
	met.Require(t)
}

// requireActivities checks what branching reads from a solution against its columns.
func requireActivities(t *testing.T, name string, n *Node) {
	t.Helper()
	p := n.Subproblem
	activity := &n.LP.Activity
	for _, row := range columntest.NewRelaxation(p, false).Rows {
		sum := 0.0
		for _, c := range n.LP.Columns {
			sum += c.Value * row.Entry(&c)
		}
		reported := sum
		switch {
		case row.Kind == columntest.Item && !p.Covering:
			reported = row.Lower + activity.Item[row.Index]
		case row.Kind == columntest.Rolls:
			reported = activity.Rolls[row.Index]
		case row.Kind == columntest.Open:
			reported = activity.Open[row.Index]
		case row.Kind == columntest.Settings && len(p.Settings) == 1 && !p.Settings[0].MayIdle:
			reported = activity.Settings[0]
		}
		if math.Abs(reported-sum) > model.WholeTolerance*max(1, sum) {
			t.Fatalf("%s: %s %d is reported as %v, but the columns give %v", name, row.Kind, row.Index, reported, sum)
		}
	}
}

func TestTheMarginOnTheFinishingRowsCostsTheBoundLittle(t *testing.T) {
	met := columntest.Coverage{}
	params := DefaultParams()
	for in := range columntest.Instances(*seeds) {
		if !in.Subproblem.CountsSettings {
			continue
		}
		n, promising := relax(t, params, in.Subproblem, in.Cutoff, Options{Exact: true, Finishing: true})
		if !promising {
			continue
		}
		p := n.Subproblem
		loss := n.LP.Objective - n.Bound
		if allowed := params.Finishing.MaxBoundLoss * p.SettingWorth; loss > allowed+tolerance(p) {
			t.Fatalf("%s: the bound lies %v under the objective, want at most %v", in.Name, loss, allowed)
		}
		met.Count("a loss", loss > tolerance(p))
	}
	met.Require(t)
}

// This has the approximate models too, whose LP cannot be written out.
func TestNoRelaxationBoundsTheOptimumAway(t *testing.T) {
	starved := DefaultParams()
	starved.Effort = EffortParams{Inexact: 1, InexactPacking: 1, Exact: 1}
	starved.Pricing.RunLengths.BoundEffort = 1
	starved.Pricing.Knapsack.Table.BaseSteps = 1
	starved.Pricing.Knapsack.Table.MinBuckets = 4
	met := columntest.Coverage{}
	for solved := range columntest.SolvedProblems(*seeds / 2) {
		byRuns := solved.Problem.CountsSettings()
		variants := []Options{{Exact: true}, {Tolerance: 1}, {Exact: true, Until: 1}}
		if byRuns {
			variants = append(variants, Options{Exact: true, Finishing: true}, Options{Exact: true, PoolLimit: 1000})
		}
		for _, options := range variants {
			for _, params := range []*Params{DefaultParams(), starved} {
				p, cutoff := solved.Root()
				n, promising := relax(t, params, p, cutoff, options)
				if !promising || math.IsNaN(n.Bound) || n.Bound > solved.Cost+p.RoundingError {
					t.Fatalf("%s, %+v: promising %v with bound %v, but the optimum is %v", solved.Name, options, promising, n.Bound, solved.Cost)
				}
				met.Count("an approximate model with a tight bound", p.Approximate && n.Bound > solved.Cost-tolerance(p))
				met.Count("a pool", n.Pool != nil)
				met.Count("an interruption", n.State == Interrupted)
			}
		}
	}
	met.Require(t)
}

func TestAnInterruptedRelaxationKeepsAValidBoundAndCanBeResumed(t *testing.T) {
	const maxResumes = 30
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		finishing := needsFinishing(p)
		whole, promising := relax(t, withoutMargin(), p, in.Cutoff, Options{Exact: true, Finishing: finishing})
		if !promising {
			continue
		}
		ceiling, _ := columntest.NewRelaxation(p, finishing).WithMaxRolls().Solve(t, in.Columns)

		s := newSolver(t, withoutMargin())
		n := nodeOf(p)
		for resumes := 0; n.State != Solved; resumes++ {
			before := n.Bound
			options := Options{Exact: true, Finishing: finishing, Until: s.Meter.Work + 1<<resumes}
			if !s.Relax(n, in.Cutoff, options) {
				n.Bound = max(n.Bound, in.Cutoff)
			}
			if n.Bound < before || n.Bound > ceiling+tolerance(p) || resumes == maxResumes {
				t.Fatalf("%s: after %d resumes the bound goes from %v to %v; the LP's is %v", in.Name, resumes, before, n.Bound, ceiling)
			}
			met.Count("an interruption with a solution", n.State == Interrupted)
			met.Count("an interruption without one", n.State == Fresh)
			if n.Bound >= in.Cutoff {
				break
			}
		}
		s.Close()
		if n.Bound < whole.LP.Objective-tolerance(p) {
			t.Fatalf("%s: resumed it ends at %v, and in one go at %v", in.Name, n.Bound, whole.LP.Objective)
		}
	}
	met.Require(t)
}

func TestAStoppedMeterProvesNothing(t *testing.T) {
	met := columntest.Coverage{}
	for solved := range columntest.SolvedProblems(*seeds / 4) {
		for _, work := range []int64{0, 10_000, 30_000} {
			s := newSolver(t, DefaultParams())
			s.Meter.LimitTo(work)
			p, cutoff := solved.Root()
			n := nodeOf(p)
			promising := s.Relax(n, cutoff, Options{Exact: solved.Random.IntN(2) == 0})
			s.Close()
			if !promising || n.Bound > solved.Cost+p.RoundingError || (work == 0 && n.HasSolution()) {
				t.Fatalf("%s, work %d: promising %v in state %d with bound %v, and the optimum is %v",
					solved.Name, work, promising, n.State, n.Bound, solved.Cost)
			}
			met.Count("a stop in the middle", work > 0 && n.State == Stuck)
		}
	}
	met.Require(t)
}

func TestDualsLeaveNoRollWithANegativeReducedCost(t *testing.T) {
	met := columntest.Coverage{}
	for in := range columntest.Instances(*seeds) {
		p := in.Subproblem
		if p.CountsSettings {
			continue
		}
		s := newSolver(t, DefaultParams())
		n := nodeOf(p)
		duals := s.Duals(n)
		s.Close()
		for _, c := range in.Columns {
			if cost := duals.ReducedCost(p, &c); cost < -tolerance(p) {
				t.Fatalf("%s: %+v has the reduced cost %v", in.Name, c, cost)
			}
		}
		for _, c := range n.LP.Columns {
			if cost := duals.ReducedCost(p, &c); c.Value > model.WholeTolerance && cost > tolerance(p) {
				t.Fatalf("%s: %+v is in the solution at the reduced cost %v", in.Name, c, cost)
			}
			met.Count("a column in use", c.Value > model.WholeTolerance)
		}
	}
	met.Require(t)
}
