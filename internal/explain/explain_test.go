package explain_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// firstPlan calls the method itself, since solve.Solve would explain in turn.
func firstPlan(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
	if err := b.Validate(); err != nil {
		panic(err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	problem := method.New(b)
	tracker := method.NewTracker(problem, func(p *trim.Plan) {
		if p.Status.HasPlan() {
			cancel()
		}
	})
	auto.Solve(ctx, problem, tracker, auto.Options{})
	return tracker.Result(), nil
}

func reasonOf(ctx context.Context, b *trim.Batch, solve explain.Solver) string {
	return explain.Explain(ctx, b, solve).String()
}

// ample loads HiGHS, and leaves time enough on any machine.
func ample(t *testing.T) context.Context {
	t.Helper()
	solvetest.LoadHiGHS(t)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

const (
	smallest = "The smallest change found that makes a plan possible, confirmed by solving: "

	shortBatch = `{"stock": [{"id": "1900", "width": 1900, "available": 3}], "orders": [{"id": "A", "width": 900, "min": 10}]}`
)

func TestReasons(t *testing.T) {
	for name, test := range map[string]struct {
		batch string
		want  []string
	}{
		"too wide": {
			`{"stock": [{"width": 1900, "edge_trim": 10}], "orders": [{"id": "A", "width": 1890, "min": 1}, {"width": 500, "min": 2}]}`,
			[]string{"Order A (1890 mm) fits no stock: the widest piece that can be cut is 1880 mm.", smallest + "leaving out A."},
		},
		"nothing to deliver": {
			`{"stock": [{"width": 1900}], "orders": [{"id": "A", "width": 1990, "min": 1}]}`,
			[]string{"Order A (1990 mm) fits no stock: the widest piece that can be cut is 1900 mm."},
		},
		"no stock at all": {
			`{"stock": [{"id": "S", "width": 1900, "available": 0}], "orders": [{"id": "A", "width": 900, "min": 4}]}`,
			[]string{"Stock S runs short by 2 rolls: it has 0 available.", smallest + "2 more of stock S (available 2 instead of 0)."},
		},
		"short of stock": {shortBatch, []string{
			"Stock 1900 runs short by 2 rolls: it has 3 available.",
			smallest + "2 more of stock 1900 (available 5 instead of 3).",
			"Or: 4 fewer rolls of A (min 6 instead of 10).",
			"Or: delivering A short by 4 rolls (a shortfall_cost, with least 6).",
		}},
		"an odd roll": {
			`{"stock": [{"id": "S", "width": 100, "min_used": 90}],
			"orders": [{"id": "A", "width": 95, "min": 2}, {"id": "B", "width": 48, "min": 5}]}`,
			[]string{
				"The limit min_used blocks: the ordered quantities cannot be shared out so that every roll reaches it (90 mm on stock S).",
				smallest + "one more roll of B (max 6 instead of 5).",
				"Or: one fewer roll of B (min 4 instead of 5).",
				"Or: using 42 mm less of stock S (min_used 48 instead of 90).",
				"Or: delivering B short by 1 roll (a shortfall_cost, with least 4).",
			},
		},
		"out of reach of min_used": {
			`{"stock": [{"id": "S", "width": 100, "min_used": 90}], "orders": [{"width": 48, "min": 2}, {"width": 88.5, "min": 4}]}`,
			[]string{
				"Order 2 (88.5 mm) cannot reach min_used, alone or with the other rolls ordered: that takes 90 mm on stock S.",
				smallest + "using 1.5 mm less of stock S (min_used 88.5 instead of 90).",
				"Or: 4 fewer rolls of order 2 (min 0 instead of 4).",
			},
		},
		"a rule": {
			`{"stock": [{"width": 100}], "max_settings": 1, "orders": [{"id": "A", "width": 60, "min": 3}, {"id": "B", "width": 70, "min": 2}]}`,
			[]string{
				"The rule max_settings blocks: the orders cannot be cut with only 1 setting.",
				smallest + "one more setting (max_settings 2 instead of 1).",
				"Or: 2 fewer rolls of B (min 0 instead of 2).",
			},
		},
		"several causes": {
			`{"stock": [{"id": "S", "width": 100, "min_used": 90, "available": 2}],
			  "orders": [{"id": "wide\none", "width": 120, "min": 1}, {"id": "B", "width": 48, "min": 7}]}`,
			[]string{
				`Order "wide\none" (120 mm) fits no stock: the widest piece that can be cut is 100 mm.`,
				"Stock S runs short by 2 rolls: it has 2 available.",
				"The limit min_used blocks: the ordered quantities cannot be shared out so that every roll reaches it (90 mm on stock S).",
				smallest + `leaving out "wide\none", 2 more of stock S (available 4 instead of 2) and one more roll of B (max 8 instead of 7).`,
				`Or: leaving out "wide\none" and 3 fewer rolls of B (min 4 instead of 7).`,
				`Or: leaving out "wide\none", 2 more of stock S (available 4 instead of 2) ` +
					`and using 42 mm less of stock S (min_used 48 instead of 90).`,
				`Or: leaving out "wide\none" and delivering B short by 3 rolls (a shortfall_cost, with least 4).`,
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := solvetest.Batch(t, test.batch)
			before := string(b.Canonical())
			if diff := cmp.Diff(test.want, strings.Split(reasonOf(ample(t), b, firstPlan), "\n")); diff != "" {
				t.Error(diff)
			}
			if string(b.Canonical()) != before {
				t.Error("the batch was changed")
			}
		})
	}
}

func TestWithoutAnswersOnlyArithmeticIsStated(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	b := solvetest.Batch(t, shortBatch)
	answer := func(plan *trim.Plan, err error) string {
		return reasonOf(t.Context(), b, func(context.Context, *trim.Batch) (*trim.Plan, error) { return plan, err })
	}
	for name, reason := range map[string]string{
		"no time":      reasonOf(ended, b, firstPlan),
		"an error":     answer(nil, errors.New("broken")),
		"undecided":    answer(&trim.Plan{Status: trim.Unknown}, nil),
		"a false plan": answer(&trim.Plan{Status: trim.Feasible}, nil),
	} {
		if !strings.HasPrefix(reason, "The stock runs short by at least 3300 mm of width") || strings.Contains(reason, "confirmed") {
			t.Errorf("%s: %s", name, reason)
		}
	}
}
