package auto

import (
	"fmt"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// Each of the four materials has one coil and one order. The firm order earns least, and the others more as they get narrower.
func TestTheSettingsThatEarnLeastAreDroppedUnlessAnOrderNeedsThem(t *testing.T) {
	solvetest.LoadHiGHS(t)
	const batch = `{"max_settings": %d, "stock": [
		{"id": "a", "width": 100, "cost": 1, "available": 1}, {"id": "b", "width": 100, "cost": 1, "available": 1},
		{"id": "c", "width": 100, "cost": 1, "available": 1}, {"id": "d", "width": 100, "cost": 1, "available": 1}], "orders": [
		{"width": 90, "min": 1, "stock": ["a"]}, {"width": 80, "min": 1, "stock": ["b"], "shortfall_cost": 5},
		{"width": 70, "min": 1, "stock": ["c"], "shortfall_cost": 6}, {"width": 60, "min": 1, "stock": ["d"], "shortfall_cost": 7}]}`
	for limit, want := range map[int][]int32{4: {0, 1, 2, 3}, 3: {0, 2, 3}, 2: {0, 3}, 1: {0}} {
		p := method.New(solvetest.Batch(t, fmt.Sprintf(batch, limit)))
		leader := newThread(t.Context(), p, p.Divide(), method.NewTracker(p, nil), DefaultParams(), 0)
		for _, s := range leader.searches {
			s.lns.Adopt(oneRun(1, 1))
		}
		kept, isPlan := leader.withinLimits(leader.incumbent())
		leader.finish()
		var sources []int32
		for _, run := range kept.Merged() {
			sources = append(sources, run.Source)
		}
		slices.Sort(sources)
		if !isPlan || !slices.Equal(sources, want) {
			t.Errorf("with %d settings it keeps the coils %v, want %v", limit, sources, want)
		}
	}
}
