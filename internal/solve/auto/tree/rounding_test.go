package tree

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
)

// Every way to make an item in parts must satisfy every rounding of its need or room.
func TestNoRoundingCutsOffAWayToMakeAnItem(t *testing.T) {
	for limit := 1; limit <= 40; limit++ {
		for divisor := 2; divisor <= 2*limit; divisor++ {
			for _, covers := range []bool{true, false} {
				cut := rounding{covers, limit, divisor}.cut(0)
				least := make([]float64, 2*limit+1) // the least sum of entries, by the units made
				for made := 1; made < len(least); made++ {
					least[made] = math.Inf(1)
					for part := 1; part <= made; part++ {
						least[made] = min(least[made], least[made-part]+cut.Of(part))
					}
				}
				for made, sum := range least {
					if allowed := made == limit || (made > limit) == covers; allowed && sum < cut.Least-1e-12 {
						t.Fatalf("%+v: %d units can count %v, under %v", rounding{covers, limit, divisor}, made, sum, cut.Least)
					}
				}
			}
		}
	}
}

func TestARoundingCutsOffThreeHalvesOfARun(t *testing.T) {
	for _, covers := range []bool{true, false} {
		r := rounding{covers: covers, limit: 30}
		if !r.mostViolated(effort.New(t.Context(), 0), []part{{20, 1.5}}) {
			t.Errorf("covers %v: 1.5 runs of 20 pass for 30 units", covers)
		}
		if r.mostViolated(effort.New(t.Context(), 0), []part{{20, 1}, {10, 1}}) {
			t.Errorf("covers %v: runs of 20 and 10 are cut off by %+v", covers, r)
		}
	}
}
