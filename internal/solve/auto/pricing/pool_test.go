package pricing

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solve/method"
)

// anySize is a limit on a pool that no test reaches.
const anySize = 1_000_000

// pooled is an instance by runs, with a pool of the settings within a gap at some prices.
type pooled struct {
	*columntest.Instance
	pricer *Pricer
	prices *Prices
	gap    float64
	pool   *Pool
}

// pooledInstances yields each instance with linear and with strong prices. The gap lies just above the cost of a random column.
func pooledInstances(t *testing.T) iter.Seq[pooled] {
	return func(yield func(pooled) bool) {
		for in := range columntest.Instances(*seeds) {
			p := in.Subproblem
			if !p.CountsSettings {
				continue
			}
			for _, strong := range []bool{false, true} {
				next := pooled{Instance: in, pricer: newPricer(t), prices: randomPrices(p, in.Random, strong)}
				columns := in.NewColumns()
				next.gap = next.prices.ReducedCost(p, &columns[in.Random.IntN(len(columns))]) + 10*tolerance(p)
				next.pool = next.pricer.Enumerate(p, next.prices, next.gap, anySize)
				if !yield(next) {
					return
				}
			}
		}
	}
}

func TestAPoolHoldsExactlyTheSettingsWithinTheGap(t *testing.T) {
	met := columntest.Coverage{}
	for in := range pooledInstances(t) {
		p := in.Subproblem
		nameOf := func(c *model.Column) string { return fmt.Sprint(p.ClusterOf(c.Source), c.Setting) }
		within := map[string]bool{}
		for _, c := range in.NewColumns() {
			if in.prices.ReducedCost(p, &c) < in.gap {
				within[nameOf(&c)] = true
			}
		}
		for _, c := range in.NewColumns() {
			if got := holds(in.pool, p, &c); got != within[nameOf(&c)] {
				t.Fatalf("%s: the pool holds %+v: %v, want %v", in.Name, c, got, !got)
			}
			met.Count("a setting beyond the gap", !within[nameOf(&c)])
		}
		if len(p.RunRanges) == 1 && len(p.RunCounts) == 0 && in.pool.Len() != len(within) {
			t.Fatalf("%s: %d entries for %d settings", in.Name, in.pool.Len(), len(within))
		}
		if tooFew := in.pool.Len() - 1; tooFew >= 0 && in.pricer.Enumerate(p, in.prices, in.gap, tooFew) != nil {
			t.Fatalf("%s: %d entries pass a limit of %d", in.Name, in.pool.Len(), tooFew)
		}
		met.Count("a cut", in.prices.HasCutPrice())
		met.Count("a run count", len(p.RunCounts) > 0)
		met.Count("several deckles in a cluster", len(p.Groups) > len(p.Clusters))
	}
	met.Require(t)
}

// mayBeCut reports whether a run is within the waste and the supply that a whole solution has.
func mayBeCut(p *model.Subproblem, c *model.Column) bool {
	rolls := p.RollsOf(c)
	return rolls*float64(p.MaxSize-p.Size(c.Setting)) <= p.Waste && rolls <= float64(p.Supply(c.Source))
}

func TestFixingKeepsTheRunsWithinTheGapAndDropsOthers(t *testing.T) {
	met := columntest.Coverage{}
	for in := range pooledInstances(t) {
		p := in.Subproblem
		fixed := in.pricer.FixByReducedCost(p, in.prices, in.pool, in.gap)
		if maxSettings(p) == 1 {
			continue // the last setting must also finish every width
		}
		widthsLeft := make([]bool, len(p.Items))
		for _, c := range in.NewColumns() {
			if in.prices.ReducedCost(p, &c) >= in.gap || !mayBeCut(p, &c) {
				continue
			}
			if fixed != nil && !holds(fixed, p, &c) {
				t.Fatalf("%s: %+v is lost", in.Name, c)
			}
			for _, lane := range c.Setting {
				widthsLeft[lane.Item] = true
			}
		}
		met.Count("a width without a setting", fixed == nil)
		if fixed == nil {
			lacksWidth := false
			for w, needed := range p.NeedsSetting {
				lacksWidth = lacksWidth || (needed && !widthsLeft[w])
			}
			if !lacksWidth {
				t.Fatalf("%s: no pool is left, though each width has a run", in.Name)
			}
			continue
		}
		// The finishing rows alone are reckoned optimistically. Otherwise both ends of each entry are within the gap.
		if exact := in.prices.HasCutPrice() || !anyPositive(in.prices.Row.Finish); exact {
			requireEndsWithinGap(t, in, fixed)
			met.Count("a cut", in.prices.HasCutPrice())
		}
		runs := 0
		for _, e := range fixed.entries {
			runs += min(2, e.maxRun-e.minRun+1)
		}
		if got := in.pricer.CountRuns(p, in.prices, in.pool, in.gap, 2); got != runs {
			t.Fatalf("%s: %d runs are counted, want %d", in.Name, got, runs)
		}
	}
	met.Require(t)
}

func requireEndsWithinGap(t *testing.T, in pooled, fixed *Pool) {
	t.Helper()
	p := in.Subproblem
	for _, e := range fixed.entries {
		for _, run := range []int{e.minRun, e.maxRun} {
			least := leastOf(in.NewColumns(), func(c *model.Column) float64 {
				if c.Run != run || !slices.Equal(c.Setting, e.setting) {
					return math.Inf(1)
				}
				return in.prices.ReducedCost(p, c)
			})
			if least > in.gap+tolerance(p) {
				t.Fatalf("%s: run %d of %v is kept at %v, with a gap of %v", in.Name, run, e.setting, least, in.gap)
			}
		}
	}
}

func TestPricingFromAPoolFindsItsLeastReducedCost(t *testing.T) {
	met := columntest.Coverage{}
	for in := range pooledInstances(t) {
		p := in.Subproblem
		pool := in.pricer.FixByReducedCost(p, in.prices, in.pool, in.gap)
		if pool == nil {
			continue
		}
		columns := slices.DeleteFunc(slices.Clone(in.NewColumns()), func(c model.Column) bool { return !holds(pool, p, &c) })
		for round := range 4 {
			prices := randomPrices(p, in.Random, true)
			var offered []model.Column
			in.pricer.PriceFromPool(p, prices, pool, 0, collect(t, in.Instance, &offered))
			reducedCost := func(c *model.Column) float64 { return prices.ReducedCost(p, c) }
			want := min(0, leastOf(columns, reducedCost))
			got := min(0, leastOf(offered, reducedCost))

			partial := math.IsInf(prices.Excess, 1)
			met.Count("a round on the shortlist", partial)
			met.Count("a good column under a cut", want < 0 && prices.HasCutPrice())
			if partial {
				if round == 0 || got >= 0 {
					t.Fatalf("%s: round %d gives neither a bound nor a good column of its shortlist", in.Name, round)
				}
				continue
			}
			excess := -want * float64(maxSettings(p))
			if math.Abs(got-want) > tolerance(p) || math.Abs(prices.Excess-excess) > tolerance(p) {
				t.Fatalf("%s: best column %v and excess %v, want %v and %v", in.Name, got, prices.Excess, want, excess)
			}
		}
	}
	met.Require(t)
}

func TestWithoutRemovesJustTheRunsNamed(t *testing.T) {
	met := columntest.Coverage{}
	for in := range pooledInstances(t) {
		p := in.Subproblem
		columns := in.NewColumns()
		gone := columns[in.Random.IntN(len(columns))]
		machine := p.MachineOf(gone.Source)
		before := slices.Clone(in.pool.entries)
		rest := in.pool.Without(p, machine, gone.Setting, gone.Run, gone.Run+1)
		for _, c := range columns {
			sameSetting := p.MachineOf(c.Source) == machine && slices.Equal(c.Setting, gone.Setting)
			named := sameSetting && (c.Run == gone.Run || c.Run == gone.Run+1)
			want := holds(&Pool{entries: before}, p, &c) && !named
			if holds(rest, p, &c) != want || holds(in.pool, p, &c) != holds(&Pool{entries: before}, p, &c) {
				t.Fatalf("%s: without %+v, the pool should hold %+v: %v, and the old pool be as it was", in.Name, gone, c, want)
			}
			met.Count("a longer run that stays", sameSetting && want && c.Run > gone.Run)
			met.Count("a shorter run that stays", sameSetting && want && c.Run < gone.Run)
		}
	}
	met.Require(t)
}

// This has the approximate models too, in which a plan's run is a mixture of columns.
func TestFixingLosesNothingOfABetterPlan(t *testing.T) {
	met := columntest.Coverage{}
	for solved := range columntest.SolvedProblems(*seeds / 2) {
		if !solved.Problem.CountsSettings() {
			continue
		}
		plan, known := solved.Runs()
		for try := 0; known && try < 4; try++ {
			p, cutoff := solved.Root()
			if !p.Tighten(cutoff) {
				t.Fatalf("%s: tightening has lost the optimum", solved.Name)
			}
			pr := newPricer(t)
			prices := SettingPrices(p)
			if noise := []float64{0, 0.003}[solved.Random.IntN(2)]; noise > 0 {
				perturb(prices, p, columntest.NewRelaxation(p, true).Rows, solved.Random, noise)
				boundExcess(pr, p, prices, plenty)
			}
			gap := cutoff - pr.LagrangianBound(p, prices)

			met.Count("a capped surplus", CapSurplus(p, prices, gap))
			if !p.Tighten(cutoff) {
				t.Fatalf("%s: capping the surplus leaves no solution", solved.Name)
			}
			pool := pr.Enumerate(p, prices, gap, anySize)
			fixed := pr.FixByReducedCost(p, prices, pool, gap)
			requirePlanIn(t, solved.Name, plan, p, fixed)
			met.Count("an approximate model", p.Approximate)
			met.Count("one setting left", maxSettings(p) == 1)
			met.Count("an entry dropped", fixed.Len() < pool.Len())
		}
	}
	met.Require(t)
}

func requirePlanIn(t *testing.T, name string, plan method.Solution, p *model.Subproblem, pool *Pool) {
	t.Helper()
	made := make([]int, len(p.Items))
	for _, run := range plan {
		for _, lane := range run.Lanes {
			made[lane.Item] += run.Rolls * int(lane.Count) * p.Yield(lane.Item, run.Source)
		}
	}
	for i, units := range made {
		if units > p.Demands[i].Room {
			t.Fatalf("%s: the best plan makes %d of item %d, which is capped at %d", name, units, i, p.Demands[i].Room)
		}
	}
	for _, runs := range plan.BySetting() {
		first := runs[0]
		if p.OpenOf(first.Machine, first.Setting) != nil {
			continue // it is on the knives
		}
		length := 0.0
		for _, run := range runs {
			length += float64(run.Rolls) / p.RollsPerUnit[run.Source]
		}
		c := model.Column{Setting: first.Setting, Source: first.Source, Run: int(math.Round(length))}
		if !holds(pool, p, &c) {
			t.Fatalf("%s: the pool has lost %+v of the best plan", name, c)
		}
	}
}
