//go:build unix

package main

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/solve/auto"
	"github.com/deckle/deckle/trim"
)

func TestAVariantChangesOnlyTheFieldThatItNames(t *testing.T) {
	v, err := parseVariant("LNS.Refill.MaxWidth=50")
	if err != nil {
		t.Fatal(err)
	}
	got, _ := v.params()
	want := auto.DefaultParams()
	want.LNS.Refill.MaxWidth = 50
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAVariantThatCannotBeSetIsRefused(t *testing.T) {
	for _, text := range []string{"LNS.Use.Beam", "LNS.Use.Beams=false", "LNS.Use.Beam=3", "=1"} {
		if _, err := parseVariant(text); err == nil {
			t.Errorf("%s was taken", text)
		}
	}
	for _, v := range withoutEachHeuristic() {
		if _, err := v.params(); err != nil {
			t.Error(err)
		}
	}
}

func TestARowComparesProfitsPlansProofsAndTimes(t *testing.T) {
	result := func(status trim.Status, profit int64, seconds int) outcome {
		return outcome{plan: &trim.Plan{Status: status, Profit: trim.NewDecimal(profit, 0)}, time: time.Duration(seconds) * time.Second}
	}
	trials := []trial{
		{defaults: result(trim.Optimal, 100, 1), variants: []outcome{result(trim.Optimal, 100, 3)}},
		{defaults: result(trim.Optimal, -90, 1), variants: []outcome{result(trim.Feasible, -100, 2)}},
		{defaults: result(trim.Feasible, -50, 2), variants: []outcome{result(trim.Unknown, 0, 2)}},
	}
	var out strings.Builder
	printRow(&out, "mill", trials)
	if want := "| mill | 2 of 3 | -5.000 % (0↑ 2↓), plans -1, proofs -1, 3.0× |\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
