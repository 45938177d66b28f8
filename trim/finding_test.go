package trim_test

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// jsonName matches a name with an underscore, a position in a path, and the names of one word that faults quote.
var jsonName = regexp.MustCompile(`[a-z]_[a-z]|[a-z]\[\d+\]|\b(min|max)\b|"(web|measure|schedule|remnant|stock|orders|width)"`)

// wantPlain fails if a planner would be shown a JSON name for a fault or a breach of this error.
func wantPlain(t *testing.T, err error) {
	t.Helper()
	var shown []string
	for _, fault := range finding.Faults(err) {
		shown = append(shown, fault.Cause.In(message.Plain))
		if fault.Place.Field() != nil { // an unknown key is the user's own text
			shown = append(shown, fault.Place.Plain())
		}
	}
	for _, breach := range finding.Breaches(err) {
		shown = append(shown, breach.Cause.In(message.Plain))
	}
	for _, text := range shown {
		if jsonName.MatchString(text) {
			t.Errorf("a planner is told: %s", text)
		}
	}
}

func TestAFaultIsWordedForAPlanner(t *testing.T) {
	_, err := trim.Decode([]byte(batchWith("", `, "min_used": 101`, `, "id": "A", "min": 3, "least": 2`)))
	var got []string
	for _, fault := range finding.Faults(fmt.Errorf("wrapped: %w", err)) {
		got = append(got, fault.Message().In(message.Plain))
	}
	want := []string{
		`stock "1", “Least width used” = 101: must not be above “Greatest width used”, 100`,
		`order "A", “Least delivery” = 2: needs “Cost of each unit short”, which lets the order end below “Quantity”`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnErrorThatACallerWroteOrChangedUnwrapsToItsText(t *testing.T) {
	_, err := trim.Decode([]byte(batchWith(`, "kerf": -1`, "", `, "min": 3`)))
	changed, _ := errors.AsType[*trim.BatchError](err)
	changed.Faults[0].Cause = "is odd"
	for _, err := range []*trim.BatchError{changed, {Faults: []trim.Fault{{Path: "kerf", Value: "-1", Cause: "is odd"}}}} {
		if got := finding.Faults(err); len(got) != 1 || got[0].Message().In(message.Plain) != "kerf = -1: is odd" {
			t.Errorf("got %v", got)
		}
	}
	got := finding.Breaches(&trim.PlanError{Breaches: []trim.Breach{{Pattern: 2, Cause: "is odd"}}})
	if len(got) != 1 || got[0].Pattern != 2 || got[0].Cause.String() != "is odd" {
		t.Errorf("got %v", got)
	}
}

// literal is no part of the heap, unlike the errors that trim makes.
var literal = trim.BatchError{Faults: []trim.Fault{{Path: "kerf", Value: "-1", Cause: "must not be negative"}}}

func TestTheErrorsKeepTheirReleasedShape(t *testing.T) {
	_, refusal := trim.Decode([]byte(batchWith(`, "kerf": -1`, "", `, "min": 3`)))
	b := decode(t, batchWith("", `, "id": "S"`, `, "id": "A", "min": 3`))
	failure := trim.Check(b, price(t, b, cut("S", 1, "A")))
	breaches := []trim.Breach{{Order: "A", Cause: `order "A" gets 1 of the 3 rolls it needs`}}
	// These conversions compile only while a literal without field names does.
	wantRefusal := trim.BatchError(struct{ Faults []trim.Fault }{literal.Faults})
	wantFailure := trim.PlanError(struct{ Breaches []trim.Breach }{breaches})
	if !reflect.DeepEqual(refusal, &wantRefusal) || !reflect.DeepEqual(failure, &wantFailure) {
		t.Errorf("got %#v and %#v", refusal, failure)
	}

	runtime.GC()
	if finding.Faults(refusal)[0].Place == nil || finding.Breaches(failure)[0].Limits == nil {
		t.Error("an error that is in use has lost its data")
	}
	if got := finding.Faults(&literal); len(got) != 1 || got[0].Place != nil {
		t.Errorf("a literal gave %v", got)
	}
}

func TestABreachNamesItsLimitsWhereTheyAreWritten(t *testing.T) {
	b := decode(t, `{"min_run": 2, "run_multiple": 2, "min_pieces": 3,
		"stock": [{"id": "S", "width": 100, "min_used": 70.5, "available": 0}],
		"machines": [{"id": "M", "min_pieces": 4}],
		"orders": [{"id": "A", "width": 30, "min": 2, "group": "x"}, {"id": "B", "width": 20, "min": 0, "group": "y"}]}`)
	var got []string
	for _, breach := range finding.Breaches(trim.Check(b, price(t, b, cut("S", 1, "AB")))) {
		for _, limit := range breach.Limits {
			got = append(got, fmt.Sprint(limit.Place, " ", limit.Needed))
		}
	}
	want := []string{
		"stock[0].min_used 50000000", "machines[0].min_pieces 2", "orders[0].group 0", "orders[1].group 0",
		"orders[0].min 1", "orders[1].max 1", "stock[0].available 1", "min_run 1", "run_multiple 0",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheWorkOfCheckingMixedGroupsGrowsWithTheLanes(t *testing.T) {
	b := decode(t, `{"stock": [{"id": "S", "width": 1000}],
		"orders": [{"id": "A", "width": 1, "min": 0, "group": "x"}, {"id": "B", "width": 1, "min": 0, "group": "y"}]}`)
	allocations := func(pairs int) float64 {
		plan := price(t, b, cut("S", 1, strings.Repeat("AB", pairs)))
		return testing.AllocsPerRun(1, func() { _ = trim.Check(b, plan) })
	}
	few := allocations(20)
	if many := allocations(200); many > 20*few {
		t.Errorf("ten times the lanes took %v allocations instead of %v", many, few)
	}
}

func TestOnlyJSONBeyondTheDecodersDepthIsCalledTooDeep(t *testing.T) {
	for text, want := range map[string]bool{
		strings.Repeat("[", 10_001):        true,
		strings.Repeat(`{"a":`, 10_001):    true,
		strings.Repeat("[", 10_000):        false,
		strings.Repeat("[]", 10_001) + "[": false,
		`["` + strings.Repeat("[", 10_001): false,
	} {
		if _, err := trim.Decode([]byte(text)); err == nil || strings.Contains(err.Error(), "nested too deeply") != want {
			t.Errorf("%.20s: got %v", text, err)
		}
	}
}
