package greedy

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// build returns the greedy's checked plan, or nil if its solution is partial. That is checked too.
func build(t *testing.T, p *method.Problem, params *Params) *trim.Plan {
	t.Helper()
	root := model.New(p, model.DefaultParams())
	runs := New(effort.New(t.Context(), 0, 0), params).Build(root)
	if root.After(runs).UnmetSize() > 0 {
		heuristictest.CheckPartial(t, p, runs)
		return nil
	}
	return heuristictest.Plan(t, p, runs)
}

// cuts writes a plan as "rolls × stock: the order of each lane", in alphabetical order.
func cuts(plan *trim.Plan) string {
	if plan == nil {
		return "no plan"
	}
	var patterns []string
	for _, pattern := range plan.Patterns {
		lanes := ""
		for _, piece := range pattern.Pieces {
			lanes += strings.Repeat(piece.Order, piece.Count)
		}
		patterns = append(patterns, fmt.Sprintf("%d×%s:%s", pattern.Rolls, pattern.Stock, lanes))
	}
	slices.Sort(patterns)
	return strings.Join(patterns, " ")
}

func TestRunsBreakNoRuleWhetherOrNotTheyAreComplete(t *testing.T) {
	complete := 0
	partial := 0
	for p := range heuristictest.Problems(700) {
		if build(t, p, DefaultParams()) != nil {
			complete++
		} else {
			partial++
		}
	}
	if complete < 300 || partial < 100 {
		t.Errorf("%d complete and %d partial solutions are too few to test both kinds", complete, partial)
	}
}

func TestTheSolutionIsCompleteWhereEveryLaneCanBeCutAlone(t *testing.T) {
	sizes := []solvetest.Size{solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense}
	tested := 0
	for seed := range 400 {
		b := solvetest.Random(sizes[seed%len(sizes)], uint64(seed))
		b.MinRun = 0
		b.MaxSettings = 0
		for k := range b.Stock {
			b.Stock[k].MinUsed = 0
			b.Stock[k].Available = nil
		}
		if slices.ContainsFunc(b.Orders, func(order trim.Order) bool { return !fitsAlone(b, order) }) {
			continue
		}
		tested++
		if build(t, method.New(b), DefaultParams()) == nil {
			t.Fatalf("%s: the solution is partial\n%s", b.ID, b.Canonical())
		}
	}
	if tested < 300 {
		t.Errorf("only %d batches were tested", tested)
	}
}

func fitsAlone(b *trim.Batch, order trim.Order) bool {
	if b.Narrow != nil && b.Narrow.MaxPerPattern == 0 && order.Width < b.Narrow.Below {
		return false
	}
	return slices.ContainsFunc(b.Stock, func(stock trim.Stock) bool { return order.Width <= stock.MaxUsed })
}

func TestSmallBatchesGetTheExpectedCuts(t *testing.T) {
	const roll = `{"id": "S", "width": 100, "cost": 10}`
	tests := []struct{ name, stock, orders, rules, want string }{
		{
			name:   "the widest lane is placed first, though narrower ones would fill the roll better",
			stock:  roll,
			orders: `{"id": "A", "width": 60, "min": 1}, {"id": "B", "width": 35, "min": 1}, {"id": "C", "width": 32, "min": 2}`,
			want:   "1×S:AB 1×S:CC",
		},
		{
			name:   "a setting runs for as long as its orders need it",
			stock:  roll,
			orders: `{"id": "A", "width": 60, "min": 7}, {"id": "B", "width": 40, "min": 11}`,
			want:   "2×S:BB 7×S:AB",
		},
		{
			name:   "the stock that costs least for the lanes is used while it lasts",
			stock:  roll + `, {"id": "T", "width": 100, "cost": 9, "available": 2}, {"id": "U", "width": 150, "cost": 20}`,
			orders: `{"id": "A", "width": 50, "min": 10}`,
			want:   "2×T:AA 3×S:AA",
		},
		{
			name:   "surplus that earns more than its material is cut",
			stock:  roll,
			orders: `{"id": "A", "width": 25, "min": 4, "max": 12, "price": 2.6}`,
			want:   "3×S:AAAA",
		},
		{
			name:   "surplus that earns less than its material is not",
			stock:  roll,
			orders: `{"id": "A", "width": 25, "min": 4, "max": 12, "price": 2.4}`,
			want:   "1×S:AAAA",
		},
		{
			name:   "a run of surplus alone is cut if it pays for its trim too",
			stock:  roll,
			orders: `{"id": "A", "width": 50, "min": 2}, {"id": "B", "width": 40, "min": 0, "max": 2, "price": 5.5}`,
			want:   "1×S:AA 1×S:BB",
		},
		{
			name:   "and is left out if it does not",
			stock:  roll,
			orders: `{"id": "A", "width": 50, "min": 2}, {"id": "B", "width": 40, "min": 0, "max": 2, "price": 4.5}`,
			want:   "1×S:AA",
		},
		{
			name:   "or does not pay for its change",
			stock:  roll,
			orders: `{"id": "A", "width": 50, "min": 2}, {"id": "B", "width": 40, "min": 0, "max": 2, "price": 5.5}`,
			rules:  `"change_cost": 2,`,
			want:   "1×S:AA",
		},
		{
			name:   "lanes beyond the need make up the least used width",
			stock:  `{"id": "S", "width": 100, "min_used": 90, "cost": 10}`,
			orders: `{"id": "A", "width": 30, "min": 1, "max": 5}`,
			want:   "1×S:AAA",
		},
		{
			name:   "narrow lanes are not left with too few knives to fill a roll",
			stock:  `{"id": "S", "width": 100, "min_used": 90, "max_pieces": 3, "cost": 10}`,
			orders: `{"id": "A", "width": 50, "min": 2}, {"id": "B", "width": 25, "min": 4}`,
			want:   "2×S:ABB",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			b := solvetest.Batch(t, fmt.Sprintf(`{"unit": "cm", %s "stock": [%s], "orders": [%s]}`, test.rules, test.stock, test.orders))
			if got := cuts(build(t, method.New(b), DefaultParams())); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}

func TestFinishingItemsTogetherSavesSettingsAmongManyWidths(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var orders []string
	for k, extra := range random.Perm(1200)[:400] {
		orders = append(orders, fmt.Sprintf(`{"id": "O%d", "width": %d, "min": %d}`, k, 300+extra, 1+random.IntN(30)))
	}
	const batch = `{"unit": "mm", "change_cost": 50, "stock": [{"id": "S", "width": 6000, "cost": 100}], "orders": [%s]}`
	p := method.New(solvetest.Batch(t, fmt.Sprintf(batch, strings.Join(orders, ","))))
	never := DefaultParams()
	never.FinishingAbove = math.MaxInt

	with := build(t, p, DefaultParams())
	without := build(t, p, never)
	if with == nil || without == nil {
		t.Fatal("a solution is partial")
	}
	if 10*with.Changes > 9*without.Changes || with.Profit.Cmp(without.Profit) <= 0 {
		t.Errorf("%d changes and a profit of %s, against %d and %s", with.Changes, with.Profit, without.Changes, without.Profit)
	}
}

func TestBuildLeavesItsSubproblemAsItWas(t *testing.T) {
	for p := range heuristictest.Problems(70) {
		root := model.New(p, model.DefaultParams())
		before := root.Clone()
		New(effort.New(t.Context(), 0, 0), DefaultParams()).Build(root)
		if !reflect.DeepEqual(root.Clone(), before) {
			t.Fatalf("%s: the subproblem has changed", p.Batch.ID)
		}
	}
}

func TestBuildStopsWithTheSearch(t *testing.T) {
	root := model.New(heuristictest.Case(t, "mill/daily-1.json"), model.DefaultParams())
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if runs := New(effort.New(ended, 0, 0), DefaultParams()).Build(root); len(runs) > 0 {
		t.Errorf("%d runs after the search has ended", len(runs))
	}

	meter := effort.New(t.Context(), 0, 0)
	meter.LimitTo(1)
	if runs := New(meter, DefaultParams()).Build(root); len(runs) != 1 {
		t.Errorf("%d runs, want only the one that spends the work", len(runs))
	}
}
