package sequence

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

// ordered calls Order, and checks all that it must leave alone.
func ordered(ctx context.Context, t testing.TB, b *trim.Batch, given *trim.Plan) *trim.Plan {
	t.Helper()
	plan, err := Order(ctx, b, given)
	if err == nil {
		err = trim.Check(b, plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	if !plan.Profit.Equal(given.Profit) || plan.Changes != given.Changes || plan.Rolls != given.Rolls || plan.Status != given.Status {
		t.Fatalf("%s, profit %s, %d changes and %d rolls became %s, %s, %d and %d",
			given.Status, given.Profit, given.Changes, given.Rolls, plan.Status, plan.Profit, plan.Changes, plan.Rolls)
	}
	if !plan.Trim.Equal(given.Trim) || math.Abs(plan.TrimPercent-given.TrimPercent) > 1e-9 {
		t.Fatalf("a trim of %v %% became %v %%", given.TrimPercent, plan.TrimPercent)
	}
	for i, made := range plan.Production {
		if was := given.Production[i]; made.Quantity != was.Quantity || !cmp.Equal(made.Amount, was.Amount) {
			t.Fatalf("order %s had %d rolls (%v), and has %d (%v)", made.Order, was.Quantity, was.Amount, made.Quantity, made.Amount)
		}
	}
	for i, pattern := range plan.Patterns {
		if !slices.Equal(pattern.Knives, trim.Knives(b, pattern)) {
			t.Fatalf("pattern %d lacks its knives", i)
		}
	}
	return plan
}

func lateness(plan *trim.Plan) (total float64) {
	for _, made := range plan.Production {
		if made.LateMinutes != nil {
			total += made.LateMinutes.Float64()
		}
	}
	return total
}

func better(a, b *trim.Plan) bool {
	return lateness(a) < lateness(b) || lateness(a) == lateness(b) && a.KnifeMoves < b.KnifeMoves
}

// permute calls visit with the items in every order.
func permute[T any](items []T, from int, visit func()) {
	if from == len(items) {
		visit()
	}
	for i := from; i < len(items); i++ {
		items[from], items[i] = items[i], items[from]
		permute(items, from+1, visit)
		items[from], items[i] = items[i], items[from]
	}
}

// runs splits a plan's patterns where the setting changes.
func runs(t *testing.T, b *trim.Batch, patterns []trim.Pattern) (runs [][]trim.Pattern) {
	t.Helper()
	from := 0
	for i := range patterns {
		if i == len(patterns)-1 || priced(t, b, patterns[i:i+2]).Changes > 0 {
			runs = append(runs, patterns[from:i+1])
			from = i + 1
		}
	}
	return runs
}

func TestNoOrderOfSettingsIsBetter(t *testing.T) {
	for seed := range uint64(160) {
		s := shape{settings: 1 + int(seed%5), widths: 5, pieces: 5, dated: seed&1 > 0, twins: seed&2 > 0, edges: seed&4 > 0}
		b, given := s.plan(t, seed)
		plan := ordered(t.Context(), t, b, given)
		settings := runs(t, b, plan.Patterns)
		permute(settings, 0, func() {
			if other := priced(t, b, slices.Concat(settings...)); better(other, plan) {
				t.Fatalf("seed %d: %v minutes late with %d moves, but %v with %d is possible",
					seed, lateness(plan), plan.KnifeMoves, lateness(other), other.KnifeMoves)
			}
		})
	}
}

// Pricing all 3.6 million orders would take minutes, so this adds them up itself.
func TestTenSettingsAreOrderedExactly(t *testing.T) {
	for _, dated := range []bool{false, true} {
		b, given := shape{settings: exactLimit, widths: 8, pieces: 4, dated: dated}.plan(t, 1)
		plan := ordered(t.Context(), t, b, given)
		patterns := slices.Clone(plan.Patterns)
		late := int(lateness(plan))
		var walk func(done int, sofar tally)
		walk = func(done int, sofar tally) {
			if sofar.late > late || sofar.late == late && sofar.moves >= plan.KnifeMoves {
				return // both only grow
			}
			if done == len(patterns) {
				t.Fatalf("%d minutes late with %d moves, but %d with %d is possible", late, plan.KnifeMoves, sofar.late, sofar.moves)
			}
			for i := done; i < len(patterns); i++ {
				patterns[done], patterns[i] = patterns[i], patterns[done]
				walk(done+1, sofar.after(b, patterns[done]))
				patterns[done], patterns[i] = patterns[i], patterns[done]
			}
		}
		walk(0, tally{})
	}
}

// tally follows a plan of shape's roll by roll.
type tally struct {
	made                [8]int
	knives              []trim.Width
	minute, late, moves int
}

func (c tally) after(b *trim.Batch, pattern trim.Pattern) tally {
	if c.knives != nil {
		c.minute += 15
		c.moves += trim.KnifeMoves(c.knives, pattern.Knives)
	}
	c.knives = pattern.Knives
	for roll := 0; roll < pattern.Rolls && b.Schedule != nil; roll++ {
		c.minute += 10
		for _, piece := range pattern.Pieces {
			i := piece.Order[0] - '0'
			order := &b.Orders[i]
			if c.made[i] < order.Min && c.made[i]+piece.Count >= order.Min && !order.Due.IsZero() {
				c.late += max(0, c.minute-int(order.Due.Sub(start).Minutes()))
			}
			c.made[i] += piece.Count
		}
	}
	return c
}

func TestSharedWidthsAreLaidOnTheSameKnives(t *testing.T) {
	b := shape{widths: 40}.batch()
	var patterns []trim.Pattern
	for _, orders := range [][]int{{1, 17, 30}, {39, 5, 8}, {30, 2, 17}, {8, 39, 17}} {
		pattern := trim.Pattern{Stock: "a", Rolls: 1}
		for _, i := range orders {
			b.Orders[i].Max++
			pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: b.Orders[i].ID, Count: 1})
		}
		patterns = append(patterns, pattern)
	}
	// Two pairs of settings share two widths each, and 200 + 330 = 420 + 110.
	if plan := ordered(t.Context(), t, b, priced(t, b, patterns)); plan.KnifeMoves != 4 {
		t.Errorf("%d knife moves, want 4: %v", plan.KnifeMoves, plan.Patterns)
	}
}

func TestOrdersOfOneWidthShareItByDueDate(t *testing.T) {
	for name, test := range map[string]struct {
		quantities, due [2]int
		first           string
		late            float64
	}{
		"the one due first goes first":        {[2]int{4, 6}, [2]int{60, 30}, "0b", 0},
		"a short one passes one that is late": {[2]int{18, 2}, [2]int{0, 10}, "0b", 100},
	} {
		b := shape{widths: 1, twins: true, dated: true}.batch()
		var patterns []trim.Pattern
		for i := range b.Orders {
			order := &b.Orders[i]
			order.Min = test.quantities[i]
			order.Max = test.quantities[i]
			order.Due = minutes(test.due[i])
			patterns = append(patterns, trim.Pattern{Stock: "a", Rolls: order.Min / 2, Pieces: []trim.Piece{{Order: order.ID, Count: 2}}})
		}
		plan := ordered(t.Context(), t, b, priced(t, b, patterns))
		if first := plan.Patterns[0].Pieces[0].Order; first != test.first || lateness(plan) != test.late || len(plan.Patterns) != 2 {
			t.Errorf("%s: %v minutes late with %v", name, lateness(plan), plan.Patterns)
		}
	}
}

func TestLongPlansImproveAndRepeat(t *testing.T) {
	for _, s := range []shape{
		{settings: 11, widths: 10, pieces: 6, dated: true},
		{settings: 60, widths: 40, pieces: 7},
		{settings: 60, widths: 40, pieces: 7, dated: true, twins: true, edges: true},
		{settings: 2000, widths: 1000, pieces: 5, dated: true},
		{settings: 20, widths: 12, pieces: 1500, dated: true, twins: true},
	} {
		b, given := s.plan(t, 1)
		plan := ordered(t.Context(), t, b, given)
		if !better(plan, given) {
			t.Errorf("%+v: %v minutes late with %d moves, from %v with %d", s, lateness(plan), plan.KnifeMoves, lateness(given), given.KnifeMoves)
		}
		if again := ordered(t.Context(), t, b, given); !reflect.DeepEqual(plan.Patterns, again.Patterns) {
			t.Errorf("%+v: a second call gives another order", s)
		}
	}
}

func TestSearchComesCloseToTheLeastLateness(t *testing.T) {
	missed := 0
	for seed := range uint64(30) {
		b, given := shape{settings: exactLimit, widths: 12, pieces: 4, dated: true}.plan(t, seed)
		x := newIndex(b)
		load := byMachine(b, given.Patterns)[0]
		settings := x.groupBySetting(load)
		times := x.newTimetable(load, settings, 0, []timeline{x.timelineOf(load)})
		times.searchOrder(t.Context(), settings, rand.New(rand.NewPCG(1, 2)), 1)
		found := times.lateness(settings)
		times.orderExactly(settings)
		if found > times.lateness(settings) {
			missed++
		}
	}
	if missed > 1 {
		t.Errorf("the search missed the least lateness for %d of 30 plans", missed)
	}
}

func TestAnEndedContextStillGivesKnives(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, dated := range []bool{false, true} {
		b, given := shape{settings: 60, widths: 40, pieces: 7, dated: dated}.plan(t, 2)
		if plan := ordered(ctx, t, b, given); better(given, plan) {
			t.Errorf("dated %t: the plan got worse", dated)
		}
	}
}

func TestTheSolversFindingsAreKept(t *testing.T) {
	b, given := shape{settings: 4, widths: 5, pieces: 4}.plan(t, 3)
	given.Reason = "for the command line"
	given.PlainReason = "for a planner"
	given.Nodes = 7
	given.Seconds = 1.5
	given.RelaxedProfit = new(99.5)
	given.Model = &trim.Size{Rows: 3}
	given.SetBound(given.Profit)
	plan := *ordered(t.Context(), t, b, given)
	plan.Patterns = given.Patterns
	plan.KnifeMoves = given.KnifeMoves
	if diff := cmp.Diff(*given, plan); diff != "" {
		t.Error(diff)
	}

	if empty := ordered(t.Context(), t, shape{widths: 1}.batch(), priced(t, b, nil)); len(empty.Patterns) > 0 {
		t.Errorf("the empty plan became %v", empty.Patterns)
	}
	none := &trim.Plan{Status: trim.Infeasible}
	if got, err := Order(t.Context(), b, none); got != none || err != nil {
		t.Errorf("no plan became %v, %v", got, err)
	}
}

func BenchmarkOrder(b *testing.B) {
	for _, settings := range []int{3, 10, 60, 2000} {
		for _, dated := range []bool{false, true} {
			b.Run(fmt.Sprintf("settings=%d/dated=%t", settings, dated), func(b *testing.B) {
				batch, plan := shape{settings: settings, widths: 5 + settings*2/3, pieces: 8, dated: dated}.plan(b, 1)
				var result *trim.Plan
				for b.Loop() {
					var err error
					result, err = Order(b.Context(), batch, plan)
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(result.KnifeMoves), "moves")
				b.ReportMetric(lateness(result), "late-minutes")
			})
		}
	}
}
