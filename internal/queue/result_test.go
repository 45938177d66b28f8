package queue

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestAResultShedsItsAlternativesPatternsBeforeItsOwn(t *testing.T) {
	plan := trim.Plan{Status: trim.Feasible, Patterns: slices.Repeat([]trim.Pattern{{Stock: "s", Rolls: 1}}, 100)}
	plan.Alternatives = slices.Repeat([]trim.Plan{plan}, 3)
	type kept struct {
		truncated                          bool
		patterns, alternatives, theirLists int
	}
	for limit, want := range map[int]kept{
		100_000: {false, 100, 3, 300},
		10_000:  {true, 100, 3, 0},
		3000:    {true, 0, 3, 0},
		600:     {true, 0, 0, 0},
	} {
		data, err := Result{Plan: &plan}.encode(limit)
		var result Result
		if err != nil || len(data) > limit || json.Unmarshal(data, &result) != nil {
			t.Fatalf("within %d: %v, %s", limit, err, data)
		}
		got := kept{result.Truncated, len(result.Plan.Patterns), len(result.Plan.Alternatives), 0}
		for _, other := range result.Plan.Alternatives {
			got.theirLists += len(other.Patterns)
		}
		if got != want || len(plan.Alternatives[0].Patterns) != 100 {
			t.Errorf("within %d it keeps %+v, want %+v", limit, got, want)
		}
	}
}
