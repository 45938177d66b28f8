package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFastLoopsMatchThePlainOnesToTheBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := func(n int) []float64 {
		s := make([]float64, n)
		for i := range s {
			s[i] = random.NormFloat64()
		}
		return s
	}
	for n := range 20 {
		// One more than is used, to see that nothing beyond the end changes.
		keep := numbers(n + 1)
		src := numbers(n + 1)
		x := random.NormFloat64()
		got := slices.Clone(keep)
		want := slices.Clone(keep)
		AddScaled(got[:n], src, x)
		addScaledPlain(want[:n], src[:n], x)
		if !slices.Equal(got, want) {
			t.Errorf("AddScaled of %d: got %v, want %v", n, got, want)
		}

		src[0] = math.Inf(-1)
		keep[n/2] = math.Inf(-1)
		MaxPlus(got[:n], keep, src, x)
		maxPlusPlain(want[:n], keep[:n], src[:n], x)
		if !slices.Equal(got, want) {
			t.Errorf("MaxPlus of %d: got %v, want %v", n, got, want)
		}
	}
}
