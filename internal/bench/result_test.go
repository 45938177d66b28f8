package bench

import (
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/trim"
)

func result(entrant string, profit, bound int64, took time.Duration) Result {
	plan := &trim.Plan{Status: trim.Feasible, Profit: trim.NewDecimal(profit, 0)}
	plan.SetBound(trim.NewDecimal(bound, 0))
	known := cases.Known{Best: new(trim.NewDecimal(100, 0)), Proven: true}
	return Result{cases.Case{Set: "set", Name: "case", Known: known}, entrant, Measurement{plan, took / 2, took, 30e6}}
}

func TestAResultThatContradictsAKnownValueIsAnError(t *testing.T) {
	infeasible := result("a", 0, 0, 0)
	failed := result("a", 0, 0, 0)
	infeasible.Plan = &trim.Plan{Status: trim.Infeasible}
	failed.Plan = &trim.Plan{Status: trim.Failed, Reason: "crashed"}
	for want, r := range map[string]Result{
		"":                         result("a", 90, 100, 0),
		"bound 99 is below":        result("a", 90, 99, 0),
		"above the proven optimum": result("a", 101, 110, 0),
		"called infeasible":        infeasible,
		"crashed":                  failed,
	} {
		if got := r.fault(); !strings.Contains(got, want) || (Results{r}.Err() == nil) != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheSummaryAddsUpEachEntrant(t *testing.T) {
	var text strings.Builder
	all := Results{
		result("a", 100, 100, time.Second), result("b", 100, 100, 30*time.Second),
		result("a", 90, 100, 3*time.Second), result("b", 100, 125, 10*time.Second),
	}
	const want = "\n" +
		"set, a: 2 of 2 with a plan, 1 proved, 1 of 2 at or above the best known, mean gap 5.000 %, " +
		"slowest first plan 1.500 s, total 4.000 s, peak 30 MB\n" +
		"set, b: 2 of 2 with a plan, 1 proved, 2 of 2 at or above the best known, mean gap 10.000 %, " +
		"slowest first plan 15.000 s, total 40.000 s, peak 30 MB\n" +
		"set: a takes 0.1 of the time of b (1/10.0)\n"
	if err := all.summarise(&text); err != nil || text.String() != want {
		t.Errorf("got %s%v", text.String(), err)
	}
}

func TestTheGapIsCountedInChangesWhereTheyCostMoney(t *testing.T) {
	var text strings.Builder
	all := Results{result("a", 100, 110, 0), result("a", 100, 104, 0), result("a", 100, 900, 0)}
	all[0].Batch = &trim.Batch{ChangeCost: trim.NewDecimal(4, 0)}
	all[1].Batch = all[0].Batch
	if err := all.summarise(&text); err != nil || !strings.Contains(text.String(), "1.75 changes open on average") {
		t.Errorf("got %s%v", text.String(), err)
	}
}

func TestACaseNameStaysText(t *testing.T) {
	r := result("a", 100, 100, 0)
	r.Set = "\x1b[2J"
	r.Name = "=1+1"
	var text strings.Builder
	if err := (Results{r}).WriteCSV(&text); err != nil || !strings.Contains(text.String(), `"""\x1b[2J""","""=1+1""",a,`) {
		t.Errorf("got %s%v", text.String(), err)
	}
}
