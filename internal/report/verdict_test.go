package report

import (
	"strings"
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestASmallGapIsNoWarning(t *testing.T) {
	const profit = 10_000
	for _, c := range []struct {
		room, changeCost int
		isSmall          bool
	}{{100, 0, true}, {102, 0, false}, {300, 150, true}, {301, 150, false}, {600, 500, false}} {
		r := Result{Batch: &trim.Batch{ChangeCost: whole(c.changeCost)}, Plan: &trim.Plan{Status: trim.Feasible, Profit: whole(profit)}}
		r.Plan.SetBound(whole(profit + c.room))
		verdict := r.verdict()
		if (r.tone() == trim.Optimal) != c.isSmall || strings.HasPrefix(verdict, "A good plan") != c.isSmall {
			t.Errorf("%+v has the tone %s: %s", c, r.tone(), verdict)
		}
		if !strings.Contains(verdict, "a gap of") || strings.Contains(verdict, "optimal") {
			t.Errorf("%+v claims too much: %s", c, verdict)
		}
	}
}
