package explain_test

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

var (
	changePattern  = regexp.MustCompile(`(\w+) \(([a-z_.]+) ([\d.]+) instead of ([\d.]+)\)`)
	shortPattern   = regexp.MustCompile(`delivering (\w+) short by [^(]*\(a shortfall_cost, with least (\d+)\)`)
	leftOutPattern = regexp.MustCompile(`leaving out O\d+((, | and )O\d+)*`)
)

// follow does to a batch what a line of advice says, as a planner would. The
// change numbered short is made one step smaller.
func follow(t *testing.T, given *trim.Batch, advice string, short int) *trim.Batch {
	t.Helper()
	b := solvetest.Batch(t, string(given.Canonical()))
	order := func(id string) *trim.Order {
		return &b.Orders[slices.IndexFunc(b.Orders, func(o trim.Order) bool { return o.ID == id })]
	}
	stock := func(id string) *trim.Stock {
		return &b.Stock[slices.IndexFunc(b.Stock, func(s trim.Stock) bool { return s.ID == id })]
	}
	for _, id := range regexp.MustCompile(`O\d+`).FindAllString(leftOutPattern.FindString(advice), -1) {
		order(id).Min = 0
	}
	if strings.Contains(advice, "a shortfall_cost on every order") {
		for i := range b.Orders {
			b.Orders[i].ShortfallCost = new(trim.Decimal)
		}
	}
	for _, match := range shortPattern.FindAllStringSubmatch(advice, -1) {
		order(match[1]).ShortfallCost = new(trim.Decimal)
		order(match[1]).Least, _ = strconv.Atoi(match[2])
	}
	for i, match := range changePattern.FindAllStringSubmatch(advice, -1) {
		id := match[1]
		field := match[2]
		var to, from trim.Width
		if to.UnmarshalJSON([]byte(match[3])) != nil || from.UnmarshalJSON([]byte(match[4])) != nil {
			t.Fatalf("cannot read %s", match[0])
		}
		count, _ := strconv.Atoi(match[3])
		if i == short {
			back := cmp.Compare(from, to)
			to += trim.Width(back)
			count += back
		}
		map[string]func(){
			"available":              func() { stock(id).Available = &count },
			"min_used":               func() { stock(id).MinUsed = to },
			"max_used":               func() { stock(id).MaxUsed = to },
			"max_pieces":             func() { stock(id).MaxPieces = count },
			"min":                    func() { order(id).Min = count },
			"max":                    func() { order(id).Max = count },
			"max_settings":           func() { b.MaxSettings = count },
			"min_run":                func() { b.MinRun = count },
			"max_widths_per_pattern": func() { b.MaxWidthsPerPattern = count },
			"narrow.max_per_pattern": func() { b.Narrow.MaxPerPattern = count },
		}[field]()
	}
	return b
}

func adviceIn(reason string) []string {
	return slices.DeleteFunc(strings.Split(reason, "\n"), func(line string) bool {
		return !strings.HasPrefix(line, smallest) && !strings.HasPrefix(line, "Or: ")
	})
}

// infeasible returns the first random batches that brute force finds no plan for.
func infeasible(size solvetest.Size, count int) (batches []*trim.Batch) {
	for seed := uint64(0); len(batches) < count; seed++ {
		if b := solvetest.Random(size, seed); solvetest.Optimum(b) == nil {
			batches = append(batches, b)
		}
	}
	return batches
}

// canDeliver asks brute force whether any order can get something, if the others need nothing.
func canDeliver(b *trim.Batch) bool {
	for i, order := range b.Orders {
		alone := *b
		alone.Orders = slices.Clone(b.Orders)
		for k := range alone.Orders {
			alone.Orders[k].Min = 0
			alone.Orders[k].Least = 0
			alone.Orders[k].ShortfallCost = nil
		}
		alone.Orders[i].Min = 1
		if order.Min > 0 && solvetest.Optimum(&alone) != nil {
			return true
		}
	}
	return false
}

// briefly gives up on a variant that is hard to decide, which keeps the tests quick.
func briefly(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	return firstPlan(ctx, b)
}

func TestEachChangeGivesAPlanAndNoneCanBeLess(t *testing.T) {
	fields := map[string]bool{}
	for _, b := range slices.Concat(infeasible(solvetest.Small, 200), infeasible(solvetest.Long, 20)) {
		decided := true
		explanation := explain.Explain(ample(t), b, func(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
			plan, err := briefly(ctx, b)
			decided = decided && err == nil && plan.Status != trim.Unknown
			return plan, err
		})
		reason := explanation.String()
		if decided && (!strings.Contains(reason, "\n"+smallest) && canDeliver(b) || strings.HasPrefix(reason, "No plan meets")) {
			t.Errorf("%s lacks a cause or a change:\n%s", b.Canonical(), reason)
		}
		for i, advice := range adviceIn(reason) {
			changed := explanation.Remedies[i].Batch
			for k, order := range changed.Orders {
				if order.ShortfallCost != nil {
					changed.Orders[k].ShortfallCost = new(trim.Decimal) // the words leave it to the planner
				}
			}
			got := changed.Canonical()
			want := follow(t, b, advice, -1).Canonical()
			if !slices.Equal(got, want) {
				t.Errorf("%s\n got %s\nwant %s", advice, got, want)
			}
			if solvetest.Optimum(follow(t, b, advice, -1)) == nil {
				t.Errorf("%s has no plan after: %s", b.Canonical(), advice)
			}
			for i, match := range changePattern.FindAllStringSubmatch(advice, -1) {
				fields[match[2]] = true
				if decided && solvetest.Optimum(follow(t, b, advice, i)) != nil {
					t.Errorf("%s needs less than %s in: %s", b.Canonical(), match[0], advice)
				}
			}
		}
	}
	if len(fields) != 10 {
		t.Errorf("the batches led to changes of only %v", fields)
	}
}

func TestChangesHoldWhenTimeRunsOutMidway(t *testing.T) {
	offered := 0
	for i, b := range infeasible(solvetest.Small, 60) {
		ctx, cancel := context.WithCancel(ample(t))
		calls := 0
		reason := reasonOf(ctx, b, func(ctx context.Context, b *trim.Batch) (*trim.Plan, error) {
			calls++
			if calls > i%6 {
				defer cancel()
			}
			return briefly(ctx, b)
		})
		cancel()
		for _, advice := range adviceIn(reason) {
			offered++
			if solvetest.Optimum(follow(t, b, advice, -1)) == nil {
				t.Errorf("%s has no plan after: %s", b.Canonical(), advice)
			}
		}
	}
	if offered == 0 {
		t.Error("no change was offered")
	}
}
