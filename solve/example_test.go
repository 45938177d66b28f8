package solve_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/deckle/deckle/solve"
	"github.com/deckle/deckle/trim"
)

func Example() {
	ctx := context.Background()
	if err := solve.Install(ctx); err != nil {
		log.Fatal(err)
	}
	batch, err := trim.Decode([]byte(`{
		"stock":  [{"width": 1900}],
		"orders": [{"id": "A", "width": 700, "min": 8}, {"id": "B", "width": 480, "min": 4}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solve.Batch(ctx, batch, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d raw rolls, %.2f %% trim\n", plan.Status, plan.Rolls, plan.TrimPercent)
	// Output: optimal: 4 raw rolls, 1.05 % trim
}

// A batch can be built in code. Complete fills in its defaults.
func ExampleBatch_inCode() {
	const mm = trim.Width(1_000_000)
	batch := &trim.Batch{
		Stock:  []trim.Stock{{Width: 1000 * mm, Cost: trim.NewDecimal(9950, 2)}},
		Orders: []trim.Order{{ID: "A", Width: 330 * mm, Min: 5, Max: 6, Price: trim.NewDecimal(40, 0)}},
	}
	if err := batch.Complete(); err != nil {
		log.Fatal(err)
	}
	plan, err := solve.Batch(context.Background(), batch, solve.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Production[0].Quantity, "rolls of A earn", plan.Profit)
	// Output: 6 rolls of A earn 41
}

// Ending the context keeps the best plan so far. This one stops at the first.
func ExampleBatch_progress() {
	batch, err := trim.Decode([]byte(`{"stock": [{"width": 1900}], "change_cost": 300,
		"orders": [{"width": 700, "min": 80}, {"width": 480, "min": 45}, {"width": 365, "min": 31}]}`))
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	plan, err := solve.Batch(ctx, batch, solve.Options{Progress: func(plan *trim.Plan) {
		if plan.Status.HasPlan() {
			stop()
		}
	}})
	stop()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status.HasPlan())
	// Output: true
}

// Having no plan is an answer, with its reason.
func ExampleBatch_noPlan() {
	batch, err := trim.Decode([]byte(`{"stock": [{"width": 1900}],
		"orders": [{"id": "A", "width": 2100, "min": 1}, {"id": "B", "width": 900, "min": 2}]}`))
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solve.Batch(context.Background(), batch, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status)
	fmt.Println(plan.Reason)
	// Output:
	// infeasible
	// Order A (2100 mm) fits no stock: the widest piece that can be cut is 1900 mm.
	// The smallest change found that makes a plan possible, confirmed by solving: leaving out A.
}
