package model

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

func rootOf(t *testing.T, batch string) *Subproblem {
	t.Helper()
	return New(method.New(solvetest.Batch(t, batch)), DefaultParams())
}

func TestARunSharedAmongStocksIsNeverCutShort(t *testing.T) {
	p := rootOf(t, `{"min_run": 4, "orders": [{"width": 50, "min": 16}], "stock": [{"width": 100}, {"width": 101}, {"width": 102}]}`)
	lanes := method.Lanes{{Item: 0, Count: 2}}
	p.Fix(&Column{Setting: lanes, Lanes: lanes}, 4)
	shares := func(rolls ...float64) (columns []Column) {
		for source, value := range rolls {
			columns = append(columns, Column{Open: p.Opens[0].Opening, Source: int32(source), Value: value})
		}
		return columns
	}
	if runs, _, whole := p.Runs(shares(1.3, 1.3, 1.4)); whole || runs != nil {
		t.Errorf("shares that round to 3 rolls gave %v", runs)
	}
	if runs, cost, whole := p.Runs(shares(1, 0, 3)); !whole || len(runs) != 2 || runs.Rolls() != 4 || cost != 100+3*102 {
		t.Errorf("whole shares gave %v at %v", runs, cost)
	}
}

func TestCoilsOfAnyWeightArePricedTogether(t *testing.T) {
	var coils []string
	for k := range DefaultParams().FewSources + 1 {
		coils = append(coils, fmt.Sprintf(`{"width": %d, "weight_kg": %d}`, 1000+219*(k%2), 7831+1013*k))
	}
	p := rootOf(t, `{"change_cost": 1, "stock": [`+strings.Join(coils, ",")+`],
		"orders": [{"width": 170, "min": 90000, "measure": "kg"}, {"width": 95, "min": 70000, "measure": "kg"}]}`)
	if len(p.Clusters) != 1 || p.Clusters[0].Uniform || len(p.Families) != 1 || len(p.Groups) != 2 {
		t.Errorf("%d clusters, %d families and %d groups; want one that is not uniform, one family and a group for each width",
			len(p.Clusters), len(p.Families), len(p.Groups))
	}
}

func TestOneSettingOnTwoCoilsIsPaidForOnce(t *testing.T) {
	p := rootOf(t, `{"change_cost": 7, "current_setting": [30], "orders": [{"width": 50, "min": 600, "measure": "m"}],
		"stock": [{"width": 100, "length_m": 100, "cost": 1}, {"width": 100, "length_m": 200, "cost": 2}]}`)
	lanes := method.Lanes{{Item: 0, Count: 2}}
	for source := range int32(2) {
		p.Fix(&Column{Setting: lanes, Lanes: lanes, Source: source}, 1)
	}
	if p.UnmetSize() != 0 || p.FinalCost() != 7+1+2 {
		t.Errorf("%v left to cut at a cost of %v, want none at 10", p.UnmetSize(), p.FinalCost())
	}
}

func TestTheMaterialIsRoundedUpToWhatWholeRollsCost(t *testing.T) {
	const stock = `{"stock": [{"width": 100, "cost": 50, "available": 1}, {"width": 140, "cost": 70}], "orders": [{"width": 10, `
	for order, want := range map[string]float64{
		`"min": 15}]}`:                        120, // no rolls cost from 75 to 119, as there is only one at 50
		`"min": 14}]}`:                        70,
		`"min": 15, "max": 20, "price": 9}]}`: math.Inf(-1), // the surplus earns some of it back
	} {
		if got := rootOf(t, stock+order).WholeRollsBound(); got != want && math.Abs(got-want) > method.Precision {
			t.Errorf("%s: %v, want %v", order, got, want)
		}
	}
}

func TestCoilsArePricedApartWhereASmallOrderTakesOtherLanes(t *testing.T) {
	var coils []string
	for k := range DefaultParams().FewSources + 1 {
		coils = append(coils, fmt.Sprintf(`{"width": 1000, "weight_kg": %d}`, 4000+5000*(k%2)+k))
	}
	p := rootOf(t, `{"stock": [`+strings.Join(coils, ",")+`],
		"orders": [{"width": 100, "min": 500, "max": 1000, "measure": "kg"}, {"width": 95, "min": 70000, "measure": "kg"}]}`)
	if len(p.Families) != 2 || !p.HasSmallOrders() {
		t.Errorf("%d families; want one for the coils that take two lanes of the small order, and one for those that take one", len(p.Families))
	}
}
