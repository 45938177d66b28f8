package tree

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
)

// Every way to make an item in several runs must satisfy every rounding of its need or room.
func TestNoRoundingCutsOffAWayToMakeAnItem(t *testing.T) {
	for rhs := 1; rhs <= 40; rhs++ {
		for divisor := 2; divisor <= 2*rhs; divisor++ {
			for _, covering := range []bool{true, false} {
				r := rounding{row: outputRow{covering: covering, rhs: rhs}, divisor: divisor}
				cut := r.cut(0)
				least := make([]float64, 2*rhs+1) // the least sum of entries, by the units made
				for made := 1; made < len(least); made++ {
					least[made] = math.Inf(1)
					for output := 1; output <= made; output++ {
						least[made] = min(least[made], least[made-output]+cut.Of(output))
					}
				}
				for made, sum := range least {
					if allowed := made == rhs || (made > rhs) == covering; allowed && sum < cut.Least-1e-12 {
						t.Fatalf("%+v: %d units can count %v, under %v", r, made, sum, cut.Least)
					}
				}
			}
		}
	}
}

func TestARoundingCutsOffThreeHalvesOfARun(t *testing.T) {
	for _, covering := range []bool{true, false} {
		row := outputRow{covering: covering, rhs: 30}
		meter := effort.New(t.Context(), 0, 0)
		params := &DefaultParams().Rounding
		if _, found := row.mostViolated(meter, params, []output{{units: 20, value: 1.5}}); !found {
			t.Errorf("covering %v: 1.5 runs of 20 pass for 30 units", covering)
		}
		if r, found := row.mostViolated(meter, params, []output{{units: 20, value: 1}, {units: 10, value: 1}}); found {
			t.Errorf("covering %v: runs of 20 and 10 are cut off by %+v", covering, r)
		}
	}
}
