package solve_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// materialsBook returns a service centre's book: some materials, each with its own coils and small orders that may all
// end short. The orders draw on few widths, so the materials have some in common.
func materialsBook(t *testing.T, materials []int, rules string) *trim.Batch {
	t.Helper()
	var coils, orders []string
	for _, material := range materials {
		random := rand.New(rand.NewPCG(uint64(material), 0))
		var ids []string
		for k := range 4 {
			ids = append(ids, fmt.Sprintf(`"C%d.%d"`, material, k))
			const coil = `{"id": %s, "width": 1219, "weight_kg": %d, "available": 1, "cost_per_kg": 0.7}`
			coils = append(coils, fmt.Sprintf(coil, ids[k], 4000+random.IntN(5000)))
		}
		for _, step := range random.Perm(40)[:8] {
			const order = `{"width": %d, "measure": "kg", "min": %d, "price": 0.9, "discount": 0.25, "shortfall_cost": 0.5, "stock": [%s]}`
			orders = append(orders, fmt.Sprintf(order, 70+7*step, 400+random.IntN(3000), strings.Join(ids, ",")))
		}
	}
	return solvetest.Batch(t, fmt.Sprintf(`{"change_cost": 100, %s "stock": [%s], "orders": [%s]}`,
		rules, strings.Join(coils, ","), strings.Join(orders, ",")))
}

func TestMaterialsEarnTogetherWhatTheyEarnApart(t *testing.T) {
	solvetest.LoadHiGHS(t)
	const workEach = 60
	planOf := func(b *trim.Batch, work int64) *trim.Plan {
		plan, err := solveStrictly(t.Context(), b, limitedByWork(work), nil)
		if err != nil || !plan.Status.HasPlan() {
			t.Fatalf("%+v, %v", plan, err)
		}
		return plan
	}
	materials := []int{1, 2, 3, 4, 5, 6}
	apart := -100 * float64(len(materials)-1) // only one of their first settings is free
	for _, material := range materials {
		apart += planOf(materialsBook(t, []int{material}, ""), workEach).Profit.Float64()
	}
	for _, slackLimits := range []string{``, `"max_settings": 30,`, `"machines": [{"id": "a", "max_rolls": 30}],`} {
		plan := planOf(materialsBook(t, materials, slackLimits), workEach*int64(len(materials)))
		if plan.Profit.Float64() < 0.97*apart {
			t.Errorf("with the rules {%s} they earn %s, and apart %.0f", slackLimits, plan.Profit, apart)
		}
	}
	if plan := planOf(materialsBook(t, materials, `"max_settings": 8,`), 100); plan.Profit.Sign() <= 0 {
		t.Errorf("with too few settings for all that pays, they earn %s", plan.Profit)
	}
}
