package dive

import (
	"math"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/heuristictest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// relaxedRoot returns the root of a problem with its relaxation solved, or nil if that has no solution.
func relaxedRoot(t *testing.T, p *method.Problem) *master.Node {
	t.Helper()
	f := newFixture(t, p, 0)
	f.dive.Strategy.Relaxation = master.Options{Exact: true}
	if !f.dive.solve(f.root) {
		return nil
	}
	return f.root
}

func TestWholeRollsKeepsThoseOfTheRelaxation(t *testing.T) {
	kept := 0
	for p := range heuristictest.Problems(400, solvetest.Small, solvetest.Long, solvetest.Mixed, solvetest.Dense) {
		if p.CountsSettings() {
			continue
		}
		root := relaxedRoot(t, p)
		if root == nil || !root.Subproblem.UnitYields {
			continue
		}
		runs, _ := WholeRolls(root)
		heuristictest.CheckPartial(t, p, runs)
		want := 0
		for _, column := range root.LP.Columns {
			want += int(math.Floor(column.Value + model.WholeTolerance))
		}
		// A covering relaxation may make more of an item than it has room for, and such rolls cannot be kept.
		if got := runs.Rolls(); got > want || (got < want && !root.Subproblem.Covering) {
			t.Errorf("%s: %d rolls of the relaxation's %d whole ones", p.Batch.ID, got, want)
		}
		kept += runs.Rolls()
	}
	if kept < 200 {
		t.Errorf("only %d rolls were kept in all", kept)
	}
}

func TestWholeRollsLeavesTheSurplusThatTheRelaxationChoseAsNeed(t *testing.T) {
	// No two orders fit on one roll. The relaxation cuts 11 of A on 5½ rolls, as its surplus pays,
	// and 3 of B on 1½ rolls, as its surplus does not.
	p := method.New(solvetest.Batch(t, `{
		"unit": "cm", "max_widths_per_pattern": 1,
		"stock": [{"id": "S", "width": 100, "cost": 10}],
		"orders": [
			{"id": "A", "width": 50, "min": 4, "max": 11, "price": 6},
			{"id": "B", "width": 45, "min": 3, "max": 9, "price": 4}
		]}`))
	runs, rest := WholeRolls(relaxedRoot(t, p))

	rolls := make([]int, len(p.Items))
	for _, run := range runs {
		rolls[run.Lanes[0].Item] += run.Rolls
	}
	if want := []int{5, 1}; !slices.Equal(rolls, want) {
		t.Errorf("the rolls of A and B are %v, want %v", rolls, want)
	}
	needs := []int{rest.Demands[0].Need, rest.Demands[1].Need}
	if want := []int{1, 1}; !slices.Equal(needs, want) {
		t.Errorf("the needs of A and B are %v, want %v", needs, want)
	}
}
