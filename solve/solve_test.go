package solve_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/solve"
	"github.com/deckle/deckle/trim"
)

func TestAChildAndThisProcessProveTheSame(t *testing.T) {
	c := solvetest.Cases(t, "paper/example-1.json")[0]
	for _, inProcess := range []bool{false, true} {
		reports := 0
		plan, err := solve.Batch(t.Context(), c.Batch, solve.Options{
			TimeLimit: time.Minute, Threads: 2, InProcess: inProcess, Progress: func(*trim.Plan) { reports++ },
		})
		if err != nil || plan.Status != trim.Optimal || !plan.Profit.Equal(*c.Best) || plan.Patterns[0].Knives == nil || reports == 0 {
			t.Errorf("in process %v: got %+v, %v after %d reports", inProcess, plan, err, reports)
		}
	}
}

func TestTheBatchsOwnTimeLimitHolds(t *testing.T) {
	b := solvetest.Cases(t, "mill/film-1.json")[0].Batch
	b.TimeLimitSeconds = 1e-6
	if plan, err := solve.Batch(t.Context(), b, solve.Options{}); err != nil || plan.Status == trim.Optimal || plan.Seconds > 9 {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	_, err := solve.Batch(t.Context(), &trim.Batch{}, solve.Options{})
	if _, is := errors.AsType[*trim.BatchError](err); !is {
		t.Errorf("an empty batch gave %v", err)
	}
	b := solvetest.Cases(t, "paper/example-1.json")[0].Batch
	for want, options := range map[string]solve.Options{
		"must not be negative": {TimeLimit: -1},
		"HiGHSLibrary names":   {HiGHSLibrary: t.TempDir()},
		"cannot use HiGHS":     {HiGHSLibrary: "solve.go"},
	} {
		if plan, err := solve.Batch(t.Context(), b, options); plan != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
